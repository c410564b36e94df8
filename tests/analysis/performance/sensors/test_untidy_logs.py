"""Faults that real logs have, planted in made-up tables. The hull is always clean: 12 kn takes 6,912 kW."""

from datetime import timedelta

import numpy as np
import polars as pl
import pytest

from analysis.performance.hourly_means import hourly_means_of
from analysis.performance.rows.pipeline import VoyageLog, VoyageRows
from analysis.performance.sensors.across_voyages import check_sensors
from analysis.performance.sensors.rejected import NOTHING_REJECTED
from tests.analysis.performance.made_logs import START, condition, made_ship, made_table, review_of
from tests.planted_faults import SENSOR_KINDS, alarms, findings_of, marks, of_ship

SHIP = made_ship()
NO_CURVE = made_ship(condition=[condition(factor=None)])
KG_PER_KWH = 0.17


def passage(number, count, interval_s, noise, **changes):
    """Due north along 20 E. A change is a function of the channel's values, or None to drop it."""
    random = np.random.default_rng(number)
    speed_kn = 12 + np.sin(number + 6 * np.arange(count) / count)

    def read(true, spread):
        return true * (1 + noise * random.normal(0, spread, count))

    channels = {
        "stw_kn": read(speed_kn, 0.005),
        "sog_kn": read(speed_kn, 0.005),
        "rpm": read(6 * speed_kn, 0.002),
        "shaft_power_kw": read(4 * speed_kn**3, 0.01),
        "fuel_kg_h": read(KG_PER_KWH * 4 * speed_kn**3, 0.01),
        "lat": np.cumsum(speed_kn) * interval_s / 3600 / 60 - 30,
        "lon": 20,
        "period_h": 24 if interval_s == 86_400 else None,
    }
    channels |= {name: change and change(channels[name]) for name, change in changes.items()}
    return made_table(count, interval_s, START + timedelta(days=20 * number), **channels)


def logger(number, **changes):
    return passage(number, 288, 900, 1, **changes)


def noon(number, **changes):
    return passage(number, 10, 86_400, 2, **changes)


def times(factor):
    return lambda values: factor * values


def stuck_at(value):
    return lambda values: value * (1 + np.random.default_rng(0).normal(0, 0.0003, len(values)))


def on_day(day, factor):
    return lambda values: values * np.where(np.arange(len(values)) == day, factor, 1)


def assert_clean_hull(voyages, within_pct=1.5):
    assert all(voyage.is_sound for voyage in voyages)
    assert [voyage.performance_value_pct for voyage in voyages] == pytest.approx(
        [0] * len(voyages), abs=within_pct
    )


@pytest.mark.parametrize("positions", [{}, {"lat": None, "lon": None}])
@pytest.mark.parametrize("factor", [0.5, 1.852])
def test_a_gps_speed_in_another_unit_is_one_warning_and_the_log_is_not_blamed(factor, positions):
    review = review_of(SHIP, *(logger(n, sog_kn=times(factor), **positions) for n in range(6)))
    assert [(where, message[:13]) for where, message in alarms(review)] == [("the ship", "The GPS speed")]
    assert_clean_hull(review.voyages)
    sound = review_of(SHIP, *(logger(n, sog_kn=None, **positions) for n in range(6)))
    assert [each.uncertainty_pct for each in review.voyages] == [
        each.uncertainty_pct for each in sound.voyages
    ]


def test_a_wrong_gps_speed_that_the_user_chose_is_a_fault():
    review = review_of(made_ship(analysis={"speed_source": "sog"}), logger(0, sog_kn=times(0.7)))
    (finding,) = findings_of(review.voyages[0], "speed_log")
    assert (finding.level, finding.channel, finding.setting) == ("fault", "sog_kn", "speed_source")


def test_a_speed_log_in_another_unit_is_replaced_by_gps():
    review = review_of(SHIP, *(logger(n, stw_kn=times(0.7)) for n in range(6)))
    assert [(where, message[:28]) for where, message in alarms(review)] == [
        ("the ship", "The speed log reads 30 % low")
    ]
    assert_clean_hull(review.voyages)


