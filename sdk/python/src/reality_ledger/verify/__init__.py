"""Replays an export offline, trusting nothing that the server computed."""

import os
from pathlib import Path

from ..errors import InputError
from ..log.checkpoint import VerifierKey
from .audit import Audit
from .folder import Folder
from .replay import replay

__all__ = ["Audit", "verify"]


def verify(
    folder: str | os.PathLike[str],
    *,
    key: str | VerifierKey | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Audit:
    """Checks an export in full, but for rerunning its recorded tests, and gives the figures it recomputed.

    Args:
        folder: An export.
        key: The log's verifier key, from a source that the server's operator cannot change. Without it, an
            export shows only that it agrees with itself.
        checkpoint: A checkpoint or receipt saved earlier, as its text or its path. The export must extend it.

    Raises:
        VerificationError: With the first bad entry and what is wrong with it.
    """
    export = Folder(Path(folder), VerifierKey.parse(key) if isinstance(key, str) else key)
    extends = {} if checkpoint is None else {"extends": export.check_extends(_text_of(checkpoint))}
    log = {"origin": export.checkpoint.origin, "key": str(export.key), "keyGiven": key is not None}
    return Audit({**log, **replay(export), **extends})


def _text_of(saved: str | os.PathLike[str]) -> str:
    if isinstance(saved, str) and "\n" in saved:
        return saved
    try:
        return Path(saved).read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"The checkpoint {saved} cannot be read: {error.strerror}.") from None
