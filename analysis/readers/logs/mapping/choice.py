"""Chooses by their headers the columns that feed each channel. The data may overrule it later."""

import re
from dataclasses import replace

import numpy as np

from analysis.readers.logs.cells.positions import split_position
from analysis.readers.logs.headers.rules import Meaning, rules
from analysis.readers.logs.headers.vocabulary import terms
from analysis.readers.logs.mapping.columns import GRADES, Feed, Part, candidates
from analysis.readers.logs.mapping.draft import Draft, label
from analysis.readers.logs.mapping.evidence import fuels_in_use
from analysis.readers.logs.mapping.sample import finite, middle

_TIME_TARGETS = ("time", "zone", "year", "month", "day", "hour", "minute", "second")
_TEXT_TARGETS = ("voyage", "position", "lat_side", "lon_side", "wind")
_STRONGEST_USUAL_CURRENT = 5.0


def choose_feeds(draft: Draft) -> None:
    """Fills in every target that [columns] has not settled, from the columns that it has not taken."""
    for target, found in candidates(draft.free).items():
        if target in _TIME_TARGETS or not draft.is_open(target):
            continue
        parts = [Part(column, meaning, meaning.unit) for column, meaning in found]
        parts = [part for part in parts if part.meaning.rank < 0 or _content_fits(draft, target, part)]
        if len(parts) == 1 and parts[0].meaning.rank < 0:
            draft.feeds[target] = Feed(parts)
            continue
        if len(parts) > 1:
            parts = _filled(draft, target, parts)
        if parts and (chosen := _choose(draft, target, parts)):
            draft.feeds[target] = Feed(chosen)
    _doubt_general_names(draft)


def _content_fits(draft: Draft, target: str, part: Part) -> bool:
    if target == "current_speed_kn" and part.meaning.unknown:  # such as the speed on the current voyage
        return not middle(draft.standard([part])) > _STRONGEST_USUAL_CURRENT
    if target == "fuel_kg_h" and not part.unit and part.meaning.concepts <= {"fuel", *GRADES}:
        return set(finite(draft.values(part))) - {0} != {1}  # 0 or 1 says which grade is in use
    if not target.startswith(("lat", "lon", "position")):
        return True
    cells = draft.sample.examples(part.column)
    if target == "position":
        return any(map(split_position, cells))
    return any(re.search(r"\d", cell) for cell in cells) != target.endswith("_side")


def _filled(draft: Draft, target: str, parts: list[Part]) -> list[Part]:
    """Without the columns that are blank, zero or seldom filled."""
    if target == "fuel_kg_h":
        return fuels_in_use(draft, parts)
    if target in _TEXT_TARGETS or any(part.meaning.side for part in parts):
        return [part for part in parts if draft.sample.examples(part.column)] or parts
    counts = [np.count_nonzero(finite(draft.values(part))) for part in parts]
    return [part for part, count in zip(parts, counts, strict=True) if count >= 0.5 * max(counts)]


def _tier(meaning: Meaning) -> tuple[bool, int, int]:
    return meaning.rank >= rules()[meaning.target].specific, len(meaning.unknown), meaning.rank


def _choose(draft: Draft, target: str, parts: list[Part]) -> list[Part]:
    if target == "fuel_kg_h":  # whatever the wording, main engine columns are all of one tier
        parts = (
            [part for part in parts if part.meaning.rank < 0]
            or [part for part in parts if _is_main(part)]
            or parts
        )
        best = [part for part in parts if not part.meaning.unknown] or parts
        if strange := [part.column.name for part in parts if part not in best]:
            draft.doubt(target, f"{strange[0]} is not counted as main engine fuel")
    else:
        tier = min(_tier(part.meaning) for part in parts)
        best = [part for part in parts if _tier(part.meaning) == tier]
    if rules()[target].parts:
        best = _whole_or_sides(draft, target, best)
    slots: dict[tuple[str, str], list[Part]] = {}
    for part in sorted(best, key=_directness):
        slots.setdefault((part.meaning.side, _grade(part)) if rules()[target].parts else ("", ""), []).append(
            part
        )
    for first, *others in slots.values():
        rival = next((other for other in others if _is_rival(draft, first, other)), None)
        if rival and target == "fuel_kg_h" and not _is_main(first):
            draft.refuse(
                target,
                first.column,
                f"{first.column.name} or {rival.column.name} may be the main engine's fuel",
            )
            return []
        if rival:
            draft.doubt(
                target, f"{first.column.name} is taken as {label(target)}, though {rival.column.name} may be"
            )
    chosen = _whole_or_grades([slot[0] for slot in slots.values()])
    for part in chosen:
        if part.meaning.unknown:
            draft.doubt(
                target,
                f"{part.column.name} is taken as {label(target)}, though part of its name is unknown",
                "note",
            )
    return sorted(chosen, key=lambda part: part.column.place)


