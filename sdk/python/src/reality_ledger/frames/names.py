"""Models' names and parameters."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.versions import Format
from ..wording import quoted

Params = dict[str, Any]

LONGEST_NAME = 200
MOST_PARAMS = 100
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def is_blank(text: str) -> bool:
    """The server takes a byte order mark for a space."""
    return not text.replace("\ufeff", "").strip()


def require_line(text: Any, what: str) -> None:
    """Refuses what is not one printable line."""
    if not isinstance(text, str):
        raise InputError(f"{what}: must be text, not {type(text).__name__}")
    if UNPRINTABLE.search(text):
        raise InputError(f"{what}: must not hold control characters or broken Unicode")
    if is_blank(text):
        raise InputError(f"{what}: must not be blank")
    if len(text.encode("utf-16-le")) > 2 * LONGEST_NAME:
        raise InputError(f"{what}: must have at most {LONGEST_NAME} characters")


def require_names(names: Sequence[str]) -> None:
    seen: dict[str, int] = {}
    for position, name in enumerate(names, 1):
        require_line(name, f"the name of model {position}")
        if seen.setdefault(name, position) != position:
            raise InputError(
                f"model {quoted(name)} is repeated: models {seen[name]} and {position} share that name"
            )


def checked_params(params: Mapping[str, Any] | None, name: str) -> Params | None:
    """Parameters as plain numbers, booleans and lines of text. None if there are none."""
    what = f"the params of model {quoted(name)}"
    if params is None:
        return None
    if not isinstance(params, Mapping) or len(params) > MOST_PARAMS:
        raise InputError(f"{what}: must be a dict of at most {MOST_PARAMS} parameters")
    plain = {key: value.item() if isinstance(value, np.generic) else value for key, value in params.items()}
    for key, value in plain.items():
        require_line(key, f"{what}: a key")
        if isinstance(value, str):
            require_line(value or "-", f"{what}: {key}")
        elif not isinstance(value, int | float) or not math.isfinite(value):
            raise InputError(f"{what}: {key}: must be a number, a line of text or a boolean")
    return plain or None


def require_room_for(params: Sequence[Params | None], format: Format) -> None:
    if any(params) and not format.provenance:
        raise InputError(f"params: a project in format {format.number} cannot keep them.")


def _level_value(level: Any) -> Any:
    level = level.item() if isinstance(level, np.number | np.bool_) else level
    return level if isinstance(level, int | float) and math.isfinite(level) else str(level)


def name_of(key: Any) -> str:
    """A column's name. The levels of a grid are joined, as in `sma 5 20`."""
    if not isinstance(key, tuple):
        return str(key)
    # A word that repeats is said once, but 5 and 5 are two parameters.
    kept = (x for k, x in enumerate(key) if not (isinstance(x, str) and (not x or key[k - 1 : k] == (x,))))
    return " ".join(map(str, kept))


def grid_of(columns: Any) -> tuple[list[str], list[Params | None] | None]:
    """The names of pandas columns, and the parameters that the named levels of a MultiIndex give."""
    keys = columns.tolist()
    if columns.nlevels == 1:
        return [name_of(key) for key in keys], None
    by_key: dict[Any, str] = {}
    taken: set[str] = set()
    for position, key in enumerate(keys, 1):
        name, suffix = name_of(key), f" #{position}"
        if len(name) > LONGEST_NAME or name in taken:
            name = name[: LONGEST_NAME - len(suffix)] + suffix
        taken.add(by_key.setdefault(key, name))
    levels = list(columns.names)
    named = {
        k: level for k, level in enumerate(levels) if isinstance(level, str) and levels.count(level) == 1
    }
    params = [
        {level: _level_value(key[k]) for k, level in named.items() if key[k] != ""} or None for key in keys
    ]
    return [by_key[key] for key in keys], params if any(params) else None
