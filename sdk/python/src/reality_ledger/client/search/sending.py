"""Sends contributions in order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from ...display import Progress
from ...errors import ConflictError
from ...formats.canonical import Json
from ...frames import Models
from ..log import CheckState, Matches, RemoteLog
from ..results import respelled
from ..transport import Write, problem
from .batches import PACKED_BATCH, Layout, batch_key

ALREADY_WITHDRAWN = "already-withdrawn"


@dataclass(frozen=True)
class Contribution:
    """A request, and a test of whether an entry records it."""

    models: int
    body: bytes
    media_type: str
    matches: Matches


def disclosures(layout: Layout, batches: list[Models], labels: Json) -> Iterator[Contribution]:
    """Packs one batch at a time. `labels` holds any `note` and `search`."""
    for batch in batches:
        yield Contribution(
            len(batch.names), layout.pack(batch, **labels), PACKED_BATCH, partial(layout.discloses, batch)
        )


def _require_counted(log: RemoteLog, index: int) -> None:
    """A repeat of a contribution since withdrawn would look like success, and count for nothing."""
    rows = log.http.read(log.path("entries"), {"offset": index, "limit": 1})["items"]
    if rows and rows[0].get("status") == "withdrawn":
        detail = (
            f"this was already sent as entry {index}, which has been withdrawn; "
            "to add it again, give a new idempotency key"
        )
        raise ConflictError({**problem(409, "Conflict", detail), "code": ALREADY_WITHDRAWN})


def send_each(
    log: RemoteLog,
    check: CheckState,
    contributions: Iterable[Contribution],
    labels: Json,
    idempotency_key: str | None,
    bar: Progress,
) -> Json:
    """Returns the fields of a Submission, but for the warnings of all its batches."""
    replies: list[Json] = []
    models = 0

    def send(each: Contribution) -> Json:
        def matches(entry: Json) -> bool:
            return entry.get("search") == labels.get("search") and each.matches(entry)

        write = Write(
            log.path("contributions"),
            each.body,
            each.media_type,
            idempotency_key=batch_key(each.body, idempotency_key, len(replies)),
            on_sent=lambda fraction: bar.update(models + int(fraction * each.models)),
        )
        reply = log.append(write, "contribution", matches, check)
        if reply["replayed"]:
            _require_counted(log, reply["index"])
        return respelled(reply)

    with bar:
        for contribution in contributions:
            replies.append(send(contribution))
            models += contribution.models
            bar.update(models)
    last = max(replies, key=lambda reply: reply["index"])
    return {
        **last,
        # A replayed reply shows the state as it was when its entry was made.
        "state": respelled(log.state()) if last["replayed"] else last["state"],
        "replayed": all(reply["replayed"] for reply in replies),
        "models": models,
        "contributions": replies,
    }
