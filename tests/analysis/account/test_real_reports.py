"""Real ships' noon reports against a plain sum of their columns.

WAKELINE_REAL_SHIPS names a folder of ship folders, made from the files that docs/references.md lists.
"""

import csv
import os
import shutil
from pathlib import Path

import pytest

from analysis.api import account_ship

SHIPS = Path(os.environ.get("WAKELINE_REAL_SHIPS", "absent"))
pytestmark = pytest.mark.skipif(not SHIPS.is_dir(), reason="WAKELINE_REAL_SHIPS is not set")


def totals_and_rows(tmp_path, ship, file, delimiter):
    (tmp_path / "logs").mkdir()
    shutil.copy(SHIPS / ship / "ship.toml", tmp_path)
    with Path(shutil.copy(SHIPS / ship / "logs" / file, tmp_path / "logs")).open(encoding="utf-8") as text:
        rows = list(csv.DictReader(text, delimiter=delimiter))
    voyages = account_ship(tmp_path).voyages
    # One liner has 23 days at full speed with 0 miles. The account estimates those, and a plain sum cannot.
    miles = sum((each.distance_nm or 0) - each.estimated_distance_nm for each in voyages)
    return [miles, sum(each.fuel_t or 0 for each in voyages)], rows


def number(row, column):
    return float(row[column] or 0)


@pytest.mark.parametrize(
    ("ship", "file"), [("aframax-1", "PENELOPE.csv"), ("handysize-1", "TRAMMO LAOURA.csv")]
)
def test_telegrams(tmp_path, ship, file):
    totals, rows = totals_and_rows(tmp_path, ship, file, ";")
    miles = sum(
        number(row, "AVERAGE_SPEED") * (number(row, "HOURS_SLC") + number(row, "MINUTES_SLC") / 60)
        for row in rows
    )
    assert totals == pytest.approx([miles, sum(number(row, "ME_CONS_24H") for row in rows)], rel=0.001)


@pytest.mark.parametrize("ship", [1, 3, 5, 7, 9])
def test_liners_with_each_repeated_report_once(tmp_path, ship):
    totals, rows = totals_and_rows(tmp_path, f"liners-S{ship}", "noon.csv", ",")
    once = {(row["NOON_UTC"], row["TOTAL_DISTANCE"], row["TOTAL_CONSUMP"]): row for row in rows}.values()
    expected = [sum(number(row, column) for row in once) for column in ("TOTAL_DISTANCE", "TOTAL_CONSUMP")]
    assert totals == pytest.approx(expected, rel=0.005)
