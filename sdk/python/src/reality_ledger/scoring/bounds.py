"""Lower bounds at 95%, by inverting the tests: a bound is above 0 just when the p-value is at most 0.05."""

import numpy as np

from .arithmetic import Floats
from .scores import Scores


def critical_value(draws: Floats) -> float:
    """The draw that a statistic must exceed for p ≤ 0.05: the ⌊(B + 1)/20⌋-th largest."""
    return float(np.sort(draws)[len(draws) - (len(draws) + 1) // 20])


def studentized_bounds(scores: Scores) -> Floats:
    """A bound on each model's v from StepM's first step, or NaN for a flat one. They hold all at once."""
    maxima = scores.w[~scores.flat].max(axis=0, initial=-np.inf)
    return scores.v - critical_value(maxima) * scores.spread
