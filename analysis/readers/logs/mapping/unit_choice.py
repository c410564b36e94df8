"""Settles the units that headers leave out, and which amounts are running counters."""

import re
from collections.abc import Callable

import numpy as np

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import unit_in_cells
from analysis.readers.logs.cells.positions import looks_packed
from analysis.readers.logs.headers.rules import channel_units, rules, standard_unit
from analysis.readers.logs.headers.vocabulary import Unit, units_of
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.draft import Draft, finite, label, middle
from analysis.units import Array

_FIRST = (
    "lat",
    "lon",
    "rpm",
    "period_h",
    "sog_kn",
    "stw_kn",
    "shaft_power_kw",
    "brake_power_kw",
    "fuel_kg_h",
)
_FUEL_KG_PER_KWH = (0.14, 0.30)


class Undecided(Exception):
    """The data does not show the unit; the arguments are the cause and the units that it may be."""


def settle_units(draft: Draft) -> None:
    """Wind speeds are left to settle_wind."""
    for target in dict.fromkeys([*_FIRST, *draft.feeds]):
        if target == "fuel_density" and not _is_by_volume(draft):
            draft.feeds.pop(target, None)
        if target not in draft.feeds or not rules()[target].quantity:
            continue
        for part in draft.feeds[target].parts:
            try:
                if target in draft.feeds:
                    _settle(draft, target, part)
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


def _settle(draft: Draft, target: str, part: Part) -> None:
    quantity = rules()[target].quantity
    if part.unit is None:
        part.unit = unit_in_cells(draft.table.sample(part.column.place)[:5], quantity)
    if quantity == "coordinate":
        return _settle_coordinate(draft, part)
    if target == "current_speed_kn" and any(
        re.match(r"-0?[.,]?[1-8]", cell) for cell in draft.table.sample(part.column.place)
    ):
        raise Undecided("has a sign, so it is only the current along the track", "kn")
    if part.meaning.strange_unit and not draft.feeds[target].given:
        raise Undecided(f"has an unknown unit, {part.meaning.strange_unit}", *channel_units(target))
    if part.unit is None and quantity != "wind":
        name, reason = _JUDGES.get(quantity, _usual)(draft, target, part)
        part.unit = units_of(quantity)[name]
        if reason:
            draft.note(target, f"{part.column.name} is read in {name}: {reason}.")
        elif quantity not in ("direction", "angle", "duration", "rotation"):
            draft.assumed_units.append(f"{part.column.name} in {name}")
    if part.unit and part.unit.times == "mcr":
        _settle_load(draft, part)
    if part.unit and part.unit.amount and part.counter is None:
        part.counter = _is_counter(draft, target, part, part.unit)
    return None


def _settle_coordinate(draft: Draft, part: Part) -> None:
    """Beside a hemisphere, 30.5 is degrees and 0030.5 or 3030.5 is degrees and minutes."""
    if part.unit and part.unit.name == "ddmm":
        part.packed = True
        return
    cells = draft.table.examples(part.column.place)[:8]
    if not part.within and cells and sum(map(looks_packed, cells)) > len(cells) / 2:
        part.packed = True
    elif not part.within and part.meaning.rank >= 0 and "lat" in draft.feeds and "lon" in draft.feeds:
        other = draft.feeds["lon" if part.meaning.target == "lat" else "lat"].parts[0]
        beside = draft.table.examples(other.column.place)
        part.packed = True if beside and all(map(looks_packed, beside)) else None
    part.unit = units_of("coordinate")["ddmm"] if part.packed else part.unit or standard_unit("lat")


