"""Chooses shaft speed, torque and power by how they agree with one another, with the fuel and with MCR."""

from itertools import product

import numpy as np

from analysis.readers.logs.headers.vocabulary import concepts_in, terms
from analysis.readers.logs.mapping.columns import Feed, Part
from analysis.readers.logs.mapping.draft import Draft, Undecided
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    POWERS,
    Witness,
    effort_witness,
    is_live,
    lookalikes,
    speed_kn,
    under_way,
)
from analysis.readers.logs.mapping.sample import middle
from analysis.readers.logs.mapping.unit_choice import settle_part

_SHAFT = ("rpm", "torque_knm", "shaft_power_kw")
_MOST_RIVALS = 6
_SLIP_RANGE = (0.8, 1.5)  # pitch times revolutions, over the ship's speed


def settle_rpm(draft: Draft) -> None:
    """A Propeller speed near the ship's own is pitch times revolutions, in knots."""
    feed = draft.feeds.get("rpm")
    if not draft.is_open("rpm") or (feed and len(feed.parts) > 1):
        return
    if feed and _is_in_knots(draft, feed.parts[0]):
        draft.drop("rpm")
        draft.explained |= set(feed.columns)
        draft.note("", f"{feed.names} is not taken as shaft speed: it is a speed in knots.")
    elif feed and not (lookalikes(draft, "rpm") and not is_live(draft, feed.parts[0])):
        return
    if (speed := speed_kn(draft)) is None:
        return
    witness = Witness("the ship's speed", under_way(draft, speed), 0.15)
    rivals = [part for part in lookalikes(draft, "rpm") if not _is_in_knots(draft, part)]
    if sound := [part for part in rivals if witness.bears_out(draft.values(part))]:
        best = max(sound, key=lambda part: witness.share(draft.values(part)))
        draft.prefer("rpm", [best], "it goes with the ship's speed")


def _is_in_knots(draft: Draft, part: Part) -> bool:
    if part.unit or "rpm" in part.meaning.concepts or (speed := speed_kn(draft)) is None:
        return False
    return _SLIP_RANGE[0] < middle(draft.values(part) / under_way(draft, speed)) < _SLIP_RANGE[1]


def settle_shaft_meter(draft: Draft) -> None:
    """Three columns of which one is the product of the others are a shaft meter, whatever they are called."""
    choices = []
    for target in _SHAFT:
        feed = draft.feeds.get(target)
        if feed and len(feed.parts) > 1:
            return
        rivals = lookalikes(draft, target, other_things=True) if draft.is_open(target) else []
        rivals.sort(key=_names_another_thing)
        choices.append([*(feed.parts if feed else ()), *rivals[:_MOST_RIVALS]])
    if max(map(len, choices)) == 1 and draft.feeds.keys() >= set(_SHAFT):
        return
    for parts in product(*choices):
        if sum(map(_names_another_thing, parts)) <= 1 and _is_a_product(draft, *parts):
            for target, part in zip(_SHAFT, parts, strict=True):
                if target not in draft.feeds or draft.feeds[target].parts[0] is not part:
                    draft.prefer(target, [part], "torque times shaft speed gives the power")
            return
    for target in _SHAFT[:2]:
        named = (part for part in lookalikes(draft, target) if _is_plainly_named(part))
        if target not in draft.feeds and draft.is_open(target) and (plain := next(named, None)):
            draft.prefer(target, [plain], "its name says so, and no other column does")


def _is_plainly_named(part: Part) -> bool:
    concepts = part.meaning.concepts
    is_known = all(term.known for term in terms(part.column.words)) and not part.meaning.side
    return is_known and bool(concepts & {"main", "shaft"}) and bool(concepts & {"rpm", "torque"})


def _names_another_thing(part: Part) -> bool:
    return "other" in concepts_in(part.column.words)


def _is_a_product(draft: Draft, rpm: Part, torque: Part, power: Part) -> bool:
    if len({rpm.column, torque.column, power.column}) < 3 or (power.unit and power.unit.times):
        return False
    turning = under_way(draft, draft.standard([rpm])) * under_way(draft, draft.standard([torque]))
    witness, power_kw = Witness("", turning * np.pi / 30, 0.04), draft.standard([power])
    if witness.share(power_kw) < 0.6:
        return False
    decades = np.log10(abs(middle(power_kw / witness.values)))
    if power.unit is None or torque.unit is None:  # W, kW or MW, and Nm or kNm
        decades -= 3 * round(decades / 3)
    return bool(abs(decades) < 0.03)


def settle_power(draft: Draft) -> None:
    """Where the columns of power disagree, the one that fuel or shaft speed bears out."""
    rivals = [part for part in lookalikes(draft, POWERS[0]) if part.column not in draft.explained]
    fed = [target for target in POWERS if target in draft.feeds]
    if not all(map(draft.is_open, POWERS)) or any(len(draft.feeds[target].parts) > 1 for target in fed):
        return
    if (rivals or _load_of(draft)) and (witness := effort_witness(draft, "fuel_kg_h")):
        _take_best_rival(draft, rivals, witness)
        _drop_contradicted_load(draft, witness)


def _take_best_rival(draft: Draft, rivals: list[Part], witness: Witness) -> None:
    held = [witness.share(draft.standard(draft.feeds[name].parts)) for name in POWERS if name in draft.feeds]
    for part in sorted(rivals, key=lambda part: -witness.share(draft.standard([part]))):
        concepts, values = concepts_in(part.column.words), draft.standard([part])
        if witness.share(values) < max(held, default=0) + 2 * CLEAR_LEAD:
            return
        is_whole = not concepts & {"total", "port", "starboard"} and not part.meaning.side
        if is_whole and witness.bears_out(values):
            target = POWERS[bool(concepts & {"main", "engine", "load"}) and "shaft" not in concepts]
            try:
                notes = settle_part(draft, target, part, [part])
            except Undecided:
                continue
            draft.prefer(target, [part], f"it goes with {witness.name}")
            draft.findings += notes
            return


def _load_of(draft: Draft) -> Feed | None:
    feed = draft.feeds.get(POWERS[1])
    return feed if feed and feed.parts[0].unit and feed.parts[0].unit.times == "mcr" else None


def _drop_contradicted_load(draft: Draft, witness: Witness) -> None:
    """A load in per cent is worked out, not measured: it may be a copy of the power, or of something else."""
    if (load := _load_of(draft)) is None:
        return
    load_kw = under_way(draft, draft.standard(load.parts))
    power = draft.feeds.get(POWERS[0])
    if power and is_live(draft, power.parts[0]):
        third = Witness(power.names, under_way(draft, draft.standard(power.parts)), 0.12)
    else:
        third = effort_witness(draft) or witness
    both = np.isfinite(third.values + load_kw)
    if (
        power
        and Witness("", np.where(both, load_kw, np.nan), 0.004).share(draft.standard(power.parts)) > 0.95
    ):
        cause = f"it is worked out from {power.names}"
    elif (
        third.name != witness.name
        and third.share(load_kw) < 0.7
        and witness.share(third.values) > witness.share(load_kw) + 2 * CLEAR_LEAD
    ):
        cause = f"it disagrees with {third.name} and {witness.name}, which agree"
    else:
        return
    draft.drop(POWERS[1])
    draft.explained |= set(load.columns)
    draft.note(POWERS[1], f"{load.names} is not used: {cause}.")
