import re
from dataclasses import replace

import polars as pl
import pytest

from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import Fault, FoulingGrowth, Maintenance
from analysis.workspace.folder import ShipFolder
from analysis.workspace.reviewer import Reviewer
from tests.planted_faults import alarms, findings_of, marks, of_ship, review_simulated, with_channels

FUEL = ("fuel_kg_h",)
WORK = (Maintenance(3, "propeller_polish"), Maintenance(6, "dry_dock"))
LOW_METER = Fault("shaft_meter", 5, -10)


def ship(*faults, seed=1, voyages=8, add=(), drop=(), **changes):
    """Voyages of about eight days."""
    return with_channels(
        random_scenario(seed, voyages, 1800, passage_days=8, faults=faults, **changes), add, drop
    )


def with_sources(scenario, **sources):
    analysis = scenario.ship.analysis.model_copy(update=sources)
    return replace(scenario, ship=scenario.ship.model_copy(update={"analysis": analysis}))


def lasting_current(log):
    return log.with_columns(pl.col("sog_kn") * (1 + 0.07 * (pl.col("heading_deg") - 45).radians().cos()))


@pytest.mark.parametrize(
    ("scenario", "how"),
    [
        (ship(add=FUEL), {}),
        (ship(seed=2, add=FUEL), {"sfoc": False, "method": "iso19030"}),
        (ship(seed=3), {"restyle": lasting_current}),
        (ship(seed=4, maintenance=WORK, fouling=FoulingGrowth(30, 60, 3, 3)), {}),
        (ship(seed=4, maintenance=WORK, fouling=FoulingGrowth(30, 60, 3, 3)), {"events": False}),
        (ship(seed=5, channels=(), noon_reports=True, reference_curves=False), {}),
        (ship(seed=6, voyages=1), {}),
        (ship(seed=7, drop=("stw_kn", "rpm")), {}),
        (ship(seed=8, voyages=50, add=FUEL, maintenance=(Maintenance(30, "dry_dock"),)), {}),
    ],
)
def test_sound_ships_raise_no_alarm(scenario, how, tmp_path):
    assert alarms(review_simulated(scenario, tmp_path, **how)) == []


@pytest.mark.parametrize(
    ("fault", "expected", "words"),
    [
        (Fault("speed_log_step", 5, -3), "....XXXX", "reads 3 % low since V005"),
        (Fault("speed_log_step", 3, 3, start_day=2), "..XXXXXX", "reads 3 % high since V003"),
        (Fault("speed_log_step", 5, -4, days=10), "....X...", "reads 4 % low on V005"),
    ],
)
def test_a_speed_log_step_is_named_on_its_own_voyages(fault, expected, words, tmp_path):
    review = review_simulated(ship(fault), tmp_path)
    assert (marks(review, "speed_log"), marks(review, "shaft_meter")) == (expected, "........")
    voyage = review.voyages[expected.rindex("X")]
    (finding,) = findings_of(voyage, "speed_log")
    assert words in finding.message
    assert "The GPS speed is used instead." in finding.message
    assert finding.setting is None
    assert (voyage.variant, voyage.is_sound) == ("3-2", True)
    assert len({each.message for voyage in review.voyages for each in findings_of(voyage, "speed_log")}) == 1


def test_a_source_that_the_user_chose_is_kept_and_the_voyage_doubted(tmp_path):
    review = review_simulated(
        with_sources(ship(Fault("speed_log_step", 5, -3)), speed_source="stw"), tmp_path
    )
    assert marks(review, "speed_log") == "....XXXX"
    voyage = review.voyages[-1]
    (finding,) = findings_of(voyage, "speed_log")
    assert "speed_source to sog" in finding.message
    assert finding.setting == "speed_source"
    assert (voyage.variant, voyage.verdict, voyage.is_sound) == ("2", "speed log", False)
    assert voyage.uncertainty_pct > 3


def test_the_rows_shown_come_from_the_source_that_the_result_uses(tmp_path):
    write_ship_folder(ship(LOW_METER, add=FUEL), tmp_path)
    reviewer = Reviewer(ShipFolder(tmp_path, ()))
    summary = reviewer.summary()
    sources = [reviewer.detail(name, summary).rows.measured.power_source for name in ("V004", "V005")]
    assert sources == ["shaft", "fuel"]


def test_an_error_that_a_current_hides_from_gps_is_still_a_note(tmp_path):
    review = review_simulated(ship(Fault("speed_log_step", 4, -4, days=10)), tmp_path)
    assert marks(review, "speed_log") == "...?...."
    assert review.voyages[3].uncertainty_pct > 4


def test_a_drifting_speed_log_is_not_fouling(tmp_path):
    review = review_simulated(ship(Fault("speed_log_drift", 3, -2)), tmp_path)
    found = marks(review, "speed_log")
    assert (found[:2], found[-3:]) == ("..", "XXX")
    assert "has drifted" in findings_of(review.voyages[-1], "speed_log")[0].message


def test_a_speed_log_that_was_always_off_leaves_the_trend_sound(tmp_path):
    review = review_simulated(ship(Fault("speed_log_step", 1, -6)), tmp_path)
    assert marks(review, "speed_log") == "........"
    note = of_ship(review, "speed_log")
    assert (note.level, note.message[:33]) == ("note", "The speed log reads 6 % low again")
    assert all(voyage.is_sound for voyage in review.voyages)


