"""A check's verdict and its caveats, in the words of the command."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..scoring import Study
from ..wording import count, fixed, number, p_text, percent, quoted, rounded
from .findings import Findings

_LEVEL = 0.05
# One model this many times wider than the next sets the bar alone, however many the others are.
_DROWNING_RATIO = 3
# With less of the variance than this in the draws, a nominal 5% is about 8% or more.
_LEAST_VARIANCE_SHARE = 0.75
_MOST_SKEWNESS = 0.75
_MEASURE_WORDS = {
    "sharpe": "Sharpe ratio",
    "mse": "mean squared error (mse)",
    "mae": "mean absolute error (mae)",
    "qlike": "QLIKE loss",
    "pinball": "pinball loss",
}


def verdict_of(
    study: Study, found: Findings, names: Sequence[str], rival: str, adaptive: bool
) -> dict[str, Any]:
    figures, measure = found.figures, found.figures["measure"]
    holdout = figures.get("holdout")
    text = (
        _holdout_text(holdout, rival, study.B) if holdout else _search_text(figures, rival, study.B, adaptive)
    )
    return {
        "pValue": (holdout or figures)["pValue"],
        "basis": "holdout" if holdout else "search",
        "text": f"By {_MEASURE_WORDS.get(measure, measure)}, {text}.",
        "caveats": list(_caveats(study, found, names, adaptive)),
    }


def conclusion_of(figures: dict[str, Any], verdict: str, rival: str, adaptive: bool, alpha: float) -> str:
    """The finding at the level alpha."""
    if "holdout" in figures:
        return verdict
    p, models = figures["pValue"], count(figures["models"], "model")
    lead = f"The best of {models} by {figures['measure']} is {quoted(figures['best']['name'])}."
    if adaptive:
        return f"{lead} {verdict}"
    finding = "at least one model beats" if p <= alpha else "there is no evidence that any model beats"
    return f"{lead} Allowing for the search, at the {percent(alpha)} level {finding} {rival} ({p_text(p)})."


def _with_doubt(p: float, B: int) -> str:
    is_near = abs(p - _LEVEL) < 2 * math.sqrt(p * (1 - p) / B)
    doubt = ", though that is within simulation error of the 5% line" if is_near else ""
    return f"({p_text(p)}){doubt}"


def _search_text(figures: dict[str, Any], rival: str, B: int, adaptive: bool) -> str:
    p, models = figures["pValue"], figures["models"]
    subject = "the one model tried" if models == 1 else f"the best of {count(models, 'model')} tried"
    if p > _LEVEL and figures["best"]["naivePValue"] <= _LEVEL:
        return f"{subject} looks significant alone, but does not survive the search {_with_doubt(p, B)}"
    if p > _LEVEL:
        return f"{subject} gives no evidence of beating {rival} {_with_doubt(p, B)}"
    if adaptive:
        return (
            f"{subject} seems to beat {rival} ({p_text(p)}), "
            "but an adaptive search does that on noise, so it proves nothing"
        )
    allowing = "" if models == 1 else ", even allowing for the search"
    return f"{subject} beats {rival}{allowing} {_with_doubt(p, B)}"


def _holdout_text(holdout: dict[str, Any], rival: str, B: int) -> str:
    p, models, held = holdout["pValue"], holdout["models"], count(holdout["periods"], "held period")

    def among(word: str) -> str:
        return "the one finalist" if models == 1 else f"{word} of the {count(models, 'finalist')}"

    if p > _LEVEL:
        return f"the {held} give no evidence that {among('any')} beats {rival} {_with_doubt(p, B)}"
    winner = next(each["name"] for each in holdout["finalists"] if each["adjustedPValue"] == p)
    return f"{quoted(winner)}, {among('one')}, beats {rival} over the {held} {_with_doubt(p, B)}"


def _long_run(rho: float) -> float:
    return (1 + rho) / (1 - rho)


def _caveats(study: Study, found: Findings, names: Sequence[str], adaptive: bool) -> Iterator[str]:
    figures, q = found.figures, study.q
    p, spa, best = figures["pValue"], figures["spa"]["consistent"], quoted(figures["best"]["name"])
    if adaptive:
        yield (
            "Adaptive search: models were chosen in the light of earlier scores, so the search's p-value is "
            f"too small. Only a holdout settles it{'' if study.holdout else ', and there is none'}."
        )
    order = np.argsort(-found.error, kind="stable")
    widest, second = found.error[order[0]], found.error[order[1]] if len(order) > 1 else 0
    if second > 0 and widest > _DROWNING_RATIO * second:
        yield (
            f"One model drowns the rest: model {quoted(names[order[0]])} varies "
            f"{number(rounded(widest / second, 2))} times as much as any other, so it alone sets the bar in "
            "the search. Check its units."
        )
    if (p <= _LEVEL) != (spa <= _LEVEL):
        yield (
            f"SPA disagrees ({p_text(spa)}): the Reality Check gives the search "
            f"{p_text(p)}. SPA weighs each model by its own spread, and discounts the clearly poor."
        )
    # Two standard errors are taken off, so that chance seldom raises it.
    seen = found.autocorrelation
    rho = seen - 2 * math.sqrt(max(0, 1 - seen**2) / (study.n - study.holdout))
    if rho > 0 and _long_run(rho * (1 - q)) < _LEAST_VARIANCE_SHARE * _long_run(rho):
        yield (
            f"Short blocks: the advantage of {best} has an autocorrelation of {fixed(seen, 2)}, too much "
            f"dependence for a mean block length of {number(rounded(1 / q, 3))} (q = {number(q)}), so "
            f"p-values are too small. It needs q of about {number(rounded((1 - seen) / 10, 1))}."
        )
    if found.skewness > _MOST_SKEWNESS and min(spa, figures.get("holdout", {}).get("pValue", 1)) <= _LEVEL:
        yield (
            f"Skewed returns: those of {best} have a skewness of {fixed(found.skewness, 1)}. By Sharpe "
            "ratio, SPA, StepM and a holdout's test reject too often on right-skewed returns (about 20% of "
            "the time at a skewness of 2, with 30 models). The Reality Check, and the tests by mean, hold."
        )
