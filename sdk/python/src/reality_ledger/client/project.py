"""One project on a ledger."""

import html
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..display import Record, printable, to_frame
from ..errors import VerificationError
from ..formats.canonical import canonical_json, digest
from .batches import without_none
from .export import write_export
from .notices import warn
from .results import Written
from .revealing import Revealing
from .secret import FilePath
from .statistical_tests import test_request
from .submitting import Submitting
from .tables import Tables
from .transport import Json, Write, json_body

if TYPE_CHECKING:
    from ..search import Search
    from ..verify import Audit


class Project(Submitting, Revealing, Tables):
    """From `Ledger.project` or `Ledger.create_project`. Threads may share one.

    `definition` is the server's description of it, `study` its scoring over the search periods, and
    `aligner` what puts rows in its order.
    """

    def __repr__(self) -> str:
        held = f", {self.definition['holdout']} held" if self.definition.get("holdout") else ""
        return printable(
            f"<Project {self.slug} at {self.url}: {self.definition['title']!r}, "
            f"{self._layout.input} over {self._layout.n} periods{held}>"
        )

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(repr(self)[1:-1])}</p>"

    def search(self, **options: Any) -> "Search":
        """A context in which `log` records each model as it is tried. The options are those of `Search`."""
        from ..search import Search

        return Search(self, **options)

    def _settle(self, *, closing: bool = False) -> None:
        """Sends what searches have logged but not yet sent."""
        from ..search.outbox import settle

        settle(self, closing=closing)

    def withdraw(self, index: int, reason: str) -> Written:
        """Stops counting the contribution at entry `index`. The p-value with it stays on show."""
        write = Write(self._log.path("contributions", index, "withdrawal"), json_body({"reason": reason}))
        return self._append(
            write, "withdrawal", lambda entry: (entry["contribution"], entry["reason"]) == (index, reason)
        )

    def close(self, reason: str | None = None) -> Written:
        """Ends the search for good, and opens the holdout. Only reveals may follow.

        Whatever searches on this machine have logged is sent first.
        """
        self._settle(closing=True)
        write = Write(self._log.path("closing"), json_body(without_none(reason=reason)))
        written = self._append(write, "closing", lambda entry: entry.get("reason") == reason)
        self.definition = {**self.definition, "closed": True}
        return written

    def record_test(self, name: str, data: Any = None, **options: Any) -> Written:
        """Runs a test as `Ledger.test` does, and publishes its data, options and `result` in the log."""
        self._settle()
        write = test_request(self._log.path("tests", name), data, options)
        signed: Json = {}

        def matches(entry: Json) -> bool:
            signed.update(entry)
            return bool(entry["test"] == name)

        reply = self._log.append(write, "test", matches, self.definition)
        if digest(canonical_json(reply["result"])) != signed["result"]:
            raise VerificationError(
                f"the reply shows another result than the one signed in entry {reply['index']}"
            )
        warn([*reply["result"]["warnings"], *reply["warnings"]])
        return Written(reply)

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

    def verify(self, *, progress: bool | None = None) -> "Audit":
        """Exports the project to a temporary folder, and replays it from its first entry."""
        from ..verify import verify

        seen = self.checkpoint()
        with tempfile.TemporaryDirectory() as scratch:
            return verify(
                self.export(Path(scratch, "export"), progress=progress), key=self.key, checkpoint=seen
            )

    def members(self) -> Any:
        """Each team's role, as a data frame."""
        return to_frame(self._log.http.items(self._log.path("members")))

    def set_member(self, team: str, role: str = "contributor") -> Record:
        """Makes a team a reader, contributor or owner."""
        write = Write(self._log.path("members", team), json_body({"role": role}), method="PUT")
        return Record(self._log.http.write(write))

    def remove_member(self, team: str) -> Record:
        """Takes away a team's role. Its contributions still count."""
        return Record(self._log.http.write(Write(self._log.path("members", team), method="DELETE")))
