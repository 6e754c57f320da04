"""The kinds of project that the client knows, and what each must supply."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..formats.canonical import Json
from .log import RemoteLog
from .search.closing import ClosingPreview
from .search.definitions import check_definition, check_state, headline, project_request, records_request
from .search.project import Project
from .search.results import State, Submission, Written
from .search.runs.outbox import finish_all
from .transport import Transport

__all__ = ["KINDS", "ClosingPreview", "Project", "State", "Submission", "Written", "project_request"]


class Kind(NamedTuple):
    # The object that users hold, from the project's log and the server's description of it.
    project: Callable[[RemoteLog, Json], Any]
    # Whether the first entry records the request that created it.
    records_request: Callable[[Json, Json], bool]
    # Requires the server's description to be what the first entry signs.
    check_definition: Callable[[Json, Json], None]
    # Given the definition, requires the state that a reply shows to be the one that its entry signs.
    check_state: Callable[[Json, Json, Json], None]
    # Its columns in a list of projects, from the server's row.
    headline: Callable[[Json], Json]
    # Sends whatever still waits for a connection that is about to close.
    finish: Callable[[Transport], None]


KINDS = {"search": Kind(Project, records_request, check_definition, check_state, headline, finish_all)}
