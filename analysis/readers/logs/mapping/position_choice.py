"""Puts a position together from its columns, by what they hold as much as by what they are called."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analysis.channels import SEA_SPEED_KN
from analysis.readers.logs.cells.positions import looks_packed, split_position
from analysis.readers.logs.headers.rules import standard_unit
from analysis.readers.logs.headers.vocabulary import concepts_in, units_of
from analysis.readers.logs.mapping.ais_units import settle_ais_position
from analysis.readers.logs.mapping.columns import Column, Feed, Part, part_for
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.evidence import LEAST_ROWS, track_kn
from analysis.readers.logs.mapping.sample import finite, middle
from analysis.readers.logs.values.ais_codes import NO_LAT

_HEMISPHERES = {"lat": ("N", "S", "NORTH", "SOUTH"), "lon": ("E", "W", "O", "EAST", "WEST")}
_PIECES = ("", "_minutes", "_side")


def settle_position(draft: Draft) -> None:
    feeds = draft.feeds
    whole = feeds.pop("position", None)
    for axis in _HEMISPHERES:
        if axis not in feeds and whole and draft.is_open(axis):
            feeds[axis] = Feed([part_for(axis, whole.parts[0].column)])
    _follow_leading_hemispheres(draft)
    _find_misnamed_axis(draft)
    for axis in _HEMISPHERES:
        if axis in feeds:
            _complete(draft, axis)
        else:
            feeds.pop(f"{axis}_side", None)
            feeds.pop(f"{axis}_minutes", None)
    parts = [feeds[axis].parts[0] for axis in _HEMISPHERES if axis in feeds]
    settle_ais_position(draft, parts)
    unsettled = [part for part in parts if part.unit is None or part.unit.factor == 1]
    is_packed = _is_packed(draft, unsettled)
    for part in unsettled:
        part.packed = True if is_packed and not part.within else None
        part.unit = units_of("coordinate")["ddmm"] if part.packed else standard_unit("lat")
    if len(parts) == 2 and draft.is_open("lat") and draft.is_open("lon"):
        _turn_if_swapped(draft)


def _holds_only(draft: Draft, column: Column, letters: tuple[str, ...]) -> bool:
    cells = draft.first_cells(column)
    return bool(cells) and all(cell.upper() in letters for cell in cells)


def _follow_leading_hemispheres(draft: Draft) -> None:
    """Two columns have one name, and each stands after its N or S, or its E or W."""
    found = {
        axis: (side, column)
        for side, column in pairwise(draft.free)
        for axis, letters in _HEMISPHERES.items()
        if concepts_in(column.words) & _HEMISPHERES.keys()
        and _holds_only(draft, side, letters)
        and not _holds_only(draft, column, (*_HEMISPHERES["lat"], *_HEMISPHERES["lon"]))
    }
    if len(found) < 2 or len({column.words for _, column in found.values()}) > 1:
        return
    if all(map(draft.is_open, found)):
        for axis, (side, column) in found.items():
            draft.drop(axis)
            draft.prefer(axis, [part_for(axis, column)], f"{side.name} gives its hemisphere")
            draft.feeds[f"{axis}_side"] = Feed([part_for(f"{axis}_side", side)])


def _find_misnamed_axis(draft: Draft) -> None:
    """Of two columns with one name, the one before the E or W is the longitude."""
    unused = {column.place: column for column in draft.unused}
    every = {column.place: column for column in draft.columns}
    for axis, other in (("lon", "lat"), ("lat", "lon")):
        if axis in draft.feeds or other not in draft.feeds or not draft.is_open(axis):
            continue
        for place, column in unused.items():
            beside = every.get(place + 1)
            if (
                other in concepts_in(column.words)
                and beside
                and _holds_only(draft, beside, _HEMISPHERES[axis])
            ):
                draft.prefer(axis, [part_for(axis, column)], f"{beside.name} gives its hemisphere")
                draft.findings[:] = [finding for finding in draft.findings if finding.channel != other]
                break


def _complete(draft: Draft, axis: str) -> None:
    feeds, part = draft.feeds, draft.feeds[axis].parts[0]
    part.within = any(map(split_position, draft.first_cells(part.column)[:2]))
    place = part.column.place
    for column in (column for column in draft.columns if place < column.place <= place + 2):
        if _holds_only(draft, column, _HEMISPHERES[axis]) and not re.search("(?i)wind|dir", column.name):
            feeds.setdefault(f"{axis}_side", Feed([part_for(f"{axis}_side", column)]))
        elif column.place == place + 1 and _holds_minutes(draft, part, column):
            feeds.setdefault(f"{axis}_minutes", Feed([part_for(f"{axis}_minutes", column)]))


def _holds_minutes(draft: Draft, degrees: Part, column: Column) -> bool:
    """What follows whole degrees and stays under 60 is minutes, even if it is called seconds."""
    if re.fullmatch(r"(?i)min\w*( #\d)?", column.name):
        return True
    axis = degrees.meaning.target
    if axis not in concepts_in(column.words) or column not in draft.unused:
        return False
    minutes = finite(draft.values(part_for(f"{axis}_minutes", column)))
    is_whole = not (finite(draft.values(degrees)) % 1).any()
    return is_whole and len(minutes) > 0 and bool(np.mean((minutes >= 0) & (minutes <= 60)) > 0.98)


def _is_packed(draft: Draft, parts: list[Part]) -> bool:
    """Whether degrees and minutes are run together. Near the equator, 41.25 may be 0°41.25'."""
    if any(part.unit and part.unit.name == "ddmm" for part in parts):
        return True
    parts = [part for part in parts if not part.within]
    for part in parts:
        cells = draft.sample.examples(part.column)[:8]
        if cells and sum(map(looks_packed, cells)) > len(cells) / 2:
            return True
    # Plain decimal degrees have a sign, and need no column for the hemisphere.
    if not parts or not all(f"{part.meaning.target}_side" in draft.feeds for part in parts):
        return False
    values = [np.abs(finite(draft.values(part))) for part in parts]
    if not all(len(each) and np.mean(each % 100 < 60) > 0.99 for each in values):
        return False
    if any(np.mean(each > 180) > 0.1 for each in values):
        return True
    for part in parts:
        part.unit = standard_unit("lat")
    track = track_kn(draft)
    return track is not None and middle(track[track > 0], LEAST_ROWS) > 100


