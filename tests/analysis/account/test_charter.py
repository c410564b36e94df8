"""The good-weather method. Example 1 is HandyBulk's, unrounded; the others are worked by hand."""

from datetime import timedelta

import pytest

from analysis.account.charter.claim import GoodWeather, claim_figures
from analysis.api import InputError, analyze_ship, assess_charter
from analysis.ship.charter_terms import Charter, Warranty
from analysis.workspace.record.database import ReviewRecord
from tests.analysis.account.made_logs import (
    NEW_YEAR,
    at_sea,
    in_port,
    logger,
    messages,
    noon_reports,
    ship_folder,
)

WARRANTY = {"speed_kn": 13, "fuel_t_day": 25}
CALM, ROUGH = {"Wind force (Bft)": 4, "Wave height (m)": 1.0}, {"Wind force (Bft)": 6, "Wave height (m)": 3.0}
CALM_CHANNELS = {"true_wind_speed_ms": 5.0, "wave_height_m": 1.0}


def outcome(figures):
    return figures.time_lost_h, figures.time_gained_h, figures.fuel_over_t, figures.fuel_saved_t


def test_the_published_example():
    figures = claim_figures(
        3400, GoodWeather(2200, 240, 31), Warranty(speed_kn=11.5, fuel_t_day=30), Charter()
    )
    assert figures.good_weather_speed_kn == pytest.approx(9.1667, abs=5e-5)
    assert (figures.performance_hours, figures.allowed_hours) == pytest.approx((370.91, 309.09), abs=0.005)
    assert (figures.performance_fuel_t, figures.allowed_fuel_t) == pytest.approx((479.09, 405.68), abs=0.005)
    assert outcome(figures) == pytest.approx((61.82, 0, 73.41, 0), abs=0.005)


@pytest.mark.parametrize(
    ("miles", "fuel_t", "current_kn", "terms", "expected"),
    [
        (1152, 108, 0.2, {}, (16, 0, 30, 0)),
        (1152, 108, 0.2, {"deduct_favourable_current": True}, (22.78, 0, 37.63, 0)),
        (1152, 108, -0.2, {"deduct_favourable_current": True}, (16, 0, 30, 0)),
        (1152, 84, 0, {}, (16, 0, 0, 15.38)),
        (1152, 84, 0, {"saving_speed": "allowance"}, (16, 0, 0, 30)),
        (1152, 84, 0, {"saving_from": "warranty"}, (16, 0, 0, 34.62)),
        (1224, 100, 0, {}, (0, 0, 0, 0)),
        (1224, 100, 0, {"speed_allowance_kn": 0, "fuel_allowance_pct": 0}, (7.24, 0, 7.54, 0)),
        (1296, 92, 0, {}, (0, 13.68, 0, 24.64)),
        (1296, 92, 0, {"gain_speed": "allowance"}, (0, 0, 0, 24.64)),
    ],
)
def test_4800_miles_with_96_hours_of_good_weather(miles, fuel_t, current_kn, terms, expected):
    good = GoodWeather(miles, 96, fuel_t / 4, current_kn=current_kn)
    assert outcome(claim_figures(4800, good, Warranty(**WARRANTY), Charter(**terms))) == pytest.approx(
        expected, abs=0.005
    )


@pytest.mark.parametrize(
    ("offset", "hire", "claim"),
    [(True, 24_000, 16_000 - 600 * 15.385), (False, 24_000, 16_000), (True, 2400, 0)],
)
def test_fuel_saved_offsets_the_hire_and_a_claim_is_never_negative(offset, hire, claim):
    terms = Charter(hire_per_day=hire, offset_saving=offset)
    figures = claim_figures(4800, GoodWeather(1152, 96, 21), Warranty(**WARRANTY), terms, 600)
    assert figures.claim == pytest.approx(claim, abs=1)


def passage(good=CALM, **more):
    """Four good days at 12 kn on 27 t, and 3,648 miles of bad weather, at both ends."""
    bad = [at_sea(228.0, 28.0, **ROUGH, **more)] * 8
    return noon_reports(*bad, *[at_sea(288.0, 27.0, **good | more)] * 4, *bad)


