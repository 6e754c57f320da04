"""Contributions, and the three views that merge them."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...formats.canonical import Json
from ...scoring import Summary, merge
from .disclosure import Disclosure

VIEWS = ("counted", "includingWithdrawn", "verifiedOnly")


@dataclass
class Contribution:
    """A contribution as it stands. `disclosure` is None while its summaries rest on its team's word."""

    entry: Json
    summaries: dict[str, Summary]
    disclosure: Disclosure | None
    withdrawn: bool = False

    def is_in(self, view: str) -> bool:
        """Whether a view takes it in."""
        if view == "includingWithdrawn":
            return True
        return not self.withdrawn and (view == "counted" or self.disclosure is not None)


class View:
    """The merged summaries of some contributions by one measure. They may be added in any order."""

    def __init__(self, measure: str, contributions: Iterable[Contribution] = ()) -> None:
        self.summary: Summary | None = None
        self._measure = measure
        self._best: Contribution | None = None
        self._withdrawn_elsewhere = 0
        for contribution in contributions:
            self.add(contribution)

    def add(self, contribution: Contribution) -> None:
        """Takes one more in."""
        summary = contribution.summaries[self._measure]
        self.summary = summary if self.summary is None else merge(self.summary, summary)
        self._withdrawn_elsewhere += contribution.entry.get("imported", {}).get("withdrawn", 0)
        if self._best is None or self._rank(contribution) > self._rank(self._best):
            self._best = contribution

    def stated(self) -> Json | None:
        """The view as a state has it."""
        if self.summary is None or self._best is None:
            return None
        best, own = self._best, self._best.summaries[self._measure]
        view = self.summary.stated()
        view["best"] = {
            "name": best.disclosure.names[own.best_index] if best.disclosure else None,
            "exceedances": own.best_exceedances,
            "entry": best.entry["index"],
            "team": best.entry["team"],
        }
        view["exceedances"] = self.summary.exceedances
        view["spaExceedances"] = self.summary.spa_exceedances
        if self._withdrawn_elsewhere:
            view["withdrawnElsewhere"] = self._withdrawn_elsewhere
        return view

    def _rank(self, contribution: Contribution) -> tuple[float, int]:
        return contribution.summaries[self._measure].V, -contribution.entry["index"]
