"""One search on a ledger."""

import sys
from collections.abc import Callable, Mapping
from typing import Any, overload

from ...check.cautions import sharpe_warnings
from ...check.result import with_ruin
from ...display import to_frame
from ...errors import ApiError, InputError, LedgerWarning, VerificationError, reported, warn, warnings_in
from ...formats.canonical import Json, canonical_json, digest
from ...formats.search.recorded import stored_result
from ...remedies import advises
from ...wording import camel, printable, snake
from ..results import respelled
from ..statistical_tests import test_request
from ..transport import Write, json_body, without_none
from .closing import ClosingPreview, without_preview
from .contributing import Contributor
from .results import State, Written
from .runs.outbox import settle
from .runs.run import Run

Confirm = Callable[[ClosingPreview], object]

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


class Project(Contributor):
    """From `Ledger.project` or `Ledger.create_project`. Threads may share one.

    `definition` is the server's description of it, `study` its scoring over the search periods, and
    `aligner` what puts rows in its order.

    Where results are read, `measure` is the project's first by default, and `size` asks for the result as of
    that many entries. A table is a pandas frame, or else a polars one, or else a list of dicts.
    """

    def __repr__(self) -> str:
        held = f", {self.definition['holdout']} held" if self.definition.get("holdout") else ""
        return printable(
            f"<Project {self.slug} at {self.url}: {self.definition['title']!r}, "
            f"{self._layout.input} over {self._layout.n} periods{held}>"
        )

    def search(self, **options: Any) -> Run:
        """A context in which `log` records each model as it is tried. The options are those of `Search`."""
        return Run(self, **options)

    def _settle(self) -> None:
        settle(self)

    def withdraw(self, index: int, reason: str) -> Written:
        """Stops counting the contribution at entry `index`. The p-value with it stays on show."""
        write = Write(self._log.path("contributions", index, "withdrawal"), json_body({"reason": reason}))
        return self._append(
            write, "withdrawal", lambda entry: (entry["contribution"], entry["reason"]) == (index, reason)
        )

    def preview_closing(self) -> ClosingPreview:
        """What closing would do now: each team's finalists, and what is still sealed. It is for owners."""
        self._settle()
        return ClosingPreview(respelled(self._http.read(self._log.path("closing"))))

    @overload
    def close(
        self, reason: str | None = None, *, confirm: None = None, size: int | None = None
    ) -> Written: ...

    @overload
    def close(
        self, reason: str | None = None, *, confirm: Confirm, size: int | None = None
    ) -> Written | None: ...

    def close(
        self, reason: str | None = None, *, confirm: Confirm | None = None, size: int | None = None
    ) -> Written | None:
        """Ends the search for good, and opens the holdout. Only reveals may follow.

        Whatever runs on this machine have logged is sent first. Then the preview is printed to stderr, and
        work that would lose its finalists for being sealed gives a warning.

        Args:
            reason: Kept in the log.
            confirm: Is given the preview. Unless it answers true, the project stays open and None is
                returned. If the log grows meanwhile, the closing raises `ConflictError`.
            size: That of a preview which you fetched yourself, to close only on what it showed.
        """
        settle(self, closing=True)
        try:
            preview = self.preview_closing()
        except ApiError as error:
            # A released server has no such route. If it is the project that is missing, the closing says so.
            if error.status not in (404, 405):
                raise
            preview = without_preview(self.definition)
        if sys.stderr:
            print(repr(preview), file=sys.stderr)
        # These come before the closing, so that a filter which makes errors of warnings stops it.
        grave = ("still-sealed", "no-preview") if confirm else ("still-sealed",)
        warn(*(each for each in warnings_in(preview.raw) if each.code in grave))
        if confirm:
            if not confirm(preview):
                return None
            size = preview.size if size is None else size
        write = Write(self._log.path("closing"), json_body(without_none(reason=reason, size=size)))
        written = self._append(write, "closing", lambda entry: entry.get("reason") == reason)
        self.definition = {**self.definition, "closed": True}
        return written

    @advises
    def record_test(self, name: str, data: Any = None, *, names: Any = None, **options: Any) -> Written:
        """Runs a test as `Ledger.test` does, and publishes its data, options and figures in the log."""
        self._settle()
        write = test_request(self._log.path("tests", name), data, {**options, "names": names})
        signed: Json = {}

        def matches(entry: Json) -> bool:
            signed.update(entry)
            return bool(entry["test"] == name)

        reply = self._log.append(write, "test", matches, self._check_state)
        if digest(canonical_json(stored_result(reply["result"], self.study.rules))) != signed["result"]:
            raise VerificationError(
                f"the reply shows another result than the one signed in entry {reply['index']}"
            )
        # An older server gives a test's warnings only in its result.
        result = reply["result"]
        found = [*([] if "notices" in reply else warnings_in(result)), *warnings_in(reply)]
        # Nor does it name the faults of the format's arithmetic, with which the test ran.
        if name == "reality-check" and "notices" not in reply:
            found += sharpe_warnings(self.study.rules, result["measure"], result["options"].get("calibrated"))
        return Written(respelled(reply) | reported(warn(*found)))

    def state(self, *, measure: str | None = None, size: int | None = None) -> State:
        """The verdict and the figures behind it."""
        self._settle()
        return State(respelled(self._log.state(measure, size)))

    def _table(self, name: str, size: int | None, **query: Any) -> Any:
        self._settle()
        # All pages are of one size of the log, whatever is written meanwhile.
        query["size"] = self._log.checkpoint()[1] if size is None else size
        pages = list(self._http.pages(self._log.path(name), camel(query), _PAGE))
        about = respelled(pages[0])
        warn(*warnings_in(about))
        frame = to_frame(item for page in pages for item in page["items"])
        if hasattr(frame, "attrs"):
            frame.attrs.update({snake(key): about[key] for key in about if key not in ("items", "next")})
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
        state = self._log.state(measure)
        if not state["holdout"]["open"]:
            raise InputError("the finalists are chosen at the closing; close the project first")
        # A table has no verdict, so the faults that an earlier format has in these figures come as warnings.
        ruin = (text for text in state["verdict"]["caveats"] if text.startswith("Ruined finalist:"))
        warn(
            *(each for each in warnings_in(state) if each.code == "faulty-sharpe"),
            *(LedgerWarning(text, code="ruined-finalist") for text in ruin),
        )
        finalists = state["holdout"]["finalists"]
        return to_frame(map(with_ruin, finalists) if self.study.rules.excludes_ruined else finalists)
