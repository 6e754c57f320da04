"""Choosing the finalists, scoring them on the held periods, and the figures that follow."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..formats.canonical import Json
from .arithmetic import Flags, Floats, or_none
from .inputs import performance, ruined_in_holdout
from .scorer import Scorer
from .scores import step_down, studentized_bounds
from .study import Study


def best_distinct(leaders: Iterable[Json], most: int) -> list[Json]:
    """Those with the largest `value`, the earlier first on a tie.

    One that has the `value` and the `omega` of an earlier one is a repeat, and is passed over.
    """
    chosen: dict[object, Json] = {}
    for rank, leader in enumerate(sorted(leaders, key=lambda each: -each["value"])):
        if len(chosen) == most:
            break
        chosen.setdefault((leader["value"], leader["omega"]) if "omega" in leader else rank, leader)
    return list(chosen.values())


def leaders_of(study: Study, v: Floats, omega: Floats, most: int) -> list[Json]:
    """The best of some models, as an entry states them."""
    keeps_omega = study.rules.distinct_finalists
    models = (
        {"model": k, "value": value, **({"omega": spread} if keeps_omega else {})}
        for k, (value, spread) in enumerate(zip(v.tolist(), omega.tolist(), strict=True))
    )
    return best_distinct(models, most)


def _excluded(study: Study, rows: Floats) -> Flags:
    """A ruined finalist's losses are floored and its gains are not, so enough leverage would win on noise."""
    return ruined_in_holdout(study, rows) & study.rules.excludes_ruined


def score_holdout(study: Study, matrix: ArrayLike, measure: str) -> tuple[Floats, Floats, Floats]:
    """Each finalist's v on the holdout, its adjusted p-value and its lower bound, the last two NaN if flat.

    Rows cover all n periods. From format 3 on, a finalist that is ruined in a held period counts as flat.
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
    flat = scores.flat | _excluded(study, rows)
    scores = replace(scores, flat=flat, spread=np.where(flat, np.nan, scores.spread))
    return scores.v, step_down(scores), studentized_bounds(scores)


def with_held_scores(study: Study, finalists: list[Json], matrix: ArrayLike, measure: str) -> list[Json]:
    """The finalists as a closing states them. `matrix` has a row for each."""
    rows = np.asarray(matrix, dtype=np.float64)
    found = zip(finalists, _excluded(study, rows), *score_holdout(study, rows, measure), strict=True)
    return [
        {**finalist, "value": float(value), "adjustedPValue": or_none(p), "lowerBound": or_none(bound)}
        | ({"ruined": True} if ruined else {})
        for finalist, ruined, value, p, bound in found
    ]


def holdout_p_value(finalists: list[Json]) -> float | None:
    """The smallest adjusted p-value. A flat finalist has none, and counts as 1."""
    return min((each["adjustedPValue"] or 1.0 for each in finalists), default=None)


def holdout_figures(finalists: list[Json], searched: int, held: int) -> Json:
    """What a reply shows of the finalists, after these numbers of search and held periods."""
    return {
        "models": len(finalists),
        "V": max((each["value"] for each in finalists if "ruined" not in each), default=None),
        "pValue": holdout_p_value(finalists),
        "finalists": [
            {
                **{field: each[field] for field in ("name", "team", "entry", "ruined") if field in each},
                "searchAdvantage": each["searchValue"] / math.sqrt(searched),
                "advantage": each["value"] / math.sqrt(held),
                "adjustedPValue": each["adjustedPValue"],
            }
            for each in finalists
        ],
    }
