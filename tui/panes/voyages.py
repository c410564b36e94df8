"""Pane 1: which voyages need a look, and why."""

from dataclasses import replace

from rich.cells import cell_len

from analysis.api import ShipReview, VoyageResult
from analysis.api.frontend import about_the_ship, hull_sentences, voyage_sentences
from analysis.findings import Finding
from analysis.formatting import signed
from tui.panes.base import Pane, Panes, View
from tui.state.voyage_list import ORDERS
from tui.widgets.dialogs import Prompt
from tui.widgets.keys import Key
from tui.widgets.lines import Line, Span, finding_lines, line, to_height, wrapped
from tui.widgets.table import Cells, Column, Table, table_line

_ROOMY_WIDTH = 90
_PORTS_WIDTH = 100
_MARKS = {"flagged": ("F", "danger"), "reviewed": ("r", "good"), "open": ("", "text")}


def _columns(review: ShipReview, width: int) -> list[Column]:
    """The verdict is never cut. To make room, the Days column goes first, and then long names are cut."""
    longest = {
        name: max(cell_len(getattr(each, name) or "") for each in review.voyages)
        for name in ("id", "condition")
    }
    longest["verdict"] = max(len(voyage_sentences.look_at(each)) for each in review.voyages)
    ports = map(voyage_sentences.ports, review.voyages if width >= _PORTS_WIDTH else ())
    ports_width = max(map(cell_len, ports), default=0)
    spare = (width - 80) // 3
    columns = [
        Column("", 2),
        Column("Voyage", min(max(longest["id"], 6), 11 + spare)),
        Column("Sailed", 10),
        *([Column("From - to", min(ports_width, 14 + spare))] if ports_width else []),
        Column("Load", min(max(longest["condition"], 4), 7 + spare)),
        Column("Days", 4, ">"),
        Column("Used", 4, ">"),
        Column("Hull speed", 13, ">"),
        Column("Fuel t/d", 5 if width < _ROOMY_WIDTH else 9, ">"),
        Column("Look at", 0),
    ]
    is_short = width - 2 - sum(each.width + 1 for each in columns) < longest["verdict"]
    return [each for each in columns if not (is_short and each.title == "Days")]


def _load(voyage: VoyageResult, width: int) -> str:
    """The condition's name, or her draught if the name does not fit."""
    name = voyage.condition or "?"
    return name if cell_len(name) <= width or voyage.draught_m is None else f"{voyage.draught_m:.1f} m"


class VoyagesPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._table = Table()

    def views(self) -> dict[str, View]:
        return {"list": self._list}

    def keys(self) -> list[Key]:
        return [
            Key("enter right l", "open its result", self._open, "open"),
            *self._table.keys(self._move, "voyage"),
            Key("s", "sort by the next column", self._sort, "sort"),
            Key("S", "reverse the order", self._reverse),
            Key("/", "search names, verdicts, notes", self._search, "search"),
        ]

    def _list(self, width: int, height: int) -> list[Line]:
        review, record, voyages = self.session.review(), self.session.record, self.session.voyages
        shown = voyages.shown(review.voyages, record)
        place = voyages.place_in(shown)
        summary_height = 4 if height < 30 else 8
        lead = voyage_sentences.triage(shown, record)
        if voyages.search:
            lead = f"Search '{voyages.search}': {lead}"
        if not self.session.is_final:
            lead = f"{self.session.progress or 'Analysing'}. These figures are provisional."
        sentences = [lead, hull_sentences.headline(review)] if self.session.is_final else [lead]
        if max(map(cell_len, sentences)) >= width:
            sentences = [" ".join(sentences)]
        head = [each for sentence in sentences for each in wrapped(sentence, width, "heading")]
        columns, usual = _columns(review, width), about_the_ship(review.voyages)
        head += finding_lines([*(each for each in review.findings if each.level != "note"), *usual], width, 1)
        table_height = height - len(head) - summary_height - 1
        table = self._table.draw(
            columns,
            len(shown),
            lambda row: self._cells(shown[row], columns, usual),
            place,
            width,
            table_height,
        )
        return [
            *head,
            self._header(review, columns, width),
            *table[1:],
            [],
            *(self._summary(shown[place], usual, width, summary_height) if shown else []),
        ]

    def _header(self, review: ShipReview, columns: list[Column], width: int) -> Line:
        """The fuel's title is wider than its figures, and borrows from the column before it."""
        widths = {"Hull speed": 10, "Fuel t/d": 8} if width < _ROOMY_WIDTH else {}
        titles = {"Hull speed": "Change"} if review.is_all_change else {}
        cells = [
            (
                titles.get(each.title, each.title),
                "selected" if each.title == self.session.voyages.order else "heading",
            )
            for each in columns
        ]
        return table_line(
            [replace(each, width=widths.get(each.title, each.width)) for each in columns], cells, width
        )

    def _cells(self, voyage: VoyageResult, columns: list[Column], usual: list[Finding]) -> Cells:
        record = self.session.record
        mark, role = _MARKS[record.status(voyage)]
        warned = voyage.performance_value_pct is not None and any(
            each.level != "note" and each not in usual for each in voyage.findings
        )
        excluded = any(each.kind == "excluded" for each in voyage.findings)
        cells: dict[str, str | Span] = {
            "": (mark + "n" * bool(record.notes(voyage)), role),
            "Voyage": voyage.id,
            "Sailed": f"{voyage.start:%Y-%m-%d}",
            "From - to": voyage_sentences.ports(voyage),
            "Load": _load(voyage, next(each.width for each in columns if each.title == "Load")),
            "Days": f"{voyage.duration_days:.{1 if voyage.duration_days < 99 else 0}f}",
            "Used": "x" * excluded + f"{min(voyage.rows_used / voyage.rows, 1 - 0.01 * excluded):.0%}",
            "Hull speed": voyage_sentences.hull_speed(voyage) + " !"[warned],
            "Fuel t/d": signed(voyage.extra_fuel_t_day if voyage.is_sound else None),
            "Look at": (
                voyage_sentences.look_at(voyage),
                "caution" if voyage_sentences.reason_to_look(voyage, record) else "text",
            ),
        }
        return [cells[column.title] for column in columns]

    def _summary(self, voyage: VoyageResult, usual: list[Finding], width: int, height: int) -> list[Line]:
        head = [line(f" {voyage_sentences.speed_made(voyage)}")]
        head += [line(f"   {lost}")] if (lost := voyage_sentences.speed_lost(voyage)) else []
        remarks = [
            Finding("remark", text, "note") for text in voyage_sentences.remarks(voyage, self.session.record)
        ]
        warnings = [each for each in voyage.findings if each.level != "note" or each.kind == "excluded"]
        warnings = [each for each in warnings if each not in usual]
        rest = finding_lines([*warnings[:1], *remarks, *warnings[1:]], width, height - len(head))
        return to_height([*head, *rest, line(f" {voyage_sentences.history(voyage)}")], height)

    def _move(self, rows: int) -> None:
        self.session.voyages.move(self.session.review().voyages, self.session.record, rows)

    def _open(self) -> None:
        self.panes.go_to("result")

    def _sort(self) -> None:
        voyages, names = self.session.voyages, list(ORDERS)
        voyages.order, voyages.reverse = names[(names.index(voyages.order) + 1) % len(names)], False
        voyages.chosen_id = ""
        self.dialogs.tell(f"Sorted by {voyages.order}. S reverses it.")

    def _reverse(self) -> None:
        self.session.voyages.reverse ^= True
        self.session.voyages.chosen_id = ""

    def _search(self) -> None:
        def search(text: str) -> None:
            self.session.voyages.search = text

        self.dialogs.open(Prompt("Search (empty shows all)", search, may_be_empty=True))
