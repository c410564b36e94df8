"""The manual's examples run, and its tables name exactly the fields that exist."""

import dataclasses
import re

import polars as pl
import pytest

from analysis import api
from analysis.api.json_fields import JSON_FIELDS
from tests.docs.pages import ROOT

API_PAGE, JSON_PAGE = (
    (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("python-api.md", "json.md")
)
VOYAGES, SEAS, PASSAGE = re.findall(r"```python\n(.*?)```", API_PAGE, re.DOTALL)


@pytest.fixture
def printed_by(capsys, monkeypatch):
    def run(example):
        monkeypatch.chdir(ROOT)
        exec(example, {})
        return capsys.readouterr().out.splitlines()

    return run


def test_the_example_of_voyages_finds_the_simulated_truth(printed_by):
    printed = dict(line.split(" ", 1) for line in printed_by(VOYAGES))
    truth = dict(
        pl.read_csv("sample_voyages/bulk_carrier/truth.csv")["voyage", "performance_value_pct"].rows()
    )
    assert list(printed) == list(truth)
    assert float(printed["V013"].split()[0]) == pytest.approx(truth["V013"], abs=1)
    # Her shaft meter reads 12 % low here, which would give 4 points too many.
    assert float(printed["V020"].split()[0]) == pytest.approx(truth["V020"], abs=2)


def test_the_example_of_seas_goes_from_safe_to_unsafe_and_loses_ever_more_speed(printed_by):
    lines = printed_by(SEAS)
    assert lines[0].startswith("Beaufort 4: safe") and "safe" not in lines[-1]
    losses_kn = [float(found[1]) for line in lines if (found := re.search(r"loses (\S+) kn", line))]
    assert len(losses_kn) >= 3 and losses_kn == sorted(set(losses_kn))


def test_the_example_of_a_passage_meets_the_simulated_storm(printed_by):
    first, stretch = printed_by(PASSAGE)
    assert first.startswith("danger: ") and "ISPI" in stretch


def test_every_json_field_is_described_and_no_other():
    described = {}
    for name, text in re.findall(r"^### (\w+)\n(.*?)(?=^#|\Z)", JSON_PAGE, re.DOTALL | re.MULTILINE):
        first_cells = " ".join(re.findall(r"^\| (.*?) \|", text, re.MULTILINE))
        described[name] = sorted(re.findall(r"`(\w+)`", first_cells))
    assert described == {name: sorted(fields.split()) for name, fields in JSON_FIELDS.items()}


def test_every_public_name_is_in_the_manual():
    named = {*re.findall(r"`(\w+)[`(]", API_PAGE), *JSON_FIELDS}
    assert set(api.__all__) - named == set()
    assert set(JSON_FIELDS) <= set(api.__all__)


def test_the_fields_beyond_the_json_exist():
    table = API_PAGE.partition("## Fields that are not in the JSON")[2]
    rows = re.findall(r"^\| (`.*?) \| (.*) \|$", table, re.MULTILINE)
    assert len(rows) == 9
    for classes, fields in rows:
        for kind in (getattr(api, name) for name in re.findall(r"`(\w+)`", classes)):
            own = vars(kind("", "")) if kind is api.InputError else [f.name for f in dataclasses.fields(kind)]
            assert set(re.findall(r"`(\w+)`", fields)) <= {*own, *dir(kind)}, kind
