"""The request that creates a search, and checks of what the server says of one."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ...errors import InputError, VerificationError, naming
from ...formats.canonical import Json, canonical_json, digest
from ...formats.series import doubles_bytes
from ...formats.versions import DEFAULT_FORMAT, format_of, known_format
from ...frames import Models, period_labels, read_models
from ...frames.periods import match_periods
from ...scoring.holdout import holdout_p_value
from ...scoring.study import search_periods
from ...wording import camel

# The settings that a server works out for itself, when they are asked for by this word.
_LEFT_TO_SERVER = {"q": "auto"}


def _periods_in(series: Mapping[str, Models]) -> list[str] | None:
    """The index of the first series that has one."""
    first = next((column for column in series.values() if column.periods), None)
    if first and first.rows is not None:
        for name in (name for name, column in series.items() if not column.periods):
            raise InputError(
                f"{name}: has no index, and the other series are not oldest first; sort them all"
            )
    return first.periods if first else None


def _in_order(name: str, column: Models, periods: list[str] | None) -> Any:
    own = column.periods
    if periods and column.numbers and all(label.lstrip("-").isdigit() for label in periods):
        own = column.numbers
    if periods and own and own != periods:
        with naming(name):
            column = replace(column, values=column.values[:, match_periods(periods, own)])
    values = column.values[0]
    for row in np.flatnonzero(~np.isfinite(values))[:1]:
        label = f" ({periods[row]})" if periods and len(periods) == len(values) else ""
        raise InputError(f"{name} at row {row + 1}{label}: must be a finite number, not {values[row]}")
    return values


def project_request(fields: Json, periods: Any, columns: Json) -> Json:
    """`columns` are the target, benchmark and risk-free rate, each a series, a number or None."""
    series = {}
    for name, values in columns.items():
        if values is not None and not isinstance(values, Real):
            with naming(name):
                series[name] = read_models(values, names=[name])
    labels = _periods_in(series) if periods is None else period_labels(periods)
    ordered = {name: _in_order(name, column, labels) for name, column in series.items()}
    request = camel({**fields, **columns, **ordered, "periods": labels})
    # A later server could create a project in a format that this client would then refuse to open.
    number = np.asarray(request.get("ledgerFormat", DEFAULT_FORMAT)).tolist()
    request["ledgerFormat"] = known_format(number, "the request", InputError).number
    if isinstance(request.get("measures"), str):
        request["measures"] = [request["measures"]]
    if not isinstance(request.get("holdout", 0), Real | str):
        request["holdout"] = period_labels([request["holdout"]])[0]
    return request


def _is_fixed(name: str, request: Json) -> bool:
    """Whether a setting must be recorded as it was asked for. A holdout is resolved to a count."""
    asked = request.get(name)
    return name != "holdout" and isinstance(asked, str | Real) and asked != _LEFT_TO_SERVER.get(name)


def records_request(entry: Json, request: Json) -> bool:
    """Whether a log's first entry has the settings and the data that were asked for."""
    definition = entry["definition"]
    searched = search_periods(definition)
    return (
        entry["format"] == request["ledgerFormat"]
        and bool(definition.get("holdout")) == bool(request.get("holdout"))
        and (definition.get("headlineTest") == "spa") == (request.get("headline") == "spa")
        and all(value == request[name] for name, value in definition.items() if _is_fixed(name, request))
        and all(
            definition["data"].get(name) == digest(doubles_bytes(request[name][:searched]))
            for name in ("benchmark", "target", "riskFree")
            if isinstance(request.get(name), np.ndarray)
        )
    )


def check_definition(shown: Mapping[str, Any], first: Json) -> None:
    """Sealed models are scored against what is shown, so it must be what the log's first entry signs."""
    format_of(shown)
    signed = first["definition"]
    unsaid = {
        "ledgerFormat": 1,
        "calibrated": False,
        **dict.fromkeys(("holdout", "cost", "quantile", "headlineTest", "panel")),
    }
    for name, value in {**unsaid, **signed}.items():
        if shown.get(name, unsaid.get(name)) != value:
            raise VerificationError(f"the project's {name} is not the one that its log records")
    searched = search_periods(signed)
    for name in ("benchmark", "target", "riskFree", "logLong", "logShort", "periods"):
        found = None
        if name in shown:
            values = shown[name]
            found = digest(canonical_json(values) if name == "periods" else doubles_bytes(values[:searched]))
        if found != signed["data"].get(name):
            raise VerificationError(f"the project's {name} does not have the digest that the project records")


def check_state(settings: Json, entry: Json, shown: Json) -> None:
    """The number of models and both p-values must be those that the entry signs."""
    measure = settings["measures"][0]
    view = entry["state"]["measures"][measure]["counted"]
    search = (1 + view["exceedances"]) / (settings["B"] + 1) if view else None
    verdict = search
    if view and settings.get("headlineTest") == "spa":
        verdict = (1 + view["spaExceedances"]["consistent"]) / (settings["B"] + 1)
    if settings.get("holdout"):
        opened = entry["state"].get("holdout")
        verdict = holdout_p_value(opened["measures"][measure]["counted"]) if opened else None
    # A server of the first release sends no verdict.
    shown_verdict = shown.get("verdict", shown)["pValue"]
    if (shown["models"], shown["pValue"], shown_verdict) != (view["models"] if view else 0, search, verdict):
        raise VerificationError(
            f"the reply shows another state than the one signed in entry {entry['index']}"
        )


def headline(row: Json) -> Json:
    """The figures that a list of projects shows of a search."""
    figures, verdict = row["headline"], row["verdict" if "verdict" in row else "headline"]
    return {
        "models": figures["models"],
        "pValue": verdict["pValue"],
        "searchPValue": figures["pValue"],
        "caveats": verdict.get("caveats", []),
    }
