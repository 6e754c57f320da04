"""Every public name of each release still exists, and takes the arguments that it took.

The released package itself works with today's server.
"""

import inspect
import json
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import reality_ledger as rl
from conftest import ROOT, unique

RELEASED = [
    line
    for path in sorted(Path(__file__).parent.glob("released-*.txt"))
    for line in path.read_text().splitlines()
    if not line.startswith("#")
]
RELEASE_0_2_0 = "7a01069bd1330fd6acb08c97616126eb40faf700"
# These pass their other keywords on.
PASSED_TO = {rl.Project.submit_sealed: rl.Project.submit, rl.Project.seal_models: rl.Project.submit_models}


def parameters_of(function):
    return {name: each for name, each in inspect.signature(function).parameters.items() if name != "self"}


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.partition("(")[0])
def test_a_released_name_takes_what_it_took(line):
    path, is_called, signature = line.partition("(")
    found = pkgutil.resolve_name(path)
    module, _, name = path.partition(":")
    assert name.partition(".")[0] in getattr(sys.modules[module], "__all__", rl.__all__)
    if not is_called:
        return
    then, now = parameters_of(eval(f"lambda {signature[:-1]}: None")), parameters_of(found)
    if found in PASSED_TO:
        assert now.pop("options").kind == inspect.Parameter.VAR_KEYWORD
        now |= {name: each for name, each in parameters_of(PASSED_TO[found]).items() if name not in now}
    for name, each in then.items():
        assert (now[name].kind, now[name].default) == (each.kind, each.default), name
        if each.kind == each.POSITIONAL_OR_KEYWORD:
            assert list(now).index(name) == list(then).index(name), name
    assert [name for name in now.keys() - then.keys() if now[name].default is inspect.Parameter.empty] == []


def test_the_documented_path_to_recover_needs_no_import_of_its_own():
    subprocess.run([sys.executable, "-c", "import reality_ledger; reality_ledger.search.recover"], check=True)


def test_the_released_package_keeps_to_format_2_and_fails_clearly_on_3(ledger, slug, tmp_path):
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", f"{RELEASE_0_2_0}:sdk/python/src"])
    package, work = tmp_path / "package", tmp_path / "work"
    for folder in (package, work):
        folder.mkdir()
    subprocess.run(["tar", "-x", "-C", package], input=archive, check=True)
    later = ledger.create_project(unique("later"), title="Later", input="performance", T=120, B=100)
    script = [sys.executable, Path(__file__).with_name("released_client.py"), slug, later.slug]
    env = os.environ | {"PYTHONPATH": str(package)}
    subprocess.run([*script, later.export(tmp_path / "later")], cwd=work, env=env, check=True)

    found = json.loads((work / "found.json").read_text())
    assert Path(found["package"]).is_relative_to(package)
    audit = rl.verify(work / "export")
    assert (audit.format, audit.closed, audit.rescored) == (2, True, 20)
    assert found["pValue"] == found["audit"]["states"][0]["verdict"]["pValue"] == audit.p_value
    # The released verifier names the format, but does not go on to say what to do.
    assert found["errors"].pop("verify offline") == "Entry 0: Its format, 3, is not 1 or 2."
    assert list(found["errors"]) == ["submit", "seal", "export", "verify"]
    for message in found["errors"].values():
        assert "is in format 3" in message and "upgrade reality-ledger" in message
    assert later.state().size == 1
    assert sorted(path.name for path in work.iterdir()) == ["export", "found.json", "secret"]


def test_projects_and_searches_keep_their_attributes(ledger, slug):
    project = ledger.create_project(slug, title="Released", input="performance", T=100, B=100)
    assert (project.slug, project.url, project.definition["n"]) == (slug, ledger.url, 100)
    assert project.study.n == project.aligner.n == 100
    with project.search() as run:
        assert isinstance(run, rl.search.Search)
        assert (run.project, run.logged, run.failed, run.pruned) == (project, 0, 0, 0)
