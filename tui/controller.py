"""Everything on the screen and what each key does, with no terminal attached."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from analysis.api.frontend import METHODS, fleet_folders
from analysis.errors import InputError
from tui.actions.help import help_page
from tui.actions.ship_keys import ship_keys, voyage_keys
from tui.bars import bottom_bar, has_room_for_title, short_title, top_bar
from tui.panes.base import AppParts, Pane, Panes
from tui.panes.fleet import FleetPane, short_name
from tui.panes.voyages import VoyagesPane
from tui.state.background import BackgroundJob, NotReady, as_input_error
from tui.state.fleet import FleetState
from tui.state.preload import Preload
from tui.state.resume import ResumeState
from tui.state.session import Session
from tui.theme import Theme, load_theme, theme_files
from tui.widgets.dialogs import Choice, Dialogs, Page
from tui.widgets.keys import Key, hints, press
from tui.widgets.lines import Line, line, to_height, wrapped


def _import_parts() -> AppParts:
    from tui.preloaded import PARTS  # loads numpy, polars, pydantic and plotext

    return PARTS


def _recovery_hint(error: Exception) -> str:
    file = Path(error.file) if isinstance(error, InputError) and error.file else None
    if file is not None and file.is_dir():
        return "R reads the folder again, and C sets the columns. Forecast (6) and Safety (7) need no logs."
    return "Once a file is put right, R reads the folder again. u undoes your last change."


class Controller:
    """`folder` is a ship or a fleet. In a fleet, `first_ship` opens if the user has not been here before."""

    def __init__(
        self,
        folder: Path,
        theme: Theme,
        wake: Callable[[], object],
        templates: Sequence[str] = (),
        first_ship: str = "",
    ) -> None:
        self.theme, self.wants_to_quit = theme, False
        self.dialogs, self._preload = Dialogs(), Preload(_import_parts, wake)
        self._templates, self._wake = templates, wake
        self._panes: Panes | None = None
        self._place, self._ships = ResumeState(folder), fleet_folders(folder)
        self._fleet_job = BackgroundJob(wake)
        self._fleet_state = FleetState(self._ships, templates, self._preload, self._fleet_job)
        self._fleet = FleetPane(self._fleet_state, self.dialogs, self._open_ship)
        if not self._ships:
            self._open_ship(folder)
        elif (resumed := folder / (self._place.get("ship") or first_ship)) in self._ships:
            with suppress(InputError):  # the list of ships then says what is wrong
                self._open_ship(resumed)

    def press(self, name: str) -> None:
        """Raises NotReady, having changed nothing, if the key needs what is still being worked out."""
        self.dialogs.message = ""
        try:
            if self._panes:
                self._panes.session.reread_if_changed()
            if dialogs := self.dialogs.open_ones:
                dialogs[-1].press(name)
            elif not any(
                press(keys(), name) for keys in (self._common_keys, self._voyage_keys, self._own_keys)
            ):
                self._explain_voyage_key(name)
        except NotReady:
            raise
        except Exception as error:
            self.dialogs.tell(str(error if isinstance(error, InputError) else as_input_error(error)))
        if self._panes:
            self._panes.remember_place()

    def frame(self, width: int, height: int, waited_s: float | None = None) -> list[Line]:
        """If the pane is not ready this raises NotReady or, given the time waited, shows the progress."""
        dialogs, body_height = self.dialogs.open_ones, height - 2

        def body() -> list[Line]:
            return self._draw_or_explain(
                lambda: self._current().draw(width, body_height), width, body_height, waited_s
            )

        for dialog in dialogs[:-1]:
            body = partial(lambda over: over()[:-1], partial(dialog.over, body, width, body_height))
        if dialogs:
            over = partial(dialogs[-1].over, body, width, body_height)
            lines = self._draw_or_explain(over, width, body_height + 1, waited_s)
        else:
            lines = [*body(), bottom_bar(self._hints(), self._status(width), width)]
        if message := self.dialogs.message:
            rows = wrapped(message, width, "heading")[:6]
            lines[-len(rows) :] = rows
        return [top_bar(self._panes, self._title(), width), *lines]

    @property
    def is_working(self) -> bool:
        return self._fleet_job.is_busy or (self._panes is not None and self._panes.session.is_working)

    def work_ahead(self) -> None:
        if self._panes:
            self._panes.work_ahead()

    def _draw_or_explain(
        self, draw: Callable[[], list[Line]], width: int, height: int, waited_s: float | None
    ) -> list[Line]:
        try:
            lines = draw()
        except NotReady:
            if waited_s is None:
                raise
            progress = self._panes.session.progress if self._panes else ""
            lines = [line(f" {progress or 'Working ' + '.' * (1 + int(waited_s) % 60)}")]
        except Exception as error:
            lines = wrapped(
                str(error if isinstance(error, InputError) else as_input_error(error)), width, "danger"
            )
            lines += [[], *wrapped(_recovery_hint(error), width)] * bool(self._panes)
        return to_height(lines, height)

    def _current(self) -> Pane | FleetPane:
        return self._panes.current() if self._panes else self._fleet

    def _own_keys(self) -> list[Key]:
        return self._current().keys()

    def _voyage_keys(self) -> list[Key]:
        return (
            voyage_keys(self._panes, self.dialogs)
            if self._panes and self._panes.current().shows_voyage
            else []
        )

    def _explain_voyage_key(self, name: str) -> None:
        if self._panes and any(name == key.names for key in voyage_keys(self._panes, self.dialogs)):
            self.dialogs.tell(f"{name} works on a voyage, and none is shown here. Press 1 for the voyages.")

    def _common_keys(self) -> list[Key]:
        keys = ship_keys(self._panes, self.dialogs) if self._panes else []
        if self._panes and self._ships:
            keys.append(Key("b", "back to the fleet", self._close_ship, "fleet"))
        return [
            *keys,
            Key("T", "choose a theme", self._choose_theme),
            Key("?", "this help", self._help),
            Key("q", "quit", self._quit),
        ]

    def _hints(self) -> list[str]:
        with suppress(NotReady, InputError):
            return hints([*self._own_keys(), *self._voyage_keys(), *self._common_keys()])
        return []

    def _title(self) -> str:
        if self._panes is None:
            return "Fleet"
        with suppress(NotReady, InputError):
            return short_name(self._panes.session.listing())
        return self._panes.session.path.resolve().name

    def _status(self, width: int) -> str:
        """In a narrow window, the ship's name takes the place of the usual method's."""
        if self._panes is None:
            return ""
        session, is_narrow = self._panes.session, not has_room_for_title(width)
        parts = [short_title(self._title())] if is_narrow else []
        with suppress(NotReady, InputError):
            parts += ["provisional"] if session.is_working and not session.is_final else []
            parts += ["simulated"] if session.listing().simulated else []
            parts += [] if is_narrow and session.method == next(iter(METHODS)) else [session.method]
        return ", ".join(parts)

    def _open_ship(self, path: Path, pane: int | None = None) -> None:
        session = Session(path, self._templates, self._preload, self._wake)
        self._panes = Panes(session, self.dialogs, self._ships, pane, VoyagesPane, self._preload)
        self._fleet.choose(path)
        if self._ships:
            self._place.keep(ship=path.name)

    def _close_ship(self) -> None:
        self._panes = None
        self._fleet_state.refresh()
        self._place.keep(ship=".")

    def _help(self) -> None:
        own, common = self._own_keys(), [*self._voyage_keys(), *self._common_keys()]
        self.dialogs.open(Page(partial(help_page, own, common)))

    def _choose_theme(self) -> None:
        def use(name: str) -> None:
            self.theme = load_theme(name)
            ResumeState(None).keep(theme=name)

        self.dialogs.choose("Theme", [Choice(name, partial(use, name)) for name in theme_files()])

    def _quit(self) -> None:
        self.wants_to_quit = True
