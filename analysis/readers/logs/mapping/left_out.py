"""Names the columns that look like power, fuel, speed or hours and are not used."""

from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.draft import Draft, label
from analysis.readers.logs.mapping.evidence import POWERS, SPEEDS, effort_witness, is_live, lookalikes
from analysis.readers.logs.mapping.fuel_choice import FUEL, fitting_units
from analysis.readers.logs.mapping.unit_choice import fitting_power_units

_GROUPS = (POWERS, (FUEL,), SPEEDS[::-1], ("period_h",), ("rpm",), ("torque_knm",))
_MOST_NAMED = 12


def report_left_out(draft: Draft) -> None:
    """A column is offered if its channel has no other; the rest are named in one note."""
    spare: dict[str, None] = {}
    for targets in _GROUPS:
        target = targets[0]
        if target == "period_h" and not draft.is_reports:
            continue
        parts = [part for part in lookalikes(draft, target) if part.column not in draft.explained]
        is_asked = any(set(question.channels) & set(targets) for question in draft.questions)
        if not is_asked and all(name not in draft.feeds and draft.is_open(name) for name in targets):
            offers = [part for part in parts if is_live(draft, part)] + _of_other_names(draft, target)
            for part in offers:
                if (units := _units(draft, target, part)) is not None:
                    cause = f"{part.column.name} may be the {label(target)}, but nothing shows it"
                    draft.refuse(target, part.column, cause, units, targets)
                    break
        spare |= {part.column.name: None for part in parts if part.column not in draft.explained}
    if names := list(spare):
        more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        listed = ", ".join(names[:_MOST_NAMED]) + more
        draft.note(
            "", f"Not used for the hull, though like power, fuel, speed or hours: {listed}. See [columns]."
        )


def _of_other_names(draft: Draft, target: str) -> list[Part]:
    """A word such as ROB rules a header out, but the column may still follow the ship's speed."""
    if target not in (FUEL, *POWERS):
        return []
    found = lookalikes(draft, target, other_things=True)
    parts = [part for part in found if "other" in concepts_in(part.column.words)]
    witness = effort_witness(draft, *POWERS, FUEL) if parts else None
    return [part for part in parts if witness and witness.bears_out(draft.values(part))]


def _units(draft: Draft, target: str, part: Part) -> tuple[str, ...] | None:
    """The units to offer; None if the column fits the ship in none."""
    if target == FUEL:
        units = fitting_units(draft, [part])
        if draft.is_reports and units[:1] == ("t/day",):
            units = ("t", *units)
    elif target in POWERS:
        units = fitting_power_units(draft, part)
    else:
        return (part.unit.name,) if part.unit else ()
    if part.unit:
        return (part.unit.name,) if part.unit.name in units or part.unit.times or len(units) > 2 else None
    return units or None
