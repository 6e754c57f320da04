"""Signs that forecasts stand in the row of their origin, and not in that of the period that they are for."""

import numpy as np

from ..scoring.arithmetic import Floats

_MOST_ROWS, _FEWEST_ROWS = 1024, 12
_LONGEST_LEAD = 24
# Bounds the chance that any forecast of a file seems to foresee a later row by luck.
_FALSE_ALARM = 0.005
_LEAST_CORRELATION = 0.25
# The later row must match better by this many standard errors, and leave at most this share of the errors.
_LEAST_GAIN, _MOST_ERROR_LEFT = 2, 0.9
_SURE_PARTIAL_CORRELATION = 0.997
_ROUNDING = 1e-12


def apparent_lead(forecasts: Floats, target: Floats, among: int) -> int | None:
    """How many rows later the forecasts seem to belong. It is 0 if they only seem to know their own row."""
    x, y = forecasts[:_MOST_ROWS], target[:_MOST_ROWS]
    if len(y) < _FEWEST_ROWS:
        return None
    return _foreseen_lead(x, y, among) or (0 if _knows_own_row(x, y) else None)


def _product_ratio(a: Floats, b: Floats) -> float:
    products = a[: len(b)] * b
    return float(products.mean() / products.std() * np.sqrt(len(b)))


def _foreseen_lead(x: Floats, y: Floats, among: int) -> int | None:
    """Both series first lose the target's first autocorrelation, or any two trends would match."""
    level = y - y.mean()
    root = level[:-1] @ level[1:] / (level[:-1] @ level[:-1])
    u, v = (values[1:] - root * values[:-1] for values in (x, y))
    u, v = u - u.mean(), v - v.mean()
    scale = np.sqrt((u @ u) * (v @ v))

    def correlation(lead: int) -> float:
        return float((u[-lead:] @ v[:lead] if lead < 0 else u[: len(u) - lead] @ v[lead:]) / scale)

    # A forecast that trails a seasonal target matches a later row too, but also a nearer, earlier one.
    nearer = max(_LEAST_CORRELATION, correlation(0))
    for lead in range(1, min(_LONGEST_LEAD, len(y) // 4) + 1):
        nearer, found = max(nearer, correlation(-lead)), correlation(lead)
        if (
            found > nearer
            and found >= correlation(lead + 1)
            and _product_ratio(u, v[lead:]) > np.sqrt(2 * np.log(among * lead * lead / _FALSE_ALARM))
            and _product_ratio(u, v[lead:] - v[:-lead]) > _LEAST_GAIN
            and (y[lead:] - x[:-lead]).var() < _MOST_ERROR_LEFT * (y - x).var()
        ):
            return lead
    return None


def _residual(values: Floats, basis: list[Floats]) -> Floats | None:
    left: Floats = values - values.mean()
    squares = left @ left
    for other in basis:
        left = left - (left @ other) / (other @ other) * other
    return left if left @ left > _ROUNDING * squares else None


def _knows_own_row(x: Floats, y: Floats) -> bool:
    """Whether a forecast moves with its own row's surprise, as a naive or smoothed one does at its origin."""
    past: list[Floats] = []
    for earlier in (y[1:-1], y[:-2], x[1:-1]):
        if (left := _residual(earlier, past)) is not None:
            past.append(left)
    revision, surprise = _residual(x[2:], past), _residual(y[2:], past)
    if revision is None or surprise is None:
        return False
    scale = np.sqrt((revision @ revision) * (surprise @ surprise))
    return bool(revision @ surprise / scale > _SURE_PARTIAL_CORRELATION)
