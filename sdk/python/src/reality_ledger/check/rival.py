"""What the models are set against, in words, and the column that was perhaps meant for that."""

import re
from collections.abc import Sequence

from ..errors import LedgerWarning
from ..remedies import Remedy
from ..scoring import Study
from ..wording import quoted

_BENCHMARK_WORDS = re.compile(
    r"(the )?(bench(mark)?|bmk?|baseline|(stock )?market|mkt( ?rf)?|index|buy ?(and|&|n)? ?hold|b ?(&|n) ?h"
    r"|long only|spy|spx|gspc|s ?&? ?p ?500|sp500tr|qqq|vti|dow( jones)?|djia?|nasdaq( 100)?|russell ?\d*"
    r"|ftse ?\d*|dax|nikkei ?\d*|(euro ?)?stoxx ?\d*|msci( \w+)?|acwi|crsp( vw)?|vwretd|60 ?40)"
    r"( (index|total|excess|log|daily|monthly))*( (r|ret|rets|returns?|pnl))?"
)


def name_rival(search: Study, input: str, measure: str, column: str | None) -> str:
    """Names a benchmark of zero for what it is, since any rising market beats it."""
    is_zero = input == "performance" and not search.benchmark.any()
    # A project's stored models come with a column named benchmark, which may be all zeros.
    if column and not (is_zero and column == "benchmark"):
        return quoted(column)
    if is_zero:
        # Under a fixed rate, earning nothing has no spread. Its ratio then counts as 0, which is cash's.
        rate = search.risk_free
        is_fixed_rate = rate is not None and rate[0] != 0 and (rate == rate[0]).all()
        return "the risk-free rate" if is_fixed_rate and measure == "sharpe" else "zero"
    is_cash = input == "performance" and (search.benchmark == search.risk_free).all()
    return "the risk-free rate" if is_cash else "the benchmark"


def likely_benchmark(names: Sequence[str], rival: str) -> LedgerWarning | None:
    """The first model whose whole name is one that people give a benchmark, as "market timing" is not."""
    for name in names:
        words = re.sub(r"[^a-z0-9&]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()).strip()
        if _BENCHMARK_WORDS.fullmatch(re.sub(r"^(r|ret|returns?) ", "", words)):
            return LedgerWarning(
                f"The column {quoted(name)} looks like a benchmark, "
                f"but was tested as a model against {rival}.",
                Remedy("benchmark", "tests the others against it", name),
                code="likely-benchmark",
            )
    return None


def only_zero(rival: str, is_significant: bool) -> list[LedgerWarning]:
    """For a finding that was made against no benchmark."""
    if rival != "zero" or not is_significant:
        return []
    message = (
        "With no benchmark, what was beaten is zero. "
        "Holding a rising market beats zero too, as does any score that is always positive."
    )
    return [LedgerWarning(message, Remedy("benchmark", "names the column to beat"), code="beats-only-zero")]
