"""A table of finished text. The commands, the panes and the HTML report show the same one."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class TextTable:
    """`align` has one of < or > a column. Where room is short, the `optional` columns go in their order."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    optional: Sequence[str] = ()

    def without(self, titles: Sequence[str]) -> "TextTable":
        kept = [place for place, title in enumerate(self.header) if title not in titles]
        return TextTable(
            [self.header[place] for place in kept],
            [[row[place] for place in kept] for row in self.rows],
            "".join(self.align[place] for place in kept),
            [title for title in self.optional if title not in titles],
        )

    def without_empty_columns(self) -> "TextTable":
        """Drops each optional column that holds nothing but blanks and dashes."""
        columns = dict(zip(self.header, zip(*self.rows, strict=True), strict=False))
        return self.without([title for title in self.optional if set(columns.get(title, ())) <= {"", "-"}])


def amount(value: float | None, digits: int = 0) -> str:
    """With thousands marked; a dash for the unknown."""
    return "-" if value is None else f"{value:z,.{digits}f}"
