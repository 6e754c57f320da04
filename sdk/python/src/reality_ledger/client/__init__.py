"""A ledger's API. Requests are retried safely, and every receipt is checked before it is returned."""

from .kinds import ClosingPreview, Project, State, Submission, Written
from .ledger import Ledger
from .tracker import Trust

__all__ = ["ClosingPreview", "Ledger", "Project", "State", "Submission", "Trust", "Written"]
