"""The ships of a fleet folder, the costliest first."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from analysis import api
from analysis.api import ShipReview, frontend
from analysis.api.frontend import hull_sentences, voyage_sentences
from analysis.formatting import ship_title
from tui.panes.base import PANE_NAMES
from tui.state.background import NotReady
from tui.state.fleet import FleetState
from tui.widgets.dialogs import Dialogs, Prompt
from tui.widgets.keys import Key
from tui.widgets.lines import Line, paragraphs, to_height, wrapped
from tui.widgets.table import Table, within
from tui.widgets.text_table import scrolling_lines

_LEAST_ABOUT_HEIGHT = 6


def short_name(review: ShipReview) -> str:
    """For where room is short and the screen says "simulated" elsewhere."""
    return review.ship.removeprefix("Simulated ") if review.simulated else review.ship


class FleetPane:
    def __init__(
        self, fleet: FleetState, dialogs: Dialogs, open_ship: Callable[[Path, int | None], None]
    ) -> None:
        self._fleet, self._dialogs, self._open_ship = fleet, dialogs, open_ship
        self._table = Table()
        self._chosen: Path | None = None  # until the user moves, the first in the list
        self._order, self._is_reversed, self._search = "cost", False, ""

    def choose(self, ship: Path) -> None:
        self._chosen = ship

    def keys(self) -> list[Key]:
        def move(rows: int) -> None:
            if paths := self._shown()[1]:
                self._chosen = paths[within(self._place(paths) + rows, len(paths))]

        def open_at(pane: int | None) -> None:
            if paths := self._shown()[1]:
                self._open_ship(paths[self._place(paths)], pane)

        return [
            Key("enter right l", "open the ship", partial(open_at, None), "open"),
            *self._table.keys(move, "ship"),
            *(
                Key(str(pane + 1), "open it at that pane", partial(open_at, pane))
                for pane in range(len(PANE_NAMES))
            ),
            Key("s", "sort by the next column", self._sort, "sort"),
            Key("S", "reverse the order", self._reverse),
            Key("/", "search the list", self._ask_search, "search"),
            Key("e", "export the list as CSV", self._export, "export"),
        ]

    def draw(self, width: int, height: int) -> list[Line]:
        fleet = self._fleet
        fleet.catch_up()
        ships, paths = self._shown()
        lead = frontend.fleet_table.headline(ships)
        lead = f"Search '{self._search}': {lead}" if self._search else lead
        lead += f" {len(fleet.errors)} more cannot be read." * bool(fleet.errors)
        head = wrapped(
            f"Analysing {fleet.waiting} of {len(fleet.paths)} ships ..." if fleet.waiting else lead,
            width,
            "heading",
        )
        table = frontend.fleet_table.fleet_table(ships)
        blanks = [""] * (len(table.header) - 2)
        others = [
            [path.name, "cannot be read" if path in fleet.errors else "...", *blanks]
            for path in paths[len(ships) :]
        ]
        table, place = replace(table, rows=[*table.rows, *others]), self._place(paths)
        table_height = min(len(paths) + 1, height - len(head) - _LEAST_ABOUT_HEIGHT - 1)
        rows = scrolling_lines(self._table, table, place, width, max(table_height, 2))
        about = paragraphs(self._about(paths[place]), width) if paths else []
        lines, legend = [*head, *rows, [], *about], wrapped(frontend.fleet_table.LEGEND, width)
        return (
            [*to_height(lines, height - len(legend)), *legend] if len(lines) + len(legend) < height else lines
        )

    def _shown(self) -> tuple[list["api.ShipStanding"], list[Path]]:
        """The ships that have a result, and the folders of all in the list. Those with none come last."""
        fleet = self._fleet
        every, folders = fleet.standings(), {path.name: path for path in fleet.paths}
        ships = frontend.fleet_table.listed(every, self._order, self._search)[
            :: -1 if self._is_reversed else 1
        ]
        with_results = {each.folder for each in every}
        others = [
            name
            for name in folders
            if name not in with_results and self._search.casefold() in name.casefold()
        ]
        return ships, [folders[name] for name in (*(each.folder for each in ships), *others)]

    def _place(self, paths: list[Path]) -> int:
        return paths.index(self._chosen) if self._chosen in paths else 0

    def _about(self, path: Path) -> list[str]:
        if path in self._fleet.errors:
            return [str(self._fleet.errors[path])]
        if (review := (ship := self._fleet.known[path]).review) is None:
            return []
        name = f"{ship_title(review.ship, review.simulated)}."
        return [
            " ".join([name, *hull_sentences.summary(review)[:2]]),
            voyage_sentences.triage(review.voyages, ship.record),
            frontend.account_sentences.cii_headline(ship.year) if ship.year else "",
        ]

    def _sort(self) -> None:
        names = list(frontend.fleet_table.ORDERS)
        self._order, self._is_reversed, self._chosen = (
            names[(names.index(self._order) + 1) % len(names)],
            False,
            None,
        )
        self._dialogs.tell(f"Sorted by {self._order}. S reverses it.")

    def _reverse(self) -> None:
        self._is_reversed, self._chosen = not self._is_reversed, None

    def _ask_search(self) -> None:
        def search(text: str) -> None:
            self._search = text

        self._dialogs.open(Prompt("Search (empty shows all)", search, may_be_empty=True))

    def _export(self) -> None:
        self._fleet.catch_up()
        if self._fleet.waiting:
            raise NotReady
        path = frontend.save_fleet_list(
            self._fleet.paths[0].parent, frontend.fleet_table.fleet_csv(self._shown()[0])
        )
        self._dialogs.tell(f"Wrote {path}")
