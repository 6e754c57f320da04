"""What the replay of a search found, as figures and in words."""

from ...display import Rows
from ...formats.canonical import Json
from ...scoring import Summary
from ...wording import count, p_text
from .holdout import NoHoldout
from .views import Contribution, View


def findings_of(
    contributions: list[Contribution], views: dict[str, dict[str, View]], holdout: NoHoldout
) -> Json:
    return {
        "rescored": sum(len(each.disclosure.names) for each in contributions if each.disclosure),
        "states": [holdout.with_verdict(_state(measure, each)) for measure, each in views.items()],
        "onTrust": [
            {
                "entry": each.entry["index"],
                "team": each.entry["team"],
                "models": each.entry["models"],
                "status": "sealed" if "sealed" in each.entry else "imported",
            }
            for each in contributions
            if each.disclosure is None and not each.withdrawn
        ],
        **({"shut": holdout.shut} if holdout.shut else {}),
    }


def _state(measure: str, views: dict[str, View]) -> Json:
    figures = {name: {"measure": measure, **_figures(view.summary)} for name, view in views.items()}
    state = figures.pop("counted")
    return state | {name: other for name, other in figures.items() if other["models"] != state["models"]}


def _figures(summary: Summary | None) -> Json:
    if summary is None:
        return {"models": 0, "V": None, "pValue": None, "spa": None}
    return {"models": summary.models, "V": summary.V, "pValue": summary.p_value, "spa": summary.spa()}


def headline(audit: Json) -> float | None:
    value: float | None = audit["states"][0]["verdict"]["pValue"]
    return value


def work(audit: Json) -> str:
    return f"{count(audit['rescored'], 'model')} rescored"


def rows(audit: Json) -> Rows:
    found = [row for state in audit["states"] for row in _state_rows(state)]
    if audit["adaptive"]:
        risk = "Models were chosen by earlier scores, so the search's p-value may be too small"
        found.append(("Adaptive", risk))
    for item in audit["onTrust"]:
        models = count(item["models"], f"{item['status']} model")
        found.append(("On trust", f"Entry {item['entry']}: {models} from {item['team']}"))
    if audit["tests"]:
        tests = ", ".join(f"{test['test']} in entry {test['entry']}" for test in audit["tests"])
        found.append(
            ("Not rerun", f"Recorded tests, of which only the digests and fields were checked: {tests}")
        )
    return found


def _state_rows(state: Json) -> Rows:
    search, holdout = _in_words(state, "model"), state.get("holdout")
    label = f"Verdict by {state['measure']}"
    if holdout is None:
        rows = [(label, search)]
    elif holdout["open"]:
        rows = [(label, f"{_in_words(holdout, 'finalist')} in {holdout['periods']} held periods")]
        if "includingWithdrawn" in holdout:
            rows.append(("  with withdrawn", _in_words(holdout["includingWithdrawn"], "finalist")))
    else:
        rows = [(label, f"None yet: the holdout of {holdout['periods']} periods is still shut")]
    if holdout is not None:
        rows.append(("  search", search))
    for view, words in (("includingWithdrawn", "with withdrawn"), ("verifiedOnly", "verified only")):
        if view in state:
            rows.append((f"  search, {words}" if holdout else f"  {words}", _in_words(state[view], "model")))
    return rows


def _in_words(figures: Json, noun: str) -> str:
    if figures["pValue"] is None:
        return f"No p-value, for want of a {noun}"
    return f"{p_text(figures['pValue'])} over {count(figures['models'], noun)}"
