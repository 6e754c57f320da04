"""`check` against the command, to the bit, and as a Python user calls it."""

import copy
import json
import re
import subprocess
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest

from conftest import COMMAND, rows_in_typescript
from reality_ledger.check import check
from reality_ledger.errors import InputError, LedgerWarning

INDEXES = {
    "minutes": lambda n: pd.date_range("2020-01-02 10:00", periods=n, freq="min"),
    "hours": lambda n: pd.date_range("2020-01-02 10:00", periods=n, freq="13h"),
    "month ends": lambda n: pd.period_range("2000-01", periods=n, freq="M").to_timestamp("M"),
    "quarters": lambda n: pd.period_range("1980Q2", periods=n, freq="Q"),
    "years": lambda n: pd.Index(np.arange(1850, 1850 + n)),
    "row numbers": lambda n: pd.Index(np.arange(1001, 1001 + n)),
}


def table(kind, seed=0, n=160):
    rng = np.random.default_rng(seed)
    noise, y = rng.normal(0, 0.01, (n, 6)), rng.normal(0, 0.01, n)
    frame = pd.DataFrame(noise, pd.bdate_range("2020-01-01", periods=n, name="date"), list("abcdef"))
    if kind == "slips":
        frame = frame.assign(a=100 * frame.a, b=0.0, c=frame.f, d=frame.d + 0.005)
    if kind == "skewed":
        frame = frame.assign(a=rng.exponential(0.01, n) - 0.004, rf=0.004)
    if kind == "slow":
        frame = frame.assign(a=frame.a.ewm(alpha=0.05).mean() + 0.01)
    if kind == "curves":
        frame = (1 + frame).cumprod()
        frame.iloc[:9, 0] = np.nan
    if kind == "signals":
        frame = np.sign(frame).assign(a=np.sign(y), close=100 * np.cumprod(1 + y))
    if kind == "weights":
        frame = (50 * frame).assign(y=y)
        frame.iloc[:12, 1] = np.nan
    if kind == "variances":
        frame = (frame**2 + 1e-4).assign(y=y**2)
    if kind == "forecasts":
        frame = frame.assign(a=y, y=y)
    if kind == "newest first":
        frame = frame.assign(a=frame.a + 0.003).iloc[::-1]
    if kind == "a variance of 0":
        frame = (frame**2 + 1e-4).assign(y=np.append(y[:-1] ** 2, 0))
    if kind == "losses":
        frame = frame**2
    if kind == "negated":
        frame = -(frame**2)
    if kind == "by origin":
        frame = frame.assign(a=np.roll(y, -2) + frame.a / 2, y=y)
    if kind == "smoothed by origin":
        frame = frame.assign(f=pd.Series(y).ewm(alpha=0.5).mean().to_numpy(), y=y)
    if kind == "prices":
        frame = (frame + 1).assign(y=y + 1)
    if kind == "labels":
        frame = (frame.assign(y=y) > 0).astype(float)
    if kind == "bills in percent":
        frame = (500 * frame).assign(a=50_000 * frame.a, f=0.08 + frame.f / 10)
    if kind == "flat":
        frame = frame[["a", "b"]].assign(a=0.0, b=0.0)
    if kind == "hidden":
        frame = frame.assign(a=frame.a / 10 + 0.0004, b=2 * frame.b, c=2 * frame.c - 0.01)
        frame[list("bdef")] -= frame[list("bdef")].mean() - [0.0008, 0, 0, 0]
    if kind == "loud":
        frame = frame.assign(a=frame.a - frame.a.mean()) / 100
        frame["a"] = 1000 * frame.a + 2.1 * 1000 * frame.a.std() / np.sqrt(n)
    if kind == "market":
        frame = frame.rename(columns={"b": "market timing", "c": "ret_S&P500", "d": "SPY"}) + 0.002
    if kind == "hidden market":
        frame = table("hidden", seed).rename(columns={"d": "BuyAndHold"})
    if kind == "zero benchmark":
        frame = frame.assign(benchmark=0.0)
    if kind == "rates":
        frame = frame.assign(rf=rng.uniform(1e-4, 2e-4, n), zero=0.0)
    if kind in ("steady", "steady, undated"):
        frame = frame.assign(a=frame.a + 0.008)
    if kind == "steady, undated":
        frame = frame.set_axis(INDEXES["row numbers"](n)).rename_axis("period")
    if kind == "repeats":
        frame = frame.assign(a=frame.a + 0.004, b=frame.a + 0.004, e=frame.a + 0.004)
    if kind == "leverage":
        sure = np.sign(y) * (np.arange(n) < n - 40)
        frame = (50 * frame).assign(a=np.where(sure, sure, 1e40), b=np.where(sure, 2 * sure, -1e6), y=y)
    if kind == "panel of rates":
        frame = pd.concat([table("rates", seed + k).assign(asset=key) for k, key in enumerate("xy")])
    if kind in INDEXES:
        frame = frame.set_axis(INDEXES[kind](n)).rename_axis("period")
    if kind == "panel of variances":
        frame = pd.concat([table("variances", seed + k).assign(asset=key) for k, key in enumerate("xy")])
    if kind == "panel":
        spans = {"x": slice(20, None), "y": slice(0, 100), "z": slice(5, None)}
        parts = [
            table("weights", seed + k)[span].assign(asset=key) for k, (key, span) in enumerate(spans.items())
        ]
        frame = pd.concat(parts).drop(columns="b")
    return frame


