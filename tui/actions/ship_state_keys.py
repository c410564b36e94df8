"""Chooses the loading and hull for the Forecast and Safety panes."""

from dataclasses import replace
from functools import partial
from typing import Any

from analysis.passage.keepers import kept_seakeeper
from analysis.seakeeping.seakeeper import Seakeeper
from tui.panes.base import Panes
from tui.state.remembered import is_stale, remember
from tui.widgets.dialogs import Choice
from tui.widgets.keys import Key


def change_state(panes: Panes, **changes: Any) -> None:
    panes.ship_state = replace(panes.ship_state, **changes)
    for name, value in changes.items():
        remember(panes.session.place, name, value)


def drop_lapsed_state(panes: Panes) -> None:
    """Forgets, and says so, a resumed condition or GM that no longer holds."""
    session, state = panes.session, panes.ship_state
    ship = session.ship
    if state.condition and state.condition not in [
        each.name for each in ship.conditions or [ship.condition()]
    ]:
        change_state(panes, condition=None, gm_m=None)
        panes.dialogs.tell(f"The condition {state.condition} is no longer in ship.toml. Press L to choose.")
    elif state.gm_m is None and is_stale(session.place, "gm_m"):
        change_state(panes, gm_m=None)
        panes.dialogs.tell("The GM typed over a day ago is dropped. Press g in Safety to type it.")
    elif state.gm_m and state.gm_m > (ship.breadth_m or state.gm_m):
        change_state(panes, gm_m=None)


def keeper_of(panes: Panes) -> Seakeeper:
    session, state = panes.session, panes.ship_state
    build = partial(kept_seakeeper, state.applied_to(session.ship), state.condition, state.fouling_pct)
    return session.sea_lane.result(("seakeeper", session.files_key, state), build)


def state_keys(panes: Panes) -> list[Key]:
    session, dialogs = panes.session, panes.dialogs

    def load(name: str) -> None:
        change_state(panes, condition=name, gm_m=None)

    def choose_condition() -> None:
        conditions = session.ship.conditions or (session.ship.condition(),)
        dialogs.choose(
            "Loading condition",
            [Choice(each.name, partial(load, each.name), f"{each.draught_m:.1f} m") for each in conditions],
        )

    def switch_fouling() -> None:
        if panes.ship_state.fouling_pct:
            change_state(panes, fouling_pct=0.0)
            return
        sound = [each for each in session.summary().review.voyages if each.is_sound and not each.own_baseline]
        if sound:
            change_state(panes, fouling_pct=round(min(sound[-1].performance_value_pct or 0.0, 0.0), 1))
        dialogs.tell(
            f"Fouling counts. Today's hull is as on {sound[-1].id}, the latest sound voyage."
            if sound
            else "No voyage tells the fouling."
        )

    return [
        Key("L", "loading condition", choose_condition, "loading"),
        Key("F", "today's fouling, or clean", switch_fouling),
    ]
