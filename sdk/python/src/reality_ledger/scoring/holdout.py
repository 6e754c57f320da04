"""Scoring the finalists on the held periods."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from .arithmetic import Floats
from .bounds import studentized_bounds
from .inputs import performance
from .scorer import Scorer
from .scores import step_down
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
