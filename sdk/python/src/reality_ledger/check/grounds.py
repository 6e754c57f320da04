"""All that a check's verdict rests on."""

from dataclasses import dataclass

from ..frames import Models
from ..scoring import Study
from ..wording import quoted
from .findings import Findings

LEVEL = 0.05


@dataclass(frozen=True)
class Grounds:
    study: Study
    found: Findings
    models: Models
    # The one that was asked for, which a panel's averages have applied already.
    input: str
    # What the models are set against.
    rival: str
    # A sentence with a space before it, if one of the models looks like a benchmark.
    hint: str
    adaptive: bool
    # Whether SPA is the headline.
    is_spa: bool

    @property
    def reality_check(self) -> float:
        """The Reality Check's p-value over the search periods."""
        return float(self.found.figures["pValue"])

    @property
    def spa(self) -> float:
        """SPA's consistent p-value over the search periods."""
        return float(self.found.figures["spa"]["consistent"])

    @property
    def p_value(self) -> float:
        """The verdict's."""
        if holdout := self.found.figures.get("holdout"):
            return float(holdout["pValue"])
        return self.spa if self.is_spa else self.reality_check

    @property
    def tests_disagree(self) -> bool:
        return (self.reality_check <= LEVEL) != (self.spa <= LEVEL)

    @property
    def spa_leader(self) -> str | None:
        """The quoted name of the model with the largest t, if that is positive."""
        leader = self.found.figures["spa"].get("best")
        return quoted(leader["name"]) if leader else None
