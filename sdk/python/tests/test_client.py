"""The client against a real server."""

import json
import shutil
import stat
import warnings
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np
import pandas as pd
import polars as pl
import pytest

from conftest import ADMIN, ROOT, command, rows_in_typescript, unique
from reality_ledger import errors
from reality_ledger.client import Ledger, State, Trust
from reality_ledger.frames import read_models

DAYS = pd.bdate_range("2020-01-01", periods=203)
FORECASTS = ROOT / "examples/forecasts.csv"


def returns(models=12, seed=1):
    values = np.random.default_rng(seed).normal(0, 0.01, (len(DAYS), models))
    return pd.DataFrame(values, DAYS, [f"m{seed}-{k}" for k in range(models)])


def create(ledger, **settings):
    defaults = {"title": "A search", "input": "performance", "periods": DAYS, "B": 100, "seed": 7}
    return ledger.create_project(unique("project"), **{**defaults, **settings})


class Proxy(httpx.HTTPTransport):
    """Passes each reply to a write through `change`, once that is set."""

    change = None

    def handle_request(self, request):
        response = super().handle_request(request)
        if request.method == "GET" or not self.change:
            return response
        reply = json.loads(response.read())
        self.change(reply)
        kept = {name: value for name, value in response.headers.items() if not name.startswith("content-")}
        return httpx.Response(response.status_code, headers=kept, json=reply)


def test_a_search_from_creation_to_audit(ledger, tmp_path, monkeypatch):
    frame, market = returns(), returns(1, seed=9).iloc[:, 0]
    project = create(ledger, benchmark=market[::-1], holdout=DAYS[-60], description="<b>")
    assert project.definition["benchmark"] == market[:-60].tolist()
    assert project.state().search_p_value is None and "shut" in repr(project.state())

    sent = project.submit(frame[::-1].rename(columns=lambda name: f"<{name}>"), batch_size=5, adaptive=True)
    assert [each.index for each in sent.contributions] == [1, 2, 3]
    assert "12 models at entries 1, 2, 3" in repr(sent)
    state = ledger.project(project.slug).state()
    assert state.p_value is None and state["p_value"] is None and 0 < state.search_p_value <= 1
    assert "<m1" not in state._repr_html_() and "&lt;m1" in state._repr_html_()

    monkeypatch.setattr("reality_ledger.client.search.project._PAGE", 5)
    advantages = frame.sub(market, axis=0)[:-60].mean()
    assert np.allclose(project.models(sort="number")["advantage"], advantages)
    assert project.models(sort="naive_p_value")["naive_p_value"].is_monotonic_increasing
    with pytest.warns(errors.LedgerWarning, match="The search was adaptive"):
        assert len(project.stepm()) == len(project.confidence_set()) == 12
        assert "benchmark" in project.confidence_set(0.1, statistic="range").attrs
    assert project.path()["p_value"].iloc[-1] == state.search_p_value
    with pytest.raises(errors.InputError, match="close the project first"):
        project.finalists()
    command("verify", project.export(tmp_path / "open"))

    closed = project.close("done").state
    assert closed.p_value == project.finalists()["adjusted_p_value"].min()
    assert "Holdout p-value" in repr(closed)
    command("verify", project.export(tmp_path / "closed"))
    project.verify()
    with pytest.raises(errors.InputError, match="not empty"):
        project.export(tmp_path / "closed")
    listed = ledger.projects(project.slug).iloc[0]
    assert (listed["p_value"], listed["search_p_value"]) == (closed.p_value, closed.search_p_value)


def test_every_kind_of_table_is_the_same_batch(ledger):
    frame, project = returns(), create(ledger)
    assert not project.submit(frame).replayed
    assert project.submit(frame.to_numpy(), names=list(frame)).replayed
    assert project.submit({name: frame[name].tolist() for name in frame}).replayed
    columns = {name: frame[name].to_numpy() for name in frame}
    assert project.submit(pl.DataFrame({"day": list(DAYS.date), **columns})).replayed
    assert project.submit(frame, idempotency_key="again").state.models == 24