def test_a_log_that_always_reads_high_is_a_note_and_widens_no_interval():
    biased, sound = (
        review_of(NO_CURVE, *(noon(n, stw_kn=times(factor), lat=None) for n in range(12)))
        for factor in (1.05, 1)
    )
    assert of_ship(biased, "speed_log").level == "note"
    assert marks(biased, "speed_log") == "." * 12
    for voyage, other in zip(biased.voyages, sound.voyages, strict=True):
        assert voyage.uncertainty_pct == pytest.approx(other.uncertainty_pct, abs=1)


@pytest.mark.parametrize("stuck_kw", [600, 6900])
def test_a_meter_stuck_with_jitter_is_blamed_on_its_own_voyage_alone(stuck_kw):
    dead = logger(9, shaft_power_kw=stuck_at(stuck_kw), rpm=stuck_at(55), fuel_kg_h=None)
    review = review_of(SHIP, logger(0), *(noon(n, shaft_power_kw=None) for n in range(1, 9)), dead)
    *earlier, last = review.voyages
    assert {where for where, _ in alarms(review)} == {last.id}
    assert_clean_hull(earlier)
    assert (last.is_sound, last.verdict) == (False, "shaft meter frozen")


def test_fuel_replaces_a_stuck_meter():
    (voyage,) = review_of(SHIP, logger(0, shaft_power_kw=stuck_at(900))).voyages
    assert findings_of(voyage, "frozen")[0].message.endswith("The fuel meter is used instead.")
    assert_clean_hull([voyage])


def test_a_power_made_from_a_stuck_torque_is_not_used():
    table = logger(0).with_columns(torque_knm=pl.Series(stuck_at(500)(np.ones(288)), dtype=pl.Float32))
    table = table.with_columns(shaft_power_kw=pl.col("torque_knm") * pl.col("rpm") * np.pi / 30)
    (voyage,) = review_of(SHIP, table).voyages
    assert voyage.variant == "3-1"
    assert_clean_hull([voyage])


def test_a_meter_that_logs_zero_is_not_chosen():
    assert_clean_hull(review_of(SHIP, logger(0, shaft_power_kw=times(0))).voyages)


def test_a_fuel_meter_that_doubles_is_one_warning_and_affects_no_noon_report():
    logged = [logger(n, fuel_kg_h=times(2.2 if n > 3 else 1)) for n in range(8)]
    review = review_of(SHIP, *logged, *(noon(n, shaft_power_kw=None) for n in range(8, 11)))
    ((where, message),) = alarms(review)
    assert where == "the ship"
    assert message.startswith("The fuel meter reads 120 % high since V5")
    assert_clean_hull(review.voyages)


def test_a_short_run_between_two_bad_passages_shares_their_fault():
    low = {"shaft_power_kw": times(0.85)}
    tables = [*map(logger, range(4)), logger(4, **low), logger(5, **low).head(40), logger(6, **low)]
    review = review_of(SHIP, *tables)
    assert marks(review, "shaft_meter") == "....XXX"
    assert [voyage.variant for voyage in review.voyages[3:]] == ["2", "3-1", "3-1", "3-1"]


@pytest.mark.parametrize("rpm", [{}, {"rpm": None}])
def test_one_fuel_figure_in_every_report_gives_no_sound_result(rpm):
    copied = {"fuel_kg_h": lambda values: np.full(len(values), 1150), "shaft_power_kw": None}
    review = review_of(SHIP, *(noon(n, **copied, **rpm) for n in range(4)))
    assert not any(voyage.is_sound for voyage in review.voyages)
    (message,) = {message for _, message in alarms(review)}
    assert message.startswith("The fuel meter gives the same figure")


def test_one_fuel_figure_at_one_rpm_is_a_steady_engine():
    steady = {"fuel_kg_h": lambda values: 0 * values + 1150, "rpm": lambda values: 0 * values + 72}
    assert alarms(review_of(SHIP, *(noon(n, shaft_power_kw=None, **steady) for n in range(4)))) == []


