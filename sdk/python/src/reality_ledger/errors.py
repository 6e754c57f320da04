"""What the package raises and warns."""

import sys
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from types import FrameType
from typing import Any

from .remedies import Remedy, usable


class _Notice(Exception):
    """Its text is `message`, and then a sentence for each of the `remedies`. `code` is stable."""

    code = "failed"

    def __init__(
        self, message: Any = "", *remedies: Remedy, code: str | None = None, from_server: bool = False
    ) -> None:
        self.code = code or self.code
        self.message = str(message)
        self.remedies = list(usable(remedies, from_server))
        super().__init__(" ".join([self.message, *map(str, self.remedies)]))


def _remedies_in(notice: Mapping[str, Any]) -> list[Remedy]:
    return [Remedy(each["option"], each["effect"], each.get("value")) for each in notice.get("remedies", [])]


class LedgerError(_Notice):
    """The base of every error of this package."""


class LedgerWarning(_Notice, UserWarning):
    """A likely mistake, or a risk, in what was accepted."""

    code = "warning"


class InputError(LedgerError, ValueError):
    """The data or an option is at fault. Nothing was sent."""

    code = "invalid-input"


class VerificationError(LedgerError):
    """A signature, proof or figure is not what it claims to be."""

    code = "not-verified"


class RollbackError(VerificationError):
    """The server's log is shorter than, or differs from, one that it signed. The notes are the evidence."""

    code = "rolled-back"

    def __init__(self, message: str, checkpoints: tuple[str, str]) -> None:
        super().__init__(message)
        self.checkpoints = checkpoints


class LedgerConnectionError(LedgerError, ConnectionError):
    """No answer came. A write may have landed; making the same submission again is safe."""

    code = "no-answer"


class ApiError(LedgerError):
    """The server answered, and the answer was no."""

    def __init__(self, problem: dict[str, Any]) -> None:
        # An older server sends only `detail`.
        message = problem.get("message", problem["detail"])
        super().__init__(message, *_remedies_in(problem), code=problem.get("code"), from_server=True)
        self.status: int = problem["status"]
        self.problem = problem


class InvalidRequestError(ApiError):
    """400, 413 or 422: the request itself is at fault, and nothing changed."""


class AccessError(ApiError):
    """401 or 403."""


class NotFoundError(ApiError):
    """404, which is also what a private project says to outsiders."""


class ConflictError(ApiError):
    """409: the name is taken, the project is closed, or the like."""


class RedirectError(ApiError):
    """A write was redirected, usually by a proxy, and the client did not follow."""


BY_STATUS: dict[int, type[ApiError]] = {
    **dict.fromkeys((400, 413, 422), InvalidRequestError),
    **dict.fromkeys((401, 403), AccessError),
    404: NotFoundError,
    409: ConflictError,
}


@contextmanager
def naming(argument: str) -> Iterator[None]:
    """Puts the name of an argument before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{argument}: {error.message}", *error.remedies, code=error.code) from None


def warnings_in(reply: Mapping[str, Any]) -> list[LedgerWarning]:
    """A reply's warnings. An older server sends only their texts."""
    notices = reply.get("notices") or [{"message": text} for text in reply.get("warnings", [])]
    return [
        LedgerWarning(each["message"], *_remedies_in(each), code=each.get("code"), from_server=True)
        for each in notices
    ]


def reported(found: Collection[LedgerWarning]) -> dict[str, Any]:
    """The `warnings` and `notices` of a result."""
    notices = [
        {"code": each.code, "message": each.message, "remedies": list(map(Remedy.stated, each.remedies))}
        for each in found
    ]
    return {"warnings": list(map(str, found)), "notices": notices}


def warn(*found: LedgerWarning) -> list[LedgerWarning]:
    """Gives each distinct warning at the user's own line, and returns those."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("reality_ledger."):
        frame, level = frame.f_back, level + 1
    distinct = list({str(each): each for each in found}.values())
    for each in distinct:
        warnings.warn(each, stacklevel=level)
    return distinct
