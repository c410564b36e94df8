"""Chooses shaft speed, torque and power by how they agree with one another, with the fuel and with MCR."""

from itertools import product

import numpy as np

from analysis.readers.logs.headers.vocabulary import concepts_in, terms
from analysis.readers.logs.mapping.columns import Feed, FeedColumn
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    POWER_TOLERANCE,
    POWERS,
    ReferenceSignal,
    has_values,
    power_reference,
    similar_columns,
    speed_kn,
    under_way,
)
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, UnitUndecided
from analysis.readers.logs.mapping.sample import finite_median
from analysis.readers.logs.mapping.unit_choice import resolve_part

_SHAFT = ("rpm", "torque_knm", "shaft_power_kw")
_MOST_ALTERNATIVES = 6
_SLIP_RANGE = (0.8, 1.5)  # pitch times revolutions, over the ship's speed
# The limits below are set by judgement.
_RPM_TOLERANCE = 0.15  # of rpm over the ship's speed
_PRODUCT_TOLERANCE = 0.04  # of power over torque times shaft speed
_LEAST_PRODUCT_AGREEMENT = 0.6
_MOST_PRODUCT_DECADES = 0.03  # log10 of that ratio: about 7 %
_COPY_TOLERANCE = 0.004  # a load this close to the power is computed from it
_LEAST_COPY_AGREEMENT = 0.95
_LEAST_LOAD_AGREEMENT = 0.7


def resolve_rpm(mapping: LayoutMapping) -> None:
    """Choose the rpm column that follows the ship's speed.

    A "propeller speed" close to the ship's own is not rpm: it is pitch times revolutions, in knots.
    """
    feed = mapping.feeds.get("rpm")
    if not mapping.can_infer("rpm") or (feed and len(feed.parts) > 1):
        return
    if feed and _is_in_knots(mapping, feed.parts[0]):
        mapping.drop("rpm")
        mapping.explained |= set(feed.columns)
        mapping.note("", f"{feed.names} is not taken as shaft speed: it is a speed in knots.")
    elif feed and not (similar_columns(mapping, "rpm") and not has_values(mapping, feed.parts[0])):
        return
    if (speed := speed_kn(mapping)) is None:
        return
    reference = ReferenceSignal("the ship's speed", under_way(mapping, speed), _RPM_TOLERANCE)
    alternatives = [part for part in similar_columns(mapping, "rpm") if not _is_in_knots(mapping, part)]
    if confirmed := [part for part in alternatives if reference.confirms(mapping.values(part))]:
        best = max(confirmed, key=lambda part: reference.agreement(mapping.values(part)))
        mapping.prefer("rpm", [best], "it goes with the ship's speed")


def _is_in_knots(mapping: LayoutMapping, part: FeedColumn) -> bool:
    if part.unit or "rpm" in part.meaning.concepts or (speed := speed_kn(mapping)) is None:
        return False
    return _SLIP_RANGE[0] < finite_median(mapping.values(part) / under_way(mapping, speed)) < _SLIP_RANGE[1]


def resolve_shaft_meter(mapping: LayoutMapping) -> None:
    """Find the columns for which power = torque × shaft speed, whatever their names are."""
    choices = []
    for target in _SHAFT:
        feed = mapping.feeds.get(target)
        if feed and len(feed.parts) > 1:
            return
        alternatives = (
            similar_columns(mapping, target, other_things=True) if mapping.can_infer(target) else []
        )
        alternatives.sort(key=_names_another_thing)
        choices.append([*(feed.parts if feed else ()), *alternatives[:_MOST_ALTERNATIVES]])
    if max(map(len, choices)) == 1 and mapping.feeds.keys() >= set(_SHAFT):
        return
    for parts in product(*choices):
        if sum(map(_names_another_thing, parts)) <= 1 and _is_torque_times_speed(mapping, *parts):
            for target, part in zip(_SHAFT, parts, strict=True):
                if target not in mapping.feeds or mapping.feeds[target].parts[0] is not part:
                    mapping.prefer(target, [part], "torque times shaft speed gives the power")
            return
    for target in _SHAFT[:2]:
        named = (part for part in similar_columns(mapping, target) if _is_plainly_named(part))
        if target not in mapping.feeds and mapping.can_infer(target) and (plain := next(named, None)):
            mapping.prefer(target, [plain], "its name says so, and no other column does")


def _is_plainly_named(part: FeedColumn) -> bool:
    concepts = part.meaning.concepts
    is_known = all(term.known for term in terms(part.column.words)) and not part.meaning.side
    return is_known and bool(concepts & {"main", "shaft"}) and bool(concepts & {"rpm", "torque"})


def _names_another_thing(part: FeedColumn) -> bool:
    return "other" in concepts_in(part.column.words)