@pytest.mark.parametrize(
    ("mistake", "rows_left"),
    [
        ({"shaft_power_kw": on_day(4, 0.5)}, 9),
        ({"shaft_power_kw": None, "fuel_kg_h": on_day(4, 1.6)}, 9),
        ({"stw_kn": on_day(4, 1.25)}, 9),
        ({"fuel_kg_h": on_day(4, 0.5)}, 10),  # not in use
        ({"rpm": on_day(4, 0.7)}, 10),
        ({"stw_kn": on_day(4, 0.8), "sog_kn": on_day(4, 0.8)}, 10),  # a gale
    ],
)
def test_a_report_that_the_other_figures_contradict_is_left_out(mistake, rows_left):
    tables = {f"V{n}": noon(n, **(mistake if n == 2 else {})) for n in range(4)}

    def hourly_means(name, rejected=NOTHING_REJECTED):
        return hourly_means_of(VoyageRows(VoyageLog(name, tables[name], rejected=rejected), SHIP))

    checked = check_sensors([hourly_means(name) for name in tables], SHIP, hourly_means)
    assert [each.facts.rows_used for each in checked.voyage_means] == [10, 10, rows_left, 10]
    assert all(finding.kind not in SENSOR_KINDS for finding in checked.voyage_means[2].facts.findings)
    # The rows on the screen must be those of the result.
    shown = hourly_means("V2", checked.rejected.get("V2", NOTHING_REJECTED))
    assert shown.facts.filters == checked.voyage_means[2].facts.filters
    assert shown.hours["time_s"].tolist() == checked.voyage_means[2].hours["time_s"].tolist()


@pytest.mark.parametrize(("factor", "words"), [(24 / 1000, "% of the power"), (24, "times the power")])
def test_fuel_in_a_wrong_unit_draws_one_warning(factor, words):
    review = review_of(NO_CURVE, *(logger(n, shaft_power_kw=None, fuel_kg_h=times(factor)) for n in range(3)))
    ((where, message),) = alarms(review)
    assert (where, words in message, "unit" in message) == ("the ship", True, True)


def test_power_in_a_wrong_unit_is_replaced_by_fuel():
    review = review_of(SHIP, *(logger(n, shaft_power_kw=times(0.001)) for n in range(3)))
    assert [(where, message[:15]) for where, message in alarms(review)] == [("the ship", "The shaft meter")]
    assert_clean_hull(review.voyages)


@pytest.mark.parametrize("lacking", ["shaft_power_kw", "fuel_kg_h"])
def test_an_unrecorded_docking_is_not_a_meter(lacking):
    """A foul hull takes a fifth more power at one speed, and a little more rpm."""
    foul = {"shaft_power_kw": times(1.2), "fuel_kg_h": times(1.2), "rpm": times(1.03)}
    review = review_of(NO_CURVE, *(noon(n, **(foul if n < 12 else {}) | {lacking: None}) for n in range(24)))
    assert marks(review, "shaft_meter") + marks(review, "speed_log") == "." * 48


def test_a_mistyped_position_and_a_missing_report_raise_no_alarm():
    (voyage,) = review_of(SHIP, noon(0, lat=on_day(4, -9)).filter(pl.int_range(10) != 7)).voyages
    assert [each.level for kind in ("position", "gap") for each in findings_of(voyage, kind)] == ["note"] * 2


def test_a_ship_s_own_scatter_is_no_fault():
    factors = np.exp(np.random.default_rng(5).normal(0, 0.06, 40))
    review = review_of(SHIP, *(noon(n, shaft_power_kw=times(each)) for n, each in enumerate(factors)))
    assert alarms(review) == []


def test_a_power_that_is_far_out_on_exactly_half_of_the_hours_still_gives_a_review():
    """The median of power over rpm cubed then lies between the two halves, and no hour is near it."""
    tables = [logger(number, shaft_power_kw=times(0.3 if number > 1 else 1)) for number in range(4)]
    first, *_, last = review_of(SHIP, *tables).voyages
    assert first.performance_value_pct == pytest.approx(0, abs=1)
    assert not last.is_sound or last.performance_value_pct == pytest.approx(0, abs=2)
