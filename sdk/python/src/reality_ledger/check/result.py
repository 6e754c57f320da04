"""What a check returns, and the rows of figures that a search's state shows too."""

import html
import textwrap
from typing import Any

from ..display import Record, Rows, html_table, text_table, to_frame
from ..formats.canonical import Json
from ..wording import PER_PERIOD, count, printable, probability, quoted, worded


class CheckResult(Record):
    """A check's verdict and figures.

    Other fields are those of `reality-ledger check --json`, in snake_case: `verdict`, `conclusion`, `best`,
    `spa`, `V`, `sample`, `warnings` and so on. `raw` has the command's own names, so its `pValue` is the
    search's.
    """

    def __init__(self, raw: dict[str, Any], rows: list[dict[str, Any]]) -> None:
        super().__init__(raw)
        self._models = rows

    @property
    def p_value(self) -> float:
        """The verdict's p-value: the holdout's if there is one, and otherwise the headline test's."""
        return float(self.raw["verdict"]["pValue"])

    @property
    def search_p_value(self) -> float:
        """The Reality Check's p-value over the search periods."""
        return float(self.raw["pValue"])

    @property
    def magnitude(self) -> Record:
        """The best model's `advantage`, what `luck` gives the best, and a 95% `lower_bound`, in `unit`.

        With a holdout the bound is that of the finalist `holdout.name`, in `holdout.unit`. It is None after
        an adaptive search without one.
        """
        return Record(self.raw["magnitude"])

    @property
    def holdout(self) -> Record | None:
        """The test of the finalists, if periods were held out."""
        return Record(self.raw["holdout"]) if "holdout" in self.raw else None

    @property
    def models(self) -> Any:
        """A data frame with one row a model, over the search periods. `step_m` adds adjusted p-values."""
        return to_frame(self._models)

    @property
    def finalists(self) -> Any:
        """A data frame of the models that the holdout tested. It is empty without one."""
        return to_frame(map(with_ruin, self.raw.get("holdout", {}).get("finalists", [])))

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name) if name in ("p_value", "models") else super().__getitem__(name)

    def _rows(self) -> Rows:
        raw = self.raw
        best, sample = raw["best"], raw["sample"]
        is_spa = "headline" in raw["verdict"]
        reality_check = f"{probability(raw['pValue'])} ± {probability(raw['monteCarloError'])}"
        spa_row = ("SPA p-value", probability(raw["spa"]["consistent"]))
        rows = [
            *holdout_rows(raw),
            spa_row if is_spa else ("Search p-value", reality_check),
            ("Search periods", f"{sample['n']:,}, {sample['first']} to {sample['last']}"),
            ("Models", f"{raw['models']:,}"),
            ("Best model", best["name"]),
            ("Its naive p-value", probability(best["naivePValue"])),
            *magnitude_rows(raw),
            ("Reality Check p-value", reality_check) if is_spa else spa_row,
            *spa_best_rows(raw),
        ]
        if "stepM" in raw:
            winners = [each["name"] for each in raw["stepM"] if each["wins"]]
            listed = ", ".join(winners[:10]) + (", …" if len(winners) > 10 else "")
            rows.append(("Winners by StepM", f"{len(winners)}: {listed}" if winners else "none"))
        return rows

    def _notes(self) -> list[str]:
        return [*self.raw["verdict"]["caveats"], *(f"Warning: {text}" for text in self.raw["warnings"])]

    def __repr__(self) -> str:
        text, *notes = (
            textwrap.fill(printable(x), 100) for x in [self.raw["verdict"]["text"], *self._notes()]
        )
        return "\n\n".join([text, text_table(self._rows()), *notes])

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self._notes())
        return f"<p><b>{html.escape(self.raw['verdict']['text'])}</b></p>{html_table(self._rows())}{notes}"


def with_ruin(finalist: Json) -> Json:
    """A finalist as a table's row. A reply leaves `ruined` out when false, and a gap would read as true."""
    row = {field: value for field, value in finalist.items() if field != "ruined"}
    return {**row, "ruined": "ruined" in finalist}


def model_text(model: Json) -> str:
    """A leading model's name, and in a project where it comes from."""
    name = model["name"] or "sealed"
    return f"{name} ({model['team']}, entry {model['entry']})" if "team" in model else name


def spa_best_rows(state: Json) -> Rows:
    """The model with the largest t, unless it is the best model too."""
    leader = (state["spa"] or {}).get("best")
    is_other = leader and model_text(leader) != model_text(state["best"])
    return [("Best model by SPA", model_text(state["spa"]["best"]))] if is_other else []


def holdout_rows(state: Json) -> Rows:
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
        outcome = (
            "ruined in the holdout"
            if "ruined" in each
            else f"{worded(each['advantage'] * held['scale'], held)} in the holdout, "
            f"adjusted p {probability(each['adjustedPValue'])}"
        )
        searched = worded(each["searchAdvantage"] * search["scale"], search)
        rows.append((f"Finalist {number}", f"{name}: {searched} in the search, {outcome}"))
    return rows


def magnitude_rows(state: Json) -> Rows:
    """The best advantage, luck's and the lower bound. A server of the first release sends none."""
    magnitude = state.get("magnitude")
    if not magnitude:
        return []
    return [
        (f"Its advantage in {state['measure']}", worded(magnitude["advantage"], magnitude["unit"])),
        ("What luck gives the best", f"{worded(magnitude['luck'], magnitude['unit'])} (the median maximum)"),
        ("95% lower bound", f"{_bound_text(state) or 'none'} ({_bound_note(state)})"),
    ]


def _bound_text(view: Json) -> str | None:
    magnitude = view.get("magnitude")
    if not magnitude or magnitude["lowerBound"] is None:
        return None
    return worded(magnitude["lowerBound"], magnitude.get("holdout", magnitude)["unit"])


def _bound_note(state: Json) -> str:
    """What the lower bound rests on, or why there is none."""
    if not _bound_text(state):
        if not (holdout := state.get("holdout")):
            return "the search was adaptive, and has no holdout"
        return (
            "the holdout had no finalist that could be tested" if holdout["open"] else "the holdout is shut"
        )
    basis = "allowing for the search"
    if held := state["magnitude"].get("holdout"):
        gain = worded(held["advantage"], held["unit"])
        basis = f"from the holdout, where {quoted(held['name'])} gained {gain}"
    with_withdrawn = _bound_text(state.get("includingWithdrawn", {}))
    return f"{basis}; with withdrawn models the bound is {with_withdrawn}" if with_withdrawn else basis
