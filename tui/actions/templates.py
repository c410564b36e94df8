"""Saves parts of this ship as templates, and applies saved ones to it."""

from functools import partial

from analysis.api.frontend import TEMPLATE_KINDS, apply_template, save_template, template_names
from tui.actions.columns import survey_of
from tui.state.session import Session
from tui.widgets.dialogs import Choice, Dialogs

_HOLDS = {
    "filters": "filters, sources and models",
    "columns": "how the logs are read",
    "ship": "particulars and curves, for a sister ship",
}


def open_templates(session: Session, dialogs: Dialogs) -> None:
    def ask_name(kind: str) -> None:
        recognised = survey_of(session).mapping if kind == "columns" else {}
        ship = session.ship
        dialogs.ask("Name", lambda name: dialogs.tell(f"Saved {save_template(name, kind, ship, recognised)}"))

    def use(name: str) -> None:
        text = apply_template(name, session.path, session.writer)
        session.reload()
        dialogs.tell(text)

    saving = [Choice(f"Save {kind} as ...", partial(ask_name, kind), _HOLDS[kind]) for kind in TEMPLATE_KINDS]
    dialogs.choose(
        "Templates", saving + [Choice(f"Use {name}", partial(use, name)) for name in template_names()]
    )
