"""Fits models to a project's periods, which are fixed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.versions import format_of
from ..remedies import FLAT, advises
from ..scoring.arithmetic import Floats
from ..scoring.study import search_periods
from ..wording import count, quoted
from .adjustments import Adjustments, flat_until_start, leading_gaps
from .inputs import TRAITS
from .labels import library_of
from .names import checked_params, require_line, require_names, require_room_for
from .periods import Order, are_clock_times, match_periods, oldest_first
from .read import Models, read_index, read_models
from .values import Market, Names, checked, model_labels, to_floats


class Aligner:
    """Checks models as a project's server would, and puts their rows in its order."""

    def __init__(self, definition: Mapping[str, Any]) -> None:
        self.n: int = definition["n"]
        self.input: str = definition["input"]
        self.periods: list[str] | None = definition.get("periods")
        self._format = format_of(definition)
        self._is_panel = bool(definition.get("panel"))
        self._numbered = bool(self.periods) and all(p.lstrip("-").isdigit() for p in self.periods or ())
        searched = search_periods(definition)
        target, rates = (
            np.array(definition[name][:searched], dtype=np.float64) if definition.get(name) else None
            for name in ("target", "riskFree")
        )
        self._market = Market(
            self.input, definition["measures"], target, rates, definition.get("cost") or 0.0
        )
        self._last: tuple[Any, Order | None] | None = None

    def _refuse_panel(self) -> None:
        if self._is_panel:
            raise InputError(
                "the project was made from a panel, which the Python package cannot reduce; "
                "submit the panel's file with the reality-ledger command, the TypeScript SDK or the web form",
                code="no-reduction",
            )

    @advises
    def align(
        self, models: Models, *, levels: bool = False, shift: int = 0, warm_up: str | None = None
    ) -> Models:
        """The models, adjusted and checked, with one column for each of the project's periods."""
        self._refuse_panel()
        adjustments = Adjustments(levels, shift or 0, warm_up)
        adjustments.require_meaning(self.input, can_trim=False)
        require_names(models.names)
        labels, rows = model_labels(models.names), models.values.shape[1]
        # The data may start with rows that only serve an adjustment.
        extra = min(adjustments.lead, max(0, rows - self.n))
        given = self._labels_of(models.periods, models.clocks, models.numbers)
        order = self._order_of(given and given[extra:])
        self._require_length(rows - extra, labels[0])
        if order is not None and (adjustments.lead or warm_up):
            raise InputError("levels, shift and warm_up need the rows in the project's order")

        def place(t: int) -> str:
            row = t + extra if order is None else int(order[t])
            known = f" ({self.periods[t]})" if self.periods and not models.periods and t >= 0 else ""
            return models.place(row) + known

        values = adjustments.apply(models.values, Names(labels, lambda t: place(t - extra)))[:, extra:]
        values = values if order is None else values[:, order]
        values = self._finish(values, Names(labels, place), adjustments, extra)
        params = [checked_params(*each) for each in zip(models.params or (), models.names, strict=False)]
        require_room_for(params, self._format)
        return Models(list(models.names), values, params if any(params) else None, self.periods)

    @advises
    def series(self, name: str, values: Any) -> Floats:
        """A checked copy of one model's values. A pandas series is matched by its index."""
        self._refuse_panel()
        require_line(name, "the name of a model")
        library, label = library_of(values), f"model {quoted(name)}"
        if library and len(values.shape) == 2:
            return np.asarray(self.align(read_models(values, names=[name])).values[0])
        row = to_floats(values, label)
        order = self._order_by(values.index) if library == "pandas" and hasattr(values, "index") else None
        self._require_length(len(row), label)

        def place(t: int) -> str:
            return f"row {(t if order is None else order[t]) + 1}" + (
                f" ({self.periods[t]})" if self.periods else ""
            )

        row = row if order is None else row[order]
        return np.asarray(self._finish(row[None], Names([label], place), Adjustments(), 0)[0])

    def _labels_of(
        self, periods: list[str] | None, clocks: list[str] | None, numbers: list[str] | None
    ) -> list[str] | None:
        """Of the ways to name some rows, the one in which the project names its own."""
        if clocks and are_clock_times(self.periods):
            return clocks
        return periods or (numbers if self._numbered else None)

    def _order_of(self, given: list[str] | None) -> Order | None:
        if not given or not self.periods:
            return None
        order = match_periods(self.periods, given)
        return None if (order == np.arange(len(order))).all() else order

    def _order_by(self, index: Any) -> Order | None:
        """A run hands over the same index again and again, so the last match is remembered."""
        last = self._last
        if last and last[0].dtype == index.dtype and last[0].name == index.name and last[0].equals(index):
            return last[1]
        if self.periods:
            found, numbers = read_index(index)
            periods, clocks = (found.periods, found.clocks) if found else (None, None)
            order = self._order_of(self._labels_of(periods, clocks, numbers))
        else:
            found = read_index(index)[0]
            order = oldest_first(found) if found else None
        self._last = (index, order)
        return order

    def _require_length(self, rows: int, label: str) -> None:
        if rows != self.n:
            raise InputError(f"Expected {self.n} values, one a period, but {label} has {rows}.")

    def _finish(self, values: Floats, names: Names, adjustments: Adjustments, extra: int) -> Floats:
        if np.isnan(values[:, 0]).any():
            values = self._start_flat(values, names, adjustments, extra)
        values = checked(values, names, positions=self.input == "position")
        self._market.require_scorable(values, names)
        return values

    def _start_flat(self, values: Floats, names: Names, adjustments: Adjustments, extra: int) -> Floats:
        earns = TRAITS[self.input].earns_returns
        for k, gaps in enumerate(leading_gaps(values).tolist()):
            # Before its first signal, a shifted rule has nothing to hold.
            if not gaps or adjustments.warm_up == "flat" or (earns and gaps <= adjustments.shift - extra):
                continue
            cause = f"the value is missing (a gap), and the series starts {count(gaps, 'row')} late"
            if gaps <= adjustments.lead - extra:
                option = "levels" if adjustments.levels else "shift"
                cause = f"{option} needs {count(adjustments.lead, 'row')} before the project's first period"
            raise names.refusal(k, 0, cause, *[FLAT] if earns else [], code="late-start")
        return flat_until_start(values, self.input, self._market.risk_free)
