"""What this process has to send to one project: its live runs, and the spools that others left."""

import atexit
import os
import sys
import threading
from contextlib import closing
from functools import cache
from multiprocessing.util import Finalize
from pathlib import Path
from typing import Protocol

from ....errors import LedgerError, LedgerWarning, warn
from ....formats.canonical import canonical_json, digest
from ...export import FilePath
from ...transport import Transport
from ..contributing import Contributor
from .sender import Sender
from .spool import InUse, Spool


class LiveRun(Protocol):
    """What an outbox asks of a run that has models to send."""

    project: Contributor

    def _settle(self, *, ending: bool, raising: bool) -> None: ...

    def _finish(self, *, raising: bool) -> None: ...


def spool_root(given: FilePath | None) -> Path:
    if chosen := given or os.environ.get("LEDGER_SPOOL"):
        return Path(chosen).expanduser().absolute()
    variable, usual = {
        "win32": ("LOCALAPPDATA", "AppData/Local"),
        "darwin": ("XDG_STATE_HOME", "Library/Application Support"),
    }.get(sys.platform, ("XDG_STATE_HOME", ".local/state"))
    return Path(os.environ.get(variable) or Path.home() / usual).absolute() / "reality-ledger" / "spool"


class Outbox:
    """Shared by every `Project` object of one project. Whoever sends holds `sending`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sending = threading.RLock()
        self.runs: set[LiveRun] = set()
        self.roots: set[Path] = set()

    def recover(self, sender: Sender, root: Path, heir: Spool | None = None) -> tuple[int, list[Exception]]:
        """Sends the team's abandoned spools. Returns how many models went, and what held any others back."""
        sent = 0
        obstacles: list[Exception] = []
        with self.sending:
            paths = sorted((root / self.name).glob("*.spool"))
            for path in (path for path in paths if not Spool.is_open_here(path)):
                try:
                    if (spool := Spool.adopt(path)) is None:
                        continue
                    with closing(spool):
                        if not sender.owns(spool):
                            continue
                        while spool.unsent:
                            sent += sender.send(spool)
                        if heir and spool.tallies:
                            heir.inherit(spool.tallies)
                            spool.amend(owed=False, inherited=[])
                except InUse as error:
                    obstacles.append(error)
                except Exception as error:
                    obstacles.append(Stuck(path, error))
        return sent, obstacles


class Stuck(LedgerError):
    """An abandoned spool could not be sent."""

    code = "spool-stuck"

    def __init__(self, path: Path, reason: Exception) -> None:
        super().__init__(f"an earlier search left models in {path}, and they are still unsent: {reason}")
        self.__cause__ = self.reason = reason


_outboxes: dict[str, Outbox] = {}


def outbox_of(project: Contributor) -> Outbox:
    # The server is known by its key, which stays when its address changes.
    identity = [project.definition[field] for field in ("key", "slug", "created")]
    name = f"{project.slug}-{digest(canonical_json(identity))[:16]}"
    return _outboxes.setdefault(name, Outbox(name))


def settle(project: Contributor, *, ending: bool = False, closing: bool = False) -> None:
    """Brings the ledger up to date with this process's runs, before it is read or closed.

    What cannot be sent is a warning to a reader, and stops a closing. Only with `ending` or `closing`
    do sealed models go that are too few to hide each other.
    """
    outbox = outbox_of(project)
    roots = outbox.roots | ({spool_root(None)} if closing else set())
    with outbox.sending:
        for run in list(outbox.runs):
            run._settle(ending=ending or closing, raising=closing)
        for root in sorted(roots):
            for obstacle in outbox.recover(Sender(project), root)[1]:
                if closing:
                    raise LedgerError(f"the project was not closed, because {obstacle}") from obstacle
                if isinstance(obstacle, Stuck):
                    warn(LedgerWarning(obstacle, code=obstacle.code))


def finish_all(transport: Transport | None = None) -> None:
    """Ends every run, or those whose connection is about to close."""
    for outbox in list(_outboxes.values()):
        for run in list(outbox.runs):
            if transport in (None, run.project._http):
                run._finish(raising=False)


@cache
def finish_at_exit(pid: int) -> None:
    """Once in each process. The workers of multiprocessing leave without running atexit."""
    atexit.register(finish_all)
    Finalize(None, finish_all, exitpriority=0)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_outboxes.clear)
