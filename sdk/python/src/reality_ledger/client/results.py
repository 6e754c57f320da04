"""What the results of every kind of project share."""

import html

from ..display import Record, html_table, text_table
from ..errors import reported, warnings_in
from ..formats.canonical import Json
from ..wording import printable


def respelled(reply: Json) -> Json:
    """A reply whose `warnings`, and those of its state and groups, spell their remedies as keywords."""
    parts = reported(warnings_in(reply)) if "notices" in reply else {}
    if "state" in reply:
        parts["state"] = respelled(reply["state"])
    if "groups" in reply:
        parts["groups"] = list(map(respelled, reply["groups"]))
    return reply | parts


class Report(Record):
    """Prints as sentences, and then a table."""

    def _sentences(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        sentences = "\n".join(map(printable, self._sentences()))
        return f"{sentences}\n\n{text_table(self._rows())}".strip()

    def _repr_html_(self) -> str:
        return "".join(f"<p>{html.escape(text)}</p>" for text in self._sentences()) + html_table(self._rows())