def _is_main(part: Part) -> bool:
    return part.meaning.rank < 0 or bool(part.meaning.concepts & {"main", "shaft"})


def _directness(part: Part) -> tuple[bool, ...]:
    """A total before a share, a mass before a volume, a rate before a counter, consumption before supply."""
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


def _is_rival(draft: Draft, first: Part, other: Part) -> bool:
    same_kind = _directness(first) == _directness(other) and first.unit == other.unit
    return same_kind and draft.first_cells(first.column) != draft.first_cells(other.column)


def _whole_or_sides(draft: Draft, target: str, parts: list[Part]) -> list[Part]:
    """A column for the whole ship if there is one; else one for each shaft, engine or side."""
    if any(part.meaning.side == "starboard" for part in parts):
        for part in parts:
            if not part.meaning.side and part.unit and part.unit.name == "PS":  # port side, not horsepower
                part.meaning, part.unit = replace(part.meaning, side="port"), None
    if whole := [part for part in parts if not part.meaning.side]:
        return whole
    sides = {part.meaning.side for part in parts}
    if rules()[target].parts == "sum" and len(sides) == 1 and sides & {"port", "starboard", "2"}:
        draft.doubt(target, f"{parts[0].column.name} may be only one shaft's share of the {label(target)}")
    return parts


def _grade(part: Part) -> str:
    graded = [term.text for term in terms(part.column.words) if GRADES & (term.concepts or set())]
    return " ".join(graded) or ("oil" if "oil" in part.meaning.concepts else "")


def _whole_or_grades(parts: list[Part]) -> list[Part]:
    """Fuel oil beside diesel is one grade of two; beside heavy fuel it is the total of all."""
    graded = [part for part in parts if part.meaning.concepts & GRADES]
    plain = [part for part in parts if part not in graded]
    if totals := [part for part in plain if "total" in part.meaning.concepts]:
        return totals
    if any("heavy" in part.meaning.concepts for part in graded):
        return graded
    return [part for part in plain if not _grade(part)] or parts


def _doubt_general_names(draft: Draft) -> None:
    """A bare Speed, Power or Fuel is taken in its usual sense, and the user is told."""
    feeds = draft.feeds
    general = {
        target: feed.parts[0]
        for target, feed in feeds.items()
        if not feed.given
        and not feed.parts[0].meaning.concepts & {"main", "shaft", "ground", "observed"}
        and feed.parts[0].meaning.rank >= 0
    }
    ends = [feeds.get(f"draught_{end}_m") for end in ("fore", "aft")]
    for end, feed in zip(("draught_fore_m", "draught_aft_m"), ends, strict=True):
        if end in general and "draught" not in general[end].meaning.concepts and feed:
            if all(ends):
                draft.doubt(end, f"{feed.names} is taken as a draught", "note")
            else:
                del feeds[end]
    if part := general.get("sog_kn"):
        draft.doubt(
            "sog_kn", f"{part.column.name} is taken as over the ground, not through the water", "note"
        )
    if part := general.get("shaft_power_kw"):
        if "brake_power_kw" in feeds and "brake_power_kw" not in general:
            del feeds["shaft_power_kw"]
        elif "total" in part.meaning.concepts:
            draft.refuse("shaft_power_kw", part.column, f"{part.column.name} may be more than propulsion")
        else:
            draft.doubt("shaft_power_kw", f"{part.column.name} is taken as shaft power", "note")
    if part := general.get("brake_power_kw"):
        draft.doubt("brake_power_kw", f"{part.column.name} is taken as the main engine's", "note")
    if part := general.get("fuel_kg_h"):
        concepts = part.meaning.concepts
        if "total" in concepts or not (
            concepts & {"consumption", "flow"} or (part.unit and not part.unit.amount)
        ):
            draft.refuse(
                "fuel_kg_h", part.column, f"{part.column.name} may be more than the main engine's consumption"
            )
        else:
            draft.doubt("fuel_kg_h", f"{feeds['fuel_kg_h'].names} is taken as the main engine's alone")
    _subtract_return(draft)


def _subtract_return(draft: Draft) -> None:
    back, fuel = draft.feeds.pop("fuel_return", None), draft.feeds.get("fuel_kg_h")
    if fuel is None:
        return
    if back and not fuel.given and not any("consumption" in part.meaning.concepts for part in fuel.parts):
        fuel.parts += [replace(part, scale=-1.0) for part in back.parts]
