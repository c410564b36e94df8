"""Chooses the main engine's fuel columns, and their unit, by the power that the fuel must give."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import unit_in_cells
from analysis.readers.logs.headers.rules import channel_units
from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.mapping.columns import GRADES, Feed, Part
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.draft import Draft, Undecided
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    POWERS,
    Witness,
    effort_witness,
    likely_power_kw,
    lookalikes,
    under_way,
)
from analysis.readers.logs.mapping.sample import middle

FUEL = "fuel_kg_h"
USUAL_KG_PER_KWH = 0.185
_RATES = ("t/day", "t/h", "kg/h")  # each is 24 or more times the next, so a rough power tells them apart
_NEAR_ENOUGH = 4.0


def settle_fuel(draft: Draft) -> None:
    feed = draft.feeds.get(FUEL)
    if feed and not feed.given and feed.parts[0].meaning.rank < 0:
        return
    if feed:
        try:
            draft.findings += _settle_units(draft, feed)
        except Undecided as open_point:
            cause, *units = open_point.args
            draft.refuse(FUEL, feed.columns[0], f"{feed.columns[0].name} {cause}", tuple(units))
    if draft.is_open(FUEL):
        _take_best_rival(draft)


def graded_family(draft: Draft) -> Feed | None:
    """Columns of the main engine's fuel by grade, beside the one that is used."""
    for feed in _families(draft):
        if concepts_in(feed.columns[0].words) & GRADES:
            with suppress(Undecided):
                _settle_units(draft, feed)
                return feed
    return None


def fitting_units(draft: Draft, parts: list[Part]) -> tuple[str, ...]:
    """The units in which these columns could drive this ship, likeliest first; all if she is not known."""
    typical = middle(under_way(draft, np.nansum([draft.values(part) for part in parts], axis=0)))
    expected = _likely_fuel_kg_h(draft)
    if np.isnan(typical / expected):
        return _RATES[::-1]
    sizes = {name: units_of("fuel")[name].factor for name in _RATES}
    if draft.is_reports:
        sizes["kg"] = 1 / 24
    off = {name: abs(np.log(typical * size / expected)) for name, size in sizes.items()}
    return tuple(name for name in sorted(off, key=off.__getitem__) if off[name] < np.log(_NEAR_ENOUGH))


def _likely_fuel_kg_h(draft: Draft) -> float:
    power_kw = draft.first_known(*POWERS)
    logged_kw = np.nan if power_kw is None else middle(under_way(draft, power_kw))
    likely_kw = likely_power_kw(draft)
    # A shaft meter that is far from what the ship needs is no guide.
    is_sound = logged_kw > 0 and not abs(np.log(logged_kw / likely_kw)) > np.log(_NEAR_ENOUGH)
    return USUAL_KG_PER_KWH * (logged_kw if is_sound else likely_kw)


def _settle_units(draft: Draft, feed: Feed) -> list[Finding]:
    notes = []
    for part in feed.parts:
        if part.meaning.strange_unit and not feed.given:
            raise Undecided(f"has an unknown unit, {part.meaning.strange_unit}", *channel_units(FUEL))
        part.unit = part.unit or unit_in_cells(draft.first_cells(part.column)[:5], "fuel")
    if bare := [part for part in feed.parts if part.unit is None]:
        name, reason = _missing_unit(draft, feed)
        for part in bare:
            part.unit = units_of("fuel")[name]
        notes.append(f"{Feed(bare).in_brief} is read in {name}: {reason}.")
    for part in feed.parts:
        if part.unit and part.unit.amount and part.counter is None:
            part.counter = is_counter(draft, FUEL, part, part.unit)
            notes += [f"{part.column.name} is read as a running counter."] * part.counter
    if not feed.given and (turned := _amount_or_rate(draft, feed)):
        notes = [turned]
    return [Finding("assumed", note, "note", FUEL) for note in notes]


def _missing_unit(draft: Draft, feed: Feed) -> tuple[str, str]:
    total = np.nansum([draft.values(part) for part in feed.parts], axis=0)
    is_flow = any("flow" in part.meaning.concepts for part in feed.parts)
    fitting = fitting_units(draft, feed.parts)
    if draft.is_reports and not is_flow and not middle(total) > 400 and fitting != ("t/h",):
        return "t", "reports give it so"
    if len(fitting) == 1:
        in_litres = ", though litres would fit too" if fitting[0].startswith("kg") else ""
        return fitting[0], f"that fits the ship's power{in_litres}"
    if feed.given:
        return "kg/h", "no unit is given"
    if not fitting:
        raise Undecided("has no unit, and fits this ship's main engine in none of the usual ones")
    raise Undecided("has no unit", *fitting, "l/h", "t")


