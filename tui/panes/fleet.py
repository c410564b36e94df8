"""The ships of a fleet folder, each with its latest voyage."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from analysis.api import ShipReview, review_ship
from analysis.api.frontend import (
    RecordState,
    ReviewRecord,
    files_key,
    review_key,
    saved_review,
    voyage_sentences,
)
from analysis.errors import InputError
from analysis.formatting import counted
from tui.panes.base import PANE_NAMES
from tui.state.background import BackgroundJob, NotReady
from tui.state.preload import Preload
from tui.widgets.keys import Key
from tui.widgets.lines import Line, line, to_height, wrapped
from tui.widgets.table import Cells, Column, Table, within

_COLUMNS = (
    Column("Ship", 0),
    Column("Voyages", 7, ">"),
    Column("To see", 6, ">"),
    Column("Latest", 10),
    Column("Hull speed", 12, ">"),
    Column(" Look at", 18),
)
Known = tuple[ShipReview, RecordState] | InputError


def short_name(review: ShipReview) -> str:
    """For where room is short and the screen says "simulated" elsewhere."""
    return review.ship.removeprefix("Simulated ") if review.simulated else review.ship


class FleetPane:
    def __init__(
        self,
        ships: Sequence[Path],
        templates: Sequence[str],
        preload: Preload[object],
        job: BackgroundJob,
        open_ship: Callable[[Path, int | None], None],
    ) -> None:
        self._ships, self._templates, self._preload, self._job = ships, templates, preload, job
        self._open_ship = open_ship
        self._table, self._cursor = Table(), 0
        self._known: dict[Path, Known] = {}
        self._unsaved: set[Path] = set()

    def choose(self, ship: Path) -> None:
        self._cursor = self._ships.index(ship) if ship in self._ships else 0

    def refresh(self) -> None:
        self._known.clear()
        self._unsaved.clear()
        self._job.forget()

    def keys(self) -> list[Key]:
        def move(rows: int) -> None:
            self._cursor = within(self._cursor + rows, len(self._ships))

        def open_at(pane: int | None) -> None:
            self._open_ship(self._ships[self._cursor], pane)

        return [
            Key("enter right l", "open the ship", partial(open_at, None), "open"),
            *self._table.keys(move, "ship"),
            *(
                Key(str(pane + 1), "open it at that pane", partial(open_at, pane))
                for pane in range(len(PANE_NAMES))
            ),
        ]

    def draw(self, width: int, height: int) -> list[Line]:
        self._catch_up()
        done = [known for known in self._known.values() if not isinstance(known, InputError)]
        busy = sum(
            any(voyage_sentences.reason_to_look(each, record) for each in review.voyages)
            for review, record in done
        )
        waiting = len(self._ships) - len(self._known)
        simulated = sum(review.simulated for review, _ in done)
        ships = counted(len(self._ships), "ship") + f" ({simulated} simulated)" * bool(simulated)
        lead = f" {ships}; {busy} with voyages that need a look."
        known = self._known.get(self._ships[self._cursor])
        if known is None or isinstance(known, InputError):
            about = str(known or "")
        else:
            about = (
                f"{known[0].ship}{' (simulated data)' * known[0].simulated}. "
                f"{voyage_sentences.triage(known[0].voyages, known[1])}"
            )
        return [
            line((lead, "heading"), f" Analysing {waiting} ..." * bool(waiting)),
            *self._table.draw(_COLUMNS, len(self._ships), self._cells, self._cursor, width, height - 6),
            [],
            *to_height(wrapped(about, width), 4),
        ]

    def _catch_up(self) -> None:
        """Saved reviews show at once; the others are worked out one ship at a time."""
        working = False
        for path in self._ships:
            try:
                if path not in self._known and not (working and path in self._unsaved):
                    self._known[path] = self._review(path, working)
            except NotReady:
                working = True
            except InputError as error:
                self._known[path] = error

    def _review(self, path: Path, job_is_taken: bool) -> Known:
        record = ReviewRecord(path).read()
        if path not in self._unsaved:
            if review := saved_review(review_key(files_key(path, self._templates), record), None):
                return review, record
            self._unsaved.add(path)
        if job_is_taken:
            raise NotReady
        self._preload.require()
        return self._job.result(path, lambda: review_ship(path, templates=self._templates)), record

    def _cells(self, row: int) -> Cells:
        path = self._ships[row]
        known = self._known.get(path)
        if known is None or isinstance(known, InputError):
            return path.name, "", "", "", "", " ..." if known is None else (" cannot be read", "danger")
        review, record = known
        latest, waiting = (
            review.voyages[-1],
            sum(bool(voyage_sentences.reason_to_look(each, record)) for each in review.voyages),
        )
        verdict = (
            f" {voyage_sentences.look_at(latest)}",
            "caution" if voyage_sentences.needs_a_look(latest) else "text",
        )
        return (
            short_name(review),
            str(len(review.voyages)),
            str(waiting),
            f"{latest.start:%Y-%m-%d}",
            voyage_sentences.hull_speed(latest),
            verdict,
        )
