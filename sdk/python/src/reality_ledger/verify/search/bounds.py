"""What a summary must satisfy when its series cannot be seen."""

import math

import numpy as np

from ...scoring import Summary
from ..rules import require

_SPARE = 1 + 1e-9
_LARGEST = 1e110


def check_bounds(summary: Summary, *, calibrated: bool, spa_threshold: float) -> None:
    """Requires a sealed or imported summary to be one that series could give."""
    V, maxima, models, flat = summary.V, summary.maxima, summary.models, summary.flat
    require(abs(V) <= _LARGEST and (np.abs(maxima) <= _LARGEST).all(), "V or a maximum is too large.")
    require(flat <= models, "It has more flat models than models.")
    if (own := summary.best_exceedances) is not None:
        require(own <= summary.exceedances, "The best model has more exceedances than the maxima.")
        require(models > 1 or own == summary.exceedances, "Its one model's exceedances are not the maxima's.")

    statistic = summary.spa_statistic
    lower, consistent, upper = summary.lower, summary.consistent, summary.upper
    if statistic is None:
        require(calibrated or flat == 0 or (maxima >= 0).all(), "A maximum is below a flat model's 0.")
        return
    assert lower is not None and consistent is not None and upper is not None
    require(statistic >= 0, "SPA's statistic is negative.")
    require(
        statistic == 0 or (V > 0 and flat < models), "SPA's statistic is positive, and no model's can be."
    )
    require(statistic > 0 or V <= 0 or flat > 0, "V is positive, and SPA's statistic is not.")
    ordered = (lower >= 0) & (lower <= consistent) & (consistent <= upper) & np.isfinite(upper)
    require(ordered.all(), "SPA's draws are not in the order 0, lower, consistent, upper.")
    require((maxima[upper > 0] > 0).all(), "An upper draw is positive where the maximum is not.")
    if flat == 0 or not calibrated:
        require((upper[maxima > 0] > 0).all(), "A maximum is positive where the upper draw is not.")

    B = len(maxima)
    # cumsum adds in order, as the format does; sum does not.
    omega = math.sqrt(np.cumsum(maxima * maxima)[-1] / B)
    if calibrated:
        require(flat < models or not upper.any(), "Every model is flat, yet an upper draw is positive.")
        if models == 1 and statistic > 0:
            sigma = V / statistic
            require(omega * _SPARE >= sigma, "The maxima vary less than its one model's statistic implies.")
            within = (lower == upper) & (upper <= np.maximum(0, 2 * maxima / sigma) * _SPARE)
            require(within.all(), "SPA's draws are not those of its one model.")
        return

    require(flat == 0 or (maxima >= 0).all(), "A maximum is below a flat model's 0.")
    squares = upper * upper
    within = squares.max() <= B * _SPARE and squares.sum() <= (models - flat) * B * _SPARE
    require(within, "The upper draws are larger than studentized draws can be.")
    if models == 1:
        require(flat == (omega == 0), "Its one model is flat exactly if its maxima do not vary.")
        if omega > 0:
            t, w = V / omega, maxima / omega
            implied = np.maximum(0, [w + min(t, 0), w + t if t < -spa_threshold else w, w])
            agree = statistic == max(0, t) and np.array_equal(implied, [lower, consistent, upper])
            require(agree, "SPA's figures are not those of its one model.")
