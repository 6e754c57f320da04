"""What the log keeps of a recorded test's reply."""

from ..canonical import Json
from ..versions import Format

_WORDS = ("conclusion", "hypotheses", "verdict", "magnitude", "warnings", "notices")


def stored_result(reply: Json, format: Format) -> Json:
    """The reply, less the fields that hold our sentences if the format keeps only figures."""
    return {field: value for field, value in reply.items() if format.stored_words or field not in _WORDS}
