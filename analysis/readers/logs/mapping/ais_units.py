"""Finds the AIS exports that keep the message's own whole numbers, as AISHub and MarineTraffic do."""

import numpy as np

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.exports import is_ais_export
from analysis.readers.logs.headers.vocabulary import folded, units_of
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.evidence import track_kn
from analysis.readers.logs.mapping.sample import finite, middle
from analysis.readers.logs.values.ais_codes import CODES, POSITION_UNIT

_TENTHS = {"sog_kn": "0.1 kn", "cog_deg": "0.1 deg", "draught_mean_m": "dm"}
_LARGEST_DDMM = 18_100


def settle_ais_position(draft: Draft, parts: list[Part]) -> None:
    if not parts or any(part.unit for part in parts) or not _is_ais(draft):
        return
    cells = [cell.removeprefix("-") for part in parts for cell in draft.sample.examples(part.column)]
    if all(map(str.isdecimal, cells)) and any(float(cell) > _LARGEST_DDMM for cell in cells):
        for part in parts:
            part.unit = units_of("coordinate")[POSITION_UNIT]
        draft.note("lat", "The positions are read in 1/10,000 minute, as AIS sends them.")


def tenths_unit(draft: Draft, target: str, part: Part) -> str | None:
    """The unit's name, if the column is in tenths."""
    if target not in _TENTHS or not _is_ais(draft):
        return None
    values = draft.values(part)
    values = np.where((values > 0) & ~np.isin(values, CODES.get(target, ())), values, np.nan)
    if not len(given := finite(values)) or (given % 1).any():
        return None
    if target == "sog_kn" and (track := track_kn(draft)) is not None and 0.5 < middle(track / values) < 2:
        return None
    is_marine_traffic = {"shipid", "speed"} <= {folded(column.name) for column in draft.columns}
    in_tenths = (
        np.mean(given > CHANNELS[target].high) > 0.05
        or _has_unit(draft, "lat", POSITION_UNIT)
        or (target == "sog_kn" and is_marine_traffic)
        or (target == "draught_mean_m" and _has_unit(draft, "sog_kn", _TENTHS["sog_kn"]))
    )
    return _TENTHS[target] if in_tenths else None


def _is_ais(draft: Draft) -> bool:
    table = draft.sample.first.table
    return is_ais_export(tuple(header.name for header in table.headers), table.name)


def _has_unit(draft: Draft, target: str, name: str) -> bool:
    unit = draft.feeds[target].parts[0].unit if target in draft.feeds else None
    return unit is not None and unit.name == name
