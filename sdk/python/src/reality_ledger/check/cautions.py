"""Warnings that follow from a study's settings, whatever its models are."""

from collections.abc import Iterator, Sequence

from ..errors import LedgerWarning
from ..formats.versions import DEFAULT_FORMAT, Format
from ..frames import Models
from ..frames.mistakes import mistakes_in
from ..frames.periods import periods_per_year
from ..remedies import Remedy
from ..scoring import Study
from ..wording import number, percent, rounded

# With fewer blocks than this in a resample, the paper's draws are noticeably too narrow.
_ENOUGH_BLOCKS = 100
_ENOUGH_PERIODS = 60
_HIGHEST_USUAL_COST = 0.05
_HIGHEST_YEARLY_RATE = 0.2
# For undated periods, which may be as long as quarters.
_HIGHEST_UNDATED_RATE = 0.02


def data_warnings(study: Study, models: Models) -> list[LedgerWarning]:
    """Doubtful settings and likely mistakes, from the search periods alone."""
    search = study.search()
    mistakes = mistakes_in(search, models.names, models.values[:, : search.n])
    return [*_settings_warnings(search, models.periods), *mistakes]


def _settings_warnings(search: Study, periods: Sequence[str] | None) -> Iterator[LedgerWarning]:
    """Settings that are valid, but probably not what was meant."""
    if search.cost > _HIGHEST_USUAL_COST:
        yield LedgerWarning(
            f"The cost is {percent(search.cost)} of each unit traded, which is very high. "
            "It is a fraction: 0.001 is ten basis points.",
            code="high-cost",
        )
    if search.risk_free is not None:
        rate, per_year = float(search.risk_free.cumsum()[-1]) / search.n, periods_per_year(periods)
        if abs(rate) > (_HIGHEST_YEARLY_RATE / per_year if per_year else _HIGHEST_UNDATED_RATE):
            yearly = f", or {percent(rounded(rate * per_year, 3))} a year" if per_year else ""
            yield LedgerWarning(
                f"The risk-free rate averages {percent(rounded(rate, 3))} a period{yearly}, so it looks like "
                "a percentage or a yearly figure. It must be a fraction a period: 5% a year is about 0.004 a "
                "month, or 0.0002 a day.",
                code="high-risk-free-rate",
            )
    if "qlike" in search.measures and search.target is not None and (search.target < 0).any():
        yield LedgerWarning(
            "The target has negative values, but qlike judges forecasts of a variance. "
            "Give squared returns or realized variances.",
            code="negative-variance",
        )


def sharpe_warnings(format: Format, measure: str, calibrated: bool) -> Iterator[LedgerWarning]:
    """It stands beside every studentized figure by Sharpe ratio that has the earlier arithmetic."""
    if measure == "sharpe" and calibrated and format.sharpe_by_influence:
        yield LedgerWarning(
            f"In format {format.number}, SPA, StepM and a holdout's test by Sharpe ratio have two faults. "
            "They find skill in right-skewed noise (19% of the time at a nominal 5%), and almost never find "
            "a real edge in left-skewed returns, on which the confidence set also drops good models. The "
            "Reality Check is not affected. For sound ones, send the series to a new project, in format "
            f"{DEFAULT_FORMAT}.",
            code="faulty-sharpe",
        )


def sample_warnings(study: Study, flat: int) -> Iterator[LedgerWarning]:
    """They speak of the shorter part, where there is a holdout."""
    n = min(study.n - study.holdout, study.holdout or study.n)
    part = "holdout" if n == study.holdout else "sample"
    if study.calibrated and n < _ENOUGH_PERIODS:
        yield LedgerWarning(
            f"The {part} is short ({n} periods). The tests have little power, and with few models that are "
            "skewed or dependent they can reject 10% of the time at a nominal 5%.",
            code="short-sample",
        )
    if not study.calibrated and n * study.q < _ENOUGH_BLOCKS:
        yield LedgerWarning(
            f"These p-values are too small: they are not calibrated, and the {part} is short for its block "
            f"length (n·q = {number(rounded(n * study.q, 6))}, below {_ENOUGH_BLOCKS}). On noise at n·q = 6, "
            "the Reality Check rejects about 10% of the time at a nominal 5%, and SPA and StepM up to half.",
            Remedy("calibrated", "gives calibrated ones", True),
            code="not-calibrated",
        )
    if flat:
        verb = "has" if flat == 1 else "have"
        text = f"{flat} of the models {verb} no variation, and no part in the studentized figures."
        yield LedgerWarning(text, code="no-variation")
