"""What a real server writes, beyond the fixtures, verifies with the server's own p-value."""

import numpy as np
import pytest

from conftest import command
from reality_ledger.errors import InputError
from reality_ledger.verify import verify

pytestmark = pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")

N = 60
PERIODS = [f"{2000 + month // 12}-{month % 12 + 1:02}" for month in range(N)]
NOISE = np.random.default_rng(1).normal(size=(8, N)) / 100
VARIANCES = np.exp(NOISE * 30)
STORIES = {
    "performance": (NOISE, {"risk_free": 0.001, "measures": ["sharpe", "mean"], "calibrated": False}),
    "loss": (VARIANCES, {"benchmark": VARIANCES[7], "rng": "ran2", "seed": -5, "description": "Costs"}),
    "weight": (NOISE * 100, {"target": NOISE[7], "cost": 0.002, "holdout": 20, "finalists": 1}),
    "forecast": (
        VARIANCES,
        {
            "target": VARIANCES[7],
            "benchmark": VARIANCES[6],
            "measures": ["qlike", "pinball", "mae"],
            "quantile": 0.2,
            "holdout": 15,
        },
    ),
}


@pytest.mark.parametrize("format", [2, 3])
@pytest.mark.parametrize("input", STORIES)
def test_a_whole_story_verifies(input, format, ledger, slug, tmp_path):
    series, settings = STORIES[input]
    settings = {**settings, "ledger_format": format}
    project = ledger.create_project(slug, title="A story", input=input, periods=PERIODS, B=100, **settings)
    assert verify(project.export(tmp_path / "empty")).p_value is None
    project.submit({"a": series[0], "twin": series[0], "é": series[1]})
    one, two = {"alone": series[2]}, {"b": series[3], "c": series[4]}
    first = project.submit_sealed(one, secret=tmp_path / "one").index
    second = project.submit_sealed(two, secret=tmp_path / "two").index
    project.withdraw(first, "A slip")
    project.reveal(first, one, secret=tmp_path / "one")
    project.reveal(second, two, secret=tmp_path / "two")
    if input == "forecast":
        project.record_test("diebold-mariano", model="c")
    earlier = project.checkpoint()
    project.close("Done")
    audit = verify(project.export(tmp_path / "export"), key=project.key, checkpoint=earlier)
    state = project.state()
    assert (audit.p_value, audit.search_p_value, audit.rescored) == (state.p_value, state.search_p_value, 6)


def test_a_holdout_without_finalists_has_no_p_value(ledger, slug, tmp_path):
    project = ledger.create_project(slug, title="None", input="performance", periods=PERIODS, holdout=10)
    project.close()
    audit = verify(project.export(tmp_path / "export"))
    assert audit.p_value is None
    assert "No p-value" in repr(audit)


def test_a_project_of_portfolios_verifies_and_takes_no_unreduced_series(ledger, slug, tmp_path):
    # The model `wild` loses everything in the last period.
    returns = np.where(np.arange(N) == N - 1, -0.3, NOISE[:2] + 0.005)
    rows = [
        f"{period},{ticker},{returns[k, t]},{0.5 + 10 * NOISE[2 + k, t]},3"
        for t, period in enumerate(PERIODS)
        for k, ticker in enumerate("AB")
    ]
    file = tmp_path / "books.csv"
    file.write_text("\n".join(["date,ticker,ret,calm,wild", *rows]))
    settings = ["--input", "weight", "--target", "ret", "--assets", "ticker", "--holdout", 20, "--B", 100]
    command("project", "create", slug, file, "--title", "Books", *settings)
    command("submit", slug, file)
    project = ledger.project(slug)
    with pytest.raises(InputError, match="made from a panel"):
        project.submit({"a": NOISE[0]})
    with pytest.raises(InputError, match="made from a panel"):
        project.submit_sealed({"a": NOISE[0]}, secret=tmp_path / "secret")
    project.close()
    finalists = command("status", slug)["holdout"]["finalists"]
    assert [each["name"] for each in finalists if each.get("ruined")] == ["wild"]
    assert verify(project.export(tmp_path / "export")).p_value == project.state().p_value
