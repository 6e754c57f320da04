"""One project's log, as one client has seen it, and what its receipts prove."""

import json
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..errors import VerificationError
from ..formats.canonical import Json, digest
from ..formats.versions import known_format
from ..log.checkpoint import Checkpoint
from ..log.tree import leaf_hash, verify_inclusion
from .tracker import CheckpointTracker, Trust, hashes_in
from .transport import Transport, Write, path_of

# Whether an entry records what was sent.
Matches = Callable[[Json], bool]
# Requires the state that a reply shows to be the one that its entry signs.
CheckState = Callable[[Json, Json], None]


@contextmanager
def _well_formed() -> Iterator[None]:
    try:
        yield
    except (KeyError, TypeError) as error:
        raise VerificationError(f"the reply does not have the form of a ledger's: {error!r}") from error


def decode_entry(text: str) -> Json:
    try:
        entry = json.loads(text)
    except ValueError:
        entry = None
    if not isinstance(entry, dict):
        raise VerificationError("the entry is not a JSON object")
    known_format(entry.get("format"), "the entry")
    return entry


def _included_entry(receipt: Json, head: Checkpoint) -> Json:
    """The receipt's entry, once it is proved to stand at its index in the log that `head` signs."""
    index = receipt["index"]
    leaf = leaf_hash(receipt["entry"].encode())
    verify_inclusion(leaf, index, head.size, hashes_in(receipt["proof"]), head.root)
    entry = decode_entry(receipt["entry"])
    if entry["index"] != index:
        raise VerificationError(f"the entry calls itself {entry['index']}, but stands at {index}")
    return entry


class RemoteLog:
    """Whatever it returns has been checked against the log's key and its earlier checkpoints."""

    def __init__(self, http: Transport, slug: str, trust: Trust) -> None:
        self.http = http
        self.slug = slug
        self._trust = trust
        self._tracker: CheckpointTracker | None = None
        self._lock = threading.Lock()

    def path(self, *parts: object) -> str:
        return path_of("projects", self.slug, *parts)

    def _prove(self, older: int, newer: int) -> list[str]:
        return list(self.http.read(self.path("consistency"), {"from": older, "to": newer})["proof"])

    @property
    def tracker(self) -> CheckpointTracker:
        with self._lock:
            if self._tracker is None:
                key = self._trust.key or self.http.get(self.path("key")).text
                self._tracker = CheckpointTracker(key, self._trust.checkpoint, self._prove)
            return self._tracker

    def checkpoint(self) -> tuple[str, int]:
        """The present note, and its size."""
        known = self.tracker.size
        note = self.http.get(self.path("checkpoint")).content.decode(errors="replace")
        return note, self.tracker.observe(note, known).size

    def entry(self, index: int) -> Json:
        known = self.tracker.size
        receipt = self.http.read(self.path("entries", index, "receipt"))
        with _well_formed():
            entry = _included_entry(receipt, self.tracker.observe(receipt["checkpoint"], known))
        if entry["index"] != index:
            raise VerificationError(f"asked for entry {index}, and got entry {entry['index']}")
        return entry

    def blob(self, sha256: str) -> bytes:
        data = self.http.get(self.path("blobs", sha256)).content
        if digest(data) != sha256:
            raise VerificationError(f"the bytes served for {sha256} have another digest")
        return data

    def state(self, measure: str | None = None, size: int | None = None) -> Json:
        known = self.tracker.size
        state = self.http.read(self.path("state"), {"measure": measure, "size": size})
        if size is None and state["size"] < known:
            # A signed note is the evidence of a rollback, if the server will give one.
            self.checkpoint()
            raise VerificationError(f"the state shown is of {state['size']} entries, but {known} are signed")
        return state

    def append(self, write: Write, type: str, matches: Matches, check: CheckState) -> Json:
        """Sends a write, then checks that the log holds what was sent, and the state that the reply shows."""
        known = 0 if type == "project" else self.tracker.size
        response = self.http.send(write, known)
        replayed = response.headers.get("idempotent-replayed") == "true"
        reply = self.http.parse(response)
        proof = response.headers.get("ledger-consistency")
        with _well_formed():
            head = self.tracker.observe(
                reply["receipt"]["checkpoint"],
                0 if replayed else known + 1,
                (known, proof.split(",")) if proof else None,
            )
            entry = _included_entry(reply["receipt"], head)
            if entry["index"] != reply["index"] or entry["type"] != type or not matches(entry):
                raise VerificationError(f"entry {entry['index']} does not record the {type} that was sent")
            check(entry, reply["state"])
        return {**reply, "replayed": replayed}
