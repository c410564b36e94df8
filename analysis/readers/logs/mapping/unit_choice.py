"""Settles the units that headers leave out."""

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
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.draft import Draft, Undecided
from analysis.readers.logs.mapping.evidence import likely_power_kw, track_kn, under_way
from analysis.readers.logs.mapping.sample import finite, middle

# Marine diesels burn 0.16 to 0.23 kg for a kWh in service, which is 0.12 to 0.17 for a horsepower-hour.
_KG_PER_KWH, _KG_PER_HPH = (0.158, 0.26), (0.11, 0.15)
_Judged = tuple[str, str]  # a unit, and the reason if it is not just the usual one


def settle_units(draft: Draft, targets: Iterable[str]) -> None:
    """Fuel, positions and wind speeds have their own modules."""
    for target in targets:
        if target == "fuel_density" and not _is_by_volume(draft):
            draft.feeds.pop(target, None)
        if target not in draft.feeds or rules()[target].quantity in ("", "coordinate"):
            continue
        parts = draft.feeds[target].parts
        for part in parts:
            try:
                draft.findings += settle_part(draft, target, part, parts)
            except Undecided as open_point:
                cause, *units = open_point.args
                if target in CHANNELS:
                    draft.refuse(target, part.column, f"{part.column.name} {cause}", tuple(units))
                elif target != "wind_dir":
                    del draft.feeds[target]
                else:
                    channels = ("true_wind_dir_deg", "rel_wind_dir_deg")
                    draft.refuse(target, part.column, f"{part.column.name} {cause}", tuple(units), channels)
                break


def _is_by_volume(draft: Draft) -> bool:
    fuel = draft.feeds.get("fuel_kg_h")
    return fuel is not None and any(part.unit and part.unit.times for part in fuel.parts)


def settle_part(draft: Draft, target: str, part: Part, together: list[Part]) -> list[Finding]:
    """Gives it a unit, and returns what the user should be told if it is used. `together` are added up."""
    quantity, name, notes = rules()[target].quantity, part.column.name, []
    if part.unit is None:
        part.unit = unit_in_cells(draft.first_cells(part.column)[:5], quantity)
    if target == "current_speed_kn" and any(
        re.match(r"-0?[.,]?[1-8]", cell) and cell not in ("-1", "-1.0")
        for cell in draft.first_cells(part.column)
    ):
        raise Undecided("has a sign, so it is only the current along the track", "kn")
    if part.meaning.strange_unit and not _is_given(draft, target):
        raise Undecided(f"has an unknown unit, {part.meaning.strange_unit}", *channel_units(target))
    if part.unit is None and quantity != "wind":
        if quantity in _SHAFT_JUDGES:
            unit, reason = _SHAFT_JUDGES[quantity](draft, part, draft.values(part) * len(together))
        elif tenths := tenths_unit(draft, target, part):
            unit, reason = tenths, "this AIS export has whole tenths"
        else:
            unit, reason = _JUDGES.get(quantity, _usual)(draft, target, part)
        part.unit = units_of(quantity)[unit]
        if reason:
            notes.append(f"{name} is read in {unit}: {reason}.")
        elif quantity not in ("direction", "angle", "duration", "rotation") and target in draft.feeds:
            draft.assumed_units.append(f"{name} in {unit}")
    if part.unit and part.unit.times == "mcr":
        if draft.ship.engine.mcr_kw is None:
            raise Undecided("is a share of MCR, and [engine] mcr_kw is not set", part.unit.name)
        values = finite(draft.values(part))
        if part.scale == 1 and len(values) and 0.1 < values.max() <= 1.2 and (values % 1).any():
            part.scale = 100.0
            notes.append(f"{name} is read as a fraction of MCR: it never passes 1.2.")
    if part.unit and part.unit.amount and part.counter is None:
        part.counter = is_counter(draft, target, part, part.unit)
        notes += [f"{name} is read as a running counter."] * part.counter
    return [Finding("assumed", note, "note", target) for note in notes]


def fitting_power_units(draft: Draft, part: Part) -> tuple[str, ...]:
    """Those in which the column could drive this ship, likeliest first."""
    ratio = middle(under_way(draft, draft.values(part))) / likely_power_kw(draft)
    sizes = {name: units_of("power")[name].factor for name in ("kW", "PS", "hp", "MW", "W")}
    sizes["% MCR"] = 0.01 * (draft.ship.engine.mcr_kw or np.inf)
    return tuple(name for name, size in sizes.items() if np.isnan(ratio) or 0.2 < ratio * size < 5)


def _is_given(draft: Draft, target: str) -> bool:
    return target in draft.feeds and draft.feeds[target].given


def _usual(draft: Draft, target: str, part: Part) -> _Judged:
    return standard_unit(target).name, ""


def _by_size(draft: Draft, target: str, part: Part) -> _Judged:
    """For quantities whose units give figures far apart."""
    low, high = (CHANNELS[target].low, CHANNELS[target].high) if target in CHANNELS else (400, 1100)
    values = draft.values(part)
    typical = middle(values[values != 0])
    units = units_of(rules()[target].quantity).values()
    unit = next((unit for unit in units if low <= typical * unit.factor + unit.offset <= high), None)
    if unit is None or unit == standard_unit(target):
        return _usual(draft, target, part)
    return unit.name, "its values fit no other unit"


