"""Chooses the loading and hull for the Forecast and Safety panes."""

from dataclasses import replace
from functools import partial

from tui.panes.base import Panes
from tui.widgets.dialogs import Choice
from tui.widgets.keys import Key


def state_keys(panes: Panes) -> list[Key]:
    session, dialogs = panes.session, panes.dialogs

    def load(name: str) -> None:
        panes.ship_state = replace(panes.ship_state, condition=name, gm_m=None)

    def choose_condition() -> None:
        conditions = session.ship.conditions or (session.ship.condition(),)
        dialogs.choose(
            "Loading condition",
            [Choice(each.name, partial(load, each.name), f"{each.draught_m:.1f} m") for each in conditions],
        )

    def switch_fouling() -> None:
        if panes.ship_state.fouling_pct:
            panes.ship_state = replace(panes.ship_state, fouling_pct=0.0)
            return
        sound = [each for each in session.summary().review.voyages if each.is_sound and not each.own_baseline]
        if sound:
            panes.ship_state = replace(
                panes.ship_state, fouling_pct=round(min(sound[-1].performance_value_pct or 0.0, 0.0), 1)
            )
        dialogs.tell(
            f"The hull as on {sound[-1].id}, the latest sound voyage."
            if sound
            else "No voyage tells the fouling."
        )

    return [
        Key("L", "loading condition", choose_condition),
        Key("F", "today's fouling, or clean", switch_fouling),
    ]
