"""The snippets of a project's Take part page, taken from its HTML and run unchanged."""

import ast
import csv
import html
import io
import os
import re
from pathlib import Path

import httpx
import numpy as np
import pandas as pd
import pytest

import reality_ledger as rl
from conftest import unique

N = 24
BENCHMARK, TARGET, A, B = 0.01 * np.random.default_rng(1).standard_normal((4, N))
DAYS = [f"2020-01-{day:02}" for day in range(1, N + 1)]
AWKWARD = ["=1+1", "'=1+1", "@a", "+b", "-c", "-3", 'say "x", y', "'tis", "été", "\uff1dx"]
AWKWARD += [f"week {t}" for t in range(N - len(AWKWARD))]

PROJECTS = {
    "performance": {"input": "performance", "benchmark": list(BENCHMARK), "ledgerFormat": 1},
    "loss": {"input": "loss", "benchmark": list(BENCHMARK**2), "periods": AWKWARD},
    "forecast": {
        "input": "forecast",
        "benchmark": list(BENCHMARK),
        "target": list(TARGET),
        "periods": DAYS,
        "holdout": 8,
        "visibility": "private",
    },
    "position": {"input": "position", "target": list(TARGET), "periods": DAYS, "ledgerFormat": 1},
    "weight": {"input": "weight", "target": list(TARGET), "riskFree": 1e-4, "holdout": 8},
    "padded labels": {"input": "performance", "periods": [f"{t:03}" for t in range(N)]},
}


@pytest.fixture
def create(ledger, tmp_path, monkeypatch):
    """Makes projects. The snippets must find the ledger by the address on the page."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LEDGER_URL")

    def made(settings):
        slug = unique("project")
        body = {"slug": slug, "title": "'\"\\ {x}", "B": 100, "seed": "tests", "ledgerFormat": 2, **settings}
        bearer = {"authorization": f"Bearer {os.environ['LEDGER_TOKEN']}"}
        httpx.post(f"{ledger.url}/v1/projects", json=body, headers=bearer, timeout=60).raise_for_status()
        return ledger.project(slug)

    return made


def fetch(project, path, **headers):
    headers["cookie"] = f"ledger_token={os.environ['LEDGER_TOKEN']}"
    reply = httpx.get(f"{project.url}/projects/{project.slug}/{path}", headers=headers, timeout=60)
    return reply.raise_for_status().content.decode("utf-8-sig")


def snippet(project, step, **headers):
    found = re.search(f'<pre id="python-{step}">(.*?)</pre>', fetch(project, "take-part", **headers), re.S)
    return html.unescape(found[1])


def run(project, step):
    names = {}
    exec(snippet(project, step), names)
    return names


@pytest.mark.parametrize("settings", PROJECTS.values(), ids=PROJECTS)
def test_they_get_the_data_check_and_submit(create, settings):
    project, twin = create(settings), create(settings)
    data = run(project, "data")["data"]
    shut = np.arange(N) >= N - settings.get("holdout", 0)
    assert len(data) == N
    for name in {"benchmark", "target"} & set(settings):
        np.testing.assert_array_equal(data[name], np.where(shut, np.nan, settings[name]))

    suit = {"position": np.sign, "loss": np.square}.get(settings["input"], np.asarray)
    models = {"a": suit(A), "b": suit(B)}
    labels = [row[0] for row in csv.reader(io.StringIO(fetch(project, "template.csv")))][1:]
    assert labels == list(data.index)
    frame = pd.DataFrame(models, index=pd.Index(labels, name="period"))
    # Rows that have labels are matched by them, in any order.
    frame.iloc[np.roll(np.arange(N), 1 if "periods" in settings else 0)].to_csv("models.csv")
    assert run(project, "check")["reply"].json()["names"] == ["a", "b"]
    assert project.state().size == 1

    run(project, "submit")
    run(project, "submit")
    twin.submit(models)
    for field in ("size", "models", "V", "maxima", "pValue"):
        assert project.state().raw[field] == twin.state().raw[field]


def test_nothing_is_added_without_a_file_or_from_an_unfilled_template(create):
    project = create(PROJECTS["performance"])
    with pytest.raises(FileNotFoundError):
        run(project, "submit")
    Path("models.csv").write_text(fetch(project, "template.csv"), newline="")
    with pytest.raises(httpx.HTTPStatusError):
        run(project, "check")
    with pytest.raises(rl.InputError, match="my_model"):
        run(project, "submit")
    assert project.state().size == 1


def test_a_closed_project_gives_its_held_data_and_verifies(create, capsys):
    project = create(PROJECTS["forecast"])
    project.submit({"a": A})
    project.close()
    np.testing.assert_array_equal(run(project, "data")["data"]["target"], TARGET)
    run(project, "verify")
    assert f"p = {project.state().p_value:.3f} over 1 finalist" in capsys.readouterr().out


@pytest.mark.parametrize(("step", "path"), [("data", "/data"), ("check", "/validation"), ("submit", None)])
def test_a_host_header_with_quotes_stays_one_string(create, step, path):
    project, host = create(PROJECTS["performance"]), 'a\'"+str(1)+"{b}.test'
    tree = ast.parse(snippet(project, step, host=host))
    strings = [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    assert f"http://{host}" + (f"/v1/projects/{project.slug}{path}" if path else "") in strings
