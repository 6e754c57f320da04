"""Names and parameters, in the form that the ledger takes."""

import math
import re
from collections.abc import Mapping

import numpy as np

from ....errors import InputError
from ....frames.names import LONGEST_NAME, UNPRINTABLE, Params, checked_params, is_blank

NOTE_LENGTH = 4000


def cut(text: str, length: int) -> str:
    """The start of a text, measured as the server does, in UTF-16 units."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


def check_note(note: str | None, length: int) -> None:
    if note is not None and (UNPRINTABLE.search(re.sub("[\t\n\r]", "", note)) or cut(note, length) != note):
        raise InputError(f"note: must have at most {length} characters, and no control characters")


def _plain(value: object) -> str | float | bool:
    if isinstance(value, np.generic):
        value = value.item()
    if (isinstance(value, int) and abs(value) <= 2**53) or (
        isinstance(value, float) and math.isfinite(value)
    ):
        return value
    text = cut(UNPRINTABLE.sub(" ", str(value)), LONGEST_NAME)
    return "" if is_blank(text) else text


def plain_params(params: Mapping[str, object] | None, name: str) -> Params | None:
    """Numbers and booleans stay; anything else, such as None or an estimator, becomes a line of text."""
    plain = {key: _plain(value) for key, value in params.items()} if isinstance(params, Mapping) else params
    return checked_params(plain, name)


class Names:
    """Numbers the repeats of a name, since one contribution cannot hold it twice."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def unique(self, name: str) -> str:
        found = name
        while found in self._uses:
            self._uses[name] += 1
            suffix = f" ({self._uses[name]})"
            found = cut(name, LONGEST_NAME - len(suffix)) + suffix
        self._uses[found] = 1
        return found
