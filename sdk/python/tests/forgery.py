"""Exports altered and signed again, so that nothing but the replay can tell."""

import base64
import json
import math
import re
import shutil

import numpy as np
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from conftest import ROOT
from reality_ledger import VerificationError, verify
from reality_ledger.formats.canonical import canonical_json, digest
from reality_ledger.log.checkpoint import VerifierKey
from reality_ledger.log.tree import leaf_hash, root_hash

FIXTURES = ROOT / "test/fixtures"
SIGNER = Ed25519PrivateKey.from_private_bytes(bytes(range(32)))
GONE = object()


def put(path, value):
    return lambda forgery: forgery.set(path, value)


def blob(path, change):
    return lambda forgery: forgery.edit_blob(path, change)


def nudge(value):
    return math.nextafter(value, math.inf)


def assert_refused(export, alter, entry, cause, folder):
    forgery = Forgery(export, folder)
    alter(forgery)
    with pytest.raises(VerificationError, match=f"^Entry {entry}: .*{re.escape(cause)}"):
        verify(forgery.sign())


class Forgery:
    """A copy of an export. A field is named by its entry and its path, as in `3.summaries.mean.V`."""

    def __init__(self, fixture, folder):
        self.folder = shutil.copytree(FIXTURES / fixture, folder)
        self.entries = [json.loads(line) for line in (folder / "entries.jsonl").read_bytes().splitlines()]
        self.key = VerifierKey(self.entries[0]["origin"], SIGNER.public_key().public_bytes_raw())

    def get(self, path):
        parent, name = self._find(path)
        return parent[name]

    def set(self, path, value):
        """`value` may be GONE, or a function of the present value."""
        parent, name = self._find(path)
        if value is GONE:
            del parent[name]
        else:
            parent[name] = value(parent[name]) if callable(value) else value

    def edit_blob(self, path, change):
        data = change((self.folder / "blobs" / self.get(path)).read_bytes())
        (self.folder / "blobs" / digest(data)).write_bytes(data)
        self.set(path, digest(data))

    def edit_doubles(self, path, change):
        self.edit_blob(path, lambda data: change(np.frombuffer(data)).tobytes())

    def repeat(self, source, at):
        self.entries[at:] = [{**self.entries[source], "index": at, "time": self.entries[at - 1]["time"]}]

    def checkpoint(self, size=None):
        leaves = [leaf_hash(line) for line in self._lines()[:size]]
        body = f"{self.key.origin}\n{len(leaves)}\n{base64.b64encode(root_hash(leaves)).decode()}\n"
        signature = base64.b64encode(self.key.key_id + SIGNER.sign(body.encode())).decode()
        return f"{body}\n— {self.key.origin} {signature}\n"

    def sign(self):
        lines = self._lines()
        (self.folder / "entries.jsonl").write_bytes(b"".join(line + b"\n" for line in lines))
        (self.folder / "leaves").write_bytes("".join(leaf_hash(line).hex() + "\n" for line in lines).encode())
        (self.folder / "checkpoint").write_bytes(self.checkpoint().encode())
        (self.folder / "key").write_bytes(f"{self.key}\n".encode())
        return self.folder

    def _lines(self):
        return [entry if isinstance(entry, bytes) else canonical_json(entry) for entry in self.entries]

    def _find(self, path):
        *steps, name = (int(step) if step.isdigit() else step for step in path.split("."))
        parent = self.entries
        for step in steps:
            parent = parent[step]
        return parent, name
