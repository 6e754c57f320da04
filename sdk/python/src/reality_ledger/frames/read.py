"""Reads frames, series, arrays and dicts as named series, oldest row first."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..errors import InputError, LedgerWarning, warn
from ..remedies import Remedy, advises
from ..scoring.arithmetic import Floats
from ..wording import quote, quote_some, quoted
from .canonical import PeriodList, read_periods
from .indexes import epoch_unit, index_kinds, is_date_name
from .labels import is_period, library_of, periods_of
from .names import Params, grid_of, name_of
from .periods import Order, match_periods, oldest_first
from .spelling import spelling_of
from .values import to_floats


@dataclass
class Models:
    """Named series. `values` has one row a model, with NaN for a gap."""

    names: list[str]
    values: Floats
    params: list[Params | None] | None = None
    periods: list[str] | None = None
    # Where each period stood in the data, if the rows were put in order.
    rows: Order | None = field(default=None, repr=False)
    # An index of plain numbers. It names periods only in a project whose periods are numbers too.
    numbers: list[str] | None = field(default=None, repr=False)
    # The periods on their own clocks, for a project whose times have no zone.
    clocks: list[str] | None = field(default=None, repr=False)

    def place(self, t: int) -> str:
        """How messages name a row."""
        row = t if self.rows is None else self.rows[t]
        return f"row {row + 1}" + (f" ({self.periods[t]})" if self.periods else "")

    def take(self, models: Sequence[int]) -> "Models":
        """Some of the models, by position."""
        if list(models) == list(range(len(self.names))):
            return self
        params = self.params and [self.params[k] for k in models]
        names = [self.names[k] for k in models]
        return replace(self, names=names, values=self.values[list(models)], params=params)

    def position(self, name: str) -> int:
        if name not in self.names:
            raise no_such_column(name, self.names)
        return self.names.index(name)


def no_such_column(name: str, names: Sequence[str]) -> InputError:
    return InputError(f"There is no column {quote(name)}. The columns are {quote_some(names)}.")


@advises
def read_models(
    data: Any,
    *,
    names: Sequence[str] | None = None,
    periods: Any = None,
    params: Any = None,
    columns: Sequence[Any] | None = None,
    keep: Collection[str] = (),
) -> Models:
    """Reads a pandas or polars frame or series, an array with one column a model, or a dict of series.

    The periods come from `periods`, the index or a column of dates. A column that only counts or dates the
    rows is left out, unless `names` names every column, or `columns` or `keep` lists it. `params` is a list
    with one dict a model, or a dict of them by name.
    """
    if isinstance(data, Models):
        return data
    models, found = _read_columns(data, columns, has_periods=periods is not None)
    if periods is not None:
        found, models.numbers = periods_of(periods), None
    if not models.values.size:
        raise InputError(
            "The data has no rows." if models.names else "there are no models: send at least one"
        )
    if names is None and columns is None:
        models, found = _set_indexes_aside(models, found, keep)
    elif names is not None:
        given = [names] if isinstance(names, str) else list(names)
        if len(given) != len(models.names):
            raise InputError(f"names: there are {len(given)} names for {len(models.names)} models.")
        models.names = [name_of(name) for name in given]
    if params is not None:
        models.params = _params_in_order(params, models.names)
    if found is None:
        return models
    if len(found.periods) != models.values.shape[1]:
        raise InputError(f"periods: there are {len(found.periods)} for {models.values.shape[1]} rows.")
    order = oldest_first(found)
    if order is None:
        return replace(models, periods=found.periods, clocks=found.clocks)
    ordered = [found.periods[row] for row in order]
    clocks = found.clocks and [found.clocks[row] for row in order]
    return replace(models, values=models.values[:, order], periods=ordered, rows=order, clocks=clocks)


def _params_in_order(params: Any, names: list[str]) -> list[Params | None]:
    if isinstance(params, Mapping):
        for name in params:
            if name not in names:
                raise InputError(f"params: there is no model {quote(str(name))}. Give a dict for each name.")
        return [params.get(name) for name in names]
    if len(params) != len(names):
        raise InputError(f"params: there are {len(params)} for {len(names)} models.")
    return list(params)


def read_index(index: Any) -> tuple[PeriodList | None, list[str] | None]:
    """A pandas index as periods, or else as the plain numbers that are left of a default index."""
    if index.dtype.kind not in "iu":
        return periods_of(index), None
    values = index.to_numpy()
    if np.array_equal(values, np.arange(len(values))):
        return None, None
    if index.name is None and not index.is_unique:
        return None, None
    found = _from_numbers(values)
    return (found, None) if found.kind != "label" or index.name is not None else (None, found.periods)


def _from_numbers(values: Any) -> PeriodList:
    unit = epoch_unit(values.astype(np.float64))
    if unit is None:
        return periods_of(values)
    stamps = np.round(values / 1e3 if unit > 1e6 else values * (1e6 / unit)).astype("datetime64[us]")
    return read_periods([f"{text}Z" for text in np.datetime_as_string(stamps)])


def _read_columns(data: Any, wanted: Any, has_periods: bool) -> tuple[Models, PeriodList | None]:
    library = library_of(data)
    found = numbers = params = matrix = None
    series: list[Any] = []
    if library == "pandas" and hasattr(data, "index"):
        frame = (
            data if data.ndim == 2 else data.to_frame("model_1" if data.name is None else name_of(data.name))
        )
        names, params = grid_of(frame.columns)
        if not has_periods:
            found, numbers = read_index(frame.index)
        if all(isinstance(dtype, np.dtype) and dtype.kind in "fiub" for dtype in set(frame.dtypes)):
            matrix = frame.to_numpy(dtype=np.float64).T
        else:
            series = [column for _, column in frame.items()]
    elif library == "polars":
        data = data.collect() if hasattr(data, "collect") else data
        series = data.get_columns() if hasattr(data, "get_columns") else [data]
        names = [column.name or "model_1" for column in series]
    elif isinstance(data, Mapping):
        names, series = [name_of(key) for key in data], list(data.values())
        if not has_periods:
            series, found, numbers = _join(series)
    elif getattr(getattr(data, "dtype", None), "names", None):
        names = list(data.dtype.names)
        series = [data[name] for name in names]
    else:
        array = _to_array(data)
        names = [f"model_{k + 1}" for k in range(len(array))]
        if array.dtype.kind in "fiub" and not np.ma.isMaskedArray(array):
            matrix = array.astype(np.float64, copy=False)
        else:
            series = list(array)

    dated = [k for k, column in enumerate(series) if _holds_periods(names[k], column)]
    if dated and not has_periods and (found is None or found.kind == "label"):
        found, numbers = periods_of(series[dated[0]]), None
    chosen = [k for k in range(len(names)) if k not in dated]
    if wanted is not None:
        listed = [name_of(name) for name in ([wanted] if isinstance(wanted, str) else wanted)]
        if unknown := [name for name in listed if name not in names]:
            raise no_such_column(unknown[0], names)
        chosen = [k for name in listed for k in chosen if names[k] == name]
    if matrix is None:
        matrix = _stack({k: series[k] for k in chosen}, names)
    elif wanted is not None:
        matrix = matrix[chosen]
    models = Models(
        [names[k] for k in chosen], matrix, params and [params[k] for k in chosen], numbers=numbers
    )
    if wanted is not None and found is None and not has_periods:
        found = _unlisted_periods(data, [name for name in names if name not in models.names])
    return models, found


def _unlisted_periods(data: Any, others: list[str]) -> PeriodList | None:
    """A column such as yyyymm dates the rows, whichever others are read."""
    name = next(filter(is_date_name, others), None)
    return None if name is None else _from_numbers(to_floats(data[name], f"column {quoted(name)}"))


def _to_array(data: Any) -> Any:
    try:
        array = np.asanyarray(data)
    except ValueError:
        array = np.empty(())
    if array.ndim not in (1, 2):
        raise InputError(
            "Expected a data frame, a series, a dict of series, or an array with one row a period and one "
            f"column a model, not this {type(data).__name__}."
        )
    array = np.asarray(array) if isinstance(array, np.matrix) else array
    return array[None] if array.ndim == 1 else array.T


def _stack(series: dict[int, Any], names: list[str]) -> Floats:
    rows = {k: to_floats(column, f"column {quoted(names[k])}") for k, column in series.items()}
    n = len(next(iter(rows.values()), ()))
    for k, row in rows.items():
        if len(row) != n:
            raise InputError(
                f"Expected {n} values, one a period, but column {quoted(names[k])} has {len(row)}."
            )
    return np.array(list(rows.values())).reshape(len(rows), n)


def _join(series: list[Any]) -> tuple[list[Any], PeriodList | None, list[str] | None]:
    """Puts a dict's pandas series in the order of the first of them."""
    indexed = [k for k, each in enumerate(series) if library_of(each) == "pandas" and hasattr(each, "index")]
    if not indexed:
        return series, None, None
    first, joined = series[indexed[0]].index, list(series)
    for k in indexed[1:]:
        if not series[k].index.equals(first):
            order = match_periods(periods_of(first).periods, periods_of(series[k].index).periods)
            joined[k] = series[k].iloc[order]
    return joined, *read_index(first)


