"""Results of other implementations of the published formulas; the source column credits each."""

import csv
import json
from pathlib import Path
from types import SimpleNamespace

import pytest


def check_values(*methods):
    """Parametrises a test over (given, output, expected)."""
    with (Path(__file__).parent / "analysis/physics/check_values.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["method"] in methods]
    assert rows
    cases = []
    for row in rows:
        expected = float(row["expected"])
        within = pytest.approx(expected, abs=float(row["abs_tol"]) + float(row["rel_tol"]) * abs(expected))
        cases.append(
            pytest.param(SimpleNamespace(**json.loads(row["inputs"])), row["output"], within, id=row["id"])
        )
    return pytest.mark.parametrize(("given", "output", "expected"), cases)
