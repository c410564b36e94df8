"""Chooses among columns of the ship's speed by the positions, or else by the other speed."""

from analysis.array_types import Array
from analysis.channels import SEA_SPEED_KN
from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.draft import Draft, Undecided
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    SPEEDS,
    Witness,
    lookalikes,
    track_kn,
)
from analysis.readers.logs.mapping.sample import middle
from analysis.readers.logs.mapping.unit_choice import settle_part

_FASTEST_KN = 45.0


def settle_speeds(draft: Draft) -> None:
    for target, other in zip(SPEEDS, SPEEDS[::-1], strict=True):
        rivals = [part for part in lookalikes(draft, target) if _target_of(part) == target]
        if rivals and draft.is_open(target) and (witness := _witness(draft, other)):
            _take_best(draft, target, rivals, witness)


def _target_of(part: Part) -> str:
    return "stw_kn" if concepts_in(part.column.words) & {"water", "log"} else "sog_kn"


def _witness(draft: Draft, other: str) -> Witness | None:
    sources: list[tuple[str, Array | None]] = [("the positions", track_kn(draft))]
    if other in draft.feeds:
        sources.append((draft.feeds[other].names, draft.known(other)))
    for name, speed_kn in sources:
        if speed_kn is not None:
            values = speed_kn.copy()
            values[(values < SEA_SPEED_KN) | (values > _FASTEST_KN)] = float("nan")
            if middle(values, 10) > 0:
                return Witness(name, values, 0.08)
    return None


def _take_best(draft: Draft, target: str, rivals: list[Part], witness: Witness) -> None:
    held = draft.feeds.get(target)
    held_share = witness.share(draft.standard(held.parts)) if held else 0.0
    for part in sorted(rivals, key=lambda part: -witness.share(draft.values(part))):
        # Agreeing a little better is not enough: an average always fits the positions better than a reading.
        if witness.share(draft.values(part)) < 1.5 * held_share + CLEAR_LEAD:
            break
        try:
            notes = settle_part(draft, target, part, [part])
        except Undecided:
            continue
        speed_kn = draft.standard([part])
        if witness.bears_out(speed_kn) and 0.9 < middle(speed_kn / witness.values) < 1.1:
            draft.prefer(target, [part], f"it agrees with {witness.name}")
            draft.findings += notes
            return
    if (
        held
        and held_share > 0.5
        and any(each.channel == target and each.level != "note" for each in draft.findings)
    ):
        draft.prefer(target, held.parts, f"it agrees with {witness.name}")
