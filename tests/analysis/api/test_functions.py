"""Each function is its command: the same keywords, and the same result."""

import dataclasses
import json
import pickle
import shutil
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pytest

from analysis import api
from analysis.api import frontend
from tests.analysis.api.surface import COMMANDS, FOR_A_FLEET, FUNCTIONS, flags_of, keywords_of
from tests.docs.pages import ROOT
from tui.bundled import SAMPLE_VOYAGES

SHIP = SAMPLE_VOYAGES / "bulk_carrier"
TRACK = {"position": "13N 143E", "course": 330, "hours": 12}


def test_only_the_commands_that_open_the_app_have_no_function():
    assert set(COMMANDS) - set(FUNCTIONS) == {"review", "demo"}


@pytest.mark.parametrize("command", FUNCTIONS)
def test_the_keywords_are_the_flags(command):
    keywords = keywords_of(FUNCTIONS[command]) | keywords_of(FOR_A_FLEET.get(command, FUNCTIONS[command]))
    keywords -= {"progress"}
    as_flags = {"--" + name.rstrip("_").replace("_", "-") for name in keywords}
    assert as_flags == flags_of(command) - {"--json", "--no-input", "--samples"}


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        ("analyze", {"voyage": "V003"}),
        ("account", {"voyage": "V003"}),
        ("charter", {"voyage": "V003", "speed_kn": 12, "term": "max_beaufort=5"}),
        ("report", {"voyage": "V003"}),
        ("indicators", {}),
        ("fit-curve", {"condition": "laden", "to": date(2023, 6, 1)}),
        ("rao", {"speed_kn": 12, "wave_angle": 30}),
        ("safety", {"speed_kn": 14, "wave_angle": 20, "beaufort": 10, "gm_m": 3}),
        ("forecast", TRACK),
        ("replay", {"voyage": "V002"}),
    ],
)
def test_a_result_has_the_fields_and_values_that_its_command_prints(wakeline, capsys, command, keywords):
    result = FUNCTIONS[command](str(SHIP), **keywords)
    assert capsys.readouterr() == ("", "")
    flags = [word for name, value in keywords.items() for word in (f"--{name.replace('_', '-')}", value)]
    printed = wakeline(command, SHIP, *flags, "--json").json
    assert printed == {name: api.to_json(getattr(result, name)) for name in printed}


def test_a_departure_may_be_text_or_a_time_in_any_zone():
    start = api.plan_passage(SHIP, **TRACK).depart + timedelta(hours=6)
    tokyo = start.astimezone(timezone(timedelta(hours=9)))
    for depart in (
        tokyo,
        start.replace(tzinfo=None),
        np.datetime64(start.replace(tzinfo=None)),
        f"{start:%Y-%m-%d %H:%M}",
    ):
        assert api.plan_passage(SHIP, depart=depart, **TRACK).depart == start


def test_a_departure_may_be_a_date_and_a_position_a_pair_of_degrees():
    first = api.plan_passage(SHIP, depart=date(2025, 8, 12), position=(-13.5, 155), course=90, hours=6).steps[
        0
    ]
    assert (first.time, first.lat, first.lon) == (
        datetime(2025, 8, 12, tzinfo=UTC),
        pytest.approx(-13.5),
        pytest.approx(155),
    )


