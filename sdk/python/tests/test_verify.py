import json
import math
import random
import re
import subprocess
import sys

import numpy as np
import pytest

from forgery import FIXTURES, GONE, Forgery, assert_refused, blob, nudge, put
from reality_ledger.__main__ import main
from reality_ledger.errors import RollbackError, VerificationError
from reality_ledger.formats.search.blobs import blobs_named_by, held_blobs_named_by
from reality_ledger.scoring import Scorer, Study
from reality_ledger.verify import verify
from reality_ledger.verify.search.bounds import check_bounds

ONE, TESTS, TWO, SHUT = (
    "format-1/export",
    "format-1/export-with-tests",
    "format-2/export",
    "format-2/export-shut",
)
THREE = [f"format-3/{name}" for name in ("export", "export-shut", "export-with-tests")]
ZEROS = "0" * 64


def assert_has(found, expected):
    if isinstance(expected, dict):
        # Bonferroni's bound is for display, and no part of the format.
        for name in expected.keys() - {"bonferroni"}:
            assert_has(found[name], expected[name])
    elif isinstance(expected, list):
        for pair in zip(found, expected, strict=True):
            assert_has(*pair)
    else:
        assert found == expected


@pytest.mark.parametrize("fixture", [ONE, TWO, SHUT, *THREE])
def test_fixtures_give_their_recorded_figures(fixture):
    format, name = fixture.split("/")
    expected = json.loads((FIXTURES / format / "audit.json").read_text())
    assert_has(verify(FIXTURES / fixture).raw, expected.get(name, expected))


def test_the_p_value_is_the_verdicts():
    plain, shut, opened = (verify(FIXTURES / fixture) for fixture in (ONE, SHUT, TWO))
    assert plain.p_value == plain.search_p_value == 52 / 101
    assert (shut.p_value, shut.search_p_value) == (None, 63 / 101)
    assert (opened.p_value, opened.search_p_value) == (28 / 101, 63 / 101)
    assert "still shut" in repr(shut)


def test_recorded_tests_are_said_not_to_be_rerun():
    audit = verify(FIXTURES / TESTS)
    assert len(audit.tests) == 9
    assert "Not rerun" in repr(audit)


@pytest.mark.parametrize("fixture", [ONE, TESTS, TWO, SHUT, *THREE])
def test_signing_again_changes_nothing_and_every_blob_is_named(fixture, tmp_path):
    copy = Forgery(fixture, tmp_path / "export")
    audit = verify(copy.sign(), key=str(copy.key))
    named = {name for entry in copy.entries for name in blobs_named_by(entry)}
    if audit.closed:
        named |= {name for entry in copy.entries for name in held_blobs_named_by(entry)}
    assert named == {path.name for path in (copy.folder / "blobs").iterdir()}


def doubles(path, change):
    return lambda forgery: forgery.edit_doubles(path, change)


def repeat(source, at):
    return lambda forgery: forgery.repeat(source, at)


def draws(*factors):
    return doubles("3.summaries.mean.draws", lambda values: values * np.repeat(factors, 100) + 0.0)


def erase_maxima(forgery):
    draws(0, 1, 1, 1)(forgery)
    forgery.set("3.summaries.mean.best.exceedances", 0)


def swap_first_byte(data):
    return (b"\x00" if data[0] else b"\x01") + data[1:]


