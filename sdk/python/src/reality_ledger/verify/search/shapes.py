"""The fields of a search's entries, with one schema for each format."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...formats.canonical import Json
from ..shapes import (
    BOOLEAN,
    DIGEST,
    LONG,
    NAME,
    NUMBER,
    OBJECT,
    SHORT,
    TEXT,
    Values,
    check_shape,
    one_of,
    whole,
)


def _is_params(value: Any) -> bool:
    flat = isinstance(value, dict) and all(isinstance(item, str | int | float) for item in value.values())
    return flat and len(value) <= 100


def _number(words: str, holds: Callable[[float], bool]) -> Values:
    return Values(words, lambda value: NUMBER.accepts(value) and holds(value))


PARAMS = Values("a flat object of 100 values at most", _is_params).or_null()
_CHUNKS = [{"models": whole(1), "sha256": DIGEST}]
_SUMMARY = {
    "models": whole(1),
    "flat": whole(0),
    "V": NUMBER,
    "spaStatistic": NUMBER.or_null(),
    "draws": DIGEST,
    "best": {"name": TEXT.or_null(), "exceedances": whole(0).or_null()},
}
_DESCRIPTIVE = {
    "description?": LONG,
    "initiators?": LONG,
    "initiationDate?": SHORT,
    "dataSetName?": LONG,
    "dataSetDescription?": LONG,
    "startDate?": SHORT,
    "endDate?": SHORT,
    "benchmarkName?": SHORT,
    "benchmarkSpecification?": LONG,
    "benchmarkEstimationMethod?": LONG,
}
_COLUMN_OR_NUMBER = Values(
    "a column's name or a number", lambda value: NAME.accepts(value) or NUMBER.accepts(value)
)
_PANEL = {
    "input": one_of("performance", "loss", "forecast", "position", "weight"),
    "measure?": one_of("mse", "mae", "direction", "qlike", "pinball"),
    "averageOver?": [NAME],
    "assets?": NAME,
    "relative?": one_of(True),
    "quantile?": _COLUMN_OR_NUMBER,
    "cost?": NUMBER,
    "data": {"rows": DIGEST, "outcomes": DIGEST, "benchmark": DIGEST},
    "columns": {"benchmark?": NAME, "target?": NAME, "riskFree?": _COLUMN_OR_NUMBER, "period?": NAME},
    "series": [{"column": NAME, "count": whole(1), "values?": [NAME]}],
}


class Schema(NamedTuple):
    """What one format has: each input's measures, the recorded tests, and its own fields."""

    measures: dict[str, tuple[str, ...]]
    tests: tuple[str, ...]
    # Given a definition, it adds fields to the shapes that all formats share.
    extend: Callable[[Json, dict[str, Json]], None]


def _extend_1(definition: Json, shapes: dict[str, Json]) -> None:
    if definition["input"] == "position":
        shapes["project"]["definition"]["data"] |= {"logLong": DIGEST, "logShort": DIGEST}


def _extend_2(definition: Json, shapes: dict[str, Json]) -> None:
    input, settings = definition["input"], shapes["project"]["definition"]
    # A contribution and a reveal share this shape.
    disclosed = shapes["reveal"]["disclosed"]
    settings |= {"ledgerFormat": shapes["project"]["format"], "calibrated": BOOLEAN}
    disclosed["params?"] = DIGEST
    shapes["contribution"]["search?"] = one_of("fixed", "adaptive")
    if input in ("performance", "position", "weight"):
        settings["data"]["riskFree?"] = DIGEST
    if input in ("position", "weight"):
        settings["cost?"] = _number("a fraction", lambda cost: 0 <= cost <= 1)
    if input == "forecast":
        settings["quantile?"] = _number("between 0 and 1", lambda quantile: 0 < quantile < 1)
    if "holdout" in definition:
        held = {"resamples": DIGEST, "spaThreshold": NUMBER, "data": DIGEST}
        settings |= {"holdout": whole(8), "finalists": whole(1, 100), "held": held}
        disclosed |= {"held": _CHUNKS, "leaders": OBJECT}
        shapes["closing"]["holdout"] = OBJECT


