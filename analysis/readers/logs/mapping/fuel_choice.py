"""Chooses the main engine's fuel columns and their unit, by comparing the fuel with the power."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import unit_in_cells
from analysis.readers.logs.headers.rules import channel_units
from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.mapping.columns import GRADES, Feed, FeedColumn
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    POWERS,
    ReferenceSignal,
    likely_power_kw,
    power_reference,
    similar_columns,
    under_way,
)
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, UnitUndecided
from analysis.readers.logs.mapping.sample import finite_median

FUEL = "fuel_kg_h"
USUAL_KG_PER_KWH = 0.185  # a typical specific consumption; by judgement
_RATES = ("t/day", "t/h", "kg/h")  # each is 24 or more times the next, so a rough power tells them apart
# The limits below are set by judgement.
_MOST_FACTOR_OFF = 4.0  # between the logged fuel and the fuel that her power needs
_MOST_TONNES_A_REPORT = 400
_SHORT_REPORT_H = (2, 16)
_FULL_DAY_H = 23
_LEAST_REPORTS = 3
_CLEARLY_BETTER_MISFIT = 0.5  # of the misfit of the header's unit
_SAME_FUEL_RATIO = (0.95, 1.05)  # between two columns that measure the same flow
_COUNTER_PENALTY = 1.5 * CLEAR_LEAD


def resolve_fuel(mapping: LayoutMapping) -> None:
    feed = mapping.feeds.get(FUEL)
    if feed and not feed.given and feed.parts[0].meaning.is_standard_name:
        return
    if feed:
        try:
            mapping.findings += _resolve_units(mapping, feed)
        except UnitUndecided as undecided:
            mapping.withhold(FUEL, feed.columns[0], f"{feed.columns[0].name} {undecided}", undecided.units)
    if mapping.can_infer(FUEL):
        _take_best_alternative(mapping)


def fuel_by_grade(mapping: LayoutMapping) -> Feed | None:
    """Other columns that give the main engine's fuel by grade, if there are any."""
    for feed in _fuel_groups(mapping):
        if concepts_in(feed.columns[0].words) & GRADES:
            with suppress(UnitUndecided):
                _resolve_units(mapping, feed)
                return feed
    return None


def fitting_units(mapping: LayoutMapping, parts: list[FeedColumn]) -> tuple[str, ...]:
    """The units in which these columns could drive this ship, likeliest first; all if she is not known."""
    typical = finite_median(under_way(mapping, np.nansum([mapping.values(part) for part in parts], axis=0)))
    expected = _likely_fuel_kg_h(mapping)
    if np.isnan(typical / expected):
        return _RATES[::-1]
    sizes = {name: units_of("fuel")[name].factor for name in _RATES}
    if mapping.is_reports:
        sizes["kg"] = 1 / 24
    off = {name: abs(np.log(typical * size / expected)) for name, size in sizes.items()}
    return tuple(name for name in sorted(off, key=off.__getitem__) if off[name] < np.log(_MOST_FACTOR_OFF))


def _likely_fuel_kg_h(mapping: LayoutMapping) -> float:
    power_kw = mapping.first_channel_values(*POWERS)
    logged_kw = np.nan if power_kw is None else finite_median(under_way(mapping, power_kw))
    likely_kw = likely_power_kw(mapping)
    # Ignore a logged power that is far from what the ship needs.
    is_plausible = logged_kw > 0 and not abs(np.log(logged_kw / likely_kw)) > np.log(_MOST_FACTOR_OFF)
    return USUAL_KG_PER_KWH * (logged_kw if is_plausible else likely_kw)


def _resolve_units(mapping: LayoutMapping, feed: Feed) -> list[Finding]:
    notes = []
    for part in feed.parts:
        if part.meaning.unknown_unit and not feed.given:
            raise UnitUndecided(f"has an unknown unit, {part.meaning.unknown_unit}", *channel_units(FUEL))
        part.unit = part.unit or unit_in_cells(mapping.first_cells(part.column)[:5], "fuel")
    if bare := [part for part in feed.parts if part.unit is None]:
        name, reason = _missing_unit(mapping, feed)
        for part in bare:
            part.unit = units_of("fuel")[name]
        notes.append(f"{Feed(bare).short_names} is read in {name}: {reason}.")
    for part in feed.parts:
        if part.unit and part.unit.amount and part.counter is None:
            part.counter = is_counter(mapping, FUEL, part, part.unit)
            if part.counter:
                notes.append(f"{part.column.name} is read as a running counter.")
    if not feed.given and (correction := _amount_or_rate(mapping, feed)):
        notes = [correction]
    return [Finding("assumed", note, "note", FUEL) for note in notes]


def _missing_unit(mapping: LayoutMapping, feed: Feed) -> tuple[str, str]:
    """The unit for fuel columns that give none, and the reason for it."""
    total = np.nansum([mapping.values(part) for part in feed.parts], axis=0)
    is_flow = any("flow" in part.meaning.concepts for part in feed.parts)
    fitting = fitting_units(mapping, feed.parts)
    if (
        mapping.is_reports
        and not is_flow
        and not finite_median(total) > _MOST_TONNES_A_REPORT
        and fitting != ("t/h",)
    ):
        return "t", "reports give it so"
    if len(fitting) == 1:
        in_litres = ", though litres would fit too" if fitting[0].startswith("kg") else ""
        return fitting[0], f"that fits the ship's power{in_litres}"
    if feed.given:
        return "kg/h", "no unit is given"
    if not fitting:
        raise UnitUndecided("has no unit, and fits this ship's main engine in none of the usual ones")
    raise UnitUndecided("has no unit", *fitting, "l/h", "t")


