"""Decides whether a wind is true or relative, and its unit, where the header does not say."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.physics.angles import fold, signed
from analysis.readers.logs.cells.numbers import compass_degrees
from analysis.readers.logs.headers.vocabulary import Unit, units_of
from analysis.readers.logs.mapping.columns import HEADINGS, Feed, FeedColumn, candidates, feed_column
from analysis.readers.logs.mapping.evidence import has_values
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.samos import has_platform_wind
from analysis.readers.logs.mapping.sample import finite, finite_median
from analysis.readers.logs.mapping.wind_evidence import WindVerdict, judge_wind
from analysis.readers.logs.mapping.wind_units import (
    SHIP_SPEEDS,
    WIND_UNITS,
    are_forces,
    fitting_units,
    units_by_triangle,
)
from analysis.readers.logs.stack import ENGINE

# The limits below are set by judgement.
_HIGHEST_WAVE_M = 30
# For what a direction does in turns:
_LONGEST_TURN_STEP_H, _TURN_H, _LEAST_TURN_DEG = 0.5, 1 / 6, 30
_MOST_TRUE_VEER_SHARE = 0.1  # of the turn
_LEAST_OFF_BOW_DEG = 30
_MOST_UNEXPLAINED_VEER_SHARE = 0.6
_MOST_RELATIVE_SWING = 1.15  # times the turn

_SHIP_CHANNELS = ("stw_kn", "sog_kn", "heading_deg", *ENGINE)
_SPEEDS = ("rel_wind_speed_ms", "true_wind_speed_ms")
_DIRECTIONS = ("rel_wind_dir_deg", "true_wind_dir_deg")
_SEAS = ("wind_wave_height_m", "swell_height_m")
_BY_MANOEUVRES = "only so is the true wind of a usual strength, and steady when she turns"
_FRAMES = {-1: "from north", 0: "from the bow", 1: "from the bow once her heading is added"}


def resolve_wind(mapping: LayoutMapping) -> None:
    feeds = mapping.feeds
    turned_off = {channel for channel, source in mapping.ship.columns.items() if not source.columns}
    _split_whole_wind(mapping)
    _prefer_force(mapping)
    for target in (*_SPEEDS, "wind_speed"):
        if target in feeds and feeds[target].parts[0].unit is None:
            _resolve_force(mapping, feeds[target].parts[0])
    if "wind_speed" in feeds or "wind_dir" in feeds:
        _assign_true_or_relative(mapping, turned_off)
    _resolve_units(mapping)
    for target in ("wind_east", "wind_north"):
        if target in feeds and (part := feeds[target].parts[0]).unit is None:
            part.unit = units_of("wind")["m/s"]
            mapping.assumed_units.append(f"{part.column.name} in m/s")


def _split_whole_wind(mapping: LayoutMapping) -> None:
    """A column called just Wind may hold NE 5, NE or 5."""
    feeds = mapping.feeds
    whole = feeds.pop("wind", None)
    if whole is None:
        return
    column = whole.parts[0].column
    cells = mapping.sample.examples(column)
    other_targets = {name for name, feed in feeds.items() if feed.parts[0].column != column}
    has_direction = bool(other_targets & {"wind_dir", "true_wind_dir_deg"})
    if any(compass_degrees(cell) is not None for cell in cells) and not has_direction:
        feeds["wind_dir"] = Feed(
            [replace(feed_column("wind_dir", column), in_mixed_cell=True, unit=units_of("direction")["deg"])]
        )
    if any(letter.isdigit() for cell in cells for letter in cell) and "true_wind_speed_ms" not in feeds:
        feeds.setdefault("wind_speed", whole)


def _prefer_force(mapping: LayoutMapping) -> None:
    """Prefer a Beaufort force to a wind speed that has no unit."""
    current = mapping.feeds.get("wind_speed")
    if not current or current.parts[0].unit:
        return
    for column, meaning in candidates(mapping.free).get("wind_speed", ()):
        part = FeedColumn(column, meaning, meaning.unit)
        if (
            column not in current.columns
            and "force" in meaning.concepts
            and has_values(mapping, part)
            and are_forces(mapping, part)
        ):
            mapping.feeds["wind_speed"] = Feed([part])
            return


def _resolve_force(mapping: LayoutMapping, part: FeedColumn) -> None:
    if are_forces(mapping, part):
        part.unit = units_of("wind")["Bft"]
        mapping.assumed_units.append(f"{part.column.name} in Beaufort")


def _assign_true_or_relative(mapping: LayoutMapping, turned_off: set[str]) -> None:
    """Move a wind whose header says neither true nor relative to the right channels, or withhold it."""
    feeds = mapping.feeds
    verdict = _verdict(mapping, "wind_speed", "wind_dir")
    reference, reason, is_by_verdict = _true_or_relative(mapping, verdict)
    for target, (relative, true) in (("wind_speed", _SPEEDS), ("wind_dir", _DIRECTIONS)):
        if target not in feeds:
            continue
        feed = feeds.pop(target)
        part, channel = feed.parts[0], f"{reference}_{target}_{'ms' if target == 'wind_speed' else 'deg'}"
        if channel in feeds or channel in turned_off or {relative, true} <= feeds.keys() | turned_off:
            continue
        if reference is None:
            units = (part.unit.name,) if part.unit else fitting_units(mapping, part)
            cause = f"{part.column.name} may be relative or true"
            if len(units) > 1:
                cause += f", in {' or '.join(units)}"
            mapping.withhold(target, part.column, cause, units, (relative, true))
        elif verdict and is_by_verdict:
            mapping.drop(target)
            _follow_verdict(mapping, channel, feed, verdict)
        else:
            feeds[channel] = feed
            kind = "true" if reference == "true" else "relative"
            mapping.note(channel, f"{part.column.name} is read as {kind} wind: {reason}.")


def _verdict(mapping: LayoutMapping, speed: str, direction: str) -> WindVerdict | None:
    if not _can_be_judged(mapping, speed, direction):
        return None
    part = mapping.feeds[speed].parts[0]
    wind_deg, ship_kn, heading_deg = (
        np.asarray(mapping.first_channel_values(*names)) for names in ((direction,), SHIP_SPEEDS, HEADINGS)
    )
    units = [part.unit] if part.unit else [units_of("wind")[name] for name in WIND_UNITS]
    seas = [each for name in _SEAS if (each := mapping.channel_values(name)) is not None]
    heights_m = mapping.channel_values("wave_height_m") if len(seas) < 2 else np.hypot(*seas)
    wave_m = (
        np.nan
        if heights_m is None
        else finite_median(heights_m[(heights_m > 0) & (heights_m < _HIGHEST_WAVE_M)])
    )
    return judge_wind(mapping.hours, mapping.values(part), wind_deg, ship_kn, heading_deg, units, wave_m)


def _can_be_judged(mapping: LayoutMapping, speed: str, direction: str) -> bool:
    if speed not in mapping.feeds or mapping.is_reports:
        return False
    unit = mapping.feeds[speed].parts[0].unit
    return (unit is None or unit.exponent == 1) and all(
        mapping.first_channel_values(*names) is not None for names in ((direction,), SHIP_SPEEDS, HEADINGS)
    )


def _follow_verdict(mapping: LayoutMapping, channel: str, feed: Feed, verdict: WindVerdict) -> None:
    part, kind = feed.parts[0], "relative" if verdict.is_relative else "true"
    name = part.column.name
    if channel in _SPEEDS:
        unit = part.unit or verdict.unit
        if unit is None:
            mapping.withhold(channel, part.column, f"{name} has no unit", fitting_units(mapping, part))
            return
        part.unit, how = unit, f"in {unit.name}"
    elif verdict.headings is None:
        mapping.withhold(channel, part.column, f"{name} may be from north or from the bow", ("deg",))
        return
    else:
        part.headings, how = verdict.headings + (not verdict.is_relative), _FRAMES[verdict.headings]
    part.by_evidence, mapping.feeds[channel] = True, feed
    mapping.flag_doubt(channel, f"{name} is read as {kind} wind, {how}: {_BY_MANOEUVRES}", "note")


class _Reference(NamedTuple):
    """`prefix` is "true" or "rel", as in the channels' names. It is None if nothing shows which."""

    prefix: str | None
    reason: str = ""
    is_by_verdict: bool = False


