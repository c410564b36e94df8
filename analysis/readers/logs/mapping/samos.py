"""Reads the weather of a research vessel under the names of the SAMOS netCDF manual.

The wind on board is the platform's wind there, so a wind with no such word is the true one.
"""

import re

from analysis.readers.logs.headers.exports import is_platform_name
from analysis.readers.logs.headers.vocabulary import concepts_in, units_of
from analysis.readers.logs.mapping.columns import Feed, part_for
from analysis.readers.logs.mapping.draft import Draft, label
from analysis.readers.logs.mapping.unit_choice import settle_units

_SHORT_NAMES = {
    "DIR": "true_wind_dir_deg",
    "SPD": "true_wind_speed_ms",
    "T": "air_temp_c",
    "TS": "sea_temp_c",
    "P": "air_pressure_hpa",
}


def has_platform_wind(draft: Draft) -> bool:
    names = (column.words for column in draft.columns)
    return any(is_platform_name(name) and {"wind", "relative"} <= concepts_in(name) for name in names)


def settle_samos_names(draft: Draft) -> None:
    """Only beside a name such as PL_HD: elsewhere SPD is the ship's speed, and TS a time."""
    if not any(is_platform_name(column.name) and column.name[:3] == "PL_" for column in draft.columns):
        return
    if (speed := draft.feeds.get("sog_kn")) and not speed.given and re.match(r"SPD\d?\b", speed.names):
        draft.drop("sog_kn")
    for column in draft.unused:
        if re.match(r"SPD\d\b", column.name):  # another anemometer's, and no speed of the ship
            draft.explained.add(column)
        target = _SHORT_NAMES.get(column.name.partition(" ")[0])
        if target and target not in draft.feeds and draft.is_open(target):
            draft.feeds[target] = Feed([part_for(target, column)])
            draft.note(target, f"{column.name} is read as {label(target)}: SAMOS names it so.")
            settle_units(draft, [target])
    for target in ("rel_wind_speed_ms", "true_wind_speed_ms", "wind_speed"):
        if target in draft.feeds and (part := draft.feeds[target].parts[0]).unit is None:
            part.unit = units_of("wind")["m/s"]
            draft.assumed_units.append(f"{part.column.name} in m/s")