def test_a_withdrawn_contribution_is_not_replayed(ledger):
    project = create(ledger)
    index = project.submit(returns()).index
    assert project.withdraw(index, "a slip").state.including_withdrawn.models == 12
    with pytest.raises(
        errors.ConflictError, match="already sent as entry 1, which has been withdrawn"
    ) as caught:
        project.submit(returns())
    assert caught.value.code == "already-withdrawn"
    assert list(project.entries()["type"]) == ["project", "contribution", "withdrawal"]


@pytest.mark.parametrize("settings", [{}, {"holdout": 60}])
def test_a_state_words_its_magnitude_as_the_command_does(ledger, settings):
    project = create(ledger, **settings)
    assert project.state().magnitude is None
    index = project.submit(returns() + 0.003).index
    project.submit(returns(seed=2))
    states = [project.state(), project.withdraw(index, "a slip").state]
    states += [project.submit(returns(seed=3), adaptive=True).state, project.close().state]
    for state, rows in zip(states, rows_in_typescript([each.raw for each in states]), strict=True):
        assert len(rows) >= 3 and set(rows) <= set(state._rows())
        assert state.magnitude.unit.name == "per-year"
    project.verify()


def test_a_state_of_the_first_release_has_no_magnitude(ledger):
    raw = create(ledger).submit(returns()).state.raw
    state = State({name: raw[name] for name in raw.keys() - {"magnitude", "verdict"}})
    assert state.magnitude is None
    assert "Its advantage a period" in repr(state) and "lower bound" not in state._repr_html_()


def test_slips_are_named(ledger):
    market = returns(1).iloc[:, 0]
    with pytest.raises(errors.InputError, match="benchmark: The periods do not match: 1 period missing"):
        create(ledger, benchmark=market[1:])
    with pytest.raises(errors.InputError, match=r"benchmark at row 1 \(2020-01-01\)"):
        create(ledger, benchmark=market.shift())
    with pytest.raises(errors.InvalidRequestError, match="colour"):
        create(ledger, colour="red")
    with pytest.warns(errors.LedgerWarning) as caught:
        create(ledger, periods=None, benchmark=market).submit(100 * (1 + returns()).cumprod())
    assert {each.filename for each in caught if each.category is errors.LedgerWarning} == {__file__}


@pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")
@pytest.mark.parametrize(
    ("asked", "recorded"),
    [
        ({"q": "auto"}, {"q": 0.1}),
        ({"q": "auto", "ledger_format": 1, "calibrated": False}, {"q": 0.1}),
        ({"holdout": 0.25, "finalists": np.int64(2)}, {"holdout": 51, "finalists": 2}),
        ({"holdout": "2020-09"}, {"holdout": 29}),
        ({"holdout": 0, "seed": "auto", "title": "auto"}, {"seed": "auto", "title": "auto"}),
        ({"input": "weight", "target": returns(1), "cost": 0, "risk_free": 0}, {"input": "weight"}),
    ],
)
def test_a_project_is_created_with_settings_that_the_server_works_out(ledger, asked, recorded):
    project = create(ledger, benchmark=returns(1, seed=9).iloc[:, 0], **asked)
    assert recorded.items() <= project.definition.items()


@pytest.mark.parametrize(
    "change", [{"q": 0.2}, {"seed": 8}, {"title": "auto"}, {"holdout": 60}, {"headline": "spa"}]
)
def test_a_project_with_other_settings_than_were_asked_for_is_refused(ledger, change):
    class Altering(httpx.HTTPTransport):
        def handle_request(self, request):
            if request.method == "POST":
                kept = {name: request.headers[name] for name in ("authorization", "idempotency-key")}
                request = httpx.Request(
                    "POST", request.url, headers=kept, json=json.loads(request.read()) | change
                )
            return super().handle_request(request)

    with pytest.raises(errors.VerificationError, match="does not record the project"):
        create(Ledger(transport=Altering()), q=0.1)


