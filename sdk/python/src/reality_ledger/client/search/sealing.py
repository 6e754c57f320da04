"""Scores models on this machine, commits to them, and later opens the commitments."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...display import Progress
from ...errors import InputError, LedgerWarning
from ...formats.canonical import Json, canonical_json, digest
from ...formats.search.blobs import held_blob
from ...formats.search.commitment import commitment
from ...formats.versions import format_of
from ...frames import Models
from ...scoring import Scorer, Summary, merge
from ...wording import count, quoted
from ..transport import without_none
from .batches import Layout, pick
from .sending import Contribution

# Below this, most of a summary's maxima may come from one model, and give its series away.
FEW_MODELS = 10


@dataclass(frozen=True)
class Sealed:
    """What one sealed contribution shows: its commitments, and a summary for each measure."""

    parts: list[Json]
    summaries: dict[str, Summary]

    @property
    def models(self) -> int:
        return sum(part["models"] for part in self.parts)


def _commit(layout: Layout, batch: Models, earlier: Json) -> Json:
    params = batch.params or [None] * len(batch.names)
    models = [
        [name, sha256, own] if own else [name, sha256]
        for name, sha256, own in zip(batch.names, layout.series_digests(batch), params, strict=True)
    ]
    salt = earlier.get("salt") or secrets.token_hex(32)
    held_salt = held = None
    if layout.searched < layout.n:
        held_salt = earlier.get("heldSalt") or secrets.token_hex(32)
        held = digest(held_blob(held_salt, layout.stored(batch.values[:, layout.searched :])))
    return without_none(
        commitment=commitment(layout.format.number, salt, models, held),
        salt=salt,
        heldSalt=held_salt,
        models=models,
    )


def make_secret(layout: Layout, batches: list[Models], earlier: Json | None) -> Json:
    """An earlier secret lends its salts, so that the same models make the same request again."""
    known = earlier["parts"] if earlier else []
    parts = [_commit(layout, batch, known[k] if k < len(known) else {}) for k, batch in enumerate(batches)]
    return {"format": layout.format.number, "parts": parts}


def seal(layout: Layout, scorer: Scorer, batches: list[Models], secret: Json, bar: Progress) -> list[Sealed]:
    sealed: list[Sealed] = []
    with bar:
        for batch, part in zip(batches, secret["parts"], strict=True):
            shown = {"models": len(batch.names), "commitment": part["commitment"]}
            sealed.append(Sealed([shown], scorer.summarize(batch.values[:, : layout.searched])))
            bar.update(sum(each.models for each in sealed))
    # A few models left over would leak, so they join the batch before them.
    if len(sealed) > 1:
        before, last = sealed[-2:]
        if last.models < FEW_MODELS and layout.can_reveal(before.models + last.models):
            merged = {name: merge(each, last.summaries[name]) for name, each in before.summaries.items()}
            sealed[-2:] = [Sealed(before.parts + last.parts, merged)]
    return sealed


def leaks(layout: Layout, sealed: list[Sealed]) -> list[LedgerWarning]:
    cause = f"one model's maxima are {layout.B} linear equations in its series. Seal more models together."
    return [
        LedgerWarning(f"A summary of only {count(each.models, 'model')} leaks: {cause}", code="summary-leaks")
        for each in sealed
        if each.models < FEW_MODELS
    ]


def _as_sent(summary: Summary) -> Json:
    spa = {
        "statistic": summary.spa_statistic,
        **{name: getattr(summary, name).tolist() for name in ("lower", "consistent", "upper")},
    }
    return {
        "models": summary.models,
        "flat": summary.flat,
        "V": summary.V,
        "maxima": summary.maxima.tolist(),
        "spa": spa,
        "best": {"exceedances": summary.best_exceedances},
    }


def sealed_contribution(definition: Json, sealed: Sealed, labels: Json) -> Contribution:
    def settings(*names: str) -> Json:
        return {name: definition[name] for name in names if name in definition}

    format = format_of(definition)
    request = {
        **(settings("ledgerFormat", "calibrated") if format.is_stated else {}),
        "resamples": definition["resamples"],
        "data": digest(canonical_json(settings("input", "data", "cost", "quantile", "holdout"))),
        "parts": sealed.parts,
        "summaries": {name: _as_sent(each) for name, each in sealed.summaries.items()},
    }
    expected = canonical_json(
        [sealed.parts, {name: each.stated(format) for name, each in sealed.summaries.items()}]
    )
    return Contribution(
        sealed.models,
        canonical_json({"sealed": request, **labels}),
        "application/json",
        lambda entry: canonical_json([entry.get("sealed", {}).get("parts"), entry["summaries"]]) == expected,
    )


def openings(entry: Json, kept: Iterable[Json]) -> list[Json]:
    """The parts of the secrets that open an entry's commitments, in its order."""
    if "sealed" not in entry:
        raise InputError(f"entry {entry['index']} is not a sealed contribution")
    known = {part["commitment"]: part for secret in kept for part in secret["parts"]}
    wanted = [part["commitment"] for part in entry["sealed"]["parts"]]
    for each in wanted:
        if each not in known:
            raise InputError(f"no secret given opens commitment {each} of entry {entry['index']}")
    return [known[each] for each in wanted]


def find_sealed(layout: Layout, parts: list[Json], sources: Sequence[Models]) -> Models:
    """The sealed models, in their order, out of aligned sources. The secret supplies their parameters."""
    found = {
        (name, sha256): row
        for source in sources
        for name, sha256, row in zip(source.names, layout.series_digests(source), source.values, strict=True)
    }
    wanted = [model for part in parts for model in part["models"]]
    for name, sha256, *_ in wanted:
        if (name, sha256) not in found:
            seen = any(name in source.names for source in sources)
            reason = "has other values than were sealed" if seen else "was sealed, but is not given"
            raise InputError(f"model {quoted(name)} {reason}")
    values = np.stack([found[name, sha256] for name, sha256, *_ in wanted])
    params = [model[2] if len(model) > 2 else None for model in wanted]
    return pick(Models([model[0] for model in wanted], values, params, None), slice(None))
