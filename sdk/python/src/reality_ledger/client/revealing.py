"""Publishing the models behind a sealed contribution."""

import os
from collections.abc import Sequence
from typing import Any

from ..display import Progress
from ..formats.canonical import digest
from ..frames import read_models
from .batches import PACKED_BATCH
from .handle import Handle
from .results import Written
from .sealing import find_sealed, openings
from .secret import FilePath, read_secret
from .transport import Json, Write


class Revealing(Handle):
    """The part of `Project` that opens commitments."""

    def reveal(
        self,
        index: int,
        data: Any,
        *others: Any,
        secret: FilePath | Sequence[FilePath],
        names: Sequence[str] | None = None,
        periods: Any = None,
        levels: bool = False,
        shift: int = 0,
        warm_up: str | None = None,
        progress: bool | None = None,
    ) -> Written:
        """Publishes the models behind the sealed contribution at entry `index`.

        They are picked out of `data` and `others`, whatever else those hold and in whatever order.
        """
        paths = [secret] if isinstance(secret, str | os.PathLike) else secret
        parts = openings(self._log.entry(index), map(read_secret, paths))
        wanted = {model[0] for part in parts for model in part["models"]}
        sources = []
        for each in (data, *others):
            given = read_models(each, names=names, periods=periods)
            if rows := [k for k, name in enumerate(given.names) if name in wanted]:
                sources.append(
                    self.aligner.align(given.take(rows), levels=levels, shift=shift, warm_up=warm_up)
                )
        batch = find_sealed(self._layout, parts, sources)
        held_salts = [part["heldSalt"] for part in parts if "heldSalt" in part]
        body = self._layout.pack(batch, salts=[part["salt"] for part in parts], heldSalts=held_salts or None)

        def matches(entry: Json) -> bool:
            return entry["contribution"] == index and self._layout.discloses(entry["disclosed"], batch)

        with Progress(len(batch.names), "Revealing models", progress) as bar:
            write = Write(
                self._log.path("contributions", index, "reveal"),
                body,
                PACKED_BATCH,
                idempotency_key=digest(body),
                on_sent=lambda fraction: bar.update(int(fraction * len(batch.names))),
            )
            written = self._append(write, "reveal", matches)
            bar.update(len(batch.names))
        return written
