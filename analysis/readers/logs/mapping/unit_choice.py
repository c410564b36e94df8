"""Infers a column's unit from its data, where the header gives none."""

import re
from collections.abc import Callable, Iterable

import numpy as np

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import unit_in_cells
from analysis.readers.logs.headers.exports import is_platform_name
from analysis.readers.logs.headers.rules import channel_units, rules, standard_unit
from analysis.readers.logs.headers.vocabulary import units_of
from analysis.readers.logs.mapping.ais_units import tenths_unit
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.evidence import likely_power_kw, track_kn, under_way
from analysis.readers.logs.mapping.layout_mapping import (
    FUEL_DENSITY_RANGE_KG_M3,
    LayoutMapping,
    UnitUndecided,
)
from analysis.readers.logs.mapping.sample import finite, finite_median

# All the limits here are set by judgement.
# Marine diesels burn 0.16 to 0.23 kg for a kWh in service, which is 0.12 to 0.17 for a horsepower-hour.
_KG_PER_KWH, _KG_PER_HPH = (0.158, 0.26), (0.11, 0.15)
_LOAD_FRACTION_PEAK = (0.1, 1.2)  # a load whose highest value is in this range is not in per cent
_HIGHEST_LOAD_PCT = 120
_HIGHEST_MCR_SHARE = 1.1
_TOO_SMALL_KW, _TOO_SMALL_MCR_SHARE = 110, 0.05  # a power below both is not in kW
_PLAUSIBLE_POWER_RATIO = (0.2, 5)  # to the power estimated from her particulars
_POWER_UNIT_FACTOR, _TORQUE_UNIT_FACTOR = 1.12, 1.4  # how far torque times shaft speed may be from the power
_MOST_STRAY_DEGREES_SHARE = 0.02  # in a column of numbered sectors
_LEAST_SECTORS, _LEAST_RADIAN_VALUES, _LEAST_RADIAN_SPREAD = 4, 10, 3
_LEAST_MOVING_SPEED, _LEAST_TRACK_ROWS = 2, 10  # the speed is in the column's own unit
_TRACK_RATIO = (0.85, 1.15)  # for the quartiles of the speed from positions over the logged speed
_MINUTES_RATIO = (30, 70)

_UnitAndReason = tuple[str, str]  # the reason is empty for the usual unit


def resolve_units(mapping: LayoutMapping, targets: Iterable[str]) -> None:
    """Give a unit to each column of these targets. Fuel, positions and wind speeds have their own modules."""
    for target in targets:
        if target == "fuel_density" and not _is_by_volume(mapping):
            mapping.feeds.pop(target, None)
        if target not in mapping.feeds or rules()[target].quantity in ("", "coordinate"):
            continue
        parts = mapping.feeds[target].parts
        for part in parts:
            try:
                mapping.findings += resolve_part(mapping, target, part, parts)
            except UnitUndecided as undecided:
                cause, units = f"{part.column.name} {undecided}", undecided.units
                if target in CHANNELS:
                    mapping.withhold(target, part.column, cause, units)
                elif target != "wind_dir":
                    del mapping.feeds[target]
                else:
                    channels = ("true_wind_dir_deg", "rel_wind_dir_deg")
                    mapping.withhold(target, part.column, cause, units, channels)
                break


def _is_by_volume(mapping: LayoutMapping) -> bool:
    fuel = mapping.feeds.get("fuel_kg_h")
    return fuel is not None and any(part.unit and part.unit.times for part in fuel.parts)


def resolve_part(
    mapping: LayoutMapping, target: str, part: FeedColumn, together: list[FeedColumn]
) -> list[Finding]:
    """Give a column its unit, and return the notes for the user. `together` are the columns of its sum."""
    quantity, name, notes = rules()[target].quantity, part.column.name, []
    if part.unit is None:
        part.unit = unit_in_cells(mapping.first_cells(part.column)[:5], quantity)
    if target == "current_speed_kn" and any(
        re.match(r"-0?[.,]?[1-8]", cell) and cell not in ("-1", "-1.0")
        for cell in mapping.first_cells(part.column)
    ):
        raise UnitUndecided("has a sign, so it is only the current along the track", "kn")
    if part.meaning.unknown_unit and not _is_given(mapping, target):
        raise UnitUndecided(f"has an unknown unit, {part.meaning.unknown_unit}", *channel_units(target))
    if part.unit is None and quantity != "wind":
        if quantity in _SHAFT_UNIT_FINDERS:
            unit, reason = _SHAFT_UNIT_FINDERS[quantity](mapping, part, mapping.values(part) * len(together))
        elif tenths := tenths_unit(mapping, target, part):
            unit, reason = tenths, "this AIS export has whole tenths"
        else:
            unit, reason = _UNIT_FINDERS.get(quantity, _usual_unit)(mapping, target, part)
        part.unit = units_of(quantity)[unit]
        if reason:
            notes.append(f"{name} is read in {unit}: {reason}.")
        elif quantity not in ("direction", "angle", "duration", "rotation") and target in mapping.feeds:
            mapping.assumed_units.append(f"{name} in {unit}")
    if part.unit and part.unit.times == "mcr":
        if mapping.ship.engine.mcr_kw is None:
            raise UnitUndecided("is a share of MCR, and [engine] mcr_kw is not set", part.unit.name)
        values = finite(mapping.values(part))
        least, most = _LOAD_FRACTION_PEAK
        if part.scale == 1 and len(values) and least < values.max() <= most and (values % 1).any():
            part.scale = 100.0
            notes.append(f"{name} is read as a fraction of MCR: it never passes 1.2.")
    if part.unit and part.unit.amount and part.counter is None:
        part.counter = is_counter(mapping, target, part, part.unit)
        if part.counter:
            notes.append(f"{name} is read as a running counter.")
    return [Finding("assumed", note, "note", target) for note in notes]


