"""Scores a search, and tests its finalists."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..display import Progress
from ..formats.canonical import Json
from ..frames import Models
from ..scoring import Scorer, Study, Summary, merge, performance, step_down
from ..scoring.arithmetic import Floats
from ..scoring.holdout import holdout_figures, leaders_of, with_held_scores
from ..scoring.moments import moments_of
from ..scoring.scores import joined
from ..scoring.summary import summary_of


@dataclass(frozen=True)
class Findings:
    """`figures` has the fields of the command's reply. The arrays have one value a model."""

    figures: Json
    finalists: list[Json]
    flat: int
    v: Floats
    t: Floats
    naive: Floats
    error: Floats
    adjusted: Floats | None
    # Of the best model's advantage.
    autocorrelation: float


def find(study: Study, models: Models, *, named: str, step_m: bool, progress: bool | None) -> Findings:
    """`named` is the measure that was asked for, which a panel's averages have applied already."""
    search, measure, B = study.search(), study.measures[0], study.B
    summaries: list[Summary] = []
    columns, kept, done = [], [], 0
    with Progress(len(models.names), "Scoring models", progress) as shown:
        for scores in Scorer(study).score_groups(models.values, measure):
            summaries = [reduce(merge, [*summaries, summary_of(scores)])]
            naive = (1 + (scores.draws >= scores.v[:, None]).sum(axis=1)) / (B + 1)
            error = np.sqrt(np.einsum("kb,kb->k", scores.draws, scores.draws) / B)
            columns.append(np.stack([scores.v, scores.t, scores.omega, naive, error]))
            if step_m:
                kept.append(scores)
            shown.update(done := done + len(scores.v))
    summary = summaries[0]
    v, t, omega, naive, error = np.concatenate(columns, axis=1)
    best = summary.best_index
    leaders = ({"name": models.names[k]} for k in (best, summary.spa_best_index))
    figures = {"measure": named, **summary.figures(search.n, *leaders), "maxima": summary.maxima.tolist()}
    finalists = _test_finalists(study, models, v, omega) if study.holdout else []
    if finalists:
        tested = holdout_figures(finalists, search.n, study.holdout)
        figures["holdout"] = {"periods": study.holdout, "open": True, **tested}
    adjusted = step_down(joined(kept)) if step_m else None
    autocorrelation = _autocorrelation(search, models.values[best, : search.n])
    return Findings(figures, finalists, summary.flat, v, t, naive, error, adjusted, autocorrelation)


def _test_finalists(study: Study, models: Models, v: Floats, omega: Floats) -> list[Json]:
    best = sorted(leader["model"] for leader in leaders_of(study, v, omega, study.finalists or 0))
    finalists = [{"name": models.names[k], "searchValue": float(v[k])} for k in best]
    return with_held_scores(study, finalists, models.values[best], study.measures[0])


def _standardised(column: Floats) -> Floats:
    x: Floats = column - column.cumsum()[-1] / len(column)
    deviation = math.sqrt((x * x).mean())
    return x / deviation if deviation > 0 else np.zeros_like(x)


def _autocorrelation(search: Study, series: Floats) -> float:
    measure = search.measures[0]
    h = performance(search, np.stack([series, search.benchmark]), measure)
    own, benchmark = moments_of(h, None).influence(h) if measure == "sharpe" else h
    u = _standardised(own - benchmark)
    return float(u[1:] @ u[:-1]) / len(u)
