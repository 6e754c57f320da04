"""A project's CSV files put an apostrophe before a period that a spreadsheet would run as a formula."""

import re
from collections.abc import Sequence

_GUARDED = re.compile(r"'+(?!-[0-9]+(\.[0-9]+)?$)\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")


def unguard_periods(given: Sequence[str], wanted: Sequence[str]) -> Sequence[str]:
    """Takes those apostrophes off, unless they belong to the periods wanted."""
    if set(given) <= set(wanted):
        return given
    return [label[1:] if _GUARDED.match(label) else label for label in given]
