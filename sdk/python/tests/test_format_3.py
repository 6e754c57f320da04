"""What format 3 adds, through a real server: the client's view, the audit, and forgeries of each field."""

import json

import numpy as np
import pandas as pd
import pytest

import reality_ledger as rl
from conftest import command, in_typescript, unique
from forgery import GONE, Forgery, assert_refused, blob, nudge, put
from reality_ledger.frames.periods import periods_not_ended

pytestmark = pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")

N, HELD = 120, 40
DAYS = pd.bdate_range("2020-01-01", periods=N)
NOISE = np.random.default_rng(3).normal(0, 0.01, (8, N))
NOISE -= NOISE.mean(axis=1, keepdims=True)
# The steady model has the largest t, and the wild one the largest v.
OPEN = {"wild": 5 * NOISE[0] + 0.002, "steady": NOISE[1] / 10 + 0.0005}
SEALED = {"loser": NOISE[2] - 0.01, "steadier": NOISE[3] / 10 + 0.001}
TARGET = NOISE[7]
SURE = np.sign(TARGET)
LEVERED = np.where(np.arange(N) < N - HELD, 3 * SURE, 1e40)


def create(ledger, **settings):
    defaults = {"title": "Three", "input": "performance", "periods": DAYS, "B": 100, "seed": 1}
    return ledger.create_project(unique("project"), **defaults | settings)


@pytest.fixture(scope="module")
def teams(server):
    return [rl.Ledger(server.url, server.new_token()) for _ in range(2)]


@pytest.fixture(scope="module")
def by_spa(teams, tmp_path_factory):
    """Entries: 1 open, 2 sealed, 3 its reveal, 4 a copy of 2, 5 a test, 6 with no lead, 7 withdraws 1."""
    folder, project = tmp_path_factory.mktemp("spa"), create(teams[0], headline="spa")
    project.submit(OPEN)
    project.submit_sealed(SEALED, secret=folder / "first")
    project.reveal(2, SEALED, secret=folder / "first")
    project.submit_sealed(SEALED, secret=folder / "second")
    project.record_test("reality-check", OPEN, input="performance", B=100)
    project.submit({"poor": NOISE[4] - 0.01})
    project.withdraw(1, "A slip")
    return project, project.export(folder / "export")


def held_story(teams, folder, format):
    """Entries: 1 and 2 of one team with repeats in and between them, 3 another team's copy, 4 the closing."""
    settings = {"target": TARGET, "holdout": HELD, "finalists": 3, "measures": ["mean", "sharpe"]}
    project = create(teams[0], input="weight", ledger_format=format, **settings)
    project.set_member(teams[1].who_am_i().team)
    project.submit({"levered": LEVERED, "sure": SURE, "copy": SURE, "noise": 50 * NOISE[0]})
    project.submit({"again": SURE, "fair": SURE / 2 + 20 * NOISE[1]})
    teams[1].project(project.slug).submit({"theirs": SURE})
    project.close()
    return project, project.export(folder / "export")


@pytest.fixture(scope="module")
def held(teams, tmp_path_factory):
    return held_story(teams, tmp_path_factory.mktemp("held"), 3)


def test_spa_gives_the_verdict_of_the_state_and_the_audit(by_spa):
    project, export = by_spa
    assert (project.definition["ledgerFormat"], project.definition["headlineTest"]) == (3, "spa")
    early = project.state(size=2)
    assert early.p_value == early.spa.consistent < 0.05 < early.search_p_value
    assert early._rows()[0][0] == "SPA p-value" and "Best model by SPA" in repr(early)
    state, audit = project.state(), rl.verify(export)
    assert audit.p_value == state.p_value == state.spa.consistent != state.search_p_value
    assert audit.search_p_value == state.search_p_value
    assert audit.p_value == command("verify", export)["states"][0]["verdict"]["pValue"]
    assert dict(audit._rows())["Verdict by mean"] == "SPA p = 0.010 over 5 models"
    assert dict(audit._rows())["  with withdrawn"] == "SPA p = 0.010 over 7 models"
    assert dict(state._rows())["Including withdrawn"] == "SPA 0.010 over 7 models"


