"""Logs every trial of an Optuna study."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import Any

from optuna import Trial, TrialPruned
from optuna.samplers import GridSampler, RandomSampler
from optuna.study import StudyDirection

from .client import Project
from .client.export import FilePath
from .client.search.runs.run import Run
from .errors import InputError
from .frames.names import MOST_PARAMS

__all__ = ["Tracked", "track"]

_IDLE_SECONDS = 30.0


class Tracked(Run):
    """The objective that `track` makes. It is a run too, with `flush`, `close` and the counts."""

    def __init__(self, project: Project, objective: Callable[[Trial], Any], **options: Any) -> None:
        super().__init__(project, **options)
        self._objective = objective
        self._running = 0
        self._last_ended = time.monotonic()

    def __call__(self, trial: Trial) -> float:
        study = trial.study
        if len(study.directions) != 1:
            raise InputError("track gives one value for a trial, so the study must have one direction")
        # A subclass may well look at the scores.
        if type(study.sampler) not in (GridSampler, RandomSampler):
            self._declare_adaptive()
        with self._lock:
            self._running += 1
        try:
            score = self._try(trial)
        except TrialPruned:
            self._declare_adaptive()
            self._count(pruned=1)
            raise
        except BaseException as error:
            if error is self._refusal:
                # Even a study that catches every error should not go on.
                with suppress(RuntimeError):
                    study.stop()
            else:
                self._count(failed=1)
            raise
        finally:
            with self._lock:
                self._running -= 1
                self._last_ended = time.monotonic()
        return -score if study.direction == StudyDirection.MINIMIZE else score

    def _try(self, trial: Trial) -> float:
        series = self._objective(trial)
        if series is None or (isinstance(series, float) and math.isnan(series)):
            self._count(failed=1)
            return math.nan
        if isinstance(series, int | float):
            raise InputError("the objective must return the model's series, not a score")
        params = dict(islice(trial.params.items(), MOST_PARAMS)) if self._format.provenance else None
        return self.log(f"trial {trial.number}", series, params)

    def _reserve(self) -> int:
        """A note needs a model to travel with, so one stays back while trials may yet fail."""
        active = self._running or time.monotonic() - self._last_ended < _IDLE_SECONDS
        return max(super()._reserve(), 1 if active else 0)


def track(
    project: Project,
    objective: Callable[[Trial], Any],
    *,
    adaptive: bool = False,
    note: str | None = None,
    secret: FilePath | None = None,
    spool: FilePath | None = None,
    interval: float = 2.0,
) -> Tracked:
    """Turns a function that returns a trial's series into an objective for `study.optimize`.

        study.optimize(track(project, objective), n_trials=500)

    Every series is logged as "trial N", with the trial's parameters. Optuna gets its advantage over the
    benchmark in the search periods, negated if the study minimizes, so the best trial is the best model.

    The run is recorded as adaptive unless the sampler is a grid or random and no trial is pruned; say
    `adaptive=True` if earlier scores shaped even that. The contributions' notes count the trials that were
    pruned or failed, which includes returning None or NaN. Whatever is unsent goes before the project is
    read, exported or closed, and when Python exits. The other options are those of `Project.search`.
    """
    return Tracked(
        project, objective, adaptive=adaptive, note=note, secret=secret, spool=spool, interval=interval
    )
