"""Chooses each channel's columns from their headers. Later steps may change that from the data."""

import re
from dataclasses import replace

import numpy as np

from analysis.readers.logs.cells.positions import split_position
from analysis.readers.logs.headers.rules import Meaning, rules
from analysis.readers.logs.headers.vocabulary import terms
from analysis.readers.logs.mapping.columns import GRADES, Feed, FeedColumn, candidates
from analysis.readers.logs.mapping.evidence import fuels_in_use
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, label
from analysis.readers.logs.mapping.sample import finite, finite_median

_TIME_TARGETS = ("time", "zone", "year", "month", "day", "hour", "minute", "second")
_TEXT_TARGETS = ("voyage", "position", "lat_side", "lon_side", "wind")
# By judgement:
_STRONGEST_USUAL_CURRENT_KN = 5.0
_LEAST_FILLED_SHARE = 0.5  # of the count of values in the fullest column for the same target


def choose_feeds(mapping: LayoutMapping) -> None:
    """Choose columns for each target that [columns] does not set."""
    for target, found in candidates(mapping.free).items():
        if target in _TIME_TARGETS or not mapping.can_infer(target):
            continue
        parts = [FeedColumn(column, meaning, meaning.unit) for column, meaning in found]
        parts = [
            part for part in parts if part.meaning.is_standard_name or _content_fits(mapping, target, part)
        ]
        if len(parts) == 1 and parts[0].meaning.is_standard_name:
            mapping.feeds[target] = Feed(parts)
            continue
        if len(parts) > 1:
            parts = _well_filled(mapping, target, parts)
        if parts and (chosen := _choose(mapping, target, parts)):
            mapping.feeds[target] = Feed(chosen)
    _check_general_names(mapping)


def _content_fits(mapping: LayoutMapping, target: str, part: FeedColumn) -> bool:
    if target == "current_speed_kn" and part.meaning.unknown:  # such as the speed on the current voyage
        return not finite_median(mapping.standard_sum([part])) > _STRONGEST_USUAL_CURRENT_KN
    if target == "fuel_kg_h" and not part.unit and part.meaning.concepts <= {"fuel", *GRADES}:
        return set(finite(mapping.values(part))) - {0} != {1}  # 0 or 1 says which grade is in use
    if not target.startswith(("lat", "lon", "position")):
        return True
    cells = mapping.sample.examples(part.column)
    if target == "position":
        return any(map(split_position, cells))
    return any(re.search(r"\d", cell) for cell in cells) != target.endswith("_side")


def _well_filled(mapping: LayoutMapping, target: str, parts: list[FeedColumn]) -> list[FeedColumn]:
    """The columns that are not blank, zero or seldom filled."""
    if target == "fuel_kg_h":
        return fuels_in_use(mapping, parts)
    if target in _TEXT_TARGETS or any(part.meaning.side for part in parts):
        return [part for part in parts if mapping.sample.examples(part.column)] or parts
    counts = [np.count_nonzero(finite(mapping.values(part))) for part in parts]
    return [
        part for part, count in zip(parts, counts, strict=True) if count >= _LEAST_FILLED_SHARE * max(counts)
    ]


def _header_rank(meaning: Meaning) -> tuple[bool, int, int]:
    """A sort key for how well a header fits its target. Lower is better."""
    return meaning.rank >= rules()[meaning.target].specific, len(meaning.unknown), meaning.rank


def _choose(mapping: LayoutMapping, target: str, parts: list[FeedColumn]) -> list[FeedColumn]:
    """The best of the candidate columns: one, or one for each shaft and fuel grade."""
    if target == "fuel_kg_h":  # all main engine columns rank equally, however they are worded
        parts = (
            [part for part in parts if part.meaning.is_standard_name]
            or [part for part in parts if _is_main_engine(part)]
            or parts
        )
        best = [part for part in parts if not part.meaning.unknown] or parts
        if uncounted := [part.column.name for part in parts if part not in best]:
            mapping.flag_doubt(target, f"{uncounted[0]} is not counted as main engine fuel")
    else:
        best_rank = min(_header_rank(part.meaning) for part in parts)
        best = [part for part in parts if _header_rank(part.meaning) == best_rank]
    if rules()[target].parts:
        best = _whole_or_sides(mapping, target, best)
    slots: dict[tuple[str, str], list[FeedColumn]] = {}
    for part in sorted(best, key=_directness):
        slot = (part.meaning.side, _grade(part)) if rules()[target].parts else ("", "")
        slots.setdefault(slot, []).append(part)
    for first, *others in slots.values():
        alternative = next((other for other in others if _is_equally_good(mapping, first, other)), None)
        if alternative and target == "fuel_kg_h" and not _is_main_engine(first):
            mapping.withhold(
                target,
                first.column,
                f"{first.column.name} or {alternative.column.name} may be the main engine's fuel",
            )
            return []
        if alternative:
            mapping.flag_doubt(
                target,
                f"{first.column.name} is taken as {label(target)}, though {alternative.column.name} may be",
            )
    chosen = _whole_or_grades([slot[0] for slot in slots.values()])
    for part in chosen:
        if part.meaning.unknown:
            mapping.flag_doubt(
                target,
                f"{part.column.name} is taken as {label(target)}, though part of its name is unknown",
                "note",
            )
    return sorted(chosen, key=lambda part: part.column.place)


