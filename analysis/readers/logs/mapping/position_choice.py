"""Finds the columns of latitude and longitude, with any of minutes and hemisphere, and their format."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analysis.channels import SEA_SPEED_KN
from analysis.readers.logs.cells.positions import looks_packed, split_position
from analysis.readers.logs.headers.rules import standard_unit
from analysis.readers.logs.headers.vocabulary import concepts_in, units_of
from analysis.readers.logs.mapping.ais_units import resolve_ais_position
from analysis.readers.logs.mapping.columns import Column, Feed, FeedColumn, feed_column
from analysis.readers.logs.mapping.evidence import LEAST_ROWS, track_kn
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.sample import finite, finite_median
from analysis.readers.logs.values.ais_codes import NO_LAT

_HEMISPHERES = {"lat": ("N", "S", "NORTH", "SOUTH"), "lon": ("E", "W", "O", "EAST", "WEST")}
_TARGET_ENDINGS = ("", "_minutes", "_side")
# The limits below are set by judgement.
_LEAST_MINUTES_SHARE = 0.98  # of a column of minutes, from 0 to 60
_LEAST_DDMM_SHARE = 0.99  # of ddmm values, with minutes below 60
_MOST_ABOVE_180_SHARE = 0.1
_IMPOSSIBLE_SPEED_KN = 100
# For latitude and longitude in each other's columns:
_HIGHEST_SAILED_LAT_DEG, _MOST_ABOVE_IT_SHARE = 80, 0.002
_MOST_ABOVE_90_SHARE = 0.02
_NORTH_SOUTH_COS, _EAST_WEST_COS = 0.9, 0.4  # of the course
_LEAST_LEAD_DEG = 2  # how much more one coordinate must change than the other
_LEAST_SWAPPED_SHARE = 0.75
# For positions with no hemisphere:
_LEAST_COURSE_COMPONENT, _LEAST_MOVE_DEG = 0.5, 1
_MOST_AGAINST_COURSE_SHARE = 0.1  # about 3 % are against it anyway, just after a change of course


def resolve_position(mapping: LayoutMapping) -> None:
    feeds = mapping.feeds
    whole = feeds.pop("position", None)
    for axis in _HEMISPHERES:
        if axis not in feeds and whole and mapping.can_infer(axis):
            feeds[axis] = Feed([feed_column(axis, whole.parts[0].column)])
    _follow_leading_hemispheres(mapping)
    _find_misnamed_axis(mapping)
    for axis in _HEMISPHERES:
        if axis in feeds:
            _add_side_and_minutes(mapping, axis)
        else:
            feeds.pop(f"{axis}_side", None)
            feeds.pop(f"{axis}_minutes", None)
    parts = [feeds[axis].parts[0] for axis in _HEMISPHERES if axis in feeds]
    resolve_ais_position(mapping, parts)
    unresolved = [part for part in parts if part.unit is None or part.unit.factor == 1]
    is_packed = _is_packed(mapping, unresolved)
    for part in unresolved:
        part.packed = True if is_packed and not part.in_mixed_cell else None
        part.unit = units_of("coordinate")["ddmm"] if part.packed else standard_unit("lat")
    if len(parts) == 2 and mapping.can_infer("lat") and mapping.can_infer("lon"):
        _swap_back_axes(mapping)


def _holds_only(mapping: LayoutMapping, column: Column, letters: tuple[str, ...]) -> bool:
    cells = mapping.first_cells(column)
    return bool(cells) and all(cell.upper() in letters for cell in cells)


def _follow_leading_hemispheres(mapping: LayoutMapping) -> None:
    """Handle two columns with the same name, where one follows an N or S and the other an E or W."""
    found = {
        axis: (side, column)
        for side, column in pairwise(mapping.free)
        for axis, letters in _HEMISPHERES.items()
        if concepts_in(column.words) & _HEMISPHERES.keys()
        and _holds_only(mapping, side, letters)
        and not _holds_only(mapping, column, (*_HEMISPHERES["lat"], *_HEMISPHERES["lon"]))
    }
    if len(found) < 2 or len({column.words for _, column in found.values()}) > 1:
        return
    if all(map(mapping.can_infer, found)):
        for axis, (side, column) in found.items():
            mapping.drop(axis)
            mapping.prefer(axis, [feed_column(axis, column)], f"{side.name} gives its hemisphere")
            mapping.feeds[f"{axis}_side"] = Feed([feed_column(f"{axis}_side", side)])


def _find_misnamed_axis(mapping: LayoutMapping) -> None:
    """Of two columns with one name, the one before the E or W is the longitude."""
    unused = {column.place: column for column in mapping.unused}
    every = {column.place: column for column in mapping.columns}
    for axis, other in (("lon", "lat"), ("lat", "lon")):
        if axis in mapping.feeds or other not in mapping.feeds or not mapping.can_infer(axis):
            continue
        for place, column in unused.items():
            beside = every.get(place + 1)
            if (
                other in concepts_in(column.words)
                and beside
                and _holds_only(mapping, beside, _HEMISPHERES[axis])
            ):
                mapping.prefer(axis, [feed_column(axis, column)], f"{beside.name} gives its hemisphere")
                mapping.findings[:] = [finding for finding in mapping.findings if finding.channel != other]
                break


def _add_side_and_minutes(mapping: LayoutMapping, axis: str) -> None:
    """Add the columns of hemisphere and minutes that follow a coordinate's column."""
    feeds, part = mapping.feeds, mapping.feeds[axis].parts[0]
    part.in_mixed_cell = any(map(split_position, mapping.first_cells(part.column)[:2]))
    place = part.column.place
    for column in (column for column in mapping.columns if place < column.place <= place + 2):
        if _holds_only(mapping, column, _HEMISPHERES[axis]) and not re.search("(?i)wind|dir", column.name):
            feeds.setdefault(f"{axis}_side", Feed([feed_column(f"{axis}_side", column)]))
        elif column.place == place + 1 and _holds_minutes(mapping, part, column):
            feeds.setdefault(f"{axis}_minutes", Feed([feed_column(f"{axis}_minutes", column)]))