def _direction(draft: Draft, target: str, part: Part) -> _Judged:
    first = draft.first_cells(part.column)
    if (
        not _is_given(draft, target)
        and sum(bool(re.match(r"-?\d{3}", cell)) for cell in first) <= len(first) / 10
    ):
        values = finite(draft.values(part))
        if draft.step_h >= 1 and np.count_nonzero(values > 16) < 0.02 * len(values):
            values = values[values <= 16]  # a few were typed in degrees
        distinct, whole = len(set(values)), bool((values % 1 == 0).all())
        if whole and distinct >= 4 and values.min() >= 0 and values.max() <= 16 and draft.step_h >= 1:
            sectors = "16 sectors" if values.max() > 8 else "8 sectors"
            raise Undecided("is in numbered sectors, which may count from north or from the bow", sectors)
        if not whole and distinct >= 10 and (np.abs(values) < 2 * np.pi + 0.01).all() and np.ptp(values) > 3:
            raise Undecided("may be in radians", "rad", "deg")
    return "deg", ""


def _speed(draft: Draft, target: str, part: Part) -> _Judged:
    if "distance" in part.meaning.concepts:
        return "nm", ""
    usual = "m/s" if is_platform_name(part.column.words) else "kn"
    if (track := track_kn(draft)) is not None:
        logged = draft.values(part)
        ratios = finite(track / np.where(logged > 2, logged, np.nan))
        # Positions that are rounded or held give a ragged track, which shows nothing.
        low, high = np.percentile(ratios, [25, 75]) if len(ratios) >= 10 else (0, 0)
        for name in ("kn", "m/s", "km/h", "0.1 kn"):
            if low / (factor := units_of("speed")[name].factor) > 0.85 and high / factor < 1.15:
                return name, "that fits the positions" * (name != "kn")
    return usual, ""


def _current(draft: Draft, target: str, part: Part) -> _Judged:
    """Components come from ocean models, which work in m/s; officers write knots."""
    if target != "current_speed_kn":
        return "m/s", ""
    if not draft.is_reports and not _is_given(draft, target):
        raise Undecided("may be in knots or m/s", "kn", "m/s")
    return "kn", ""


def _rotation(draft: Draft, target: str, part: Part) -> _Judged:
    counted = (
        part.meaning.concepts & {"counter", "total"} or middle(draft.values(part)) > CHANNELS["rpm"].high
    )
    return ("rev", "it counts revolutions") if counted else ("rpm", "")


def _fitting(quantity: str, ratio: float, names: tuple[str, ...], within: float) -> str | None:
    units = units_of(quantity)
    return next((name for name in names if 1 / within < ratio / units[name].factor < within), None)


def _ratio(above: Array, below: Array) -> float:
    return middle(above / np.where(below > 0, below, np.nan))


def _power(draft: Draft, part: Part, total: Array) -> _Judged:
    concepts = part.meaning.concepts
    if "load" in concepts and "power" not in concepts and not middle(draft.values(part)) > 120:
        return "% MCR", ""
    rpm, torque_knm = draft.known("rpm"), draft.known("torque_knm")
    if rpm is not None and torque_knm is not None:
        ratio = _ratio(torque_knm * rpm * np.pi / 30, total)
        if name := _fitting("power", ratio, ("kW", "MW", "W", "PS"), 1.12):
            return name, "that fits torque and shaft speed"
    typical, mcr_kw = middle(under_way(draft, total)), draft.ship.engine.mcr_kw
    is_above_mcr = typical > 1.1 * (mcr_kw or np.inf)
    if typical > 2 * CHANNELS["shaft_power_kw"].high:
        return "W", "its values fit no other unit"
    if typical < min(110, 0.05 * (mcr_kw or np.inf)):
        if len(fitting := fitting_power_units(draft, part)) == 1:
            return fitting[0], "no other unit fits the ship"
        fitting = tuple(name for name in ("MW", "% MCR", "kW") if name in fitting)
        raise Undecided("is too small for her power in kW" if mcr_kw else "may not be in kW", *fitting)
    if "horse" not in concepts and not is_above_mcr:
        return "kW", ""
    fuel_kg_h = draft.known("fuel_kg_h")
    burnt = np.nan if fuel_kg_h is None else _ratio(under_way(draft, fuel_kg_h), total)
    for name, (least, most) in (("kW", _KG_PER_KWH), ("PS", _KG_PER_HPH)):
        if least < burnt < most:
            return name, "that fits the fuel"
    if is_above_mcr:
        raise Undecided("is above the engine's MCR if it is in kW", "PS", "hp", "kW")
    if mcr_kw and not any(condition.power_kw for condition in draft.ship.conditions):
        return "kW", "it may be horsepower, but with no reference curve that changes no result in per cent"
    raise Undecided("may be in kW or in horsepower", "kW", "PS", "hp")


def _torque(draft: Draft, part: Part, total: Array) -> _Judged:
    rpm, power_kw = draft.known("rpm"), draft.first_known("shaft_power_kw", "brake_power_kw")
    if rpm is not None and power_kw is not None:
        ratio = _ratio(power_kw, total * rpm * np.pi / 30)
        if name := _fitting("torque", ratio, ("kNm", "Nm", "MNm", "t·m", "kgf·m"), 1.4):
            return name, "that fits power and shaft speed"
    if middle(total[total > 0]) > CHANNELS["torque_knm"].high:
        raise Undecided("may be in Nm or in kgf·m", "Nm", "kgf·m")
    return "kNm", ""


def _duration(draft: Draft, target: str, part: Part) -> _Judged:
    is_minutes = 30 < middle(draft.values(part)) / draft.step_h < 70
    return ("min", "that fits the time between reports") if is_minutes else ("h", "")


_SHAFT_JUDGES = {"power": _power, "torque": _torque}
_JUDGES: dict[str, Callable[[Draft, str, Part], _Judged]] = {
    "speed": _speed,
    "current": _current,
    "direction": _direction,
    "rotation": _rotation,
    "duration": _duration,
    "temperature": _by_size,
    "pressure": _by_size,
    "density": _by_size,
}
