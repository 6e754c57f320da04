"""Warnings and errors carry a code, and suggest only keywords that the caller has and did not give."""

import pickle
import warnings

import httpx
import numpy as np
import optuna
import pytest

import reality_ledger as rl
from reality_ledger.optuna import track
from test_client import create, returns
from test_client_transport import answering

CURVES = 100 * (1 + returns()).cumprod()
LATE = returns().shift(3)
NOTICE = {
    "code": "doubtful",
    "message": "It is doubtful.",
    "remedies": [
        {"option": "warmUp", "value": "flat", "effect": "waits"},
        {"option": "dropMissing", "value": True, "effect": "drops gaps"},
        {"option": "from", "effect": "starts later"},
    ],
}
ADVICE = ['warm_up="flat" waits.', "drop_missing=True drops gaps.", "The option from_ starts later."]


def warned(call, code):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call()
    (found,) = (each.message for each in caught if getattr(each.message, "code", None) == code)
    return found, result


def refused(call):
    with pytest.raises(rl.LedgerError) as caught:
        call()
    return caught.value


def keywords(notice):
    return [(each.keyword, each.value) for each in notice.remedies]


@pytest.mark.parametrize(
    ("given", "left"),
    [({}, ADVICE), ({"warm_up": "flat", "from_": "2020"}, ADVICE[1:2]), ({"warm_up": "trim"}, ADVICE)],
)
def test_a_servers_remedies_are_keywords_that_were_not_given(given, left):
    expected = " ".join(["It is doubtful.", *left])
    reply = {"warnings": ["As fields."], "notices": [NOTICE]}
    ledger = answering(httpx.Response(200, json={**reply, "groups": [reply]}))[0]
    found, result = warned(lambda: ledger.test("any", **given), "doubtful")
    assert [str(found)] == result.warnings == result.groups[0].warnings == [expected]

    problem = {"type": "about:blank", "title": "No", "status": 422, "detail": "As fields.", **NOTICE}
    ledger = answering(httpx.Response(422, json=problem))[0]
    error = refused(lambda: ledger.test("any", **given))
    assert (str(error), error.code, error.problem) == (expected, "doubtful", problem)
    assert str(refused(ledger.who_am_i)) == "It is doubtful."


def test_an_older_server_is_quoted():
    ledger = answering(httpx.Response(200, json={"warnings": ["Use --levels."]}))[0]
    found, result = warned(lambda: ledger.test("any"), "warning")
    assert [str(found)] == result.warnings == ["Use --levels."]


def test_a_late_start_is_told_only_what_the_call_takes(ledger):
    project = create(ledger)
    error = refused(lambda: project.submit(LATE))
    assert (error.code, keywords(error)) == ("late-start", [("warm_up", "flat")])
    assert str(error) == f'{error.message} warm_up="flat" {error.remedies[0].effect}.'
    assert project.submit(LATE, warm_up="flat").models == 12

    with track(project, lambda trial: LATE.iloc[:, 0]) as tracked:
        for call in (
            lambda: optuna.create_study().optimize(tracked, n_trials=1),
            lambda: tracked.log("a frame", LATE.iloc[:, :1]),
        ):
            error = refused(call)
            assert error.code == "late-start" and "warm_up" not in str(error)
        tracked.log("whole", returns().iloc[:, 0])


def test_only_a_check_is_told_to_trim_or_to_read_prices(ledger):
    losses = {"input": "loss", "benchmark": 1.0}
    error = refused(lambda: rl.check(CURVES, **losses, warm_up="flat"))
    assert keywords(error) == [("warm_up", "trim")]
    assert keywords(refused(lambda: create(ledger, **losses).submit(CURVES, warm_up="flat"))) == []

    weights = {"input": "weight", "target": returns().iloc[:, 0]}
    assert keywords(refused(lambda: rl.check(CURVES, **weights, levels=True))) == [("price", None)]
    assert keywords(refused(lambda: create(ledger, **weights).submit(CURVES, levels=True))) == []


@pytest.mark.parametrize("sealed", [False, True], ids=["the server's", "this client's"])
def test_curves_are_told_of_levels_only_where_it_is_taken(ledger, tmp_path, sealed):
    project = create(ledger)
    secret = tmp_path / "secret.json" if sealed else None
    found, sent = warned(lambda: project.submit(CURVES, secret=secret), "looks-like-levels")
    assert str(found).endswith(" levels=True reads every series as a curve.") and str(found) in sent.warnings
    assert sent.notices[sent.warnings.index(str(found))].code == "looks-like-levels"

    def log_then_test():
        with project.search(secret=tmp_path if sealed else None, interval=600) as run:
            for name in CURVES:
                run.log(name, CURVES[name])
            # It sends the spool, and takes `levels` for its own data.
            project.record_test("block-length", returns())

    assert warned(log_then_test, "looks-like-levels")[0].remedies == []


def test_a_check_is_not_told_what_it_was_given():
    market = returns(1).iloc[:, 0]

    def advice(ahead, **given):
        rule = np.sign(market.shift(-ahead).fillna(0)).rename("rule")
        return keywords(
            warned(lambda: rl.check(rule, input="position", target=market, **given), "looks-ahead")[0]
        )

    assert advice(0) == [("shift", 1)]
    assert advice(1, shift=1) == []


@pytest.mark.parametrize("kind", [rl.InputError, rl.LedgerConnectionError, rl.LedgerWarning])
def test_a_notice_passes_between_processes(kind):
    copy = pickle.loads(pickle.dumps(kind("It failed.", code="some-code")))
    assert (type(copy), str(copy), copy.code) == (kind, "It failed.", "some-code")


def test_a_call_that_passes_keywords_on_is_told_only_of_those_that_its_route_takes(ledger):
    curve = CURVES.iloc[:, 0]
    assert warned(lambda: create(ledger, benchmark=curve), "looks-like-levels")[0].remedies == []

    def run(data, **given):
        return ledger.test("reality-check", data, input="performance", B=100, **given)

    assert keywords(warned(lambda: run(CURVES), "looks-like-levels")[0]) == [("levels", True)]
    assert run(CURVES, levels=True).warnings == []
    remedies = refused(lambda: run(LATE)).remedies
    assert "warm_up" in {each.keyword for each in remedies}
    for each in remedies:
        if each.value is not None:
            assert run(LATE, **{each.keyword: each.value}).models == 12


def test_a_recorded_test_warns_once_and_in_keywords(ledger):
    project = create(ledger)
    options = {"input": "performance", "B": 100}
    with pytest.warns(rl.LedgerWarning) as caught:
        project.record_test("reality-check", CURVES, **options)
    (text,) = (str(each.message) for each in caught if "look like levels" in str(each.message))
    assert text.endswith("levels=True reads every series as a curve.")
