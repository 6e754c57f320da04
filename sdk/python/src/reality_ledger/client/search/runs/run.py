"""A run, which logs every model as it is tried."""

import os
import threading
import uuid
from collections.abc import Mapping
from typing import Any

from ....errors import InputError, LedgerError, LedgerWarning, warn
from ....frames.names import require_line, require_room_for
from ....scoring import advantage
from ...export import FilePath
from ..contributing import Contributor, adaptivity
from ..sealing import FEW_MODELS
from .labels import Names, check_note, plain_params
from .outbox import Stuck, finish_at_exit, outbox_of, spool_root
from .sealed import secret_folder
from .sender import Sender, is_outage
from .spool import Header, Spool

_SEALED_BATCH = 100
_LONGEST_PAUSE = 30.0
_NOTE_LENGTH = 3000
"""Leaves room in a contribution's note for the tallies."""


class Run:
    """Logs models to a spool on disk, from which a thread sends them to the project in batches.

    Args:
        adaptive: Whether any model is chosen in the light of earlier scores. Say False only for a list of
            models that was fixed beforehand.
        note: Recorded with each batch.
        secret: Seals the run. It is a folder, which gets each batch's secret and series: keep it, and
            give it to `reality_ledger.search.reveal`.
        spool: Where unsent models wait. By default LEDGER_SPOOL, or else the user's state folder.
        interval: Seconds between batches.
    """

    def __init__(
        self,
        project: Contributor,
        *,
        adaptive: bool = True,
        note: str | None = None,
        secret: FilePath | None = None,
        spool: FilePath | None = None,
        interval: float = 2.0,
    ) -> None:
        if project.definition["closed"]:
            raise InputError(f"the project {project.slug} is closed, and takes no more models")
        if not 0 < interval <= threading.TIMEOUT_MAX:
            raise InputError(f"interval: must be a number of seconds above 0, not {interval}")
        check_note(note, _NOTE_LENGTH)
        self.project = project
        self.logged = 0
        self.failed = 0
        self.pruned = 0
        self._adaptive = adaptive
        self._note = note
        self._secret = None if secret is None else str(secret_folder(project, secret))
        self._interval = interval
        self._format = project._layout.format
        self._id = uuid.uuid4().hex[:8]
        self._pid = os.getpid()
        self._names = Names()
        self._sender = Sender(project)
        self._root = spool_root(spool)
        self._outbox = outbox_of(project)
        self._outbox.roots.add(self._root)
        # Taken after the outbox's lock, never before it, and never held over a request.
        self._lock = threading.RLock()
        self._spool: Spool | None = None
        self._stop = threading.Event()
        self._refusal: Exception | None = None
        self._finished = False
        self._left = 0
        finish_at_exit(self._pid)

    def __enter__(self) -> "Run":
        with self._lock:
            self._opened()
        return self

    def __exit__(self, _: object, error: BaseException | None, trace: object) -> None:
        self._finish(raising=error is None)

    def __repr__(self) -> str:
        return f"<Search of {self.project.slug}: {self.logged} logged, {self.unsent} unsent>"

    @property
    def unsent(self) -> int:
        """How many of the logged models the ledger has not acknowledged."""
        spool = self._spool
        return spool.unsent if spool else self._left

    def log(self, name: str, values: Any, params: Mapping[str, object] | None = None) -> float:
        """Records a model, and returns its advantage over the benchmark: higher is better.

        `values` covers all of the project's periods, but the advantage, by the project's first measure,
        comes from the search periods alone. A repeated name is recorded as "name (2)". Any thread may call
        this. If the server has refused a batch for good, the model is spooled and the refusal is raised.
        """
        if os.getpid() != self._pid:
            raise LedgerError("a search belongs to the process that started it; start one in each worker")
        require_line(name, "the model's name")
        plain = plain_params(params, name)
        require_room_for([plain], self._format)
        series = self.project.aligner.series(name, values)
        score = advantage(self.project.study, series[: self.project.study.n])
        with self._lock:
            self._opened().add(self._names.unique(name), series, plain)
            self.logged += 1
        if self._refusal:
            raise self._refusal
        return score

    def flush(self) -> None:
        """Returns once the ledger holds every model logged so far, or raises. It loses nothing either way."""
        with self._outbox.sending:
            if (spool := self._spool) is None:
                return
            self._refusal = None
            self._recover(spool)
            # Other threads may go on logging, and are not waited for.
            waiting = spool.unsent
            while waiting > 0:
                waiting -= self._sender.send(spool)
            with self._lock:
                if not spool.unsent:
                    self._release()

    def close(self) -> None:
        """Ends the run, as leaving its block does. An outage is a warning, and a refusal an error."""
        self._finish(raising=True)

    def _opened(self) -> Spool:
        """The spool and its thread exist only while there may be something to send."""
        if self._finished:
            raise LedgerError("this search has ended; start another")
        if self._spool is None:
            header = Header(
                self._sender.token,
                search=self._adaptivity,
                secret=self._secret,
                note=self._note,
                tally=self._tally,
            )
            self._spool = Spool.create(self._root / self._outbox.name, header)
            self._stop = threading.Event()
            self._outbox.runs.add(self)
            arguments = (self._spool, self._stop)
            threading.Thread(target=self._upload, args=arguments, name="ledger-search", daemon=True).start()
        return self._spool

    def _release(self) -> None:
        spool, self._spool = self._spool, None
        if spool is None:
            return
        self._stop.set()
        self._outbox.runs.discard(self)
        self._left = spool.unsent
        spool.close()
        if spool.tallies and not spool.unsent:
            cause = "The ledger takes a note only with a model, so this waits for the team's next search"
            warn(LedgerWarning(f"{cause} on this machine: {' '.join(spool.tallies)}", code="note-waits"))

    @property
    def _adaptivity(self) -> str | None:
        return adaptivity(bool(self._adaptive)) if self._format.provenance else None

    @property
    def _tally(self) -> str | None:
        if not self.failed and not self.pruned:
            return None
        counts = f"{self.failed} failed, {self.pruned} pruned"
        return f"Trials of search {self._id} so far that gave no series: {counts}."

    def _declare_adaptive(self) -> None:
        with self._lock:
            if not self._adaptive:
                self._adaptive = True
                self._opened().amend(search=self._adaptivity)

    def _count(self, *, failed: int = 0, pruned: int = 0) -> None:
        with self._lock:
            self.failed += failed
            self.pruned += pruned
            self._opened().amend(tally=self._tally, owed=True)

    def _reserve(self) -> int:
        """How many models the thread keeps back. A sealed run's last batch must not be a small one."""
        return FEW_MODELS if self._secret else 0

    def _recover(self, heir: Spool) -> bool:
        """Sends what earlier runs left, whose failures do not stop this one. False means try again."""
        obstacles = self._outbox.recover(self._sender, self._root, heir)[1]
        stuck = [obstacle for obstacle in obstacles if isinstance(obstacle, Stuck)]
        for obstacle in stuck:
            if not is_outage(obstacle.reason):
                warn(LedgerWarning(obstacle, code=obstacle.code))
        return not any(is_outage(obstacle.reason) for obstacle in stuck)

    def _upload(self, spool: Spool, stop: threading.Event) -> None:
        least = min(_SEALED_BATCH, self._sender.capacity) if self._secret else 1
        pause, recovered = 0.0, False
        while not stop.wait(pause):
            with self._outbox.sending:
                if stop.is_set() or self._refusal:
                    pause = self._interval
                    continue
                try:
                    self._sender.sign(spool)
                    recovered = recovered or self._recover(spool)
                    keep = self._reserve()
                    if pause and (spool.unsent - keep >= least or spool.fixed()):
                        self._sender.send(spool, keep)
                    behind = spool.unsent - keep >= self._sender.capacity
                    pause = min(0.01, self._interval) if behind else self._interval
                except Exception as error:
                    if not is_outage(error):
                        self._refusal = error
                    pause = max(self._interval, min(2 * pause, _LONGEST_PAUSE))

    def _unsent_because(self, reason: object) -> LedgerWarning:
        return LedgerWarning(
            f"{self.unsent} of this search's {self.logged} models are not yet confirmed by the ledger: "
            f"{reason}. They are kept in {self._root / self._outbox.name}; the team's next search of this "
            "project sends them, and so does reality_ledger.search.recover(project).",
            code="models-unsent",
        )

    def _settle(self, *, ending: bool, raising: bool) -> None:
        if self._secret and not ending and 0 < self.unsent < FEW_MODELS:
            text = (
                f"{self.unsent} sealed models are not counted yet: so few would leak, so they wait for more."
            )
            warn(LedgerWarning(text, code="sealed-models-wait"))
            return
        try:
            self.flush()
        except LedgerError as error:
            if raising:
                raise
            warn(self._unsent_because(error))

    def _finish(self, *, raising: bool) -> None:
        if os.getpid() != self._pid:
            return
        self._finished = True
        with self._outbox.sending:
            try:
                self.flush()
            except LedgerError as error:
                warn(self._unsent_because(error))
                if raising and not is_outage(error):
                    raise
            finally:
                with self._lock:
                    self._release()