def _holds_minutes(mapping: LayoutMapping, degrees: FeedColumn, column: Column) -> bool:
    """Whether a column after whole degrees holds minutes. Values up to 60 do, even if named seconds."""
    if re.fullmatch(r"(?i)min\w*( #\d)?", column.name):
        return True
    axis = degrees.meaning.target
    if axis not in concepts_in(column.words) or column not in mapping.unused:
        return False
    minutes = finite(mapping.values(feed_column(f"{axis}_minutes", column)))
    is_whole = not (finite(mapping.values(degrees)) % 1).any()
    return (
        is_whole
        and len(minutes) > 0
        and bool(np.mean((minutes >= 0) & (minutes <= 60)) > _LEAST_MINUTES_SHARE)
    )


def _is_packed(mapping: LayoutMapping, parts: list[FeedColumn]) -> bool:
    """Whether degrees and minutes are one number, as ddmm.mm. Near the equator, 41.25 may be 0°41.25'."""
    if any(part.unit and part.unit.name == "ddmm" for part in parts):
        return True
    parts = [part for part in parts if not part.in_mixed_cell]
    for part in parts:
        cells = mapping.sample.examples(part.column)[:8]
        if cells and sum(map(looks_packed, cells)) > len(cells) / 2:
            return True
    # Plain decimal degrees have a sign, and need no column for the hemisphere.
    if not parts or not all(f"{part.meaning.target}_side" in mapping.feeds for part in parts):
        return False
    values = [np.abs(finite(mapping.values(part))) for part in parts]
    if not all(len(each) and np.mean(each % 100 < 60) > _LEAST_DDMM_SHARE for each in values):
        return False
    if any(np.mean(each > 180) > _MOST_ABOVE_180_SHARE for each in values):
        return True
    for part in parts:
        part.unit = standard_unit("lat")
    track = track_kn(mapping)
    return track is not None and finite_median(track[track > 0], LEAST_ROWS) > _IMPOSSIBLE_SPEED_KN


