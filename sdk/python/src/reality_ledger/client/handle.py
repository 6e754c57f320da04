"""What a project of any kind offers: its log, its export and its members."""

import html
import tempfile
from pathlib import Path
from typing import Any

from ..display import Record, to_frame
from ..formats.canonical import Json
from ..verify import Audit, verify
from .export import FilePath, write_export
from .log import RemoteLog
from .transport import Write, json_body


class Handle:
    """A project's log and its definition."""

    def __init__(self, log: RemoteLog, definition: Json) -> None:
        self._log = log
        self._http = log.http
        self.slug = log.slug
        self.url = log.http.url
        self.definition = definition

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(repr(self)[1:-1])}</p>"

    def _settle(self) -> None:
        """Sends whatever this process still holds for the project, so that a result counts it."""

    @property
    def key(self) -> str:
        """The log's verifier key: the pinned one, or else the one that the server showed first."""
        return self._log.tracker.key

    def checkpoint(self) -> str:
        """The present signed note, checked against every other that this client has seen."""
        return self._log.checkpoint()[0]

    def entry(self, index: int) -> Record:
        """An entry, proved to be in the log."""
        return Record(self._log.entry(index))

    def export(self, folder: FilePath, *, progress: bool | None = None) -> Path:
        """Writes the log and its data to a new or empty folder."""
        self._settle()
        return write_export(self._log, folder, progress)

    def verify(self, *, progress: bool | None = None) -> Audit:
        """Exports the project to a temporary folder, and replays it from its first entry."""
        seen = self.checkpoint()
        with tempfile.TemporaryDirectory() as scratch:
            return verify(
                self.export(Path(scratch, "export"), progress=progress), key=self.key, checkpoint=seen
            )

    def members(self) -> Any:
        """Each team's role, as a data frame."""
        return to_frame(self._http.items(self._log.path("members")))

    def set_member(self, team: str, role: str = "contributor") -> Record:
        """Makes a team a reader, contributor or owner."""
        write = Write(self._log.path("members", team), json_body({"role": role}), method="PUT")
        return Record(self._http.write(write))

    def remove_member(self, team: str) -> Record:
        """Takes away a team's role. Its contributions still count."""
        return Record(self._http.write(Write(self._log.path("members", team), method="DELETE")))

    def entries(self, *, measure: str | None = None) -> Any:
        """The log, with each contribution's present `status`."""
        self._settle()
        return to_frame(self._http.items(self._log.path("entries"), {"measure": measure}))