def _turn_if_swapped(draft: Draft) -> None:
    feeds = draft.feeds
    cells = " ".join(draft.first_cells(feeds["lat"].columns[0]))
    if "lat_side" in feeds or re.search(r"(?<![A-Z])[NS](?![A-Z])|NORTH|SOUTH", cells.upper()):
        return
    if not (reason := _why_swapped(draft)):
        return
    draft.note("lat", f"{feeds['lat'].names} and {feeds['lon'].names} are swapped back: {reason}.")
    old = {name: feeds.pop(name) for axis in _HEMISPHERES for end in _PIECES if (name := axis + end) in feeds}
    for name, feed in old.items():
        target = ("lon" if name.startswith("lat") else "lat") + name[3:]
        feeds[target] = Feed(
            [replace(part, meaning=replace(part.meaning, target=target)) for part in feed.parts]
        )


def _why_swapped(draft: Draft) -> str | None:
    lat, lon = (np.abs(draft.values(draft.feeds[axis].parts[0])) for axis in _HEMISPHERES)
    if np.count_nonzero(lon > 80) > 0.002 * len(finite(lon)) or not finite(lon).any():
        return None
    if np.count_nonzero((lat > 90) & (lat <= 180) & (lat != NO_LAT)) > 0.02 * len(finite(lat)):
        return "the first passes 90°"
    course = draft.feeds.get("cog_deg") or draft.feeds.get("heading_deg")
    if course is None or not draft.is_reports:
        return None
    northing = np.abs(np.cos(np.radians(draft.values(course.parts[0]))))
    first_leads = np.abs(np.diff(lat, prepend=np.nan)) - np.abs(np.diff(lon, prepend=np.nan))
    telling = (np.abs(first_leads) >= 2) & ((northing > 0.9) | (northing < 0.4)) & (draft.since_last_h > 0)
    against = (first_leads[telling] > 0) != (northing[telling] > 0.9)
    return "that fits her courses" if len(against) >= 2 * LEAST_ROWS and against.mean() > 0.75 else None


def find_unsigned_position(draft: Draft) -> None:
    """Without its hemisphere, a position moves against the course whenever she is south or west."""
    feeds = draft.feeds
    if not all(
        axis in feeds and draft.is_open(axis) and f"{axis}_side" not in feeds for axis in _HEMISPHERES
    ):
        return
    cells = [cell for axis in _HEMISPHERES for cell in draft.first_cells(feeds[axis].columns[0])]
    if not draft.is_reports or re.search("[-A-Za-z]", "".join(cells)):
        return
    lat, lon, track = draft.known("lat"), draft.known("lon"), track_kn(draft)
    course = draft.first_known("cog_deg", "heading_deg")
    if lat is None or lon is None or course is None or track is None or (lat < 0).any() or (lon < 0).any():
        return
    for degrees, along in ((lat, np.cos(np.radians(course))), (lon, np.sin(np.radians(course)))):
        moved = np.diff(degrees, prepend=np.nan)
        telling = (track > SEA_SPEED_KN) & (np.abs(along) > 0.5) & (np.abs(moved) >= 1) & (course != 0)
        # On a ship that stays north and east, some 3 % of reports disagree: she had just altered course.
        if telling.sum() >= 2 * LEAST_ROWS and np.mean(moved[telling] * along[telling] < 0) > 0.1:
            draft.unsigned_position = True
    if draft.unsigned_position:
        draft.note("lon", "The positions have no N, S, E or W; each is placed where her course takes her.")
