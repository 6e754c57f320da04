"""Series that an entry shows: their scores, and the commitments that they open."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...formats.canonical import Json, digest
from ...formats.search.commitment import commitment
from ...formats.series import series_size
from ...scoring import Summary, merge
from ...scoring.arithmetic import Floats
from ...scoring.holdout import leaders_of
from ...scoring.summary import summary_of
from ..rules import require, same
from ..shapes import NAME, check_shape
from .project import Project
from .shapes import PARAMS


@dataclass(frozen=True)
class Disclosure:
    """What rescoring found. `fields` is the entry's `disclosed`, and `leaders` its best models."""

    fields: Json
    names: list[str]
    summaries: dict[str, Summary]
    leaders: dict[str, list[Json]]

    def search_values(self, project: Project, model: int) -> Floats:
        """One model's series over the search periods."""
        chunk, row = locate(self.fields["series"], model)
        return np.array(project.series(chunk)[1][row])


def rescore(project: Project, entry: Json, models: int, parts: list[Json] | None = None) -> Disclosure:
    """Scores an entry's series again. A reveal must also open the commitments of `parts`."""
    disclosed = entry["disclosed"]
    names = project.folder.json(disclosed["names"])
    params = project.folder.json(disclosed["params"]) if "params" in disclosed else None
    check_shape(names, [NAME], "names")
    require(len(names) == models, f"It has {len(names)} names for {models} models.")
    if "params" in disclosed:
        check_shape(params, [PARAMS], "params")
        require(len(params or []) == models, "Its params are not one for each model.")
    require_models(disclosed, "series", models)
    if parts is not None:
        listed = list(zip(names, _digests(project, disclosed), params or [None] * models, strict=True))
        _check_commitments(project, entry, parts, listed)

    summaries: dict[str, Summary] = {}
    values: dict[str, list[Floats]] = {measure: [] for measure in project.measures}
    for chunk in disclosed["series"]:
        matrix = project.series(chunk)[1]
        for measure in project.measures:
            for scores in project.scorer.score_groups(matrix, measure):
                summary = summary_of(scores)
                summaries[measure] = merge(summaries[measure], summary) if measure in summaries else summary
                values[measure].append(np.stack([scores.v, scores.omega]))
    study, leaders = project.study, {}
    for measure, summary in summaries.items():
        same(entry["summaries"][measure], summary.stated(study.rules, names), f"summaries.{measure}")
        project.folder.blob(entry["summaries"][measure]["draws"])
        if study.finalists:
            v, omega = np.concatenate(values[measure], axis=1)
            leaders[measure] = leaders_of(study, v, omega, study.finalists)
    return Disclosure(disclosed, names, summaries, leaders)


def require_models(disclosed: Json, field: str, models: int) -> None:
    total = sum(chunk["models"] for chunk in disclosed[field])
    require(total == models, f"disclosed.{field} holds {total} models, not {models}.")


def _digests(project: Project, disclosed: Json) -> Iterator[str]:
    size = series_size(project.n, project.study.input, project.format)
    for chunk in disclosed["series"]:
        data = project.series(chunk)[0]
        for start in range(0, len(data), size):
            yield digest(data[start : start + size])


def _check_commitments(project: Project, entry: Json, parts: list[Json], models: list[Any]) -> None:
    require(len(entry["salts"]) == len(parts), "It does not have one salt for each part.")
    held = entry["disclosed"].get("held")
    if held is not None:
        sizes = [part["models"] for part in parts]
        require([chunk["models"] for chunk in held] == sizes, "It does not have one held blob for each part.")
    start = 0
    for index, (part, salt) in enumerate(zip(parts, entry["salts"], strict=True)):
        listed = models[start : start + part["models"]]
        opened = commitment(project.format, salt, listed, held[index]["sha256"] if held else None)
        require(opened == part["commitment"], f"Its models do not open the commitment of part {index}.")
        start += part["models"]


def locate(chunks: list[Json], model: int) -> tuple[Json, int]:
    for chunk in chunks:
        if model < chunk["models"]:
            return chunk, model
        model -= chunk["models"]
    raise IndexError(model)
