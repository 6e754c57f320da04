"""Reading users' data, and fitting it to a project's periods."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

from reality_ledger.display import Record, to_frame
from reality_ledger.errors import InputError, LedgerWarning
from reality_ledger.frames import Aligner, period_labels, read_models
from reality_ledger.wording import camel

MONTHS = pd.period_range("2020-01", periods=12, freq="M")
VALUES = np.random.default_rng(0).normal(0, 0.01, 12)


def aligner(**changes):
    definition = {"n": 12, "input": "performance", "measures": ["mean"], "ledgerFormat": 2}
    return Aligner(definition | {"periods": period_labels(MONTHS)} | changes)


@pytest.mark.parametrize(
    ("index", "first"),
    [
        (MONTHS, "2020-01"),
        (pd.period_range("2020Q1", periods=3, freq="Q"), "2020-Q1"),
        (pd.period_range("2020", periods=3, freq="Y"), "2020"),
        (pd.period_range("2020-01-01", periods=3, freq="W"), "2020-01-05"),
        (pd.date_range("2020-01-01", periods=3, tz="Asia/Tokyo"), "2020-01-01"),
        (pd.date_range("2020-01-01 09:30", periods=3, freq="h"), "2020-01-01T09:30:00"),
        (pd.date_range("2020-01-01 09:30", periods=3, freq="h", tz="Asia/Tokyo"), "2020-01-01T00:30:00Z"),
        (pl.Series(["2020-01-01", "2020-01-02"]).str.to_datetime(time_zone="Asia/Tokyo"), "2020-01-01"),
        (pl.Series(["2020-01-01", "2020-01-02"]).str.to_date(), "2020-01-01"),
        ([202001, 202002], "2020-01"),
        (["2/1/2020", "13/1/2020"], "2020-01-02"),
        (["4 Jan 1999"], "1999-01-04"),
        (["a", "b"], "a"),
    ],
)
def test_periods_have_their_stored_spelling(index, first):
    assert period_labels(index)[0] == first


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (pd.to_datetime(["2020-01-01", None]), "row 2 is empty"),
        (pd.to_datetime(["2020-01-01", "2020-01-01"]), "is repeated"),
        (["2020-01-01", "total"], "is not a date"),
        (["1/2/2020", "1/3/2020"], "the month or the day first"),
        (pd.date_range("2020-01-01", periods=9, tz="Asia/Tokyo").tz_convert("UTC"), "a day early"),
    ],
)
def test_doubtful_periods_are_refused(index, message):
    with pytest.raises(InputError, match=message):
        period_labels(index)


def test_month_ends_match_months_in_any_order():
    series = pd.Series(VALUES, pd.date_range("2020-01-31", periods=12, freq="ME")).sample(
        frac=1, random_state=0
    )
    fit = aligner()
    for _ in range(2):
        assert (fit.series("a", series) == VALUES).all()
    assert (fit.series("a", series.sort_index()) == VALUES).all()
    assert (fit.align(read_models(series)).values == VALUES).all()


def test_numbered_rows_match_numbered_periods():
    series = pd.Series(VALUES)
    fit = aligner(periods=period_labels(series.index))
    assert (fit.series("a", series[::-1]) == VALUES).all()
    assert (fit.align(read_models(series[::-1])).values == VALUES).all()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (pd.Series(VALUES, MONTHS + 1), r'1 period missing \("2020-01"\) and 1 extra period \("2021-01"\)'),
        (VALUES[1:], "Expected 12 values"),
        ([*VALUES[1:], None], r'In model "a", row 12 \(2020-12\): the value is missing'),
        ([None, None, *VALUES[2:]], "starts 2 rows late"),
        ([*VALUES[1:], "x"], 'the text "x" is not a number'),
        ([*VALUES[1:], np.inf], "Infinity is beyond the limit"),
        (0.5, "Expected a list"),
    ],
)
def test_faults_are_refused_by_place(values, message):
    with pytest.raises(InputError, match=message):
        aligner().series("a", values)


def test_a_curve_needs_the_row_before():
    curve = pd.Series(np.cumprod([1, *(1 + VALUES)]), pd.period_range("2019-12", periods=13, freq="M"))
    assert np.allclose(aligner().align(read_models(curve), levels=True).values, VALUES)
    with pytest.raises(InputError, match="levels needs 1 row before"):
        aligner().align(read_models(curve[1:]), levels=True)


def test_ruin_is_not_looked_for_in_the_holdout():
    fit = aligner(input="weight", target=[0.1] * 12, holdout=4)
    fit.series("a", [0] * 11 + [-20])
    with pytest.raises(InputError, match="ruins the portfolio"):
        fit.series("a", [-20] + [0] * 11)


@pytest.mark.parametrize("column", [np.arange(12), 202001 + np.arange(12), 1.6e12 + 6e4 * np.arange(12)])
def test_a_counter_is_a_model_only_if_named(column):
    frame = pd.DataFrame({"a": VALUES, "x": column}, MONTHS)
    with pytest.warns(LedgerWarning, match='"x"'):
        assert read_models(frame).names == ["a"]
    assert read_models(frame, columns=["x"]).names == ["x"]


def test_replies_read_as_python():
    record = Record({"naivePValue": 0.5, "V": 1, "best": {"name": "<i>", "params": {"aB": 1}}})
    assert (record.naive_p_value, record.V, record.best.params) == (0.5, 1, {"aB": 1})
    assert "<i>" not in record._repr_html_()
    assert list(to_frame([{"adjustedPValue": 1}])) == ["adjusted_p_value"]
    assert camel({"risk_free": 0, "from_": "2020", "B": 100, "to": None}) == {
        "riskFree": 0,
        "from": "2020",
        "B": 100,
    }


@pytest.mark.parametrize("is_local", [True, False])
@pytest.mark.parametrize("zone", ["America/New_York", "Europe/London"])
def test_zoned_hours_match_a_project_on_their_own_clock_or_in_utc(zone, is_local):
    hours = pd.date_range("2021-03-14", periods=12, freq="h", tz=zone)
    project = aligner(periods=period_labels(hours.tz_localize(None) if is_local else hours))
    series = pd.Series(VALUES, hours.rename("date"), name="a")[::-1]
    assert project.series("a", series).tolist() == VALUES.tolist()
    dates = pl.Series(hours.tz_convert(None).to_numpy()).dt.convert_time_zone(zone)
    for data in (series, pl.DataFrame({"date": dates, "a": VALUES})):
        assert project.align(read_models(data)).values.tolist() == [VALUES.tolist()]


def test_hours_in_utc_are_not_taken_for_those_of_a_local_clock():
    hours = pd.date_range("2021-03-14", periods=12, freq="h")
    with pytest.raises(InputError, match="do not match"):
        aligner(periods=period_labels(hours)).series("a", pd.Series(VALUES, hours.tz_localize("UTC")))


def test_stamps_match_those_that_were_stored_cut_to_the_millisecond():
    stamps = pd.date_range("2021-03-14 09:30", periods=12, freq="10100us")
    project = aligner(periods=period_labels(stamps.floor("ms")))
    assert project.series("a", pd.Series(VALUES, stamps)[::-1]).tolist() == VALUES.tolist()


def test_durations_match_as_a_file_spells_them():
    project = aligner(periods=[f"0 days {hour:02}:00:00" for hour in range(12)])
    series = pd.Series(VALUES, pd.to_timedelta(range(12), unit="h"))
    assert project.series("a", series[::-1]).tolist() == VALUES.tolist()
