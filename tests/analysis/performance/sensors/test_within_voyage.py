from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl
import pytest

from analysis.performance.rows.logged import Logged
from analysis.performance.sensors.stuck import frozen_findings
from analysis.performance.sensors.within_voyage import check_readings
from analysis.ship.model import Ship

ROWS = 4 * 1440
ROW = pl.int_range(pl.len())
DAY_TWO = ROW.is_between(1440, 2879)
SHIP = Ship.model_validate({"engine": {"mcr_kw": 10_000, "mcr_rpm": 90}})


def voyage(noise=1.0, **columns):
    """Four days due north at one row a minute. The weather takes two knots at constant rpm and power."""
    random, start = np.random.default_rng(1), datetime(2024, 3, 1, tzinfo=UTC)
    speed_kn = 13 + np.sin(np.arange(ROWS) / 500)

    def read(true, spread):
        return true + noise * random.normal(0, spread, ROWS)

    table = {
        "time": [start + timedelta(minutes=row) for row in range(ROWS)],
        "lat": np.cumsum(speed_kn) / 3600,
        "lon": np.full(ROWS, 20.0),
        "stw_kn": read(speed_kn, 0.08),
        "sog_kn": read(speed_kn, 0.04),
        "rpm": read(75, 0.1),
        "shaft_power_kw": read(7030, 50),
        "rel_wind_speed_ms": read(9, 0.5),
    }
    return pl.DataFrame(table).with_columns(**columns)


def during(rows, channel, value):
    return {channel: pl.when(rows).then(value).otherwise(channel)}


def check(table):
    return check_readings(Logged(table), SHIP)[1]


def rounded(channel, step):
    return {channel: (pl.col(channel) / step).round() * step}