FINALISTS = "10.holdout.measures.mean.counted"
FORGERIES = {
    "spaces in an entry": (ONE, put("1", lambda entry: json.dumps(entry).encode()), 1, "canonical"),
    "an entry that is not JSON": (ONE, put("1", b"\xff{"), 1, "malformed"),
    "endless nesting": (ONE, put("1", b"[" * 100_000), 1, "nested"),
    "a wrong index": (ONE, put("2.index", 3), 2, "index"),
    "mixed formats": (TWO, put("2.format", 1), 2, "format"),
    "an unknown format": (TWO, put("0.format", 99), 0, "format"),
    "an unknown field": (TWO, put("1.extra", 1), 1, "extra"),
    "an unknown setting": (TWO, put("0.definition.extra", "text"), 0, "extra"),
    "a blank team": (ONE, put("8.team", " "), 8, "blank"),
    "a second project": (ONE, repeat(0, 1), 1, "project"),
    "another origin": (ONE, put("0.origin", "elsewhere/fixture"), 0, "origin"),
    "another slug": (ONE, put("0.definition.slug", "other"), 0, "slug"),
    "another sample": (ONE, put("0.definition.T", 25), 0, "T - R"),
    "another seed": (ONE, put("0.definition.seed", "luckier"), 0, "resamples"),
    "endless resamples": (ONE, put("0.definition.B", 10**9), 0, "B"),
    "another threshold": (ONE, put("0.definition.spaThreshold", 1.5), 0, "spaThreshold"),
    "false logarithms": (ONE, doubles("0.definition.data.logLong", lambda y: y * 1.000001), 0, "logLong"),
    "a cost in format 1": (ONE, put("0.definition.cost", 0.01), 0, "cost"),
    "a search in format 1": (ONE, put("1.search", "fixed"), 1, "search"),
    "other held resamples": (TWO, put("0.definition.held.resamples", ZEROS), 0, "held.resamples"),
    "a path for a digest": (ONE, put("1.disclosed.names", "../key"), 1, "hex digits"),
    "time running back": (TWO, put("2.time", "2020-01-01T00:00:00.000Z"), 2, "time"),
    "a local time": (ONE, put("2.time", "2026-12-20T06:57:27+01:00"), 2, "time"),
    "V one bit higher": (TWO, put("1.summaries.sharpe.V", nudge), 1, "sharpe.V"),
    "another best model": (TWO, put("1.summaries.mean.best.name", "model a.1"), 1, "best.name"),
    "a measure left out": (TWO, put("1.summaries.sharpe", GONE), 1, "sharpe"),
    "another series": (ONE, blob("1.disclosed.series.0.sha256", swap_first_byte), 1, "summaries"),
    "a position of 2": (ONE, blob("1.disclosed.series.0.sha256", lambda b: b"\x02" + b[1:]), 1, "position"),
    "unused bits set": (TWO, blob("1.disclosed.series.0.sha256", lambda b: b[:-1] + b"\x40"), 1, "unused"),
    "a model left uncounted": (ONE, put("1.models", 2), 1, "names"),
    "leaders reordered": (TWO, put("1.disclosed.leaders.mean", lambda each: each[::-1]), 1, "leaders"),
    "sealing where it is barred": (ONE, put("0.definition.allowSealed", False), 2, "only disclosed"),
    "parts that do not add up": (ONE, put("2.sealed.parts.0.models", 3), 2, "parts"),
    "a sealed name": (ONE, put("3.summaries.mean.best.name", "mine"), 3, "best.name"),
    "a sealed summary without SPA": (ONE, put("3.summaries.mean.spaStatistic", None), 3, "imported"),
    "a vast V": (ONE, put("3.summaries.mean.V", 1e200), 3, "too large"),
    "too many flat": (ONE, put("3.summaries.mean.flat", 6), 3, "flat"),
    "too many exceedances": (ONE, put("3.summaries.mean.best.exceedances", 100), 3, "exceedances"),
    "a statistic without a lead": (TWO, put("2.summaries.mean.spaStatistic", 3), 2, "statistic"),
    "a lead without a statistic": (TWO, put("3.summaries.mean.spaStatistic", 0), 3, "statistic"),
    "draws that are not numbers": (TWO, draws(math.nan, 1, 1, 1), 3, "too large"),
    "draws out of order": (TWO, draws(1, 9, 1, 1), 3, "order"),
    "maxima erased": (TWO, erase_maxima, 3, "upper draw is positive"),
    "SPA's draws erased": (TWO, draws(1, 0, 0, 0), 3, "maximum is positive"),
    "SPA's draws inflated": (ONE, draws(1, 1, 1, 50), 3, "larger than"),
    "another salt": (ONE, put("4.salts.0", ZEROS), 4, "commitment"),
    "a model renamed": (ONE, blob("4.disclosed.names", lambda b: b.replace(b"b.0", b"z.0")), 4, "commitment"),
    "params dropped": (TWO, put("4.disclosed.params", GONE), 4, "commitment"),
    "held values swapped": (TWO, put("4.disclosed.held.0.sha256", ZEROS), 4, "commitment"),
    "a sealed lie, revealed": (ONE, put("2.summaries.mean.best.exceedances", 69), 4, "sealed summaries"),
    "a reveal by another team": (TWO, put("4.team", "first"), 4, "team"),
    "a reveal of the disclosed": (ONE, put("4.contribution", 1), 4, "not sealed"),
    "a second reveal": (ONE, repeat(4, 5), 5, "revealed before"),
    "a second withdrawal": (ONE, repeat(6, 7), 7, "withdrawn before"),
    "a withdrawal of a reveal": (ONE, put("6.contribution", 4), 6, "not an earlier contribution"),
    "a contribution after the closing": (ONE, repeat(1, 9), 9, "closing"),
    "a better p-value": (ONE, put("8.state.measures.mean.counted.exceedances", 0), 8, "counted.exceedances"),
    "the withdrawn forgotten": (ONE, put("6.state.measures.mean.includingWithdrawn.models", 12), 6, "models"),
    "the verified hidden": (ONE, put("3.state.measures.mean.verifiedOnly", None), 3, "verifiedOnly"),
    "credit to the reveal": (TWO, put("4.state.measures.mean.verifiedOnly.best.entry", 4), 4, "best.entry"),
    "a number for a boolean": (ONE, put("8.state.closed", 1), 8, "closed"),
    "adaptive no more": (TWO, put("5.state.adaptive", GONE), 5, "adaptive"),
    "a source's withdrawals hidden": (TESTS, put("2.imported.withdrawn", 0), 2, "withdrawnElsewhere"),
    "a holdout never opened": (TWO, put("10.holdout", GONE), 10, "holdout"),
    "a finalist dropped": (TWO, put(FINALISTS, lambda each: each[1:]), 10, "items"),
    "a better holdout": (TWO, put(f"{FINALISTS}.1.adjustedPValue", 0.01), 10, "adjustedPValue"),
    "a bound one bit higher": (TWO, put(f"{FINALISTS}.1.lowerBound", nudge), 10, "lowerBound"),
    "a bound hidden": (TWO, put(f"{FINALISTS}.1.lowerBound", None), 10, "lowerBound"),
    "a bound left out": (TWO, put(f"{FINALISTS}.1.lowerBound", GONE), 10, "lowerBound"),
    "the sealed uncounted": (TWO, put("10.holdout.sealed", 0), 10, "sealed"),
    "other held data": (TWO, blob("0.definition.held.data", lambda b: b[:-8] + bytes(8)), 10, "value"),
    "a holdout changed later": (TWO, put("11.state.holdout.sealed", 0), 11, "state.holdout"),
    "a test's p-value": (TESTS, put("5.pValue", 0.01), 5, "pValue"),
    "a test's conclusion": (TESTS, put("5.conclusion", "It wins."), 5, "conclusion"),
    "a test's options": (TESTS, put("5.options.lags", 9), 5, "options.lags"),
    "a test on another series": (TESTS, put("5.model", {"entry": 1, "name": "other"}), 5, "no model"),
    "a test on other names": (TESTS, put("5.model", {"entry": 1, "name": "model"}), 5, "columns"),
    "a test that does not exist": (TESTS, put("5.test", "wishful"), 5, "wishful"),
    "a test on other columns": (TESTS, put("6.model", {"entry": 1, "name": "model"}), 6, "columns"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_forgery_is_refused(name, tmp_path):
    assert_refused(*FORGERIES[name], tmp_path / "export")


def test_an_earlier_time_is_only_reported_in_format_1(tmp_path):
    forgery = Forgery(ONE, tmp_path / "export")
    forgery.set("2.time", "2020-01-01T00:00:00.000Z")
    assert verify(forgery.sign()).irregularities == ["Entry 2: Its time is before its predecessor's."]


def paths_in(value, path):
    yield path
    if isinstance(value, dict | list):
        for name in value if isinstance(value, dict) else range(len(value)):
            yield from paths_in(value[name], f"{path}.{name}")


def test_a_field_of_the_wrong_kind_is_refused(tmp_path):
    forgery, rng = Forgery(TWO, tmp_path / "export"), random.Random(1)
    paths = [path for index, entry in enumerate(forgery.entries) for path in paths_in(entry, str(index))]
    for path in rng.sample([path for path in paths if ".state." not in path], 40):
        before = forgery.get(path)
        forgery.set(path, rng.choice([[[]], {"": {}}, [None]]))
        with pytest.raises(VerificationError, match="^Entry"):
            verify(forgery.sign())
        forgery.set(path, before)


@pytest.mark.parametrize(
    ("file", "change", "cause"),
    [
        ("key", lambda data: data.replace(b"story", b"tales"), "its id"),
        ("key", lambda data: b"\xff", "UTF-8"),
        ("checkpoint", lambda data: data.replace(b"\n12\n", b"\n11\n"), "signature"),
        ("checkpoint", lambda data: b"", "checkpoint"),
        ("leaves", lambda data: data[65:], "leaves"),
        ("entries.jsonl", lambda data: data.replace(b"a day early", b"a day later"), "Entry 6"),
        ("entries.jsonl", lambda data: data[:-1], "Entry 11"),
        ("entries.jsonl", lambda data: data + b"{}\n", "Entry 12"),
    ],
)
def test_a_damaged_file_is_refused(file, change, cause, tmp_path):
    path = Forgery(TWO, tmp_path / "export").folder / file
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(VerificationError, match=cause):
        verify(path.parent)


def test_every_blob_is_checked(tmp_path):
    folder = Forgery(TWO, tmp_path / "export").folder
    for index, path in enumerate(sorted((folder / "blobs").iterdir())):
        data = path.read_bytes()
        path.write_bytes(swap_first_byte(data)) if index % 2 else path.unlink()
        with pytest.raises(VerificationError, match=path.name):
            verify(folder)
        path.write_bytes(data)


def test_a_key_and_an_earlier_checkpoint_are_held_to(tmp_path):
    forgery = Forgery(ONE, tmp_path / "export")
    with pytest.raises(VerificationError, match="key"):
        verify(forgery.sign(), key=(FIXTURES / ONE / "key").read_text())
    early, late = forgery.checkpoint(5), forgery.checkpoint()
    forgery.set("6.reason", "Another story")
    assert verify(forgery.sign(), checkpoint=early).extends == 5
    with pytest.raises(RollbackError):
        verify(forgery.folder, checkpoint=late)
    with pytest.raises(RollbackError):
        verify(FIXTURES / SHUT, checkpoint=FIXTURES / "format-2/receipt.tlog-proof")


@pytest.mark.parametrize("calibrated", [False, True])
def test_honest_summaries_are_within_the_bounds(calibrated):
    rng = np.random.default_rng(1)
    settings = {"q": 0.2, "B": 100, "rng": "ran2", "seed": 1, "calibrated": calibrated}
    study = Study(input="performance", measures=("mean", "sharpe"), benchmark=np.zeros(30), **settings)
    scorer = Scorer(study)
    for _ in range(100):
        models = rng.integers(1, 4)
        scale, shift = rng.choice([0, 1e-9, 1], (models, 1)), rng.choice([-1, 0, 0.3], (models, 1))
        for summary in scorer.summarize(rng.normal(size=(models, 30)) * scale + shift).values():
            check_bounds(summary, calibrated=calibrated, spa_threshold=study.threshold)


def test_the_command_prints_the_verdict():
    command = [sys.executable, "-m", "reality_ledger", "verify", str(FIXTURES / TWO)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert re.search(r"Verdict by mean +p = 0.277 over 4 finalists", output)


def test_the_command_names_the_entry_and_fails(tmp_path, capsys):
    forgery = Forgery(ONE, tmp_path / "export")
    forgery.set("4.salts.0", ZEROS)
    assert main(["verify", str(forgery.sign()), "--json"]) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["verified"] is False
    assert "Entry 4: Its models do not open the commitment" in printed.err
