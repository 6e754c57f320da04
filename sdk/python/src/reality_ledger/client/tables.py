"""A project's results, as data frames."""

from collections.abc import Mapping
from typing import Any

from ..display import camel, snake, to_frame
from ..errors import InputError
from .handle import Handle
from .notices import warn
from .results import State

_PAGE = 10_000


def _condition_text(value: Any) -> str:
    if isinstance(value, slice):
        return "..".join("" if end is None else str(end) for end in (value.start, value.stop))
    plain = value.item() if hasattr(value, "item") else value
    return str(plain).lower() if isinstance(plain, bool) else str(plain)


def _conditions(where: Mapping[str, Any]) -> str:
    """The API's `where`: one CSV row of NAME=VALUE."""
    conditions = []
    for name, wanted in where.items():
        values = wanted if isinstance(wanted, (list, tuple, set, range)) else [wanted]
        if not values or any(value is None for value in values):
            raise InputError(f"where[{name!r}] needs a value, a list of values or a slice")
        conditions += [f"{name}={_condition_text(value)}" for value in values]
    return ",".join('"' + each.replace('"', '""') + '"' for each in conditions)


class Tables(Handle):
    """The part of `Project` that reads results.

    `measure` is the project's first by default, and `size` asks for the result as of that many entries.
    A table is a pandas frame, or else a polars one, or else a list of dicts.
    """

    def _settle(self) -> None:
        """Sends what this process's searches have logged, so that a result counts it."""
        raise NotImplementedError

    def state(self, *, measure: str | None = None, size: int | None = None) -> State:
        """The verdict and the figures behind it."""
        self._settle()
        return State(self._log.state(measure, size))

    def _table(self, name: str, size: int | None, **query: Any) -> Any:
        self._settle()
        # All pages are of one size of the log, whatever is written meanwhile.
        query["size"] = self._log.checkpoint()[1] if size is None else size
        pages = list(self._log.http.pages(self._log.path(name), camel(query), _PAGE))
        warn(pages[0].get("warnings", []))
        frame = to_frame(item for page in pages for item in page["items"])
        if hasattr(frame, "attrs"):
            frame.attrs.update(
                {snake(key): pages[0][key] for key in pages[0] if key not in ("items", "next")}
            )
        return frame

    def models(
        self,
        *,
        search: str | None = None,
        team: str | None = None,
        where: Mapping[str, Any] | None = None,
        sort: str | None = None,
        sort_param: str | None = None,
        order: str | None = None,
        measure: str | None = None,
        size: int | None = None,
    ) -> Any:
        """Every disclosed model that counts, best first, or by the column `sort` in `order` asc or desc.

        `search` is part of a name or of a parameter's value. `where` gives a parameter a value, a list of
        values, or `slice(low, high)`, which includes both ends. `sort_param` sorts by a parameter.
        """
        column = sort and next(iter(camel({sort: True})))
        chosen = {"search": search, "team": team, "where": _conditions(where) if where else None}
        return self._table(
            "models", size, sort=column, sort_param=sort_param, order=order, measure=measure, **chosen
        )

    def stepm(self, alpha: float = 0.05, *, measure: str | None = None, size: int | None = None) -> Any:
        """The models by t. `wins` marks those that beat the benchmark, with a family-wise error of alpha."""
        return self._table("stepm", size, alpha=alpha, measure=measure)

    def confidence_set(
        self,
        alpha: float = 0.05,
        *,
        statistic: str = "max",
        measure: str | None = None,
        size: int | None = None,
    ) -> Any:
        """`included` marks the model confidence set. In pandas, `attrs` has the benchmark's fate."""
        return self._table("confidence-set", size, alpha=alpha, statistic=statistic, measure=measure)

    def path(self, *, measure: str | None = None, size: int | None = None) -> Any:
        """The best score and the search's p-value after each model."""
        return self._table("path", size, measure=measure)

    def finalists(self, *, measure: str | None = None) -> Any:
        """The models that the holdout tested, with their advantages in the search and in the holdout."""
        if not self.definition.get("holdout"):
            raise InputError("this project has no holdout, so it has no finalists")
        holdout = self._log.state(measure)["holdout"]
        if not holdout["open"]:
            raise InputError("the finalists are chosen at the closing; close the project first")
        return to_frame(holdout["finalists"])

    def entries(self, *, measure: str | None = None) -> Any:
        """The log, with each contribution's present `status`."""
        self._settle()
        return to_frame(self._log.http.items(self._log.path("entries"), {"measure": measure}))
