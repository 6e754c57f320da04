"""Scoring the finalists on the held periods, and the figures that follow."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..formats.canonical import Json
from .arithmetic import Floats, or_none
from .inputs import performance
from .scorer import Scorer
from .scores import step_down, studentized_bounds
from .study import Study


def score_holdout(study: Study, matrix: ArrayLike, measure: str) -> tuple[Floats, Floats, Floats]:
    """Each finalist's v on the holdout, its adjusted p-value and its lower bound, the last two NaN if flat.

    Rows cover all n periods.
    """
    m = study.holdout
    if not m:
        raise InputError("the study has no holdout")
    rows = np.asarray(matrix, dtype=np.float64)
    if not len(rows):
        return np.empty(0), np.empty(0), np.empty(0)
    # The first held period's cost depends on the last position of the search, so h is taken over all periods.
    held = replace(
        study,
        input="performance",
        measures=(measure,),
        benchmark=performance(study, study.benchmark, measure, floor_ruin=True)[-m:],
        target=None,
        risk_free=None,
        log_long=None,
        log_short=None,
        holdout=0,
        spa_threshold=None,
    )
    scores = Scorer(held).score(performance(study, rows, measure, floor_ruin=True)[:, -m:])[measure]
    return scores.v, step_down(scores), studentized_bounds(scores)


def with_held_scores(study: Study, finalists: list[Json], matrix: ArrayLike, measure: str) -> list[Json]:
    """The finalists as a closing states them. `matrix` has a row for each."""
    return [
        {**finalist, "value": float(value), "adjustedPValue": or_none(p), "lowerBound": or_none(bound)}
        for finalist, value, p, bound in zip(finalists, *score_holdout(study, matrix, measure), strict=True)
    ]


def holdout_p_value(finalists: list[Json]) -> float | None:
    """The smallest adjusted p-value. A flat finalist has none, and counts as 1."""
    return min((each["adjustedPValue"] or 1.0 for each in finalists), default=None)


def holdout_figures(finalists: list[Json], searched: int, held: int) -> Json:
    """What a reply shows of the finalists, after these numbers of search and held periods."""
    return {
        "models": len(finalists),
        "V": max((each["value"] for each in finalists), default=None),
        "pValue": holdout_p_value(finalists),
        "finalists": [
            {
                **{field: each[field] for field in ("name", "team", "entry") if field in each},
                "searchAdvantage": each["searchValue"] / math.sqrt(searched),
                "advantage": each["value"] / math.sqrt(held),
                "adjustedPValue": each["adjustedPValue"],
            }
            for each in finalists
        ],
    }
