import re
from pathlib import Path

import polars as pl
import pytest

from analysis import api

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")


def test_the_manual_s_example_runs_and_finds_the_simulated_truth(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    printed = dict(line.split(" ", 1) for line in capsys.readouterr().out.splitlines())
    truth = dict(
        pl.read_csv("sample_voyages/bulk_carrier/truth.csv")["voyage", "performance_value_pct"].rows()
    )
    assert list(printed) == list(truth)
    assert float(printed["V013"].split()[0]) == pytest.approx(truth["V013"], abs=1)
    # Her shaft meter reads 12 % low here, which would give 4 points too many.
    assert float(printed["V020"].split()[0]) == pytest.approx(truth["V020"], abs=2)


def test_every_promised_field_is_there():
    review = api.review_ship(ROOT / "sample_voyages/bulk_carrier")
    voyage = review.voyages[0]
    examples = [
        review,
        voyage,
        voyage.speed_loss_kn,
        voyage.days[0],
        voyage.findings[0],
        api.InputError("", ""),
        review.hull,
        review.hull.steps[0],
        review.hull.cleaning,
        voyage.fouling,
    ]
    assert sorted([type(each).__name__ for each in examples] + ["review_ship"]) == sorted(api.__all__)
    for example in examples:
        row = re.search(rf"\| `{type(example).__name__}` \|(.*)", PAGE)[1]
        names = re.findall(r"`(\w+)`", re.sub(r"\(.*?\)", "", row))
        assert names and all(hasattr(example, name) for name in names)
