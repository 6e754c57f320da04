"""What `verify` returns."""

from ..display import Record, Rows, text_table
from ..formats.versions import kind_of
from ..wording import count
from .kinds import KINDS


class Audit(Record):
    """The findings of `verify`. They show that the arithmetic is right, and not that the series are true.

    `states` has one item for each measure, with `warnings` where its format's rules mislead.
    `on_trust` lists the contributions whose series were never shown, and `tests` the recorded tests, which
    were checked against their digests and not run again.
    """

    @property
    def p_value(self) -> float | None:
        """The verdict's, by the first measure: the headline test's, or a holdout's, or None if shut."""
        return kind_of(self.raw, KINDS).headline(self.raw)

    @property
    def search_p_value(self) -> float | None:
        """The Reality Check's p-value over the search periods by the first measure, if any model counts."""
        value: float | None = self.raw["states"][0]["pValue"]
        return value

    def _rows(self) -> Rows:
        raw, kind = self.raw, kind_of(self.raw, KINDS)
        rows = [
            ("Verified", f"{raw['origin']}, {'closed' if raw['closed'] else 'open'}, format {raw['format']}"),
            ("Replayed", f"{count(raw['size'], 'entry', 'entries')}, {kind.work(raw)}"),
            (
                "Key",
                "The one given" if raw["keyGiven"] else "The export's own, so it only agrees with itself",
            ),
        ]
        if "extends" in raw:
            rows.append(("Extends", f"The earlier checkpoint of {count(raw['extends'], 'entry', 'entries')}"))
        return rows + kind.rows(raw) + [("Irregular", text) for text in raw["irregularities"]]

    def __repr__(self) -> str:
        return text_table(self._rows())