@pytest.mark.parametrize(
    "table",
    [
        voyage(),
        voyage(noise=0),
        voyage(
            **rounded("shaft_power_kw", 500),
            **rounded("rpm", 1),
            **rounded("stw_kn", 1),
            **rounded("lat", 0.1),
        ),
        voyage(**rounded("shaft_power_kw", 200), **rounded("rel_wind_speed_ms", 2.5)),
        *(voyage().with_columns(pl.exclude("time").gather(ROW // hold * hold)) for hold in (10, 60, 360)),
        voyage(shaft_power_kw=pl.col("shaft_power_kw").gather(ROW // 240 * 240)),
        voyage(rpm=pl.lit(75.0), **during(DAY_TWO, "sog_kn", pl.col("sog_kn") / 3)),  # a controllable pitch
        voyage().with_columns(
            pl.when(~DAY_TWO).then(name).otherwise(0).alias(name)
            for name in ("stw_kn", "sog_kn", "rpm", "shaft_power_kw")
        ),
        voyage(**during(DAY_TWO, "rpm", 75.0)),  # a governor
        voyage().head(1),
        voyage().head(10),
    ],
)
def test_sound_logs_raise_nothing(table):
    assert check(table) == []


@pytest.mark.parametrize("channel", ["shaft_power_kw", "stw_kn", "sog_kn", "rel_wind_speed_ms"])
def test_a_frozen_day_is_found_and_blanked_to_the_row(channel):
    logged = Logged(voyage(**during(DAY_TWO, channel, pl.col(channel).get(1440))))
    _, (finding,) = check_readings(logged, SHIP)
    assert (finding.kind, finding.level, finding.channel) == ("frozen", "warning", channel)
    blank = np.isnan(logged.values(channel))
    assert blank[1440:2880].all()
    assert not blank[:1410].any()
    assert not blank[2910:].any()


def test_a_frozen_meter_gives_its_value_its_time_and_the_proxy():
    frozen = during(DAY_TWO, "shaft_power_kw", 6500)
    (finding,) = check(voyage(**frozen, fuel_kg_h=pl.col("shaft_power_kw") * 0.17))
    assert finding.message == (
        "The shaft meter froze at 6500 kW for 24 hours from 2024-03-02 00:00. "
        "Check it, or set power_source to fuel."
    )
    assert finding.setting == "power_source"


@pytest.mark.parametrize(
    ("channel", "setting", "source"),
    [
        ("stw_kn", "speed_source", "sog"),
        ("shaft_power_kw", "power_source", "torque"),
        ("rel_wind_speed_ms", "wind_source", "weather"),
    ],
)
@pytest.mark.parametrize("find", [check, frozen_findings])
def test_advice_to_choose_a_proxy_names_its_setting(find, channel, setting, source):
    proxies = {"torque_knm": pl.col("shaft_power_kw") / 7.85, "true_wind_speed_ms": pl.lit(5.0)}
    (finding,) = find(voyage(**during(DAY_TWO, channel, pl.col(channel).get(1440)), **proxies))
    assert finding.message.endswith(f"set {setting} to {source}.")
    assert finding.setting == setting


def test_a_proxy_that_froze_too_is_not_offered():
    findings = check(voyage(**during(DAY_TWO, "stw_kn", 13.0), **during(DAY_TWO, "sog_kn", 13.0)))
    assert [each.channel for each in findings] == ["stw_kn", "sog_kn"]
    assert "speed_source" not in findings[0].message
    assert findings[0].setting is None


def test_a_meter_frozen_all_voyage_is_found_from_the_rpm():
    (finding,) = check(voyage(shaft_power_kw=pl.lit(7000.0), **during(DAY_TWO, "rpm", pl.col("rpm") - 12)))
    assert (finding.kind, finding.channel) == ("frozen", "shaft_power_kw")


def test_rpm_that_stands_still_while_the_power_halves_is_frozen():
    slowed = during(ROW.is_between(2000, 2879), "shaft_power_kw", pl.col("shaft_power_kw") / 2)
    (finding,) = check(voyage(**during(DAY_TWO, "rpm", 75.0), **slowed))
    assert (finding.kind, finding.channel) == ("frozen", "rpm")


def test_a_meter_that_stands_still_while_she_slows_down(shared, wakeline):
    findings = wakeline("inspect", shared / "awkward" / "frozen-shaft-meter.csv", "--json").json["findings"]
    assert sum(finding["kind"] == "frozen" for finding in findings) == 2  # power and rpm


def test_an_empty_table_has_nothing_frozen():
    assert frozen_findings(voyage().clear()) == []


def test_power_beyond_the_engine_is_blanked():
    logged = Logged(voyage(**during(ROW % 1000 == 60, "shaft_power_kw", 25_000)))
    _, (finding,) = check_readings(logged, SHIP)
    assert finding.kind == "out_of_range"
    assert "6 rows from 2024-03-01 01:00" in finding.message
    assert np.isnan(logged.values("shaft_power_kw")).sum() == 6


def test_a_channel_mostly_out_of_range_may_have_a_wrong_unit():
    (finding,) = check(voyage(rpm=pl.col("rpm") * 10))
    assert finding.message.endswith("Check its unit.")


@pytest.mark.parametrize(("lost", "level"), [(DAY_TWO, "warning"), (ROW.is_between(1440, 1560), "note")])
def test_rows_lost_at_sea_are_a_gap(lost, level):
    (finding,) = check(voyage().filter(~lost))
    assert (finding.kind, finding.level) == ("gap", level)
    assert "2024-03-01 23:59" in finding.message


def test_a_missing_channel_is_a_gap_with_a_proxy():
    (finding,) = check(voyage(**during(DAY_TWO, "stw_kn", None)))
    assert (finding.kind, finding.channel) == ("gap", "stw_kn")
    assert "24 hours" in finding.message
    assert "speed_source to sog" in finding.message
    assert finding.setting == "speed_source"


def test_a_position_that_jumps():
    (finding,) = check(voyage(**during(ROW == 600, "lat", pl.col("lat") + 1)))
    assert finding.kind == "position"
    assert "2 times, by up to 60 nm, from 2024-03-01 10:00" in finding.message


def test_a_position_that_stands_still_while_she_sails():
    (finding,) = check(voyage(**during(DAY_TWO, "lat", pl.col("lat").get(1440))))
    assert finding.kind == "position"
    assert "stood still from 2024-03-02 00:00" in finding.message


def test_crossing_the_date_line_is_no_jump():
    assert check(voyage(lon=(pl.col("lat") + 355) % 360 - 180, lat=pl.lit(0.0))) == []