def _is_main_engine(part: FeedColumn) -> bool:
    return part.meaning.is_standard_name or bool(part.meaning.concepts & {"main", "shaft"})


def _directness(part: FeedColumn) -> tuple[bool, ...]:
    """A sort key: total before share, mass before volume, rate before counter, consumption before supply."""
    unit, concepts = part.unit, part.meaning.concepts
    adds_up = rules()[part.meaning.target].parts == "sum"
    return (
        "counter" in concepts,
        ("total" in concepts) != adds_up,
        "keel" in concepts,
        bool(unit and unit.times) or "volume" in concepts,
        "consumption" not in concepts,
        unit is None,
        bool(unit and (unit.amount or unit.exponent != 1)),
        bool(concepts & {"peak", "crossing", "departure"}),
    )


def _is_equally_good(mapping: LayoutMapping, first: FeedColumn, other: FeedColumn) -> bool:
    """Whether two columns have equally good headers and different values."""
    same_kind = _directness(first) == _directness(other) and first.unit == other.unit
    return same_kind and mapping.first_cells(first.column) != mapping.first_cells(other.column)


def _whole_or_sides(mapping: LayoutMapping, target: str, parts: list[FeedColumn]) -> list[FeedColumn]:
    """A column for the whole ship if there is one; else one for each shaft, engine or side."""
    if any(part.meaning.side == "starboard" for part in parts):
        for part in parts:
            if not part.meaning.side and part.unit and part.unit.name == "PS":  # port side, not horsepower
                part.meaning, part.unit = replace(part.meaning, side="port"), None
    if whole := [part for part in parts if not part.meaning.side]:
        return whole
    sides = {part.meaning.side for part in parts}
    if rules()[target].parts == "sum" and len(sides) == 1 and sides & {"port", "starboard", "2"}:
        mapping.flag_doubt(
            target, f"{parts[0].column.name} may be only one shaft's share of the {label(target)}"
        )
    return parts


def _grade(part: FeedColumn) -> str:
    graded = [term.text for term in terms(part.column.words) if GRADES & (term.concepts or set())]
    return " ".join(graded) or ("oil" if "oil" in part.meaning.concepts else "")


def _whole_or_grades(parts: list[FeedColumn]) -> list[FeedColumn]:
    """Choose between a total and columns by grade, so that no fuel is counted twice.

    Beside diesel, "fuel oil" is one of two grades. Beside heavy fuel, it is the total.
    """
    graded = [part for part in parts if part.meaning.concepts & GRADES]
    plain = [part for part in parts if part not in graded]
    if totals := [part for part in plain if "total" in part.meaning.concepts]:
        return totals
    if any("heavy" in part.meaning.concepts for part in graded):
        return graded
    return [part for part in plain if not _grade(part)] or parts


def _check_general_names(mapping: LayoutMapping) -> None:
    """Take a column named only Speed, Power or Fuel in its usual sense, and tell the user."""
    feeds = mapping.feeds
    general = {
        target: feed.parts[0]
        for target, feed in feeds.items()
        if not feed.given
        and not feed.parts[0].meaning.concepts & {"main", "shaft", "ground", "observed"}
        and not feed.parts[0].meaning.is_standard_name
    }
    ends = [feeds.get(f"draught_{end}_m") for end in ("fore", "aft")]
    for end, feed in zip(("draught_fore_m", "draught_aft_m"), ends, strict=True):
        if end in general and "draught" not in general[end].meaning.concepts and feed:
            if all(ends):
                mapping.flag_doubt(end, f"{feed.names} is taken as a draught", "note")
            else:
                del feeds[end]
    if part := general.get("sog_kn"):
        mapping.flag_doubt(
            "sog_kn", f"{part.column.name} is taken as over the ground, not through the water", "note"
        )
    if part := general.get("shaft_power_kw"):
        if "brake_power_kw" in feeds and "brake_power_kw" not in general:
            del feeds["shaft_power_kw"]
        elif "total" in part.meaning.concepts:
            mapping.withhold("shaft_power_kw", part.column, f"{part.column.name} may be more than propulsion")
        else:
            mapping.flag_doubt("shaft_power_kw", f"{part.column.name} is taken as shaft power", "note")
    if part := general.get("brake_power_kw"):
        mapping.flag_doubt("brake_power_kw", f"{part.column.name} is taken as the main engine's", "note")
    if part := general.get("fuel_kg_h"):
        concepts = part.meaning.concepts
        if "total" in concepts or not (
            concepts & {"consumption", "flow"} or (part.unit and not part.unit.amount)
        ):
            mapping.withhold(
                "fuel_kg_h", part.column, f"{part.column.name} may be more than the main engine's consumption"
            )
        else:
            mapping.flag_doubt("fuel_kg_h", f"{feeds['fuel_kg_h'].names} is taken as the main engine's alone")
    _subtract_return(mapping)


def _subtract_return(mapping: LayoutMapping) -> None:
    """Consumption is the supply flow minus the return flow, where both are logged."""
    return_flow, fuel = mapping.feeds.pop("fuel_return", None), mapping.feeds.get("fuel_kg_h")
    if fuel is None:
        return
    if (
        return_flow
        and not fuel.given
        and not any("consumption" in part.meaning.concepts for part in fuel.parts)
    ):
        fuel.parts += [replace(part, scale=-1.0) for part in return_flow.parts]
