"""The kinds of project that the verifier knows, and what each must supply."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from ..display import Rows
from ..formats.canonical import Json
from .folder import Folder
from .search import findings, fold, shapes


class Fold(Protocol):
    """A project's state so far. It raises VerificationError for an entry that breaks its rules."""

    def apply(self, entry: Json) -> None:
        """Takes in an entry of the right shape, and checks the state that it states."""

    def findings(self) -> Json:
        """The kind's own fields of an audit, `closed` among them."""


class Kind(NamedTuple):
    # The shape of each type of entry, from that of the header and the first entry.
    shapes: Callable[[Json, Json], dict[str, Json]]
    fold: Callable[[Folder, Json], Fold]
    # The rest are read from an audit's fields: the verdict's p-value, the work done, and what was found.
    headline: Callable[[Json], float | None]
    work: Callable[[Json], str]
    rows: Callable[[Json], Rows]


KINDS = {
    "search": Kind(shapes.entry_shapes, fold.SearchFold, findings.headline, findings.work, findings.rows)
}