def _usual(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    return standard_unit(target).name, ""


def _by_size(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    """For quantities whose units give figures far apart."""
    low, high = (CHANNELS[target].low, CHANNELS[target].high) if target in CHANNELS else (400, 1100)
    values = draft.values(part)
    typical = middle(values[values != 0])
    units = units_of(rules()[target].quantity).values()
    unit = next((unit for unit in units if low <= typical * unit.factor + unit.offset <= high), None)
    if unit is None or unit == standard_unit(target):
        return _usual(draft, target, part)
    return unit.name, "its values fit no other unit"


def _direction(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    first = draft.table.sample(part.column.place)
    if not draft.feeds[target].given and all(len(cell.partition(".")[0].lstrip("-")) <= 2 for cell in first):
        values = finite(draft.values(part))
        distinct, whole = len(set(values)), bool((values % 1 == 0).all())
        if whole and distinct >= 4 and values.min() >= 0 and values.max() <= 16 and draft.step_h >= 1:
            raise Undecided("looks like numbered sectors rather than degrees", "deg")
        if not whole and distinct >= 10 and (np.abs(values) < 2 * np.pi + 0.01).all() and np.ptp(values) > 3:
            raise Undecided("may be in radians", "rad", "deg")
    return "deg", ""


def _speed(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    if "distance" in part.meaning.concepts:
        return "nm", ""
    lat, lon = draft.known("lat"), draft.known("lon")
    if lat is not None and lon is not None and not any(name.endswith("_minutes") for name in draft.feeds):
        east_deg = ((np.diff(lon) + 180) % 360 - 180) * np.cos(np.radians(lat[1:]))
        track_kn = 60 * np.hypot(np.diff(lat), east_deg) / np.diff(draft.hours)
        logged = draft.values(part)[1:]
        ratios = finite(track_kn / np.where(logged > 2, logged, np.nan))
        # Positions that are rounded or held give a ragged track, which shows nothing.
        low, high = np.percentile(ratios, [25, 75]) if len(ratios) >= 10 else (0, 0)
        for name in ("m/s", "km/h"):
            if low / (factor := units_of("speed")[name].factor) > 0.85 and high / factor < 1.15:
                return name, "that fits the positions"
    return "kn", ""


def _current(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    """Components come from ocean models, which work in m/s; officers write knots."""
    if target != "current_speed_kn":
        return "m/s", ""
    if not draft.is_reports and not draft.feeds[target].given:
        raise Undecided("may be in knots or m/s", "kn", "m/s")
    return "kn", ""


def _rotation(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    counted = (
        part.meaning.concepts & {"counter", "total"} or middle(draft.values(part)) > CHANNELS["rpm"].high
    )
    return ("rev", "it counts revolutions") if counted else ("rpm", "")


def _fitting(quantity: str, ratio: float, names: tuple[str, ...], within: float) -> str | None:
    units = units_of(quantity)
    return next((name for name in names if 1 / within < ratio / units[name].factor < within), None)


def _ratio(above: Array, below: Array) -> float:
    return middle(above / np.where(below > 0, below, np.nan))


def _power(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    if (
        "load" in part.meaning.concepts
        and "power" not in part.meaning.concepts
        and not (middle(draft.values(part)) > 120)
    ):
        return "% MCR", ""
    values = draft.values(part)
    rpm, torque_knm = draft.known("rpm"), draft.known("torque_knm")
    if rpm is not None and torque_knm is not None:
        ratio = _ratio(torque_knm * rpm * np.pi / 30, values * len(draft.feeds[target].parts))
        if name := _fitting("power", ratio, ("kW", "MW", "W"), 1.12):
            return name, "that fits torque and shaft speed"
        if _fitting("power", ratio, ("PS",), 1.12):
            raise Undecided("is in horsepower, metric or British", "PS", "hp")
    if "horse" in part.meaning.concepts:
        raise Undecided("may be in kW or in horsepower", "kW", "PS", "hp")
    speed_kn = draft.first_known("stw_kn", "sog_kn")
    typical = middle(values[(values > 0) & (True if speed_kn is None else speed_kn > 5)])
    mcr_kw = draft.ship.engine.mcr_kw
    if typical > 2 * CHANNELS[target].high:
        return "W", "its values fit no other unit"
    if typical < min(110, 0.05 * (mcr_kw or np.inf)):
        raise Undecided("may be in MW, in % of MCR or in kW", "MW", "% MCR", "kW")
    if mcr_kw and typical > 1.1 * mcr_kw:
        raise Undecided("is above the engine's MCR if it is in kW", "PS", "hp", "W", "kW")
    return "kW", ""


def _torque(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    values = draft.values(part)
    rpm, power_kw = draft.known("rpm"), draft.first_known("shaft_power_kw", "brake_power_kw")
    if rpm is not None and power_kw is not None:
        ratio = _ratio(power_kw, values * len(draft.feeds[target].parts) * rpm * np.pi / 30)
        if name := _fitting("torque", ratio, ("kNm", "Nm", "MNm", "t·m", "kgf·m"), 1.4):
            return name, "that fits power and shaft speed"
    if middle(values[values > 0]) > CHANNELS[target].high:
        raise Undecided("may be in Nm or in kgf·m", "Nm", "kgf·m")
    return "kNm", ""


def _fuel(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    """Litres and kilograms are too alike to be told apart, so a flow always needs its unit."""
    parts = draft.feeds[target].parts
    total = np.nansum([draft.values(each) for each in parts], axis=0)
    if draft.is_reports and "flow" not in part.meaning.concepts and not middle(total) > 400:
        return "t", ""
    power_kw = draft.first_known("shaft_power_kw", "brake_power_kw")
    per_kw = np.nan if power_kw is None else _ratio(total, power_kw)
    for name in ("t/day", "t/h", *(("kg/h",) if "mass" in part.meaning.concepts else ())):
        if _FUEL_KG_PER_KWH[0] < per_kw * units_of("fuel")[name].factor < _FUEL_KG_PER_KWH[1]:
            return name, "that fits the power"
    if draft.feeds[target].given:
        return "kg/h", ""
    raise Undecided("has no unit", "kg/h", "l/h", "t/day", "t")


def _duration(draft: Draft, target: str, part: Part) -> tuple[str, str]:
    return (
        ("min", "that fits the time between reports")
        if 30 < middle(draft.values(part)) / draft.step_h < 70
        else ("h", "")
    )


def _settle_load(draft: Draft, part: Part) -> None:
    if draft.ship.engine.mcr_kw is None:
        message = f"{part.column.name} is a share of MCR, so it is not used until [engine] mcr_kw is set."
        draft.findings.append(Finding("ambiguous_column", message, channel=part.meaning.target))
        draft.feeds.pop(part.meaning.target, None)
        return
    values = finite(draft.values(part))
    if part.scale == 1 and len(values) and 0.1 < values.max() <= 1.2 and (values % 1).any():
        part.scale = 100.0
        draft.note(
            part.meaning.target, f"{part.column.name} is read as a fraction of MCR: it never passes 1.2."
        )


def _is_counter(draft: Draft, target: str, part: Part, unit: Unit) -> bool:
    values = finite(draft.values(part))
    changes = np.diff(values)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    resets = int((values[1:] < 0.3 * values[:-1]).sum())
    too_large = middle(values) * unit.factor / min(draft.step_h, 24) > CHANNELS[target].high
    named = "counter" in part.meaning.concepts
    if falls >= 8 and rises <= falls / 6:
        raise Undecided(f"keeps falling, like what remains rather than the {label(target)}")
    if (
        rises
        and falls - resets <= rises / 20
        and resets <= rises / 4 + named
        and (rises >= 8 or named or too_large)
    ):
        draft.note(target, f"{part.column.name} is read as a running counter: it keeps rising.")
        return True
    if named and not rises and not falls:
        return True
    if not falls and rises >= 2 and values[-1] > 2.5 * values[0] > 0:
        raise Undecided("may be a running counter or an amount for each row; add counter = true or false")
    return False


_JUDGES: dict[str, Callable[[Draft, str, Part], tuple[str, str]]] = {
    "speed": _speed,
    "current": _current,
    "direction": _direction,
    "rotation": _rotation,
    "power": _power,
    "torque": _torque,
    "fuel": _fuel,
    "duration": _duration,
    "temperature": _by_size,
    "pressure": _by_size,
    "density": _by_size,
}
