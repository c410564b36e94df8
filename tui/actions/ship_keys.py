"""The keys that work in every pane of a ship."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from analysis.performance.methods import METHODS
from tui.actions.marks import Marks
from tui.panes.base import PANE_NAMES, Panes
from tui.widgets.dialogs import Dialogs
from tui.widgets.keys import Key


def ship_keys(panes: Panes, dialogs: Dialogs) -> list[Key]:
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

    def once_loaded(module: str, function: str) -> Callable[[], None]:
        def run() -> None:
            session.library.require()
            getattr(import_module(f"tui.actions.{module}"), function)(session, dialogs)

        return run

    return [
        *(
            Key(str(number), "choose a pane", partial(panes.go_to, name))
            for number, name in enumerate(PANE_NAMES, 1)
        ),
        Key("[", "previous, next voyage", partial(step, -1)),
        Key("]", "previous, next voyage", partial(step, 1)),
        Key("tab", "next that needs a look", marks.next_to_see),
        Key("r", "mark reviewed, and go on", marks.review, "reviewed"),
        Key("f", "flag, or unflag", marks.flag, "flag"),
        Key("n", "write a note", marks.note, "note"),
        Key("m", "next, previous method", partial(next_method, 1), "method"),
        Key("M", "next, previous method", partial(next_method, -1)),
        Key("i", "all findings and notes", lambda: marks.inform(panes.current().findings())),
        Key("c", "compare others with this one", compare),
        Key("e", "export reports, or rows", once_loaded("exports", "export_reports"), "export"),
        Key("E", "export reports, or rows", once_loaded("exports", "export_rows")),
        Key("u", "undo your last change", marks.undo),
        Key("o", "options: sources and models", once_loaded("options", "open_options")),
        Key("t", "templates", once_loaded("templates", "open_templates")),
        Key("C", "columns of the logs", once_loaded("columns", "open_columns")),
        Key("R", "read the folder again", session.reload),
    ]