def assessed(tmp_path, toml="", term=None, exclude=None, **logs):
    return assess_charter(ship_folder(tmp_path, toml, **logs), **WARRANTY, term=term, exclude=exclude)


def test_noon_reports_give_the_same_result_and_say_which_days_count(tmp_path):
    result = assessed(tmp_path, noon=passage())
    assert (result.distance_nm, result.good_weather_hours, result.good_weather_speed_kn) == (4800, 96, 12)
    assert outcome(result) == pytest.approx((16, 0, 30, 0))
    assert [each.kind for each in result.by_log.periods] == ["wind"] * 8 + ["good weather"] * 4 + ["wind"] * 8
    assert result.by_hindcast is None and messages(result.findings, "no_current")
    terms = {each.name: each for each in result.terms}
    assert (terms["max_beaufort"].value, terms["speed_allowance_kn"].other_value) == ("4", "0")
    assert terms["speed_allowance_kn"].other_time_lost_h == pytest.approx(400 - 4800 / 13)


@pytest.mark.parametrize(
    ("weather", "kind", "term_that_admits_it"),
    [
        ({"Wind force (Bft)": 5}, "wind", "max_beaufort=5"),
        ({"Swell height (m)": 4.0}, "waves", "max_wave_m=4.2"),
        ({"Wave height (m)": 1.5}, "waves", "max_wave_m=2"),
        ({"Wave height (m)": None}, "waves unknown", "wave_rule=none"),
        (
            {"Wave height (m)": None, "Sea height (m)": 1.0, "Swell height (m)": 1.8},
            "waves",
            "wave_rule=sea_and_swell",
        ),
        (
            {"Course": 90, "Current speed (kn)": 0.2, "Current set": 250},
            "adverse current",
            "exclude_adverse_current=false",
        ),
        ({"Log speed (kn)": 12.6}, "adverse current", "exclude_adverse_current=no"),
    ],
)
def test_with_no_good_weather_it_is_not_assessable_until_the_terms_admit_some(
    tmp_path, weather, kind, term_that_admits_it
):
    result = assessed(tmp_path, noon=passage(CALM | weather))
    assert (result.good_weather_hours, result.good_weather_speed_kn, *outcome(result)) == (None,) * 6
    assert result.by_log.periods[9].kind == kind
    assert assess_charter(tmp_path, **WARRANTY, term=term_that_admits_it).time_lost_h == pytest.approx(16)


def test_unknown_weather_is_not_good_weather(tmp_path):
    assert (
        assessed(tmp_path / "cell", noon=passage({"Wave height (m)": 1.0})).by_log.periods[9].kind
        == "wind unknown"
    )
    result = assessed(tmp_path / "column", noon=noon_reports(*[at_sea()] * 5))
    assert result.time_lost_h is None and messages(result.findings, "no_weather")


def test_a_fair_current_is_kept_or_deducted_and_swell_from_ahead_may_be_barred(tmp_path):
    weather = {
        "Course": 90,
        "Current speed (kn)": 0.4,
        "Current set": 150,
        "Swell direction": 45,
        "Swell height (m)": 0.5,
    }
    assert assessed(tmp_path, noon=passage(CALM | weather)).time_lost_h == pytest.approx(16)
    deducted = assess_charter(tmp_path, **WARRANTY, term="deduct_favourable_current=true")
    assert outcome(deducted) == pytest.approx((22.78, 0, 37.63, 0), abs=0.005)
    assert not assess_charter(tmp_path, **WARRANTY, term="exclude_adverse_swell=true").is_assessable


