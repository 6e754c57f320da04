"""The stored form of periods: 1999-01-04, 1999-01, 1999-Q1, 1999 or 1999-01-04T09:30:00."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from ..errors import InputError
from ..remedies import Remedy
from ..wording import quote
from .spelling import Spelling, spelling_of

_NO_PERIOD = frozenset({"", "na", "n/a", "#n/a", "nan", "nat", "null", ".", "none", "<na>"})
_DAY_IN_MS = 86_400_000
_PARSE_FIRST = "Parse the dates first, as with pandas.to_datetime and a format."

Describe = Callable[[int], str]


class PeriodList(NamedTuple):
    periods: list[str]
    # time, day, month, quarter, year, or label for what is no date.
    kind: str
    # For times that were moved to UTC, what their own clocks showed.
    clocks: list[str] | None = None


def read_periods(labels: Sequence[str], *, keep_times: bool = False) -> PeriodList:
    """Labels in their stored form and the order given. Those that are not dates stay as they are."""
    texts = [label.strip() for label in labels]
    for row, text in enumerate(texts):
        if text.lower() in _NO_PERIOD:
            raise InputError(f"The period at row {row + 1} is empty.")

    def describe(row: int) -> str:
        return f"{quote(texts[row])} at row {row + 1}"

    dates = _spell_all(_from_epoch_days(texts), describe)
    found = _canonical_dates(dates, keep_times, describe) if dates else PeriodList(texts, "label")
    refuse_repeats(found.periods)
    return found


def refuse_repeats(periods: Sequence[str]) -> None:
    seen: dict[str, int] = {}
    for row, period in enumerate(periods):
        if seen.setdefault(period, row) != row:
            raise InputError(
                f"Period {quote(period)} is repeated, at row {seen[period] + 1} and row {row + 1}. "
                "Each period takes one row. In a panel, pick one series; pivot a long table first.",
                Remedy("averageOver", "pools the series that a column names"),
                code="repeated-period",
            )


def _from_epoch_days(texts: list[str]) -> list[str]:
    if not all(re.fullmatch(r"-?\d{1,13}", text) and int(text) % _DAY_IN_MS == 0 for text in texts):
        return texts
    if not any(map(int, texts)):
        return texts
    return [(datetime(1970, 1, 1) + timedelta(milliseconds=int(text))).date().isoformat() for text in texts]


def _spell_all(texts: list[str], describe: Describe) -> list[Spelling] | None:
    spellings = [spelling_of(text) for text in texts]
    dates = [date for date in spellings if date]
    if all(date.bare for date in dates):
        # 1500, 1501, … may count rows and 199901 … 199952 may be weeks, so digits are dates only if most are.
        real = [date for date in dates if date.exists()]
        needed = len(texts) * (1 if all(date.unit == "year" for date in real) else 0.75)
        if not real or len(real) < needed:
            return None
    if len(dates) < len(texts):
        stray, example = spellings.index(None), spellings.index(dates[0])
        raise InputError(f"Period {describe(stray)} is not a date, though {describe(example)} is.")
    return dates


def _canonical_dates(dates: list[Spelling], keep_times: bool, describe: Describe) -> PeriodList:
    unit = dates[0].unit
    for row, date in enumerate(dates):
        if date.unit != unit:
            raise InputError(f"Period {describe(row)} is a {date.unit}, but {describe(0)} is a {unit}.")
        if date.two_digit_year:
            raise InputError(f"Period {describe(row)} has a two-digit year. {_PARSE_FIRST}")
    if any(date.separator for date in dates) and _is_day_first(dates, describe):
        dates = [date.day_first() for date in dates]
    for row, date in enumerate(dates):
        if not date.exists():
            raise InputError(f"Period {describe(row)} is not in the calendar.")
    periods = [date.date() for date in dates]
    timed = any(date.time and (keep_times or date.time != "00:00:00") for date in dates)
    if not timed or not (keep_times or len(set(periods)) < len(periods)):
        return PeriodList(periods, unit)
    zoned = [date.minutes_ahead is not None for date in dates]
    if any(zoned) and not all(zoned):
        raise InputError(
            f"Period {describe(zoned.index(True))} has a time zone, "
            f"but {describe(zoned.index(False))} has none."
        )
    times = [_time_of(date) for date in dates]
    # Moving to UTC can leave one row a day.
    days = [time[:10] for time in times]
    if not keep_times and len(set(days)) == len(days):
        return PeriodList(days, "day")
    clocks = [_clock_of(date) for date in dates] if any(date.minutes_ahead for date in dates) else None
    return PeriodList(times, "time", clocks)


def _clock_of(date: Spelling) -> str:
    return f"{date.date()}T{date.time or '00:00:00'}"


def _time_of(date: Spelling) -> str:
    written = _clock_of(date)
    if date.minutes_ahead is None:
        return written
    utc = datetime.fromisoformat(written[:19]) - timedelta(minutes=date.minutes_ahead)
    return f"{utc.isoformat()}{written[19:]}Z"


def _is_day_first(dates: list[Spelling], describe: Describe) -> bool:
    def first(applies: Callable[[Spelling], bool]) -> int:
        return next((row for row, date in enumerate(dates) if date.separator and applies(date)), -1)

    day_first, month_first = first(lambda date: date.month > 12), first(lambda date: date.day > 12)
    if day_first >= 0 and month_first >= 0 and day_first != month_first:
        raise InputError(
            f"{describe(day_first)} puts the day first, but {describe(month_first)} puts the month first. "
            "Write all dates one way."
        )
    doubtful = first(lambda date: date.month != date.day)
    if day_first >= 0 or month_first >= 0 or doubtful < 0:
        return day_first >= 0
    if dates[doubtful].separator == ".":
        return True
    swapped = _runs_monthly([date.day_first() for date in dates])
    if swapped != _runs_monthly(dates):
        return swapped
    raise InputError(
        f"{describe(doubtful)} could put the month or the day first, and no other date settles it. "
        + _PARSE_FIRST
    )


def _runs_monthly(dates: list[Spelling]) -> bool:
    """Monthly dates give themselves away by keeping their pace across a new year."""
    months = sorted({12 * date.year + date.month - 1 for date in dates})
    if len({date.day for date in dates}) > 1 or len(months) < 3:
        return False
    steps = [later - earlier for earlier, later in zip(months, months[1:], strict=False)]
    pace = min(steps)
    return any(step == pace and month % 12 + step >= 12 for month, step in zip(months, steps, strict=False))
