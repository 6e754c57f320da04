"""Recorded tests, short of running them again."""

from ...formats.canonical import Json, canonical_json, digest
from ...formats.search.recorded import stored_result
from ...formats.versions import Format
from ..folder import Folder
from ..rules import require, same
from ..shapes import NUMBER, OBJECT, TEXT, check_shape

_DATA = {"columns": [{"name": TEXT, "values": [NUMBER.or_null()]}], "periods?": [TEXT]}


def check_recorded(folder: Folder, entry: Json, format: Format) -> list[Json]:
    """Checks a test's blobs and the fields that repeat its reply, and gives the columns that it ran on."""
    data = folder.json(entry["data"])
    check_shape(data, _DATA, "data")
    require(digest(canonical_json(data)) == entry["data"], "The test's data are not canonical JSON.")
    reply = folder.json(entry["result"])
    check_shape(reply, OBJECT, "result")
    same(reply, stored_result(reply, format), "result")
    for field in ("options", "pValue", "conclusion"):
        same(entry.get(field), reply.get(field), field)
    columns: list[Json] = data["columns"]
    return columns