def test_laden_and_ballast_have_their_own_warranty_and_flags_override_both(tmp_path):
    toml = (
        "[charter.laden]\nspeed_kn = 13\nfuel_t_day = 25\n[charter.ballast]\nspeed_kn = 14\nfuel_t_day = 22\n"
    )
    ballast = at_sea(**CALM) | {"Mean draught (m)": 7.0}
    folder = ship_folder(
        tmp_path, toml, noon=noon_reports(*[at_sea(**CALM)] * 5, *[in_port()] * 3, *[ballast] * 5)
    )
    results = [assess_charter(folder, voyage=each.id) for each in analyze_ship(folder).voyages]
    assert [(each.loading, each.speed_kn, each.fuel_t_day) for each in results] == [
        ("laden", 13, 25),
        ("ballast", 14, 22),
    ]
    assert results[1].time_lost_h == pytest.approx(120 - 1440 / 13.5)
    by_flag = assess_charter(folder, speed_kn=12)
    assert (by_flag.speed_kn, by_flag.fuel_t_day, by_flag.time_lost_h) == (12, 22, 0)


def test_a_part_cargo_is_not_taken_for_ballast_by_a_conditions_name(tmp_path):
    toml = '[[condition]]\nname = "ballast"\ndraught_fore_m = 9.6\ndraught_aft_m = 9.6\n'
    toml += "[charter.ballast]\nspeed_kn = 14\n"
    folder = ship_folder(tmp_path, toml, noon=noon_reports(*[at_sea(**CALM) | {"Mean draught (m)": 9.6}] * 5))
    with pytest.raises(InputError, match="Give --loading"):
        assess_charter(folder)
    assert assess_charter(folder, loading="ballast").speed_kn == 14


def test_the_fuel_is_the_main_engines_unless_the_terms_say_otherwise(tmp_path):
    result = assessed(tmp_path, "[charter]\nauxiliary_fuel_t_day = 2\n", noon=passage(**{"AE fuel (t)": 3.0}))
    assert (result.fuel_over_t, result.auxiliary_over_t) == pytest.approx((30, 50 - 33.6))
    assert assess_charter(tmp_path, **WARRANTY, term="consumers=all").fuel_over_t == pytest.approx(80)


def test_an_excluded_period_leaves_the_passage_but_the_hulls_exclusions_do_not_apply(tmp_path):
    result = assessed(tmp_path, exclude="2026-01-01T12:00/2026-01-03T12:00", noon=passage())
    assert result.distance_nm == 4800 - 2 * 228 and result.by_log.periods[1].kind == "excluded"
    before = analyze_ship(tmp_path)
    assert assess_charter(tmp_path, **WARRANTY, term="max_beaufort=2") and analyze_ship(tmp_path) == before
    ReviewRecord(tmp_path).exclude(NEW_YEAR, NEW_YEAR + timedelta(days=15), "hull only")
    assert assess_charter(tmp_path, **WARRANTY).time_lost_h == pytest.approx(16)


def logged_passage(**weather):
    """Three hours of pilotage, 60 hours at 12 kn on 24 t a day, and two more of pilotage."""
    rows = logger(3, speed_kn=7.0, fuel_kg_h=300.0, **weather)
    for hours, speed_kn, fuel_kg_h in ((60, 12.0, 1000.0), (2, 6.0, 250.0)):
        rows += logger(
            hours,
            start=rows[-1]["time"],
            speed_kn=speed_kn,
            lat=rows[-1]["lat"],
            fuel_kg_h=fuel_kg_h,
            **weather,
        )
    return rows


def test_pilotage_is_no_part_of_the_sea_passage(tmp_path):
    result = assessed(tmp_path, log=logged_passage(**CALM_CHANNELS))
    assert [(each.kind, each.hours) for each in result.by_log.periods] == [
        ("manoeuvring", 3),
        ("good weather", 60),
        ("manoeuvring", 2),
    ]
    assert (result.distance_nm, result.time_lost_h) == pytest.approx((720, 60 - 720 / 12.5))


def test_reports_of_other_fuel_and_of_hours_do_not_disturb_a_loggers_periods(tmp_path):
    reports = noon_reports(
        *[{"Steaming hours": hours, "AE fuel (t)": hours / 8} for hours in (12.0, 24.0, 24.0, 5.0)]
    )
    result = assessed(tmp_path, term="consumers=all", log=logged_passage(**CALM_CHANNELS), noon=reports[:3])
    assert (
        result.good_weather_hours,
        result.good_weather_speed_kn,
        result.good_weather_fuel_t_day,
    ) == pytest.approx((60, 12, 27))


