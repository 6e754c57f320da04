"""Sorts a table's columns into their parts in a study: models, benchmark, target and risk-free rate."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError, naming
from ..frames import Models, read_models
from ..frames.adjustments import Adjustments, flat_until_start, leading_gaps
from ..frames.inputs import TRAITS
from ..frames.labels import library_of
from ..frames.names import name_of
from ..frames.periods import match_periods
from ..frames.read import read_index
from ..frames.values import Names, checked, to_floats
from ..remedies import PRICE
from ..scoring.arithmetic import Floats
from ..wording import number, quote, quoted

_LABELS = {
    "benchmark": "the benchmark",
    "target": "the target",
    "risk_free": "the risk-free rate",
    "price": "the price",
}


@dataclass
class Table:
    """The models, and the other columns by their parts. `sources` names those that came from the data."""

    models: Models
    parts: dict[str, Floats]
    sources: dict[str, str]

    def label(self, part: str) -> str:
        return f"column {quoted(self.sources[part])}" if part in self.sources else _LABELS[part]

    def drop_rows(self, start: int) -> None:
        models = self.models
        rows = np.arange(models.values.shape[1]) if models.rows is None else models.rows
        periods = models.periods and models.periods[start:]
        self.models = replace(models, values=models.values[:, start:], periods=periods, rows=rows[start:])
        self.parts = {part: values[start:] for part, values in self.parts.items()}


def read_table(
    data: Any,
    input: str,
    given: dict[str, Any],
    adjustments: Adjustments,
    columns: Sequence[Any] | None,
    **reading: Any,
) -> Table:
    """`given` has each part as a column's name, a series, a constant or None."""
    given = {part: value for part, value in given.items() if value is not None}
    sources = {part: name_of(value) for part, value in given.items() if _is_name(value, data)}
    if columns is not None:
        listed = [name_of(name) for name in ([columns] if isinstance(columns, str) else columns)]
        columns = listed + [name for name in dict.fromkeys(sources.values()) if name not in listed]
    models = read_models(data, columns=columns, keep=set(sources.values()), **reading)
    constants = {part: value for part, value in given.items() if isinstance(value, numbers.Real)}
    for part, value in constants.items():
        if part in ("target", "price") or str(value) in models.names:
            raise InputError(f'{part}: name a column by text, as in "{value}", or give a series.')
    parts = {
        part: models.values[models.position(sources[part])] if part in sources else _fit(value, part, models)
        for part, value in given.items()
        if part not in constants
    }
    table = Table(models, parts, sources)
    if "price" in parts:
        _read_prices(table, input)
    table.models = table.models.take(
        [k for k, name in enumerate(models.names) if name not in sources.values()]
    )
    if not table.models.names:
        raise InputError("There is no column left to be a model.")
    n = table.models.values.shape[1]
    if "risk_free" in constants:
        table.parts["risk_free"] = np.full(n, float(constants["risk_free"]))
    _adjust(table, input, adjustments)
    benchmark = constants.get("benchmark", TRAITS[input].default_benchmark)
    if benchmark is not None:
        table.parts.setdefault("benchmark", np.full(table.models.values.shape[1], float(benchmark)))
    _check_parts(table, input)
    return table


def _is_name(value: Any, data: Any) -> bool:
    if isinstance(value, tuple) and library_of(data) == "pandas":
        return value in list(getattr(data, "columns", ()))
    return isinstance(value, str)


def _fit(series: Any, part: str, models: Models) -> Floats:
    """A series given apart, in the models' order: by its periods if both have them, or else row by row."""
    label, n, library = _LABELS[part], models.values.shape[1], library_of(series)
    values: Floats
    theirs = None
    if library and len(series.shape) == 2:
        own = read_models(series, names=[label])
        values, theirs = own.values[0], own.periods
    else:
        values = to_floats(series, label)
        if library == "pandas" and hasattr(series, "index"):
            found, numbered = read_index(series.index)
            theirs = found.periods if found else None
            if not found and not models.periods and (numbered or models.numbers):
                ours = models.numbers or list(map(str, range(n)))
                return values[match_periods(ours, numbered or list(map(str, range(len(values)))))]
    if theirs and models.periods:
        with naming(part):
            return values[match_periods(models.periods, theirs)]
    if len(values) != n:
        raise InputError(f"Expected {n} values, one a period, but {label} has {len(values)}.")
    return values if models.rows is None else values[models.rows]


