"""Detects AIS exports in the message's raw units, such as tenths of a knot (AISHub, MarineTraffic)."""

import numpy as np

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.exports import is_ais_export
from analysis.readers.logs.headers.vocabulary import folded, units_of
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.evidence import track_kn
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.sample import finite, finite_median
from analysis.readers.logs.values.ais_codes import CODES, POSITION_UNIT

_TENTHS = {"sog_kn": "0.1 kn", "cog_deg": "0.1 deg", "draught_mean_m": "dm"}
_LARGEST_DDMM = 18_100  # a larger number cannot be degrees and minutes
# By judgement:
_KNOTS_TRACK_RATIO = (0.5, 2)  # speed from positions over logged speed, if that is in knots
_MOST_OUT_OF_RANGE_SHARE = 0.05  # more values above the channel's range show that they are tenths


def resolve_ais_position(mapping: LayoutMapping, parts: list[FeedColumn]) -> None:
    if not parts or any(part.unit for part in parts) or not _is_ais(mapping):
        return
    cells = [cell.removeprefix("-") for part in parts for cell in mapping.sample.examples(part.column)]
    if all(map(str.isdecimal, cells)) and any(float(cell) > _LARGEST_DDMM for cell in cells):
        for part in parts:
            part.unit = units_of("coordinate")[POSITION_UNIT]
        mapping.note("lat", "The positions are read in 1/10,000 minute, as AIS sends them.")


def tenths_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> str | None:
    """The unit's name, if the column is in tenths."""
    if target not in _TENTHS or not _is_ais(mapping):
        return None
    values = mapping.values(part)
    values = np.where((values > 0) & ~np.isin(values, CODES.get(target, ())), values, np.nan)
    if not len(given := finite(values)) or (given % 1).any():
        return None
    if target == "sog_kn" and (track := track_kn(mapping)) is not None:
        least, most = _KNOTS_TRACK_RATIO
        if least < finite_median(track / values) < most:
            return None
    is_marine_traffic = {"shipid", "speed"} <= {folded(column.name) for column in mapping.columns}
    in_tenths = (
        np.mean(given > CHANNELS[target].high) > _MOST_OUT_OF_RANGE_SHARE
        or _has_unit(mapping, "lat", POSITION_UNIT)
        or (target == "sog_kn" and is_marine_traffic)
        or (target == "draught_mean_m" and _has_unit(mapping, "sog_kn", _TENTHS["sog_kn"]))
    )
    return _TENTHS[target] if in_tenths else None


def _is_ais(mapping: LayoutMapping) -> bool:
    table = mapping.sample.first.table
    return is_ais_export(tuple(header.name for header in table.headers), table.name)


def _has_unit(mapping: LayoutMapping, target: str, name: str) -> bool:
    unit = mapping.feeds[target].parts[0].unit if target in mapping.feeds else None
    return unit is not None and unit.name == name
