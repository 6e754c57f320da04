"""A run's unsent models, in one SQLite file.

A transaction is whole or absent after a crash. The file stays locked while its process lives, on every
platform, and that is how an abandoned spool is told from one in use.
"""

import ctypes
import json
import os
import sqlite3
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray

from ....errors import LedgerError
from ....frames import Models
from ....frames.names import Params
from .labels import NOTE_LENGTH, cut

if TYPE_CHECKING:
    from typing_extensions import Unpack

VERSION = 1
_TABLES = (
    "CREATE TABLE header (json TEXT NOT NULL)",
    "CREATE TABLE models (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, params TEXT, series BLOB)",
    "CREATE TABLE batch (json TEXT NOT NULL)",
    f"PRAGMA user_version = {VERSION}",
)


class InUse(LedgerError):
    """A live run has the spool."""


@dataclass(frozen=True)
class Header:
    """All that another process needs in order to finish the sending."""

    token: str
    """A digest, which stands for the team until the server has named it."""
    team: str | None = None
    search: str | None = None
    """Whether the run is adaptive or fixed. Spools on disk have it under this name."""
    secret: str | None = None
    note: str | None = None
    tally: str | None = None
    """How many trials gave no series."""
    owed: bool = False
    """Whether the tally has changed since a batch last carried it."""
    inherited: list[str] = field(default_factory=list)
    """Tallies of earlier runs that had no model left to carry them."""


class _Amendments(TypedDict, total=False):
    """The fields of a header that may change."""

    team: str | None
    search: str | None
    tally: str | None
    owed: bool
    inherited: list[str]


@dataclass(frozen=True)
class Batch:
    """One request, fixed before its first try: the models up to `last`, and what goes with them."""

    key: str
    last: int
    note: str | None
    search: str | None


