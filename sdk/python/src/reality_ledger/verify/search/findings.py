"""What the replay of a search found, as figures and in words."""

from collections.abc import Iterator

from ...check.cautions import sharpe_warnings
from ...display import Rows
from ...errors import LedgerWarning, reported
from ...formats.canonical import Json
from ...wording import count, p_text, quote_some
from .holdout import NoHoldout
from .project import Project
from .views import Contribution, View

_LIMITS = (
    "This checks the arithmetic. It cannot show that the series or the project's data are true, that a "
    "series used no future data, or that the teams sent all that they tried."
)
_NOT_FOR_PREDICTIONS = (
    "A search cannot vouch for predictions: it takes the values that it is sent, whatever their dates. That "
    "needs a forward test, in which predictions are logged before their outcomes: reality-ledger forward "
    "create starts one."
)


def findings_of(
    project: Project,
    contributions: list[Contribution],
    views: dict[str, dict[str, View]],
    holdout: NoHoldout,
    size: int,
) -> Json:
    return {
        "rescored": sum(len(each.disclosure.names) for each in contributions if each.disclosure),
        "states": [
            holdout.with_verdict(_state(project, measure, each, size))
            | reported(list(_faults(project, measure, holdout)))
            for measure, each in views.items()
        ],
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
        **({"futurePeriods": project.future_periods} if project.future_periods else {}),
    }


def _state(project: Project, measure: str, views: dict[str, View], size: int) -> Json:
    figures = {
        name: {"measure": measure, "size": size, **_figures(project, view)} for name, view in views.items()
    }
    state = figures.pop("counted")
    others = {name: other for name, other in figures.items() if other["models"] != state["models"]}
    is_spa = project.definition.get("headlineTest") == "spa"
    verdict = {
        "pValue": _p_value(state, is_spa),
        "basis": "search",
        **({"headline": "spa"} if is_spa else {}),
    }
    return {**state, **others, "verdict": verdict}


def _p_value(figures: Json, is_spa: bool) -> float | None:
    value: float | None = figures["spa"]["consistent"] if is_spa and figures["spa"] else figures["pValue"]
    return value


def _faults(project: Project, measure: str, holdout: NoHoldout) -> Iterator[LedgerWarning]:
    """Where figures that replay exactly mislead all the same, because of their format's rules."""
    study = project.study
    yield from sharpe_warnings(study.rules, measure, study.calibrated)
    if ruined := list(dict.fromkeys(holdout.ruined_but_tested[measure])):
        yield LedgerWarning(
            f"Ruined finalist: {quote_some(ruined, 3)} lost everything in a held period. Format "
            f"{study.format} floors that loss and goes on, so enough leverage wins its holdout on noise. "
            "Disregard such a finalist's p-value.",
            code="ruined-finalist",
        )


def _figures(project: Project, view: View) -> Json:
    stated = view.stated(project.study.rules)
    if stated is None or view.summary is None:
        return {"models": 0, "V": None, "pValue": None, "best": None, "spa": None}
    best = {field: stated["best"][field] for field in ("name", "team", "entry")}
    return view.summary.figures(project.n, best, stated.get("spaBest"))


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
        found.append(("On trust", f"Entry {item['entry']}: {models} from {item['team']}, not recomputed"))
    if not audit["onTrust"]:
        found.append(("Recomputed", "Every summary that counts, from the series in the log"))
    if audit["tests"]:
        tests = ", ".join(f"{test['test']} in entry {test['entry']}" for test in audit["tests"])
        found.append(
            ("Not rerun", f"Recorded tests, of which only the digests and fields were checked: {tests}")
        )
    if future := audit.get("futurePeriods"):
        when = f"{count(future, 'period')} still lay in the future when the project was created"
        found.append(("Warning", f"{when}, by the log's own time. {_NOT_FOR_PREDICTIONS}"))
    return [*found, ("Not shown", _LIMITS)]


def _state_rows(state: Json) -> Rows:
    is_spa = "headline" in state["verdict"]
    search, holdout = _in_words(state, "model", is_spa), state.get("holdout")
    label = f"Verdict by {state['measure']}"
    if holdout is None:
        rows = [(label, search)]
        if is_spa and state["models"]:
            rows.append(("  Reality Check", p_text(state["pValue"])))
    elif holdout["open"]:
        rows = [(label, f"{_in_words(holdout, 'finalist')} in {holdout['periods']} held periods")]
        if ruined := [each["name"] for each in holdout["finalists"] if "ruined" in each]:
            rows.append(
                ("  ruined", f"{quote_some(ruined)} lost everything in a held period, so had no test")
            )
        if "includingWithdrawn" in holdout:
            rows.append(("  with withdrawn", _in_words(holdout["includingWithdrawn"], "finalist")))
    else:
        rows = [(label, f"None yet: the holdout of {holdout['periods']} periods is still shut")]
    if holdout is not None:
        rows.append(("  search", search))
    for view, words in (("includingWithdrawn", "with withdrawn"), ("verifiedOnly", "verified only")):
        if view in state:
            label = f"  search, {words}" if holdout else f"  {words}"
            rows.append((label, _in_words(state[view], "model", is_spa)))
    return rows + [("  warning", text) for text in state["warnings"]]


def _in_words(figures: Json, noun: str, is_spa: bool = False) -> str:
    if figures["pValue"] is None:
        return f"No p-value, for want of a {noun}"
    return (
        f"{'SPA ' if is_spa else ''}{p_text(_p_value(figures, is_spa))} over {count(figures['models'], noun)}"
    )
