"""All that a score depends on, apart from the model."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.versions import FORMATS, Format, format_of, known_format
from .arithmetic import Floats

_COLUMNS = ("benchmark", "target", "risk_free", "log_long", "log_short")


@dataclass(frozen=True, eq=False, kw_only=True)
class Study:
    """A project's settings and columns. The last `holdout` periods of the columns are held out."""

    input: str
    measures: Sequence[str]
    benchmark: Floats
    target: Floats | None = None
    risk_free: Floats | None = None
    cost: float = 0.0
    quantile: float | None = None
    q: float
    B: int
    rng: str
    seed: int | str
    calibrated: bool
    # Release 0.2.0 had this default, and a study that names no format must keep its arithmetic.
    format: int = 2
    holdout: int = 0
    finalists: int | None = None
    spa_threshold: float | None = None
    log_long: Floats | None = None
    log_short: Floats | None = None
    # Its performance is portfolios' log returns, in which ruin in a held period shows as the floor.
    of_portfolios: bool = False

    def __post_init__(self) -> None:
        known_format(self.format, "the study", InputError)
        object.__setattr__(self, "measures", tuple(self.measures))
        for name, column in self._columns().items():
            if len(column) != self.n:
                raise InputError(f"{name} has {len(column)} periods, and the benchmark has {self.n}")
            object.__setattr__(self, name, np.array(column, dtype=np.float64))

    @property
    def n(self) -> int:
        """The number of periods, held ones included."""
        return len(self.benchmark)

    @property
    def rules(self) -> Format:
        """The row of its format."""
        return FORMATS[self.format]

    @property
    def threshold(self) -> float:
        """How many standard errors behind the benchmark a model must be to count as clearly poor."""
        if self.spa_threshold is not None:
            return self.spa_threshold
        return math.sqrt(2 * math.log(math.log(self.n - self.holdout)))

    def search(self) -> "Study":
        """The study of the search periods alone."""
        if not self.holdout:
            return self
        columns: dict[str, Any] = {name: column[: -self.holdout] for name, column in self._columns().items()}
        return replace(self, holdout=0, **columns)

    def _columns(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in _COLUMNS if getattr(self, name) is not None}


def search_periods(definition: Mapping[str, Any]) -> int:
    """How many of a project's periods are not held out."""
    return int(definition["n"] - (definition.get("holdout") or 0))


def study_of(definition: Mapping[str, Any]) -> Study:
    """The study of a project's search periods, from the server's description of the project."""
    n = search_periods(definition)

    def column(name: str) -> Floats | None:
        values = definition.get(name)
        return None if values is None else np.array(values[:n], dtype=np.float64)

    return Study(
        input=definition["input"],
        measures=definition["measures"],
        benchmark=np.array(definition["benchmark"][:n], dtype=np.float64),
        target=column("target"),
        risk_free=column("riskFree"),
        cost=definition.get("cost") or 0.0,
        quantile=definition.get("quantile"),
        q=definition["q"],
        B=definition["B"],
        rng=definition["rng"],
        seed=definition["seed"],
        calibrated=bool(definition.get("calibrated")),
        format=format_of(definition).number,
        finalists=definition.get("finalists"),
        spa_threshold=definition.get("spaThreshold"),
        log_long=column("logLong"),
        log_short=column("logShort"),
        of_portfolios="assets" in (definition.get("panel") or {}),
    )
