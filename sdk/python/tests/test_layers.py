"""The check behind `npm run layers` passes the package, and fails on each sort of violation."""

import subprocess
import sys

import pytest

from conftest import ROOT

SOUND = {
    "__init__.py": "from . import search",
    "errors.py": "import json",
    "search.py": "from .client.search.project import Project",
    "client/__init__.py": "from .kinds import KINDS",
    "client/log.py": "from ..errors import LedgerError",
    "client/kinds.py": "from .search import project\nfrom .forward.project import Project",
    "client/search/project.py": "from ..log import RemoteLog",
    "client/forward/project.py": "from .. import log",
}


def layers(*folder):
    # -S leaves out every installed package.
    command = [sys.executable, "-S", ROOT / "scripts/python_layers.py", *folder]
    return subprocess.run(command, capture_output=True, text=True)


def package(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def test_the_package_and_a_sound_one_with_two_kinds_pass(tmp_path):
    for done in (layers(), layers(package(tmp_path, SOUND))):
        assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("display.py", "from .client import log", "display.py:1 imports client/log.py, which is in a later"),
        ("display.py", "import reality_ledger.client.log", "later layer"),
        ("display.py", "from reality_ledger import Ledger", "imports __init__.py, which is in a later"),
        ("display.py", "def late():\n    from . import client", "display.py:2 imports client/__init__.py"),
        ("extra.py", "", "extra.py is in no layer"),
        ("client/log.py", "if TYPE_CHECKING:\n    from .kinds import Kind", "in a cycle"),
        ("client/ledger.py", "from .search.project import Project", "only a table of kinds"),
        ("client/deep/kinds.py", "from ..search import project", "only a table of kinds"),
        ("client/search/run.py", "from ..forward import project", "another kind"),
        ("client/forward/rounds.py", "from ..search.project import Project", "another kind"),
        ("optuna.py", "from .client.forward import project", "another kind"),
        ("display.py", "old = entry['format'] == 1", "compares a format's number"),
        ("display.py", "known = self._format in (1, 2)", "compares a format's number"),
    ],
)
def test_a_violation_fails(tmp_path, name, text, fault):
    done = layers(package(tmp_path, SOUND | {name: text}))
    assert done.returncode == 1 and fault in done.stderr


def test_a_folder_without_the_package_fails(tmp_path):
    assert layers(tmp_path).returncode == 1
