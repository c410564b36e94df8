"""Settles whether a wind is true or relative, and its unit, where the header does not say."""

from dataclasses import replace
from itertools import product

import numpy as np

from analysis.physics.angles import fold, signed
from analysis.physics.wind import true_wind
from analysis.readers.logs.cells.numbers import compass_degrees
from analysis.readers.logs.headers.vocabulary import Unit, units_of
from analysis.readers.logs.mapping.columns import HEADINGS, Feed, Part, candidates, part_for
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.evidence import is_live
from analysis.readers.logs.mapping.samos import has_platform_wind
from analysis.readers.logs.mapping.sample import finite, middle
from analysis.readers.logs.mapping.wind_evidence import WindVerdict, judge_wind
from analysis.readers.logs.stack import ENGINE
from analysis.units import KNOT_MS

_UNITS = ("kn", "m/s", "km/h")
_DAYS_OF_A_CLIMATE = 40
_USUAL_MS = (4.5, 10.5)  # the median wind over weeks at sea, from the tropics to the westerlies
_SHIP_CHANNELS = ("stw_kn", "sog_kn", "heading_deg", *ENGINE)
_SPEEDS = ("rel_wind_speed_ms", "true_wind_speed_ms")
_DIRECTIONS = ("rel_wind_dir_deg", "true_wind_dir_deg")
_SEAS = ("wind_wave_height_m", "swell_height_m")
_SHIP_SPEEDS = ("sog_kn", "stw_kn")
_BY_MANOEUVRES = "only so is the true wind of a usual strength, and steady when she turns"
_FRAMES = {-1: "from north", 0: "from the bow", 1: "from the bow once her heading is added"}


def settle_wind(draft: Draft) -> None:
    feeds = draft.feeds
    turned_off = {channel for channel, source in draft.ship.columns.items() if not source.columns}
    _split_whole_wind(draft)
    _prefer_force(draft)
    for target in (*_SPEEDS, "wind_speed"):
        if target in feeds and feeds[target].parts[0].unit is None:
            _settle_force(draft, feeds[target].parts[0])
    if "wind_speed" in feeds or "wind_dir" in feeds:
        _name_reference(draft, turned_off)
    _settle_units(draft)
    for target in ("wind_east", "wind_north"):
        if target in feeds and (part := feeds[target].parts[0]).unit is None:
            part.unit = units_of("wind")["m/s"]
            draft.assumed_units.append(f"{part.column.name} in m/s")


def _split_whole_wind(draft: Draft) -> None:
    """A column called just Wind may hold NE 5, NE or 5."""
    feeds = draft.feeds
    whole = feeds.pop("wind", None)
    if whole is None:
        return
    column = whole.parts[0].column
    cells = draft.sample.examples(column)
    if any(compass_degrees(cell) is not None for cell in cells) and not feeds.keys() & {
        "wind_dir",
        "true_wind_dir_deg",
    } - {name for name, feed in feeds.items() if feed.parts[0].column == column}:
        feeds["wind_dir"] = Feed(
            [replace(part_for("wind_dir", column), within=True, unit=units_of("direction")["deg"])]
        )
    if any(letter.isdigit() for cell in cells for letter in cell) and "true_wind_speed_ms" not in feeds:
        feeds.setdefault("wind_speed", whole)


def _prefer_force(draft: Draft) -> None:
    """A Beaufort force leaves no doubt of the unit, as a bare wind speed beside it does."""
    held = draft.feeds.get("wind_speed")
    if not held or held.parts[0].unit:
        return
    for column, meaning in candidates(draft.free).get("wind_speed", ()):
        part = Part(column, meaning, meaning.unit)
        if (
            column not in held.columns
            and "force" in meaning.concepts
            and is_live(draft, part)
            and _are_forces(draft, part)
        ):
            draft.feeds["wind_speed"] = Feed([part])
            return


