"""The mends for three common mistakes: curves, same-day signals and late starts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..remedies import FLAT, PRICE, TRIM
from ..scoring.arithmetic import Floats
from ..wording import number
from .inputs import TRAITS
from .values import Names


@dataclass(frozen=True)
class Adjustments:
    levels: bool = False
    shift: int = 0
    warm_up: str | None = None

    @property
    def lead(self) -> int:
        """The rows at the start that only serve later ones."""
        return self.shift + bool(self.levels)

    def require_meaning(self, input: str, *, can_trim: bool) -> None:
        traits = TRAITS[input]
        if not isinstance(self.shift, int | np.integer) or not 0 <= self.shift <= 1_000_000:
            raise InputError(f"shift: must be a whole number from 0 to 1,000,000, not {self.shift!r}.")
        if self.warm_up not in (None, "flat", "trim"):
            raise InputError(f'warm_up: must be "flat" or "trim", not {self.warm_up!r}.')
        if self.levels and (traits.target or not traits.earns_returns):
            cause = f"levels: turns curves into returns, and does not apply to {traits.noun}."
            raise InputError(cause, *[PRICE] if traits.target else [], code="levels-not-applicable")
        if self.shift and not traits.target:
            raise InputError(f"shift: applies to positions, weights and forecasts, not to {traits.noun}.")
        if self.warm_up == "flat" and not traits.earns_returns:
            cause = f"warm_up: {traits.noun} cannot be out of the market."
            raise InputError(cause, *[TRIM] if can_trim else [], code="flat-not-applicable")
        if self.warm_up == "trim" and not can_trim:
            cause = "warm_up: a project's periods are fixed, so they cannot be trimmed."
            raise InputError(cause, *[FLAT] if traits.earns_returns else [], code="trim-in-project")

    def apply(self, matrix: Floats, names: Names) -> Floats:
        """Series of the same length, with gaps in the lead rows."""
        if not self.lead:
            return matrix
        adjusted = np.full(matrix.shape, np.nan)
        if self.levels:
            names.refuse(
                matrix <= 0,
                lambda k, t: (
                    f"levels needs a positive curve, not {number(matrix[k, t])}. "
                    "Add 1 to cumulative returns, or the capital to profits"
                ),
            )
            names.refuse(np.isinf(matrix), lambda k, t: "Infinity is beyond the limit of ±1e+50")
            adjusted[:, 1:] = matrix[:, 1:] / matrix[:, :-1] - 1
        else:
            adjusted[:, self.shift :] = matrix[:, : -self.shift]
        return adjusted


def leading_gaps(matrix: Floats) -> NDArray[np.intp]:
    """How late each series starts. One with no value at all counts as 0, and is refused for its gaps."""
    gaps: NDArray[np.intp] = np.isnan(matrix).argmin(axis=1)
    return gaps


def flat_until_start(matrix: Floats, input: str, rates: Floats | None) -> Floats:
    """Out of the market, wealth earns the risk-free rate, and holds nothing."""
    flat = np.zeros(matrix.shape[1])
    if rates is not None and not TRAITS[input].target:
        flat[: len(rates)] = rates
    return np.where(np.arange(matrix.shape[1]) < leading_gaps(matrix)[:, None], flat, matrix)
