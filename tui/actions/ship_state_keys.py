"""Chooses the loading and hull for the Forecast and Safety panes."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from analysis.api import ShipReview
from analysis.api.frontend import (
    PresentShip,
    SeakeepingModel,
    present_hull,
    present_ship,
    seakeeping_model_of,
)
from analysis.errors import InputError
from tui.panes.base import Panes
from tui.state.remembered import given_at_s, is_stale, remember
from tui.state.session import Session
from tui.state.ship_state import TYPED
from tui.widgets.dialogs import Choice
from tui.widgets.keys import Key


def ship_today(panes: Panes) -> PresentShip:
    """Raises NotReady until the logs are reviewed. A chosen condition holds only until she sails again."""
    session, state = panes.session, panes.ship_state
    ship, review = session.ship, _review(session)
    sailed_s = review.voyages[-1].start.timestamp() if review and review.voyages else 0
    condition = state.condition if given_at_s(session.place, "condition") >= sailed_s else None
    present = present_ship(ship, review, condition, 0.0 if state.is_clean else None)
    if state.typed_for == present.condition.name:
        return present.with_stability(state.gm_m, state.roll_period_s)
    return present


def hull_in_words(present: PresentShip) -> str:
    return f"hull {present.fouling_pct:+.1f} %" if present.fouling_pct else "clean hull"


def _review(session: Session) -> ShipReview | None:
    with suppress(InputError):  # these panes need no logs
        return session.final_review()
    return None


def change_state(panes: Panes, **changes: Any) -> None:
    for name, value in changes.items():
        remember(panes.session.place, name, value)
    panes.ship_state = replace(panes.ship_state, **changes)


def type_stability(panes: Panes, **typed: float) -> None:
    """Saves a typed GM or roll period, for the condition in use."""
    condition = ship_today(panes).condition
    condition.with_stability(**typed)  # raises InputError for an impossible value
    if panes.ship_state.typed_for != condition.name:
        change_state(panes, typed_for=condition.name, **dict.fromkeys(TYPED))
    change_state(panes, **typed)


def drop_lapsed_state(panes: Panes) -> None:
    """Forgets, and says so, a resumed condition, GM or roll period that no longer holds."""
    session, state = panes.session, panes.ship_state
    ship = session.ship
    if state.condition and state.condition not in [
        each.name for each in ship.conditions or [ship.condition()]
    ]:
        change_state(panes, condition=None, **dict.fromkeys(TYPED))
        panes.dialogs.tell(f"The condition {state.condition} is no longer in ship.toml. Press L to choose.")
    elif lapsed := [name for name in TYPED if getattr(state, name) is None and is_stale(session.place, name)]:
        change_state(panes, **dict.fromkeys(lapsed))
        panes.dialogs.tell(
            f"The {' and '.join(TYPED[name] for name in lapsed)} typed over a day ago is dropped."
        )
    elif state.gm_m and state.gm_m > (ship.breadth_m or state.gm_m):
        change_state(panes, gm_m=None)


def seakeeping_model(panes: Panes) -> SeakeepingModel:
    session, today = panes.session, ship_today(panes)
    build = partial(seakeeping_model_of, today)
    return session.sea_job.result(("seakeeping", session.files_key, today.key), build)


def state_keys(panes: Panes) -> list[Key]:
    session, dialogs = panes.session, panes.dialogs

    def load(name: str | None) -> None:
        change_state(panes, condition=name, **dict.fromkeys(TYPED))

    def choose_condition() -> None:
        conditions = session.ship.conditions or (session.ship.condition(),)
        choices = [
            Choice(each.name, partial(load, each.name), f"{each.draught_m:.1f} m") for each in conditions
        ]
        dialogs.choose(
            "Loading condition", [*choices, Choice("as on her latest voyage", partial(load, None))]
        )

    def switch_fouling() -> None:
        review = _review(session)
        change_state(panes, is_clean=not panes.ship_state.is_clean)
        if panes.ship_state.is_clean or review is None:
            dialogs.tell("The hull is taken as clean.")
        else:
            dialogs.tell(present_hull(session.ship, review)[1].message)

    return [
        Key("L", "loading condition", choose_condition, "loading"),
        Key("F", "a clean hull, or today's", switch_fouling),
    ]
