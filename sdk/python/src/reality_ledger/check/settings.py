"""Refuses the options of a check that have no meaning, and fills in the rest."""

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import InputError
from ..frames.inputs import TRAITS
from ..frames.periods import first_row_from
from ..wording import number, quote, quoted

_LEAST_PERIODS, _MOST_PERIODS = 8, 1_000_000
_DEFAULT_FINALISTS = 3
_MOST_DRAWS, _MOST_BLOCKS, _MOST_SCORES = 300_000_000, 50_000_000, 100_000_000
_ELSEWHERE = "only `reality-ledger check` and a server's reality-check test have this option."
_ADVICE = {
    **dict.fromkeys(("method", "lags", "confidence_set"), _ELSEWHERE),
    "by": "run check on each group, as with groupby.",
    "measures": "a check has one measure; use measure.",
    "drop_missing": "drop the rows first, as with dropna.",
    **dict.fromkeys(("from_", "to", "where"), "select the rows first."),
}


def refuse_unknown(options: Mapping[str, Any]) -> None:
    for name, value in options.items():
        if name not in _ADVICE:
            raise TypeError(f"check() got an unexpected keyword argument {name!r}")
        if not (name == "method" and value == "bootstrap"):
            raise InputError(f"{name}: {_ADVICE[name]}")


def require_choice(name: str, value: Any, choices: Sequence[Any]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}.")


def require_count(name: str, value: Any, least: int, most: int) -> None:
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}.")


def require_numbers(**options: Any) -> None:
    for name, value in options.items():
        if value is not None and not (isinstance(value, numbers.Real) and math.isfinite(value)):
            raise InputError(f"{name}: must be a number, not {value!r}.")


def choose_measure(input: str, measure: str | None, cost: float | None, quantile: float | None) -> str:
    traits = TRAITS[input]
    measure = traits.measures[0] if measure is None else measure
    if measure not in traits.measures:
        raise InputError(
            f"The measure {quoted(str(measure))} does not apply. "
            f'Input "{input}" has the measures: {", ".join(traits.measures)}.'
        )
    if cost and traits.target != "returns":
        raise InputError(
            f"cost: applies to positions and weights, whose trades can be seen, not to {traits.noun}."
        )
    if cost and not 0 < cost < 1:
        raise InputError(
            f"cost: must be from 0 to below 1, not {number(cost)}. "
            "It is a fraction of each unit traded: 0.001 is ten basis points."
        )
    if measure != "pinball" and quantile is not None:
        raise InputError("quantile: only the measure pinball has one.")
    if measure == "pinball" and not 0 < (quantile or 0) < 1:
        raise InputError(
            "quantile: the measure pinball needs the quantile being forecast, between 0 and 1, such as 0.95."
        )
    return measure


def require_headline(headline: str | None, held: int, calibrated: bool) -> None:
    if headline is None:
        return
    require_choice("headline", headline, ("reality-check", "spa"))
    if held:
        raise InputError(
            "headline: with a holdout, the holdout's own test gives the verdict. Leave one of them out."
        )
    if headline == "spa" and not calibrated:
        raise InputError(
            "headline: spa needs calibration, without which SPA rejects far too often on short samples."
        )


def require_periods(n: int) -> None:
    require_count("n, the number of periods,", n, _LEAST_PERIODS, _MOST_PERIODS)


def require_bootstrap(n: int, B: int, q: float, rng: str, seed: Any, kept_models: int) -> None:
    require_periods(n)
    require_count("B, the number of resamples,", B, 100, 100_000)
    require_choice("rng", rng, ("seedrandom", "ran2"))
    if q is None or not 0 < q <= 1:
        raise InputError(f"q must be above 0 and at most 1 (the mean block length is 1/q), not {q}.")
    if n * B > _MOST_DRAWS:
        raise InputError(f"n·B is {n * B:,}, above the limit of {_MOST_DRAWS:,}. Lower B.")
    if n * B * q > _MOST_BLOCKS:
        blocks = math.ceil(n * B * q)
        raise InputError(f"n·B·q is {blocks:,}, above the limit of {_MOST_BLOCKS:,}. Lower B or q.")
    if kept_models * B > _MOST_SCORES:
        raise InputError(
            f"models·B is {kept_models * B}, and the limit with these options is {_MOST_SCORES}."
        )
    is_integer = isinstance(seed, numbers.Integral) and not isinstance(seed, bool) and abs(int(seed)) < 2**53
    if not is_integer and not (isinstance(seed, str) and seed.strip()):
        raise InputError("seed: must be an integer or one line of text")
    if rng == "ran2" and not is_integer:
        raise InputError("seed: ran2 needs an integer")


def resolve_holdout(
    asked: Any, finalists: int | None, n: int, periods: Sequence[str] | None
) -> tuple[int, int | None]:
    """The held periods, from a count, a fraction or the first of them; and the number of finalists."""
    if not asked:
        if finalists is not None:
            raise InputError("finalists: only a holdout has finalists")
        return 0, None
    finalists = _DEFAULT_FINALISTS if finalists is None else finalists
    require_count("finalists", finalists, 1, 100)
    amount = float(asked) if isinstance(asked, numbers.Real) else None
    require_numbers(holdout=amount)
    text = str(asked) if amount is None else number(amount)
    held: float
    if amount is not None and 0 <= amount < 1:
        held = math.floor(amount * n + 0.5)
    # No count is above n, so a larger number is a year.
    elif amount is not None and (amount <= n or not periods):
        held = amount
    elif periods:
        held = n - first_row_from(periods, text)
    else:
        raise InputError(
            f"holdout: {quote(text)} names a period, but there are none. "
            "Give a number of periods or a fraction."
        )
    if float(held).is_integer() and _LEAST_PERIODS <= held <= n - _LEAST_PERIODS:
        return int(held), int(finalists)
    raise InputError(
        f"holdout: {text} would hold {number(held)} of the {n} periods. "
        f"The search and the holdout each need a whole number of them, {_LEAST_PERIODS} or more."
    )
