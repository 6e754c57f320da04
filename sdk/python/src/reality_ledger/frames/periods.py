"""Arithmetic on canonical periods, and the matching of two lists of them."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..wording import quote, quote_some
from .canonical import PeriodList, read_periods

_FINEST_FIRST = ("time", "day", "month", "quarter", "year")
_MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}
# Four-digit labels outside these years are row numbers.
_EARLIEST_YEAR, _LATEST_YEAR = 1600, 2200
# No month's last trading day is earlier.
_FIRST_CLOSING_DAY = 24
_FORMS = {
    "time": r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d.*",
    "day": r"\d{4}-\d\d-\d\d",
    "month": r"\d{4}-(0[1-9]|1[0-2])",
    "quarter": r"\d{4}-Q[1-4]",
    "year": r"(1[5-9]|2[01])\d\d",
}
# A project's CSV files put an apostrophe before a period that a spreadsheet would run as a formula.
_GUARDED = re.compile(r"'+(?!-[0-9]+(\.[0-9]+)?$)\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")

Order = NDArray[np.intp]


def _coarser(a: str, b: str) -> str:
    return max(a, b, key=_FINEST_FIRST.index)


def _month_of(period: str) -> int:
    if len(period) == 4:
        return 1
    return 3 * int(period[6]) - 2 if period[5] == "Q" else int(period[5:7])


def _period_at(period: str, unit: str) -> str:
    if unit == "quarter":
        return f"{period[:4]}-Q{(_month_of(period) + 2) // 3}"
    return period[: {"time": None, "day": 10, "month": 7, "year": 4}[unit]]


def _slot_of(period: str, months: int) -> int:
    return (12 * int(period[:4]) + _month_of(period) - 1) // months


def _is_at_edge(period: str, unit: str) -> bool:
    """Whether a period opens or closes its month, quarter or year, allowing for weekends and holidays."""
    month = _month_of(period) - 1
    day = int(period[8:10]) if len(period) >= 10 else None
    last_month = month + 2 if period[5] == "Q" else month
    opens = month % _MONTHS_IN[unit] == 0 and (day is None or day <= 5)
    return opens or ((last_month + 1) % _MONTHS_IN[unit] == 0 and (day is None or day >= _FIRST_CLOSING_DAY))


def _frequency_of(periods: list[str], kind: str) -> str:
    """The unit that a list steps by, which may be coarser than its spelling: month-end dates are months."""
    if kind == "time" or len(periods) < 2:
        return kind
    for unit, months in _MONTHS_IN.items():
        if unit == kind:
            break
        if not all(_is_at_edge(period, unit) for period in periods):
            continue
        slots = {_slot_of(period, months) for period in periods}
        followed = sum(slot + 1 in slots for slot in slots)
        # 31 January and 1 February fall in consecutive months, but are consecutive days.
        straddles = 0 < sum(int(period[8:10] or 0) <= 5 for period in periods) < len(periods)
        if len(slots) == len(periods) and 2 * followed >= len(slots) - 1 and not straddles:
            return unit
    return kind


def _unguard_periods(given: Sequence[str], wanted: Sequence[str]) -> Sequence[str]:
    """Takes the apostrophes off that guard against formulas, unless they belong to the periods wanted."""
    if set(given) <= set(wanted):
        return given
    return [label[1:] if _GUARDED.match(label) else label for label in given]


def _duration_key(label: str) -> str:
    """A duration in one spelling, since pandas' versions and NumPy each have their own. Others stay."""
    if counted := re.fullmatch(r"(-?\d+) (|milli|micro|nano)seconds", label):
        return f"{int(counted[1]) * 1000 ** ['nano', 'micro', 'milli', ''].index(counted[2])} nanoseconds"
    parts = re.fullmatch(r"(-?\d+) days?(?: \+?(\d\d):(\d\d):(\d\d)(?:\.(\d{1,9}))?)?", label)
    if not parts:
        return label
    days, hours, minutes, seconds = map(int, parts.groups("0")[:4])
    whole = ((24 * days + hours) * 60 + minutes) * 60 + seconds
    return f"{whole * 10**9 + int((parts[5] or '').ljust(9, '0'))} nanoseconds"


def are_clock_times(periods: Sequence[str] | None) -> bool:
    """Whether stored periods are times without a zone, as earlier releases made of a zoned Parquet file."""
    return bool(periods and re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:.]+", periods[0]))


