"""A check's verdict and conclusion, in the words of the command."""

import math

from ..formats.canonical import Json
from ..wording import count, p_text, percent, quote_some, quoted
from .caveats import caveats_of
from .grounds import LEVEL, Grounds

_MEASURE_WORDS = {
    "sharpe": "Sharpe ratio",
    "mse": "mean squared error (mse)",
    "mae": "mean absolute error (mae)",
    "qlike": "QLIKE loss",
    "pinball": "pinball loss",
}


def verdict_of(grounds: Grounds) -> Json:
    measure, holdout = grounds.found.figures["measure"], grounds.found.figures.get("holdout")
    finding = _holdout_text(holdout, grounds) if holdout else _search_text(grounds) + _dissent(grounds)
    words = _MEASURE_WORDS.get(measure, measure)
    return {
        "pValue": grounds.p_value,
        "basis": "holdout" if holdout else "search",
        **({"headline": "spa"} if grounds.is_spa else {}),
        "text": f"By {words}, {finding}.{_untested_text(grounds)}{grounds.hint}",
        "caveats": caveats_of(grounds),
    }


def conclusion_of(grounds: Grounds, verdict: Json, alpha: float) -> str:
    """The finding at the level alpha. Where the two tests disagree, it needs the verdict to give both."""
    figures, text = grounds.found.figures, str(verdict["text"])
    if "holdout" in figures:
        return text
    leader = grounds.is_spa and grounds.spa_leader
    best = f", for its spread, is {leader}" if leader else f" is {quoted(figures['best']['name'])}"
    lead = f"The best of {count(figures['models'], 'model')} by {figures['measure']}{best}."
    if grounds.adaptive or (grounds.tests_disagree and alpha == LEVEL):
        return f"{lead} {text}"
    is_found = grounds.p_value <= alpha
    finding = "at least one model beats" if is_found else "there is no evidence that any model beats"
    at_level = f"at the {percent(alpha)} level {finding} {grounds.rival} {_figure(grounds)}"
    rest = f" At 5%: {text}" if grounds.tests_disagree else grounds.hint
    return f"{lead} Allowing for the search, {at_level}.{rest}"


def _figure(grounds: Grounds) -> str:
    return f"({'SPA, ' if grounds.is_spa else ''}{p_text(grounds.p_value)})"


def _with_doubt(grounds: Grounds) -> str:
    p = grounds.p_value
    is_near = abs(p - LEVEL) < 2 * math.sqrt(p * (1 - p) / grounds.study.B)
    return _figure(grounds) + (", though that is within simulation error of the 5% line" if is_near else "")


def _search_text(grounds: Grounds) -> str:
    figures, rival, is_spa = grounds.found.figures, grounds.rival, grounds.is_spa
    is_alone = figures["models"] == 1
    best = "the best for its spread" if is_spa and grounds.spa_leader else "the best"
    subject = "the one model tried" if is_alone else f"{best} of {count(figures['models'], 'model')} tried"
    if is_spa and grounds.spa_leader:
        subject = f"{grounds.spa_leader}, {subject},"
    if grounds.p_value <= LEVEL and grounds.adaptive:
        return (
            f"{subject} seems to beat {rival} {_figure(grounds)}, "
            "but an adaptive search does that on noise, so it proves nothing"
        )
    if grounds.p_value <= LEVEL:
        finding = f"beats {rival}{'' if is_alone else ', even allowing for the search'}"
    elif grounds.tests_disagree:
        finding = f"is not shown to beat {rival}{'' if is_spa else ' by the Reality Check'}"
    elif not is_spa and figures["best"]["naivePValue"] <= LEVEL:
        finding = "looks significant alone, but does not survive the search"
    else:
        finding = f"gives no evidence of beating {rival}"
    return f"{subject} {finding} {_with_doubt(grounds)}"


def _dissent(grounds: Grounds) -> str:
    """What the test that is not the headline says, where it disagrees, and why."""
    if not grounds.tests_disagree:
        return ""
    if grounds.spa <= LEVEL:
        finds = f", and finds that {grounds.spa_leader} beats {grounds.rival}"
        if grounds.adaptive:
            finds = ", which proves nothing after an adaptive search"
        why = (
            "poor or very noisy models weaken the Reality Check, while SPA weighs each model by its own "
            "spread and discounts the clearly poor"
        )
    else:
        finds = ""
        why = (
            "the Reality Check favours a large advantage, while SPA asks for one that is large beside its "
            "own spread"
        )
        if grounds.found.flat:
            why += ", and cannot test a model that moves in step with the benchmark"
    if grounds.is_spa:
        headline, other = "SPA", f"The Reality Check disagrees ({p_text(grounds.reality_check)})"
    else:
        headline, other = "the Reality Check", f"SPA disagrees ({p_text(grounds.spa)}){finds}"
    doubt = "" if grounds.study.calibrated else ", and SPA is unreliable with these scores"
    return (
        f". {other}: {why}. The headline is {headline}{doubt}; "
        "choosing the other after seeing both would be snooping"
    )


def _holdout_text(holdout: Json, grounds: Grounds) -> str:
    p, models, held = holdout["pValue"], holdout["models"], count(holdout["periods"], "held period")

    def among(word: str) -> str:
        return "the one finalist" if models == 1 else f"{word} of the {count(models, 'finalist')}"

    if p > LEVEL:
        return f"the {held} give no evidence that {among('any')} beats {grounds.rival} {_with_doubt(grounds)}"
    winner = next(each["name"] for each in holdout["finalists"] if each["adjustedPValue"] == p)
    return f"{quoted(winner)}, {among('one')}, beats {grounds.rival} over the {held} {_with_doubt(grounds)}"


def _untested_text(grounds: Grounds) -> str:
    """Says why some finalists have no p-value."""
    untested = [each for each in grounds.found.finalists if each["adjustedPValue"] is None]
    ruined = [each["name"] for each in untested if "ruined" in each]
    flat = [each["name"] for each in untested if "ruined" not in each]
    causes = [
        (ruined, f"{'was' if len(ruined) == 1 else 'were'} ruined in a held period"),
        (flat, "moved in step with the benchmark over the held periods"),
    ]
    return "".join(
        f" {quote_some(names, 3)} {cause}, and so could not be tested." for names, cause in causes if names
    )
