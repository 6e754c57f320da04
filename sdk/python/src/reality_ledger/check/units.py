"""The unit in which a reader would state an advantage."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..frames.inputs import TRAITS
from ..frames.periods import periods_per_year
from ..frames.values import Floats
from ..frames.wording import PER_PERIOD
from ..scoring import Study, performance
from ..scoring.arithmetic import ln, ordered_sum

# A shorter stretch does not show how much of a year its nights, weekends and holidays take.
_LEAST_YEARS = 8 / 52


def unit_over(
    rows: slice, study: Study, periods: Sequence[str], *, input: str, measure: str
) -> dict[str, Any]:
    """`input` and `measure` are those that were asked for, which a panel's averages have applied already."""
    if measure == "direction":
        return {"name": "percentage-points", "scale": 100}
    if not TRAITS[input].earns_returns:
        return _share_of(_benchmark_losses(study, measure)[rows])
    per_year = periods_per_year(periods[rows], _LEAST_YEARS) or periods_per_year(periods, _LEAST_YEARS)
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


def _share_of(losses: Floats) -> dict[str, Any]:
    """A share of a loss means something only if no loss is below 0."""
    mean = float(ordered_sum(losses)[0]) / len(losses)
    # A share of less could overflow.
    if mean >= 1e-100 and (losses >= 0).all():
        return {"name": "percent-of-loss", "scale": 100 / mean}
    return dict(PER_PERIOD)
