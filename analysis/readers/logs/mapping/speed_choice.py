"""Chooses among columns of the ship's speed by the positions, or else by the other speed."""

from analysis.array_types import Array
from analysis.channels import SEA_SPEED_KN
from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    SPEEDS,
    ReferenceSignal,
    similar_columns,
    track_kn,
)
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, UnitUndecided
from analysis.readers.logs.mapping.sample import finite_median
from analysis.readers.logs.mapping.unit_choice import resolve_part

# The limits below are set by judgement.
_FASTEST_KN = 45.0
_LEAST_REFERENCE_ROWS = 10
_SPEED_TOLERANCE = 0.08
_CLEARLY_BETTER = 1.5  # times the agreement of the column that the header chose
_SAME_SPEED_RATIO = (0.9, 1.1)
_ENOUGH_AGREEMENT = 0.5  # to turn a warning about the chosen column into a note


def resolve_speeds(mapping: LayoutMapping) -> None:
    for target, other in zip(SPEEDS, SPEEDS[::-1], strict=True):
        alternatives = [part for part in similar_columns(mapping, target) if _target_of(part) == target]
        if alternatives and mapping.can_infer(target) and (reference := _speed_reference(mapping, other)):
            _take_best(mapping, target, alternatives, reference)


def _target_of(part: FeedColumn) -> str:
    return "stw_kn" if concepts_in(part.column.words) & {"water", "log"} else "sog_kn"


def _speed_reference(mapping: LayoutMapping, other: str) -> ReferenceSignal | None:
    sources: list[tuple[str, Array | None]] = [("the positions", track_kn(mapping))]
    if other in mapping.feeds:
        sources.append((mapping.feeds[other].names, mapping.channel_values(other)))
    for name, speed_kn in sources:
        if speed_kn is not None:
            values = speed_kn.copy()
            values[(values < SEA_SPEED_KN) | (values > _FASTEST_KN)] = float("nan")
            if finite_median(values, _LEAST_REFERENCE_ROWS) > 0:
                return ReferenceSignal(name, values, _SPEED_TOLERANCE)
    return None


def _take_best(
    mapping: LayoutMapping, target: str, alternatives: list[FeedColumn], reference: ReferenceSignal
) -> None:
    current = mapping.feeds.get(target)
    current_agreement = reference.agreement(mapping.standard_sum(current.parts)) if current else 0.0
    for part in sorted(alternatives, key=lambda part: -reference.agreement(mapping.values(part))):
        # Agreeing a little better is not enough: an average always fits the positions better than a reading.
        if reference.agreement(mapping.values(part)) < _CLEARLY_BETTER * current_agreement + CLEAR_LEAD:
            break
        try:
            notes = resolve_part(mapping, target, part, [part])
        except UnitUndecided:
            continue
        speed_kn = mapping.standard_sum([part])
        least, most = _SAME_SPEED_RATIO
        if reference.confirms(speed_kn) and least < finite_median(speed_kn / reference.values) < most:
            mapping.prefer(target, [part], f"it agrees with {reference.name}")
            mapping.findings += notes
            return
    if (
        current
        and current_agreement > _ENOUGH_AGREEMENT
        and any(each.channel == target and each.level != "note" for each in mapping.findings)
    ):
        mapping.prefer(target, current.parts, f"it agrees with {reference.name}")
