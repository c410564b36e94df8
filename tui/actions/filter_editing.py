"""Adds, edits, switches and removes filters. Each change is saved for the whole ship."""

import re
from collections.abc import Mapping

from analysis.api import FilterCount
from analysis.api.frontend import CustomFilter, custom_filter, filter_key
from analysis.channels import CHANNELS
from analysis.errors import InputError
from tui.actions.marks import confirm
from tui.state.session import Session
from tui.widgets.dialogs import Dialogs, Prompt, numbers_in

# The limits of each built-in filter, and how to ask for them.
_LIMITS = {
    "speed": ("Lowest and highest speed, kn", "min_speed_kn", "max_speed_kn"),
    "rudder": ("Largest rudder angle, deg", "max_rudder_deg"),
    "steps": ("Largest step in kn, and in % of power", "max_speed_step_kn", "max_power_step_pct"),
    "cold": ("Lowest sea temperature, C", "min_sea_temp_c"),
    "wind": ("Strongest true wind, m/s", "max_true_wind_ms"),
    "sector": ("Highest waves beyond 45 deg, m", "max_wave_outside_sector_m"),
    "loading": ("Largest trim off the curve's, % of Lpp", "max_trim_pct"),
}
SWITCHABLE = (*_LIMITS, "shallow", "outlier", "unsteady", "power")


def parse_filter(text: str, logged: list[str], aliases: Mapping[str, str]) -> CustomFilter:
    """The start of a channel's name is enough, if only one logged channel starts so."""
    found = re.fullmatch(r"([\w ]+?)\s*(<=|>=|!=|==?|<|>)\s*(\S+)", text)
    if not found:
        raise InputError(f"{text} is not a filter", "Type a channel, one of < <= > >= = !=, and a number.")
    name = found[1].lower().replace(" ", "_")
    name = aliases.get(name, name)
    starting = [name] if name in CHANNELS else [each for each in logged if each.startswith(name)]
    if len(starting) > 1:
        raise InputError(f"{name} could be {' or '.join(starting)}", "Type more of it.")
    return custom_filter(
        starting[0] if starting else name, found[2].replace("==", "="), numbers_in(found[3])[0]
    )


class FilterEditor:
    def __init__(self, session: Session, dialogs: Dialogs) -> None:
        self._session, self._dialogs = session, dialogs
        self.just_added: str | None = None  # its rule, until the pane has put the cursor on it

    def add(self, replacing: CustomFilter | None = None) -> None:
        rows = self._session.detail().rows
        table, (speed, power, *_) = rows.logged.table, rows.measured.channels
        # The names on the screen. Power worked out from fuel or torque is no channel.
        aliases = {"speed": speed, "wind": "true_wind_speed_ms"} | (
            {"power": power} if power.endswith("_kw") else {}
        )
        logged = [name for name in CHANNELS if name in table.columns or name == "true_wind_speed_ms"]

        def save(text: str) -> None:
            custom = parse_filter(text, logged, aliases)
            old = {filter_key(replacing): None} if replacing else {}
            self._save({**old, filter_key(custom): custom.model_dump()})
            self.just_added = custom.rule

        hint = f"Such as: depth > 100. Channels: {' '.join([*aliases, *logged])}"
        self._dialogs.ask("Keep rows where", save, replacing.rule if replacing else "", hint)

    def edit(self, chosen: FilterCount) -> None:
        if custom := self._custom(chosen):
            self.add(custom)
        elif chosen.name in _LIMITS:
            question, *keys = _LIMITS[chosen.name]

            def save(text: str) -> None:
                if text:
                    values = [None] * len(keys) if text == "-" else numbers_in(text, len(keys), len(keys))
                    self._save(dict(zip(keys, values, strict=True)))

            self._dialogs.open(
                Prompt(question, save, help=f"Now: {chosen.rule}. A dash restores the default.")
            )
        else:
            self._dialogs.tell("This filter has no limit to set.")

    def switch(self, chosen: FilterCount) -> None:
        if custom := self._custom(chosen):
            self._save({filter_key(custom): custom.model_dump() | {"enabled": not custom.enabled}})
        elif chosen.name in SWITCHABLE:
            self._save({f"off:{chosen.name}": True if chosen.enabled else None})
        else:
            self._dialogs.tell(
                "Press X in the period." if chosen.name == "excluded" else "These rows cannot be used."
            )

    def remove(self, chosen: FilterCount) -> None:
        if custom := self._custom(chosen):
            self._save({filter_key(custom): None})
        else:
            self._dialogs.tell("Only your own filters can be removed; space switches one off.")

    def _custom(self, chosen: FilterCount) -> CustomFilter | None:
        return next((each for each in self._session.ship.analysis.filters if each.rule == chosen.rule), None)

    def _save(self, changes: Mapping[str, object]) -> None:
        self._session.change_settings(changes)
        confirm(self._session, self._dialogs, "Saved for every voyage. u undoes it.")
