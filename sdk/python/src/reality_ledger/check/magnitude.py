"""How large the best advantage is, how large luck makes it, and how much of it can be relied on."""

import math
from typing import Any

import numpy as np

from ..frames import Models
from ..scoring import Study
from ..scoring.bounds import critical_value
from .findings import Findings
from .units import unit_over


def magnitude_of(
    study: Study, models: Models, found: Findings, *, input: str, adaptive: bool
) -> dict[str, Any]:
    """The `magnitude` of the command's reply. `input` is the one that was asked for."""
    n, periods, measure = study.n - study.holdout, models.periods or [], found.figures["measure"]
    V, maxima = found.figures["V"], np.array(found.figures["maxima"])
    unit = unit_over(slice(n), study, periods, input=input, measure=measure)
    figures = {
        "unit": unit,
        "advantage": _in_unit(V, n, unit),
        "luck": _in_unit(float(np.median(maxima)), n, unit),
        "lowerBound": None,
    }
    if not study.holdout and not adaptive:
        return {**figures, "lowerBound": _in_unit(V - critical_value(maxima), n, unit)}
    varying = [each for each in found.finalists if not math.isnan(each.lower_bound)]
    if not varying:
        return figures
    # The finalist with the highest bound above 0; failing that, the one that did best in the holdout.
    winner = max(varying, key=lambda each: (max(0, each.lower_bound), each.value))
    held = unit_over(slice(n, None), study, periods, input=input, measure=measure)
    advantage = _in_unit(winner.value, study.holdout, held)
    return {
        **figures,
        "lowerBound": _in_unit(winner.lower_bound, study.holdout, held),
        "holdout": {"unit": held, "name": winner.name, "advantage": advantage},
    }


def _in_unit(score: float, periods: int, unit: dict[str, Any]) -> float:
    return score / math.sqrt(periods) * float(unit["scale"])