def _swap_back_axes(mapping: LayoutMapping) -> None:
    feeds = mapping.feeds
    cells = " ".join(mapping.first_cells(feeds["lat"].columns[0]))
    if "lat_side" in feeds or re.search(r"(?<![A-Z])[NS](?![A-Z])|NORTH|SOUTH", cells.upper()):
        return
    if not (reason := _evidence_of_swap(mapping)):
        return
    mapping.note("lat", f"{feeds['lat'].names} and {feeds['lon'].names} are swapped back: {reason}.")
    old = {
        name: feeds.pop(name)
        for axis in _HEMISPHERES
        for end in _TARGET_ENDINGS
        if (name := axis + end) in feeds
    }
    for name, feed in old.items():
        target = ("lon" if name.startswith("lat") else "lat") + name[3:]
        feeds[target] = Feed(
            [replace(part, meaning=replace(part.meaning, target=target)) for part in feed.parts]
        )


def _evidence_of_swap(mapping: LayoutMapping) -> str | None:
    lat, lon = (np.abs(mapping.values(mapping.feeds[axis].parts[0])) for axis in _HEMISPHERES)
    if (
        np.count_nonzero(lon > _HIGHEST_SAILED_LAT_DEG) > _MOST_ABOVE_IT_SHARE * len(finite(lon))
        or not finite(lon).any()
    ):
        return None
    if np.count_nonzero((lat > 90) & (lat <= 180) & (lat != NO_LAT)) > _MOST_ABOVE_90_SHARE * len(
        finite(lat)
    ):
        return "the first passes 90°"
    course = mapping.feeds.get("cog_deg") or mapping.feeds.get("heading_deg")
    if course is None or not mapping.is_reports:
        return None
    northing = np.abs(np.cos(np.radians(mapping.values(course.parts[0]))))
    lat_lead_deg = np.abs(np.diff(lat, prepend=np.nan)) - np.abs(np.diff(lon, prepend=np.nan))
    is_north_south, is_east_west = northing > _NORTH_SOUTH_COS, northing < _EAST_WEST_COS
    usable = (
        (np.abs(lat_lead_deg) >= _LEAST_LEAD_DEG)
        & (is_north_south | is_east_west)
        & (mapping.since_last_h > 0)
    )
    against = (lat_lead_deg[usable] > 0) != is_north_south[usable]
    is_swapped = len(against) >= 2 * LEAST_ROWS and against.mean() > _LEAST_SWAPPED_SHARE
    return "that fits her courses" if is_swapped else None


def find_unsigned_position(mapping: LayoutMapping) -> None:
    """Detect positions with no sign: in the south or west, they move against the ship's course."""
    feeds = mapping.feeds
    if not all(
        axis in feeds and mapping.can_infer(axis) and f"{axis}_side" not in feeds for axis in _HEMISPHERES
    ):
        return
    cells = [cell for axis in _HEMISPHERES for cell in mapping.first_cells(feeds[axis].columns[0])]
    if not mapping.is_reports or re.search("[-A-Za-z]", "".join(cells)):
        return
    lat, lon, track = mapping.channel_values("lat"), mapping.channel_values("lon"), track_kn(mapping)
    course = mapping.first_channel_values("cog_deg", "heading_deg")
    if lat is None or lon is None or course is None or track is None or (lat < 0).any() or (lon < 0).any():
        return
    for degrees, along in ((lat, np.cos(np.radians(course))), (lon, np.sin(np.radians(course)))):
        moved = np.diff(degrees, prepend=np.nan)
        usable = (
            (track > SEA_SPEED_KN)
            & (np.abs(along) > _LEAST_COURSE_COMPONENT)
            & (np.abs(moved) >= _LEAST_MOVE_DEG)
            & (course != 0)
        )
        against = moved[usable] * along[usable] < 0
        if len(against) >= 2 * LEAST_ROWS and np.mean(against) > _MOST_AGAINST_COURSE_SHARE:
            mapping.unsigned_position = True
    if mapping.unsigned_position:
        mapping.note("lon", "The positions have no N, S, E or W; each is placed where her course takes her.")