def test_repeats_are_passed_over_and_the_ruined_are_not_tested(held):
    project, export = held
    finalists, audit = project.finalists(), rl.verify(export)
    assert finalists["name"].tolist() == ["levered", "sure", "fair", "theirs"]
    assert (
        finalists["ruined"].tolist() == finalists["adjusted_p_value"].isna().tolist() == [True] + 3 * [False]
    )
    for state in audit.states:
        assert state.holdout == project.state(measure=state.measure).holdout and not state.warnings
    assert "ruined in the holdout" in repr(project.state()) and '"levered" lost everything' in repr(audit)


def test_format_2_keeps_its_rules_and_names_their_faults(teams, tmp_path):
    project, export = held_story(teams, tmp_path, 2)
    state, audit = project.state(measure="sharpe"), rl.verify(export)
    [faults] = (each.message for each in state.notices if each.code == "faulty-sharpe")
    [ruin] = (text for text in project.state().verdict.caveats if text.startswith("Ruined finalist"))
    assert audit.states[0].warnings == [ruin] and audit.states[1].warnings[0] == faults
    assert faults in repr(state) and faults in repr(audit) and ruin in repr(audit)
    assert ruin in teams[0].projects(project.slug)["caveats"][0]
    for table in (project.finalists, project.stepm, project.confidence_set, project.models):
        with pytest.warns(rl.LedgerWarning, match="two faults"):
            table(measure="sharpe")
    with pytest.warns(rl.LedgerWarning, match="Ruined finalist"):
        finalists = project.finalists()
    assert finalists["name"].tolist() == ["levered", "sure", "copy", "theirs"]
    assert finalists["adjusted_p_value"].notna().all()


@pytest.mark.parametrize(("format", "measure"), [(2, "sharpe"), (2, "mean"), (3, "sharpe"), (1, "sharpe")])
def test_a_recorded_check_names_the_faults_just_where_it_has_them(teams, format, measure):
    project = create(teams[0], ledger_format=format)
    written = project.record_test("reality-check", OPEN, input="performance", measure=measure, B=100)
    assert ("two faults" in repr(written)) == ((format, measure) == (2, "sharpe"))


def with_field(name):
    return lambda data: json.dumps(json.loads(data) | {name: "It wins."}).encode()


def without_spa(forgery):
    """Makes a sealed contribution an imported one that has only its maxima."""
    forgery.edit_blob("2.summaries.mean.draws", lambda data: data[:800])
    for path in ("2.sealed", "2.summaries.mean.spaBest"):
        forgery.set(path, GONE)
    forgery.set("2.summaries.mean.spaStatistic", None)
    forgery.set("2.imported", {"name": "elsewhere", "sha256": "0" * 64, "withdrawn": 0})


