"""Names the columns that look like power, fuel, speed or hours and are not used."""

from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.evidence import (
    POWERS,
    SPEEDS,
    has_values,
    power_reference,
    similar_columns,
)
from analysis.readers.logs.mapping.fuel_choice import FUEL, fitting_units
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, label
from analysis.readers.logs.mapping.unit_choice import fitting_power_units

_GROUPS = (POWERS, (FUEL,), SPEEDS[::-1], ("period_h",), ("rpm",), ("torque_knm",))
_MOST_NAMED = 12


def report_left_out(mapping: LayoutMapping) -> None:
    """Offer a column to the user if its channel has none. Name the other columns in one note."""
    spare: dict[str, None] = {}
    for targets in _GROUPS:
        target = targets[0]
        if target == "period_h" and not mapping.is_reports:
            continue
        parts = [part for part in similar_columns(mapping, target) if part.column not in mapping.explained]
        is_asked = any(set(question.channels) & set(targets) for question in mapping.questions)
        if not is_asked and all(name not in mapping.feeds and mapping.can_infer(name) for name in targets):
            offers = [part for part in parts if has_values(mapping, part)] + _misnamed_columns(
                mapping, target
            )
            for part in offers:
                if (units := _units_to_offer(mapping, target, part)) is not None:
                    cause = f"{part.column.name} may be the {label(target)}, but nothing shows it"
                    mapping.withhold(target, part.column, cause, units, targets)
                    break
        spare |= {part.column.name: None for part in parts if part.column not in mapping.explained}
    if names := list(spare):
        listed = ", ".join(names[:_MOST_NAMED])
        if len(names) > _MOST_NAMED:
            listed += f" and {len(names) - _MOST_NAMED} more"
        mapping.note(
            "", f"Not used for the hull, though like power, fuel, speed or hours: {listed}. See [columns]."
        )


def _misnamed_columns(mapping: LayoutMapping, target: str) -> list[FeedColumn]:
    """Columns that follow the power, though a word such as ROB in the header rules them out."""
    if target not in (FUEL, *POWERS):
        return []
    found = similar_columns(mapping, target, other_things=True)
    parts = [part for part in found if "other" in concepts_in(part.column.words)]
    reference = power_reference(mapping, *POWERS, FUEL) if parts else None
    return [part for part in parts if reference and reference.confirms(mapping.values(part))]


def _units_to_offer(mapping: LayoutMapping, target: str, part: FeedColumn) -> tuple[str, ...] | None:
    """The units to offer; None if the column fits the ship in none."""
    if target == FUEL:
        units = fitting_units(mapping, [part])
        if mapping.is_reports and units[:1] == ("t/day",):
            units = ("t", *units)
    elif target in POWERS:
        units = fitting_power_units(mapping, part)
    else:
        return (part.unit.name,) if part.unit else ()
    if part.unit:
        return (part.unit.name,) if part.unit.name in units or part.unit.times or len(units) > 2 else None
    return units or None
