"""What a pane is, and the eight that a ship has."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.errors import InputError
from analysis.findings import Finding
from tui.state.background import NotReady
from tui.state.preload import Preload
from tui.state.session import Session
from tui.state.ship_state import ShipState
from tui.widgets.dialogs import Dialogs
from tui.widgets.keys import Key
from tui.widgets.lines import Line

if TYPE_CHECKING:
    from tui.widgets.timeline import Timeline  # loads numpy

PANE_NAMES = ("voyages", "filter", "correct", "result", "trend", "forecast", "safety", "account")
View = Callable[[int, int], list[Line]]
Action = Callable[[Session, Dialogs], None]


class Pane:
    """A pane leads with its answer in a sentence. `v` steps through its views."""

    def __init__(self, panes: "Panes") -> None:
        self.panes, self.session, self.dialogs = panes, panes.session, panes.dialogs
        self._view = ""

    @property
    def view(self) -> str:
        """The chosen view. It is the first if none is chosen, or if this method lacks the chosen one."""
        return self._view if self._view in self.views() else next(iter(self.views()))

    def views(self) -> dict[str, View]:
        raise NotImplementedError

    def keys(self) -> list[Key]:
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        return self.views()[self.view](width, height)

    def findings(self) -> Sequence[Finding] | None:
        """What `i` lists. With None it lists the chosen voyage's findings."""
        return None

    @property
    def shows_voyage(self) -> bool:
        """Whether the pane shows the chosen voyage. If not, the voyage's keys are off."""
        return True

    def view_keys(self) -> list[Key]:
        names = list(self.views())
        after, before = (names[(names.index(self.view) + step) % len(names)] for step in (1, -1))
        return [
            Key("v", "next, previous view", lambda: self.show(after), after),
            Key("V", "next, previous view", lambda: self.show(before)),
        ]

    def show(self, view: str) -> None:
        self._view = view


@dataclass(frozen=True)
class AppParts:
    """All that is too slow to import for the first screen. tui/preloaded.py fills it in."""

    panes: Mapping[str, type[Pane]]
    open_options: Action
    open_templates: Action
    open_columns: Action
    export_reports: Action
    export_rows: Action
    work_ahead_on_forecast: Callable[["Panes"], None]


class Panes:
    """The panes of the open ship, and what they share. Each is made when it is first shown."""

    def __init__(
        self,
        session: Session,
        dialogs: Dialogs,
        fleet: Sequence[Path],
        number: int | None,
        first_pane: type[Pane],
        preload: Preload[AppParts],
    ) -> None:
        self.preload = preload
        self.session, self.dialogs, self.fleet = session, dialogs, fleet
        resumed = session.place.get("pane")
        self.number = (
            number if number is not None else PANE_NAMES.index(resumed) if resumed in PANE_NAMES else 0
        )
        self.compared_id: str | None = None
        self.ship_state = ShipState.resumed(session.place)
        self.timeline: Timeline | None = None
        self._made: dict[str, Pane] = {PANE_NAMES[0]: first_pane(self)}

    def current(self) -> Pane:
        name = PANE_NAMES[self.number]
        if name not in self._made:
            self._made[name] = self.preload.require().panes[name](self)
        return self._made[name]

    def work_ahead(self) -> None:
        """Starts the logs' work, then the forecast's. An error is shown by the pane that needs the result."""
        self.session.work_ahead()
        if self.session.is_final and not self.session.is_working and "forecast" not in self._made:
            with suppress(NotReady, InputError):
                self.preload.require().work_ahead_on_forecast(self)

    def go_to(self, name: str) -> None:
        self.number = PANE_NAMES.index(name)

    def remember_place(self) -> None:
        session = self.session
        method, voyages = session.chosen_method or "", session.voyages
        session.place.keep(
            pane=PANE_NAMES[self.number], voyage=voyages.chosen_id, order=voyages.order, method=method
        )
