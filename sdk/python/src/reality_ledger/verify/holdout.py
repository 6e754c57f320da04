"""The closing of a project with a holdout."""

from collections import defaultdict

import numpy as np

from ..scoring import Study, score_holdout
from ..scoring.arithmetic import or_none
from .project import Project
from .rules import Json
from .views import Contribution


def replay_holdout(project: Project, contributions: list[Contribution]) -> Json:
    """The `holdout` that a closing after these contributions must state."""
    study = project.whole_study()
    views = ["counted"]
    if any(contribution.withdrawn for contribution in contributions):
        views.append("includingWithdrawn")
    return {
        "sealed": sum(not each.withdrawn and each.disclosure is None for each in contributions),
        "measures": {
            measure: {
                view: _test_finalists(project, study, measure, [c for c in contributions if c.is_in(view)])
                for view in views
            }
            for measure in project.measures
        },
    }


def _test_finalists(
    project: Project, study: Study, measure: str, contributions: list[Contribution]
) -> list[Json]:
    # A team's best models are among the leaders of its entries, which have been replayed.
    disclosures = {each.entry["index"]: each.disclosure for each in contributions if each.disclosure}
    teams: dict[str, list[Json]] = defaultdict(list)
    for contribution in contributions:
        index, team = contribution.entry["index"], contribution.entry["team"]
        for leader in disclosures[index].fields["leaders"][measure] if index in disclosures else []:
            model = leader["model"]
            name = disclosures[index].names[model]
            teams[team].append(
                {"entry": index, "model": model, "team": team, "name": name, "searchValue": leader["value"]}
            )
    finalists: list[Json] = []
    for leaders in teams.values():
        leaders.sort(key=lambda leader: (-leader["searchValue"], leader["entry"], leader["model"]))
        finalists += leaders[: project.definition["finalists"]]
    if not finalists:
        return []
    finalists.sort(key=lambda finalist: (finalist["entry"], finalist["model"]))
    matrix = np.array([disclosures[each["entry"]].whole_values(project, each["model"]) for each in finalists])
    return [
        {**finalist, "value": float(value), "adjustedPValue": or_none(p), "lowerBound": or_none(bound)}
        for finalist, value, p, bound in zip(finalists, *score_holdout(study, matrix, measure), strict=True)
    ]
