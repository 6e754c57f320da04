"""Sends contributions in order."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ..display import Progress
from ..frames import Models
from .batches import PACKED_BATCH, Layout, batch_key
from .log import RemoteLog
from .transport import Json, Write


@dataclass(frozen=True)
class Contribution:
    """A request, and a test of whether an entry records it."""

    models: int
    body: bytes
    media_type: str
    matches: Callable[[Json], bool]


def disclosures(layout: Layout, batches: list[Models], labels: Json) -> Iterator[Contribution]:
    """Packs one batch at a time. `labels` holds any `note` and `search`."""

    def disclose(batch: Models) -> Contribution:
        def matches(entry: Json) -> bool:
            return layout.discloses(entry.get("disclosed"), batch)

        return Contribution(len(batch.names), layout.pack(batch, **labels), PACKED_BATCH, matches)

    return map(disclose, batches)


def send_each(
    log: RemoteLog,
    definition: Json,
    contributions: Iterable[Contribution],
    *,
    search: str | None,
    idempotency_key: str | None,
    bar: Progress,
) -> Json:
    """Returns the fields of a Submission."""
    replies: list[Json] = []
    models = 0

    def send(each: Contribution) -> Json:
        write = Write(
            log.path("contributions"),
            each.body,
            each.media_type,
            idempotency_key=batch_key(each.body, idempotency_key, len(replies)),
            on_sent=lambda fraction: bar.update(models + int(fraction * each.models)),
        )
        return log.append(
            write,
            "contribution",
            lambda entry: entry.get("search") == search and each.matches(entry),
            definition,
        )

    with bar:
        for contribution in contributions:
            replies.append(send(contribution))
            models += contribution.models
            bar.update(models)
    last = max(replies, key=lambda reply: reply["index"])
    return {
        **last,
        # A replayed reply shows the state of its own day.
        "state": log.state() if last["replayed"] else last["state"],
        "replayed": all(reply["replayed"] for reply in replies),
        "warnings": list(dict.fromkeys(text for reply in replies for text in reply["warnings"])),
        "models": models,
        "contributions": replies,
    }
