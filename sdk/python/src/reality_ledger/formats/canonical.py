"""Canonical JSON (RFC 8785) and digests."""

import hashlib
import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError

Json = dict[str, Any]

_LARGEST_EXACT = 2**53
_quote = json.JSONEncoder(ensure_ascii=False).encode


def digest(data: bytes) -> str:
    """SHA-256 in lowercase hex."""
    return hashlib.sha256(data).hexdigest()


def canonical_json(value: object) -> bytes:
    """The one JSON text of a value, in UTF-8. Every number is written as the nearest double."""
    try:
        return _text(value).encode()
    except UnicodeEncodeError:
        raise InputError("Text with half of a surrogate pair has no canonical JSON.") from None


def parse_json(data: bytes) -> Any:
    """Read UTF-8 JSON with every number a finite double. Raises ValueError for anything else."""
    try:
        return json.loads(data.decode(), parse_int=_integer, parse_float=_finite, parse_constant=_finite)
    except RecursionError:
        raise ValueError("It is nested too deeply.") from None


def _finite(text: str) -> float:
    value = float(text)
    if not math.isfinite(value):
        raise ValueError("A number is not finite.")
    return value


def _integer(text: str) -> float:
    value = _finite(text)
    return int(value) if abs(value) <= _LARGEST_EXACT else value


def _text(value: object) -> str:
    if value is None:
        return "null"
    if isinstance(value, str):
        return _quote(value)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, int | float | np.integer | np.floating):
        try:
            return _number(float(value))
        except OverflowError:
            raise InputError("An integer is too large for JSON.") from None
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_text, value)) + "]"
    if isinstance(value, Mapping):
        if not all(isinstance(key, str) for key in value):
            raise InputError("The keys of a JSON object must be text.")
        keys = sorted(value, key=lambda key: key.encode("utf-16-be"))
        return "{" + ",".join(f"{_quote(key)}:{_text(value[key])}" for key in keys) + "}"
    raise InputError(f"A value of type {type(value).__name__} cannot be written as JSON.")


def _number(value: float) -> str:
    """ECMAScript's Number::toString. Python finds the same digits, and places the point otherwise."""
    if not math.isfinite(value):
        raise InputError(f"JSON has no way to write {value}.")
    if value == 0:
        return "0"
    if value < 0:
        return "-" + _number(-value)
    mantissa, _, exponent = repr(value).partition("e")
    if not exponent:
        return mantissa.removesuffix(".0")
    power = int(exponent)
    digits = mantissa.replace(".", "")
    if 0 < power < 21:
        return digits.ljust(power + 1, "0")
    if -7 < power < 0:
        return "0." + "0" * (-power - 1) + digits
    return f"{mantissa}e{power:+d}"
