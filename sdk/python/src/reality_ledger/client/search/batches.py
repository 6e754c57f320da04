"""Models in batches, and a batch as it is sent and as an entry records it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...formats.canonical import Json, canonical_json, digest
from ...formats.series import series_bytes
from ...formats.versions import Format, format_of
from ...frames import Models
from ...scoring.study import search_periods
from ..transport import without_none

PACKED_BATCH = "application/vnd.reality-ledger.batch"

_MOST_MODELS = 100_000
_MOST_SCORES = 100_000_000
# Where batches end decides their idempotency keys, so changing this would stop old submissions from resuming.
_BATCH_BYTES = 64 * 2**20
# Leaves room in a body for the longest names.
_MOST_BYTES = 256 * 2**20 - _MOST_MODELS * (3 * 200 + 8)


def pick(models: Models, rows: slice | list[int]) -> Models:
    """Some of the models, with params of None for those that have none."""
    chosen = range(len(models.names))[rows] if isinstance(rows, slice) else rows
    params = [models.params[k] or None for k in chosen] if models.params else []
    names = [models.names[k] for k in chosen]
    return Models(names, models.values[rows], params if any(params) else None, models.periods)


def batch_key(body: bytes, idempotency_key: str | None, number: int) -> str:
    """A batch is known by its content, unless the user names the submission."""
    return digest(body if idempotency_key is None else canonical_json([idempotency_key, number]))


@dataclass(frozen=True)
class Layout:
    """The settings of a project that decide how its series are laid out."""

    format: Format
    input: str
    n: int
    searched: int
    B: int

    @classmethod
    def of(cls, definition: Json) -> "Layout":
        n, searched = definition["n"], search_periods(definition)
        return cls(format_of(definition), definition["input"], n, searched, definition["B"])

    def stored(self, values: Any) -> bytes:
        return series_bytes(values, self.input, self.format.number)

    def capacity(self, batch_size: int | None) -> int:
        """The most models in one contribution."""
        if batch_size is not None and not (hasattr(batch_size, "__index__") and batch_size >= 1):
            raise InputError(f"batch_size: must be a whole number of models, not {batch_size}")
        memory = self.n * (1 if self.input == "position" else 8)
        fitting = (_MOST_BYTES if batch_size else _BATCH_BYTES) // memory
        return min(batch_size or _MOST_MODELS, fitting, _MOST_MODELS, _MOST_SCORES // self.B)

    def can_reveal(self, models: int) -> bool:
        return models <= self.capacity(_MOST_MODELS)

    def batches(self, models: Models, batch_size: int | None) -> list[Models]:
        if not models.names:
            raise InputError("there are no models: send at least one")
        size = self.capacity(batch_size)
        return [pick(models, slice(start, start + size)) for start in range(0, len(models.names), size)]

    def pack(self, batch: Models, **fields: Any) -> bytes:
        """A header's length, the header as JSON, and the series as they are stored."""
        number = self.format.number if self.format.is_stated else None
        header = canonical_json(
            without_none(**fields, ledgerFormat=number, names=batch.names, params=batch.params)
        )
        # Trailing spaces align the doubles, so the server can read them in place.
        header += b" " * (-(4 + len(header)) % 8)
        return b"".join([len(header).to_bytes(4, "little"), header, self.stored(batch.values)])

    def series_digests(self, batch: Models) -> Iterable[str]:
        """Of each model's search periods."""
        return (digest(self.stored(row[: self.searched])) for row in batch.values)

    def discloses(self, batch: Models, entry: Json) -> bool:
        """The server salts the held periods, so only an export after the closing can check those."""
        if (disclosure := entry.get("disclosed")) is None:
            return False
        start = 0
        for chunk in disclosure["series"]:
            end = start + chunk["models"]
            if chunk["sha256"] != digest(self.stored(batch.values[start:end, : self.searched])):
                return False
            start = end
        return bool(
            start == len(batch.names)
            and disclosure["names"] == digest(canonical_json(batch.names))
            and disclosure.get("params") == (digest(canonical_json(batch.params)) if batch.params else None)
        )
