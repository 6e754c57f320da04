"""Adding models to a project, disclosed or sealed."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ..display import Progress
from ..errors import InputError, VerificationError
from ..formats.canonical import canonical_json
from ..frames import Models, likely_mistakes, read_models
from ..scoring import Scorer
from .batches import without_none
from .handle import Handle
from .notices import warn
from .results import Submission
from .sealing import leaks, make_secret, seal, sealed_contribution
from .secret import FilePath, other_models, read_secret, save_secret
from .sending import disclosures, send_each


def _search_of(adaptive: bool | None) -> str | None:
    return None if adaptive is None else "adaptive" if adaptive else "fixed"


class Submitting(Handle):
    """The part of `Project` that adds models."""

    @cached_property
    def _scorer(self) -> Scorer:
        scorer = Scorer(self.study)
        if scorer.resamples_digest != self.definition["resamples"]:
            raise VerificationError("the project's seed does not give the resamples that it records")
        return scorer

    def submit(
        self,
        data: Any,
        *,
        names: Sequence[str] | None = None,
        periods: Any = None,
        params: Any = None,
        levels: bool = False,
        shift: int = 0,
        warm_up: str | None = None,
        adaptive: bool | None = None,
        note: str | None = None,
        idempotency_key: str | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> Submission:
        """Discloses models: the columns of a pandas or polars frame or of an array, or a dict of series.

        Rows are matched with the project's periods by the index, or by `periods`. Every model is checked
        before any is sent. Say `adaptive=True` if any was chosen in the light of earlier scores.

        Batches are recognised by their content, so making the same submission again adds nothing twice, and
        resumes one that broke off. Give a new `idempotency_key` to add the same models again on purpose.
        """
        models = read_models(data, names=names, periods=periods, params=params)
        return self.submit_models(
            self.aligner.align(models, levels=levels, shift=shift, warm_up=warm_up),
            note=note,
            search=_search_of(adaptive),
            idempotency_key=idempotency_key,
            batch_size=batch_size,
            progress=progress,
        )

    def submit_models(
        self,
        models: Models,
        *,
        note: str | None = None,
        search: str | None = None,
        idempotency_key: str | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> Submission:
        """`submit` for models that `aligner` has already checked."""
        batches = self._layout.batches(models, batch_size)
        sent = send_each(
            self._log,
            self.definition,
            disclosures(self._layout, batches, without_none(note=note, search=search)),
            search=search,
            idempotency_key=idempotency_key,
            bar=Progress(len(models.names), "Submitting models", progress),
        )
        warn(sent["warnings"])
        return Submission(sent)

    def submit_sealed(
        self,
        data: Any,
        *,
        secret: FilePath,
        names: Sequence[str] | None = None,
        periods: Any = None,
        params: Any = None,
        levels: bool = False,
        shift: int = 0,
        warm_up: str | None = None,
        adaptive: bool | None = None,
        note: str | None = None,
        idempotency_key: str | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> Submission:
        """Scores models here, saves the file `secret`, and only then sends their summary and a commitment.

        Keep the secret with the series: without both, they can never be revealed. It is never overwritten;
        the same models and secret again resume the submission. The other arguments are those of `submit`.
        """
        models = read_models(data, names=names, periods=periods, params=params)
        return self.seal_models(
            self.aligner.align(models, levels=levels, shift=shift, warm_up=warm_up),
            secret=secret,
            note=note,
            search=_search_of(adaptive),
            idempotency_key=idempotency_key,
            batch_size=batch_size,
            progress=progress,
        )

    def seal_models(
        self,
        models: Models,
        *,
        secret: FilePath,
        note: str | None = None,
        search: str | None = None,
        idempotency_key: str | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> Submission:
        """`submit_sealed` for models that `aligner` has already checked."""
        if not self.definition["allowSealed"]:
            raise InputError("this project forbids sealed contributions")
        layout, total = self._layout, len(models.names)
        batches = layout.batches(models, batch_size)
        earlier = read_secret(secret) if os.path.exists(secret) else None
        opening = make_secret(layout, batches, earlier)
        if earlier and canonical_json(earlier) != canonical_json(opening):
            raise other_models(secret)
        sealed = seal(layout, self._scorer, batches, opening, Progress(total, "Scoring models", progress))
        save_secret(secret, opening)
        risks = likely_mistakes(self.study, models.names, models.values[:, : layout.searched])
        risks += leaks(layout, sealed)
        # Before anything is sent, so that a filter which makes errors of warnings stops a leak.
        warn(risks)
        labels = without_none(note=note, search=search)
        sent = send_each(
            self._log,
            self.definition,
            (sealed_contribution(self.definition, each, labels) for each in sealed),
            search=search,
            idempotency_key=idempotency_key,
            bar=Progress(total, "Submitting summaries", progress),
        )
        warn(sent["warnings"])
        return Submission({**sent, "warnings": risks + sent["warnings"]})
