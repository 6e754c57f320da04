"""All that a holdout adds to a replay. The fold calls the same methods whether there is one or not."""

import dataclasses
from collections import defaultdict

import numpy as np

from ...formats.canonical import Json
from ...formats.search.blobs import SALT_BYTES
from ...scoring import Study, draw_resamples
from ...scoring.arithmetic import Floats
from ...scoring.holdout import best_distinct, holdout_figures, with_held_scores
from ...scoring.inputs import ruined_in_holdout
from ..rules import blaming, same
from .disclosure import Disclosure, locate, require_models
from .project import Project, check_threshold
from .views import Contribution

_COLUMNS = {"benchmark": "benchmark", "target": "target", "riskFree": "risk_free"}


class NoHoldout:
    """`shut` counts the periods that cannot be read yet, and `stated` has the holdout's part of a state.

    `ruined_but_tested` names, by measure, the finalists that were ruined in a format that still tests them.
    """

    def __init__(self) -> None:
        self.shut = 0
        self.stated: Json = {}
        self.ruined_but_tested: dict[str, list[str]] = defaultdict(list)

    def check_disclosure(self, disclosure: Disclosure) -> None:
        """Checks what a disclosure says for the sake of the closing."""

    def check_series(self, contribution: Contribution) -> None:
        """Checks a contribution's held series, if they can be read."""

    def open(self, closing: Json, contributions: list[Contribution]) -> None:
        """Tests the finalists, and requires the closing to state the result."""

    def with_verdict(self, state: Json) -> Json:
        """One measure's figures, with the holdout's verdict in place of the search's."""
        return state


class Holdout(NoHoldout):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project, study, held = project, project.study, project.definition["held"]
        self._periods = self.shut = project.definition["holdout"]
        self._finalists = project.definition["finalists"]
        check_threshold(held["spaThreshold"], self._periods, "held.spaThreshold")
        drawn = draw_resamples(self._periods, study.B, study.q, study.rng, study.seed)
        same(held["resamples"], drawn.digest, "definition.held.resamples")

    def check_disclosure(self, disclosure: Disclosure) -> None:
        require_models(disclosure.fields, "held", len(disclosure.names))
        same(disclosure.fields["leaders"], disclosure.leaders, "disclosed.leaders")

    def check_series(self, contribution: Contribution) -> None:
        if contribution.disclosure and not self.shut:
            with blaming(f"The held series of entry {contribution.entry['index']}"):
                for chunk in contribution.disclosure.fields["held"]:
                    self._series(chunk)

    def open(self, closing: Json, contributions: list[Contribution]) -> None:
        self.shut = 0
        for contribution in contributions:
            self.check_series(contribution)
        study, views = self._whole_study(), ["counted"]
        if any(each.withdrawn for each in contributions):
            views.append("includingWithdrawn")
        measures = {
            measure: {
                view: self._test(study, measure, [each for each in contributions if each.is_in(view)])
                for view in views
            }
            for measure in study.measures
        }
        sealed = sum(not each.withdrawn and each.disclosure is None for each in contributions)
        self.stated = {"holdout": {"sealed": sealed, "measures": measures}}
        same(closing["holdout"], self.stated["holdout"], "holdout")

    def with_verdict(self, state: Json) -> Json:
        holdout: Json = {"periods": self._periods, "open": not self.shut}
        if not self.shut:
            views = self.stated["holdout"]["measures"][state["measure"]]
            tested = {view: holdout_figures(views[view], self._project.n, self._periods) for view in views}
            holdout |= tested.pop("counted") | tested
        return state | {"holdout": holdout, "verdict": {"pValue": holdout.get("pValue"), "basis": "holdout"}}

    def _series(self, chunk: Json) -> Floats:
        data = self._project.folder.blob(chunk["sha256"])[SALT_BYTES:]
        return self._project.values(data, chunk["models"], self._periods)

    def _whole_series(self, disclosure: Disclosure, model: int) -> Floats:
        chunk, row = locate(disclosure.fields["held"], model)
        return np.append(disclosure.search_values(self._project, model), self._series(chunk)[row])

    def _whole_study(self) -> Study:
        project = self._project
        names = [name for field, name in _COLUMNS.items() if field in project.definition["data"]]
        data = project.folder.blob(project.definition["held"]["data"])[SALT_BYTES:]
        held = project.columns(data, len(names), self._periods)
        project.check_models(held[:1])
        columns: Json = {
            name: np.append(getattr(project.study, name), held[k]) for k, name in enumerate(names)
        }
        return dataclasses.replace(project.study, holdout=self._periods, **columns)

    def _test(self, study: Study, measure: str, contributions: list[Contribution]) -> list[Json]:
        # A team's best models are among the leaders of its entries, which have been replayed.
        shown = {each.entry["index"]: each.disclosure for each in contributions if each.disclosure}
        teams: dict[str, list[Json]] = defaultdict(list)
        for contribution in contributions:
            index, team = contribution.entry["index"], contribution.entry["team"]
            for leader in shown[index].leaders[measure] if index in shown else []:
                name = shown[index].names[leader["model"]]
                teams[team].append({**leader, "entry": index, "team": team, "name": name})
        finalists = [
            {field: each[field] for field in ("entry", "model", "name", "team")}
            | {"searchValue": each["value"]}
            for leaders in teams.values()
            for each in best_distinct(leaders, self._finalists)
        ]
        finalists.sort(key=lambda finalist: (finalist["entry"], finalist["model"]))
        matrix = np.array([self._whole_series(shown[each["entry"]], each["model"]) for each in finalists])
        if not study.rules.excludes_ruined:
            ruined = np.flatnonzero(ruined_in_holdout(study, matrix))
            self.ruined_but_tested[measure] += [finalists[k]["name"] for k in ruined]
        return with_held_scores(study, finalists, matrix, measure)


def holdout_of(project: Project) -> NoHoldout:
    return Holdout(project) if "holdout" in project.definition else NoHoldout()