def _read_prices(table: Table, input: str) -> None:
    """Prices become simple returns wherever their column is used, and the first row goes."""
    prices, name = table.parts.pop("price"), table.sources.pop("price", None)
    if (prices <= 0).any():
        row = int((prices <= 0).argmax())
        raise InputError(
            f"{'The price' if name is None else f'Column {quote(name)}'} holds {number(prices[row])} at "
            f"{table.models.place(row)}, but a price must be positive."
        )
    with np.errstate(all="ignore"):
        returns = np.concatenate([[np.nan], prices[1:] / prices[:-1] - 1])
    is_target = TRAITS[input].target and "target" not in table.parts
    if name is None:
        if not is_target:
            raise InputError("price: a series of prices serves as the target, and none is needed here.")
        table.parts["target"] = returns
    else:
        if is_target and table.sources.get("benchmark") != name:
            table.sources["target"] = name
        table.parts |= {part: returns for part, source in table.sources.items() if source == name}
        values = table.models.values.copy()
        values[table.models.position(name)] = returns
        table.models = replace(table.models, values=values)
    table.drop_rows(1)


def _adjust(table: Table, input: str, adjustments: Adjustments) -> None:
    """Adjusts the models and the benchmark, and drops the rows at the start that then have no value."""
    if not adjustments.lead and not adjustments.warm_up:
        return
    models, parts, sources = table.models, table.parts, table.sources

    def adjusted(matrix: Floats, labels: list[str]) -> Floats:
        matrix = adjustments.apply(matrix, Names(labels, models.place))
        flat = adjustments.warm_up == "flat"
        return flat_until_start(matrix, input, parts.get("risk_free")) if flat else matrix

    values = adjusted(models.values, [f"column {quoted(name)}" for name in models.names])
    table.models = replace(models, values=values)
    if "benchmark" in parts and sources.get("benchmark", "") not in map(sources.get, ("target", "risk_free")):
        parts["benchmark"] = adjusted(parts["benchmark"][None], [table.label("benchmark")])[0]
    start = min(adjustments.lead, values.shape[1])
    if adjustments.warm_up == "trim":
        start = max(start, *(int(leading_gaps(np.atleast_2d(x)).max()) for x in (values, *parts.values())))
    table.drop_rows(start)


def _check_parts(table: Table, input: str) -> None:
    traits, parts, place = TRAITS[input], table.parts, table.models.place
    if "benchmark" not in parts:
        raise InputError(f'Input "{input}" needs a benchmark: the {traits.noun} that models must beat.')
    if "target" in parts and not traits.target:
        raise InputError(
            f'Input "{input}" uses no target. Leave it out, or choose "forecast", "position" or "weight".'
        )
    if "target" not in parts and traits.target:
        meaning = "the values being forecast" if traits.target == "outcomes" else "the asset's simple returns"
        raise InputError(f'Input "{input}" needs a target: {meaning}.')
    if "risk_free" in parts and not traits.earns_returns:
        raise InputError(f"risk_free: does not apply to {traits.noun}.")
    for part, values in parts.items():
        if np.isnan(values).any():
            raise InputError(f"{table.label(part)} has no value at {place(int(np.isnan(values).argmax()))}")
        positions = part == "benchmark" and input == "position"
        parts[part] = checked(values[None], Names([_LABELS[part]], place), positions=positions)[0]
    if traits.target == "returns":
        Names([_LABELS["target"]], place).refuse(
            np.abs(parts["target"][None]) >= 1,
            lambda _, t: (
                f"a simple return must be above -1 and below 1, not {number(parts['target'][t])}. "
                "If these are percentages, divide them by 100"
            ),
            PRICE,
            code="not-a-return",
        )
    if "risk_free" in parts:
        Names([_LABELS["risk_free"]], place).refuse(
            parts["risk_free"][None] <= -1,
            lambda _, t: f"a rate must be above -1, not {number(parts['risk_free'][t])}",
        )
