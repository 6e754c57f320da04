"""What a search's reads and writes return."""

from typing import Any

from ...check.result import holdout_rows, magnitude_rows, model_text, spa_best_rows
from ...display import Record, Rows
from ...formats.canonical import Json
from ...wording import count, probability, quantity
from ..results import Report


def _view_text(view: Json, is_spa: bool) -> str:
    p = view["spa"]["consistent"] if is_spa and view["spa"] else view["pValue"]
    return f"{'SPA ' if is_spa else ''}{probability(p)} over {count(view['models'], 'model')}"


class State(Report):
    """A project's result by one measure. Every field of the server's reply is a snake_case attribute."""

    @property
    def p_value(self) -> float | None:
        """The verdict's p-value. It is the headline test's, or a holdout's, and None while that is shut."""
        value: float | None = self.raw.get("verdict", self.raw)["pValue"]
        return value

    @property
    def search_p_value(self) -> float | None:
        """The Reality Check's p-value over the search periods; None before any model."""
        value: float | None = self.raw["pValue"]
        return value

    @property
    def magnitude(self) -> Record | None:
        """As a check's. None before any model, and from a server of the first release."""
        return Record(self.raw["magnitude"]) if self.raw.get("magnitude") else None

    def __getitem__(self, name: str) -> Any:
        return self.p_value if name == "p_value" else super().__getitem__(name)

    def _sentences(self) -> list[str]:
        verdict = self.raw.get("verdict")
        lines = [verdict["text"], *(f"Caveat. {text}" for text in verdict["caveats"])] if verdict else []
        return [*lines, *(f"Warning: {text}" for text in self.raw["warnings"])]

    def _rows(self) -> Rows:
        state = self.raw
        is_spa = "headline" in state.get("verdict", {})
        others = [
            (label, _view_text(state[name], is_spa))
            for name, label in (
                ("includingWithdrawn", "Including withdrawn"),
                ("verifiedOnly", "Verified only"),
            )
            if name in state
        ]
        best, spa = state["best"], state["spa"]
        if not best:
            return [*holdout_rows(state), *others, ("Models", "0")]
        spa_text = "unavailable"
        if spa:
            consistent, lower, upper = (probability(spa[name]) for name in ("consistent", "lower", "upper"))
            spa_text = f"{consistent} (lower {lower}, upper {upper})"
        reality_check = (
            f"Reality Check p-value{', search periods' if 'holdout' in state else ''}",
            f"{probability(state['pValue'])} (Monte Carlo error {probability(state['monteCarloError'])})",
        )
        spa_row = ("SPA p-value", spa_text)
        return [
            *holdout_rows(state),
            spa_row if is_spa else reality_check,
            *others,
            ("Models", f"{state['models']:,}"),
            ("Best model", model_text(best)),
            ("Its naive p-value", probability(best["naivePValue"])),
            *magnitude_rows(state),
            ("Its advantage a period", f"{quantity(best['advantage'])} (V = {quantity(state['V'])})"),
            reality_check if is_spa else spa_row,
            *spa_best_rows(state),
            ("Bonferroni bound", probability(state["bonferroni"])),
        ]


class Written(Report):
    """A write whose receipt has been checked. It has `index`, `state`, `receipt` and `warnings`.

    `replayed` is true when an earlier request had already made the entry.
    """

    index: int
    replayed: bool
    warnings: list[str]

    @property
    def state(self) -> State:
        """The project's state after the write."""
        return State(self.raw["state"])

    def _subject(self) -> str:
        return f"Entry {self.index}"

    def _sentences(self) -> list[str]:
        outcome = "recorded already" if self.replayed else "recorded"
        own = [f"Warning: {text}" for text in self.warnings if text not in self.state.warnings]
        test = [self.raw["result"]["conclusion"]] if "result" in self.raw else []
        return [f"{self._subject()}: {outcome}; receipt checked.", *test, *own, *self.state._sentences()]

    def _rows(self) -> Rows:
        return self.state._rows()


class Submission(Written):
    """The reply to a submission's last batch, with the present state and the warnings of all its batches."""

    models: int

    @property
    def contributions(self) -> list[Written]:
        """One reply for each batch."""
        return [Written(each) for each in self.raw["contributions"]]

    def _subject(self) -> str:
        indexes = [str(each.index) for each in self.contributions]
        place = "entry" if len(indexes) == 1 else "entries"
        return f"{count(self.models, 'model')} at {place} {', '.join(indexes)}"
