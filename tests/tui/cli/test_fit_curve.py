"""The log is P = 5 V^3.2 at three speeds in a light head wind: the curve to be found."""

from datetime import timedelta

import numpy as np
import pytest

from analysis.ship.ship_file import load_ship
from analysis.workspace.review import review_ship
from tests.analysis.performance.made_logs import START, made_table, messages

SHIP = """# Ours
lpp_m = 190
breadth_m = 32
design_draught_m = 12
"""
LADEN = '[[condition]]\nname = "laden"\ndraught_fore_m = 12\ndraught_aft_m = 12\n'
CURVE = "speed_kn = [8, 16]\npower_kw = [3000, 24000]\n"


def write_log(folder, name="a", levels_kn=(10, 12, 14), scatter=0.002, day=0, **channels):
    random, count = np.random.default_rng(day), 1800
    speed_kn = np.repeat(levels_kn, count // len(levels_kn)) + random.normal(0, 0.01, count)
    noise = np.repeat(random.normal(0, scatter, count // 30), 30) + random.normal(0, 0.002, count)
    logged = {
        "stw_kn": speed_kn,
        "shaft_power_kw": 5 * speed_kn**3.2 * np.exp(noise),
        "heading_deg": random.normal(90, 0.2, count),
        "rel_wind_speed_ms": speed_kn * 1852 / 3600,
        "rel_wind_dir_deg": random.normal(0, 0.3, count) % 360,
    }
    (folder / "logs").mkdir(exist_ok=True)
    table = made_table(count, 60, START + timedelta(day), **logged | channels)
    table.write_parquet(folder / "logs" / f"{name}.parquet")


@pytest.fixture
def ship(tmp_path):
    (tmp_path / "ship.toml").write_text(SHIP + LADEN)
    write_log(tmp_path)
    return tmp_path


def fitted(wakeline, ship, *flags):
    return wakeline("fit-curve", ship, "--json", *flags).json["curves"][0]


@pytest.mark.parametrize("flags", [(), ("--trial",), ("--method", "iso19030"), ("--method", "miso")])
def test_the_planted_curve_is_found(wakeline, ship, flags):
    curve = fitted(wakeline, ship, *flags)
    assert (curve["accepted"], curve["saved"]) == (True, False)
    assert (curve["exponent"], curve["factor"]) == pytest.approx((3.2, 5), rel=0.02)


@pytest.mark.parametrize("conditions", [LADEN, ""])
def test_results_on_a_saved_curve_are_relative(wakeline, ship, conditions):
    (ship / "ship.toml").write_text(SHIP + conditions)
    run = wakeline("fit-curve", ship, "--save")
    assert (run.code, "* fit" in run.out, "Saved" in run.err) == (0, True, True)
    assert (ship / "ship.toml").read_text().startswith("# Ours")
    (voyage,) = review_ship(ship).voyages
    assert (voyage.own_baseline, voyage.performance_value_pct) == (True, pytest.approx(0, abs=0.1))
    assert "not from a clean hull" in messages(voyage)


def test_a_curve_is_replaced_only_when_asked_and_stays_as_a_comment(wakeline, ship):
    (ship / "ship.toml").write_text(SHIP + LADEN + CURVE)
    run = wakeline("fit-curve", ship, "--save")
    assert (run.code, "--replace" in run.err) == (2, True)
    assert (ship / "ship.toml").read_text() == SHIP + LADEN + CURVE
    assert fitted(wakeline, ship, "--save", "--replace")["saved"]
    assert load_ship(ship).conditions[0].curve_source.startswith("fitted")
    assert "# was [3000, 24000]" in (ship / "ship.toml").read_text()


@pytest.mark.parametrize(
    ("log", "flags", "why"),
    [
        ({"scatter": 0.35}, (), "R2 is"),
        ({"levels_kn": (12,)}, (), "speeds cover only"),
        ({"levels_kn": (10, 14)}, ("--trial",), "three speeds"),
        ({"wave_height_m": 2.0}, ("--trial",), "no row passes"),
        ({}, ("--from", "2025-01-01"), "no voyage"),
    ],
)
def test_a_refused_fit_is_not_saved(wakeline, ship, log, flags, why):
    write_log(ship, **log)
    assert why in fitted(wakeline, ship, *flags)["refusal"]
    assert wakeline("fit-curve", ship, "--save", *flags).code == 2
    assert (ship / "ship.toml").read_text() == SHIP + LADEN


def test_six_months_at_most_and_no_event_inside(wakeline, ship):
    write_log(ship, "b", day=60)
    write_log(ship, "c", day=200)
    assert fitted(wakeline, ship)["voyages"] == ["a", "b"]
    assert "six months" in fitted(wakeline, ship, "--from", "2024-01-01", "--to", "2024-12-31")["refusal"]
    (ship / "ship.toml").write_text(SHIP + LADEN + '[[event]]\ndate = 2024-02-01\nkind = "dry_dock"\n')
    assert fitted(wakeline, ship)["voyages"] == ["b", "c"]
    assert "dry dock" in fitted(wakeline, ship, "--from", "2024-01-01", "--to", "2024-04-01")["refusal"]


@pytest.mark.parametrize(
    "flags", [("--from", "March"), ("--from", "2024-02-01", "--to", "2024-01-01"), ("--condition", "light")]
)
def test_bad_flags(wakeline, ship, flags):
    assert wakeline("fit-curve", ship, *flags).code == 2
