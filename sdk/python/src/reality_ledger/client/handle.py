"""What the parts of `Project` share."""

from collections.abc import Callable

from ..frames import Aligner
from ..scoring import study_of
from .batches import Layout
from .log import RemoteLog
from .notices import warn
from .results import Written
from .transport import Json, Write


class Handle:
    """A project's log and its definition."""

    def __init__(self, log: RemoteLog, definition: Json) -> None:
        self._log = log
        self._http = log.http
        self._layout = Layout.of(definition)
        self.slug = log.slug
        self.url = log.http.url
        self.definition = definition
        self.study = study_of(definition)
        self.aligner = Aligner(definition)

    def _append(self, write: Write, kind: str, matches: Callable[[Json], bool]) -> Written:
        reply = self._log.append(write, kind, matches, self.definition)
        warn(reply["warnings"])
        return Written(reply)
