"""From a spool to the ledger, one batch at a time."""

from functools import cached_property
from pathlib import Path

from ....errors import ApiError, ConflictError, LedgerConnectionError
from ....formats.canonical import digest
from ....remedies import advising
from ..contributing import Contributor
from ..sealing import FEW_MODELS
from ..sending import ALREADY_WITHDRAWN
from .sealed import send_sealed
from .spool import Spool

_BATCH_BYTES = 16 * 2**20
_BATCH_SCORES = 10_000_000
_BATCH_MODELS = 10_000


def is_outage(error: BaseException) -> bool:
    """Whether trying again later may succeed."""
    if isinstance(error, ApiError):
        return error.status in (408, 429) or error.status >= 500
    return isinstance(error, LedgerConnectionError)


class Sender:
    def __init__(self, project: Contributor) -> None:
        self._project = project
        n, B = project.definition["n"], project.definition["B"]
        self.capacity: int = max(
            2 * FEW_MODELS, min(_BATCH_BYTES // (8 * n), _BATCH_SCORES // B, _BATCH_MODELS)
        )
        self.token = digest(b"spool " + project._http._client.headers.get("authorization", "").encode())

    @cached_property
    def team(self) -> str | None:
        team: str | None = self._project._http.read("/v1/me")["team"]
        return team

    def owns(self, spool: Spool) -> bool:
        """Another team would be credited with the models, and its keys would not catch a repeat."""
        header = spool.header
        return header.token == self.token or (header.team is not None and header.team == self.team)

    def sign(self, spool: Spool) -> None:
        """Names the team in a spool, so that it can be recovered after a change of token."""
        if spool.header.team is None:
            spool.amend(team=self.team)

    # A run takes no remedy, whichever call it is that empties the spool.
    @advising({})
    def send(self, spool: Spool, keep: int = 0) -> int:
        """Sends the batch in doubt, or else a new one that leaves `keep` models. Returns its size."""
        self.sign(spool)
        secret = spool.header.secret
        batch = spool.fixed()
        if batch is None:
            ready = spool.unsent - keep
            count = min(ready, self.capacity)
            if secret and 0 < ready - count < FEW_MODELS:
                count = ready - FEW_MODELS
            batch = spool.fix(count)
        models = spool.models(batch)
        try:
            if secret:
                send_sealed(self._project, models, batch, Path(secret))
            else:
                self._project.submit_models(
                    models, note=batch.note, search=batch.search, idempotency_key=batch.key, progress=False
                )
        except ConflictError as error:
            # It arrived, and was withdrawn before its acknowledgement was seen.
            if error.code != ALREADY_WITHDRAWN:
                raise
        return spool.acknowledge(batch)
