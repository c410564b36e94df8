"""Pane 1: which voyages need a look, and why."""

from dataclasses import replace

from rich.cells import cell_len

from analysis.findings import Finding
from analysis.performance.results import ShipReview, VoyageResult
from analysis.wording import signed
from analysis.workspace.exports import sentences
from tui.panes.base import Pane, Panes, View
from tui.state.voyage_list import ORDERS
from tui.widgets.dialogs import Prompt
from tui.widgets.keys import Key
from tui.widgets.lines import Line, finding_lines, line, to_height
from tui.widgets.table import Cells, Column, Table, within

_MARKS = {"flagged": ("F", "danger"), "reviewed": ("r", "good"), "open": ("", "text")}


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
        lead = sentences.triage(shown, record)
        if voyages.search:
            lead = f"Search '{voyages.search}': {lead}"
        if not self.session.is_final:
            lead = f"{self.session.progress or 'Analysing'}. These figures are provisional."
        head = [line((f" {lead}", "heading"))]
        head += finding_lines([each for each in review.findings if each.level != "note"], width, 1)
        columns = self._columns(review, width)
        table_height = height - len(head) - summary_height - 1
        table = self._table.draw(
            columns, len(shown), lambda row: self._cells(shown[row]), place, width, table_height
        )
        return [
            *head,
            *table,
            [],
            *(self._summary(review, shown[place], width, summary_height) if shown else []),
        ]

    def _columns(self, review: ShipReview, width: int) -> list[Column]:
        spare = width - 80
        name_cells = max(cell_len(voyage.id) for voyage in review.voyages)
        load_cells = max(cell_len(voyage.condition or "") for voyage in review.voyages)
        columns = [
            Column("", 2),
            Column("Voyage", min(max(name_cells, 6), 10 + spare // 3)),
            Column("Sailed", 10),
            Column("Load", min(max(load_cells, 6), 7 + spare // 3)),
            Column("Days", 4, ">"),
            Column("Used", 6, ">"),
            Column("Hull speed", 13, ">"),
            Column("Fuel t/d", 8 + 2 * (self.session.voyages.order == "Fuel t/d"), ">"),
            Column("Look at", 0),
        ]
        voyages = self.session.voyages
        titles = {voyages.order: f"{voyages.order} {'v^'[voyages.reverse]}"}
        if all(voyage.own_baseline for voyage in review.voyages):
            titles["Hull speed"] = titles.get("Hull speed", "Hull speed").replace("Hull speed", "Change")
        return [replace(column, title=titles.get(column.title, column.title)) for column in columns]

    def _cells(self, voyage: VoyageResult) -> Cells:
        record = self.session.record
        mark, role = _MARKS[record.status(voyage)]
        warned = voyage.performance_value_pct is not None and any(
            each.level != "note" for each in voyage.findings
        )
        excluded = any(each.kind == "excluded" for each in voyage.findings)
        return [
            (mark + "n" * bool(record.notes(voyage)), role),
            voyage.id,
            f"{voyage.start:%Y-%m-%d}",
            voyage.condition or "?",
            f"{voyage.duration_days:.{1 if voyage.duration_days < 99 else 0}f}",
            f"{voyage.rows_used / voyage.rows:.0%}" + " x"[excluded],
            sentences.hull_speed(voyage) + " !"[warned],
            signed(voyage.extra_fuel_t_day if voyage.is_sound else None) + " ",
            (voyage.verdict, "caution" if sentences.reason_to_look(voyage, record) else "text"),
        ]

    def _summary(self, review: ShipReview, voyage: VoyageResult, width: int, height: int) -> list[Line]:
        head = [line(f" {sentences.speed_made(voyage)}")]
        head += [line(f"   {lost}")] if (lost := sentences.speed_lost(voyage)) else []
        remarks = [Finding("remark", text, "note") for text in sentences.remarks(voyage, self.session.record)]
        warnings = [each for each in voyage.findings if each.level != "note" or each.kind == "excluded"]
        rest = finding_lines([*warnings[:1], *remarks, *warnings[1:]], width, height - len(head))
        return to_height([*head, *rest, line(f" {sentences.history(review, voyage)}")], height)

    def _move(self, rows: int) -> None:
        voyages = self.session.voyages
        if shown := voyages.shown(self.session.review().voyages, self.session.record):
            voyages.chosen_id = shown[within(voyages.place_in(shown) + rows, len(shown))].id

    def _open(self) -> None:
        self.panes.go_to("result")

    def _sort(self) -> None:
        voyages, names = self.session.voyages, list(ORDERS)
        voyages.order, voyages.reverse = names[(names.index(voyages.order) + 1) % len(names)], False
        voyages.chosen_id = ""

    def _reverse(self) -> None:
        self.session.voyages.reverse ^= True
        self.session.voyages.chosen_id = ""

    def _search(self) -> None:
        def search(text: str) -> None:
            self.session.voyages.search = text

        self.dialogs.open(Prompt("Search (empty shows all)", search, may_be_empty=True))
