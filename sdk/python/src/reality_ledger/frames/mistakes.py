"""Likely mistakes in models that are valid as they stand. None of them looks at a p-value."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..errors import LedgerWarning
from ..remedies import COLUMNS, Remedy
from ..scoring import Study
from ..scoring.arithmetic import Flags, Floats
from ..wording import quoted
from . import signs
from .file_mistakes import file_mistakes, shift_by

# Percent against decimals is a factor of 100; honest models on one data set seldom differ by this much.
_SCALE_GAP = 25
_LEVELS = "look like levels, such as an equity curve, and not returns (from gross returns, subtract 1)"
_REMEDIES = {
    "looks-like-levels": [Remedy("levels", "reads every series as a curve", True)],
    "looks-ahead": [Remedy("shift", "holds a position decided at one period's close during the next", 1)],
    "never-trades": [COLUMNS],
    "copy-of-target": [shift_by(1)],
    "signed-errors": [Remedy("input", "takes the forecasts themselves instead", "forecast")],
}

# A mistake's code, what is said of the models that make it, and which those are.
Mistakes = Iterator[tuple[str, str, Flags]]


def likely_mistakes(study: Study, names: Sequence[str], matrix: Floats) -> list[str]:
    """Warnings about the models. The study and the matrix must cover the search periods only."""
    return list(map(str, mistakes_in(study, names, matrix)))


def mistakes_in(
    study: Study, names: Sequence[str], matrix: Floats, *, is_contribution: bool = False
) -> list[LedgerWarning]:
    benchmark, target = study.benchmark[None], None if study.target is None else study.target[None]
    found = []
    with np.errstate(all="ignore"):
        of_file = list(file_mistakes(study, names, matrix, is_contribution))
        if study.input == "performance" and signs.looks_like_levels(benchmark)[0]:
            found.append(("looks-like-levels", f"The benchmark's values {_LEVELS}."))
        for code, says, flags in _mistakes(study.input, matrix, benchmark, target):
            if flags.any():
                found.append(
                    (code, f"{_listed([names[k] for k in np.flatnonzero(flags).tolist()])}: {says}.")
                )
    return of_file + [LedgerWarning(message, *_REMEDIES.get(code, ()), code=code) for code, message in found]


def _listed(names: list[str]) -> str:
    rest = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return f"{'Model' if len(names) == 1 else 'Models'} {', '.join(map(quoted, names[:3]))}{rest}"


def _every(flags: Flags) -> Flags:
    return np.asarray(flags.all(axis=1))


def _mistakes(input: str, matrix: Floats, benchmark: Floats, target: Floats | None) -> Mistakes:
    yield "copy-of-benchmark", "a copy of the benchmark, which cannot beat it", _every(matrix == benchmark)
    if input == "performance":
        yield "looks-like-levels", f"values that {_LEVELS}", signs.looks_like_levels(matrix)
    if input in ("position", "weight") and target is not None:
        says = "following the same row's return far more than chance allows"
        rule = "Row t must be what was held during period t"
        yield "looks-ahead", f"{says}. {rule}", signs.follows_own_return(matrix, target[0])
    if input not in ("loss", "forecast") and benchmark.any():
        says = "always 0, like a rule that never trades, which beats any benchmark that loses"
        yield "never-trades", f"{says}; if it failed to run, leave it out", _every(matrix == 0)
    if input not in ("position", "weight"):
        for size, flags in _scale_mistakes(input, matrix, benchmark, target):
            yield "different-scale", f"values {size}; check for percent against decimals", flags
    if input == "loss":
        if (benchmark >= 0).all() and benchmark.any():
            says = "no positive loss where the benchmark's are never negative; check the sign"
            yield "wrong-sign", says, _every(matrix <= 0)
        says = "values that look like signed errors, which as losses would reward erring one way; square them"
        yield "signed-errors", says, signs.looks_like_signed_errors(matrix)
    if input == "forecast":
        yield "copy-of-target", "a copy of the target; check that it was a forecast", _every(matrix == target)


def _scale_mistakes(
    input: str, matrix: Floats, benchmark: Floats, target: Floats | None
) -> Iterator[tuple[str, Flags]]:
    sizes = signs.typical_size(matrix)
    reference = signs.typical_size(benchmark if target is None else target)[0]
    is_returns = input == "performance"
    # Interest is rightly far smaller than any risky return, so each is set only against its own sort.
    steady = signs.looks_like_interest(matrix) & is_returns
    dwarfs_peers = np.zeros(len(sizes), bool)
    for sort in (steady, ~steady):
        if sort.any() and (middle := np.sort(sizes[sort])[(sort.sum() - 1) // 2]) > 0:
            dwarfs_peers |= sort & (sizes > _SCALE_GAP * middle)
    among_peers = f"over {_SCALE_GAP} times the size of the other models'"
    if reference == 0 or (is_returns and signs.looks_like_cash(benchmark)[0]):
        yield among_peers, dwarfs_peers
        return
    is_benchmark_steady = is_returns and bool(signs.looks_like_interest(benchmark)[0])
    outgrows_rightly = ~steady & is_benchmark_steady
    yield among_peers, outgrows_rightly & dwarfs_peers
    owner = "the benchmark's" if target is None else "the target's"
    yield f"over {_SCALE_GAP} times the size of {owner}", ~outgrows_rightly & (sizes > _SCALE_GAP * reference)
    # Forecasts of a noisy target are rightly far smaller than it, unless the benchmark's are not.
    if input == "forecast" and signs.typical_size(benchmark)[0] < reference / 2:
        return
    small = (sizes > 0) & (sizes < reference / _SCALE_GAP)
    if small.any():
        small &= ~(signs.looks_like_cash(matrix) if is_benchmark_steady else steady)
    yield f"under 1/{_SCALE_GAP} the size of {owner}", small
