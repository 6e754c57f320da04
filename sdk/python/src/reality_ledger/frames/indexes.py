"""Tells the columns of numbers that only count or date the rows from those that measure something."""

import re

import numpy as np

from ..scoring.arithmetic import Floats
from ..wording import number
from .spelling import spelling_of

_FEWEST_VALUES = 8
_FEWEST_SHUFFLED = 20
_DATE_NAME = re.compile(
    r"(?:.*[_ .]|sas|data|trade|cal)?dates?|periods?|date[_ ]?time|time[_ ]?(?:stamp|period)"
    r"|yyyy(?:mm(?:dd)?|q)?|datum|fecha|m?caldt",
    re.IGNORECASE,
)
_TIME_NAME = re.compile(r"(?:^|[_ .])(?:time|epoch|unix|ts|ds)(?:$|[_ .])|stamp", re.IGNORECASE)
_COMPACT_STAMP = re.compile(
    r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])(?:[0-5]\d){0,2}"
)
_CALENDAR_RANGES = {
    "year": (1500, 2199),
    "quarter": (1, 4),
    "month": (1, 12),
    "week": (0, 53),
    "day": (1, 366),
    "weekday": (0, 7),
    "hour": (0, 24),
}


def is_date_name(name: str) -> bool:
    return bool(_DATE_NAME.fullmatch(name))


def _is_time_name(name: str) -> bool:
    return is_date_name(name) or bool(_TIME_NAME.search(name))


def index_kinds(names: list[str], matrix: Floats) -> dict[int, str]:
    """The rows of a matrix that are no series: `time` dates, `steps` numbers and `counter` only counts."""
    head = matrix[:, : 4 * _FEWEST_VALUES]
    with np.errstate(invalid="ignore"):
        steps, gaps = np.diff(head), ~np.isfinite(head)
    one_way = ~(steps <= 0).any(axis=1) | ~(steps >= 0).any(axis=1)
    large = (gaps | (np.abs(head) >= 1500)).all(axis=1)
    counts = (gaps | ((head >= 0) & (head == np.floor(head)))).all(axis=1)
    kinds = {}
    for k in np.flatnonzero(one_way | large | counts).tolist():
        known = matrix[k][np.isfinite(matrix[k])]
        suspect = (np.abs(known) > 1).any() or _moves_one_way(np.diff(known[: 4 * _FEWEST_VALUES]))
        if suspect and (kind := _kind_of(names[k], known)):
            kinds[k] = kind
    return kinds


def _kind_of(name: str, known: Floats) -> str | None:
    distinct = len(np.unique(known))
    if distinct < 2:
        return None
    if len(known) < _FEWEST_VALUES:
        return "time" if _is_time_name(name) and _are_instants(known, name) else None
    if _are_instants(known, name) or (distinct > 2 and _are_calendar_numbers(known)):
        return "time"
    whole, steps = _are_whole(known), np.diff(known)
    if _keeps_pace(steps) if whole else _lies_on_line(known):
        return "steps" if steps[0] > 0 and not (whole and known[0] in (0, 1)) else "counter"
    if not whole:
        return None
    least, most = known.min(), known.max()
    lowest, highest = _CALENDAR_RANGES.get(name.lower(), (np.inf, -np.inf))
    calendar_part = least >= lowest and 1 < most <= highest
    shuffled = _FEWEST_SHUFFLED <= distinct == len(known) and most - least == distinct - 1
    # The row numbers of several tables that were joined.
    restarts = 10 * (steps != 1).sum() <= len(steps) and (known[1:][steps != 1] == least).all()
    return "counter" if calendar_part or shuffled or restarts else None


def epoch_unit(values: Floats) -> float | None:
    """How many of the values' units make a second, if they are of the size of instants since 1970."""
    largest = np.abs(values).max()
    unit = next((unit for unit in (1, 1e3, 1e6, 1e9) if 1e8 * unit <= largest < 5e9 * unit), None)
    return None if unit is None or _all_match(_COMPACT_STAMP, values) else unit


def _all_match(pattern: re.Pattern[str], values: Floats) -> bool:
    return all(pattern.fullmatch(number(value)) for value in values)


def _are_whole(values: Floats) -> bool:
    return bool((values == np.floor(values)).all())


def _are_instants(values: Floats, name: str) -> bool:
    """A fortune in dollars is as large as a count of seconds, but keeps no clock's pace."""
    unit = epoch_unit(values)
    if unit is None:
        return False
    steps = np.diff(values)
    steps = steps[steps != 0]
    minutes = steps / (60 * unit)
    if (np.abs(minutes - np.round(minutes)) < 1e-7).all() and len(np.unique(values)) >= _FEWEST_VALUES:
        return True
    if not _moves_one_way(steps):
        return False
    if _is_time_name(name):
        return True
    if not _are_whole(values):
        return _lies_on_line(values, 0)
    least, most = values.min(), values.max()
    return _keeps_pace(steps) or bool(least >= 1e9 * unit and (unit > 1 or most - least < least / 1000))


def _are_calendar_numbers(values: Floats) -> bool:
    """20210301, 202103, 2021.17 and their like, or the year of each row."""
    if _all_match(_COMPACT_STAMP, values):
        return True
    steps = np.diff(values)
    steps = steps[steps != 0]
    if values.min() >= 1500 and values.max() < 2200:
        if not _moves_one_way(steps):
            return False
        if _are_whole(values):
            return bool((np.abs(steps) == 1).all())
        days = np.abs(steps) * 365.25
        by_days = ((days > 0.9) & (days < 32) & (np.abs(days - np.round(days)) < 0.1)).all()
        by_months = any((np.abs(x - np.round(x)) < 0.07).all() for x in (12 * values, 100 * values))
        return bool(
            (by_months and np.abs(steps).max() < 1 and _keeps_pace(np.round(steps * 12), 0.5))
            or (by_months and set(np.round(np.abs(steps) * 100).tolist()) <= {1, 89})
            or (by_days and _keeps_pace(np.round(days), 0.5))
            or _lies_on_line(values, 0, 0.1)
        )
    dates = (spelling_of(number(value)) for value in values)
    if all(date and date.bare and date.unit != "year" and date.exists() for date in dates):
        return True
    return _moves_one_way(steps) and _all_match(re.compile(r"(?:1[5-9]|2[01])\d\d[1-4]"), values)


def _moves_one_way(steps: Floats) -> bool:
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _keeps_pace(steps: Floats, share: float = 0.7) -> bool:
    """One step for the most part, and multiples of it where rows were left out."""
    if not _moves_one_way(steps):
        return False
    sizes = np.abs(steps)
    pace = sizes.min()
    at_pace = int((sizes == pace).sum())
    # Interest that is rounded to whole units rises by one amount for long, and later by the next.
    creeps = len(sizes) - at_pace > 2 and (sizes[:at_pace] == pace).all()
    return at_pace >= share * len(sizes) and not (sizes % pace).any() and not creeps


def _lies_on_line(values: Floats, least_climb: float = 0.05, slack: float = 0.01) -> bool:
    """Interest looks straight until it has compounded for a while, so a line must also climb far enough."""
    climb = values[-1] - values[0]
    step = climb / (len(values) - 1)
    off = np.abs(values - values[0] - step * np.arange(len(values)))
    return bool(abs(climb) > least_climb * abs(values[0]) and (off <= slack * abs(step)).all())
