"""What panes draw: lines of text in which each stretch has a role, and the theme gives the role a style."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells, set_cell_size

from analysis.escaping import printable
from analysis.findings import Finding

Span = tuple[str, str]
Line = list[Span]
VERDICT_ROLES = {"safe": "good", "caution": "caution", "danger": "danger", "unknown": "caution"}
_LEVEL_MARKS = {"fault": ("!!", "danger"), "warning": ("!", "caution"), "note": ("-", "text")}


def line(*parts: str | Span) -> Line:
    """Text is never markup, and control codes are taken out here."""
    return [
        (printable(part), "text") if isinstance(part, str) else (printable(part[0]), part[1])
        for part in parts
    ]


def plain(spans: Line) -> str:
    return "".join(text for text, _ in spans)


def fitted(text: str, width: int, align: str = "<") -> str:
    """Exactly this many cells; text that is cut ends in a tilde."""
    text = printable(text)
    if (spare := width - cell_len(text)) < 0:
        return set_cell_size(text, width - 1) + "~" if width > 0 else ""
    return " " * spare + text if align == ">" else text + " " * spare


def padded(spans: Line, width: int) -> Line:
    """Cut or filled to exactly this many cells."""
    kept: Line = []
    for text, role in spans:
        if cell_len(text) > width:
            return [*kept, (fitted(text, width), role)]
        kept.append((text, role))
        width -= cell_len(text)
    return [*kept, (" " * width, "text")]


def wrapped(text: str, width: int, role: str = "text", indent: str = " ") -> list[Line]:
    """Broken at spaces, counting wide characters as two cells."""
    room, rows = width - len(indent), [""]
    for word in printable(text).split():
        for piece in chop_cells(word, room):
            if rows[-1] and cell_len(rows[-1]) + 1 + cell_len(piece) > room:
                rows.append("")
            rows[-1] += f" {piece}" if rows[-1] else piece
    return [[(indent, "text"), (row, role)] for row in rows]


def paragraphs(texts: Iterable[str], width: int) -> list[Line]:
    """Each text on lines of its own. An empty one takes none."""
    return [each for text in texts if text for each in wrapped(text, width)]


def to_height(lines: Sequence[Line], height: int) -> list[Line]:
    return [*lines[:height], *([] for _ in range(height - len(lines)))]


def side_by_side(left: Sequence[Line], left_width: int, right: Sequence[Line]) -> list[Line]:
    empty: Line = []
    return [padded(first, left_width) + second for first, second in zip_longest(left, right, fillvalue=empty)]


def finding_lines(findings: Iterable[Finding], width: int, height: int | None = None) -> list[Line]:
    """Each with a mark for its level. If they do not all fit the height, the last line says so."""
    lines: list[Line] = []
    starts = []
    for finding in findings:
        mark, role = _LEVEL_MARKS[finding.level]
        text = f"{finding.brief}; i lists them." if finding.brief and height is not None else finding.message
        first, *rest = wrapped(text, width, indent=" " * (len(mark) + 2))
        starts.append(len(lines))
        lines += [[(" ", "text"), (mark, role), (" ", "text"), first[1]], *rest]
    if height is None or len(lines) <= height:
        return lines
    hidden = sum(start >= height for start in starts)
    more = f" (i: {hidden} more)" if hidden else " (i: more)"
    last = lines[height - 1]
    if cell_len(plain(last)) + len(more) > width:
        last = padded(last, width - len(more))
    return [*lines[: height - 1], [*last, (more, "text")]]