def _true_or_relative(mapping: LayoutMapping, verdict: WindVerdict | None) -> _Reference:
    feeds = mapping.feeds
    speed, direction = (
        feeds[name].parts[0] if name in feeds else None for name in ("wind_speed", "wind_dir")
    )
    if direction and any(
        compass_degrees(cell) is not None
        for cell in mapping.first_cells(direction.column)
        if not cell[0].isdigit() or direction.in_mixed_cell
    ):
        return _Reference("true", "it is given by compass points")
    if has_platform_wind(mapping):
        return _Reference("true", "the wind on board is named as the platform's")
    named = [
        reference
        for reference, names in zip(("rel", "true"), zip(_SPEEDS, _DIRECTIONS, strict=True), strict=True)
        if (names[0] in feeds) == (speed is None) and (names[1] in feeds) == (direction is None)
    ]
    # In the CF conventions these names mean the true wind, but some files use them for an anemometer.
    is_cf = direction and direction.column.words.startswith(("wind_from_direction", "wind_to_direction"))
    if is_cf and named == ["rel"]:
        return _Reference(None)
    if (
        len(named) == 1
        and not (speed and direction)
        and not (speed and speed.unit and speed.unit.name == "Bft" and named == ["rel"])
    ):
        return _Reference(named[0], "the other wind column says so")
    if verdict:
        return _Reference("rel" if verdict.is_relative else "true", _BY_MANOEUVRES, is_by_verdict=True)
    was_judged = _can_be_judged(mapping, "wind_speed", "wind_dir")
    if direction and not was_judged and (by_turns := _reference_by_turns(mapping, direction)):
        return _Reference(by_turns, "that fits what its direction does when the ship turns")
    if is_cf:
        return _Reference("true", "the CF standard names mean that")
    if speed and speed.unit and speed.unit.name == "Bft":
        return _Reference("true", "it is a Beaufort force")
    # Ships do not measure swell separately. A track with swell and no engine comes from a weather service.
    is_service = feeds.keys() >= {"swell_period_s", "swell_height_m"} and not feeds.keys() & set(ENGINE)
    if is_service or not any(name in feeds for name in _SHIP_CHANNELS):
        if feeds.keys() & {"wave_height_m", "swell_height_m", "wind_wave_height_m", "current_speed_kn"}:
            return _Reference("true", "this is a table of weather")
    elif (
        mapping.is_reports
        and "true_wind_speed_ms" not in feeds
        and not (direction and "angle" in direction.meaning.concepts)
    ):
        return _Reference("true", "noon reports give it so")
    return _Reference(None)


