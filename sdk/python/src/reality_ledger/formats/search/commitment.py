"""What a sealed contribution is bound by."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..canonical import canonical_json, digest


def commitment(format: int, salt: str, models: Iterable[Sequence[Any]], held: str | None = None) -> str:
    """The digest that commits to one part.

    Each model is `(name, digest of its series)` or `(name, digest, params)`; params may be None.
    `held` is the digest of the part's held blob.
    """
    body: dict[str, Any] = {
        "purpose": f"reality-ledger commitment {format}",
        "salt": salt,
        "models": [model[:2] if model[-1] is None else model for model in models],
    }
    if held is not None:
        body["held"] = held
    return digest(canonical_json(body))
