"""The blobs that a search's entries name, and when they may be read."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ...errors import InputError

SALT_BYTES = 32


def blobs_named_by(entry: Mapping[str, Any]) -> list[str]:
    """The digests of the blobs that an entry and its state name, each once, without the held ones."""
    named: list[str] = []
    if entry["type"] == "project":
        named += entry["definition"]["data"].values()
    if entry["type"] == "test":
        named += [entry["data"], entry["result"]]
    if disclosed := entry.get("disclosed"):
        named += [disclosed[field] for field in ("names", "params") if field in disclosed]
        named += [chunk["sha256"] for chunk in disclosed["series"]]
    named += [summary["draws"] for summary in entry.get("summaries", {}).values()]
    for views in entry["state"]["measures"].values():
        named += [view["draws"] for view in views.values() if view]
    return list(dict.fromkeys(named))


def held_blobs_named_by(entry: Mapping[str, Any]) -> list[str]:
    """The digests of an entry's held blobs, which can be read only after the closing."""
    if entry["type"] == "project":
        held = entry["definition"].get("held")
        return [held["data"]] if held else []
    return list(dict.fromkeys(chunk["sha256"] for chunk in entry.get("disclosed", {}).get("held", [])))


def readable_blobs(entries: Iterable[Mapping[str, Any]]) -> set[str]:
    """The blobs that may be read after these entries, which are those that their export holds."""
    named: set[str] = set()
    held: set[str] = set()
    for entry in entries:
        named.update(blobs_named_by(entry))
        held.update(held_blobs_named_by(entry))
        if entry["state"]["closed"]:
            named |= held
            held.clear()
    return named


def held_blob(salt_hex: str, data: bytes) -> bytes:
    """Held values behind a salt, so that their digest tells nothing about them."""
    if not re.fullmatch("[0-9a-f]{64}", salt_hex):
        raise InputError("A salt is 64 lowercase hex digits.")
    return bytes.fromhex(salt_hex) + data
