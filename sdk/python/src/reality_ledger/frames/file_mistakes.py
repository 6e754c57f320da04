"""Mistakes that a whole file makes at once, and so are judged from its series together."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..errors import LedgerWarning
from ..remedies import Remedy
from ..scoring import Study
from ..scoring.arithmetic import Floats
from ..wording import count, quoted
from .dating import apparent_lead

_MOST_JUDGED = 64
_MOST_ROWS = 2048
# True losses have a long tail of large ones, even where all are negative.
_LEAST_SKEWNESS_OF_LOSSES = 0.2
# Negated errors come right up to zero, which true losses reach only at the end of a much longer tail.
_NEAR_ZERO, _LEAST_SKEWNESS_NEAR_ZERO = 0.1, 1

# Series, each with what a message calls it.
Labelled = list[tuple[str, Floats]]


def shift_by(rows: int) -> Remedy:
    return Remedy("shift", f"applies each row's forecasts {count(rows, 'period')} later", rows)


def file_mistakes(
    study: Study, names: Sequence[str], matrix: Floats, is_contribution: bool
) -> Iterator[LedgerWarning]:
    """No option of a contribution moves its project's benchmark, so the dating of that is then not judged."""
    if study.input not in ("loss", "forecast"):
        return
    benchmark = [("the benchmark", study.benchmark)]
    models = list(zip(map(quoted, names), matrix, strict=True))
    if study.target is None:
        yield from _negated_losses(benchmark + models)
        return
    # A model that copies the target has a warning of its own.
    forecasts = [model for model in models if not np.array_equal(model[1], study.target)]
    yield from _dated_by_origin(forecasts if is_contribution else benchmark + forecasts, study.target)
    if "direction" in study.measures:
        yield from _direction_mistakes(study.target)


def _some_of(series: Labelled) -> Labelled:
    return series[:: math.ceil(len(series) / _MOST_JUDGED) or 1]


def _listed(labels: list[str]) -> str:
    return ", ".join(labels[:3]) + (" and others" if len(labels) > 3 else "")


def _spare_skewness(values: Floats) -> float:
    """How far the skewness of values below zero passes the least of true losses. NaN if they do not vary."""
    head = values[:_MOST_ROWS]
    least = _LEAST_SKEWNESS_NEAR_ZERO if head.max() > _NEAR_ZERO * head.mean() else _LEAST_SKEWNESS_OF_LOSSES
    x = head - head[0]
    x = x - x.mean()
    return float((x**3).mean() / (x**2).mean() ** 1.5 - least)


def _negated_losses(losses: Labelled) -> Iterator[LedgerWarning]:
    if (losses[0][1] > 0).any():
        return
    skews = {label: _spare_skewness(values) for label, values in _some_of(losses) if (values <= 0).all()}
    skews = {label: skew for label, skew in skews.items() if not math.isnan(skew)}
    if sum(skews.values()) < 0:
        yield LedgerWarning(
            f"The losses of {_listed(list(skews))} are never positive, and lack the long upper tail of true "
            "losses. If they are negated scores, such as scikit-learn's neg_mean_squared_error, they measure "
            "performance, where higher is better, and as losses they make the worst model win: change their "
            "sign.",
            Remedy("input", "reads them as they are", "performance"),
            code="negated-losses",
        )


def _dated_by_origin(forecasts: Labelled, target: Floats) -> Iterator[LedgerWarning]:
    judged = _some_of(forecasts)
    found = {label: apparent_lead(values, target, len(judged)) for label, values in judged}
    leads = sorted(lead for lead in found.values() if lead)
    lead = leads[(len(leads) - 1) // 2] if leads else 0
    named = [label for label, own in found.items() if own == lead]
    if not named:
        return
    sign, distance = "follow their own row's target almost exactly", "their horizon"
    if lead:
        distance = count(lead, "row")
        sign = f"match the target {distance} later far better than in their own row"
    yield LedgerWarning(
        f"The forecasts of {_listed(named)} {sign}, as if dated by when they were made. Each belongs in the "
        f"row of the period that it is for: if so, shift them by {distance}.",
        shift_by(lead or 1),
        code="dated-by-origin",
    )


def _direction_mistakes(target: Floats) -> Iterator[LedgerWarning]:
    if set(np.unique(target).tolist()) == {0, 1}:
        yield LedgerWarning(
            "The target is 0 or 1, and direction counts every 0 as a miss, so always saying 1 wins. "
            "On such labels the mean absolute error (mae) is the error rate.",
            Remedy("measure", "scores by it", "mae"),
            code="direction-of-labels",
        )
    elif not target.min() < 0 < target.max():
        yield LedgerWarning(
            "The target never changes sign, so every forecast of that sign has the right direction. "
            "Give its changes and the forecasts of those, each less the last known value.",
            Remedy("measure", "judges the levels themselves", "mae"),
            code="direction-of-levels",
        )
