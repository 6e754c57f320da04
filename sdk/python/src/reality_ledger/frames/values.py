"""Turns columns into doubles, and refuses the values that cannot be scored."""

import numbers
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..remedies import Remedy
from ..scoring.arithmetic import Flags, Floats
from ..wording import number, quoted
from .labels import library_of

Place = Callable[[int], str]

_LARGEST_VALUE = 1e50
_LEAST_VARIANCE = 1e-50


class Names(NamedTuple):
    """How messages name the series of a matrix, and its periods."""

    labels: Sequence[str]
    place: Place

    def refusal(self, k: int, t: int, cause: str, *remedies: Remedy, code: str | None = None) -> InputError:
        return InputError(f"In {self.labels[k]}, {self.place(t)}: {cause}.", *remedies, code=code)

    def refuse(
        self, faults: Flags, cause: Callable[[int, int], str], *remedies: Remedy, code: str | None = None
    ) -> None:
        """Raises for the first fault of the first series that has one."""
        if faults.any():
            k, t = divmod(int(faults.argmax()), faults.shape[1])
            raise self.refusal(k, t, cause(k, t), *remedies, code=code)


def model_labels(names: Sequence[str]) -> list[str]:
    return [f"model {quoted(name)}" for name in names]


def to_floats(column: Any, label: str) -> Floats:
    """One series as doubles, with NaN for a gap. Text, dates and complex numbers are refused."""
    if isinstance(column, np.ma.MaskedArray):
        column = np.where(np.ma.getmaskarray(column), np.nan, column.data)
    try:
        array = np.asarray(column.to_numpy() if library_of(column) else column)
    except ValueError:
        array = np.empty(())
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(f"Expected a list of numbers, one a period, for {label}.")
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    values = np.empty(len(array))
    for row, cell in enumerate(column if isinstance(column, list | tuple) else array):
        if cell is None or type(cell).__name__ == "NAType":
            values[row] = np.nan
        elif isinstance(cell, numbers.Real | Decimal | np.bool_) and array.dtype.kind != "m":
            values[row] = float(cell)
        else:
            is_text = isinstance(cell, str)
            what = f"the text {quoted(cell[:40])}" if is_text else f"a value of type {type(cell).__name__}"
            raise InputError(f"In {label}, row {row + 1}: {what} is not a number.")
    return values


def checked(matrix: Floats, names: Names, *, positions: bool = False) -> Floats:
    """A copy without −0, so that equal series have equal bytes."""

    def cause(k: int, t: int) -> str:
        if np.isnan(matrix[k, t]):
            return "the value is missing or not a number (NaN)"
        if positions:
            return f"a position must be -1, 0 or 1, not {number(matrix[k, t])}"
        return f"{number(matrix[k, t])} is beyond the limit of ±1e+50"

    if positions:
        names.refuse((matrix != 0) & (matrix != 1) & (matrix != -1), cause)
    elif matrix.size and not (matrix.min() >= -_LARGEST_VALUE and matrix.max() <= _LARGEST_VALUE):
        names.refuse(~(np.abs(matrix) <= _LARGEST_VALUE), cause)
    return np.add(matrix, 0.0, order="C")


class Market(NamedTuple):
    """What decides whether a series can be scored. Its columns cover the search periods only."""

    input: str
    measures: Sequence[str]
    target: Floats | None
    risk_free: Floats | None
    cost: float

    def require_scorable(self, matrix: Floats, names: Names) -> None:
        """Ruin depends on the target, so it is never looked for in held periods."""
        if self.input in ("position", "weight") and (y := self.target) is not None:
            x = matrix[:, : len(y)]
            rate = 0.0 if self.risk_free is None else self.risk_free
            most = max(x.max(), -x.min())
            if (most * (np.abs(y - rate) + 2 * self.cost) + np.abs(rate)).max() > 0.99:
                gross = 1 + (x * (y - rate) + rate - self.cost * np.abs(np.diff(x, prepend=0.0)))
                names.refuse(
                    ~(gross > 0),
                    lambda k, t: (
                        f"a {self.input} of {number(x[k, t])} on a return of {number(y[t])} "
                        "ruins the portfolio. A weight is a fraction, so 1 is 100%"
                    ),
                )
        if "qlike" in self.measures:
            names.refuse(
                matrix < _LEAST_VARIANCE,
                lambda k, t: (
                    f"qlike needs a positive variance forecast (at least 1e-50), not {number(matrix[k, t])}"
                ),
            )
