"""Adding models to a search, disclosed or sealed, and revealing the sealed ones."""

import os
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

from ...display import Progress
from ...errors import InputError, LedgerWarning, VerificationError, reported, warn, warnings_in
from ...formats.canonical import Json, canonical_json, digest
from ...frames import Aligner, Models, read_models
from ...frames.mistakes import mistakes_in
from ...remedies import advises
from ...scoring import Scorer, study_of
from ..export import FilePath
from ..handle import Handle
from ..log import Matches, RemoteLog
from ..results import respelled
from ..transport import Write, without_none
from .batches import PACKED_BATCH, Layout
from .definitions import check_state
from .results import Submission, Written
from .sealing import Sealed, find_sealed, leaks, make_secret, openings, seal, sealed_contribution
from .secret import other_models, read_secret, save_secret
from .sending import disclosures, send_each


def adaptivity(adaptive: bool | None) -> str | None:
    """How models were chosen, as a contribution's field `search` has it."""
    return None if adaptive is None else "adaptive" if adaptive else "fixed"


class Contributor(Handle):
    """All that a run needs of a search. `Project` adds the runs, and what must wait for them."""

    def __init__(self, log: RemoteLog, definition: Json) -> None:
        super().__init__(log, definition)
        self._layout = Layout.of(definition)
        self._check_state = partial(check_state, definition)
        self.study = study_of(definition)
        self.aligner = Aligner(definition)

    def _append(self, write: Write, type: str, matches: Matches) -> Written:
        reply = self._log.append(write, type, matches, self._check_state)
        warn(*warnings_in(reply))
        return Written(respelled(reply))

    @cached_property
    def _scorer(self) -> Scorer:
        scorer = Scorer(self.study)
        if scorer.resamples_digest != self.definition["resamples"]:
            raise VerificationError("the project's seed does not give the resamples that it records")
        return scorer

    @advises
    def submit(
        self,
        data: Any,
        *,
        secret: FilePath | None = None,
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
        With a `secret` the models are not disclosed: see `submit_sealed`.

        Batches are recognised by their content, so making the same submission again adds nothing twice, and
        resumes one that broke off. Give a new `idempotency_key` to add the same models again on purpose.
        """
        models = read_models(data, names=names, periods=periods, params=params)
        return self.submit_models(
            self.aligner.align(models, levels=levels, shift=shift, warm_up=warm_up),
            secret=secret,
            note=note,
            search=adaptivity(adaptive),
            idempotency_key=idempotency_key,
            batch_size=batch_size,
            progress=progress,
        )

    def submit_models(
        self,
        models: Models,
        *,
        secret: FilePath | None = None,
        note: str | None = None,
        search: str | None = None,
        idempotency_key: str | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> Submission:
        """`submit` for models that `aligner` has already checked."""
        batches, labels = self._layout.batches(models, batch_size), without_none(note=note, search=search)
        risks: list[LedgerWarning] = []
        if secret is None:
            contributions = disclosures(self._layout, batches, labels)
        else:
            sealed = self._seal(batches, secret, Progress(len(models.names), "Scoring models", progress))
            risks = mistakes_in(
                self.study, models.names, models.values[:, : self.study.n], is_contribution=True
            )
            risks += leaks(self._layout, sealed)
            contributions = (sealed_contribution(self.definition, each, labels) for each in sealed)
        # These come before anything is sent, so that a filter which makes errors of warnings stops a leak.
        risks = warn(*risks)
        bar = Progress(
            len(models.names), f"Submitting {'models' if secret is None else 'summaries'}", progress
        )
        sent = send_each(self._log, self._check_state, contributions, labels, idempotency_key, bar)
        risks += warn(*(each for reply in sent["contributions"] for each in warnings_in(reply)))
        return Submission({**sent, **reported(risks)})

    def submit_sealed(self, data: Any, *, secret: FilePath, **options: Any) -> Submission:
        """Scores models here, saves the file `secret`, and only then sends their summary and a commitment.

        Keep the secret with the series: without both, they can never be revealed. It is never overwritten;
        the same models and secret again resume the submission. The options are those of `submit`.
        """
        # fspath refuses None, which would disclose the models.
        return self.submit(data, secret=os.fspath(secret), **options)

    def seal_models(self, models: Models, *, secret: FilePath, **options: Any) -> Submission:
        """`submit_sealed` for models that `aligner` has checked. The options are those of `submit_models`."""
        return self.submit_models(models, secret=os.fspath(secret), **options)

    def _seal(self, batches: list[Models], secret: FilePath, bar: Progress) -> list[Sealed]:
        if not self.definition["allowSealed"]:
            raise InputError("this project forbids sealed contributions")
        earlier = read_secret(secret) if os.path.exists(secret) else None
        opening = make_secret(self._layout, batches, earlier)
        if earlier and canonical_json(earlier) != canonical_json(opening):
            raise other_models(secret)
        sealed = seal(self._layout, self._scorer, batches, opening, bar)
        save_secret(secret, opening)
        return sealed

    @advises
    def reveal(
        self,
        index: int,
        data: Any,
        *others: Any,
        secret: FilePath | Sequence[FilePath],
        names: Sequence[str] | None = None,
        periods: Any = None,
        levels: bool = False,
        shift: int = 0,
        warm_up: str | None = None,
        progress: bool | None = None,
    ) -> Written:
        """Publishes the models behind the sealed contribution at entry `index`.

        They are picked out of `data` and `others`, whatever else those hold and in whatever order.
        """
        paths = [secret] if isinstance(secret, str | os.PathLike) else secret
        parts = openings(self._log.entry(index), map(read_secret, paths))
        wanted = {model[0] for part in parts for model in part["models"]}
        sources = []
        for each in (data, *others):
            given = read_models(each, names=names, periods=periods)
            if rows := [k for k, name in enumerate(given.names) if name in wanted]:
                sources.append(
                    self.aligner.align(given.take(rows), levels=levels, shift=shift, warm_up=warm_up)
                )
        batch = find_sealed(self._layout, parts, sources)
        held_salts = [part["heldSalt"] for part in parts if "heldSalt" in part]
        body = self._layout.pack(batch, salts=[part["salt"] for part in parts], heldSalts=held_salts or None)

        def matches(entry: Json) -> bool:
            return entry["contribution"] == index and self._layout.discloses(batch, entry)

        with Progress(len(batch.names), "Revealing models", progress) as bar:
            write = Write(
                self._log.path("contributions", index, "reveal"),
                body,
                PACKED_BATCH,
                idempotency_key=digest(body),
                on_sent=lambda fraction: bar.update(int(fraction * len(batch.names))),
            )
            written = self._append(write, "reveal", matches)
            bar.update(len(batch.names))
        return written
