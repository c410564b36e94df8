"""Findings on a shaft meter or a fuel meter that steps, drifts, or has always been off."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.causes import FUEL, FUEL_METER, POWER_METER
from analysis.performance.sensors.changes import Change
from analysis.performance.sensors.hull_levels import SPEED_PER_POWER
from analysis.performance.sensors.spells import Spells
from analysis.performance.sensors.suspicions import Suspicion, errors_of, going_by, how_far, spoilt_voyages
from analysis.performance.sensors.witnesses import Witness
from analysis.ship.model import Ship

_LEAST_ERROR = 0.05
# Beyond what an engine in service, or a typical SFOC curve in place of her own, can explain.
_POSSIBLE_BIAS, _SURE_BIAS, _SURE_BIAS_WITHOUT_SFOC = 0.065, 0.08, 0.16
_FASTER_THAN_CLEAN = 0.01
_LEAST_HOURS = 24


def power_meter_suspicions(
    spells: Spells, changes: Sequence[Change], fuel: Witness, ship: Ship
) -> Iterator[Suspicion]:
    changes, named = [_on_the_right_side(change, spells) for change in changes], set()
    for each in spoilt_voyages(POWER_METER, changes, spells, _LEAST_ERROR):
        named.add(each.place)
        suspect = _shaft_meter if spells.has_meter else _fuel_meter
        yield suspect(spells, each.place, each.reading + going_by(each.witnesses), each.level, each.error)
    for each in spoilt_voyages(FUEL_METER, changes, spells, _LEAST_ERROR):
        named.add(each.place)
        yield _fuel_meter(
            spells, each.place, f"{each.reading}, going by the shaft meter", each.level, each.error
        )
    compared = np.isfinite(fuel.values)
    if spells["hours"][compared].sum() < _LEAST_HOURS:
        return
    bias, _ = fuel.level(errors_of(POWER_METER, changes, spells) - errors_of(FUEL_METER, changes, spells))
    if abs(bias) > _POSSIBLE_BIAS:
        for place in np.unique(spells.voyage[compared]).tolist():
            if place not in named:
                yield _lasting_bias(spells, place, bias, _is_sure(spells, bias, ship), ship)


def _is_sure(spells: Spells, bias: float, ship: Ship) -> bool:
    """A meter that reads low also makes her seem faster than a clean hull, until she has fouled."""
    if abs(bias) > (_SURE_BIAS if ship.engine.sfoc_power_kw else _SURE_BIAS_WITHOUT_SFOC):
        return True
    return bias < 0 and _faster_than_clean(spells, np.ones(len(spells), bool))


def _faster_than_clean(spells: Spells, chosen: Mask) -> bool:
    has_curve = np.array([each.facts.curve is not None for each in spells.digests])[spells.voyage]
    faster = spells["hull"] - 2 * spells["hull_error"] > _FASTER_THAN_CLEAN
    return bool((faster & chosen & has_curve).sum() >= 2)


def _on_the_right_side(change: Change, spells: Spells) -> Change:
    """Without fuel, a meter that goes high looks like one that was low and has been mended."""
    before = change.error < change.size / 2
    went_high = change.cause.name == POWER_METER and change.size > 0 and not before[-1]
    if went_high and FUEL not in change.support and _faster_than_clean(spells, before):
        return replace(change, size=-change.size, error=change.error - change.error[-1])
    return change


def _lasting_bias(spells: Spells, place: int, bias: float, is_sure: bool, ship: Ship) -> Suspicion:
    """Either meter may be the wrong one, so this counts whichever is in use. The trend stays true."""
    basis, other = (
        ("", "the fuel meter") if ship.engine.sfoc_power_kw else (" at a typical SFOC", "add her SFOC curve")
    )
    proxy = "shaft" if spells.digests[place].facts.power_source == "fuel" else "fuel"
    message = (
        f"The shaft meter {'reads' if is_sure else 'may read'} {how_far(bias)} against fuel{basis} on every "
        f"voyage. Check its zero and {other}, or set power_source to {proxy}."
    )
    finding = Finding("shaft_meter", message, "warning" if is_sure else "note", "shaft_power_kw")
    return Suspicion(place, finding, SPEED_PER_POWER * bias)


def _shaft_meter(spells: Spells, place: int, evidence: str, level: Level, error: float) -> Suspicion:
    digest = spells.digests[place]
    if digest.facts.power_source == "fuel":
        remedy, level, error = "It is not used here.", "note", 0.0
    elif "fuel_kw" in digest.readings:
        remedy = "Check its zero, or set power_source to fuel."
    else:
        remedy = "Check its zero and the propeller."
    finding = Finding("shaft_meter", f"The shaft meter {evidence}. {remedy}", level, "shaft_power_kw")
    return Suspicion(place, finding, SPEED_PER_POWER * error)


def _fuel_meter(spells: Spells, place: int, evidence: str, level: Level, error: float) -> Suspicion:
    digest = spells.digests[place]
    if digest.facts.power_source != "fuel":
        remedy, level, error = "It is not used here.", "note", 0.0
    elif "meter_kw" in digest.readings:
        remedy = "Check it, or set power_source to auto."
    else:
        remedy = "Check it, the fuel's calorific value and the propeller."
    finding = Finding("shaft_meter", f"The fuel meter {evidence}. {remedy}", level, "fuel_kg_h")
    return Suspicion(place, finding, SPEED_PER_POWER * error)