@pytest.mark.parametrize(
    ("channels", "advice"),
    [
        ({}, "Check its zero and the propeller."),
        ({"add": FUEL, "drop": ("rpm",)}, "The fuel meter is used instead. Check its zero."),
        ({"add": ("torque_knm",), "drop": ("shaft_power_kw",)}, "Check its zero and the propeller."),
    ],
)
def test_a_shaft_meter_that_goes_low_is_named(channels, advice, tmp_path):
    review = review_simulated(ship(LOW_METER, **channels), tmp_path)
    assert marks(review, "shaft_meter") == "....XXXX"
    assert "X" not in marks(review, "speed_log")
    assert findings_of(review.voyages[-1], "shaft_meter")[0].message.endswith(advice)
    assert review.voyages[-1].is_sound == ("fuel" in advice)
    assert review.voyages[-1].is_sound or review.voyages[-1].verdict == "shaft meter"


@pytest.mark.parametrize("sfoc", [True, False])
def test_a_shaft_meter_that_was_always_low_shows_against_fuel(sfoc, tmp_path):
    scenario = ship(Fault("shaft_meter", 1, -10), add=FUEL, fouling=FoulingGrowth(0, 10, 0, 1))
    review = review_simulated(scenario, tmp_path, sfoc=sfoc)
    assert marks(review, "shaft_meter") == "........"
    assert re.match(r"The shaft meter reads \d+ % low against fuel", of_ship(review, "shaft_meter").message)


def test_a_shaft_meter_that_was_repaired_is_blamed_for_the_voyages_before(tmp_path):
    scenario = ship(fouling=FoulingGrowth(0, 10, 0, 1))

    def low_at_first(log):
        return log.with_columns(pl.col("shaft_power_kw") * next(factors))

    factors = iter([0.9] * 4 + [1] * 4)
    assert marks(review_simulated(scenario, tmp_path, low_at_first), "shaft_meter") == "XXXX...."


def test_a_bad_fuel_meter_is_not_blamed_on_the_shaft_meter(tmp_path):
    def high_later(log):
        return log.with_columns(pl.col("fuel_kg_h") * next(factors))

    factors = iter([1] * 4 + [1.12] * 4)
    review = review_simulated(ship(add=FUEL), tmp_path, high_later)
    assert marks(review, "shaft_meter") == "........"
    assert re.match(r"The fuel meter reads 1[0-4] % high since V005", of_ship(review, "shaft_meter").message)


def test_two_faults_are_told_apart_and_the_proxies_clear_them(tmp_path):
    scenario = ship(Fault("speed_log_step", 3, -4), LOW_METER, add=FUEL)
    review = review_simulated(scenario, tmp_path / "as logged")
    assert marks(review, "speed_log").replace("?", ".") == "..XXXXXX"
    assert marks(review, "shaft_meter") == "....XXXX"
    review = review_simulated(
        with_sources(scenario, speed_source="sog", power_source="fuel"), tmp_path / "proxies"
    )
    assert alarms(review) == []
    assert of_ship(review, "speed_log").message.endswith("It is not used for the hull.")


@pytest.mark.parametrize(
    ("fault", "add", "words"),
    [
        (Fault("anemometer_offset", 2, 35), (), "to starboard, going by the sea"),
        (Fault("anemometer_scale", 2, 94), (), "high, going by the sea"),  # knots read as m/s
        (
            Fault("anemometer_scale", 2, -35),
            ("true_wind_speed_ms", "true_wind_dir_deg"),
            "The weather data is used instead.",
        ),
    ],
)
def test_an_anemometer_that_is_turned_or_out_of_scale(fault, add, words, tmp_path):
    review = review_simulated(ship(fault, voyages=3, add=add), tmp_path)
    assert marks(review, "anemometer") == ".XX"
    assert words in findings_of(review.voyages[-1], "anemometer")[0].message


@pytest.mark.parametrize(
    ("kind", "fault"),
    [
        ("draught", Fault("wrong_draught", 3, 4)),
        ("frozen", Fault("frozen", 3, start_day=2, days=3, channel="shaft_power_kw")),
        ("gap", Fault("gap", 3, start_day=2, days=1)),
        ("position", Fault("position_jumps", 3, 90)),
    ],
)
def test_the_other_kinds_reach_the_review(kind, fault, tmp_path):
    review = review_simulated(ship(fault, voyages=3), tmp_path, method="spa")
    assert marks(review, kind) == "..X"
    assert (marks(review, "speed_log"), marks(review, "shaft_meter")) == ("...", "...")
    assert len(findings_of(review.voyages[2], kind)[0].message) <= 160  # two lines of a screen


def test_impossible_readings_reach_the_review(tmp_path):
    review = review_simulated(ship(Fault("spikes", 3, 5, channel="stw_kn"), voyages=3), tmp_path)
    assert "V003" in of_ship(review, "out_of_range").message
    assert (marks(review, "speed_log"), marks(review, "shaft_meter")) == ("...", "...")
