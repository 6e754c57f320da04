"""Scoring a study's search periods."""

import math
from collections.abc import Iterator
from functools import reduce
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from .arithmetic import Floats
from .inputs import performance
from .moments import moments_of, sums_of
from .resamples import Summer, draw_resamples
from .scores import Contest, Scores, calibration_factor, joined
from .study import Study
from .summary import Summary, merge, summary_of

# The doubles in one group of models. Groups are larger where each must have the counts built again.
_GROUP = 1 << 19
_GROUP_IF_SLICED = 1 << 23

_benchmarks: WeakKeyDictionary[Study, Floats] = WeakKeyDictionary()


class Scorer:
    """Scores models over a study's search periods. Values in the holdout are ignored."""

    def __init__(self, study: Study) -> None:
        self._whole_n = study.n
        self.study = study = study.search()
        factor = calibration_factor(study.n, study.q) if study.calibrated else None
        self.resamples = draw_resamples(study.n, study.B, study.q, study.rng, study.seed)
        summer = Summer(self.resamples)
        self._group = max(1, (_GROUP_IF_SLICED if summer.sliced else _GROUP) // max(study.n, study.B))
        self._contests = {measure: Contest(study, measure, summer, factor) for measure in study.measures}

    @property
    def resamples_digest(self) -> str:
        """The digest that the project's definition states."""
        return self.resamples.digest

    def score(self, matrix: ArrayLike) -> dict[str, Scores]:
        """By each measure, every model's scores."""
        return {measure: joined(list(self.score_groups(matrix, measure))) for measure in self._contests}

    def summarize(self, matrix: ArrayLike) -> dict[str, Summary]:
        """By each measure, the models' summary. Memory does not grow with their number."""
        return {
            measure: reduce(merge, map(summary_of, self.score_groups(matrix, measure)))
            for measure in self._contests
        }

    def score_groups(self, matrix: ArrayLike, measure: str) -> Iterator[Scores]:
        """The scores by one measure, a group of models at a time."""
        rows = np.asarray(matrix)
        if rows.ndim != 2 or not len(rows) or rows.shape[1] not in (self.study.n, self._whole_n):
            raise InputError(
                f"scoring needs one or more rows of {self.study.n} periods, not the shape {rows.shape}"
            )
        for first in range(0, len(rows), self._group):
            group = np.ascontiguousarray(rows[first : first + self._group, : self.study.n], dtype=np.float64)
            yield self._contests[measure].score(performance(self.study, group, measure))


def advantage(study: Study, series: ArrayLike) -> float:
    """A model's lead over the benchmark by the first measure, v/√n, in the search periods alone."""
    search = study.search()
    measure = search.measures[0]
    if study not in _benchmarks:
        _benchmarks[study] = performance(search, search.benchmark, measure)
    h = performance(search, np.asarray(series)[: search.n], measure)
    root_n = math.sqrt(search.n)
    if measure == "sharpe":
        own, benchmark = moments_of(np.stack([h, _benchmarks[study]]), None).sharpe()[:, 0]
        v = root_n * (own - benchmark)
    else:
        sums, unit = sums_of((h - _benchmarks[study])[np.newaxis], None)
        v = (sums[0, 0] * unit[0, 0]) / root_n
    return float(v) / root_n + 0.0
