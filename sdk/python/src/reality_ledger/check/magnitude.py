"""The best advantage, what luck gives the best, and a lower bound, in the unit that a reader would use."""

import math
from collections.abc import Sequence

import numpy as np

from ..formats.canonical import Json
from ..frames import Models
from ..frames.inputs import TRAITS
from ..frames.periods import periods_per_year
from ..scoring import Study, performance
from ..scoring.arithmetic import Floats, ln, ordered_sum
from ..scoring.scores import critical_value
from ..wording import PER_PERIOD
from .findings import Findings

# A shorter stretch does not show how much of a year its nights, weekends and holidays take.
_LEAST_YEARS = 8 / 52


def magnitude_of(study: Study, models: Models, found: Findings, *, input: str, adaptive: bool) -> Json:
    """The `magnitude` of the command's reply. `input` is the one that was asked for."""
    n, periods, measure = study.n - study.holdout, models.periods or [], found.figures["measure"]
    V, maxima = found.figures["V"], np.array(found.figures["maxima"])
    unit = _unit_over(slice(n), study, periods, input=input, measure=measure)
    figures = {
        "unit": unit,
        "advantage": _in_unit(V, n, unit),
        "luck": _in_unit(float(np.median(maxima)), n, unit),
        "lowerBound": None,
    }
    if not study.holdout and not adaptive:
        return {**figures, "lowerBound": _in_unit(V - critical_value(maxima), n, unit)}
    varying = [each for each in found.finalists if each["lowerBound"] is not None]
    if not varying:
        return figures
    # The finalist with the highest bound above 0; failing that, the one that did best in the holdout.
    winner = max(varying, key=lambda each: (max(0, each["lowerBound"]), each["value"]))
    held = _unit_over(slice(n, None), study, periods, input=input, measure=measure)
    advantage = _in_unit(winner["value"], study.holdout, held)
    return {
        **figures,
        "lowerBound": _in_unit(winner["lowerBound"], study.holdout, held),
        "holdout": {"unit": held, "name": winner["name"], "advantage": advantage},
    }


def frequency_over(rows: slice, periods: Sequence[str]) -> float | None:
    """The periods in a year over a stretch, or over the whole if the stretch is too short to show that."""
    return periods_per_year(periods[rows], _LEAST_YEARS) or periods_per_year(periods, _LEAST_YEARS)


def _in_unit(score: float, periods: int, unit: Json) -> float:
    return score / math.sqrt(periods) * float(unit["scale"])


def _unit_over(rows: slice, study: Study, periods: Sequence[str], *, input: str, measure: str) -> Json:
    """`input` and `measure` are those that were asked for, which a panel's averages have applied already."""
    if measure == "direction":
        return {"name": "percentage-points", "scale": 100}
    if not TRAITS[input].earns_returns:
        return _share_of(_benchmark_losses(study, measure)[rows])
    per_year = frequency_over(rows, periods)
    if not per_year:
        return dict(PER_PERIOD)
    if measure == "sharpe":
        return {"name": "per-year", "scale": math.sqrt(per_year)}
    # Returns that we work out are fractions. Those that a user works out may be percentages already.
    if TRAITS[input].target:
        return {"name": "percent-per-year", "scale": 100 * per_year}
    return {"name": "per-year", "scale": per_year}


def _benchmark_losses(study: Study, measure: str) -> Floats:
    """On a scale where a perfect forecast has 0, or NaN where there is no such scale."""
    losses = -performance(study, study.benchmark, measure)
    if measure != "qlike":
        return losses
    # Patton's (2011) form differs from ours only by terms in the target, which every advantage cancels.
    y = np.zeros(study.n) if study.target is None else study.target
    return np.where(y > 0, np.maximum(0, losses - ln(np.where(y > 0, y, 1.0)) - 1), np.nan)


def _share_of(losses: Floats) -> Json:
    """A share of a loss means something only if no loss is below 0."""
    mean = float(ordered_sum(losses)[0]) / len(losses)
    # A share of less could overflow.
    if mean >= 1e-100 and (losses >= 0).all():
        return {"name": "percent-of-loss", "scale": 100 / mean}
    return dict(PER_PERIOD)
