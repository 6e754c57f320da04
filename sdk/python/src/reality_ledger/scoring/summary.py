"""What a set of models leaves behind: enough to go on with the test without their series."""

from dataclasses import dataclass

import numpy as np

from ..formats.canonical import Json, digest
from .arithmetic import Floats
from .scores import Scores


@dataclass(frozen=True, eq=False)
class Summary:
    """By one measure. An imported summary may lack SPA's figures and `best_exceedances`."""

    models: int
    flat: int
    V: float
    maxima: Floats
    spa_statistic: float | None
    lower: Floats | None
    consistent: Floats | None
    upper: Floats | None
    best_index: int
    best_exceedances: int | None

    @property
    def exceedances(self) -> int:
        """How many maxima are at or above V."""
        return int(np.count_nonzero(self.maxima >= self.V))

    @property
    def p_value(self) -> float:
        """The Reality Check's p-value."""
        return (1 + self.exceedances) / (len(self.maxima) + 1)

    @property
    def spa_exceedances(self) -> dict[str, int] | None:
        """How many of the `lower`, `consistent` and `upper` draws are at or above SPA's statistic."""
        if self.spa_statistic is None:
            return None
        return {
            name: int(np.count_nonzero(draws >= self.spa_statistic))
            for name, draws in self._spa_draws().items()
        }

    def draws_bytes(self) -> bytes:
        """The blob that a stored summary's `draws` names."""
        return (np.concatenate([self.maxima, *self._spa_draws().values()]) + 0.0).astype("<f8").tobytes()

    def stated(self, best_name: str | None = None) -> Json:
        """The summary as an entry states it."""
        return {
            "models": self.models,
            "flat": self.flat,
            "V": self.V,
            "spaStatistic": self.spa_statistic,
            "draws": digest(self.draws_bytes()),
            "best": {"name": best_name, "exceedances": self.best_exceedances},
        }

    def spa(self) -> Json | None:
        """SPA's statistic and its three p-values."""
        counts, B = self.spa_exceedances or {}, len(self.maxima)
        p_values = {name: (1 + count) / (B + 1) for name, count in counts.items()}
        return {"statistic": self.spa_statistic, **p_values} if counts else None

    def _spa_draws(self) -> dict[str, Floats]:
        if self.spa_statistic is None or self.lower is None or self.consistent is None or self.upper is None:
            return {}
        return {"lower": self.lower, "consistent": self.consistent, "upper": self.upper}


def summary_of(scores: Scores) -> Summary:
    """The summary of at least one model."""
    best = int(np.argmax(scores.v))
    varying = ~scores.flat
    t, w = scores.t[varying], scores.w[varying]

    def largest(shift: Floats) -> Floats:
        draws: Floats = (w + shift[:, np.newaxis]).max(axis=0, initial=0.0) + 0.0
        return draws

    return Summary(
        models=len(scores.v),
        flat=len(scores.v) - len(t),
        V=float(scores.v[best]),
        maxima=scores.draws.max(axis=0),
        spa_statistic=float(t.max(initial=0.0)),
        lower=largest(np.minimum(t, 0.0)),
        consistent=largest(np.where(scores.poor[varying], t, 0.0)),
        upper=largest(np.zeros_like(t)),
        best_index=best,
        best_exceedances=int(np.count_nonzero(scores.draws[best] >= scores.v[best])),
    )


def merge(earlier: Summary, later: Summary) -> Summary:
    """The summary of both sets of models. `best_index` counts through the earlier's and then the later's."""
    overtaken = later.V > earlier.V
    first, second = earlier.spa_statistic, later.spa_statistic
    statistic = None if first is None or second is None else max(first, second)

    def larger(a: Floats | None, b: Floats | None) -> Floats | None:
        return None if statistic is None or a is None or b is None else np.maximum(a, b)

    return Summary(
        models=earlier.models + later.models,
        flat=earlier.flat + later.flat,
        V=max(earlier.V, later.V),
        maxima=np.maximum(earlier.maxima, later.maxima),
        spa_statistic=statistic,
        lower=larger(earlier.lower, later.lower),
        consistent=larger(earlier.consistent, later.consistent),
        upper=larger(earlier.upper, later.upper),
        best_index=earlier.models + later.best_index if overtaken else earlier.best_index,
        best_exceedances=(later if overtaken else earlier).best_exceedances,
    )
