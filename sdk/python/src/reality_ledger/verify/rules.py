"""The ways in which a claim is checked: as a condition, or against a replay."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..errors import LedgerError, VerificationError
from ..wording import printable


def require(condition: object, cause: str) -> None:
    """Refuses the export unless the condition holds."""
    if not condition:
        raise VerificationError(cause)


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Names the place in any failure. An export is untrusted, so any error that it causes refuses it."""
    try:
        with np.errstate(all="ignore"):
            yield
    except LedgerError as error:
        raise VerificationError(printable(f"{place}: {error}"), code=error.code) from None
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise VerificationError(printable(f"{place}: It is malformed ({str(error)[:200]}).")) from error


def brief(value: object) -> str:
    """A value from the export, cut to fit a message."""
    text = repr(value)
    return text if len(text) <= 80 else text[:79] + "…"


def same(stated: Any, replayed: Any, path: str) -> None:
    """Requires two JSON values to be equal, and names the first field in which they differ."""
    if isinstance(stated, dict) and isinstance(replayed, dict):
        for key, value in replayed.items():
            require(key in stated, f"{path}.{key} is missing.")
            same(stated[key], value, f"{path}.{key}")
        for key in stated:
            require(key in replayed, f"{path} should not have {brief(key)}.")
    elif isinstance(stated, list) and isinstance(replayed, list):
        require(len(stated) == len(replayed), f"{path} has {len(stated)} items, not {len(replayed)}.")
        for index, pair in enumerate(zip(stated, replayed, strict=True)):
            same(*pair, f"{path}[{index}]")
    elif stated != replayed or isinstance(stated, bool) != isinstance(replayed, bool):
        raise VerificationError(f"{path} is {brief(stated)}, but the replay gives {brief(replayed)}.")