def fitting_power_units(mapping: LayoutMapping, part: FeedColumn) -> tuple[str, ...]:
    """The units in which the column could be this ship's power, likeliest first."""
    ratio = finite_median(under_way(mapping, mapping.values(part))) / likely_power_kw(mapping)
    sizes = {name: units_of("power")[name].factor for name in ("kW", "PS", "hp", "MW", "W")}
    sizes["% MCR"] = 0.01 * (mapping.ship.engine.mcr_kw or np.inf)
    least, most = _PLAUSIBLE_POWER_RATIO
    return tuple(name for name, size in sizes.items() if np.isnan(ratio) or least < ratio * size < most)


def _is_given(mapping: LayoutMapping, target: str) -> bool:
    return target in mapping.feeds and mapping.feeds[target].given


def _usual_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    return standard_unit(target).name, ""


def _unit_by_size(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    """The first unit that puts the median in the channel's range. For units that differ greatly."""
    low, high = (
        (CHANNELS[target].low, CHANNELS[target].high) if target in CHANNELS else FUEL_DENSITY_RANGE_KG_M3
    )
    values = mapping.values(part)
    typical = finite_median(values[values != 0])
    units = units_of(rules()[target].quantity).values()
    unit = next((unit for unit in units if low <= typical * unit.factor + unit.offset <= high), None)
    if unit is None or unit == standard_unit(target):
        return _usual_unit(mapping, target, part)
    return unit.name, "its values fit no other unit"


def _direction_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    first = mapping.first_cells(part.column)
    if (
        not _is_given(mapping, target)
        and sum(bool(re.match(r"-?\d{3}", cell)) for cell in first) <= len(first) / 10
    ):
        values = finite(mapping.values(part))
        if mapping.step_h >= 1 and np.count_nonzero(values > 16) < _MOST_STRAY_DEGREES_SHARE * len(values):
            values = values[values <= 16]  # a few were typed in degrees
        distinct, whole = len(set(values)), bool((values % 1 == 0).all())
        if (
            whole
            and distinct >= _LEAST_SECTORS
            and values.min() >= 0
            and values.max() <= 16
            and mapping.step_h >= 1
        ):
            sectors = "16 sectors" if values.max() > 8 else "8 sectors"
            raise UnitUndecided("is in numbered sectors, which may count from north or from the bow", sectors)
        within_a_turn = (np.abs(values) < 2 * np.pi + 0.01).all()
        if (
            not whole
            and distinct >= _LEAST_RADIAN_VALUES
            and within_a_turn
            and np.ptp(values) > _LEAST_RADIAN_SPREAD
        ):
            raise UnitUndecided("may be in radians", "rad", "deg")
    return "deg", ""


def _speed_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    if "distance" in part.meaning.concepts:
        return "nm", ""
    usual = "m/s" if is_platform_name(part.column.words) else "kn"
    if (track := track_kn(mapping)) is not None:
        logged = mapping.values(part)
        ratios = finite(track / np.where(logged > _LEAST_MOVING_SPEED, logged, np.nan))
        # Rounded or repeated positions give scattered ratios, and then no unit fits both quartiles.
        low, high = np.percentile(ratios, [25, 75]) if len(ratios) >= _LEAST_TRACK_ROWS else (0, 0)
        for name in ("kn", "m/s", "km/h", "0.1 kn"):
            factor = units_of("speed")[name].factor
            if low / factor > _TRACK_RATIO[0] and high / factor < _TRACK_RATIO[1]:
                return name, "" if name == "kn" else "that fits the positions"
    return usual, ""


def _current_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    """Components come from ocean models, which work in m/s; officers write knots."""
    if target != "current_speed_kn":
        return "m/s", ""
    if not mapping.is_reports and not _is_given(mapping, target):
        raise UnitUndecided("may be in knots or m/s", "kn", "m/s")
    return "kn", ""


def _rotation_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    counted = (
        part.meaning.concepts & {"counter", "total"}
        or finite_median(mapping.values(part)) > CHANNELS["rpm"].high
    )
    return ("rev", "it counts revolutions") if counted else ("rpm", "")


def _fitting_unit(quantity: str, ratio: float, names: tuple[str, ...], most_factor: float) -> str | None:
    units = units_of(quantity)
    return next((name for name in names if 1 / most_factor < ratio / units[name].factor < most_factor), None)


def _median_ratio(above: Array, below: Array) -> float:
    return finite_median(above / np.where(below > 0, below, np.nan))


def _power_unit(mapping: LayoutMapping, part: FeedColumn, total: Array) -> _UnitAndReason:
    concepts = part.meaning.concepts
    if (
        "load" in concepts
        and "power" not in concepts
        and not finite_median(mapping.values(part)) > _HIGHEST_LOAD_PCT
    ):
        return "% MCR", ""
    rpm, torque_knm = mapping.channel_values("rpm"), mapping.channel_values("torque_knm")
    if rpm is not None and torque_knm is not None:
        ratio = _median_ratio(torque_knm * rpm * np.pi / 30, total)
        if name := _fitting_unit("power", ratio, ("kW", "MW", "W", "PS"), _POWER_UNIT_FACTOR):
            return name, "that fits torque and shaft speed"
    typical, mcr_kw = finite_median(under_way(mapping, total)), mapping.ship.engine.mcr_kw
    is_above_mcr = typical > _HIGHEST_MCR_SHARE * (mcr_kw or np.inf)
    if typical > 2 * CHANNELS["shaft_power_kw"].high:
        return "W", "its values fit no other unit"
    if typical < min(_TOO_SMALL_KW, _TOO_SMALL_MCR_SHARE * (mcr_kw or np.inf)):
        if len(fitting := fitting_power_units(mapping, part)) == 1:
            return fitting[0], "no other unit fits the ship"
        fitting = tuple(name for name in ("MW", "% MCR", "kW") if name in fitting)
        raise UnitUndecided("is too small for her power in kW" if mcr_kw else "may not be in kW", *fitting)
    if "horse" not in concepts and not is_above_mcr:
        return "kW", ""
    fuel_kg_h = mapping.channel_values("fuel_kg_h")
    specific_fuel = np.nan if fuel_kg_h is None else _median_ratio(under_way(mapping, fuel_kg_h), total)
    for name, (least, most) in (("kW", _KG_PER_KWH), ("PS", _KG_PER_HPH)):
        if least < specific_fuel < most:
            return name, "that fits the fuel"
    if is_above_mcr:
        raise UnitUndecided("is above the engine's MCR if it is in kW", "PS", "hp", "kW")
    if mcr_kw and not any(condition.power_kw for condition in mapping.ship.conditions):
        return "kW", "it may be horsepower, but with no reference curve that changes no result in per cent"
    raise UnitUndecided("may be in kW or in horsepower", "kW", "PS", "hp")


def _torque_unit(mapping: LayoutMapping, part: FeedColumn, total: Array) -> _UnitAndReason:
    rpm, power_kw = (
        mapping.channel_values("rpm"),
        mapping.first_channel_values("shaft_power_kw", "brake_power_kw"),
    )
    if rpm is not None and power_kw is not None:
        ratio = _median_ratio(power_kw, total * rpm * np.pi / 30)
        if name := _fitting_unit("torque", ratio, ("kNm", "Nm", "MNm", "t·m", "kgf·m"), _TORQUE_UNIT_FACTOR):
            return name, "that fits power and shaft speed"
    if finite_median(total[total > 0]) > CHANNELS["torque_knm"].high:
        raise UnitUndecided("may be in Nm or in kgf·m", "Nm", "kgf·m")
    return "kNm", ""


def looks_like_minutes(ratio: float) -> bool:
    """Whether a duration is in minutes, given its ratio to the hours between rows."""
    return _MINUTES_RATIO[0] < ratio < _MINUTES_RATIO[1]


def _duration_unit(mapping: LayoutMapping, target: str, part: FeedColumn) -> _UnitAndReason:
    is_minutes = looks_like_minutes(finite_median(mapping.values(part)) / mapping.step_h)
    return ("min", "that fits the time between reports") if is_minutes else ("h", "")


_SHAFT_UNIT_FINDERS = {"power": _power_unit, "torque": _torque_unit}
_UNIT_FINDERS: dict[str, Callable[[LayoutMapping, str, FeedColumn], _UnitAndReason]] = {
    "speed": _speed_unit,
    "current": _current_unit,
    "direction": _direction_unit,
    "rotation": _rotation_unit,
    "duration": _duration_unit,
    "temperature": _unit_by_size,
    "pressure": _unit_by_size,
    "density": _unit_by_size,
}
