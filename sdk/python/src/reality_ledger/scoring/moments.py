"""Moments from exact sums. Column 0 of a result is the sample's, and column i is resample i's."""

from dataclasses import dataclass

import numpy as np

from .arithmetic import Flags, Floats, on_grid
from .resamples import Summer


@dataclass(frozen=True, eq=False)
class Moments:
    """Of each row: sums in its own unit, mean, variance, and whether that is more than rounding."""

    sums: Floats
    unit: Floats
    mean: Floats
    variance: Floats
    varies: Flags

    def deviation(self) -> Floats:
        """√s, or 1 for want of variance, so that it can always divide."""
        return np.sqrt(np.where(self.varies, self.variance, 1.0))

    def sharpe(self) -> Floats:
        """g, which is 0 for want of variance."""
        return np.where(self.varies, self.mean / self.deviation(), 0.0)

    def influence(self, h: Floats) -> Floats:
        """φ: each period's part in the Sharpe ratio of the rows `h` that these moments are of."""
        varies = self.varies[:, :1]
        deviation = np.sqrt(np.where(varies, self.variance[:, :1], 1.0))
        g = self.mean[:, :1] / deviation
        u = (h - self.mean[:, :1]) / deviation
        return np.where(varies, (g + u) - (g * (u * u - 1)) / 2, 0.0)


def sums_of(rows: Floats, summer: Summer | None) -> tuple[Floats, Floats]:
    """The rows' sums and units. Without a summer, over the sample alone."""
    whole, unit = on_grid(rows)
    return whole.sum(axis=1, keepdims=True) if summer is None else summer.sums(whole), unit


def moments_of(rows: Floats, summer: Summer | None) -> Moments:
    """The rows' moments. Without a summer, over the sample alone."""
    n = rows.shape[1]
    sums, unit = sums_of(rows, summer)
    squares, square_unit = sums_of(rows * rows, summer)
    mean = (sums * unit) / n
    mean_square = (squares * square_unit) / n
    variance = mean_square - mean * mean
    return Moments(sums, unit, mean, variance, variance > 1e-9 * mean_square)


def gap_variance(own: Moments, other: Moments, products: Floats, summer: Summer) -> Floats:
    """S: the variance of the gap between two standardised series, from their moments and their products.

    A series that does not vary stands at 0, so S is then 1 or, if neither varies, 0.
    """
    sums, unit = sums_of(products, summer)
    covariance = (sums * unit) / products.shape[1] - own.mean * other.mean
    both = 2 - 2 * (covariance / (own.deviation() * other.deviation()))
    return np.where(own.varies & other.varies, both, own.varies | other.varies)
