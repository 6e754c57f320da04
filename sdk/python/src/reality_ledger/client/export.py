"""A project's log and data, as a folder that can be verified with no server."""

import os
import tempfile
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path

from ..display import Progress
from ..errors import InputError, VerificationError
from ..formats.canonical import Json
from ..formats.kinds import READABLE_BLOBS
from ..formats.versions import kind_of
from ..log.tree import leaf_hash
from .log import RemoteLog, decode_entry

FilePath = str | os.PathLike[str]


def _entries(log: RemoteLog, size: int) -> Iterator[str]:
    offset = 0
    while offset < size:
        query = {"offset": offset, "limit": min(500, size - offset)}
        rows = log.http.read(log.path("entries"), query)["items"]
        if not rows:
            raise VerificationError(f"the server signed {size} entries, but serves only {offset}")
        yield from (row["entry"] for row in rows)
        offset += len(rows)


def _write_log(log: RemoteLog, folder: Path, progress: bool | None) -> Generator[Json, None, None]:
    """Writes all but the blobs, and gives each entry once it is written."""
    note, size = log.checkpoint()
    (folder / "key").write_bytes(f"{log.tracker.key}\n".encode())
    (folder / "checkpoint").write_bytes(note.encode())
    with (
        open(folder / "entries.jsonl", "wb") as entries,
        open(folder / "leaves", "wb") as leaves,
        Progress(size, "Exporting entries", progress) as bar,
    ):
        for done, text in enumerate(_entries(log, size), 1):
            entries.write(f"{text}\n".encode())
            leaves.write(f"{leaf_hash(text.encode()).hex()}\n".encode())
            yield decode_entry(text)
            bar.update(done)


def write_export(log: RemoteLog, path: FilePath, progress: bool | None) -> Path:
    """Writes beside the folder and renames, so that an export that broke off never passes for a whole one."""
    folder = Path(path).resolve()
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{path} is not empty")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=f"{folder.name}.partial-", dir=folder.parent) as scratch:
        draft = Path(scratch, "export")
        (draft / "blobs").mkdir(parents=True)
        with closing(_write_log(log, draft, progress)) as entries:
            first = next(entries)
            digests = kind_of(first, READABLE_BLOBS)(chain([first], entries))
        with Progress(len(digests), "Exporting data", progress) as bar:
            for done, sha256 in enumerate(sorted(digests), 1):
                # Fetched first: only a name that proved to be a digest may become a path.
                data = log.blob(sha256)
                (draft / "blobs" / sha256).write_bytes(data)
                bar.update(done)
        if folder.exists():
            folder.rmdir()
        draft.rename(folder)
    return folder
