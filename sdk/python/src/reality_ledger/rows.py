"""The labelled figures that a check and a project's state both show, in the words of the command."""

from collections.abc import Mapping
from typing import Any

from .frames.wording import PER_PERIOD, count, probability, quoted, worded

Reply = Mapping[str, Any]
Rows = list[tuple[str, str]]


def holdout_rows(state: Reply) -> Rows:
    """The holdout's p-value, and each finalist's advantages in their units."""
    holdout = state.get("holdout")
    if not holdout:
        return []
    periods = count(holdout["periods"], "period")
    if not holdout["open"]:
        return [("Holdout", f"{periods}, shut until the closing")]
    headline = f"{probability(holdout['pValue'])} over {periods}"
    if "includingWithdrawn" in holdout:
        headline += f"; with withdrawn, {probability(holdout['includingWithdrawn']['pValue'])}"
    magnitude = state.get("magnitude") or {}
    search, held = (part.get("unit", PER_PERIOD) for part in (magnitude, magnitude.get("holdout", {})))
    rows = [("Holdout p-value", headline)]
    for number, each in enumerate(holdout["finalists"], 1):
        name = f"{each['name']} ({each['team']})" if each.get("team") else each["name"]
        figures = (
            f"{worded(each['searchAdvantage'] * search['scale'], search)} in the search, "
            f"{worded(each['advantage'] * held['scale'], held)} in the holdout, "
            f"adjusted p {probability(each['adjustedPValue'])}"
        )
        rows.append((f"Finalist {number}", f"{name}: {figures}"))
    return rows


def magnitude_rows(state: Reply) -> Rows:
    """The best advantage, luck's and the lower bound. A server of the first release sends none."""
    magnitude = state.get("magnitude")
    if not magnitude:
        return []
    return [
        (f"Its advantage in {state['measure']}", worded(magnitude["advantage"], magnitude["unit"])),
        ("What luck gives the best", f"{worded(magnitude['luck'], magnitude['unit'])} (the median maximum)"),
        ("95% lower bound", f"{_bound_text(state) or 'none'} ({_bound_note(state)})"),
    ]


def _bound_text(view: Reply) -> str | None:
    magnitude = view.get("magnitude")
    if not magnitude or magnitude["lowerBound"] is None:
        return None
    return worded(magnitude["lowerBound"], magnitude.get("holdout", magnitude)["unit"])


def _bound_note(state: Reply) -> str:
    """What the lower bound rests on, or why there is none."""
    if not _bound_text(state):
        if not (holdout := state.get("holdout")):
            return "the search was adaptive, and has no holdout"
        return "the holdout had no finalist that varies" if holdout["open"] else "the holdout is shut"
    basis = "allowing for the search"
    if held := state["magnitude"].get("holdout"):
        gain = worded(held["advantage"], held["unit"])
        basis = f"from the holdout, where {quoted(held['name'])} gained {gain}"
    with_withdrawn = _bound_text(state.get("includingWithdrawn", {}))
    return f"{basis}; with withdrawn models the bound is {with_withdrawn}" if with_withdrawn else basis
