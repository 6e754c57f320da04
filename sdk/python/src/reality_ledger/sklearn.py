"""Logs every candidate of a scikit-learn parameter search by its out-of-sample predictions."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import clone
from sklearn.model_selection import (
    GridSearchCV,
    ParameterGrid,
    ParameterSampler,
    RandomizedSearchCV,
)
from sklearn.utils import _safe_indexing
from sklearn.utils.parallel import Parallel, delayed

from .client import Project
from .client.export import FilePath
from .display import Progress, to_frame
from .errors import InputError, LedgerWarning, warn
from .frames import period_labels

__all__ = ["Selection", "fit"]

Rows = NDArray[np.intp]


@dataclass(frozen=True)
class Selection:
    """The best candidate over the search periods."""

    best_name: str
    best_params: dict[str, Any]
    best_score: float
    """Its advantage over the benchmark, by the project's first measure."""
    best_estimator: Any
    """Fitted on every row before the holdout. None if the search has `refit=False`."""
    failed: int
    candidates: Any = field(repr=False)
    """A table of every logged candidate's name, advantage and parameters."""


def _candidates(search: Any) -> list[dict[str, Any]]:
    if isinstance(search, GridSearchCV):
        return list(ParameterGrid(search.param_grid))
    if isinstance(search, RandomizedSearchCV):
        return list(
            ParameterSampler(search.param_distributions, search.n_iter, random_state=search.random_state)
        )
    raise InputError(f"search: must be a GridSearchCV or a RandomizedSearchCV, not {type(search).__name__}")


def _splits(cv: Any, X: Any, y: Any, groups: Any) -> list[tuple[Rows, Rows]]:
    advice = "use TimeSeriesSplit, or splits like its own"
    if cv is None or isinstance(cv, int) or getattr(cv, "shuffle", False):
        raise InputError(f"cv: shuffled or k-fold splits train on the future; {advice}")
    given = cv.split(X, y, groups) if hasattr(cv, "split") else cv
    rows = np.arange(len(y))
    splits = [(rows[train], rows[test]) for train, test in given]
    if not splits or any(
        not len(train) or not len(test) or train.max() >= test.min() for train, test in splits
    ):
        raise InputError(f"cv: every split must train on rows before those that it tests; {advice}")
    if (np.diff(np.concatenate([test for _, test in splits])) <= 0).any():
        raise InputError(f"cv: the test rows must be in time order, and none may be tested twice; {advice}")
    return splits


def _project_rows(project: Project, X: Any, y: Any, tested: Rows) -> Rows:
    """Where each of the project's periods stands among the tested rows."""
    indexes = [data.index for data in (X, y) if hasattr(data, "iloc")]
    if len(indexes) == 2 and not indexes[0].equals(indexes[1]):
        raise InputError("X and y must have the same index")
    dated = [index for index in indexes if index.dtype.kind == "M" or hasattr(index, "to_timestamp")]
    if dated and not (dated[0].is_monotonic_increasing and dated[0].is_unique):
        raise InputError("the rows of X must be in time order, one for each period")
    n, periods = project.definition["n"], project.definition.get("periods")
    if periods and indexes:
        place = {label: row for row, label in enumerate(period_labels(indexes[0][tested]))}
        missing = [period for period in periods if period not in place]
        if not missing:
            found = np.array([place[period] for period in periods], np.intp)
            if (np.diff(found) <= 0).any():
                raise InputError("the rows of X must be in the order of the project's periods")
            return found
        if dated or type(indexes[0]).__name__ != "RangeIndex":
            raise InputError(
                f"cv: no split tests {len(missing)} of the project's periods, the first being {missing[0]}; "
                "X needs earlier rows to train on, and the test rows must cover the project"
            )
    if len(tested) != n:
        raise InputError(f"cv: the splits test {len(tested)} rows, but the project has n = {n}")
    return np.arange(n)


