"""Options that may mend what a warning or error reports, and which of them to suggest to the caller."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from .wording import quoted, snake

P = ParamSpec("P")
T = TypeVar("T")


class Remedy(NamedTuple):
    """`option` is the API's field, and `effect` completes a sentence whose subject is the option."""

    option: str
    effect: str
    value: str | float | bool | None = None

    @property
    def keyword(self) -> str:
        """The option's name in Python."""
        return "from_" if self.option == "from" else snake(self.option)

    def stated(self) -> dict[str, Any]:
        return {field: value for field, value in self._asdict().items() if value is not None}

    def __str__(self) -> str:
        if self.value is None:
            return f"The option {self.keyword} {self.effect}."
        value = quoted(self.value) if isinstance(self.value, str) else self.value
        return f"{self.keyword}={value} {self.effect}."


COLUMNS = Remedy("columns", "reads only the columns listed")
FLAT = Remedy("warmUp", "keeps a series out of the market until it starts", "flat")
TRIM = Remedy("warmUp", "gives all series a common start", "trim")
PRICE = Remedy("price", "reads a target of prices as returns")


class _Call(NamedTuple):
    """The value of each keyword of a call, and whether it passes any other keyword on to the server."""

    keywords: Mapping[str, Any]
    is_open: bool = False


_call: ContextVar[_Call | None] = ContextVar("call", default=None)


@contextmanager
def advising(keywords: Mapping[str, Any], is_open: bool = False) -> Iterator[None]:
    """Inside the block, only these keywords are suggested."""
    token = _call.set(_Call(keywords, is_open))
    try:
        yield
    finally:
        _call.reset(token)


def advises(function: Callable[P, T]) -> Callable[P, T]:
    """Lets warnings and errors suggest the function's keywords, unless another such function called it."""
    parameters = inspect.signature(function).parameters.values()
    defaults = {each.name: each.default for each in parameters if each.kind == each.KEYWORD_ONLY}
    is_open = any(each.kind == each.VAR_KEYWORD for each in parameters)

    @wraps(function)
    def advised(*arguments: P.args, **given: P.kwargs) -> T:
        with advising(*(_call.get() or _Call(defaults | given, is_open))):
            return function(*arguments, **given)

    return advised


def usable(remedies: Iterable[Remedy], from_server: bool) -> Iterator[Remedy]:
    """Those that the called function takes, and was not given. A server offers only what its route takes."""
    keywords, is_open = _call.get() or _Call({})
    for remedy in remedies:
        had = keywords.get(remedy.keyword)
        is_given = had is not None and (remedy.value is None or had == remedy.value)
        if not is_given and (remedy.keyword in keywords or (is_open and from_server)):
            yield remedy