SPA_BEST, FINALISTS = "state.measures.mean.counted.spaBest", "4.holdout.measures.mean.counted"
WORDS = ("conclusion", "hypotheses", "verdict", "magnitude", "warnings", "notices")
FORGERIES = {
    "no kind": ("by_spa", put("1.kind", GONE), 1, "kind"),
    "another kind": ("by_spa", put("1.kind", "forward"), 1, "kind"),
    "no kind at the start": ("by_spa", put("0.kind", GONE), 0, "kind"),
    "another kind defined": ("by_spa", put("0.definition.kind", "forward"), 0, "kind"),
    "another format defined": ("by_spa", put("0.definition.ledgerFormat", 2), 0, "ledgerFormat"),
    "no headline": ("by_spa", put("0.definition.headlineTest", GONE), 0, "headlineTest"),
    "an unknown headline": ("by_spa", put("0.definition.headlineTest", "best"), 0, "headlineTest"),
    "SPA uncalibrated": ("by_spa", put("0.definition.calibrated", False), 0, "calibration"),
    "a headline beside a holdout": ("held", put("0.definition.headlineTest", "spa"), 0, "headlineTest"),
    "evidence without SPA": ("by_spa", without_spa, 2, "SPA's draws"),
    "SPA's best renamed": ("by_spa", put("1.summaries.mean.spaBest.name", "wild"), 1, "spaBest.name"),
    "SPA's best left out": ("by_spa", put("1.summaries.mean.spaBest", GONE), 1, "spaBest"),
    "SPA's best sealed and named": ("by_spa", put("2.summaries.mean.spaBest.name", "x"), 2, "spaBest.name"),
    "SPA's best sealed and left out": ("by_spa", put("2.summaries.mean.spaBest", GONE), 2, "spaBest"),
    "SPA's best kept secret": ("by_spa", put("3.summaries.mean.spaBest.name", None), 3, "spaBest.name"),
    "SPA's best without a lead": ("by_spa", put("6.summaries.mean.spaBest", {"name": "poor"}), 6, "spaBest"),
    "SPA's credit to the reveal": ("by_spa", put(f"3.{SPA_BEST}.entry", 3), 3, "spaBest.entry"),
    "SPA's credit to a later tie": ("by_spa", put(f"4.{SPA_BEST}.entry", 4), 4, "spaBest.entry"),
    "SPA's credit to another team": ("by_spa", put(f"1.{SPA_BEST}.team", "other"), 1, "spaBest.team"),
    "a conclusion in the entry": ("by_spa", put("5.conclusion", "It wins."), 5, "conclusion"),
    **{f"{name} in a result": ("by_spa", blob("5.result", with_field(name)), 5, name) for name in WORDS},
    "ω one bit higher": ("held", put("1.disclosed.leaders.mean.0.omega", nudge), 1, "omega"),
    "ω left out": ("held", put("1.disclosed.leaders.mean.0.omega", GONE), 1, "omega"),
    "a repeat among the leaders": (
        "held",
        put("1.disclosed.leaders.mean", lambda each: [*each[:2], each[1] | {"model": 2}]),
        1,
        "leaders.mean[2]",
    ),
    "a repeat among the finalists": (
        "held",
        put(
            FINALISTS, lambda each: [*each[:2], each[1] | {"entry": 2, "model": 0, "name": "again"}, each[3]]
        ),
        4,
        "counted[2]",
    ),
    "ruin hidden": ("held", put(f"{FINALISTS}.0.ruined", GONE), 4, "ruined"),
    "ruin invented": ("held", put(f"{FINALISTS}.1.ruined", True), 4, "ruined"),
    "a p-value for the ruined": ("held", put(f"{FINALISTS}.0.adjustedPValue", 0.01), 4, "adjustedPValue"),
    "a bound for the ruined": ("held", put(f"{FINALISTS}.0.lowerBound", 1), 4, "lowerBound"),
    "a t by Sharpe ratio": ("held", put("1.summaries.sharpe.spaStatistic", nudge), 1, "spaStatistic"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_forgery_is_refused(name, request, tmp_path):
    story, *forgery = FORGERIES[name]
    assert_refused(request.getfixturevalue(story)[1], *forgery, tmp_path / "export")


def test_signing_again_changes_nothing(by_spa, held, tmp_path):
    for project, export in (by_spa, held):
        assert rl.verify(Forgery(export, tmp_path / project.slug).sign()).states == rl.verify(export).states


def test_the_audit_claims_only_the_arithmetic_and_counts_future_periods(teams, held, by_spa):
    with pytest.warns(rl.LedgerWarning, match="3 of the 120 periods.*forward test"):
        project = create(teams[0], periods=[*DAYS[3:], *pd.bdate_range("2190-01-01", periods=3)])
    audit = project.verify()
    assert audit.future_periods == 3 and "3 periods still lay in the future" in repr(audit)
    whole, sealed = (repr(rl.verify(story[1])) for story in (held, by_spa))
    assert "Every summary" in whole and "in the future" not in whole
    assert "Every summary" not in sealed and "not recomputed" in sealed
    assert all("cannot show that the series" in text for text in (whole, sealed))


def test_periods_end_when_the_server_says():
    ranges = (pd.date_range("2023", "2026", freq=step) for step in ("D", "7D", "MS", "BMS", "QS", "YS"))
    lists = [each.strftime("%Y-%m-%d").tolist() for each in ranges]
    lists += [["2024-01-31", "2024-02-29", "2024-03-28", "2024-04-30"], ["2024-04", "2024-05", "2024-06"]]
    lists += [
        ["2024-Q1", "2024-Q2"],
        ["2023", "2024", "2025"],
        ["2199", "2200"],
        ["week 1", "2190-01-01"],
        [],
    ]
    lists += [[f"2024-05-15T{time}{zone}" for time in ("09:59:00", "23:59:01")] for zone in ("", "Z")]
    times = [f"2024-{time}:00.000Z" for time in ("05-15T09:59", "05-15T10:00", "03-28T00:00", "05-31T00:00")]
    cases = [(periods, time) for periods in lists for time in times]
    expected = in_typescript("tables/dates/future", "periodsNotEnded", cases, spread=True)
    assert [periods_not_ended(*case) for case in cases] == expected