def _fitted(estimator: Any, params: dict[str, Any], X: Any, y: Any, rows: Rows) -> Any:
    candidate = clone(estimator).set_params(**clone(params, safe=False))
    return candidate.fit(_safe_indexing(X, rows), _safe_indexing(y, rows))


def _predict(estimator: Any, params: dict[str, Any], X: Any, y: Any, splits: list[tuple[Rows, Rows]]) -> Any:
    """The predictions, or the error: one candidate's failure must not discard the others in its process."""
    try:
        return np.concatenate(
            [
                _fitted(estimator, params, X, y, train).predict(_safe_indexing(X, test))
                for train, test in splits
            ]
        ).ravel()
    except Exception as error:
        return error


def fit(
    project: Project,
    search: Any,
    X: Any,
    y: Any,
    *,
    groups: Any = None,
    to_series: Callable[[NDArray[Any]], Any] | None = None,
    name: str | None = None,
    adaptive: bool = False,
    note: str | None = None,
    secret: FilePath | None = None,
    spool: FilePath | None = None,
) -> Selection:
    """Runs a GridSearchCV or a RandomizedSearchCV, in place of its own `fit`, and logs every candidate.

        fit(project, GridSearchCV(Ridge(), {"alpha": [0.1, 1, 10]}, cv=TimeSeriesSplit(5)), X, y)

    A candidate's series is its predictions for the test rows of the search's `cv`, which must be in time
    order. They must cover the project's periods, by pandas index or else row for row. The search's `scoring`
    is not used: the best candidate is the one with the greatest advantage in the search periods.

    Args:
        to_series: Turns the predictions for the project's periods into its input, as `np.sign` gives
            positions. Each value must depend on no later prediction.
        name: What the candidates' names start with; by default the estimator's class.
        adaptive: Whether earlier scores shaped the candidates. The rest are as in `Project.search`.
    """
    if to_series is None and project.definition["input"] == "performance":
        raise InputError(
            "to_series: predictions are not performance; give a function that turns them into it"
        )
    candidates = _candidates(search)
    splits = _splits(search.cv, X, y, groups)
    tested = np.concatenate([test for _, test in splits])
    wanted = _project_rows(project, X, y, tested)
    name = name or type(search.estimator).__name__
    results = Parallel(n_jobs=search.n_jobs, return_as="generator")(
        delayed(_predict)(search.estimator, params, X, y, splits) for params in candidates
    )
    table: list[dict[str, Any]] = []
    errors: list[Exception] = []
    # Nothing goes until the end, so that the count of failures has models to travel with.
    run = project.search(adaptive=adaptive, note=note, secret=secret, spool=spool, interval=86_400)
    with run, Progress(len(candidates), "Fitting") as progress:
        for number, (params, result) in enumerate(zip(candidates, results, strict=True), 1):
            if not isinstance(result, Exception):
                series = to_series(result[wanted]) if to_series else result[wanted]
                try:
                    score = run.log(f"{name} {number}", series, params if run._format.provenance else None)
                    table.append({"name": f"{name} {number}", "advantage": score, "params": params})
                except InputError as error:
                    result = error
            if isinstance(result, Exception):
                run._count(failed=1)
                errors.append(result)
                if search.error_score == "raise":
                    raise result
            progress.update(number)
    if not table:
        raise InputError(f"all {len(candidates)} candidates failed: {errors[0] if errors else ''}")
    if errors:
        text = f"{len(errors)} of {len(candidates)} candidates failed, the first with: {errors[0]}"
        warn(LedgerWarning(text, code="candidates-failed"))
    best = max(table, key=lambda row: -np.inf if np.isnan(row["advantage"]) else row["advantage"])
    before_holdout = np.arange(tested[wanted[project.study.n - 1]] + 1)
    estimator = _fitted(search.estimator, best["params"], X, y, before_holdout) if search.refit else None
    return Selection(best["name"], best["params"], best["advantage"], estimator, len(errors), to_frame(table))
