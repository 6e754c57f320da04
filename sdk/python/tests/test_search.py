"""Searches against a real server: nothing is lost, nothing goes twice, and the holdout is never seen."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np
import pytest

import reality_ledger as rl
from reality_ledger.errors import ConflictError, InputError, LedgerError, LedgerWarning
from reality_ledger.search import recover, reveal

N, HELD = 80, 20

pytestmark = pytest.mark.filterwarnings("ignore:The holdout is short")


def series(seed):
    return np.random.default_rng(seed).normal(0, 0.01, N)


def create(ledger, slug):
    periods = [str(np.datetime64("2020-01-01") + t) for t in range(N)]
    return ledger.create_project(
        slug, title="A search", input="performance", periods=periods, holdout=HELD, B=100
    )


@pytest.fixture
def project(ledger, slug):
    return create(ledger, slug)


def contributions(project):
    entries = (project.entry(k).raw for k in range(project._log.checkpoint()[1]))
    return [entry for entry in entries if entry["type"] == "contribution"]


def spools(tmp_path):
    return list((tmp_path / "spool").glob("*/*.spool"))


SEARCHER = """
import os, sys, time, httpx, numpy as np, reality_ledger as rl
slug, moment, secret = sys.argv[1:]

class Dying(httpx.HTTPTransport):
    def handle_request(self, request):
        if request.method == "POST" and moment == "before the commit":
            os.kill(os.getpid(), 9)
        response = super().handle_request(request)
        if request.method == "POST" and moment == "after the commit":
            os.kill(os.getpid(), 9)
        return response

project = rl.Ledger(transport=Dying()).project(slug)
with project.search(secret=secret or None, interval=600) as run:
    for k in range(30):
        run.log(f"model {k}", np.random.default_rng(k).normal(0, 0.01, 80), {"k": k})
    if moment == "alive":
        print("logged", flush=True)
        sys.stdin.read()
    if moment == "while searching":
        os.kill(os.getpid(), 9)
"""


def searcher(project, moment, secret=""):
    command = [sys.executable, "-c", SEARCHER, project.slug, moment, str(secret)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def killed(project, moment, secret=""):
    with searcher(project, moment, secret) as process:
        assert process.wait(120) in (-9, 9)


def test_threads_repeats_and_params(project, tmp_path):
    with project.search(adaptive=True, interval=0.02, note="first try") as run, ThreadPoolExecutor(4) as pool:
        params = {"window": np.int64(20), "depth": None}
        scores = list(pool.map(lambda _: run.log("same", series(0), params=params), range(60)))
    assert scores == [pytest.approx(series(0)[:-HELD].mean())] * 60
    assert not spools(tmp_path)
    models = project.models()
    assert set(models["name"]) == {"same", *(f"same ({k})" for k in range(2, 61))}
    assert models["params"][0] == {"window": 20, "depth": "None"}
    assert {(each["search"], each["note"]) for each in contributions(project)} == {("adaptive", "first try")}
    with pytest.raises(LedgerError, match="has ended"):
        run.log("late", series(0))


def test_held_values_change_no_score(project):
    with project.search() as run:
        for k in range(10):
            changed = series(k)
            changed[-HELD:] = series(k + 100)[-HELD:] + 1
            assert run.log("a", series(k)) == run.log("b", changed)


def test_a_bad_model_is_refused_at_once_and_spoils_no_batch(project):
    with project.search() as run:
        for name, values in [
            ("", series(0)),
            ("a\n", series(0)),
            ("a", series(0)[1:]),
            ("a", series(0) * np.nan),
        ]:
            with pytest.raises(InputError):
                run.log(name, values)
        run.log("a", series(0))
    assert project.state().models == 1


@pytest.mark.parametrize(
    ("moment", "sealed"),
    [
        ("while searching", False),
        ("before the commit", False),
        ("after the commit", False),
        ("after the commit", True),
    ],
)
def test_after_a_kill_the_next_search_sends_each_model_once(project, tmp_path, moment, sealed):
    killed(project, moment, tmp_path / "secret" if sealed else "")
    assert project.state().models == (30 if moment == "after the commit" else 0)
    with project.search() as run:
        run.log("next", series(99))
    assert project.state().models == 31
    assert not spools(tmp_path)
    if sealed:
        assert reveal(project, tmp_path / "secret") == [1]


def test_a_batch_that_arrived_and_was_withdrawn_is_not_sent_again(project, tmp_path):
    killed(project, "after the commit")
    project.withdraw(1, "a slip")
    assert recover(project) == 30
    assert not spools(tmp_path) and project.state().models == 0


def test_a_torn_record_costs_only_itself(project, tmp_path):
    killed(project, "while searching")
    (journal,) = (tmp_path / "spool").glob("*/*-wal")
    if os.name != "nt":
        assert journal.stat().st_mode & 0o077 == journal.parent.stat().st_mode & 0o077 == 0
    os.truncate(journal, journal.stat().st_size - 100)
    assert recover(project) == 29
    assert recover(project) == 0


def test_a_live_spool_is_left_alone_and_stops_the_closing(project, server):
    with searcher(project, "alive") as process:
        assert process.stdout.readline().strip() == b"logged"
        assert recover(project) == 0
        with pytest.raises(LedgerError, match="not closed.*another process"):
            project.close()
        process.kill()
    assert recover(rl.Ledger(token=server.new_token()).project(project.slug)) == 0
    assert project.close().state.models == 30


def test_a_refusal_is_raised_and_loses_nothing(project, tmp_path):
    with (
        pytest.raises(ConflictError),
        pytest.warns(LedgerWarning, match="1 of"),
        project.search(interval=600) as run,
    ):
        run.log("a", series(0))
        headers = {"authorization": f"Bearer {os.environ['LEDGER_TOKEN']}"}
        httpx.post(f"{project.url}/v1/projects/{project.slug}/closing", headers=headers).raise_for_status()
    assert len(spools(tmp_path)) == 1
    with pytest.raises(ConflictError):
        recover(project)


def test_an_outage_stops_no_search(stoppable, tmp_path, monkeypatch, slug):
    monkeypatch.setenv("LEDGER_SPOOL", str(tmp_path / "spool"))
    project = create(rl.Ledger(stoppable.url, stoppable.new_token(), retries=0), slug)
    with (
        pytest.warns(LedgerWarning, match="20 of this search's 21"),
        project.search(interval=0.02) as run,
    ):
        run.log("before", series(0))
        run.flush()
        stoppable.kill()
        for k in range(20):
            run.log("during", series(k))
            time.sleep(0.01)
    with project.search(interval=0.02) as run:
        run.log("later", series(0))
        stoppable.start()
        deadline = time.monotonic() + 90
        while run.unsent and time.monotonic() < deadline:
            time.sleep(0.05)
        assert run.unsent == 0
    assert project.state().models == 22


def test_a_sealed_search_sends_no_small_batch_and_can_be_revealed(project, tmp_path):
    with project.search(secret=tmp_path / "secret", interval=0.01) as run:
        for k in range(113):
            run.log("model", series(k), {"k": k})
            if k == 2:
                with pytest.warns(LedgerWarning, match="would leak"):
                    assert project.state().models == 0
        deadline = time.monotonic() + 60
        while run.unsent == 113 and time.monotonic() < deadline:
            time.sleep(0.02)
    sent = contributions(project)
    assert len(sent) == 2 and all("sealed" in each and each["models"] >= 10 for each in sent)
    assert reveal(project, tmp_path / "secret") == reveal(project, tmp_path / "secret") == [1, 2]
    assert len(project.models()) == 113
    assert project.close().state.p_value is not None
