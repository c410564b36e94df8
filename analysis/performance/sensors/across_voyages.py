"""Faults that show only beside other sensors and other voyages: speed log, shaft meter, anemometer."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.digest import Digest
from analysis.performance.sensors.comparisons import (
    Comparisons,
    compare_sensors,
    hours_with,
    typical_log_ratio,
)
from analysis.performance.sensors.shifts import shifts_of, strongest
from analysis.physics.spectra import developed_sea_height
from analysis.ship.model import Ship
from analysis.units import Array

# A voyage's place, what is wrong, and how many points of performance value it may be worth.
Suspicion = tuple[int, Finding, float]

_LOG_STEP = 0.02
_LOG_BIAS = 0.03
_PROPELLER_ERROR = 0.006  # from voyage to voyage, and again as the wake changes with fouling
_MIN_LEVERAGE = 0.3
_METER_STEP = 0.055
_METER_BIAS = {True: 0.08, False: 0.15}  # by whether the ship has its own SFOC curve
_VEER_DEG = 20.0
_WIND_RATIO = 1.3
_POINTS_PER_POWER = 100 / 3
_MAX_SHIFTS = 3


def with_sensor_checks(digests: Sequence[Digest], ship: Ship) -> list[Digest]:
    checked = list(digests)
    if checked:
        with np.errstate(all="ignore"):
            compared = compare_sensors(digests)
            log_error = _speed_log_errors(compared)
            suspicions = [
                *_speed_log(digests, log_error),
                *_shaft_meter(digests, compared, log_error, ship),
                *_anemometer(digests),
            ]
        for place, finding, points in suspicions:
            checked[place] = checked[place].with_finding(finding, points if finding.level != "note" else 0.0)
    return checked


def _off(log_ratio: float) -> str:
    return f"{abs(100 * np.expm1(log_ratio)):.0f} % {'high' if log_ratio > 0 else 'low'}"


def _speed_log_errors(compared: Comparisons) -> Array:
    """Each voyage's log error; 0 where none is shown. Currents can mimic one, but the propeller ignores them."""
    seen, noise = compared.log_over_gps, compared.log_over_gps_error
    errors = np.zeros(len(seen))
    leverage = compared.log_leverage if compared.log_leverage >= _MIN_LEVERAGE else np.nan
    alone_z = np.sqrt(5.5 + 2 * np.log(len(seen)))  # more voyages give chance more runs to choose from
    for _ in range(_MAX_SHIFTS):
        gps = shifts_of(seen - errors, noise)
        own_error = _PROPELLER_ERROR / np.nan_to_num(leverage, nan=1.0)
        propeller = shifts_of(
            compared.propeller / leverage - errors, np.full(len(seen), own_error), own_error / 2
        )
        gps_z, propeller_z = gps.size / gps.error, propeller.size / propeller.error
        agree = np.abs(gps.size - propeller.size) < 2.5 * np.hypot(gps.error, propeller.error)
        both = (
            agree
            & (gps_z * np.sign(propeller_z) > alone_z / 2)
            & (np.abs(propeller_z) > 2.5)
            & (np.abs(propeller.size) > _LOG_STEP)
        )
        contradicted = ~agree & (np.abs(propeller.size) < np.abs(gps.size) / 2) | (
            np.abs(propeller.size) < _LOG_STEP / 2
        )
        alone = (np.abs(gps_z) > alone_z) & (np.abs(gps.size) > _LOG_STEP) & ~contradicted
        run = strongest(np.where(both | alone, gps_z**2 + np.where(both, propeller_z**2, 0), 0))
        if run is None:
            break
        at = run.start, run.stop
        errors[run] += propeller.size[at] if both[at] else gps.size[at]
    known = np.isfinite(seen)
    if not known.any():
        return errors
    # Currents average out in the long run, so GPS also says which side of a step is the wrong one.
    weight = noise[known] ** -2.0
    offset, offset_error = float(np.average((seen - errors)[known], weights=weight)), weight.sum() ** -0.5
    if abs(offset + errors[0]) > _LOG_BIAS + 2 * offset_error and not errors.any():
        errors += offset
    elif errors.any():
        levels = np.unique(errors)
        errors -= levels[np.abs(levels + offset).argmin()] if abs(offset) > 2 * offset_error else 0
    return np.where(known & (np.abs(errors) >= _LOG_STEP), errors, 0)


def _speed_log(digests: Sequence[Digest], errors: Array) -> Iterator[Suspicion]:
    for place in np.flatnonzero(errors).tolist():
        alike = [digests[other].facts.id for other in np.flatnonzero(errors == errors[place])]
        over = alike[0] if len(alike) == 1 else f"{alike[0]} to {alike[-1]}"
        in_use = digests[place].facts.speed_source == "stw"
        remedy = "Calibrate it, or set speed_source to sog." if in_use else "It is not used here."
        message = f"The speed log reads about {_off(errors[place])} against GPS over {over}. {remedy}"
        yield (
            place,
            Finding("speed_log", message, "fault" if in_use else "note", "stw_kn"),
            130 * abs(errors[place]),
        )


