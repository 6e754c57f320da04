"""Python and TypeScript agree to the bit on seeded cases. PROPERTY_SEED draws others."""

import itertools
import json
import os
import subprocess
import zlib
from pathlib import Path

import numpy as np

from reality_ledger.scoring import Scorer, Study, advantage, draw_resamples, score_holdout, step_down
from reality_ledger.scoring.holdout import leaders_of, with_held_scores

MEASURES = {
    "performance": ["mean", "sharpe"],
    "loss": ["mean"],
    "forecast": ["mse", "mae", "direction"],
    "variance": ["qlike", "pinball"],
    "position": ["mean", "sharpe"],
    "weight": ["mean", "sharpe"],
}
FORMAT_1 = ["performance", "loss", "forecast", "position"]
GENERATORS = ["seedrandom", "ran2"]


def seeded(name):
    return np.random.default_rng(zlib.crc32(f"{name} {os.environ.get('PROPERTY_SEED', '')}".encode()))


def typescript(question, cases):
    oracle = ["node", str(Path(__file__).with_name("scoring_oracle.mjs")), question]
    text = json.dumps(cases, default=np.ndarray.tolist)
    done = subprocess.run(oracle, input=text, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def pick(random, choices):
    return choices[random.integers(len(choices))]


def given(**fields):
    return {name: value for name, value in fields.items() if value is not None}


def as_hex(first, rest):
    return (np.append(first, rest) + 0.0).astype("<f8").tobytes().hex()


def nulled(values):
    return [None if np.isnan(value) else value for value in values]


def draw_case(random, kind, rng, format, calibrated, sizes):
    """A study's fields, and models with ties, copies, constants and poor ones among them."""
    n = pick(random, sizes)
    trades = kind in ("position", "weight")
    scale = pick(random, [1, 1, 0.01, 1e-8, 1e-49, 1e-51, 1e-99, 1e-101, 1e-170, 1e12, 1e47])
    rows = random.standard_t(5, (8, n)).clip(-9, 9)
    if random.random() < 0.4:
        rows = np.round(rows * 2) / 2
    if kind == "position":
        rows = np.sign(np.round(rows))
    elif kind == "weight":
        rows = rows.clip(-3, 3)
    elif kind == "variance":
        rows = np.exp(rows / 2) * max(scale, 1e-40)
    else:
        rows[2] -= 3
        rows[3] = rows[0] + 0.25
        rows[4] = 1 + rows[4] * pick(random, [1e-4, 3e-5, 1e-9])
        rows[5, 1:] = 0
        rows *= scale
    target = rows[7] if kind in ("forecast", "variance") else None
    if trades:
        target = random.normal(0, pick(random, [0.02, 1e-9]), n).clip(-0.2, 0.2)
    extras = format > 1 and (trades or kind == "performance")
    fields = {
        "input": "forecast" if kind == "variance" else kind,
        "measures": MEASURES[kind],
        "benchmark": pick(random, [rows[0], np.full(n, rows[0, 0])]),
        "target": target,
        "risk_free": pick(random, [None, random.uniform(0, 1e-3, n)]) if extras else None,
        "cost": pick(random, [0.0, 0.001, 0.02]) if extras and trades else 0.0,
        "quantile": pick(random, [0.05, 0.5, 0.9]) if kind == "variance" else None,
        "q": pick(random, [0.01, 0.1, 0.1, 0.37, 1]),
        "B": pick(random, [100, 101, 128]),
        "rng": rng,
        "seed": int(random.integers(-(10**6), 10**6)),
        "calibrated": calibrated,
        "format": format,
    }
    models = np.vstack([rows[:7], rows[1], np.full(n, rows[6, 0])])
    return fields, random.permutation(models)[: pick(random, [1, 2, 9, 9, 9])]


def question_of(fields, models):
    n = models.shape[1]
    options = given(
        **{name: fields[name] for name in ("input", "measures", "benchmark", "target", "quantile")},
        n=n,
        riskFree=fields["risk_free"],
        cost=fields["cost"] or None,
        calibratedFor=fields["q"] if fields["calibrated"] else None,
        platformLogarithms=fields["format"] == 1,
    )
    return {
        "options": options,
        "bootstrap": {"n": n} | {name: fields[name] for name in ("B", "q", "rng", "seed")},
        "ledgerFormat": fields["format"],
        "holdout": fields.get("holdout", 0),
        "models": models,
    }


def draw_holdout(random, kind, rng, format, calibrated):
    """The first of some weights is ruined in a held period."""
    fields, models = draw_case(random, kind, rng, format, calibrated, [48, 64, 65, 96])
    fields |= {"holdout": pick(random, [8, 16, 17, 32]), "measures": [pick(random, fields["measures"])]}
    if fields["measures"] != ["pinball"]:
        fields["quantile"] = None
    if kind == "weight":
        fields["target"][-3], models[0, -3] = -0.5, 3
    return fields, models


def test_resamples():
    random = seeded("resamples")
    seeds = [("seedrandom", "k" * length) for length in range(1, 35)]
    seeds += [("seedrandom", seed) for seed in (0, -1, 123456789, 2**53 - 1, "é漢😀", "abc" * 100)]
    seeds += [("ran2", seed) for seed in (0, 1, -1, 2147483398, -2147483398, *range(5, 10**9, 10**8))]
    cases = [
        {"n": pick(random, [8, 9, 64, 257]), "B": 100, "q": pick(random, [1e-4, 0.1, 0.5, 0.99, 1])}
        | {"rng": rng, "seed": seed}
        for rng, seed in seeds
    ]
    cases += [{"n": 20000, "B": 100, "q": 0.1, "rng": "seedrandom", "seed": 1}]
    cases += [{"n": 2500, "B": 100, "q": 0.1, "rng": "ran2", "seed": 1}]
    for case, digest in zip(cases, typescript("resamples", cases), strict=True):
        assert draw_resamples(**case).digest == digest, case


def test_scores_and_summaries():
    random = seeded("scores")
    kinds = [(kind, 1, False) for kind in FORMAT_1] + list(itertools.product(MEASURES, [2, 3], [False, True]))
    cases = [
        draw_case(random, kind, rng, format, calibrated, [8, 9, 16, 31, 32, 33, 100, 128, 129, 256])
        for _, rng, (kind, format, calibrated) in itertools.product(range(10), GENERATORS, kinds)
    ]
    questions = [question_of(*case) for case in cases]
    for (fields, models), answer in zip(cases, typescript("scores", questions), strict=True):
        stored = {"log_long": answer.get("logLong"), "log_short": answer.get("logShort")}
        study = Study(**fields, **stored, spa_threshold=answer["spaThreshold"])
        scorer = Scorer(study)
        scored, summaries = scorer.score(models), scorer.summarize(models)
        for measure, expected in zip(study.measures, answer["measures"], strict=True):
            scores, summary = scored[measure], summaries[measure]
            for k, (plain, studentized, poor) in enumerate(expected["models"]):
                assert as_hex(scores.v[k], scores.draws[k]) == plain, (measure, study)
                assert (None if scores.flat[k] else as_hex(scores.t[k], scores.w[k])) == studentized
                assert scores.poor[k] == poor
            best = [summary.best_index, summary.best_exceedances]
            assert [summary.V, summary.spa_statistic, summary.flat, *best] == expected["summary"]
            assert summary.draws_bytes().hex() == expected["draws"]
            assert nulled(step_down(scores)) == expected["stepM"]
            assert leaders_of(study, scores.v, scores.omega, 8) == expected["leaders"]
            assert (summary.spa_best_index if summary.spa_statistic else None) == expected["spaBest"]
        advantages = scored[study.measures[0]].v / np.sqrt(study.n)
        assert [advantage(study, model) for model in models] == advantages.tolist()


def test_finalists_under_both_rules():
    random = seeded("finalists")
    kinds = itertools.product(range(3), MEASURES, GENERATORS, [2, 3], [False, True])
    cases = [draw_holdout(random, *kind) for _, *kind in kinds]
    answers = typescript("finalists", [question_of(*case) for case in cases])
    for (fields, models), answer in zip(cases, answers, strict=True):
        assert with_held_scores(Study(**fields), [{}] * len(models), models, *fields["measures"]) == answer
        assert ("ruined" in answer[0]) == ((fields["input"], fields["format"]) == ("weight", 3))


def test_holdouts_through_the_public_function():
    random = seeded("holdouts")
    cases, questions = [], []
    for _, rng, kind, calibrated in itertools.product(range(4), GENERATORS, MEASURES, [False, True]):
        fields, models = draw_holdout(random, kind, rng, 3, calibrated)
        columns = given(benchmark=fields["benchmark"], target=fields["target"], riskFree=fields["risk_free"])
        shared = ("input", "quantile", "q", "B", "rng", "seed", "calibrated", "holdout")
        cases.append((Study(**fields), models))
        questions.append(
            given(
                **{name: fields[name] for name in shared},
                **{name: name for name in columns},
                data=columns | {f"m{k}": model for k, model in enumerate(models)},
                # Unlisted, a column of large whole numbers can be taken for times.
                columns=[f"m{k}" for k in range(len(models))],
                measure=fields["measures"][0],
                cost=fields["cost"] or None,
                finalists=3,
            )
        )
    for (study, models), answer in zip(cases, typescript("check", questions), strict=True):
        [(measure, summary)] = Scorer(study).summarize(models).items()
        assert (answer["V"], answer["pValue"]) == (summary.V, summary.p_value)
        assert answer["maxima"] == summary.maxima.tolist()
        for name, count in summary.spa_exceedances.items():
            assert answer["spa"][name] == (1 + count) / (study.B + 1)
        finalists = answer["holdout"]["finalists"]
        entrants = models[[int(one["name"][1:]) for one in finalists]]
        values, adjusted, bounds = score_holdout(study, entrants, measure)
        assert (values / np.sqrt(study.holdout)).tolist() == [one["advantage"] for one in finalists]
        assert nulled(adjusted) == [one["adjustedPValue"] for one in finalists]
        magnitude = answer["magnitude"]
        if held := magnitude.get("holdout"):
            bound = bounds[[one["name"] for one in finalists].index(held["name"])]
            assert bound / np.sqrt(study.holdout) * held["unit"]["scale"] == magnitude["lowerBound"]
        else:
            assert np.isnan(bounds).all()
