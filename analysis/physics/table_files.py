"""The published coefficient tables in tables/; its README credits them."""

import csv
from functools import cache
from pathlib import Path


@cache
def read_table(name: str) -> tuple[dict[str, str], ...]:
    with (Path(__file__).parent / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def table_row(name: str, ship_type: str) -> dict[str, str]:
    return next(row for row in read_table(name) if row["ship_type"] == ship_type)
