"""The table of formats. Code asks a format what it has, and never compares its number."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from ..errors import LedgerError, VerificationError

T = TypeVar("T")


class Format(NamedTuple):
    number: int
    # The kind of all its projects, or None if each entry states a kind.
    kind: str | None
    # Batches and sealed summaries state its number.
    is_stated: bool = False
    # No entry's time is before its predecessor's.
    ordered_times: bool = False
    # A position takes two bits, and not a byte.
    packed_positions: bool = False
    # A project stores the logarithms of its returns, since each platform's differ.
    stored_logarithms: bool = False
    # A contribution keeps its models' parameters, and whether they were chosen adaptively.
    provenance: bool = False
    # A calibrated Sharpe ratio is studentized by its influence function, which misleads on skewed returns.
    sharpe_by_influence: bool = False
    # A project chooses the test that gives its verdict, so a summary also names the model with the largest t.
    headline: bool = False
    # A model that repeats another takes no finalist's place, so a leader keeps its ω.
    distinct_finalists: bool = False
    # A finalist that is ruined in a held period is not tested.
    excludes_ruined: bool = False
    # A recorded test keeps its sentences beside its figures.
    stored_words: bool = False


_SINCE_2 = {"is_stated": True, "ordered_times": True, "packed_positions": True, "provenance": True}
FORMATS = {
    1: Format(1, "search", stored_logarithms=True, stored_words=True),
    2: Format(2, "search", **_SINCE_2, sharpe_by_influence=True, stored_words=True),
    3: Format(3, None, **_SINCE_2, headline=True, distinct_finalists=True, excludes_ruined=True),
}
# What new projects and `check` use.
DEFAULT_FORMAT = 3


def known_format(number: Any, what: str, error: type[LedgerError] = VerificationError) -> Format:
    """The row of the format that `what` is in."""
    if type(number) is not int or number not in FORMATS:
        cause = f"{what} is in format {number!r:.80}, and this client knows formats 1 to {max(FORMATS)}"
        raise error(f"{cause}; upgrade reality-ledger", code="unknown-format")
    return FORMATS[number]


def format_of(definition: Mapping[str, Any]) -> Format:
    """A project's format. A definition in the first does not state it."""
    return known_format(definition.get("ledgerFormat", 1), "the project")


def kind_of(entry: Mapping[str, Any], kinds: Mapping[str, T]) -> T:
    """What a layer's table of kinds has for the project that an entry belongs to."""
    name = known_format(entry.get("format"), "the entry").kind or entry.get("kind")
    if name == "forward" and name not in kinds:
        cause = "the project is a forward test, and the Python package reads only searches"
        remedy = "use the reality-ledger command or the TypeScript SDK"
        raise VerificationError(f"{cause}; {remedy}", code="unknown-kind")
    if not isinstance(name, str) or name not in kinds:
        cause = f"the project is of the kind {name!r:.80}, which this client does not know"
        raise VerificationError(f"{cause}; upgrade reality-ledger", code="unknown-kind")
    return kinds[name]
