"""The Reality Check on a table, with no server."""

import math
import numbers
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError, reported, warn
from ..formats.versions import DEFAULT_FORMAT
from ..frames import Models
from ..frames.adjustments import Adjustments
from ..frames.inputs import TRAITS
from ..frames.names import require_names
from ..frames.values import Market, Names, checked, model_labels
from ..remedies import advises
from ..scoring import Study
from ..scoring.arithmetic import or_none
from . import settings
from .cautions import data_warnings, sample_warnings
from .findings import Findings, find
from .grounds import LEVEL, Grounds
from .magnitude import magnitude_of
from .panel import average_panel, panel_warnings, split_panel
from .result import CheckResult
from .rival import likely_benchmark, name_rival, only_zero
from .table import read_table
from .verdict import conclusion_of, verdict_of

__all__ = ["CheckResult", "check"]


@advises
def check(
    data: Any,
    *,
    input: str,
    benchmark: Any = None,
    target: Any = None,
    risk_free: Any = None,
    price: Any = None,
    columns: Sequence[Any] | None = None,
    measure: str | None = None,
    cost: float | None = None,
    quantile: float | None = None,
    calibrated: bool = True,
    levels: bool = False,
    shift: int = 0,
    warm_up: str | None = None,
    average_over: str | None = None,
    holdout: Any = None,
    finalists: int | None = None,
    headline: str | None = None,
    search: str | None = None,
    q: float = 0.1,
    B: int = 1000,
    rng: str = "seedrandom",
    seed: int | str = 1,
    step_m: bool = False,
    alpha: float = 0.05,
    names: Sequence[str] | None = None,
    periods: Any = None,
    progress: bool | None = None,
    **unsupported: Any,
) -> CheckResult:
    """Tests whether the best of many models beats the benchmark, allowing for the search.

    The options, defaults and figures are those of `reality-ledger check`. Likely mistakes are given as
    `LedgerWarning`, and data that cannot be scored raises `InputError`.

    Args:
        data: A pandas or polars frame, an array or a dict, with one column a model and one row a period.
        input: What the columns hold: "performance", "loss", "forecast", "position" or "weight".
        benchmark: A column's name, a series or a constant. It is 0 for performance, and 1 (buy and hold)
            for positions and weights, unless given. By Sharpe ratio, performance is set against
            `risk_free` if that is a column or a series.
        target: What is forecast, or the simple returns that positions earn: a column's name or a series.
        risk_free: The rate as a fraction a period: a column's name, a series or a constant.
        price: Prices, to be read as simple returns. They are the target, if one is needed and none is given.
        columns: Read only these models, in this order.
        measure: "mean", "sharpe", "mse", "mae", "direction", "qlike" or "pinball"; by default the input's
            first.
        cost: The fraction lost on each unit traded; 0.001 is ten basis points.
        quantile: For the measure pinball, the quantile that is forecast.
        calibrated: Widen the draws so that 5% means 5% on short samples.
        levels: The series are curves, such as equity: read each as its simple returns.
        shift: Hold each row's position, or apply its forecast, this many periods later.
        warm_up: For series that start late: "flat" keeps them out of the market, "trim" starts all together.
        average_over: In a panel, the column or index level that names the series: each period's performance
            or loss is averaged across them.
        holdout: Keeps the last periods out of the search, to test its best models on: their number, a
            fraction such as 0.25, or the first of them.
        finalists: How many of the best models the holdout tests; 3 by default.
        headline: The test that gives the verdict where there is no holdout: "reality-check" by default, or
            "spa", which poor or very noisy models do not weaken. Choose it before seeing either.
        search: "adaptive" if any model was chosen in the light of earlier scores, or else "fixed".
        q: The chance of starting a new block; the mean block length is 1/q.
        B: The number of resamples.
        rng: "seedrandom" or "ran2".
        seed: Fixed by default, so that a rerun gives the same answer.
        step_m: Also give each model's adjusted p-value.
        alpha: The level of the conclusion and of StepM's winners.
        names: The columns' names, for an array.
        periods: The rows' periods, for data without an index.
        progress: Whether long work shows its progress; by default in a terminal or a notebook.
    """
    settings.refuse_unknown(unsupported)
    settings.require_choice("input", input, tuple(TRAITS))
    settings.require_choice("search", "fixed" if search is None else search, ("fixed", "adaptive"))
    for name, flag in {"calibrated": calibrated, "levels": levels, "step_m": step_m}.items():
        settings.require_choice(name, flag, (True, False))
    settings.require_numbers(cost=cost, quantile=quantile, q=q, alpha=alpha)
    if not 0 < alpha < 1:
        raise InputError(f"alpha: must be between 0 and 1, not {alpha}.")
    measure = settings.choose_measure(input, measure, cost, quantile)
    adjustments = Adjustments(levels, shift or 0, warm_up)
    adjustments.require_meaning(input, can_trim=True)

    given = {"benchmark": benchmark, "target": target, "risk_free": risk_free, "price": price}
    if average_over is not None and (names is not None or periods is not None):
        raise InputError("average_over: the names and the periods must come from the data frame.")
    frames = [("", data)] if average_over is None else split_panel(data, average_over)
    tables = [
        read_table(each, input, given, adjustments, columns, names=names, periods=periods)
        for _, each in frames
    ]
    # Earning 0 loses a varying rate so steadily that any model has a higher Sharpe ratio, so cash stands in.
    is_rate_series = risk_free is not None and not isinstance(risk_free, numbers.Real)
    needs_rival = input == "performance" and benchmark is None
    against = "risk_free" if needs_rival and measure == "sharpe" and is_rate_series else "benchmark"
    series = []
    for table in tables:
        study = Study(
            input=input,
            measures=(measure,),
            benchmark=table.parts[against],
            target=table.parts.get("target"),
            risk_free=table.parts.get("risk_free"),
            cost=float(cost or 0),
            quantile=quantile,
            q=q,
            B=B,
            rng=rng,
            seed=int(seed) if isinstance(seed, np.integer) else seed,
            calibrated=bool(calibrated),
            format=DEFAULT_FORMAT,
        )
        settings.require_periods(study.n)
        series.append((study, table.models if average_over is None else _checked(study, table.models)))
    labels = [label for label, _ in frames]
    study, models = series[0] if average_over is None else average_panel(series, average_over, labels)
    held, finalists = settings.resolve_holdout(holdout, finalists, study.n, models.periods)
    settings.require_headline(headline, held, calibrated)
    n = study.n - held
    settings.require_bootstrap(n, B, q, rng, seed, len(models.names) if step_m else 0)
    study = replace(study, q=float(q), B=int(B), holdout=held, finalists=finalists)
    models = _checked(study, models)
    found = find(study, models, named=measure, step_m=step_m, progress=progress)
    if average_over is None:
        cautions = data_warnings(study, models)
    else:
        cautions = panel_warnings(series, (models.periods or [])[:n])
    rival = name_rival(study.search(), input, study.measures[0], table.sources.get("benchmark"))
    likely = likely_benchmark(models.names, rival) if needs_rival else None

    adaptive, hint = search == "adaptive", f" {likely.message}" if likely else ""
    grounds = Grounds(study, found, models, input, rival, hint, adaptive, is_spa=headline == "spa")
    verdict = verdict_of(grounds)
    of_rival = [likely] if likely else only_zero(rival, (verdict["pValue"] or 1) <= LEVEL)
    cautions = warn(*cautions, *of_rival, *sample_warnings(study, found.flat))
    first, last = (models.periods[t] if models.periods else f"row {t + 1}" for t in (0, n - 1))
    listed = _model_rows(models, found, n, alpha)
    raw = {
        **found.figures,
        "magnitude": magnitude_of(study, models, found, input=input, adaptive=adaptive),
        "verdict": verdict,
        "conclusion": conclusion_of(grounds, verdict, alpha),
        "sample": {"n": n, "first": first, "last": last},
        **reported(cautions),
    }
    if step_m:
        raw["stepM"] = [{key: row[key] for key in ("name", "adjustedPValue", "wins")} for row in listed]
    return CheckResult(raw, listed)


def _checked(study: Study, models: Models) -> Models:
    search = study.search()
    market = Market(study.input, study.measures, search.target, search.risk_free, study.cost)
    market.require_scorable(study.benchmark[None], Names(["the benchmark"], models.place))
    require_names(models.names)
    names = Names(model_labels(models.names), models.place)
    values = checked(models.values, names, positions=study.input == "position")
    market.require_scorable(values, names)
    return replace(models, values=values)


def _model_rows(models: Models, found: Findings, n: int, alpha: float) -> list[dict[str, Any]]:
    rows = []
    for k, name in enumerate(models.names):
        row = {
            "name": name,
            **({"params": models.params[k]} if models.params else {}),
            "value": float(found.v[k]),
            "advantage": float(found.v[k]) / math.sqrt(n),
            "t": or_none(found.t[k]),
            "naivePValue": float(found.naive[k]),
        }
        if found.adjusted is not None:
            row |= {"adjustedPValue": or_none(found.adjusted[k]), "wins": bool(found.adjusted[k] <= alpha)}
        rows.append(row)
    return rows
