"""A search, entry by entry, under the rules of each type."""

import numpy as np

from ...errors import VerificationError
from ...formats.canonical import Json
from ...scoring import Summary
from ..folder import Folder
from ..rules import blaming, brief, require, same
from .bounds import check_bounds
from .disclosure import rescore
from .findings import findings_of
from .holdout import holdout_of
from .project import Project
from .recorded import check_recorded
from .views import VIEWS, Contribution, View


class SearchFold:
    """All that follows from a search's entries so far."""

    def __init__(self, folder: Folder, first: Json) -> None:
        self.folder = folder
        self.project = Project(folder, first)
        self.format = self.project.study.rules
        self.holdout = holdout_of(self.project)
        self.contributions: dict[int, Contribution] = {}
        self.views = {measure: {view: View(measure) for view in VIEWS} for measure in self.project.measures}
        self.closed = False
        self.adaptive = False
        self.tests: list[Json] = []
        self._size = 1
        self._seen: set[str] = set()
        self._check_state(first)

    def apply(self, entry: Json) -> None:
        require(not self.closed or entry["type"] == "reveal", "Only reveals may follow the closing.")
        steps = {
            "contribution": self._contribute,
            "reveal": self._reveal,
            "withdrawal": self._withdraw,
            "test": self._record,
            "closing": self._close,
        }
        steps[entry["type"]](entry)
        self._size += 1
        self._check_state(entry)

    def findings(self) -> Json:
        figures = findings_of(
            self.project, list(self.contributions.values()), self.views, self.holdout, self._size
        )
        return {
            "closed": self.closed,
            "adaptive": self.adaptive,
            **figures,
            "tests": self.tests,
            "testsRerun": False,
        }

    def _contribute(self, entry: Json) -> None:
        forms = sum(form in entry for form in ("disclosed", "sealed", "imported"))
        require(forms == 1, "A contribution has exactly one of disclosed, sealed and imported.")
        models = entry["models"]
        if "disclosed" in entry:
            require(models <= 100_000 and models * self.project.study.B <= 1e8, "It has too many models.")
            disclosure = rescore(self.project, entry, models)
            self.holdout.check_disclosure(disclosure)
            contribution = Contribution(entry, disclosure.summaries, disclosure)
        else:
            require(self.project.definition["allowSealed"], "The project takes only disclosed series.")
            if "sealed" in entry:
                total = sum(part["models"] for part in entry["sealed"]["parts"])
                require(total == models, f"Its parts hold {total} models, not {models}.")
            summaries = {measure: self._claimed(entry, measure) for measure in self.project.measures}
            contribution = Contribution(entry, summaries, None)
        self.contributions[entry["index"]] = contribution
        self.adaptive |= entry.get("search") == "adaptive"
        self._add(contribution, VIEWS)

    def _claimed(self, entry: Json, measure: str) -> Summary:
        stated, study = entry["summaries"][measure], self.project.study
        with blaming(f"summaries.{measure}"):
            has_spa = stated["spaStatistic"] is not None
            complete = has_spa and stated["best"]["exceedances"] is not None
            require(complete or "imported" in entry, "Only an imported summary may leave a figure out.")
            is_headline = self.project.definition.get("headlineTest") == "spa"
            require(has_spa or not is_headline, "It lacks SPA's draws, and SPA is the project's headline.")
            data = self.folder.blob(stated["draws"])
            require(len(data) == 8 * study.B * (4 if has_spa else 1), "Its draws are of the wrong length.")
            draws = np.frombuffer(data, dtype="<f8").reshape(-1, study.B)
            summary = Summary(
                models=entry["models"],
                flat=stated["flat"],
                V=float(stated["V"]),
                maxima=draws[0],
                spa_statistic=float(stated["spaStatistic"]) if has_spa else None,
                lower=draws[1] if has_spa else None,
                consistent=draws[2] if has_spa else None,
                upper=draws[3] if has_spa else None,
                best_index=0,
                best_exceedances=stated["best"]["exceedances"],
            )
            threshold = self.project.definition["spaThreshold"]
            check_bounds(summary, calibrated=study.calibrated, spa_threshold=threshold)
        same(stated, summary.stated(self.format), f"summaries.{measure}")
        return summary

    def _reveal(self, entry: Json) -> None:
        contribution = self._contribution(entry["contribution"])
        sealed = contribution.entry
        require("sealed" in sealed, f"Entry {sealed['index']} is not sealed.")
        require(contribution.disclosure is None, f"Entry {sealed['index']} was revealed before.")
        require(entry["team"] == sealed["team"], "Only the team that sealed a contribution may reveal it.")
        disclosure = rescore(self.project, entry, sealed["models"], sealed["sealed"]["parts"])
        self.holdout.check_disclosure(disclosure)
        for measure, summary in disclosure.summaries.items():
            same(sealed["summaries"][measure], summary.stated(self.format), f"The sealed summaries.{measure}")
        contribution.disclosure, contribution.summaries = disclosure, disclosure.summaries
        self._add(contribution, ("verifiedOnly",))
        self.holdout.check_series(contribution)

    def _withdraw(self, entry: Json) -> None:
        contribution = self._contribution(entry["contribution"])
        require(not contribution.withdrawn, f"Entry {entry['contribution']} was withdrawn before.")
        contribution.withdrawn = True
        for measure, views in self.views.items():
            for view in ("counted", "verifiedOnly"):
                views[view] = View(
                    measure, (each for each in self.contributions.values() if each.is_in(view))
                )

    def _record(self, entry: Json) -> None:
        columns = check_recorded(self.folder, entry, self.format)
        if "model" in entry:
            study, name = self.project.study, entry["model"]["name"]
            disclosure = self._contribution(entry["model"]["entry"]).disclosure
            if disclosure is None or name not in disclosure.names:
                raise VerificationError(f"Entry {entry['model']['entry']} shows no model {brief(name)}.")
            require(study.input == "forecast", "Only a project of forecasts has tests on stored models.")
            series = disclosure.search_values(self.project, disclosure.names.index(name))
            stored = [np.asarray(column).tolist() for column in (study.target, study.benchmark, series)]
            require(
                [column["values"] for column in columns] == stored
                and [column["name"] for column in columns[:2]] == ["target", "benchmark"],
                "The test's columns are not the project's target, benchmark and model.",
            )
        self.tests.append({"entry": entry["index"], "test": entry["test"]})

    def _close(self, entry: Json) -> None:
        self.closed = True
        self.holdout.open(entry, list(self.contributions.values()))

    def _contribution(self, index: int) -> Contribution:
        require(index in self.contributions, f"Entry {index} is not an earlier contribution.")
        return self.contributions[index]

    def _add(self, contribution: Contribution, names: tuple[str, ...]) -> None:
        for views in self.views.values():
            for name in filter(contribution.is_in, names):
                views[name].add(contribution)

    def _check_state(self, entry: Json) -> None:
        measures = {
            measure: {name: view.stated(self.format) for name, view in views.items()}
            for measure, views in self.views.items()
        }
        state: Json = {"closed": self.closed, "measures": measures, **self.holdout.stated}
        if self.adaptive:
            state["adaptive"] = True
        same(entry["state"], state, "state")
        named = {view["draws"] for views in measures.values() for view in views.values() if view}
        for name in named - self._seen:
            self.folder.blob(name)
        self._seen |= named
