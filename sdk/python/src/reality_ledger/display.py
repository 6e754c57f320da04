"""How replies and results are shown: as records, as data frames, and as progress."""

import html
import importlib
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .wording import printable, snake

Rows = list[tuple[str, str]]

# The users' own names, which keep their spelling.
_VERBATIM = frozenset({"params"})
_LONGEST_LIST = 6


def _wrap(value: Any) -> Any:
    if isinstance(value, dict):
        return Record(value)
    return [_wrap(item) for item in value] if isinstance(value, list) else value


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{snake(key)}: {_brief(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        rest = [f"… {len(value)} in all"] if len(value) > _LONGEST_LIST else []
        return "[" + ", ".join([*map(_brief, value[:_LONGEST_LIST]), *rest]) + "]"
    return repr(value)


def text_table(rows: Iterable[tuple[str, str]]) -> str:
    """Labels and values in two columns, for a terminal."""
    listed = [(printable(label), printable(value)) for label, value in rows]
    width = max((len(label) for label, _ in listed), default=0)
    return "\n".join(f"{label:<{width}}  {value}" for label, value in listed)


def html_table(rows: Iterable[tuple[str, str]]) -> str:
    """Labels and values in two columns, escaped, for a notebook."""
    left = 'style="text-align:left"'
    cells = (
        f"<tr><th {left}>{html.escape(label)}</th><td {left}>{html.escape(value)}</td></tr>"
        for label, value in rows
    )
    return f"<table>{''.join(cells)}</table>"


class Record:
    """A read-only view of a reply, with its fields as snake_case attributes. `raw` is the reply itself."""

    raw: dict[str, Any]

    def __init__(self, raw: dict[str, Any]) -> None:
        self.__dict__["raw"] = raw

    def __getattr__(self, name: str) -> Any:
        for key, value in self.__dict__.get("raw", {}).items():
            if name in (key, snake(key)):
                return value if key in _VERBATIM else _wrap(value)
        raise AttributeError(f"{type(self).__name__} has no field {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"{type(self).__name__} is read-only")
        self.__dict__[name] = value

    def __getitem__(self, name: str) -> Any:
        try:
            return Record.__getattr__(self, name)
        except AttributeError:
            raise KeyError(name) from None

    def get(self, name: str, default: Any = None) -> Any:
        """A field that a reply may leave out."""
        return self[name] if name in self else default  # noqa: SIM401

    def __contains__(self, name: object) -> bool:
        return any(name in (key, snake(key)) for key in self.raw)

    def __iter__(self) -> Iterator[str]:
        return map(snake, self.raw)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.raw == other.raw

    def _rows(self) -> Rows:
        return [
            (snake(key), item if isinstance(item, str) else _brief(item)) for key, item in self.raw.items()
        ]

    def __repr__(self) -> str:
        fields = ", ".join(f"{snake(key)}={_brief(value)}" for key, value in self.raw.items())
        line = printable(f"{type(self).__name__}({fields})")
        return line if len(line) <= 100 else text_table(self._rows())

    def _repr_html_(self) -> str:
        return html_table(self._rows())


def to_frame(rows: Iterable[Mapping[str, Any]]) -> Any:
    """Rows with snake_case columns: a pandas frame, or else a polars one, or else a list of dicts."""
    records = [{snake(key): value for key, value in row.items()} for row in rows]
    try:
        return importlib.import_module("pandas").DataFrame(records)
    except ImportError:
        pass
    try:
        return importlib.import_module("polars").DataFrame(records, infer_schema_length=None, strict=False)
    except ImportError:
        return records


class Progress:
    """One line on stderr that counts long work. By default it shows only in a terminal or a notebook."""

    QUIET_SECONDS = 1.0
    REFRESH_SECONDS = 0.2

    def __init__(self, total: int | None, label: str, enabled: bool | None = None) -> None:
        self.total = total
        self.label = label
        if enabled is None:
            enabled = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._enabled = enabled
        self._next = time.monotonic() + self.QUIET_SECONDS
        self._done = 0
        self._shown = False

    def __enter__(self) -> "Progress":
        return self

    def update(self, done: int) -> None:
        """Notes how much is done in all."""
        self._done = done
        if self._enabled and time.monotonic() >= self._next:
            self._next = time.monotonic() + self.REFRESH_SECONDS
            self._show("")

    def _show(self, end: str) -> None:
        of = f" of {self.total:,} ({self._done / self.total:.0%})" if self.total else ""
        print(f"\r{self.label}: {self._done:,}{of}", end=end, file=sys.stderr, flush=True)
        self._shown = True

    def __exit__(self, *_: object) -> None:
        if self._shown:
            self._show("\n")