def _shaft_meter(
    digests: Sequence[Digest], compared: Comparisons, log_error: Array, ship: Ship
) -> Iterator[Suspicion]:
    against_fuel = compared.meter_over_fuel
    bias = _METER_BIAS[bool(ship.engine.sfoc_power_kw)]
    sound = against_fuel[np.abs(against_fuel) < bias]
    usual = float(np.median(sound[: max(3, len(sound) // 4)])) if len(sound) else 0.0
    propeller = compared.propeller - compared.log_leverage * log_error
    for place, digest in enumerate(digests):
        source, off_fuel, off_law = digest.facts.power_source, against_fuel[place] - usual, propeller[place]
        has_fuel = "fuel_kw" in digest.readings
        if abs(off_fuel) > (_METER_STEP if len(sound) else bias):
            size, evidence = off_fuel, "the power that the fuel gives"
            if len(sound) and abs(off_law) < abs(off_fuel) / 3:
                message = f"Fuel reads {_off(-off_fuel)} against the shaft meter, which rpm bears out. Check the flow meter and the fuel's calorific value."
                level: Level = "fault" if source == "fuel" else "note"
                yield (
                    place,
                    Finding("shaft_meter", message, level, "fuel_kg_h"),
                    1.3 * _POINTS_PER_POWER * abs(size),
                )
                continue
        elif (
            np.isnan(off_fuel)
            and abs(off_law) > _METER_STEP
            and not _propeller_was_changed(ship, digest, digests[0])
        ):
            size, evidence = off_law, "what this rpm took on her first voyages"
        else:
            continue
        remedy = "Check its zero" + (", or set power_source to fuel." if has_fuel else ".")
        message = f"The shaft meter reads {_off(size)} against {evidence}. {'It is not used here.' if source == 'fuel' else remedy}"
        level = "note" if source == "fuel" else "fault"
        yield (
            place,
            Finding("shaft_meter", message, level, "shaft_power_kw"),
            1.3 * _POINTS_PER_POWER * abs(size),
        )


def _propeller_was_changed(ship: Ship, digest: Digest, first: Digest) -> bool:
    return any(
        event.kind == "retrofit" and first.facts.start.date() < event.date <= digest.facts.start.date()
        for event in ship.events
    )


def _anemometer(digests: Sequence[Digest]) -> Iterator[Suspicion]:
    against_sea = np.array([_wind_over_sea(digest) for digest in digests])
    known = against_sea[np.isfinite(against_sea)]
    for place, digest in enumerate(digests):
        against_weather = typical_log_ratio(digest.readings, "wind_ms", "reported_wind_ms")
        off_sea = against_sea[place] - (np.median(known[:5]) if len(known) >= 4 else np.nan)
        veer_deg, hours = _veer_deg(digest), hours_with(digest.readings, "wind_ms")
        if abs(veer_deg) > _VEER_DEG:
            evidence = f"puts the wind {abs(veer_deg):.0f} deg to the {'right' if veer_deg > 0 else 'left'} of the weather data"
        elif abs(against_weather) > np.log(_WIND_RATIO):
            evidence = f"reads {_off(against_weather)} against the weather data"
        elif np.isnan(against_weather) and (
            abs(off_sea) > np.log(_WIND_RATIO) or abs(against_sea[place]) > 2 * np.log(_WIND_RATIO)
        ):
            evidence = f"reads {_off(against_sea[place] if np.isnan(off_sea) or abs(off_sea) < 0.2 else off_sea)} for the sea that was running"
        elif hours is not None and len(hours["wind_ms"]) > 120 and np.median(hours["wind_ms"]) > 20:
            evidence = "gives a gale for most of the voyage"
        else:
            continue
        in_use = digest.facts.wind_source == "anemometer"
        remedy = "Check it and its unit" + (
            ", or set wind_source to weather." if np.isfinite(against_weather) else "."
        )
        finding = Finding(
            "anemometer",
            f"The anemometer {evidence}. {remedy}",
            "warning" if in_use else "note",
            "rel_wind_speed_ms",
        )
        wind_kw, power_kw = digest.hours.get("wind_scale_kw"), digest.hours.get("power_kw")
        yield (
            place,
            finding,
            0.0 if wind_kw is None else 0.5 * _POINTS_PER_POWER * float(np.mean(wind_kw / power_kw)),
        )


def _wind_over_sea(digest: Digest) -> float:
    """The measured wind over the one that would raise the hindcast's wind sea."""
    hours = hours_with(digest.readings, "wind_ms", "wind_wave_height_m")
    if hours is None or (running := hours["wind_wave_height_m"] > 0.6).sum() < 48:
        return np.nan
    return (
        float(
            np.median(np.log(developed_sea_height(hours["wind_ms"]) / hours["wind_wave_height_m"])[running])
        )
        / 2
    )


def _veer_deg(digest: Digest) -> float:
    hours = hours_with(digest.readings, "wind_ms")
    if hours is None or "veer_cos" not in hours:
        return np.nan
    fresh = (hours["wind_ms"] > 6) & np.isfinite(hours["veer_cos"])
    if fresh.sum() < 48:
        return np.nan
    return float(np.degrees(np.arctan2(hours["veer_sin"][fresh].mean(), hours["veer_cos"][fresh].mean())))
