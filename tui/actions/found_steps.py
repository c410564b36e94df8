"""Turns a step that was found in the hull's history into an event in ship.toml."""

from functools import partial

from analysis.api import HullStep, ShipReview
from analysis.api.frontend import add_event, hull_sentences
from analysis.errors import InputError
from tui.state.session import Session
from tui.widgets.dialogs import Choice, Dialogs

_KINDS = {
    "dry_dock": "She was in dry dock",
    "hull_cleaning": "She was cleaned in the water",
    "retrofit": "She had a retrofit",
}


def offer_found_steps(session: Session, dialogs: Dialogs, review: ShipReview) -> None:
    """The latest first. With only one, it asks at once what was done."""
    steps = review.hull.found_cleanings[::-1] if review.hull else []
    if not steps:
        raise InputError("No gain is left that an event does not explain", "Other events go in ship.toml.")

    def save(step: HullStep, kind: str) -> None:
        add_event(session.path, step.day, kind, "Date taken from a step in her speed")
        session.reload()
        dialogs.tell(f"Saved in ship.toml, as of {step.day}. Correct the date there if you know it.")

    def ask(step: HullStep) -> None:
        choices = [Choice(text, partial(save, step, kind)) for kind, text in _KINDS.items()]
        dialogs.choose(f"What was done about {hull_sentences.short_date(step.day)}?", choices)

    if len(steps) == 1:
        ask(steps[0])
    else:
        dialogs.choose(
            "Which step?", [Choice(hull_sentences.step(step), partial(ask, step)) for step in steps]
        )