def match_periods(wanted: Sequence[str], given: Sequence[str]) -> Order:
    """For each wanted period, its row in `given`. Both must hold the same periods, however spelled."""
    if list(wanted) == list(given):
        return np.arange(len(wanted))
    a, b = read_periods(wanted), read_periods(_unguard_periods(given, wanted))
    ours, theirs = a.periods, b.periods
    if "label" in (a.kind, b.kind):
        ours, theirs = ([_duration_key(period) for period in each] for each in (ours, theirs))
    else:
        frequency = _frequency_of(ours, a.kind)
        unit = frequency if frequency == _frequency_of(theirs, b.kind) else _coarser(a.kind, b.kind)
        ours, theirs = ([_period_at(period, unit) for period in each] for each in (ours, theirs))
    if a.kind == b.kind == "time" and not any(re.search(r"\.\d{4}", period) for period in ours):
        # Earlier releases cut Parquet's stamps to the millisecond, and the same data must still match those.
        theirs = [re.sub(r"\.\d+", lambda part: part[0][:4].rstrip("0").rstrip("."), x) for x in theirs]
    row_of, is_wanted = _rows_by_key(theirs, given), _rows_by_key(ours, wanted)
    missing = [wanted[row] for row, key in enumerate(ours) if key not in row_of]
    extra = [given[row] for row, key in enumerate(theirs) if key not in is_wanted]
    faults = [
        f"{len(some)} {noun.format('' if len(some) == 1 else 's')} ({quote_some(some, 5)})"
        for some, noun in ((missing, "period{} missing"), (extra, "extra period{}"))
        if some
    ]
    if faults:
        advice = " Cut the data to the range of periods first." if extra else ""
        raise InputError(
            f"The periods do not match: {' and '.join(faults)}.{advice}", code="periods-mismatch"
        )
    return np.array([row_of[key] for key in ours], dtype=np.intp)


def _rows_by_key(keys: list[str], labels: Sequence[str]) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row, key in enumerate(keys):
        if rows.setdefault(key, row) != row:
            raise InputError(
                f"Period {quote(key)} is repeated: both {quote(labels[rows[key]])} and "
                f"{quote(labels[row])} fall in it."
            )
    return rows


def oldest_first(found: PeriodList) -> Order | None:
    """The order that sorts dates or reverses descending numbers. None if the rows are to stay as they are."""
    if found.kind == "label":
        try:
            numbers = np.array(found.periods, dtype=float)
        except ValueError:
            return None
        return np.arange(len(numbers))[::-1] if len(numbers) > 1 and (np.diff(numbers) < 0).all() else None
    # Without its Z, a whole second sorts before its fractions.
    keys = [period.rstrip("Z") for period in found.periods]
    return None if keys == sorted(keys) else np.argsort(keys)


def first_row_from(periods: Sequence[str], label: str) -> int:
    """The first row at or after a holdout's first period, which may be coarser; or their number."""
    found = read_periods(periods)
    if found.kind == "label":
        if label.strip() not in found.periods:
            raise InputError(f"Option holdout is {quote(label)}, which is no period of the data.")
        return found.periods.index(label.strip())
    bound = read_periods([label], keep_times=found.kind == "time")
    if bound.kind == "label":
        raise InputError(f"Option holdout is {quote(label)}, not a date such as {periods[0]}.")
    unit = _coarser(found.kind, bound.kind)
    limit, *keys = (_period_at(period, unit).rstrip("Z") for period in bound.periods + found.periods)
    return next((row for row, key in enumerate(keys) if key >= limit), len(keys))


def periods_not_ended(periods: list[str], time: str) -> list[str]:
    """The canonical periods that had not ended at a time in UTC.

    A period with no zone is read on the clock that is furthest ahead, UTC+14. One that ends today counts as
    ended, since its market may have shut.
    """
    fits = (kind for kind, form in _FORMS.items() if all(re.fullmatch(form, x, re.ASCII) for x in periods))
    kind, now = next(fits, None), datetime.fromisoformat(time[:19])
    utc, latest, tomorrow = ((now + timedelta(hours=hours)).isoformat() for hours in (0, 14, 14 + 24))
    if kind is None:
        return []
    if kind == "time":
        return [period for period in periods if period[:19] > (utc if period.endswith("Z") else latest)]
    frequency = _frequency_of(periods, kind)

    def is_future(period: str) -> bool:
        # A month's first day stands for the whole month, but its last trading day is where it ends.
        unit = "day" if kind == "day" and int(period[8:]) >= _FIRST_CLOSING_DAY else frequency
        return _period_at(period, unit) >= _period_at(tomorrow, unit)

    return list(filter(is_future, periods))


def _in_years(period: str) -> float:
    if not re.fullmatch(r"\d{4}(-Q[1-4]|-\d\d(-\d\d.*)?)?", period, re.ASCII):
        return math.nan
    if len(period) == 4 and not _EARLIEST_YEAR <= int(period) <= _LATEST_YEAR:
        return math.nan
    if len(period) < 10:
        return _slot_of(period, 1) / 12
    try:
        moment = datetime.strptime(period[:19], "%Y-%m-%d" if len(period) == 10 else "%Y-%m-%dT%H:%M:%S")
    except ValueError:
        # A label that only starts like a date.
        return math.nan
    return (moment - datetime(1970, 1, 1)).total_seconds() / (365.25 * 86_400)


def periods_per_year(periods: Sequence[str] | None, least_years: float = 0) -> float | None:
    """The mean number of periods in a year. None unless they are dates that span over `least_years`."""
    span = _in_years(periods[-1]) - _in_years(periods[0]) if periods else math.nan
    return (len(periods) - 1) / span if periods and span > least_years else None
