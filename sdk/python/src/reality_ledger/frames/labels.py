"""The periods of an index or a column, from pandas, polars, NumPy or plain Python."""

from datetime import date
from typing import Any

import numpy as np

from ..errors import InputError
from ..wording import number
from .canonical import PeriodList, read_periods, refuse_repeats

_DAY_IN_MINUTES = 1440
_MOST_MINUTES_AHEAD = 14 * 60


def library_of(data: Any) -> str:
    """`pandas` or `polars` for their objects and subclasses of them, found without importing either."""
    modules = (kind.__module__.partition(".")[0] for kind in type(data).__mro__)
    return next((module for module in modules if module in ("pandas", "polars")), "")


def period_labels(index: Any) -> list[str]:
    """The stored spelling of each period of an index, a column or a list, in the order given."""
    return periods_of(index).periods


def periods_of(index: Any) -> PeriodList:
    if isinstance(index, str | bytes) or not hasattr(index, "__iter__"):
        raise InputError("periods: must be an index, a column or a list, with one label a row.")
    if getattr(index, "nlevels", 1) > 1:
        raise InputError("The rows have a MultiIndex, but each period takes one row. Unstack it first.")
    library = library_of(index)
    if library == "polars":
        if zone := getattr(index.dtype, "time_zone", None):
            return _from_stamps(index.dt.replace_time_zone(None).to_numpy(), index.to_numpy(), zone)
        index = index.to_numpy()
    elif library == "pandas":
        array = index.array
        if getattr(array, "tz", None) is not None:
            local, utc = array.tz_localize(None).to_numpy(), array.tz_convert(None).to_numpy()
            return _from_stamps(local, utc, str(array.tz))
        if str(array.dtype).startswith("period[W"):
            index = array.asfreq("D", how="end").astype(str)
        else:
            index = array.astype(str) if str(array.dtype).startswith("period") else index.to_numpy()
    if isinstance(index, np.ndarray) and index.dtype.kind == "M":
        return _from_stamps(index)
    return read_periods([number(float(x)) if isinstance(x, float | np.floating) else str(x) for x in index])


def is_period(value: object) -> bool:
    return isinstance(value, date | np.datetime64) or type(value).__name__ == "Period"


def _from_stamps(local: Any, utc: Any = None, zone: str = "") -> PeriodList:
    """With one row a day, the days of the local clock. Otherwise instants, in UTC if they have a zone."""
    if np.isnat(local).any():
        raise InputError(f"The period at row {np.isnat(local).argmax() + 1} is empty.")
    if np.datetime_data(local.dtype)[0] in ("Y", "M"):
        return read_periods(np.datetime_as_string(local).tolist())
    days = local.astype("datetime64[D]")
    if len(np.unique(days)) == len(days) or (days == local).all():
        if utc is not None and (utc == local).all():
            _refuse_midnights_ahead(utc)
        periods = np.datetime_as_string(days).tolist()
        refuse_repeats(periods)
        return PeriodList(periods, "day")
    if utc is None:
        return read_periods(_texts_of(local))
    found = read_periods([f"{text}Z" for text in _texts_of(utc)])
    return found if "UTC" in zone and (utc == local).all() else found._replace(clocks=_texts_of(local))


def _texts_of(stamps: Any) -> list[str]:
    if np.datetime_data(stamps.dtype)[0] in ("h", "m"):
        stamps = stamps.astype("datetime64[s]")
    return [str(text) for text in np.datetime_as_string(stamps)]


def _refuse_midnights_ahead(utc: Any) -> None:
    """Daily stamps from east of Greenwich fall on the day before, once they are put in UTC."""
    minutes = (utc - np.datetime64(0, "s")) / np.timedelta64(1, "m")
    ahead = -minutes % _DAY_IN_MINUTES
    if len(utc) < 2 or (ahead % 15).any() or not 0 < ahead.max() <= _MOST_MINUTES_AHEAD:
        return
    # Closing times run from Monday to Friday as they stand.
    weekdays = set(((minutes // _DAY_IN_MINUTES + 3) % 7).tolist())
    if np.ptp(ahead) > 120 or (4 in weekdays and not weekdays & {5, 6}):
        return
    row = int((ahead > 0).argmax())
    hours, rest = divmod(int(ahead[row]), 60)
    raise InputError(
        f'Period "{utc[row].astype("datetime64[s]")}Z" at row {row + 1} is midnight of the next day at '
        f"+{hours:02}:{rest:02}, so every date may be a day early. Convert the index to where the data is "
        'from, as with tz_convert("Asia/Tokyo"), or drop its zone to keep the dates as written.'
    )