def test_a_lost_reply_adds_nothing_twice(ledger):
    proxy, lost = Proxy(), []

    def lose_every_other(reply):
        lost.append(reply["index"])
        if len(lost) % 2:
            raise httpx.ReadError("the connection was reset")

    proxy.change = lose_every_other
    project = create(Ledger(transport=proxy))
    sent = project.submit(returns())
    assert sent.replayed and sent.state.models == 12
    assert project.close().replayed
    assert lost == [0, 0, 1, 1, 2, 2]


def test_a_reply_must_agree_with_its_receipt(ledger):
    proxy = Proxy()
    project = create(Ledger(transport=proxy))
    first = project.submit(returns()).raw
    changes = {
        "another state": lambda reply: reply["state"].update(pValue=0.001),
        "than the one signed": lambda reply: reply["state"]["verdict"].update(pValue=0.001),
        "does not place entry": lambda reply: reply["receipt"].update(entry=first["receipt"]["entry"]),
        "does not record": lambda reply: reply.update(index=1),
        "form of a ledger's": lambda reply: reply.pop("receipt"),
    }
    for seed, (message, proxy.change) in enumerate(changes.items(), 2):  # noqa: B020
        with pytest.raises(errors.VerificationError, match=message):
            project.submit(returns(seed=seed))
    # A true receipt, but of other models.
    proxy.change = lambda reply: reply.update(first)
    with pytest.raises(errors.VerificationError, match="does not record the contribution"):
        project.submit(returns(seed=2))


def test_a_key_can_be_pinned(ledger):
    project, other = create(ledger), create(ledger)
    Ledger(trust={project.slug: {"key": project.key}}).project(project.slug)
    with pytest.raises(errors.VerificationError):
        Ledger(trust={project.slug: Trust(key=other.key)}).project(project.slug)


def test_a_rollback_and_a_fork_are_caught(stoppable, tmp_path):
    token = stoppable.new_token()
    project = create(Ledger(stoppable.url, token))
    stoppable.process.terminate()
    stoppable.process.wait()
    shutil.copytree(stoppable.folder, tmp_path / "backup")
    stoppable.start()
    project.submit(returns())
    seen = project.checkpoint()
    stoppable.kill()
    stoppable.folder = tmp_path / "backup"
    stoppable.start()

    for read in (project.checkpoint, project.state):
        with pytest.raises(errors.RollbackError, match="once signed 2 entries, and the 1") as caught:
            read()
        assert caught.value.checkpoints[0] == seen
    for seed in (2, 3):
        with pytest.raises(errors.RollbackError, match=f"and the {seed} that"):
            project.submit(returns(seed=seed))
    with pytest.raises(errors.RollbackError):
        Ledger(stoppable.url, token, trust={project.slug: Trust(checkpoint=seen)}).project(project.slug)


def test_threads_share_a_project(ledger):
    project = create(ledger)
    with ThreadPoolExecutor(4) as pool:
        indexes = pool.map(lambda seed: project.submit(returns(seed=seed)).index, range(8))
    assert sorted(indexes) == list(range(1, 9))


@pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")
@pytest.mark.parametrize(
    "settings",
    [
        {"holdout": 61, "measures": ["mean", "sharpe"]},
        {"headline": "spa", "measures": ["sharpe"]},
        {"holdout": 61, "input": "position", "cost": 0.001},
        {"ledger_format": 1, "input": "position", "rng": "ran2"},
    ],
)
def test_sealed_equals_disclosed_to_the_bit(ledger, tmp_path, settings):
    frame, secret = returns(23), tmp_path / "secret.json"
    if "input" in settings:
        frame, settings = np.sign(frame.round(2)), {**settings, "target": returns(1, seed=9).iloc[:, 0]}
    params = None if "ledger_format" in settings else [{"k": k} if k else None for k in range(23)]
    disclosed, sealed = create(ledger, **settings), create(ledger, **settings)
    disclosed.submit(frame, params=params)
    sent = sealed.submit_sealed(frame, secret=secret, params=params, batch_size=10)
    assert [each.state.models for each in sent.contributions] == [10, 23]
    assert stat.S_IMODE(secret.stat().st_mode) == 0o600
    for measure in sealed.definition["measures"]:
        one, other = (project.state(measure=measure).raw for project in (disclosed, sealed))
        assert all(one[name] == other[name] for name in ("V", "maxima", "pValue"))
        assert one["spa"] | {"best": None} == other["spa"] | {"best": None}
    assert sealed.submit_sealed(frame, secret=secret, params=params, batch_size=10).replayed

    with pytest.raises(errors.InputError, match="has other values than were sealed"):
        sealed.reveal(1, -frame, secret=secret)
    with pytest.raises(errors.InputError, match="was sealed, but is not given"):
        sealed.reveal(1, frame.iloc[:, 1:], secret=secret)
    sealed.reveal(1, frame.iloc[::-1, ::-1].assign(other=np.nan), secret=secret)
    sealed.reveal(2, frame.iloc[:, :15], frame.iloc[:, 15:], secret=[secret])
    assert sealed.close().state.p_value == disclosed.close().state.p_value
    sealed.verify()


def test_nothing_is_sent_without_a_secret_or_against_a_warning(ledger, tmp_path):
    project, secret = create(ledger), tmp_path / "secret.json"
    with pytest.raises(errors.InputError, match="so nothing was sent"):
        project.submit_sealed(returns(), secret=tmp_path / "missing" / "secret.json")
    with warnings.catch_warnings(), pytest.raises(errors.LedgerWarning, match="only 2 models leaks"):
        warnings.simplefilter("error", errors.LedgerWarning)
        project.submit_sealed(returns(2), secret=secret)
    with pytest.raises(TypeError):
        project.submit_sealed(returns(), secret=None)
    with pytest.raises(TypeError):
        project.seal_models(project.aligner.align(read_models(returns())), secret=None)
    kept = secret.read_bytes()
    with pytest.raises(errors.InputError, match="secret of other models"):
        project.submit_sealed(returns(), secret=secret)
    assert secret.read_bytes() == kept and project.state().size == 1


def test_secrets_and_batches_pass_between_the_languages(ledger, tmp_path):
    project = create(ledger, holdout=60)
    for seed in (1, 2):
        returns(seed=seed).to_csv(tmp_path / f"{seed}.csv", index_label="date")
    project.submit_sealed(returns(seed=1), secret=tmp_path / "python.json")
    command("reveal", project.slug, 1, tmp_path / "1.csv", "--secret", tmp_path / "python.json")
    command("submit", project.slug, tmp_path / "2.csv", "--sealed", "--secret", tmp_path / "node.json")
    assert project.submit_sealed(returns(seed=2), secret=tmp_path / "node.json").replayed
    assert project.reveal(3, returns(seed=2), secret=tmp_path / "node.json").index == 4
    command("submit", project.slug, tmp_path / "2.csv")
    assert project.submit(returns(seed=2)).replayed


REGRESSION = {"target": "excess", "extra": "yield", "split": "1985-01"}
TESTS = {
    "reality-check": {"input": "forecast", "target": "excess", "benchmark": "historical", "B": 100},
    "deflated-sharpe": {"input": "forecast", "target": "excess", "benchmark": "historical"},
    "overfitting": {"input": "forecast", "target": "excess", "benchmark": "historical", "blocks": 8},
    "sequential": {"input": "forecast", "measure": "mae", "target": "excess", "benchmark": "historical"},
    "block-length": {},
    "diebold-mariano": {
        "actual": "excess",
        "benchmark": "historical",
        "candidate": "model",
        "from_": "1980-01",
    },
    "clark-west": REGRESSION,
    "nested-accuracy": {**REGRESSION, "split": pd.Period("1985-01")},
    "split-mining": {"target": "excess", "extra": ["spread"]},
    "performance-fee": {**REGRESSION, "risk_free": "riskFree"},
    "forecast-break": {"target": "excess", "base": ["yield"]},
}


@pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")
@pytest.mark.parametrize("name", TESTS)
def test_each_test_reads_a_frame_as_it_does_the_file(ledger, name):
    frame = pd.read_csv(FORECASTS, index_col="month")
    inline, from_file = (ledger.test(name, data, **TESTS[name]) for data in (frame, FORECASTS))
    assert inline.conclusion == from_file.conclusion
    assert inline.get("p_value") == from_file.get("p_value")


@pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")
def test_tests_by_group_of_a_stored_model_and_on_the_record(ledger):
    frame = pd.read_csv(FORECASTS, index_col="month")
    panel = pd.concat([frame.assign(market="a"), frame.assign(market="b")])
    grouped = ledger.test("clark-west", panel, by="market", **REGRESSION)
    assert [each.group for each in grouped.groups] == ["a", "b"]

    columns = {"target": frame["excess"], "benchmark": frame["historical"]}
    project = create(ledger, input="forecast", periods=None, **columns)
    project.submit(frame["model"])
    stored = ledger.test("diebold-mariano", project=project.slug, model="model")
    assert project.record_test("diebold-mariano", model="model").result.p_value == stored.p_value
    recorded = project.record_test("clark-west", frame, **REGRESSION)
    assert recorded.result.p_value == grouped.groups[0].p_value
    assert recorded.result.conclusion in repr(recorded) and "conclusion" not in project.entry(recorded.index)
    proxy = Proxy()
    proxy.change = lambda reply: reply["result"].update(pValue=0.001)
    with pytest.raises(errors.VerificationError, match="another result"):
        Ledger(transport=proxy).project(project.slug).record_test("diebold-mariano", model="model")


def test_teams_tokens_and_members(ledger):
    admin, name, own = Ledger(token=ADMIN), unique("team"), ledger.who_am_i().team
    guest = Ledger(token=admin.create_team(name).token)
    assert name in list(admin.teams()["name"])
    project = create(ledger, visibility="private")
    with pytest.raises(errors.NotFoundError):
        guest.project(project.slug)
    project.set_member(name)
    guest.project(project.slug).submit(returns())
    assert set(project.members()["team"]) == {own, name}
    project.remove_member(name)

    made = ledger.create_named_token(own, "job", role="reader", expires=pd.Timestamp("2999-01-01", tz="UTC"))
    with pytest.raises(errors.AccessError):
        Ledger(token=made.token).project(project.slug).submit(returns())
    assert list(ledger.named_tokens(own)["name"]) == ["job"]
    ledger.revoke_named_token(own, "job")
    renewed = Ledger(token=admin.replace_token(name).token)
    assert renewed.who_am_i().team == name
    admin.revoke_token(name)
    for client in (guest, renewed, Ledger(token=made.token)):
        with pytest.raises(errors.AccessError):
            client.who_am_i()


def test_models_are_searched_filtered_and_sorted_by_parameters(ledger):
    project = create(ledger)
    params = [{"lag": k, "even": k % 2 == 0, "kind": 'a, "b"' if k < 4 else "c"} for k in range(6)]
    project.submit(returns(6), params=params)

    def lags(**query):
        return [each["lag"] for each in project.models(sort_param="lag", **query)["params"]]

    assert lags(where={"lag": slice(1, 4), "even": np.True_}) == [2, 4]
    assert lags(where={"kind": 'a, "b"', "lag": [0, 3, 5]}, order="desc") == [3, 0]
    assert lags(search="M1-5") == [5]
    with pytest.raises(errors.LedgerError, match='no model has the parameter "lags"'):
        lags(where={"lags": 1})
