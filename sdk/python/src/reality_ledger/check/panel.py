"""A panel: several series, whose performance is averaged in each period."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError, LedgerWarning
from ..frames import Models
from ..frames.labels import library_of
from ..frames.read import no_such_column
from ..remedies import COLUMNS
from ..scoring import Study, performance
from ..wording import quote
from .cautions import data_warnings

Series = Sequence[tuple[Study, Models]]

_MOST_WARNINGS = 10
# The share of the series that must show a mistake of the whole file. Among many, a few do by chance.
_LEAST_SHARE = {
    "negated-losses": 0.5,
    "direction-of-labels": 0.5,
    "direction-of-levels": 0.5,
    "dated-by-origin": 0.1,
}


def split_panel(data: Any, name: str) -> list[tuple[str, Any]]:
    """Each value of a column, or of a level of a pandas index, with its frame."""
    library = library_of(data)
    if not library or not hasattr(data, "columns"):
        raise InputError("average_over: needs a pandas or polars data frame.")
    if library == "pandas" and name in data.index.names:
        data = data.reset_index(level=name)
    if name not in data.columns:
        raise no_such_column(name, [str(column) for column in data.columns])
    if not len(data):
        raise InputError("The data has no rows.")
    gaps = np.asarray(data[name].isna() if library == "pandas" else data[name].is_null())
    if gaps.any():
        raise InputError(f"Column {quote(name)} names no group at row {gaps.argmax() + 1}.")
    if library == "polars":
        return [
            (str(rows[name][0]), rows.drop(name)) for rows in data.partition_by(name, maintain_order=True)
        ]
    return [
        (str(key), rows.drop(columns=name)) for key, rows in data.groupby(name, sort=False, observed=True)
    ]


def average_panel(series: Series, name: str, labels: Sequence[str]) -> tuple[Study, Models]:
    """The models' and the benchmark's performance, averaged across the series that have each period.

    The series are added up in the order of their `labels`, so that the data's own order changes no bit.
    """
    study, first = series[0]
    if any(not models.periods for _, models in series):
        raise InputError("average_over: needs periods, and none were found.")
    if any(models.names != first.names for _, models in series):
        raise InputError(f"The series in {quote(name)} do not all have the same columns.", COLUMNS)
    rank = _ranks([period for _, models in series for period in models.periods or ()])
    periods = sorted(
        {period for _, models in series for period in models.periods or ()}, key=rank.__getitem__
    )
    row_of = {period: row for row, period in enumerate(periods)}
    sums, counts = np.zeros((len(first.names) + 1, len(periods))), np.zeros(len(periods))
    for k in sorted(range(len(series)), key=lambda k: labels[k].encode("utf-16-be")):
        own, models = series[k]
        rows = [row_of[period] for period in models.periods or ()]
        sums[:, rows] += performance(own, np.vstack([models.values, own.benchmark]), own.measures[0])
        counts[rows] += 1
    means = sums / counts + 0.0
    averaged = replace(
        study,
        input="performance",
        measures=("sharpe" if study.measures[0] == "sharpe" else "mean",),
        benchmark=means[-1],
        target=None,
        risk_free=None,
        cost=0.0,
        quantile=None,
    )
    return averaged, Models(first.names, means[:-1], first.params, periods)


def _ranks(periods: list[str]) -> dict[str, int]:
    """Dates and numbers rise. Other labels keep their order."""
    distinct = list(dict.fromkeys(periods))
    try:
        distinct = sorted(distinct, key=float)
    except ValueError:
        if all(re.fullmatch(r"\d{4}-(Q[1-4]|\d\d(-\d\d(T.*)?)?)", period) for period in distinct):
            distinct.sort(key=lambda period: period.rstrip("Z"))
    return {period: rank for rank, period in enumerate(distinct)}


def panel_warnings(series: Series, searched: Sequence[str]) -> list[LedgerWarning]:
    """What each series' own columns give warning of, in the search periods."""
    is_searched, found = set(searched), []
    for study, models in series:
        held = sum(period not in is_searched for period in models.periods or ())
        if study.n - held >= 2:
            found += data_warnings(replace(study, holdout=held), models)
    of_file = []
    for code, share in _LEAST_SHARE.items():
        shown = [each for each in found if each.code == code]
        of_file += shown[:1] if len(shown) >= share * len(series) else []
    found = of_file + [each for each in found if each.code not in _LEAST_SHARE]
    return list({str(each): each for each in found}.values())[:_MOST_WARNINGS]
