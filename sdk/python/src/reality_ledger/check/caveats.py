"""A verdict's caveats, in the words of the command. Each starts with a short label and a colon."""

import math
from collections.abc import Iterator

import numpy as np

from ..frames.inputs import TRAITS
from ..wording import fixed, number, p_text, quantity, quoted, rounded
from .grounds import LEVEL, Grounds
from .magnitude import frequency_over

# One model this many times wider than the next sets the bar alone, however many the others are.
_DROWNING_RATIO = 3
# With less of the variance than this in the draws, a nominal 5% is about 8% or more.
_LEAST_VARIANCE_SHARE = 0.75
# Undated periods are taken as weeks, which lie between the usual days and months.
_UNDATED_PERIODS_PER_YEAR = 52


def caveats_of(grounds: Grounds) -> list[str]:
    checks = (_adaptive, _drowned, _tests_disagree, _short_blocks, _zero_under_rate, _too_steady)
    return [text for check in checks for text in check(grounds)]


def _adaptive(grounds: Grounds) -> Iterator[str]:
    if grounds.adaptive:
        yield (
            "Adaptive search: models were chosen in the light of earlier scores, so the search's p-value is "
            f"too small. Only a holdout settles it{'' if grounds.study.holdout else ', and there is none'}."
        )


def _drowned(grounds: Grounds) -> Iterator[str]:
    error = grounds.found.error
    order = np.argsort(-error, kind="stable")
    widest, second = error[order[0]], error[order[1]] if len(order) > 1 else 0
    if second > 0 and widest > _DROWNING_RATIO * second:
        yield (
            f"One model drowns the rest: model {quoted(grounds.models.names[order[0]])} varies "
            f"{number(rounded(widest / second, 2))} times as much as any other, so it alone sets the bar in "
            "the search. Check its units."
        )


def _tests_disagree(grounds: Grounds) -> Iterator[str]:
    """Without a holdout, the verdict's own sentence says why."""
    if not grounds.tests_disagree:
        return
    reality_check, spa = p_text(grounds.reality_check), p_text(grounds.spa)
    if grounds.is_spa:
        yield f"Reality Check disagrees ({reality_check}): SPA gives the search {spa}."
    else:
        why = " SPA weighs each model by its own spread, and discounts the clearly poor."
        reason = why if grounds.study.holdout else ""
        yield f"SPA disagrees ({spa}): the Reality Check gives the search {reality_check}.{reason}"


def _long_run(rho: float) -> float:
    return (1 + rho) / (1 - rho)


def _short_blocks(grounds: Grounds) -> Iterator[str]:
    study, seen = grounds.study, grounds.found.autocorrelation
    q, best = study.q, quoted(grounds.found.figures["best"]["name"])
    # Two standard errors are taken off, so that chance seldom raises it.
    rho = seen - 2 * math.sqrt(max(0, 1 - seen**2) / (study.n - study.holdout))
    if rho > 0 and _long_run(rho * (1 - q)) < _LEAST_VARIANCE_SHARE * _long_run(rho):
        yield (
            f"Short blocks: the advantage of {best} has an autocorrelation of {fixed(seen, 2)}, too much "
            f"dependence for a mean block length of {number(rounded(1 / q, 3))} (q = {number(q)}), so "
            f"p-values are too small. It needs q of about {number(rounded((1 - seen) / 10, 1))}."
        )


def _zero_under_rate(grounds: Grounds) -> Iterator[str]:
    search = grounds.study.search()
    is_zero = search.input == "performance" and "sharpe" in search.measures and not search.benchmark.any()
    if is_zero and search.risk_free is not None and np.ptp(search.risk_free) > 0:
        yield (
            "Benchmark below cash: earning zero loses the risk-free rate so steadily that any model has a "
            "higher Sharpe ratio. Take the risk-free rate, or a market, as the benchmark."
        )


def _plausible_ratio(per_year: float) -> float:
    """The highest ratio of mean to deviation that honest strategies keep up, a period.

    It is 2 a year on monthly returns, and rises slowly with the frequency, to about 3 on daily ones.
    """
    return 2 * math.pow(per_year / 12, 1 / 8) / math.sqrt(per_year)


def _too_steady(grounds: Grounds) -> Iterator[str]:
    """By mean, the largest t is √n times the highest ratio of any model's advantage."""
    figures, n = grounds.found.figures, grounds.study.n - grounds.study.holdout
    is_ratio = figures["measure"] == "sharpe"
    ratio = (figures["V"] if is_ratio else figures["spa"]["statistic"]) / math.sqrt(n)
    per_year = frequency_over(slice(n), grounds.models.periods or [])
    is_high = ratio > _plausible_ratio(per_year or _UNDATED_PERIODS_PER_YEAR)
    is_found = min(grounds.reality_check, grounds.spa, grounds.p_value) <= LEVEL
    if TRAITS[grounds.input].earns_returns and is_high and is_found:
        size = (
            f"{quantity(ratio * math.sqrt(per_year))} a year" if per_year else f"{quantity(ratio)} a period"
        )
        what = (
            f"the best model's Sharpe ratio is higher by {size}"
            if is_ratio
            else f"the advantage of {grounds.spa_leader} has a Sharpe ratio of {size}"
        )
        yield (
            f"Too steady: {what}, which is implausibly high. Steady small gains often pay for a rare crash, "
            "and no resampling can see a crash that the sample lacks. Check too that the series uses no "
            "future data."
        )
