"""Chooses the measurement sources and the correction models."""

import typing
from functools import partial

from analysis.api.frontend import AnalysisSettings
from tui.actions.marks import confirm
from tui.state.session import Session
from tui.widgets.dialogs import Choice, Dialogs, Menu

_OPTIONS = {
    "speed_source": "Speed from",
    "power_source": "Power from",
    "heading_source": "Heading from",
    "wind_source": "Wind from",
    "wave_source": "Waves from",
    "wind_model": "Wind model",
    "wave_model": "Wave model",
    "water_correction": "Water correction",
    "displacement_correction": "Displacement correction",
    "method": "The ship's own method",
}
_MEANINGS = {
    "auto": "the method's own, or the best that is logged",
    "stw": "the speed log",
    "sog": "GPS; currents stay in the result",
    "shaft": "the shaft power meter",
    "torque": "torque and rpm",
    "brake": "the engine's brake power",
    "fuel": "fuel flow through the SFOC curve",
    "weather": "true wind from reports or a hindcast",
    "wind": "estimated from the wind",
    "ittc": "the standard table for the ship type",
    "fujiwara": "needs the areas under [wind]",
    "own": "the table under [wind]",
    "snnm": "all headings",
    "stawave1": "short waves within 45 degrees of the bow",
    "stawave2": "within 45 degrees of the bow",
    "theoretical": "strip theory; slower",
}


def open_options(session: Session, dialogs: Dialogs) -> None:
    voyage_id = session.chosen().id if session.has_listing else None

    def save(key: str, value: str | None) -> None:
        session.change_settings({key: value})
        confirm(session, dialogs, f"Saved for this ship: {key.replace(':', ' of ')} {value or 'by draught'}.")

    def ask(key: str) -> None:
        values = typing.get_args(AnalysisSettings.model_fields[key].annotation)
        dialogs.choose(
            _OPTIONS[key],
            [Choice(value, partial(save, key, value), _MEANINGS.get(value, "")) for value in values],
        )

    def ask_condition() -> None:
        names = [None, *(condition.name for condition in session.ship.conditions)]
        choices = [
            Choice(name or "by draught", partial(save, f"condition:{voyage_id}", name)) for name in names
        ]
        dialogs.choose(f"Loading condition of {voyage_id}", choices)

    def choices() -> list[Choice]:
        settings = session.ship.analysis
        listed = [Choice(label, partial(ask, key), getattr(settings, key)) for key, label in _OPTIONS.items()]
        if voyage_id is not None:
            listed.append(
                Choice(
                    f"Condition of {voyage_id}",
                    ask_condition,
                    settings.voyage_condition.get(voyage_id, "by draught"),
                )
            )
        return listed

    dialogs.open(Menu("Options", choices))
