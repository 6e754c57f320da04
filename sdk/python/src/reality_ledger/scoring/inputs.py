"""From submitted values to performance, where higher is better."""

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from .arithmetic import Flags, Floats, ln
from .study import Study

_RUIN_FLOOR = 1e-6
# A portfolio's floored log return has had the risk-free rate taken off, for which this leaves room.
_RUINED_PORTFOLIO = ln(np.array([2 * _RUIN_FLOOR]))[0]


def performance(study: Study, matrix: ArrayLike, measure: str, *, floor_ruin: bool = False) -> Floats:
    """h, of one series or of each row. Ruin is refused, unless `floor_ruin` leaves a millionth."""
    x = np.asarray(matrix, dtype=np.float64)
    if x.shape[-1] != study.n:
        raise InputError(f"a series has {x.shape[-1]} periods, and {study.n} are needed")
    if study.input == "performance":
        return x if study.risk_free is None else x - study.risk_free
    if study.input == "loss":
        return -x
    if study.target is None:
        raise InputError(f"the input {study.input} needs a target")
    if study.input == "forecast":
        return _accuracy(x, study.target, measure, study.quantile)
    if study.input not in ("position", "weight"):
        raise InputError(f"there is no input {study.input}")
    if study.rules.stored_logarithms:
        return _stored_log_return(study, x, study.target)
    return _log_return(study, x, study.target, floor_ruin)


def _accuracy(x: Floats, y: Floats, measure: str, quantile: float | None) -> Floats:
    if measure == "mse":
        return -np.square(y - x)
    if measure == "mae":
        return -np.abs(y - x)
    if measure == "direction":
        return (y * x > 0).astype(np.float64)
    if measure == "qlike":
        if (x <= 0).any():
            raise InputError("qlike needs variance forecasts above 0")
        return -(y / x + ln(x))
    if measure != "pinball":
        raise InputError(f"forecasts have no measure {measure}")
    if quantile is None:
        raise InputError("pinball needs a quantile")
    return -(quantile - (y < x).astype(np.float64)) * (y - x)


def _stored_log_return(study: Study, x: Floats, y: Floats) -> Floats:
    long = np.log1p(y) if study.log_long is None else study.log_long
    short = np.log1p(-y) if study.log_short is None else study.log_short
    return np.where(x > 0, long, np.where(x < 0, short, 0.0))


def _growth(study: Study, x: Floats, y: Floats) -> Floats:
    rf = study.risk_free
    r = x * y if rf is None else x * (y - rf) + rf
    if study.cost:
        r -= study.cost * np.abs(np.diff(x, prepend=0.0))
    return 1 + r


def ruined_in_holdout(study: Study, rows: Floats) -> Flags:
    """Which rows of positions or weights lose all but a millionth in some held period."""
    if study.of_portfolios and len(rows):
        return np.asarray((rows[:, study.n - study.holdout :] <= _RUINED_PORTFOLIO).any(axis=1))
    if study.input not in ("position", "weight") or study.target is None or not len(rows):
        return np.zeros(len(rows), dtype=np.bool_)
    held = _growth(study, rows, study.target)[:, study.n - study.holdout :]
    return np.asarray((held <= _RUIN_FLOOR).any(axis=1))


def _log_return(study: Study, x: Floats, y: Floats, floor_ruin: bool) -> Floats:
    growth, rf = _growth(study, x, y), study.risk_free
    if floor_ruin:
        growth = np.maximum(growth, _RUIN_FLOOR)
    elif (growth <= 0).any():
        raise InputError("a series ruins the portfolio: it loses everything in one period")
    return ln(growth) if rf is None else ln(growth) - ln(1 + rf)