def test_a_line_break_in_a_name_starts_no_line_of_a_briefing(tmp_path):
    text = (SHIP / "ship.toml").read_text(encoding="utf-8").replace('"laden"', r'"laden\nSAFE"', 1)
    (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
    shutil.copytree(SHIP / "forecasts", tmp_path / "forecasts")
    (tmp_path / "forecasts/x\u2028SAFE.grb").write_text("junk", encoding="utf-8")
    sea = api.assess_safety(tmp_path, speed_kn=14, wave_angle=20, beaufort=10)
    plan = api.plan_passage(tmp_path, **TRACK)
    assert any(line.startswith("laden SAFE, GM") for line in sea.text.splitlines())
    assert any("x SAFE.grb" in line for line in plan.text.splitlines())


def test_a_repeated_flag_takes_one_value_or_several():
    files = sorted((SHIP / "forecasts").iterdir())
    plans = [api.plan_passage(SHIP, weather=each, **TRACK) for each in (files, str(SHIP / "forecasts"))]
    assert plans[0].steps == plans[1].steps and plans[0].steps[0].wave_height_m is not None


def test_a_ship_is_simulated_set_up_again_and_reviewed(tmp_path):
    made = api.simulate_ship(tmp_path / "made", voyages=2, interval_s=600, format="csv")
    log = min((made.folder / "logs").iterdir())
    assert api.inspect_log(str(log)).rows == len(log.read_text(encoding="utf-8").splitlines()) - 1
    shutil.copytree(made.folder / "logs", tmp_path / "new/logs")
    new = api.init_ship(tmp_path / "new", type=made.type, lpp_m=made.lpp_m, mcr_kw=np.int64(12_345))
    assert new.lacking == ("breadth_m", "design_draught_m")
    assert "mcr_kw = 12345" in new.file.read_text(encoding="utf-8")
    voyages = len(made.truth.read_text(encoding="utf-8").splitlines()) - 1
    assert len(api.analyze_ship(made.folder).voyages) == voyages == 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda _: api.assess_safety(SHIP, speed_kn=9, wave_angle=0), "no sea is given"),
        (lambda _: api.assess_safety(SHIP, speed_kn=9, wave_angle=0, beaufort=6.5), "no Beaufort number"),
        (lambda _: api.assess_safety(SHIP, speed_kn=9, wave_angle=0, beaufort=6, engine_mode="x"), "mode x"),
        (lambda _: api.plan_passage(SHIP, depart="tomorrow"), "is not a time"),
        (lambda _: api.compute_rao(SHIP, speed_kn=9, wave_angle=0, wavelength_ratios=["a"]), "of numbers"),
        (lambda empty: api.simulate_ship(empty, voyages=0), "out of range"),
        (lambda empty: api.simulate_ship(empty, format="xls"), "no format xls"),
        (lambda empty: api.replay_voyage(empty), "has no ship.toml"),
        (lambda _: api.plan_passage(SAMPLE_VOYAGES), "is a fleet"),
        (lambda _: api.analyze_ship(SHIP, voyage=27), "has no voyage 27"),
        (lambda _: api.review_ship(SHIP, templates="nope"), "no template nope"),
    ],
)
def test_bad_input_is_an_input_error_with_a_fix(tmp_path, call, cause):
    with pytest.raises(api.InputError, match=cause) as error:
        call(tmp_path)
    assert error.value.fix and not list(tmp_path.iterdir())
    copy = pickle.loads(pickle.dumps(error.value))  # as when it leaves a worker process
    assert (str(copy), vars(copy)) == (str(error.value), vars(error.value))


def test_json_has_plain_values_and_refuses_what_is_not_declared():
    tokyo_noon = datetime(2025, 3, 1, 3, tzinfo=UTC).astimezone(timezone(timedelta(hours=9)))
    values = [np.float32(0.1), np.array([1 / 3, np.nan]), np.bool_(True), tokyo_noon, Path("a")]
    assert json.dumps(api.to_json(values)) == '[0.1, [0.3333333, null], true, "2025-03-01T03:00:00Z", "a"]'
    with pytest.raises(TypeError, match="Inner has no JSON form"):
        api.to_json(dataclasses.make_dataclass("Inner", ["value"])(1))


@pytest.mark.parametrize("module", [api, frontend])
def test_every_listed_name_loads_and_no_other(module):
    assert all(getattr(module, name) is not None for name in module.__all__)
    assert not hasattr(module, "no_such_name")


def test_a_saved_review_and_the_help_need_no_slow_library():
    api.review_ship(SHIP)
    code = (
        "import sys, tui.cli.parser; tui.cli.parser.build_app(); "
        "from analysis import api; api.to_json(api.analyze_ship(sys.argv[1]));"
        "print(sorted({'numpy', 'polars', 'pydantic', 'textual'} & set(sys.modules)))"
    )
    ran = subprocess.run([sys.executable, "-c", code, SHIP], cwd=ROOT, capture_output=True, text=True)
    assert ran.stdout == "[]\n", ran.stderr
