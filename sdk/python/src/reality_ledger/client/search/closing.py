"""What a closing would do now, for the owner who is about to make it."""

from collections.abc import Iterator

from ...display import Rows
from ...errors import LedgerWarning, reported
from ...formats.canonical import Json
from ...wording import count, quoted
from ..results import Report


class ClosingPreview(Report):
    """It has the log's `size`, the number of periods in the `holdout`, `teams` and `warnings`.

    Each of the `teams` has its `finalists`, and its contributions that are still `sealed`.
    """

    def _sentences(self) -> list[str]:
        effect = "Closing cannot be undone, and no model can be added or withdrawn after it."
        if held := self.raw["holdout"]:
            effect += f" It opens the {count(held, 'held period')} to every reader"
            if any(team["finalists"] for team in self.raw["teams"]):
                effect += ", and tests these finalists there, once."
            elif self.raw["size"]:
                effect += ". No team has a finalist, so the holdout would be spent with nothing tested."
            else:
                effect += "."
        return [effect, *self.raw["warnings"]]

    def _rows(self) -> Rows:
        return [(team["team"], fact) for team in self.raw["teams"] for fact in self._facts(team)]

    def _facts(self, team: Json) -> Iterator[str]:
        finalists = team["finalists"]
        if self.raw["holdout"] and not finalists:
            yield "No finalist"
        for measure in dict.fromkeys(each["measure"] for each in finalists):
            own = (each for each in finalists if each["measure"] == measure)
            yield f"By {measure}: " + ", ".join(f"{quoted(x['name'])} (entry {x['entry']})" for x in own)
        for label, revealable in (("Sealed", True), ("Imported", False)):
            if sealed := [each for each in team["sealed"] if each["revealable"] == revealable]:
                models = count(sum(each["models"] for each in sealed), "model")
                entries = ", ".join(str(each["entry"]) for each in sealed[:10])
                more = f" and {len(sealed) - 10:,} more" if len(sealed) > 10 else ""
                yield f"{label}: {models} in {'entries' if len(sealed) > 1 else 'entry'} {entries}{more}"


def without_preview(definition: Json) -> ClosingPreview:
    """All that can be said on a server of release 0.2.0 or earlier: no `size`, and no `teams`."""
    notice = LedgerWarning(
        "This server is too old to show what a closing will do. Where there is a holdout, work that is still "
        "sealed has no finalist.",
        code="no-preview",
    )
    return ClosingPreview(
        {"size": None, "holdout": definition.get("holdout"), "teams": [], **reported([notice])}
    )