FORECASTS = {"input": "forecast", "target": "y", "benchmark": "f"}
RETURNS = {"input": "performance"}
RATIOS = {**RETURNS, "measure": "sharpe", "risk_free": "rf"}
CASES = [
    ("noise", {"input": "performance", "holdout": 0.25}),
    ("slips", {"input": "performance", "benchmark": "f", "step_m": True, "search": "adaptive"}),
    ("skewed", {"input": "performance", "measure": "sharpe", "risk_free": "rf", "holdout": "2020-06"}),
    ("slow", {"input": "performance", "q": 0.5, "rng": "ran2", "seed": 7, "calibrated": False}),
    (
        "curves",
        {"input": "performance", "levels": True, "warm_up": "flat", "risk_free": 0.0001, "benchmark": "f"},
    ),
    ("signals", {"input": "position", "price": "close", "cost": 0.06, "holdout": 40, "finalists": 1}),
    ("signals", {"input": "position", "price": "close", "shift": 1, "measure": "sharpe", "benchmark": "f"}),
    ("weights", {"input": "weight", "target": "y", "warm_up": "trim", "cost": 0.001, "B": 300, "seed": "x"}),
    ("variances", {"input": "forecast", "target": "y", "benchmark": "f", "measure": "qlike", "alpha": 0.1}),
    (
        "forecasts",
        {"input": "forecast", "target": "y", "benchmark": "f", "measure": "pinball", "quantile": 0.9},
    ),
    (
        "panel",
        {"input": "weight", "target": "y", "average_over": "asset", "shift": 1, "cost": 0.001, "holdout": 40},
    ),
    ("panel", {"input": "forecast", "target": "y", "benchmark": "f", "average_over": "asset"}),
    ("newest first", {"input": "loss", "benchmark": "a", "holdout": 0.3}),
    ("losses", {"input": "loss", "benchmark": "a", "holdout": 40, "calibrated": False, "B": 119}),
    ("flat", {"input": "performance", "holdout": 40}),
    ("noise", {"input": "performance", "holdout": 10, "search": "adaptive"}),
    ("a variance of 0", {**FORECASTS, "measure": "qlike", "holdout": 40}),
    ("forecasts", {**FORECASTS, "measure": "mse", "holdout": 40}),
    ("forecasts", {**FORECASTS, "measure": "mae"}),
    ("forecasts", {**FORECASTS, "measure": "direction", "holdout": 40}),
    ("forecasts", {**FORECASTS, "benchmark": "a"}),
    ("panel of variances", {**FORECASTS, "measure": "qlike", "average_over": "asset"}),
    ("panel", {**FORECASTS, "measure": "direction", "average_over": "asset"}),
    ("panel", {"input": "weight", "target": "y", "measure": "sharpe", "average_over": "asset"}),
    *((kind, {"input": "performance", "holdout": 40}) for kind in INDEXES),
    *((kind, RETURNS) for kind in ("hidden", "loud", "market", "hidden market", "steady", "steady, undated")),
    *((kind, {**RETURNS, "headline": "spa"}) for kind in ("hidden", "loud", "noise", "flat", "market")),
    ("hidden", {**RETURNS, "alpha": 0.1}),
    ("hidden", {**RETURNS, "calibrated": False}),
    ("hidden", {**RETURNS, "holdout": 16}),
    ("hidden", {**RETURNS, "headline": "spa", "search": "adaptive"}),
    ("steady", {**RETURNS, "headline": "spa", "columns": "a"}),
    ("steady", {**RETURNS, "measure": "sharpe", "step_m": True}),
    ("market", {**RETURNS, "holdout": 40}),
    ("market", {**RETURNS, "benchmark": "SPY"}),
    ("zero benchmark", {**RETURNS, "benchmark": "benchmark"}),
    ("rates", RATIOS),
    ("rates", {**RATIOS, "benchmark": "zero"}),
    ("rates", {**RATIOS, "measure": "mean"}),
    ("noise", {**RATIOS, "risk_free": 0.0001}),
    ("panel of rates", {**RATIOS, "average_over": "asset"}),
    ("repeats", {**RETURNS, "holdout": 40}),
    ("leverage", {"input": "weight", "target": "y", "holdout": 40}),
    ("leverage", {"input": "weight", "target": "y", "holdout": 40, "finalists": 1, "measure": "sharpe"}),
    ("negated", {"input": "loss", "benchmark": "a"}),
    *((kind, FORECASTS) for kind in ("by origin", "smoothed by origin")),
    *((kind, {**FORECASTS, "measure": "direction"}) for kind in ("prices", "labels")),
    ("bills in percent", {**RETURNS, "benchmark": "f"}),
]
FIELDS = "measure models V maxima exceedances pValue monteCarloError bonferroni best spa verdict conclusion"
# One process runs them all, since starting it costs more than the checks do.
RUN_ALL = """
const [main, cases] = [process.argv[1], JSON.parse(process.argv[2])];
const { pathToFileURL } = await import('node:url');
for (const [k, words] of cases.entries()) {
  process.argv = ['node', main, ...words];
  await import(`${pathToFileURL(main)}?${k}`);
}
"""