def _holds_periods(name: str, column: Any) -> bool:
    dtype = getattr(column, "dtype", None)
    if str(dtype).lower().startswith(("date", "period", "timestamp")):
        return True
    if getattr(dtype, "kind", "O") in "fiub" or not hasattr(column, "__iter__"):
        return False
    first = next(iter(column), None)
    if isinstance(first, str):
        return is_date_name(name) or spelling_of(first.strip()) is not None
    return is_period(first)


def _set_indexes_aside(
    models: Models, found: PeriodList | None, keep: Collection[str]
) -> tuple[Models, PeriodList | None]:
    """Taken for a model, a column that counts or dates the rows would beat any benchmark."""
    kinds = {
        k: kind for k, kind in index_kinds(models.names, models.values).items() if models.names[k] not in keep
    }
    if not kinds:
        return models, found
    remedies = Remedy("columns", "reads the columns listed as series"), Remedy("names", "reads every column")
    aside = [models.names[k] for k in kinds]
    if len(kinds) == len(models.names):
        message = f"There is no series to read, only what counts or dates the rows: {quote_some(aside)}."
        raise InputError(message, *remedies, code="no-series")
    for k in (k for wanted in ("time", "steps") for k in kinds if kinds[k] == wanted):
        values = models.values[k]
        if found is None and np.isfinite(values).all() and len(np.unique(values)) == len(values):
            found = _from_numbers(values)
            aside.remove(models.names[k])
    if aside:
        message = f"Left out, as only counting or dating the rows: {quote_some(aside)}."
        warn(LedgerWarning(message, *remedies, code="index-left-out"))
    return models.take([k for k in range(len(models.names)) if k not in kinds]), found
