"""A connection to a ledger."""

import threading
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import httpx

from ..display import Record, to_frame
from ..errors import VerificationError, warn, warnings_in
from ..formats.canonical import Json
from ..formats.versions import kind_of
from ..remedies import advises, advising
from ..wording import camel
from .kinds import KINDS, Project, project_request
from .log import RemoteLog, decode_entry
from .results import respelled
from .statistical_tests import test_request
from .tracker import Trust
from .transport import Transport, Write, json_body, path_of

_OF_THE_WRITE = ("index", "state", "receipt", "warnings", "notices", "replayed")


def _open(log: RemoteLog, definition: Json, first: Json) -> Project:
    kind = kind_of(first, KINDS)
    kind.check_definition(definition, first)
    if definition["key"].strip() != log.tracker.key:
        raise VerificationError("the project is shown with another key than the one that signs its log")
    project: Project = kind.project(log, definition)
    return project


class Ledger:
    """A ledger's API. Requests are retried safely, and every receipt is checked. Threads may share one.

    Args:
        url: By default LEDGER_URL, or else http://127.0.0.1:8787.
        token: By default LEDGER_TOKEN. Public projects are read without one.
        retries: Further tries after a lost connection, or a busy or failing server.
        trust: By project, a pinned `key` and an earlier `checkpoint`, as a `Trust` or a dict.
        transport: An httpx transport, for certificates, proxies or mocks of your own.
    """

    def __init__(
        self,
        url: str | None = None,
        token: str | None = None,
        *,
        retries: int = 5,
        trust: Mapping[str, Trust | Mapping[str, str]] | None = None,
        transport: httpx.BaseTransport | None = None,
    ) -> None:
        self._trust = {
            slug: known if isinstance(known, Trust) else Trust(**known)
            for slug, known in (trust or {}).items()
        }
        self._http = Transport(url, token, retries, transport)
        self._logs: dict[str, RemoteLog] = {}
        self._lock = threading.Lock()

    @property
    def url(self) -> str:
        """The ledger's address."""
        return self._http.url

    def __repr__(self) -> str:
        return f"Ledger({self.url!r})"

    def __enter__(self) -> "Ledger":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Sends what its runs still hold, and closes the connections."""
        for kind in KINDS.values():
            kind.finish(self._http)
        self._http.close()

    def _log(self, slug: str) -> RemoteLog:
        with self._lock:
            return self._logs.setdefault(slug, RemoteLog(self._http, slug, self._trust.get(slug, Trust())))

    def create_project(
        self,
        slug: str,
        *,
        title: str,
        input: str,
        periods: Any = None,
        benchmark: Any = None,
        target: Any = None,
        risk_free: Any = None,
        holdout: Any = None,
        measures: str | Sequence[str] | None = None,
        headline: str | None = None,
        **settings: Any,
    ) -> Project:
        """Fixes a search's data and settings for ever.

        Args:
            slug: Its name in addresses: lowercase letters, digits and hyphens.
            title: One line.
            input: What a submitted series holds, such as "performance", "forecast" or "position".
            periods: An index, or a list of dates or labels. By default, the index of the first series given.
            benchmark: A series, or one number. A pandas series is matched with the periods by its index.
            target: What is forecast, or the simple returns that positions or weights earn.
            risk_free: A series, or one number.
            holdout: The last periods, kept out of the search: their number, a fraction, or the first of them.
            measures: The input's first measure by default.
            headline: The test that gives the verdict where there is no holdout: "reality-check" by default,
                or "spa", which poor or very noisy models do not weaken.
            settings: Any other, in snake_case, such as B, q, seed, cost, finalists or visibility.
        """
        columns = {"target": target, "benchmark": benchmark, "risk_free": risk_free}
        fields = {"slug": slug, "title": title, "input": input, "holdout": holdout, "measures": measures}
        fields["headline"] = headline
        # The route also reads files, with options that it refuses here, so no unnamed setting is suggested.
        with advising({**fields, **columns, **settings}):
            return self._create("search", project_request({**fields, **settings}, periods, columns))

    def _create(self, kind_name: str, request: Json) -> Project:
        log = self._log(request["slug"])
        kind = kind_of({"kind": kind_name, **request, "format": request["ledgerFormat"]}, KINDS)
        write = Write(path_of("projects"), json_body(request))
        reply = log.append(
            write,
            "project",
            lambda entry: kind.records_request(entry, request),
            lambda entry, shown: kind.check_state(entry["definition"], entry, shown),
        )
        definition = {name: value for name, value in reply.items() if name not in _OF_THE_WRITE}
        project = _open(log, definition, decode_entry(reply["receipt"]["entry"]))
        warn(*warnings_in(reply))
        return project

    def project(self, slug: str) -> Project:
        """An existing project, once its settings and data prove to be those that its log begins with."""
        log = self._log(slug)
        return _open(log, self._http.read(log.path()), log.entry(0))

    def projects(self, search: str | None = None) -> Any:
        """The projects that the caller may read, as a data frame. `search` is text in the slug or title."""
        return to_frame(
            {
                **{name: value for name, value in row.items() if name not in ("headline", "verdict")},
                # A server that knows only the first kind of project does not state it.
                **KINDS[row.get("kind", next(iter(KINDS)))].headline(row),
            }
            for row in self._http.items(path_of("projects"), {"search": search})
        )

    @advises
    def test(self, name: str, data: Any = None, *, names: Any = None, **options: Any) -> Record:
        """Runs one of the server's tests, and records nothing.

        Args:
            name: reality-check, deflated-sharpe, overfitting, sequential, block-length, diebold-mariano,
                clark-west, nested-accuracy, split-mining, performance-fee or forecast-break.
            data: A pandas or polars frame, a dict of columns, or the path of a table file. Leave it out
                to name a stored `project` and `model`, or for deflated-sharpe and overfitting a `project`.
            names: The columns' names, for an array.
            options: The test's own, in snake_case, with `from_` for `from`.
        """
        result = self._http.write(test_request(path_of("tests", name), data, {**options, "names": names}))
        warn(*(each for part in (result, *result.get("groups", [])) for each in warnings_in(part)))
        return Record(respelled(result))

    def who_am_i(self) -> Record:
        """The token's `team`, and whether it is the `admin`'s."""
        return Record(self._http.read(path_of("me")))

    def create_team(self, name: str) -> Record:
        """Needs the admin's token. The team's `token` is shown only in this reply."""
        return Record(self._http.write(Write(path_of("teams"), json_body({"name": name}))))

    def teams(self) -> Any:
        """Every team, as a data frame."""
        return to_frame(self._http.items(path_of("teams")))

    def replace_token(self, team: str) -> Record:
        """Gives a team a new `token`. The old one and all named ones stop working at once.

        If a team replaces its own and the reply is lost, only the admin can give it another.
        """
        return Record(self._http.write(Write(path_of("teams", team, "token"))))

    def revoke_token(self, team: str) -> Record:
        """Shuts a team out until its token is replaced."""
        return Record(self._http.write(Write(path_of("teams", team, "token"), method="DELETE")))

    def create_named_token(
        self,
        team: str,
        name: str,
        *,
        project: str | None = None,
        role: str | None = None,
        expires: datetime | str | None = None,
    ) -> Record:
        """A token with fewer rights, such as a job's. It needs the team's own, and is shown only here."""
        body = json_body(camel({"name": name, "project": project, "role": role, "expires": expires}))
        return Record(self._http.write(Write(path_of("teams", team, "tokens"), body)))

    def named_tokens(self, team: str) -> Any:
        """A team's named tokens, without their secrets, as a data frame."""
        return to_frame(self._http.items(path_of("teams", team, "tokens")))

    def revoke_named_token(self, team: str, name: str) -> Record:
        """The token stops working at once."""
        return Record(self._http.write(Write(path_of("teams", team, "tokens", name), method="DELETE")))
