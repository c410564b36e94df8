"""What a pane is, and the seven that a ship has."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from analysis.errors import InputError
from analysis.findings import Finding
from tui.state.background import NotReady
from tui.state.session import Session
from tui.state.ship_state import ShipState
from tui.widgets.dialogs import Dialogs
from tui.widgets.keys import Key
from tui.widgets.lines import Line

if TYPE_CHECKING:
    from tui.panes.timeline import Timeline

PANE_NAMES = ("voyages", "filter", "correct", "result", "trend", "forecast", "safety")
View = Callable[[int, int], list[Line]]
SomePane = TypeVar("SomePane", bound="Pane")


class Pane:
    """A pane leads with its answer in a sentence. `v` steps through its views."""

    def __init__(self, panes: "Panes") -> None:
        self.panes, self.session, self.dialogs = panes, panes.session, panes.dialogs
        self._view = ""

    @property
    def view(self) -> str:
        """The first, until another is chosen or when the chosen one has gone with its method."""
        return self._view if self._view in self.views() else next(iter(self.views()))

    def views(self) -> dict[str, View]:
        raise NotImplementedError

    def keys(self) -> list[Key]:
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        return self.views()[self.view](width, height)

    def findings(self) -> Sequence[Finding] | None:
        """For `i`, in a pane that is not about the chosen voyage."""
        return None

    @property
    def shows_voyage(self) -> bool:
        """If not, no key acts on the chosen voyage."""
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


class Panes:
    """Each is made when first shown, since all but the first need the heavy libraries."""

    def __init__(self, session: Session, dialogs: Dialogs, fleet: Sequence[Path], number: int | None) -> None:
        self.session, self.dialogs, self.fleet = session, dialogs, fleet
        resumed = session.place.get("pane")
        self.number = (
            number if number is not None else PANE_NAMES.index(resumed) if resumed in PANE_NAMES else 0
        )
        self.compared_id: str | None = None
        self.ship_state = ShipState.resumed(session.place)
        self.timeline: Timeline | None = None
        self._made: dict[str, Pane] = {}

    def current(self) -> Pane:
        name = PANE_NAMES[self.number]
        if name not in self._made:
            if self.number:
                self.session.library.require()
            self._made[name] = getattr(import_module(f"tui.panes.{name}"), f"{name.title()}Pane")(self)
        return self._made[name]

    def work_ahead(self) -> None:
        """The logs come first. Errors are shown by the pane that needs the result."""
        self.session.work_ahead()
        if self.session.is_final and not self.session.is_working and "forecast" not in self._made:
            with suppress(NotReady, InputError):
                self.session.library.require()
                import_module("tui.panes.forecast").work_ahead(self)

    def go_to(self, name: str) -> None:
        self.number = PANE_NAMES.index(name)

    def opened(self, kind: type[SomePane]) -> SomePane:
        self.go_to(kind.__name__.removesuffix("Pane").lower())
        return cast(SomePane, self.current())

    def remember_place(self) -> None:
        session = self.session
        method, voyages = session.chosen_method or "", session.voyages
        session.place.keep(
            pane=PANE_NAMES[self.number], voyage=voyages.chosen_id, order=voyages.order, method=method
        )