def _are_forces(draft: Draft, part: Part) -> bool:
    values = finite(draft.values(part))
    if np.count_nonzero(values > 12) > 0.02 * len(values):
        return False
    if "force" in part.meaning.concepts:
        return True
    if len(values) < 5:
        return False
    if any(compass_degrees(cell) is not None for cell in draft.first_cells(part.column)):
        return True
    # Over months at sea, a wind in m/s or knots passes 9 on many days; a force hardly ever does.
    is_whole = draft.is_reports and not (values % 1).any()
    if "speed" in part.meaning.concepts:
        return is_whole and len(values) >= _DAYS_OF_A_CLIMATE and bool(np.mean(values > 9) < 0.01)
    return is_whole and len(set(values)) > 2 and bool(np.mean(values > 9) < 0.05)


def _settle_force(draft: Draft, part: Part) -> None:
    if _are_forces(draft, part):
        part.unit = units_of("wind")["Bft"]
        draft.assumed_units.append(f"{part.column.name} in Beaufort")


def _fitting_units(draft: Draft, part: Part) -> tuple[str, ...]:
    """Those in which this is a wind that ships meet. Weeks of it narrow that down."""
    values = draft.values(part)
    typical = middle(values[values > 0])
    is_climate = len(set(draft.hours[values > 0] // 24)) >= _DAYS_OF_A_CLIMATE
    least, most = _USUAL_MS if is_climate else (0, 25)
    fitting = tuple(name for name in _UNITS if least < typical * units_of("wind")[name].factor < most)
    return fitting or _UNITS


def _name_reference(draft: Draft, turned_off: set[str]) -> None:
    feeds = draft.feeds
    verdict = _verdict(draft, "wind_speed", "wind_dir")
    reference, reason = _reference(draft, verdict)
    for target, (relative, true) in (("wind_speed", _SPEEDS), ("wind_dir", _DIRECTIONS)):
        if target not in feeds:
            continue
        feed = feeds.pop(target)
        part, channel = feed.parts[0], f"{reference}_{target}_{'ms' if target == 'wind_speed' else 'deg'}"
        if channel in feeds or channel in turned_off or {relative, true} <= feeds.keys() | turned_off:
            continue
        if reference is None:
            units = (part.unit.name,) if part.unit else _fitting_units(draft, part)
            cause = f"{part.column.name} may be relative or true"
            cause += f", in {' or '.join(units)}" * (len(units) > 1)
            draft.refuse(target, part.column, cause, units, (relative, true))
        elif verdict and reason == _BY_MANOEUVRES:
            draft.drop(target)
            _follow_verdict(draft, channel, feed, verdict)
        else:
            feeds[channel] = feed
            kind = "true" if reference == "true" else "relative"
            draft.note(channel, f"{part.column.name} is read as {kind} wind: {reason}.")


def _verdict(draft: Draft, speed: str, direction: str) -> WindVerdict | None:
    if not _can_be_judged(draft, speed, direction):
        return None
    part = draft.feeds[speed].parts[0]
    wind_deg, ship_kn, heading_deg = (
        np.asarray(draft.first_known(*names)) for names in ((direction,), _SHIP_SPEEDS, HEADINGS)
    )
    units = [part.unit] if part.unit else [units_of("wind")[name] for name in _UNITS]
    seas = [each for name in _SEAS if (each := draft.known(name)) is not None]
    heights_m = draft.known("wave_height_m") if len(seas) < 2 else np.hypot(*seas)
    wave_m = np.nan if heights_m is None else middle(heights_m[(heights_m > 0) & (heights_m < 30)])
    return judge_wind(draft.hours, draft.values(part), wind_deg, ship_kn, heading_deg, units, wave_m)


def _can_be_judged(draft: Draft, speed: str, direction: str) -> bool:
    if speed not in draft.feeds or draft.is_reports:
        return False
    unit = draft.feeds[speed].parts[0].unit
    return (unit is None or unit.exponent == 1) and all(
        draft.first_known(*names) is not None for names in ((direction,), _SHIP_SPEEDS, HEADINGS)
    )


def _follow_verdict(draft: Draft, channel: str, feed: Feed, verdict: WindVerdict) -> None:
    part, kind = feed.parts[0], "relative" if verdict.is_relative else "true"
    name = part.column.name
    if channel in _SPEEDS:
        unit = part.unit or verdict.unit
        if unit is None:
            draft.refuse(channel, part.column, f"{name} has no unit", _fitting_units(draft, part))
            return
        part.unit, how = unit, f"in {unit.name}"
    elif verdict.headings is None:
        draft.refuse(channel, part.column, f"{name} may be from north or from the bow", ("deg",))
        return
    else:
        part.headings, how = verdict.headings + (not verdict.is_relative), _FRAMES[verdict.headings]
    part.by_evidence, draft.feeds[channel] = True, feed
    draft.doubt(channel, f"{name} is read as {kind} wind, {how}: {_BY_MANOEUVRES}", "note")


def _reference(draft: Draft, verdict: WindVerdict | None) -> tuple[str | None, str]:
    feeds = draft.feeds
    speed, direction = (
        feeds[name].parts[0] if name in feeds else None for name in ("wind_speed", "wind_dir")
    )
    if direction and any(
        compass_degrees(cell) is not None
        for cell in draft.first_cells(direction.column)
        if not cell[0].isdigit() or direction.within
    ):
        return "true", "it is given by compass points"
    if has_platform_wind(draft):
        return "true", "the wind on board is named as the platform's"
    named = [
        reference
        for reference, names in zip(("rel", "true"), zip(_SPEEDS, _DIRECTIONS, strict=True), strict=True)
        if (names[0] in feeds) == (speed is None) and (names[1] in feeds) == (direction is None)
    ]
    # CF means the true wind by these names, but some give them to an anemometer's.
    is_cf = direction and direction.column.words.startswith(("wind_from_direction", "wind_to_direction"))
    if is_cf and named == ["rel"]:
        return None, ""
    if (
        len(named) == 1
        and not (speed and direction)
        and not (speed and speed.unit and speed.unit.name == "Bft" and named == ["rel"])
    ):
        return named[0], "the other wind column says so"
    if verdict:
        return "rel" if verdict.is_relative else "true", _BY_MANOEUVRES
    was_judged = _can_be_judged(draft, "wind_speed", "wind_dir")
    if direction and not was_judged and (by_turns := _reference_by_turns(draft, direction)):
        return by_turns, "that fits what its direction does when the ship turns"
    if is_cf:
        return "true", "the CF standard names mean that"
    if speed and speed.unit and speed.unit.name == "Bft":
        return "true", "it is a Beaufort force"
    # No ship measures swell and wind sea apart: a track with them and no engine is a weather service's.
    is_service = feeds.keys() >= {"swell_period_s", "swell_height_m"} and not feeds.keys() & set(ENGINE)
    if is_service or not any(name in feeds for name in _SHIP_CHANNELS):
        if feeds.keys() & {"wave_height_m", "swell_height_m", "wind_wave_height_m", "current_speed_kn"}:
            return "true", "this is a table of weather"
    elif (
        draft.is_reports
        and "true_wind_speed_ms" not in feeds
        and not (direction and "angle" in direction.meaning.concepts)
    ):
        return "true", "noon reports give it so"
    return None, ""


def _reference_by_turns(draft: Draft, direction: Part) -> str | None:
    """For want of speeds: through a turn a true direction stays, and a relative one swings the other way."""
    heading_deg = draft.first_known(*HEADINGS)
    if heading_deg is None or draft.step_h > 0.5:
        return None
    lag = max(1, round(1 / 6 / draft.step_h))
    wind_deg = draft.values(direction)
    turn_deg, veer_deg = heading_deg[lag:] - heading_deg[:-lag], wind_deg[lag:] - wind_deg[:-lag]
    turning = (fold(turn_deg) > 30) & (draft.hours[lag:] - draft.hours[:-lag] < 1)
    if np.count_nonzero(np.diff(np.flatnonzero(turning)) > 1) < 2:
        return None
    size_deg = middle(fold(turn_deg[turning]))
    if middle(fold(veer_deg[turning])) < 0.1 * size_deg:
        # In light air a relative wind stays dead ahead through any turn.
        return "true" if middle(fold(wind_deg)) > 30 else None
    # Forward of the beam, a relative wind swings back by the turn or less. More, and it is neither.
    ahead = turning & (fold(wind_deg[lag:]) < 90) & (fold(wind_deg[:-lag]) < 90)
    swing = middle(signed(veer_deg[ahead]) / -signed(turn_deg[ahead]))
    follows = middle(fold((veer_deg + turn_deg)[turning])) < 0.6 * middle(fold(veer_deg[turning]))
    return "rel" if follows and not swing > 1.15 else None


def _settle_units(draft: Draft) -> None:
    """With both winds and the ship's speed, only the right units close the triangle."""
    parts = {target: draft.feeds[target].parts[0] for target in _SPEEDS if target in draft.feeds}
    unsettled = {target: part for target, part in parts.items() if part.unit is None}
    if not unsettled:
        return
    closing = _closing_units(draft, *parts.values()) if len(parts) == 2 else None
    for target, part in unsettled.items():
        if closing:
            part.unit = closing[_SPEEDS.index(target)]
            draft.note(
                target,
                f"{part.column.name} is read in {part.unit.name}: that fits the other wind.",
            )
        elif draft.feeds[target].given:
            part.unit = units_of("wind")["m/s"]
            draft.assumed_units.append(f"{part.column.name} in m/s")
        elif target == "rel_wind_speed_ms" and (unit := _relative_unit(draft)):
            part.unit, part.by_evidence = unit, True
            draft.note(target, f"{part.column.name} is read in {unit.name}: {_BY_MANOEUVRES}.")
        elif len(units := _fitting_units(draft, part)) == 1 and target == "true_wind_speed_ms":
            part.unit = units_of("wind")[units[0]]
            draft.note(target, f"{part.column.name} is read in {units[0]}: no other unit gives a usual wind.")
        else:
            forces = ("Bft",) * bool((finite(draft.values(part)) <= 12).all() and draft.is_reports)
            draft.refuse(target, part.column, f"{part.column.name} has no unit", (*units, *forces))


def _relative_unit(draft: Draft) -> Unit | None:
    verdict = _verdict(draft, "rel_wind_speed_ms", "rel_wind_dir_deg")
    return verdict.unit if verdict and verdict.is_relative and verdict.headings == 0 else None


def _closing_units(draft: Draft, relative: Part, true: Part) -> tuple[Unit, Unit] | None:
    angle_deg, speed_kn = draft.known("rel_wind_dir_deg"), draft.first_known(*_SHIP_SPEEDS)
    if angle_deg is None or speed_kn is None:
        return None
    felt, blowing = draft.values(relative), np.abs(draft.values(true))
    under_way = np.where(speed_kn > 5, speed_kn * KNOT_MS, np.nan)
    choices = [
        [part.unit] if part.unit else [units_of("wind")[name] for name in _UNITS] for part in (relative, true)
    ]
    misfits = {}
    for first, second in product(*choices):
        if first and second and first.exponent == 1:
            true_ms = blowing**second.exponent * second.factor
            closed_ms = true_wind(felt * first.factor, angle_deg, under_way)[0]
            misfits[first, second] = middle(
                np.abs(closed_ms - true_ms) / (closed_ms + true_ms + 0.1), least=10
            )
    best, runner_up, *_ = [*sorted(misfits, key=misfits.__getitem__), None, None]
    return best if best and runner_up and misfits[best] < min(0.08, 0.4 * misfits[runner_up]) else None
