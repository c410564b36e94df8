"""The keys that the panes of a ship share."""

from collections.abc import Callable
from functools import partial

from analysis.api.frontend import METHODS
from tui.actions.marks import Marks
from tui.panes.base import PANE_NAMES, Action, AppParts, Panes
from tui.widgets.dialogs import Dialogs
from tui.widgets.keys import Key


def ship_keys(panes: Panes, dialogs: Dialogs) -> list[Key]:
    session = panes.session
    return [
        *(
            Key(str(number), "choose a pane", partial(panes.go_to, name))
            for number, name in enumerate(PANE_NAMES, 1)
        ),
        Key(
            "i",
            "all findings and notes",
            lambda: Marks(session, dialogs).show_findings(panes.current().findings()),
        ),
        Key("o", "options: sources and models", _once_loaded(panes, lambda parts: parts.open_options)),
        Key("t", "templates", _once_loaded(panes, lambda parts: parts.open_templates)),
        Key("C", "columns of the logs", _once_loaded(panes, lambda parts: parts.open_columns)),
        Key("R", "read the folder again", session.reload),
    ]


def voyage_keys(panes: Panes, dialogs: Dialogs) -> list[Key]:
    """For a pane that shows the chosen voyage."""
    session, marks = panes.session, Marks(panes.session, dialogs)

    def step(by: int) -> None:
        if shown := session.voyages.shown(session.listing().voyages, session.record):
            session.voyages.chosen_id = shown[(session.voyages.place_in(shown) + by) % len(shown)].id

    def next_method(by: int) -> None:
        names = list(METHODS)
        session.chosen_method = names[(names.index(session.method) + by) % len(names)]

    def compare() -> None:
        chosen_id = session.chosen().id
        panes.compared_id = None if panes.compared_id == chosen_id else chosen_id
        dialogs.tell(
            f"Choose another voyage: Result draws it with {chosen_id}."
            if panes.compared_id
            else "Comparison ended."
        )

    return [
        Key("[", "previous, next voyage", partial(step, -1)),
        Key("]", "previous, next voyage", partial(step, 1)),
        Key("tab", "next that needs a look", marks.go_to_next_to_check),
        Key("r", "mark reviewed, and go on", marks.review, "reviewed"),
        Key("f", "flag, or unflag", marks.flag, "flag"),
        Key("n", "write a note", marks.note, "note"),
        Key("m", "next, previous method", partial(next_method, 1), "method"),
        Key("M", "next, previous method", partial(next_method, -1)),
        Key("c", "compare others with this one", compare),
        Key(
            "e", "export reports, or rows", _once_loaded(panes, lambda parts: parts.export_reports), "export"
        ),
        Key("E", "export reports, or rows", _once_loaded(panes, lambda parts: parts.export_rows)),
        Key("u", "undo your last change", marks.undo),
    ]


def _once_loaded(panes: Panes, choose: Callable[[AppParts], Action]) -> Callable[[], None]:
    return lambda: choose(panes.preload.require())(panes.session, panes.dialogs)