class Spool:
    """Safe to share between threads."""

    def __init__(self, path: Path, db: sqlite3.Connection) -> None:
        self.path = path
        self._db = db
        self._lock = threading.RLock()
        self.header = Header(**json.loads(db.execute("SELECT json FROM header").fetchone()[0]))
        self.unsent: int = db.execute("SELECT count(*) FROM models").fetchone()[0]
        _open[path.name] = self

    @classmethod
    def create(cls, folder: Path, header: Header) -> "Spool":
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(mode=0o700, exist_ok=True)
        path = folder / f"{uuid.uuid4().hex}.spool"
        os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
        db = _connect(path, timeout=30)
        db.execute("BEGIN")
        for statement in _TABLES:
            db.execute(statement)
        db.execute("INSERT INTO header VALUES (?)", [json.dumps(asdict(header))])
        db.execute("COMMIT")
        return cls(path, db)

    @classmethod
    def adopt(cls, path: Path) -> "Spool | None":
        """Takes over an abandoned spool. None if it has gone, or never held anything."""
        db = None
        try:
            # Its maker locks it before writing a byte, so an empty file may be about to be used.
            if path.stat().st_size == 0:
                return None
            db = _connect(path, timeout=0)
            version = db.execute("PRAGMA user_version").fetchone()[0]
            if version == VERSION:
                return cls(path, db)
            db.close()
            if version == 0:
                return None
            raise LedgerError(f"the spool {path} was written by a later version of this package")
        except FileNotFoundError:
            return None
        except sqlite3.Error as error:
            if db is not None:
                db.close()
            if "locked" in str(error):
                raise InUse(f"a search in another process is still using the spool {path}") from None
            if not path.exists():
                return None
            raise LedgerError(f"the spool {path} cannot be read: {error}") from error

    @staticmethod
    def is_open_here(path: Path) -> bool:
        return path.name in _open

    def add(self, name: str, series: NDArray[np.float64], params: Params | None) -> None:
        row = (name, json.dumps(params), np.asarray(series, "<f8").tobytes())
        with self._lock:
            self._db.execute("INSERT INTO models (name, params, series) VALUES (?, ?, ?)", row)
            self.unsent += 1

    def amend(self, **changes: "Unpack[_Amendments]") -> None:
        with self._lock:
            header = replace(self.header, **changes)
            self._db.execute("UPDATE header SET json = ?", [json.dumps(asdict(header))])
            self.header = header

    def inherit(self, tallies: list[str]) -> None:
        with self._durably():
            self.amend(inherited=list(dict.fromkeys(self.header.inherited + tallies)))

    @property
    def tallies(self) -> list[str]:
        """Those that no batch has carried yet."""
        header = self.header
        return header.inherited + ([header.tally] if header.owed and header.tally else [])

    def fixed(self) -> Batch | None:
        """The batch that may have reached the server already."""
        with self._lock:
            row = self._db.execute("SELECT json FROM batch").fetchone()
        return Batch(**json.loads(row[0])) if row else None

    def fix(self, count: int) -> Batch:
        """Makes a batch of the oldest models. It is on the disk itself, with them, when this returns."""
        with self._durably():
            header = self.header
            (last,) = self._db.execute(
                "SELECT id FROM models ORDER BY id LIMIT 1 OFFSET ?", [count - 1]
            ).fetchone()
            note = "\n".join(line for line in (header.note, header.tally, *header.inherited) if line)
            batch = Batch(uuid.uuid4().hex, last, cut(note, NOTE_LENGTH) or None, header.search)
            self._db.execute("INSERT INTO batch VALUES (?)", [json.dumps(asdict(batch))])
            self.amend(owed=False, inherited=[])
        return batch

    def models(self, batch: Batch) -> Models:
        with self._lock:
            query = "SELECT name, params, series FROM models WHERE id <= ? ORDER BY id"
            rows = self._db.execute(query, [batch.last]).fetchall()
        params = [json.loads(row[1]) for row in rows]
        return Models(
            names=[row[0] for row in rows],
            values=np.array([np.frombuffer(row[2], "<f8") for row in rows], np.float64),
            params=params if any(params) else None,
            periods=None,
        )

    def acknowledge(self, batch: Batch) -> int:
        """Forgets a batch that the ledger holds, and returns how many models it had."""
        with self._lock:
            with self._durably():
                count = self._db.execute("DELETE FROM models WHERE id <= ?", [batch.last]).rowcount
                self._db.execute("DELETE FROM batch")
            self.unsent -= count
        return count

    def close(self) -> None:
        """Lets go of the file, and removes it if nothing in it is still to be sent."""
        with self._lock:
            self._db.close()
            _open.pop(self.path.name, None)
            if not self.unsent and not self.tallies:
                with suppress(OSError):
                    self.path.unlink()

    @contextmanager
    def _durably(self) -> Iterator[None]:
        """A transaction that survives a power cut. Other writes survive the death of the process."""
        with self._lock:
            header = self.header
            self._db.execute("PRAGMA synchronous = FULL")
            try:
                self._db.execute("BEGIN")
                yield
                self._db.execute("COMMIT")
            except BaseException:
                self._db.rollback()
                self.header = header
                raise
            finally:
                self._db.execute("PRAGMA synchronous = NORMAL")


def _connect(path: Path, timeout: float) -> sqlite3.Connection:
    uri = f"{path.as_uri()}?mode=rw"
    db = sqlite3.connect(uri, uri=True, timeout=timeout, isolation_level=None, check_same_thread=False)
    try:
        for setting in ("locking_mode = EXCLUSIVE", "journal_mode = WAL", "synchronous = NORMAL"):
            db.execute(f"PRAGMA {setting}")
        db.execute("BEGIN EXCLUSIVE")
        db.execute("COMMIT")
    except BaseException:
        db.close()
        raise
    return db


_open: dict[str, Spool] = {}


def _disown() -> None:
    # A forked child that closed its copy of a connection would delete the parent's journal.
    for spool in _open.values():
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(spool))
    _open.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
