"""The request that runs one of the server's tests."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import httpx
import numpy as np

from ..errors import InputError
from ..formats.canonical import Json
from ..frames import period_labels, read_models
from ..frames.indexes import is_date_name
from ..frames.labels import is_period
from ..frames.names import name_of, require_names
from ..frames.values import to_floats
from ..wording import camel, quoted
from .transport import Write, json_body, without_none


def _cells(name: str, column: Any) -> list[float | None]:
    values = to_floats(column, f"column {quoted(name)}")
    for row in np.flatnonzero(np.isinf(values))[:1]:
        raise InputError(f"Column {quoted(name)} at row {row + 1} is not a finite number or null.")
    return [None if math.isnan(value) else value for value in values.tolist()]


def _named_in(options: Json) -> set[str]:
    values = (each for value in options.values() for each in (value if isinstance(value, list) else [value]))
    return {each for each in values if isinstance(each, str)}


def _table(data: Any, periods: Any, options: Json) -> Json:
    table = read_models(data, names=options.pop("names", None), periods=periods, keep=_named_in(options))
    require_names(table.names)
    columns = {name: _cells(name, values) for name, values in zip(table.names, table.values, strict=True)}
    return without_none(data=columns, periods=table.periods)


def _panel(data: Any, periods: Any) -> Json:
    """A table that the server splits into groups: its periods repeat, and a column may hold text."""
    if not isinstance(data, Mapping) and not hasattr(data, "columns"):
        raise InputError("by and where need a data frame, a dict of columns or a file")
    columns: Json = {}
    for key in data if isinstance(data, Mapping) else data.columns:
        name, cells = name_of(key), list(data[key])
        text = any(isinstance(cell, str) for cell in cells)
        if any(map(is_period, cells[:1])) or (text and is_date_name(name)):
            periods = cells if periods is None else periods
        elif text:
            columns[name] = [cell if isinstance(cell, str) else None for cell in cells]
        else:
            columns[name] = _cells(name, data[key])
    index = getattr(data, "index", None)
    if periods is None and index is not None and (index.name is not None or index.dtype.kind not in "iu"):
        periods = index
    if periods is None:
        return {"data": columns}
    distinct = list(dict.fromkeys(periods))
    labels = dict(zip(distinct, period_labels(distinct), strict=True))
    return {"data": columns, "periods": [labels[period] for period in periods]}


def _form(path: str, file: Path, options: Json) -> Write:
    try:
        files = {"file": (file.name, file.read_bytes())}
    except OSError as error:
        raise InputError(f"cannot read {file} ({error.strerror})") from error
    form = httpx.Request("POST", path, data={"options": json_body(options).decode()}, files=files)
    return Write(path, form.read(), form.headers["content-type"])


def test_request(path: str, data: Any, given: Json) -> Write:
    options = camel(given)
    for name, value in options.items():
        if is_period(value):
            options[name] = period_labels([value])[0]
        elif name in ("base", "extra", "columns", "where"):
            options[name] = [value] if isinstance(value, str) else list(value)
    if isinstance(data, str | os.PathLike):
        return _form(path, Path(data), options)
    if data is not None:
        periods = options.pop("periods", None)
        is_panel = "by" in options or "where" in options
        options.update(_panel(data, periods) if is_panel else _table(data, periods, options))
    return Write(path, json_body(options))