def _extend_3(definition: Json, shapes: dict[str, Json]) -> None:
    _extend_2(definition, shapes)
    settings = shapes["project"]["definition"]
    settings["kind"] = shapes["project"]["kind"]
    if definition["input"] in ("performance", "loss"):
        settings["panel?"] = _PANEL
    if "holdout" not in definition:
        settings["headlineTest"] = one_of("reality-check", "spa")
    # A contribution and a reveal share this shape.
    summaries = shapes["reveal"]["summaries"]
    summaries |= dict.fromkeys(summaries, _SUMMARY | {"spaBest?": {"name": TEXT.or_null()}})
    del shapes["test"]["conclusion"]


_RETURNS, _ERRORS = ("mean", "sharpe"), ("mse", "mae", "direction")
_FIRST = Schema(
    {"performance": _RETURNS, "loss": ("mean",), "forecast": _ERRORS, "position": _RETURNS},
    (
        *("reality-check", "block-length", "diebold-mariano", "clark-west"),
        *("nested-accuracy", "split-mining", "performance-fee", "forecast-break"),
    ),
    _extend_1,
)
_SECOND = Schema(
    _FIRST.measures | {"forecast": (*_ERRORS, "qlike", "pinball"), "weight": _RETURNS},
    (*_FIRST.tests, "deflated-sharpe", "overfitting"),
    _extend_2,
)
_THIRD = Schema(_SECOND.measures, (*_SECOND.tests, "sequential"), _extend_3)
SCHEMAS = {1: _FIRST, 2: _SECOND, 3: _THIRD}


def entry_shapes(header: Json, first: Json) -> dict[str, Json]:
    """The shape of each type of entry, in a log that begins with `first`."""
    schema, definition = SCHEMAS[first["format"]], first["definition"]
    check_shape(definition.get("input"), one_of(*schema.measures), "definition.input")
    measures = schema.measures[definition["input"]]
    check_shape(definition.get("measures"), [one_of(*measures)], "definition.measures")
    summaries = dict.fromkeys(definition["measures"], _SUMMARY)
    disclosed = {"names": DIGEST, "series": _CHUNKS}
    fields: dict[str, Json] = {
        "project": {"origin": TEXT, "definition": _definition_shape(definition)},
        "contribution": {
            "models": whole(1),
            "summaries": summaries,
            "note?": LONG,
            "disclosed?": disclosed,
            "sealed?": {"parts": [{"models": whole(1), "commitment": DIGEST}]},
            "imported?": {"name": TEXT, "sha256": DIGEST, "checkpoint?": TEXT, "withdrawn": whole(0)},
        },
        "reveal": {
            "contribution": whole(0),
            "salts": [DIGEST],
            "summaries": summaries,
            "disclosed": disclosed,
        },
        "withdrawal": {"contribution": whole(0), "reason": TEXT},
        "test": {
            "test": one_of(*schema.tests),
            "data": DIGEST,
            "options": OBJECT,
            "result": DIGEST,
            "pValue": NUMBER.or_null(),
            "conclusion": TEXT,
            "model?": {"entry": whole(0), "name": TEXT},
        },
        "closing": {"reason?": TEXT},
    }
    shapes = {type: header | shape for type, shape in fields.items()}
    schema.extend(definition, shapes)
    return shapes


def _definition_shape(definition: Json) -> Json:
    data = {"benchmark": DIGEST, "periods?": DIGEST}
    if definition["input"] in ("forecast", "position", "weight"):
        data["target"] = DIGEST
    seed = Values("text or an integer", lambda value: TEXT.accepts(value) or type(value) is int)
    return {
        "slug": TEXT,
        "title": NAME,
        "R": whole(0),
        "T": whole(0),
        "n": whole(8, 1_000_000),
        "input": TEXT,
        "measures": [TEXT],
        "q": _number("above 0 and at most 1", lambda q: 0 < q <= 1),
        "B": whole(100, 100_000),
        "rng": one_of("seedrandom", "ran2"),
        "seed": whole(-2147483398, 2147483398) if definition.get("rng") == "ran2" else seed,
        "allowSealed": BOOLEAN,
        "resamples": DIGEST,
        "spaThreshold": NUMBER,
        "data": data,
        **_DESCRIPTIVE,
    }
