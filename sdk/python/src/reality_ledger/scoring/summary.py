"""What a set of models leaves behind: enough to go on with the test without their series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..formats.canonical import Json, digest
from ..formats.versions import Format
from .arithmetic import Floats
from .scores import Scores


@dataclass(frozen=True, eq=False)
class Summary:
    """By one measure. An imported summary may lack SPA's figures and `best_exceedances`.

    `spa_best_index` is the first model with the largest t. It means something only if that t is positive.
    """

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
    spa_best_index: int = 0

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

    def stated(self, format: Format, names: Sequence[str] | None = None) -> Json:
        """The summary as an entry states it. A sealed one has no `names`."""
        best, spa_best = (names[k] if names else None for k in (self.best_index, self.spa_best_index))
        return {
            "models": self.models,
            "flat": self.flat,
            "V": self.V,
            "spaStatistic": self.spa_statistic,
            "draws": digest(self.draws_bytes()),
            "best": {"name": best, "exceedances": self.best_exceedances},
            **({"spaBest": {"name": spa_best}} if format.headline and self.spa_statistic else {}),
        }

    def spa(self) -> Json | None:
        """SPA's statistic and its three p-values."""
        counts, B = self.spa_exceedances or {}, len(self.maxima)
        p_values = {name: (1 + count) / (B + 1) for name, count in counts.items()}
        return {"statistic": self.spa_statistic, **p_values} if counts else None

    def figures(self, n: int, best: Json, spa_best: Json | None) -> Json:
        """What a reply shows of a search over n periods. `best` and `spa_best` say who its leaders are."""
        p, B, spa = self.p_value, len(self.maxima), self.spa()
        naive = None if self.best_exceedances is None else (1 + self.best_exceedances) / (B + 1)
        return {
            "models": self.models,
            "V": self.V,
            "exceedances": self.exceedances,
            "pValue": p,
            "monteCarloError": math.sqrt(p * (1 - p) / B),
            "bonferroni": naive and min(1.0, self.models * naive),
            "best": {**best, "value": self.V, "advantage": self.V / math.sqrt(n), "naivePValue": naive},
            "spa": {**spa, "best": spa_best} if spa and spa_best and self.spa_statistic else spa,
        }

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
        spa_best_index=int(np.argmax(np.where(varying, scores.t, -np.inf))),
    )


def merge(earlier: Summary, later: Summary) -> Summary:
    """The summary of both sets of models. Its indexes count through the earlier's and then the later's."""
    overtaken = later.V > earlier.V
    first, second = earlier.spa_statistic, later.spa_statistic
    statistic = None if first is None or second is None else max(first, second)
    spa_overtaken = statistic is not None and statistic != first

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
        spa_best_index=earlier.models + later.spa_best_index if spa_overtaken else earlier.spa_best_index,
    )
