"""A sealed run's folder. For each batch KEY it holds KEY.secret, KEY.npz and, once sent, KEY.entry."""

import io
import json
import os
from pathlib import Path

import numpy as np

from ....errors import InputError
from ....frames import Models
from ...export import FilePath
from ..contributing import Contributor
from ..secret import create_file
from .spool import Batch


def secret_folder(project: Contributor, path: FilePath) -> Path:
    if not project.definition["allowSealed"]:
        raise InputError("this project takes no sealed contributions")
    folder = Path(path).expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"secret: a search needs a folder, and cannot make one at {path} ({error.strerror})"
        ) from error
    if not os.access(folder, os.W_OK):
        raise InputError(f"secret: cannot write in {path}")
    return folder


def place_of(project: Contributor) -> dict[str, str]:
    return {"key": project.definition["key"], "project": project.slug}


def send_sealed(project: Contributor, models: Models, batch: Batch, folder: Path) -> None:
    """The series are kept first: nothing else has them, and a reveal needs them."""
    series = io.BytesIO()
    np.savez(series, names=np.array(models.names), values=models.values)
    create_file(folder / f"{batch.key}.npz", series.getvalue())
    submission = project.seal_models(
        models,
        secret=folder / f"{batch.key}.secret",
        note=batch.note,
        search=batch.search,
        idempotency_key=batch.key,
        progress=False,
    )
    create_file(
        folder / f"{batch.key}.entry", json.dumps({**place_of(project), "index": submission.index}).encode()
    )
