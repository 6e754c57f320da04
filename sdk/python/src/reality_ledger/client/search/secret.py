"""The file that opens a sealed contribution's commitments."""

import json
import os
import tempfile
from contextlib import suppress
from pathlib import Path

from ...errors import InputError
from ...formats.canonical import Json, canonical_json
from ...formats.versions import known_format
from ...verify.shapes import DIGEST
from ..export import FilePath


def _is_fingerprint(model: object) -> bool:
    match model:
        case [str(), sha256] | [str(), sha256, dict()]:
            return bool(DIGEST.accepts(sha256))
    return False


def _is_part(part: object) -> bool:
    match part:
        case {"commitment": commitment, "salt": salt, "models": list(models), **rest}:
            digests = (commitment, salt, rest.get("heldSalt", salt))
            return all(map(DIGEST.accepts, digests)) and all(map(_is_fingerprint, models))
    return False


def read_secret(path: FilePath) -> Json:
    try:
        secret = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path} ({error.strerror})") from error
    except ValueError:
        secret = None
    if isinstance(secret, dict) and isinstance(secret.get("format"), int):
        number, parts = known_format(secret["format"], str(path), InputError).number, secret.get("parts")
        if isinstance(parts, list) and all(map(_is_part, parts)):
            return {"format": number, "parts": parts}
    raise InputError(f"{path} is not a sealing secret")


def _sync_folder(folder: Path) -> None:
    if os.name == "nt":
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def create_file(path: Path, content: bytes) -> None:
    """Links the file into place once it is whole and on disk, so no crash or race leaves two secrets."""
    descriptor, draft = tempfile.mkstemp(prefix=f"{path.name}.", dir=path.parent)
    try:
        with open(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        with suppress(FileExistsError):
            os.link(draft, path)
    finally:
        os.unlink(draft)
    _sync_folder(path.parent)


def other_models(path: FilePath) -> InputError:
    return InputError(f"{path} holds the secret of other models; keep it, and name a new file")


def save_secret(path: FilePath, secret: Json) -> None:
    """Only its owner can read the file. One that is already there is kept, and must hold the same."""
    content = canonical_json(secret)
    try:
        if not os.path.exists(path):
            create_file(Path(path), content + b"\n")
    except OSError as error:
        raise InputError(
            f"cannot save the secret to {path} ({error.strerror}), so nothing was sent"
        ) from error
    if canonical_json(read_secret(path)) != content:
        raise other_models(path)