def _is_torque_times_speed(
    mapping: LayoutMapping, rpm: FeedColumn, torque: FeedColumn, power: FeedColumn
) -> bool:
    if len({rpm.column, torque.column, power.column}) < 3 or (power.unit and power.unit.times):
        return False
    rpm_times_torque = under_way(mapping, mapping.standard_sum([rpm])) * under_way(
        mapping, mapping.standard_sum([torque])
    )
    reference = ReferenceSignal(
        "", rpm_times_torque * np.pi / 30, _PRODUCT_TOLERANCE
    )  # P [kW] = Q [kNm] × 2π n / 60
    power_kw = mapping.standard_sum([power])
    if reference.agreement(power_kw) < _LEAST_PRODUCT_AGREEMENT:
        return False
    decades = np.log10(abs(finite_median(power_kw / reference.values)))
    if power.unit is None or torque.unit is None:  # W, kW or MW, and Nm or kNm
        decades -= 3 * round(decades / 3)
    return bool(abs(decades) < _MOST_PRODUCT_DECADES)


def resolve_power(mapping: LayoutMapping) -> None:
    """Where the power columns disagree, choose the one that agrees with the fuel or the shaft speed."""
    alternatives = [
        part for part in similar_columns(mapping, POWERS[0]) if part.column not in mapping.explained
    ]
    fed = [target for target in POWERS if target in mapping.feeds]
    if not all(map(mapping.can_infer, POWERS)) or any(len(mapping.feeds[target].parts) > 1 for target in fed):
        return
    if (alternatives or _engine_load_feed(mapping)) and (reference := power_reference(mapping, "fuel_kg_h")):
        _take_best_alternative(mapping, alternatives, reference)
        _drop_contradicted_load(mapping, reference)


def _take_best_alternative(
    mapping: LayoutMapping, alternatives: list[FeedColumn], reference: ReferenceSignal
) -> None:
    current = [
        reference.agreement(mapping.standard_sum(mapping.feeds[name].parts))
        for name in POWERS
        if name in mapping.feeds
    ]
    for part in sorted(alternatives, key=lambda part: -reference.agreement(mapping.standard_sum([part]))):
        concepts, values = concepts_in(part.column.words), mapping.standard_sum([part])
        if reference.agreement(values) < max(current, default=0) + 2 * CLEAR_LEAD:
            return
        is_whole = not concepts & {"total", "port", "starboard"} and not part.meaning.side
        if is_whole and reference.confirms(values):
            is_brake_power = bool(concepts & {"main", "engine", "load"}) and "shaft" not in concepts
            target = "brake_power_kw" if is_brake_power else "shaft_power_kw"
            try:
                notes = resolve_part(mapping, target, part, [part])
            except UnitUndecided:
                continue
            mapping.prefer(target, [part], f"it goes with {reference.name}")
            mapping.findings += notes
            return


def _engine_load_feed(mapping: LayoutMapping) -> Feed | None:
    """The feed of brake power, if it is an engine load in per cent of MCR."""
    feed = mapping.feeds.get(POWERS[1])
    return feed if feed and feed.parts[0].unit and feed.parts[0].unit.times == "mcr" else None


def _drop_contradicted_load(mapping: LayoutMapping, reference: ReferenceSignal) -> None:
    """Drop an engine load that is a copy of the power, or that two other signals contradict.

    A load in per cent is computed, not measured.
    """
    if (load := _engine_load_feed(mapping)) is None:
        return
    load_kw = under_way(mapping, mapping.standard_sum(load.parts))
    power = mapping.feeds.get(POWERS[0])
    if power and has_values(mapping, power.parts[0]):
        third = ReferenceSignal(
            power.names, under_way(mapping, mapping.standard_sum(power.parts)), POWER_TOLERANCE
        )
    else:
        third = power_reference(mapping) or reference
    both = np.isfinite(third.values + load_kw)
    load_signal = ReferenceSignal("", np.where(both, load_kw, np.nan), _COPY_TOLERANCE)
    if power and load_signal.agreement(mapping.standard_sum(power.parts)) > _LEAST_COPY_AGREEMENT:
        cause = f"it is worked out from {power.names}"
    elif (
        third.name != reference.name
        and third.agreement(load_kw) < _LEAST_LOAD_AGREEMENT
        and reference.agreement(third.values) > reference.agreement(load_kw) + 2 * CLEAR_LEAD
    ):
        cause = f"it disagrees with {third.name} and {reference.name}, which agree"
    else:
        return
    mapping.drop(POWERS[1])
    mapping.explained |= set(load.columns)
    mapping.note(POWERS[1], f"{load.names} is not used: {cause}.")
