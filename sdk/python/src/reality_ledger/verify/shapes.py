"""The shapes that JSON values are held to, and the header that every entry has."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import VerificationError
from ..formats.canonical import Json
from ..formats.versions import Format
from .rules import brief, require


@dataclass(frozen=True)
class Values:
    """The values that a field may take, in words and as a test."""

    words: str
    accepts: Callable[[Any], object]

    def or_null(self) -> "Values":
        """The same values, and null."""
        return Values(f"{self.words} or null", lambda value: value is None or self.accepts(value))


def check_shape(value: Any, shape: Any, path: str) -> None:
    """Requires a value to have a shape.

    A shape is a `Values`; a list of one shape, for an array of such values; or a dict, for an object with
    just those fields, of which the ones whose names end in `?` may be absent.
    """
    if isinstance(shape, Values):
        if not shape.accepts(value):
            raise VerificationError(f"{path} must be {shape.words}, not {brief(value)}.")
    elif isinstance(shape, list):
        require(isinstance(value, list), f"{path} must be an array.")
        for index, item in enumerate(value):
            check_shape(item, shape[0], f"{path}[{index}]")
    else:
        require(isinstance(value, dict), f"{path} must be an object.")
        for field, inner in shape.items():
            name = field.removesuffix("?")
            if name in value:
                check_shape(value[name], inner, f"{path}.{name}")
            else:
                require(name != field, f"{path}.{name} is missing.")
        known = {field.removesuffix("?") for field in shape}
        for name in value:
            require(name in known, f"{path} should not have {brief(name)}.")


def whole(low: int, high: int = 2**53) -> Values:
    words = f"a whole number from {low}" + (f" to {high}" if high < 2**53 else "")
    return Values(words, lambda value: type(value) is int and low <= value <= high)


def short_text(longest: int) -> Values:
    return Values(
        f"text of {longest} characters at most", lambda value: TEXT.accepts(value) and len(value) <= longest
    )


def one_of(*choices: object) -> Values:
    return Values(
        " or ".join(map(repr, choices)),
        lambda value: any(type(value) is type(choice) and value == choice for choice in choices),
    )


TEXT = Values("text", lambda value: isinstance(value, str))
SHORT, LONG = short_text(200), short_text(4000)
NUMBER = Values("a number", lambda value: type(value) in (int, float))
BOOLEAN = Values("true or false", lambda value: isinstance(value, bool))
OBJECT = Values("an object", lambda value: isinstance(value, dict))
DIGEST = Values("64 hex digits", lambda value: isinstance(value, str) and re.fullmatch("[0-9a-f]{64}", value))
NAME = Values("1 to 200 characters, not blank", lambda value: SHORT.accepts(value) and value.strip())


def header_shape(format: Format, first: Json) -> Json:
    """The fields that every entry has in a log that begins with `first`."""
    header = {"format": one_of(format.number), "index": whole(0), "time": TEXT, "team": NAME, "type": TEXT}
    return header | {"state": OBJECT} | ({} if format.kind else {"kind": one_of(first["kind"])})