def flags(options):
    for name, value in options.items():
        flag = name.replace("_", "-")
        yield from (
            [f"--{flag}"]
            if value is True
            else [f"--no-{flag}"]
            if value is False
            else [f"--{flag}", str(value)]
        )


@pytest.fixture(scope="module")
def replies(tmp_path_factory):
    folder, runs = tmp_path_factory.mktemp("check"), []
    for k, (kind, options) in enumerate(CASES):
        table(kind, k).to_csv(folder / f"{k}.csv")
        runs.append(["check", str(folder / f"{k}.csv"), *flags(options), "--json"])
    node = ["node", "--input-type=module", "-e", RUN_ALL, COMMAND[1], json.dumps(runs)]
    done = subprocess.run(node, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return json.loads("[" + re.sub(r"\}\n\{", "},{", done.stdout) + "]")


@pytest.fixture(autouse=True)
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LedgerWarning)
        yield


@pytest.mark.parametrize("k", range(len(CASES)))
def test_equals_the_command(k, replies):
    kind, options = CASES[k]
    result, reply = check(table(kind, k), **options), copy.deepcopy(replies[k])
    for finalist in reply.get("holdout", {}).get("finalists", []):
        del finalist["team"], finalist["entry"]
    for field in [*FIELDS.split(), "magnitude", "holdout", "stepM"]:
        assert result.raw.get(field) == reply.get(field), field
    for text, ours, theirs in zip(result.warnings, result.notices, reply["notices"], strict=True):
        assert ours.raw == theirs
        assert text.startswith(ours.message) and all(remedy.effect in text for remedy in ours.remedies)
    assert result.raw["sample"].items() <= reply["sample"].items()
    assert (result.p_value, result.search_p_value) == (reply["verdict"]["pValue"], reply["pValue"])


@pytest.mark.parametrize(
    "words",
    [
        "beats zero",
        "the risk-free rate",
        "looks like a benchmark",
        ". SPA disagrees",
        ", and finds that",
        ". The Reality Check disagrees",
        "favours a large advantage",
        "SPA is unreliable",
        "At 5%:",
        "was ruined",
        "were ruined",
        "Too steady: the best",
        "Too steady: the advantage",
        "Benchmark below cash",
    ],
)
def test_the_cases_reach_each_sentence(words, replies):
    assert any(words in json.dumps([reply["verdict"], reply["conclusion"]]) for reply in replies)


def test_repeats_take_no_place_and_the_ruined_have_no_p_value():
    repeats = check(table("repeats"), **RETURNS, holdout=40)
    assert repeats.raw["models"] == 6 and len(repeats.finalists) == 3
    assert set(repeats.finalists["name"]) & set("abe") == {"a"}
    levered = check(table("leverage"), input="weight", target="y", holdout=40)
    finalists = levered.finalists
    assert (
        finalists["ruined"].tolist() == finalists["adjusted_p_value"].isna().tolist() == [True, True, False]
    )
    assert levered.p_value > 0.05 and "ruined in the holdout" in repr(levered)


def test_the_headline_gives_the_p_value_and_leads_the_table():
    plain, spa = (check(table("hidden"), **RETURNS, headline=each) for each in ("reality-check", "spa"))
    assert spa.p_value == plain.spa.consistent < 0.05 < plain.p_value == spa.search_p_value
    assert (spa._rows()[0][0], plain._rows()[0][0]) == ("SPA p-value", "Search p-value")
    assert ("Best model by SPA", "a") in spa._rows()


@pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")
@pytest.mark.parametrize("k", [1, 3, 5, 12])
def test_offers_the_remedies_that_the_server_does(k, ledger):
    kind, options = CASES[k]
    ours = check(table(kind, k), **options).raw["notices"]
    assert any(notice["remedies"] for notice in ours)
    assert ours == ledger.test("reality-check", table(kind, k), **options).raw["notices"]