def _amount_or_rate(draft: Draft, feed: Feed) -> str | None:
    """Short reports show whether tonnes are for the report or for 24 hours, whatever the header says."""
    names = {part.unit.name for part in feed.parts if part.unit and not part.counter}
    if names not in ({"t"}, {"t/day"}) or not draft.has_hours:
        return None
    if (witness := effort_witness(draft, *POWERS)) is None:
        return None
    period_h = draft.period_h
    ratios = under_way(draft, np.nansum([draft.values(part) for part in feed.parts], axis=0)) / witness.values
    short = (period_h > 2) & (period_h < 16)
    of_a_day = ratios[short] / middle(ratios[period_h >= 23], 3)
    misfits = {
        "t": middle(np.abs(np.log(of_a_day * 24 / period_h[short])), 3),
        "t/day": middle(np.abs(np.log(of_a_day)), 3),
    }
    held, other = sorted(misfits, key=lambda name: name not in names)
    if not misfits[other] < 0.5 * misfits[held]:
        return None
    for part in feed.parts:
        part.unit = units_of("fuel")[other]
    how = "tonnes for each report" if other == "t" else "tonnes a day"
    return f"{feed.names} is read as {how}: the short reports show it."


def _take_best_rival(draft: Draft) -> None:
    families = _families(draft)
    if not families or (witness := effort_witness(draft, *POWERS)) is None:
        return
    held = draft.feeds.get(FUEL)
    best_share = witness.share(draft.standard(held.parts)) + CLEAR_LEAD if held else 0.0
    if held and held.parts[0].counter:  # a flow is as good, and loses no row
        best_share -= 1.5 * CLEAR_LEAD
    for feed in families:
        try:
            notes = _settle_units(draft, feed)
        except Undecided:
            continue
        fuel_kg_h = draft.standard(feed.parts)
        if (share := witness.share(fuel_kg_h)) > best_share and _can_replace(draft, feed, held, witness):
            draft.prefer(FUEL, feed.parts, f"it goes best with {witness.name}")
            draft.findings += notes
            best_share = share


def _can_replace(draft: Draft, feed: Feed, held: Feed | None, witness: Witness) -> bool:
    fuel_kg_h = under_way(draft, draft.standard(feed.parts))
    if held and 0.95 < middle(fuel_kg_h / under_way(draft, draft.standard(held.parts))) < 1.05:
        return True
    is_far_off = abs(np.log(middle(fuel_kg_h) / _likely_fuel_kg_h(draft))) > np.log(_NEAR_ENOUGH)
    return witness.bears_out(fuel_kg_h) and not is_far_off


def _families(draft: Draft) -> list[Feed]:
    """The main engine's fuel columns, put together where their names differ only in the grade."""
    held = draft.feeds[FUEL].parts if FUEL in draft.feeds else []
    if any(part.scale < 0 or part.meaning.side for part in held):
        return []
    families: dict[object, list[Part]] = {}
    for part in [*map(replace, held), *lookalikes(draft, FUEL)]:
        concepts = concepts_in(part.column.words)
        if concepts & {"main", "shaft"} and not part.meaning.strange_unit and not part.meaning.side:
            rest = [term for term in terms(part.column.words) if not GRADES & (term.concepts or set())]
            key = (bool(concepts & GRADES), *(term.text for term in rest))
            families.setdefault(key, []).append(part)
    taken = {part.column for part in held}
    feeds = (Feed(sorted(parts, key=lambda part: part.column.place)) for parts in families.values())
    return [feed for feed in feeds if set(feed.columns) != taken]


def doubt_fuel_size(draft: Draft) -> None:
    feed = draft.feeds.get(FUEL)
    if feed is None or (not feed.given and feed.parts[0].meaning.rank < 0):
        return
    if np.isnan(likely_kw := likely_power_kw(draft)):
        return
    gives_kw = middle(under_way(draft, draft.standard(feed.parts))) / USUAL_KG_PER_KWH
    if abs(np.log(gives_kw / likely_kw)) > np.log(2 * _NEAR_ENOUGH) and (unit := feed.parts[0].unit):
        fitting = fitting_units(draft, feed.parts)
        advice = f"{fitting[0]} would fit: set that unit" if fitting else "Check its unit"
        message = (
            f"{feed.names} in {unit.name} gives about {gives_kw:,.0f} kW, where she needs about "
            f"{round(likely_kw, -2):,.0f}. {advice} in [columns] fuel_kg_h."
        )
        draft.findings.append(Finding("ambiguous_column", message, channel=FUEL))
