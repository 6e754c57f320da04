"""The replay of a log of any kind: the rules of its entries' headers, and the loop that folds them."""

import re
from datetime import datetime

from ..errors import VerificationError
from ..formats.canonical import Json, canonical_json, parse_json
from ..formats.versions import kind_of, known_format
from .folder import Folder
from .kinds import KINDS
from .rules import blaming, brief, require, same
from .shapes import OBJECT, check_shape, header_shape


def replay(folder: Folder) -> Json:
    """Checks every entry, and gives the fields of an audit that follow from them."""
    origin, irregularities = folder.checkpoint.origin, []
    with blaming("Entry 0"):
        first = _read(folder, 0)
        format, kind = known_format(first["format"], "It"), kind_of(first, KINDS)
        require(first.get("type") == "project", "A log must begin with its project.")
        check_shape(first.get("definition"), OBJECT, "entry.definition")
        shapes = kind.shapes(header_shape(format, first), first)
        check_shape(first, shapes.pop("project"), "entry")
        require(first["origin"] == origin, "Its origin is not the checkpoint's.")
        require(origin.endswith("/" + first["definition"]["slug"]), "Its origin does not end in its slug.")
        fold, time = kind.fold(folder, first), _time_of(first)
    for index in range(1, len(folder.entries)):
        with blaming(f"Entry {index}"):
            entry = _read(folder, index)
            type = entry.get("type")
            if not isinstance(type, str) or type not in shapes:
                raise VerificationError(f"An entry of type {brief(type)} cannot stand here.")
            check_shape(entry, shapes[type], "entry")
            before, time = time, _time_of(entry)
            if time < before:
                require(not format.ordered_times, "Its time is before its predecessor's.")
                irregularities.append(f"Entry {index}: Its time is before its predecessor's.")
            fold.apply(entry)
    header: Json = {field: first[field] for field in ("format", "kind") if field in first}
    return {**header, "size": len(folder.entries), **fold.findings(), "irregularities": irregularities}


def _read(folder: Folder, index: int) -> Json:
    line = folder.entries[index]
    entry: Json = parse_json(line)
    require(isinstance(entry, dict), "It is not a JSON object.")
    require(canonical_json(entry) == line, "It is not canonical JSON.")
    known_format(entry.get("format"), "It")
    same(entry.get("index"), index, "index")
    return entry


def _time_of(entry: Json) -> datetime:
    match = re.fullmatch(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?Z", entry["time"], re.ASCII)
    if not match:
        raise ValueError("its time is not ISO 8601 in UTC")
    return datetime.fromisoformat(f"{match[1]}.{match[2] or '':0<3.3}")