def test_words_its_figures_as_the_command_does(replies):
    states = [check(table(kind, k), **options) for k, (kind, options) in enumerate(CASES)]
    for result, rows in zip(states, rows_in_typescript(replies), strict=True):
        assert set(rows) <= set(result._rows())


def test_the_magnitude_is_in_the_readers_unit():
    frame = table("losses")
    result = check(frame, input="loss", benchmark="a", B=199)
    magnitude, maxima = result.magnitude, np.sort(result.maxima)
    percent = 100 / frame.a.mean() / np.sqrt(len(frame))
    assert magnitude.advantage == pytest.approx(100 * (1 - frame.mean()[1:].min() / frame.a.mean()))
    assert magnitude.luck == pytest.approx(maxima[99] * percent)
    assert magnitude.lower_bound == pytest.approx((result.V - maxima[189]) * percent)
    assert "% of the benchmark's loss" in repr(result) and "95% lower bound" in result._repr_html_()


def test_a_label_that_starts_like_a_date_has_no_frequency():
    periods = [f"2020-01-01 run {k}" for k in range(160)]
    result = check(table("noise").to_numpy(), input="performance", periods=periods)
    assert result.magnitude.unit.name == "per-period"


def test_every_container_gives_the_same_answer():
    frame = table("noise")
    shuffled = frame.sample(frac=1, random_state=1)
    forms = [
        shuffled,
        shuffled.reset_index(),
        frame.tz_localize("Asia/Tokyo"),
        frame.to_period("D"),
        frame.to_numpy(),
        frame.astype("Float64"),
        {name: (frame if name < "c" else shuffled)[name] for name in frame},
        pl.DataFrame(shuffled.reset_index().to_dict("list")),
        shuffled.assign(stamp=shuffled.index.as_unit("s").asi8).reset_index(drop=True),
        frame.assign(row=range(len(frame))),
    ]
    expected = check(frame, input="performance", holdout=0.25).holdout.V
    assert [check(form, input="performance", holdout=0.25).holdout.V for form in forms] == [expected] * len(
        forms
    )


def test_a_panel_may_be_indexed_by_its_series_or_be_polars():
    frame = table("panel")
    forms = [frame, frame.set_index("asset", append=True), pl.DataFrame(frame.reset_index().to_dict("list"))]
    assert len({check(form, input="weight", target="y", average_over="asset").V for form in forms}) == 1


def test_a_benchmark_given_apart_is_matched_by_index():
    frame = table("noise")
    named = check(frame, input="performance", benchmark="f")
    models = frame.drop(columns="f")
    assert check(models, input="performance", benchmark=frame.f.iloc[::-1]).maxima == named.maxima
    assert check(models[::-1], input="performance", benchmark=frame.f.to_numpy()[::-1]).maxima == named.maxima
    with pytest.raises(InputError, match='1 period missing \\("2020-01-01"\\)'):
        check(models, input="performance", benchmark=frame.f.iloc[1:])


def test_warnings_do_not_look_at_the_holdout():
    frame = table("noise")
    frame.iloc[120:, 0] *= 1000
    assert not any(
        "size" in text for text in check(frame, input="performance", benchmark="f", holdout=40).warnings
    )
    with pytest.warns(LedgerWarning, match="percent against decimals"):
        check(frame, input="performance", benchmark="f")


@pytest.mark.parametrize(
    "options",
    [
        {"method": "monte-carlo"},
        {"confidence_set": True},
        {"cost": 0.01},
        {"shift": 1},
        {"finalists": 2},
        {"headline": "best"},
        {"headline": "reality-check", "holdout": 40},
        {"headline": "spa", "calibrated": False},
        {"holdout": 3},
        {"holdout": "soon"},
        {"B": 10},
        {"q": "0.1"},
        {"seed": 1.5},
        {"seed": "a", "rng": "ran2"},
        {"average_over": "z"},
        {"search": "grid"},
        {"benchmark": "z"},
        {"target": "a"},
        {"columns": ["z"]},
    ],
)
def test_refuses_options(options):
    with pytest.raises(InputError):
        check(table("noise"), input="performance", **options)


def test_shows_itself_and_its_tables():
    frame = table("noise")
    frame.columns = pd.MultiIndex.from_product([["<b>"], [5, 10], [20, 50, 99]], names=[None, "fast", "slow"])
    result = check(frame, input="performance", holdout=frame.index[100], step_m=True)
    assert result.models.loc[0, ["name", "params"]].tolist() == ["<b> 5 20", {"fast": 5, "slow": 20}]
    assert len(result.finalists) == 3
    assert "over 60 periods" in repr(result)
    assert "<b> 5" not in result._repr_html_()
