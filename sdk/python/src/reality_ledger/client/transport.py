"""Requests, with retries and typed errors."""

import json
import os
import random
import re
import secrets
import socket
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any
from urllib.parse import quote

import httpx
import numpy as np

from ..errors import BY_STATUS, ApiError, InputError, LedgerConnectionError, RedirectError
from ..formats.canonical import Json

_WORTH_RETRYING = {408, 429, 500, 502, 503, 504}
_REDIRECTS = {301, 302, 303, 307, 308}
_LONGEST_WAIT = 60.0
_PIECE_BYTES = 2**20


@dataclass(frozen=True)
class Write:
    """A request that changes something. Its key, random by default, is what makes retrying safe."""

    path: str
    body: bytes = b""
    media_type: str = "application/json"
    method: str = "POST"
    idempotency_key: str | None = None
    on_sent: Callable[[float], None] | None = None
    """Told the fraction of a long body that has gone."""


def path_of(*parts: object) -> str:
    """An address under /v1."""
    texts = [str(part) for part in parts]
    for text in texts:
        if text in ("", ".", ".."):
            raise InputError(f"{json.dumps(text)} is not a name")
    return "/v1/" + "/".join(quote(text, safe="") for text in texts)


def _plain(value: object) -> object:
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "to_numpy") or isinstance(value, np.ndarray | np.generic):
        return np.asarray(value).tolist()
    raise TypeError(f"a {type(value).__name__} is not a number, a text or a list")


def json_body(value: object) -> bytes:
    """JSON, in which arrays and NumPy's numbers may stand."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False, separators=(",", ":")).encode()
    except (TypeError, ValueError) as error:
        raise InputError(f"the request cannot be sent: {error}") from None


def without_none(**fields: Any) -> Json:
    return {name: value for name, value in fields.items() if value is not None}


def problem(status: int, title: str, detail: str) -> Json:
    """A refusal in the server's own form, that of RFC 9457."""
    return {"type": "about:blank", "title": title, "status": status, "detail": detail}


def _error_in(response: httpx.Response) -> ApiError:
    status, title = response.status_code, response.reason_phrase
    found = problem(status, title, f"the server answered {status} {title}")
    with suppress(ValueError):
        stated = response.json()
        if isinstance(stated, dict) and all(name in stated for name in found):
            found = {**stated, "status": status}
    return BY_STATUS.get(status, ApiError)(found)


def _refuse_redirect(response: httpx.Response) -> None:
    """Followed, a redirect turns a write into a GET that seems to succeed, or takes its data elsewhere."""
    if response.status_code not in _REDIRECTS:
        return
    detail = (
        f"{response.request.method} {response.request.url} was redirected with {response.status_code} to "
        f"{response.headers.get('location', 'no Location')}. A write must reach the ledger directly: "
        "set the client's url, or LEDGER_URL, to the ledger's final address"
    )
    raise RedirectError(problem(response.status_code, response.reason_phrase, detail))


def _keep_alive(event: str, info: Mapping[str, Any]) -> None:
    """With no deadline, only probes can tell a vanished server from a slow one.

    Socket options would need a transport of our own, for which httpx ignores the environment's proxies.
    """
    if event != "connection.connect_tcp.complete":
        return
    with suppress(OSError):
        connection = info["return_value"].get_extra_info("socket")
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name in ("TCP_KEEPIDLE", "TCP_KEEPALIVE"):
            if hasattr(socket, name):
                connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), 60)


def _in_pieces(body: bytes, on_sent: Callable[[float], None]) -> Iterator[bytes]:
    for start in range(0, len(body), _PIECE_BYTES):
        on_sent(start / len(body))
        yield body[start : start + _PIECE_BYTES]


def _is_address(url: str) -> bool:
    try:
        return bool(re.fullmatch(r"https?://[^@\s?#]+", url) and httpx.URL(url).host)
    except httpx.InvalidURL:
        return False


class Transport:
    """One pool of connections to one ledger."""

    def __init__(
        self, url: str | None, token: str | None, retries: int, transport: httpx.BaseTransport | None
    ) -> None:
        if url is None:
            url = os.environ.get("LEDGER_URL") or "http://127.0.0.1:8787"
        self.url = url.rstrip("/")
        if not _is_address(self.url):
            raise InputError("the ledger's address must look like https://HOST or http://HOST:PORT")
        token = (os.environ.get("LEDGER_TOKEN", "") if token is None else token).strip()
        if re.search(r"[^!-~]", token):
            raise InputError("the token holds a space or a character that no token has")
        self._retries = retries
        self._client = httpx.Client(
            headers={"authorization": f"Bearer {token}"} if token else {},
            # An upload takes as long as the line needs, and scoring as long as the batch does.
            timeout=httpx.Timeout(None, connect=10),
            transport=transport,
        )

    def close(self) -> None:
        self._client.close()

    def _persist(self, attempt: Callable[[], httpx.Response]) -> httpx.Response:
        tries = 0
        while True:
            if self._client.is_closed:
                raise InputError("this Ledger is closed; make a new one")
            wait = 0.2 * 2 ** min(tries, 5) * random.SystemRandom().uniform(0.5, 1.5)
            try:
                response = attempt()
            except httpx.RequestError as error:
                if tries >= self._retries:
                    reason = str(error) or type(error).__name__
                    raise LedgerConnectionError(f"no answer from {self.url}: {reason}") from error
            else:
                if response.is_success:
                    return response
                if response.request.method != "GET":
                    _refuse_redirect(response)
                if tries >= self._retries or response.status_code not in _WORTH_RETRYING:
                    raise _error_in(response)
                with suppress(ValueError):
                    wait += max(0, int(response.headers.get("retry-after", "0")))
            time.sleep(min(wait, _LONGEST_WAIT))
            tries += 1

    def get(self, path: str, query: Mapping[str, Any] | None = None) -> httpx.Response:
        params = without_none(**(query or {}))
        return self._persist(
            lambda: self._client.get(
                self.url + path, params=params, follow_redirects=True, extensions={"trace": _keep_alive}
            )
        )

    def send(self, write: Write, known_size: int = 0) -> httpx.Response:
        """`known_size` is the size of the log from which a proof of consistency is wanted."""
        headers = {
            "idempotency-key": write.idempotency_key or secrets.token_hex(16),
            "content-type": write.media_type,
            "content-length": str(len(write.body)),
        }
        if known_size:
            headers["ledger-known-size"] = str(known_size)
        on_sent = write.on_sent if len(write.body) > _PIECE_BYTES else None
        return self._persist(
            lambda: self._client.request(
                write.method,
                self.url + write.path,
                content=_in_pieces(write.body, on_sent) if on_sent else write.body,
                headers=headers,
                extensions={"trace": _keep_alive},
            )
        )

    def parse(self, response: httpx.Response) -> Json:
        with suppress(ValueError):
            reply = response.json()
            if isinstance(reply, dict):
                return reply
        raise LedgerConnectionError(f"{self.url} did not answer in JSON; is it a ledger?")

    def read(self, path: str, query: Mapping[str, Any] | None = None) -> Json:
        return self.parse(self.get(path, query))

    def write(self, write: Write) -> Json:
        return self.parse(self.send(write))

    def pages(self, path: str, query: Mapping[str, Any] | None = None, limit: int = 1000) -> Iterator[Json]:
        """Every page of a list."""
        offset = 0
        while offset is not None:
            page = self.read(path, {**(query or {}), "offset": offset, "limit": limit})
            yield page
            offset = page["next"]

    def items(self, path: str, query: Mapping[str, Any] | None = None) -> list[Json]:
        return [item for page in self.pages(path, query) for item in page["items"]]
