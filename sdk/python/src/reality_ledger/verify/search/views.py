"""Contributions, and the three views that merge them."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...formats.canonical import Json
from ...formats.versions import Format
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

    def credit(self, model: int) -> Json:
        """How a view names one of its models."""
        name = self.disclosure.names[model] if self.disclosure else None
        return {"name": name, "entry": self.entry["index"], "team": self.entry["team"]}


class View:
    """The merged summaries of some contributions by one measure. They may be added in any order."""

    def __init__(self, measure: str, contributions: Iterable[Contribution] = ()) -> None:
        self.summary: Summary | None = None
        self._measure = measure
        self._best: Contribution | None = None
        self._spa_best: Contribution | None = None
        self._withdrawn_elsewhere = 0
        for contribution in contributions:
            self.add(contribution)

    def add(self, contribution: Contribution) -> None:
        """Takes one more in."""
        summary = contribution.summaries[self._measure]
        self.summary = summary if self.summary is None else merge(self.summary, summary)
        self._withdrawn_elsewhere += contribution.entry.get("imported", {}).get("withdrawn", 0)
        self._best = self._leading(self._best, contribution, "V")
        self._spa_best = self._leading(self._spa_best, contribution, "spa_statistic")

    def stated(self, format: Format) -> Json | None:
        """The view as a state has it."""
        if self.summary is None or self._best is None or self._spa_best is None:
            return None
        own, view = self._best.summaries[self._measure], self.summary.stated(format)
        view["best"] = {**self._best.credit(own.best_index), "exceedances": own.best_exceedances}
        if "spaBest" in view:
            view["spaBest"] = self._spa_best.credit(self._spa_best.summaries[self._measure].spa_best_index)
        view["exceedances"] = self.summary.exceedances
        view["spaExceedances"] = self.summary.spa_exceedances
        if self._withdrawn_elsewhere:
            view["withdrawnElsewhere"] = self._withdrawn_elsewhere
        return view

    def _leading(self, leader: Contribution | None, other: Contribution, figure: str) -> Contribution:
        """The one whose summary has the larger figure, or on a tie the earlier."""
        return max(
            (leader or other, other),
            key=lambda each: (getattr(each.summaries[self._measure], figure) or 0, -each.entry["index"]),
        )
