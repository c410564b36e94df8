"""Reads the weather of a research vessel under the names of the SAMOS netCDF manual.

SAMOS calls the relative wind "platform" wind, so a wind without that word is the true wind.
"""

import re

from analysis.readers.logs.headers.exports import is_platform_name
from analysis.readers.logs.headers.vocabulary import concepts_in, units_of
from analysis.readers.logs.mapping.columns import Feed, feed_column
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, label
from analysis.readers.logs.mapping.unit_choice import resolve_units

_SHORT_NAMES = {
    "DIR": "true_wind_dir_deg",
    "SPD": "true_wind_speed_ms",
    "T": "air_temp_c",
    "TS": "sea_temp_c",
    "P": "air_pressure_hpa",
}


def has_platform_wind(mapping: LayoutMapping) -> bool:
    names = (column.words for column in mapping.columns)
    return any(is_platform_name(name) and {"wind", "relative"} <= concepts_in(name) for name in names)


def resolve_samos_names(mapping: LayoutMapping) -> None:
    """Use the short SAMOS names, but only beside one such as PL_HD. Elsewhere SPD is the ship's speed."""
    if not any(is_platform_name(column.name) and column.name[:3] == "PL_" for column in mapping.columns):
        return
    if (speed := mapping.feeds.get("sog_kn")) and not speed.given and re.match(r"SPD\d?\b", speed.names):
        mapping.drop("sog_kn")
    for column in mapping.unused:
        if re.match(r"SPD\d\b", column.name):  # a second anemometer, not the ship's speed
            mapping.explained.add(column)
        target = _SHORT_NAMES.get(column.name.partition(" ")[0])
        if target and target not in mapping.feeds and mapping.can_infer(target):
            mapping.feeds[target] = Feed([feed_column(target, column)])
            mapping.note(target, f"{column.name} is read as {label(target)}: SAMOS names it so.")
            resolve_units(mapping, [target])
    for target in ("rel_wind_speed_ms", "true_wind_speed_ms", "wind_speed"):
        if target in mapping.feeds and (part := mapping.feeds[target].parts[0]).unit is None:
            part.unit = units_of("wind")["m/s"]
            mapping.assumed_units.append(f"{part.column.name} in m/s")
