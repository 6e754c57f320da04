"""The tables of formats and kinds: what is unknown fails clearly, and a new kind needs only its rows."""

import json
import os

import httpx
import pytest

import reality_ledger as rl
from forgery import FIXTURES, Forgery
from reality_ledger.client.search.secret import read_secret
from reality_ledger.formats.versions import FORMATS
from reality_ledger.frames import Aligner
from reality_ledger.verify.kinds import KINDS, Kind
from reality_ledger.verify.rules import same
from reality_ledger.verify.search.shapes import SCHEMAS
from reality_ledger.verify.shapes import TEXT, whole

LATER = max(FORMATS) + 1


def test_each_format_has_a_row_and_a_schema():
    assert list(SCHEMAS) == list(FORMATS) == [row.number for row in FORMATS.values()]


@pytest.mark.parametrize("number", [LATER, 0, True, "2", [2]])
def test_an_unknown_format_is_never_read_as_a_known_one(number, tmp_path):
    forgery = Forgery("format-1/export", tmp_path / "export")
    for index in range(len(forgery.entries)):
        forgery.set(f"{index}.format", number)
    sent = []
    ledger = rl.Ledger("http://ledger.test", transport=httpx.MockTransport(sent.append))
    for attempt in (
        lambda: rl.verify(forgery.sign()),
        lambda: Aligner({"n": 8, "input": "loss", "measures": ["mean"], "ledgerFormat": number}),
        lambda: ledger.create_project("new", title="New", input="loss", ledger_format=number),
    ):
        with pytest.raises(rl.LedgerError, match="is in format .*upgrade reality-ledger") as caught:
            attempt()
        assert caught.value.code == "unknown-format"
    assert not sent


def test_a_secret_of_a_later_format_is_refused(tmp_path):
    (tmp_path / "secret").write_text(json.dumps({"format": LATER, "parts": []}))
    with pytest.raises(rl.InputError, match=f"is in format {LATER}"):
        read_secret(tmp_path / "secret")


def test_a_forward_test_is_refused_by_name(ledger, server, slug):
    settings = {"kind": "forward", "input": "forecast", "measure": "mae", "benchmark": 0}
    httpx.post(
        f"{server.url}/v1/projects",
        json={"slug": slug, "title": "Ahead", **settings},
        headers={"authorization": f"Bearer {os.environ['LEDGER_TOKEN']}"},
    ).raise_for_status()
    for attempt in (lambda: ledger.project(slug), lambda: rl.verify(FIXTURES / "format-3/export-forward")):
        with pytest.raises(rl.LedgerError, match="is a forward test.*use the reality-ledger command"):
            attempt()
    assert len(ledger.projects(search=slug)) == 0


class Tally:
    """A kind of project whose state is the sum of its entries' amounts."""

    def __init__(self, folder, first):
        self.total = 0

    def apply(self, entry):
        self.total += entry["amount"]
        same(entry["state"], {"total": self.total}, "state")

    def findings(self):
        return {"closed": False, "total": self.total}


def tally_shapes(header, first):
    project = {"origin": TEXT, "definition": {"slug": TEXT}}
    return {"project": header | project, "addition": header | {"amount": whole(1)}}


def test_the_shared_replay_takes_a_kind_that_a_header_states(tmp_path, monkeypatch):
    monkeypatch.setitem(FORMATS, LATER, FORMATS[2]._replace(number=LATER, kind=None))
    forgery = Forgery("format-2/export", tmp_path / "export")
    first = forgery.entries[0]
    header = {"format": LATER, "kind": "tally", "time": first["time"], "team": "first"}
    project = {"origin": first["origin"], "definition": {"slug": first["definition"]["slug"]}}
    forgery.entries = [
        {**header, "index": 0, "type": "project", "state": {}, **project},
        {**header, "index": 1, "type": "addition", "amount": 4, "state": {"total": 4}},
    ]
    with pytest.raises(rl.VerificationError, match="of the kind 'tally'.*upgrade"):
        rl.verify(forgery.sign())

    rows = [("Total", "four")]
    kind = Kind(tally_shapes, Tally, lambda audit: 1 / audit["total"], lambda _: "summed", lambda _: rows)
    monkeypatch.setitem(KINDS, "tally", kind)
    audit = rl.verify(forgery.folder)
    assert (audit.kind, audit.p_value) == ("tally", 0.25) and "four" in repr(audit)
    for field, value in {"kind": "search", "time": "2000-01-01T00:00:00Z", "amount": 5}.items():
        before = forgery.get(f"1.{field}")
        forgery.set(f"1.{field}", value)
        with pytest.raises(rl.VerificationError, match="^Entry 1"):
            rl.verify(forgery.sign())
        forgery.set(f"1.{field}", before)
