"""A closing is shown, and may be refused, before it is made."""

import warnings

import httpx
import numpy as np
import pytest

import reality_ledger as rl
from conftest import in_typescript, unique

NOISE = np.random.default_rng(1).normal(0, 0.01, (30, 200))
OPEN, SEALED, LATE = ({f"m{k}": NOISE[k] for k in range(first, first + 10)} for first in (0, 10, 20))


def create(ledger, **settings):
    project = ledger.create_project(
        unique("project"), title="End", input="performance", T=200, B=100, **settings
    )
    project.submit(OPEN)
    return project


@pytest.fixture
def project(ledger, tmp_path):
    project = create(ledger, holdout=80, finalists=2, measures=["mean", "sharpe"])
    project.submit_sealed(SEALED, secret=tmp_path / "secret")
    return project


def test_the_preview_is_what_the_closing_does_in_the_commands_words(project, capsys):
    preview = project.preview_closing()
    [team] = preview.teams
    assert (preview.size, preview.holdout, team.sealed[0].entry) == (3, 80, 2)
    [effect], [teams] = (
        in_typescript("analysis/search/closing", name, [preview.raw])
        for name in ("closingEffect", "teamsAtClosing")
    )
    assert repr(preview).startswith(effect)
    assert preview._rows() == [(team.team, fact) for fact in teams[0]["facts"]]
    with pytest.warns(rl.LedgerWarning, match="10 models in entry 2 still sealed"):
        assert project.close().index == 3
    assert repr(preview) in capsys.readouterr().err
    assert [each.name for each in team.finalists[:2]] == project.finalists()["name"].tolist()


def test_a_warning_made_an_error_stops_only_a_closing_that_loses_work(project, ledger, tmp_path):
    plain = create(ledger)
    plain.submit_sealed(SEALED, secret=tmp_path / "plain")
    with warnings.catch_warnings():
        warnings.simplefilter("error", rl.LedgerWarning)
        with pytest.raises(rl.LedgerWarning, match="still sealed"):
            project.close()
        assert project.reveal(2, SEALED, secret=tmp_path / "secret").index == 3
        assert (project.close().index, plain.close().index) == (4, 3)


@pytest.mark.filterwarnings("ignore::reality_ledger.errors.LedgerWarning")
def test_only_what_was_confirmed_is_closed(project):
    for answer in (False, None):
        assert project.close(confirm=lambda _, answer=answer: answer) is None
    with pytest.raises(rl.ConflictError, match="the preview was of 3"):
        project.close(confirm=lambda _: project.submit(LATE))
    with pytest.raises(rl.ConflictError, match="the preview was of 3"):
        project.close(size=3)
    assert not project.definition["closed"]
    assert project.close("Done", confirm=lambda preview: preview.size == 4).index == 4


class WithoutPreview(httpx.HTTPTransport):
    """As a released server, it has no preview, and refuses a closing with a size."""

    def __init__(self, status):
        super().__init__()
        self.status = status

    def handle_request(self, request):
        if request.url.path.endswith("/closing") and (request.method == "GET" or b"size" in request.read()):
            return httpx.Response(self.status if request.method == "GET" else 400)
        return super().handle_request(request)


@pytest.mark.parametrize("status", [404, 405])
def test_a_server_without_the_preview_still_closes(ledger, status, capsys):
    released = rl.Ledger(transport=WithoutPreview(status))
    assert create(released, ledger_format=2).close().index == 2
    assert "too old" in capsys.readouterr().err
    project = create(released, ledger_format=2, holdout=80)
    with pytest.warns(rl.LedgerWarning, match="too old"):
        assert project.close(confirm=lambda preview: not preview.warnings) is None
        assert project.close(confirm=lambda preview: True).index == 2


def test_any_other_refusal_of_the_preview_stops_the_closing(ledger):
    project = create(rl.Ledger(transport=WithoutPreview(403)))
    with pytest.raises(rl.AccessError):
        project.close()
    assert project.state().size == 2
