"""Each model's statistic and draws, plain or calibrated, and StepM and the 95% lower bounds over them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from ..errors import InputError
from .arithmetic import Flags, Floats, ordered_sum
from .inputs import performance
from .moments import gap_variance, moments_of, sums_of
from .resamples import Summer
from .study import Study


@dataclass(frozen=True, eq=False)
class Scores:
    """One row a model. `draws` and `w` have a column a resample, and `t` is `v` over `spread`.

    `spread`, `t` and `w` are NaN for a flat model. `omega` is ω, of the draws before any widening.
    """

    v: Floats
    draws: Floats
    spread: Floats
    t: Floats
    w: Floats
    flat: Flags
    poor: Flags
    omega: Floats = field(default_factory=lambda: np.empty(0))


def joined(parts: Sequence[Scores]) -> Scores:
    """The scores of several groups of models, as one."""
    return Scores(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Scores)))


def calibration_factor(n: int, q: float) -> float:
    """c: how much too narrow the bootstrap's draws are on independent periods."""
    if n * q < 0.01:
        raise InputError("calibrated scores need n·q to be at least 0.01")
    powers = np.cumprod(np.full(n - 1, 1 - q))
    share = np.arange(1, n) / n
    a = 1 - share
    total = float(ordered_sum(a * (a * powers + share * powers[::-1]))[0])
    return 1 / math.sqrt(1 - (1 + 2 * total) / n)


class Contest:
    """Scores performances against a study's benchmark by one measure. `factor` is c, if calibrated."""

    def __init__(self, study: Study, measure: str, summer: Summer, factor: float | None) -> None:
        self._benchmark = performance(study, study.benchmark, measure)[np.newaxis]
        self._root_n = math.sqrt(study.n)
        self._summer = summer
        self._threshold = study.threshold
        self._by_influence = study.rules.sharpe_by_influence
        self._factor = factor
        self._moments = moments_of(self._benchmark, summer) if measure == "sharpe" else None

    def score(self, h: Floats) -> Scores:
        """The scores of these rows."""
        if self._moments is not None:
            own = moments_of(h, self._summer)
            lead = own.sharpe() - self._moments.sharpe()
            v, d = self._root_n * lead[:, :1], self._root_n * (lead[:, 1:] - lead[:, :1])
            if self._factor is None:
                return self._plain(v, d)
            if not self._by_influence:
                gap = gap_variance(own, self._moments, h * self._benchmark, self._summer)
                return self._calibrated(v, d, gap, gap > 1e-9, self._factor)
            f = moments_of(own.influence(h) - self._moments.influence(self._benchmark), self._summer)
        elif self._factor is None:
            return self._plain(*self._by_mean(*sums_of(h - self._benchmark, self._summer)))
        else:
            f = moments_of(h - self._benchmark, self._summer)
            v, d = self._by_mean(f.sums, f.unit)
        return self._calibrated(v, d, f.variance, f.varies, self._factor)

    def _by_mean(self, sums: Floats, unit: Floats) -> tuple[Floats, Floats]:
        return (sums[:, :1] * unit) / self._root_n, ((sums[:, 1:] - sums[:, :1]) * unit) / self._root_n

    def _plain(self, v: Floats, d: Floats) -> Scores:
        omega = _spread(d)
        flat = omega == 0
        spread = np.where(flat, np.nan, omega)
        return _scores(v, d, spread, d / spread, flat, v / spread < -self._threshold, omega)

    def _calibrated(self, v: Floats, d: Floats, variance: Floats, varies: Flags, factor: float) -> Scores:
        omega = _spread(d)
        flat = (omega == 0) | ~varies[:, :1]
        s = np.where(flat, np.nan, variance[:, :1])
        kappa = np.where(flat, factor, np.maximum(factor, np.sqrt(s) / omega))
        draws = kappa * d
        w = draws / np.sqrt(np.maximum(variance[:, 1:], s / 4))
        return _scores(v, draws, np.sqrt(s), w, flat, ~flat & (v < -self._threshold * (kappa * omega)), omega)


def _spread(d: Floats) -> Floats:
    omega: Floats = np.sqrt(ordered_sum(d * d) / d.shape[1])
    return omega


def _scores(
    v: Floats, draws: Floats, spread: Floats, w: Floats, flat: Flags, poor: Flags, omega: Floats
) -> Scores:
    t = v / spread
    # Adding 0 turns −0 into 0.
    return Scores(
        v[:, 0] + 0.0, draws + 0.0, spread[:, 0], t[:, 0] + 0.0, w, flat[:, 0], poor[:, 0], omega[:, 0]
    )


def step_down(scores: Scores) -> Floats:
    """StepM's adjusted p-value of each model, or NaN for a flat one."""
    B = scores.w.shape[1]
    varying = np.flatnonzero(~scores.flat)
    order = varying[np.argsort(scores.t[varying], kind="stable")]
    counts = np.empty(len(order))
    largest = np.full(B, -np.inf)
    for rank, model in enumerate(order):
        np.maximum(largest, scores.w[model], out=largest)
        counts[rank] = np.count_nonzero(largest >= scores.t[model])
    # Of tied models the last has met all the others' draws, and the running maximum gives them its count.
    adjusted = np.full(len(scores.t), np.nan)
    adjusted[order] = (1 + np.maximum.accumulate(counts[::-1])[::-1]) / (B + 1)
    return adjusted


def critical_value(draws: Floats) -> float:
    """The draw that a statistic must exceed for p ≤ 0.05: the ⌊(B + 1)/20⌋-th largest.

    A bound made from it inverts the test, so it is above 0 just when the p-value is at most 0.05.
    """
    return float(np.sort(draws)[len(draws) - (len(draws) + 1) // 20])


def studentized_bounds(scores: Scores) -> Floats:
    """A bound on each model's v from StepM's first step, or NaN for a flat one. They hold all at once."""
    maxima = scores.w[~scores.flat].max(axis=0, initial=-np.inf)
    return scores.v - critical_value(maxima) * scores.spread
