"""Runs that log every model: to disk at once, and then to the ledger exactly once."""

import json
from pathlib import Path

import numpy as np

from .client import Project
from .client.export import FilePath
from .client.search.runs.outbox import Stuck, outbox_of, settle, spool_root
from .client.search.runs.run import Run as Search
from .client.search.runs.sealed import place_of
from .client.search.runs.sender import Sender
from .errors import InputError

__all__ = ["Search", "recover", "reveal"]


def recover(project: Project, *, spool: FilePath | None = None) -> int:
    """Sends what the team's dead runs left on this machine, and returns how many models that was.

    Every run does this by itself, and so does closing the project. Live runs are left alone.
    """
    sent, obstacles = outbox_of(project).recover(Sender(project), spool_root(spool))
    for obstacle in obstacles:
        if isinstance(obstacle, Stuck):
            raise obstacle.reason
    return sent


def reveal(project: Project, secret: FilePath) -> list[int]:
    """Reveals every batch that sealed runs sent to the project, from the folder they were given.

    Returns the indexes of those entries. Running it again resumes. Only models that are revealed before
    the closing can be finalists.
    """
    settle(project, ending=True)
    entries = {}
    for path in Path(secret).expanduser().glob("*.entry"):
        entry = json.loads(path.read_bytes())
        index = entry.pop("index")
        if entry == place_of(project):
            entries[index] = path
    if not entries:
        raise InputError(f"{secret} holds no sealed search of this project")
    for index, path in sorted(entries.items()):
        with np.load(path.with_suffix(".npz")) as kept:
            models = dict(zip(kept["names"].tolist(), kept["values"], strict=True))
        project.reveal(index, models, secret=path.with_suffix(".secret"))
    return sorted(entries)