@pytest.mark.parametrize(
    ("term", "hours"), [("min_period_h=0", 59), ("min_period_h=24", 43), ("whole_days=true", 24)]
)
def test_a_least_period_drops_the_short_ones(tmp_path, term, hours):
    rows = logged_passage(**CALM_CHANNELS)
    rows[19 * 6 : 20 * 6] = [row | {"true_wind_speed_ms": 11.0} for row in rows[19 * 6 : 20 * 6]]
    assert assessed(tmp_path, term=term, log=rows).good_weather_hours == pytest.approx(hours)


def test_the_anemometers_wind_is_made_true_and_taken_to_10_m(tmp_path):
    rows = logged_passage(rel_wind_speed_ms=9 + 12 * 1852 / 3600, rel_wind_dir_deg=0.0, wave_height_m=1.0)
    result = assessed(tmp_path, "[wind]\nanemometer_height_m = 40\n", log=rows)
    # 9 m/s is force 5. By the 1/7 or the 1/9 power law it is 7.4 or 7.7 m/s at 10 m.
    assert 14.2 < result.by_log.periods[1].wind_kn < 15.1 and result.good_weather_hours == 60


@pytest.mark.parametrize("place", ["logs", "forecasts"])
def test_the_log_and_a_hindcast_are_assessed_side_by_side(tmp_path, place):
    rows = logged_passage(true_wind_speed_ms=11.0, wave_height_m=2.5)
    track = [
        {key: row[key] for key in ("time", "lat", "lon")} | CALM_CHANNELS | {"true_wind_dir_deg": 90}
        for row in (*rows[::18], rows[-1])
    ]
    ship_folder(tmp_path, log=rows, provider=track)
    (tmp_path / place).mkdir(exist_ok=True)
    (tmp_path / "logs/provider.csv").rename(tmp_path / place / "provider.csv")
    result = assess_charter(tmp_path, **WARRANTY)
    assert (result.weather_source, result.time_lost_h, result.by_log.time_lost_h) == ("log", None, None)
    assert result.by_hindcast.time_lost_h == pytest.approx(2.4)
    assert assess_charter(tmp_path, **WARRANTY, term="weather_source=hindcast").time_lost_h == pytest.approx(
        2.4
    )


def test_a_small_sample_estimated_fuel_and_slow_steaming_are_flagged(tmp_path):
    days = [*[at_sea(**ROUGH)] * 5, at_sea(240.0, 16.0, **CALM), *[at_sea(**ROUGH)] * 6]
    kinds = {each.kind for each in assessed(tmp_path / "small", noon=noon_reports(*days)).findings}
    assert kinds >= {"small_sample", "slow_steaming"}
    result = assessed(tmp_path / "power", log=logger(48, shaft_power_kw=6000.0, **CALM_CHANNELS))
    assert "no evidence" in messages(result.findings, "estimate")[0]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({}, "no laden warranty.*--speed-kn"),
        ({"speed_kn": 0.2}, "speed_kn"),
        ({"speed_kn": float("nan")}, "speed_kn"),
        (WARRANTY | {"term": "max_beaufrot=5"}, "Did you mean max_beaufort"),
        (WARRANTY | {"term": "max_beaufort"}, "has no value"),
        (WARRANTY | {"term": "wave_rule=douglas"}, "combined"),
        (WARRANTY | {"exclude": "2026-01-03"}, "is not a period"),
        (WARRANTY | {"exclude": "2026-01-03/2026-01-02"}, "later than start"),
        (WARRANTY | {"loading": "ladden"}, "Did you mean laden"),
    ],
)
def test_bad_input_names_the_cause_and_the_fix(tmp_path, keywords, words):
    with pytest.raises(InputError, match=words):
        assess_charter(ship_folder(tmp_path, noon=passage()), **keywords)
