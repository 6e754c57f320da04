"""Numbers and names in messages, spelled as the server spells them.

Every p-value goes through `probability`, and every amount through `quantity`.
"""

import json
import math
import re
from collections.abc import Mapping, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

PER_PERIOD: Mapping[str, Any] = {"name": "per-period", "scale": 1}

_LONGEST_QUOTE = 60
_AFTER_A_FIGURE = {
    "per-period": " a period",
    "per-year": " a year",
    "percent-per-year": "% a year",
    "percent-of-loss": "% of the benchmark's loss",
    "percentage-points": " percentage points",
}


def number(value: float) -> str:
    """A number as JavaScript prints it."""
    value = float(value)
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    if value == 0:
        return "0"
    exact = Decimal(repr(value)).normalize()
    return format(exact, "f" if 1e-6 <= abs(value) < 1e21 else "e")


def fixed(value: float, decimals: int) -> str:
    """So many decimals, with a tie rounded away from 0."""
    return str(Decimal(value).quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP))


def rounded(value: float, digits: int) -> float:
    """So many significant digits, with a tie rounded away from 0."""
    exact = Decimal(value)
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() + 1 - digits), ROUND_HALF_UP))


def percent(share: float) -> str:
    return f"{number(rounded(100 * share, 6))}%"


def probability(p: float | None) -> str:
    """Three decimals, or as many more as keep it from reading as 0, or as exactly 0.05 when it is not."""
    if p is None:
        return "–"
    if p < 0.00095:
        return "< 0.00001" if p < 1e-5 else fixed(p, 5)
    return fixed(p, 5 if p != 0.05 and fixed(p, 3) == "0.050" else 3)


def p_text(p: float | None) -> str:
    """A p-value as it stands in a sentence."""
    return f"p = {probability(p)}".replace("= <", "<")


def quantity(x: float) -> str:
    """Any figure but a count or a p-value: three significant digits, or a whole number."""
    three_digits = Context(3, ROUND_HALF_UP).create_decimal
    if x and not 1e-6 <= abs(x) < 1e9:
        text = f"{three_digits(x):.2e}"
    elif x % 1 == 0 or abs(x) >= 100:
        text = f"{math.floor(x + 0.5):,}"
    else:
        # JavaScript rounds the shortest spelling here, and the exact value above.
        short = three_digits(str(x))
        text = f"{short:.{2 - short.adjusted()}f}"
    return text.replace("-", "−")


def worded(figure: float, unit: Mapping[str, Any]) -> str:
    """A figure that is in the unit already, in full: "5.42% a year"."""
    return quantity(figure) + _AFTER_A_FIGURE[unit["name"]]


def count(n: int, noun: str, plural: str | None = None) -> str:
    return f"{n:,} {noun if n == 1 else plural or noun + 's'}"


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def quote(text: str) -> str:
    """A user's text inside a message: quoted, on one line, and short."""
    return quoted(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def quote_some(texts: Sequence[str], most: int = 20) -> str:
    shown = ", ".join(map(quote, texts[:most]))
    return f"{shown} and {len(texts) - most} more" if len(texts) > most else shown


def printable(text: str) -> str:
    """Text without the control characters that could drive a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "\ufffd", text)


def snake(name: str) -> str:
    """`naivePValue` as `naive_p_value`. The symbols `V`, `B`, `R` and `T` stay as they are."""
    if len(name) == 1:
        return name
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def camel(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options under their names on the wire, less those that are None. `from_` is `from`."""
    return {
        re.sub(r"_(.)", lambda match: match[1].upper(), name.rstrip("_")): value
        for name, value in options.items()
        if value is not None
    }