def _reference_by_turns(mapping: LayoutMapping, direction: FeedColumn) -> str | None:
    """Decide from directions alone: in a turn, a true wind stays and a relative one swings the other way."""
    heading_deg = mapping.first_channel_values(*HEADINGS)
    if heading_deg is None or mapping.step_h > _LONGEST_TURN_STEP_H:
        return None
    lag = max(1, round(_TURN_H / mapping.step_h))
    wind_deg = mapping.values(direction)
    turn_deg, veer_deg = heading_deg[lag:] - heading_deg[:-lag], wind_deg[lag:] - wind_deg[:-lag]
    turning = (fold(turn_deg) > _LEAST_TURN_DEG) & (mapping.hours[lag:] - mapping.hours[:-lag] < 1)
    if np.count_nonzero(np.diff(np.flatnonzero(turning)) > 1) < 2:
        return None
    size_deg = finite_median(fold(turn_deg[turning]))
    if finite_median(fold(veer_deg[turning])) < _MOST_TRUE_VEER_SHARE * size_deg:
        # In light air a relative wind stays dead ahead through any turn.
        return "true" if finite_median(fold(wind_deg)) > _LEAST_OFF_BOW_DEG else None
    # Forward of the beam, a relative wind swings back by at most the turn. A larger swing fits neither.
    ahead = turning & (fold(wind_deg[lag:]) < 90) & (fold(wind_deg[:-lag]) < 90)
    swing = finite_median(signed(veer_deg[ahead]) / -signed(turn_deg[ahead]))
    unexplained_deg = finite_median(fold((veer_deg + turn_deg)[turning]))
    follows = unexplained_deg < _MOST_UNEXPLAINED_VEER_SHARE * finite_median(fold(veer_deg[turning]))
    return "rel" if follows and not swing > _MOST_RELATIVE_SWING else None


def _resolve_units(mapping: LayoutMapping) -> None:
    """Give a unit to each wind speed: from the wind triangle, else from her turns, else from its size."""
    parts = {target: mapping.feeds[target].parts[0] for target in _SPEEDS if target in mapping.feeds}
    unresolved = {target: part for target, part in parts.items() if part.unit is None}
    if not unresolved:
        return
    by_triangle = units_by_triangle(mapping, *parts.values()) if len(parts) == 2 else None
    for target, part in unresolved.items():
        if by_triangle:
            part.unit = by_triangle[_SPEEDS.index(target)]
            mapping.note(
                target,
                f"{part.column.name} is read in {part.unit.name}: that fits the other wind.",
            )
        elif mapping.feeds[target].given:
            part.unit = units_of("wind")["m/s"]
            mapping.assumed_units.append(f"{part.column.name} in m/s")
        elif target == "rel_wind_speed_ms" and (unit := _relative_unit(mapping)):
            part.unit, part.by_evidence = unit, True
            mapping.note(target, f"{part.column.name} is read in {unit.name}: {_BY_MANOEUVRES}.")
        elif len(units := fitting_units(mapping, part)) == 1 and target == "true_wind_speed_ms":
            part.unit = units_of("wind")[units[0]]
            mapping.note(
                target, f"{part.column.name} is read in {units[0]}: no other unit gives a usual wind."
            )
        else:
            if (finite(mapping.values(part)) <= 12).all() and mapping.is_reports:
                units = (*units, "Bft")
            mapping.withhold(target, part.column, f"{part.column.name} has no unit", units)


def _relative_unit(mapping: LayoutMapping) -> Unit | None:
    verdict = _verdict(mapping, "rel_wind_speed_ms", "rel_wind_dir_deg")
    return verdict.unit if verdict and verdict.is_relative and verdict.headings == 0 else None