def _amount_or_rate(mapping: LayoutMapping, feed: Feed) -> str | None:
    """Switch between t and t/day if the short reports contradict the header. Returns the note, if so."""
    names = {part.unit.name for part in feed.parts if part.unit and not part.counter}
    if names not in ({"t"}, {"t/day"}) or not mapping.has_hours:
        return None
    if (reference := power_reference(mapping, *POWERS)) is None:
        return None
    period_h = mapping.period_h
    ratios = (
        under_way(mapping, np.nansum([mapping.values(part) for part in feed.parts], axis=0))
        / reference.values
    )
    short = (period_h > _SHORT_REPORT_H[0]) & (period_h < _SHORT_REPORT_H[1])
    share_of_full_day = ratios[short] / finite_median(ratios[period_h >= _FULL_DAY_H], _LEAST_REPORTS)
    misfits = {
        "t": finite_median(np.abs(np.log(share_of_full_day * 24 / period_h[short])), _LEAST_REPORTS),
        "t/day": finite_median(np.abs(np.log(share_of_full_day)), _LEAST_REPORTS),
    }
    current, other = sorted(misfits, key=lambda name: name not in names)
    if not misfits[other] < _CLEARLY_BETTER_MISFIT * misfits[current]:
        return None
    for part in feed.parts:
        part.unit = units_of("fuel")[other]
    how = "tonnes for each report" if other == "t" else "tonnes a day"
    return f"{feed.names} is read as {how}: the short reports show it."


def _take_best_alternative(mapping: LayoutMapping) -> None:
    groups = _fuel_groups(mapping)
    if not groups or (reference := power_reference(mapping, *POWERS)) is None:
        return
    current = mapping.feeds.get(FUEL)
    best_agreement = reference.agreement(mapping.standard_sum(current.parts)) + CLEAR_LEAD if current else 0.0
    if current and current.parts[0].counter:  # prefer an equally good flow: a counter loses its first row
        best_agreement -= _COUNTER_PENALTY
    for feed in groups:
        try:
            notes = _resolve_units(mapping, feed)
        except UnitUndecided:
            continue
        fuel_kg_h = mapping.standard_sum(feed.parts)
        if (agreement := reference.agreement(fuel_kg_h)) > best_agreement and _can_replace(
            mapping, feed, current, reference
        ):
            mapping.prefer(FUEL, feed.parts, f"it goes best with {reference.name}")
            mapping.findings += notes
            best_agreement = agreement


def _can_replace(
    mapping: LayoutMapping, feed: Feed, current: Feed | None, reference: ReferenceSignal
) -> bool:
    fuel_kg_h = under_way(mapping, mapping.standard_sum(feed.parts))
    least, most = _SAME_FUEL_RATIO
    if (
        current
        and least < finite_median(fuel_kg_h / under_way(mapping, mapping.standard_sum(current.parts))) < most
    ):
        return True
    is_far_off = abs(np.log(finite_median(fuel_kg_h) / _likely_fuel_kg_h(mapping))) > np.log(_MOST_FACTOR_OFF)
    return reference.confirms(fuel_kg_h) and not is_far_off


def _fuel_groups(mapping: LayoutMapping) -> list[Feed]:
    """Other possible feeds of main engine fuel. Columns whose names differ only in grade form one feed."""
    current = mapping.feeds[FUEL].parts if FUEL in mapping.feeds else []
    if any(part.scale < 0 or part.meaning.side for part in current):
        return []
    groups: dict[object, list[FeedColumn]] = {}
    for part in [*map(replace, current), *similar_columns(mapping, FUEL)]:
        concepts = concepts_in(part.column.words)
        if concepts & {"main", "shaft"} and not part.meaning.unknown_unit and not part.meaning.side:
            rest = [term for term in terms(part.column.words) if not GRADES & (term.concepts or set())]
            key = (bool(concepts & GRADES), *(term.text for term in rest))
            groups.setdefault(key, []).append(part)
    taken = {part.column for part in current}
    feeds = (Feed(sorted(parts, key=lambda part: part.column.place)) for parts in groups.values())
    return [feed for feed in feeds if set(feed.columns) != taken]


def check_fuel_size(mapping: LayoutMapping) -> None:
    """Warn if the fuel is far from what a ship of this size burns."""
    feed = mapping.feeds.get(FUEL)
    if feed is None or (not feed.given and feed.parts[0].meaning.is_standard_name):
        return
    if np.isnan(likely_kw := likely_power_kw(mapping)):
        return
    gives_kw = finite_median(under_way(mapping, mapping.standard_sum(feed.parts))) / USUAL_KG_PER_KWH
    if abs(np.log(gives_kw / likely_kw)) > np.log(2 * _MOST_FACTOR_OFF) and (unit := feed.parts[0].unit):
        fitting = fitting_units(mapping, feed.parts)
        advice = f"{fitting[0]} would fit: set that unit" if fitting else "Check its unit"
        message = (
            f"{feed.names} in {unit.name} gives about {gives_kw:,.0f} kW, where she needs about "
            f"{round(likely_kw, -2):,.0f}. {advice} in [columns] fuel_kg_h."
        )
        mapping.findings.append(Finding("ambiguous_column", message, channel=FUEL))
