"""Known answers, and what must hold however the work is divided."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from reality_ledger.errors import InputError
from reality_ledger.scoring import (
    Scorer,
    Study,
    advantage,
    merge,
    resamples,
    score_holdout,
    scorer,
    step_down,
    study_of,
)
from reality_ledger.scoring.arc4 import cut_doubles
from reality_ledger.scoring.arithmetic import ln
from reality_ledger.scoring.ran2 import ran2
from reality_ledger.scoring.scores import calibration_factor

FIXTURES = Path(__file__).parents[3] / "test/fixtures"
ONE = json.loads((FIXTURES / "vectors.json").read_text())
TWO = json.loads((FIXTURES / "vectors-2.json").read_text())
THREE = json.loads((FIXTURES / "vectors-3.json").read_text())["sharpe"]
SETTINGS = {"q": 0.1, "B": 100, "rng": "seedrandom", "seed": 1, "calibrated": True}


def nulled(values):
    return [None if math.isnan(value) else value for value in values]


def spa_of(summary):
    B = len(summary.maxima)
    p_values = {name: (1 + count) / (B + 1) for name, count in summary.spa_exceedances.items()}
    return {"statistic": summary.spa_statistic} | p_values


def figures_of(study, models):
    [(measure, scores)] = Scorer(study).score(models).items()
    summary = Scorer(study).summarize(models)[measure]
    return scores, {
        "models": summary.models,
        "V": summary.V,
        "pValue": summary.p_value,
        "naivePValue": (1 + summary.best_exceedances) / (study.B + 1),
        "spa": spa_of(summary),
        "maxima": summary.maxima.tolist(),
        "firstMaxima": summary.maxima[:3].tolist(),
        "t": nulled(scores.t),
        "firstW": nulled(scores.w[:, 0]),
        "stepM": nulled(step_down(scores)),
    }


def test_ran2():
    stream = ran2(ONE["ran2"]["seed"], 5000)
    drawn = np.concatenate([next(stream), next(stream)])
    expected = [*ONE["ran2"]["firstIntegers"], ONE["ran2"]["integer10000"]]
    assert drawn[[0, 1, 2, 9999]].tolist() == [integer / 2147483563 for integer in expected]


def test_logarithm_and_factor():
    assert ln(np.array([a for a, _ in TWO["ln"]], dtype=float)).tolist() == [log for _, log in TWO["ln"]]
    for case in TWO["factor"]:
        assert calibration_factor(case["n"], case["q"]) == case["c"]


@pytest.mark.parametrize("case", ONE["cases"])
def test_format_1_vectors(case):
    settings = {name: ONE[name] for name in ("input", "benchmark", "q", "B")}
    measure = case["measure"]
    study = Study(
        **settings, measures=[measure], rng=case["rng"], seed=case["seed"], calibrated=False, format=1
    )
    scoring = Scorer(study)
    summary = scoring.summarize(ONE["models"])[measure]
    counts = scoring.resamples.counts(0, study.B)
    assert counts[0].tolist() == np.bincount(case["firstResample"], minlength=study.n).tolist()
    assert counts[-1].tolist() == np.bincount(case["lastResample"], minlength=study.n).tolist()
    assert scoring.score(ONE["models"])[measure].v.tolist() == case["v"]
    assert summary.maxima.tolist() == case["maxima"]
    assert (summary.V, summary.p_value, spa_of(summary)) == (case["V"], case["pValue"], case["spa"])


@pytest.mark.parametrize("case", TWO["cases"])
def test_format_2_vectors(case):
    series, measure, expected = TWO["series"], case["measure"], case["expect"]
    study = Study(
        **{name: TWO[name] for name in ("q", "B", "rng", "seed")},
        **{name: case[name] for name in ("input", "cost", "quantile", "holdout") if name in case},
        measures=[measure],
        benchmark=series.get(case.get("benchmark"), np.full(TWO["n"], float(case["input"] != "performance"))),
        target=series.get(case.get("target")),
        risk_free=series.get(case.get("riskFree")),
        calibrated=case.get("calibrated", True),
    )
    models = np.array(series[case["models"]])
    scores, found = figures_of(study, models)
    if study.holdout:
        finalists = sorted(np.argsort(-scores.v, kind="stable")[: case["finalists"]].tolist())
        values, adjusted, _ = score_holdout(study, models[finalists], measure)
        found["holdout"] = {
            "finalists": finalists,
            "v": values.tolist(),
            "V": values.max(),
            "pValue": adjusted.min(),
            "adjustedPValues": adjusted.tolist(),
        }
    assert {name: found[name] for name in expected} == expected


@pytest.mark.parametrize("case", THREE["cases"])
def test_format_3_vectors(case):
    settings = {name: THREE[name] for name in ("q", "B", "rng", "seed")}
    earlier = Study(
        input="performance", measures=["sharpe"], benchmark=case["benchmark"], calibrated=True, **settings
    )
    models, expected = list(THREE["models"].values()), case["expect"]
    _, found = figures_of(replace(earlier, format=3), models)
    assert {name: found[name] for name in expected} == expected
    assert figures_of(earlier, models)[1]["t"] != expected["t"]


def test_doubles_of_every_length_wherever_the_bytes_end():
    data = np.random.default_rng(1).choice([0, 0, 0, 1, 15, 16, 255], 1500).astype(np.uint8).tobytes()
    expected, ends = [], [0]
    while ends[-1] < 1400:
        start, stop = ends[-1], ends[-1] + 7
        while (number := int.from_bytes(data[start:stop], "big")) < 2**52:
            stop += 1
        spare = number.bit_length() - 53
        expected.append((number >> spare << spare) / 256 ** (stop - start))
        ends.append(stop)
    for size in range(8, 1400, 3):
        doubles, used = cut_doubles(data[:size])
        assert doubles.tolist() == expected[: len(doubles)]
        assert used == ends[len(doubles)]
        assert size - used < 24


def test_slices_groups_and_merges_change_nothing(monkeypatch):
    models = np.random.default_rng(2).normal(size=(11, 50))
    models[[4, 9]] = models[4] + 1
    study = Study(input="performance", measures=["mean", "sharpe"], benchmark=models[0], **SETTINGS)
    whole = Scorer(study).summarize(models)
    monkeypatch.setattr(resamples, "_MAX_COUNTS", 350)
    monkeypatch.setattr(resamples, "_BUILT_AT_ONCE", 150)
    monkeypatch.setattr(scorer, "_GROUP_IF_SLICED", 300)
    for measure, summary in Scorer(study).summarize(np.asfortranarray(models)).items():
        assert summary.draws_bytes() == whole[measure].draws_bytes()
        assert (summary.models, summary.flat, summary.best_index) == (11, 1, 4)
        assert summary.spa_best_index == whole[measure].spa_best_index == 4
        assert (summary.V, summary.spa_statistic) == (whole[measure].V, whole[measure].spa_statistic)

    imported = replace(whole["mean"], spa_statistic=None, lower=None, consistent=None, upper=None)
    merged = merge(whole["mean"], imported)
    assert merged.spa_exceedances is None
    assert len(merged.draws_bytes()) == 8 * study.B


def test_advantage_never_sees_the_holdout():
    definition = {"input": "loss", "measures": ["mean"], "n": 24, "holdout": 8, "benchmark": [3.0] * 16}
    study = study_of(definition | SETTINGS | {"ledgerFormat": 2})
    assert advantage(study, [1.0] * 16 + [math.nan] * 8) == 2


def test_refusals():
    study = Study(
        input="weight", measures=["mean"], benchmark=np.ones(8), target=np.full(8, -0.5), **SETTINGS
    )
    with pytest.raises(InputError, match="ruins"):
        advantage(study, np.full(8, 2.0))
    with pytest.raises(InputError, match="rows of 8 periods"):
        Scorer(study).score(np.ones((2, 9)))
    with pytest.raises(InputError, match="at least"):
        Scorer(replace(study, q=0.001))
