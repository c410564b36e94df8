"""A fleet's list: its order, its search, and its rows as text and as CSV."""

import csv
import io
from collections.abc import Callable, Sequence
from datetime import date
from math import inf
from typing import Any

from analysis.escaping import spreadsheet_text
from analysis.formatting import counted, with_interval
from analysis.performance.hull.results import CleaningVerdict
from analysis.reports.text_table import TextTable, amount
from analysis.workspace.fleet import ShipStanding

CSV_COLUMNS = (
    "ship", "folder", "simulated", "hull_date", "hull_pct", "hull_uncertainty_pct", "extra_fuel_t_day",
    "extra_cost_day", "currency", "cleaning", "last_cleaning", "is_cleaning_recorded", "cii_year",
    "cii_share_of_year", "attained_cii", "required_cii", "rating", "rating_with_gaps",
)  # fmt: skip
LEGEND = (
    "Cost and t/day: the hull's loss, a day at sea. ? a cleaning found in the logs. The CII is indicative; "
    "* from a part of the year."
)
_MOST_OF_THE_YEAR = 0.9  # by judgement


def _or_last(value: float | None, sign: int = 1) -> float:
    return inf if value is None else sign * value


# Each puts first what needs attention.
ORDERS: dict[str, Callable[[ShipStanding], Any]] = {
    "cost": lambda ship: _or_last(ship.extra_cost_day, -1),
    "hull": lambda ship: _or_last(ship.hull_pct),
    "cleaned": lambda ship: ship.last_cleaning or date.max,
    "cii": lambda ship: (
        -ord(ship.rating or " "),
        _or_last(ship.attained_cii and ship.required_cii and ship.attained_cii / ship.required_cii, -1),
    ),
    "name": lambda ship: ship.name.casefold(),
}


def listed(ships: Sequence[ShipStanding], order: str = "cost", search: str = "") -> list[ShipStanding]:
    """Where the costs are not all known in one currency, the extra fuel stands for them."""
    key = ORDERS[order]
    if order == "cost" and not has_one_currency(ships):
        key = lambda ship: _or_last(ship.extra_fuel_t_day, -1)  # noqa: E731
    words = search.casefold().split()
    texts = (" ".join([ship.folder, ship.name, *_row(ship)]).casefold() for ship in ships)
    return sorted(
        (ship for ship, text in zip(ships, texts, strict=True) if all(word in text for word in words)),
        key=key,
    )


def has_one_currency(ships: Sequence[ShipStanding]) -> bool:
    costed = [ship for ship in ships if ship.extra_fuel_t_day is not None]
    return (
        all(ship.extra_cost_day is not None for ship in costed)
        and len({ship.currency for ship in costed}) <= 1
    )


def headline(ships: Sequence[ShipStanding]) -> str:
    simulated = sum(ship.simulated for ship in ships)
    due, maybe = (
        sum(ship.cleaning == each for ship in ships)
        for each in (CleaningVerdict.DUE, CleaningVerdict.MAYBE_DUE)
    )
    unknown = sum(ship.cleaning == CleaningVerdict.UNKNOWN for ship in ships)
    parts = [
        f"{due or 'none'} to clean",
        f"{maybe} maybe" * bool(maybe),
        f"{unknown} unknown" * bool(unknown),
    ]
    lost_t_day = sum(max(ship.extra_fuel_t_day or 0, 0) for ship in ships)
    loss = f" Hulls take {lost_t_day:.0f} t a day at sea." * bool(round(lost_t_day))
    fleet = counted(len(ships), "ship") + f" ({simulated} simulated)" * bool(simulated)
    return f"{fleet}: {', '.join(filter(None, parts))}.{loss}"


def fleet_table(ships: Sequence[ShipStanding]) -> TextTable:
    header = ["Ship", "Hull now", "t/day", "Cost a day", "Clean", "Cleaned", "CII"]
    return TextTable(header, list(map(_row, ships)), "<>>><<<", ["t/day"])


def fleet_csv(ships: Sequence[ShipStanding]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(CSV_COLUMNS)
    for ship in ships:
        values = (getattr(ship, "name" if column == "ship" else column) for column in CSV_COLUMNS)
        writer.writerow(
            spreadsheet_text(each)
            if isinstance(each, str)
            else round(each, 3)
            if isinstance(each, float)
            else each
            for each in values
        )
    return text.getvalue()


def _row(ship: ShipStanding) -> list[str]:
    cleaned = f"{ship.last_cleaning}{'' if ship.is_cleaning_recorded else '?'}" if ship.last_cleaning else "-"
    letters = "/".join(dict.fromkeys(filter(None, (ship.rating, ship.rating_with_gaps))))
    part = "*" * ((ship.cii_share_of_year or 0) < _MOST_OF_THE_YEAR)
    return [
        ship.name.removeprefix("Simulated ") if ship.simulated else ship.name,
        "unknown" if ship.hull_pct is None else with_interval(ship.hull_pct, ship.hull_uncertainty_pct),
        amount(ship.extra_fuel_t_day, 1),
        "-" if ship.extra_cost_day is None else f"{amount(ship.extra_cost_day)} {ship.currency[:4]}",
        ship.cleaning.removesuffix(" due") if ship.cleaning == CleaningVerdict.MAYBE_DUE else ship.cleaning,
        cleaned,
        f"{letters} {ship.cii_year}{part}" if letters else "-",
    ]
