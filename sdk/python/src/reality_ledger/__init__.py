"""Log a model search, and get the p-value that allows for everything that was tried."""

from . import search as search
from .check import CheckResult, check
from .client import ClosingPreview, Ledger, Project, State, Submission, Trust, Written
from .errors import (
    AccessError,
    ApiError,
    ConflictError,
    InputError,
    InvalidRequestError,
    LedgerConnectionError,
    LedgerError,
    LedgerWarning,
    NotFoundError,
    RedirectError,
    RollbackError,
    VerificationError,
)
from .verify import Audit, verify

__all__ = [
    "AccessError",
    "ApiError",
    "Audit",
    "CheckResult",
    "ClosingPreview",
    "ConflictError",
    "InputError",
    "InvalidRequestError",
    "Ledger",
    "LedgerConnectionError",
    "LedgerError",
    "LedgerWarning",
    "NotFoundError",
    "Project",
    "RedirectError",
    "RollbackError",
    "State",
    "Submission",
    "Trust",
    "VerificationError",
    "Written",
    "check",
    "verify",
]
