from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.passage.results import Track
from analysis.passage.seas import seas_of
from analysis.readers.forecasts.files import open_weather
from analysis.readers.routes.files import read_route
from analysis.readers.routes.legs import RouteLine
from analysis.readers.routes.route import Route, Waypoint
from analysis.reports.briefing import briefing
from analysis.seakeeping.sea import Sea, Waves
from analysis.simulation import storm
from tests.analysis.passage.voyages import (
    DEGREE_NM,
    FOLDER,
    SHIP,
    departures,
    eastwards,
    head_seas,
    model,
    planned,
)
from tests.analysis.readers.forecasts.made_files import HEIGHT, START, WIND_U, WIND_V, grib, written

KNOT_MS = 1852 / 3600


def hours_of(passage):
    return (passage.eta - passage.depart) / timedelta(hours=1)


def kinds(passage):
    return {finding.kind for finding in passage.findings}


def sailed_by_hand(files, route, depart, ordered_kn):
    """Hour by hour, one sea at a time: the hours taken and the verdicts met."""
    weather, line = open_weather(files), RouteLine.from_route(route)
    along_nm, hours, verdicts = 0.0, 0, set()
    while True:
        time = depart + timedelta(hours=hours)
        lat, lon, course = line.at(np.array([along_nm]))
        (sea,) = seas_of(weather.sample(np.array([time.timestamp()]), lat, lon))
        assessment = model().evaluate(sea, float(course[0]), ordered_kn(time))
        verdicts.add(assessment.verdict)
        attained_kn = assessment.attained_speed_kn or 0
        if along_nm + attained_kn >= line.length_nm:
            return hours + (line.length_nm - along_nm) / attained_kn, verdicts
        along_nm, hours = along_nm + attained_kn, hours + 1


def test_calm_water_takes_distance_over_speed(tmp_path):
    passage = planned(SHIP, head_seas(tmp_path, lambda *_: 0, (0, 24, 48)), eastwards(5), speed_kn=12)
    assert (passage.verdict, passage.depart, passage.stretches) == ("safe", START, ())
    assert hours_of(passage) == approx(5 * DEGREE_NM / 12, abs=0.01)
    assert abs(passage.eta - passage.calm_eta) < timedelta(minutes=1)
    # 2.725 V^3.16 kW, at 160 to 200 g/kWh
    assert 0.160 < passage.fuel_t * 1000 / (2.725 * 12**3.16 * hours_of(passage)) < 0.200
    assert passage.fuel_t == approx(passage.calm_fuel_t, rel=1e-3)
    assert (passage.steps[-1].lon, passage.steps[-1].time) == (approx(5), passage.eta)
    assert "not_checked" in kinds(passage)


@pytest.mark.parametrize(
    ("current_kn", "sog_kn", "heading_deg"), [((2, 0), 14, 90), ((0, 3), 135**0.5, 104.48)]
)
def test_a_current_carries_her_or_is_steered_against(tmp_path, current_kn, sog_kn, heading_deg):
    files = head_seas(tmp_path, lambda *_: 0, (0, 24, 48), current_ms=[KNOT_MS * each for each in current_kn])
    passage = planned(SHIP, files, eastwards(5), speed_kn=12)
    assert hours_of(passage) == approx(5 * DEGREE_NM / sog_kn, abs=0.02)
    assert passage.steps[3].heading_deg == approx(heading_deg, abs=0.02)


def test_lost_speed_moves_her_into_later_weather(tmp_path):
    files = head_seas(tmp_path, lambda hour, lon: 2 + hour / 60 + np.sin(lon / 2))
    passage = planned(SHIP, files, eastwards(15), speed_kn=13)
    assert hours_of(passage) == approx(sailed_by_hand(files, eastwards(15), START, lambda _: 13)[0], abs=0.05)
    assert passage.delay_h > 5
    for step in passage.steps:
        hour = (step.time - START) / timedelta(hours=1)
        assert step.wave_height_m == approx(2 + hour / 60 + np.sin(step.lon / 2), abs=0.04)
    step = passage.steps[40]
    again = model().evaluate(step.sea, step.heading_deg, step.ordered_speed_kn)
    assert (step.ispi, step.rpm_drop, step.governing) == (
        approx(again.ispi),
        approx(again.rpm_drop),
        again.governing,
    )


def test_beyond_the_forecast_is_unknown_and_says_what_it_assumed(tmp_path):
    passage = planned(SHIP, head_seas(tmp_path, lambda *_: 1, (0, 12)), eastwards(10), speed_kn=12)
    assert [step.verdict for step in passage.steps[11:15]] == ["safe", "safe", "unknown", "unknown"]
    beyond = passage.steps[20]
    assert (beyond.wave_height_m, beyond.speed_loss_kn, beyond.ispi, beyond.sea, beyond.stw_kn) == (
        None,
        None,
        None,
        None,
        approx(12, abs=0.01),
    )
    assert passage.verdict == "unknown"
    assert passage.unknown_h == approx(hours_of(passage) - 13, abs=0.01)
    assert "Safe " not in passage.headline
    assert any(
        "after it ends" in each.message and "assume calm water" in each.message for each in passage.findings
    )


def test_wind_alone_gives_no_verdict(tmp_path):
    wind = [
        grib(code, -15, hour=hour, lats=(-1, 1), lons=(0, 9)) for code in (WIND_U, WIND_V) for hour in (0, 24)
    ]
    passage = planned(SHIP, [written(tmp_path / "w", *wind)], eastwards(2))
    assert {step.verdict for step in passage.steps} == {"unknown"}
    assert passage.steps[0].speed_loss_kn > 0.3
    assert "no_waves" in kinds(passage)


def test_height_alone_is_completed_from_the_wind_and_says_so(tmp_path):
    def file(name, fields):
        return written(
            tmp_path / name,
            *(grib(*field, hour=hour, lats=(-1, 1), lons=(0, 9)) for field in fields for hour in (0, 24)),
        )

    waves, wind = file("waves", [(HEIGHT, 2.25)]), file("wind", [(WIND_U, 0), (WIND_V, -12)])
    both, alone = (planned(SHIP, files, eastwards(2)) for files in ([waves, wind], [waves]))
    assert (both.steps[0].wave_period_s, both.steps[0].wave_dir_deg) == approx((3.86 * 1.5, 0))
    assert both.steps[0].sea.wind_sea.from_deg is None
    assert kinds(both) >= {"no_wave_period", "wave_direction_from_wind"}
    assert kinds(alone) >= {"no_wind", "no_wave_direction"}
    high = planned(SHIP, [file("high", [(HEIGHT, 7)])], eastwards(2))
    assert "the worst is taken" in high.headline and "worst" not in both.headline


def test_wind_sea_and_swell_are_kept_apart_at_the_whole_seas_height():
    names = [
        f"{system}_{kind}"
        for system in ("wave", "wind_wave", "swell")
        for kind in ("height_m", "period_s", "dir_deg")
    ]
    rows = np.array(
        [[5.5, 8, 10, 3, 6, 0, 4, 12, 90, 9, 0], [5, 8, 10, np.nan, np.nan, np.nan, 1, 12, 90, 9, 0]]
    )
    split, whole = seas_of(
        dict(zip([*names, "true_wind_speed_ms", "true_wind_dir_deg"], rows.T, strict=True))
    )
    assert (split.height_m, split.swell.height_m, split.swell.from_deg) == approx((5.5, 4.4, 90))
    assert whole == Sea(Waves(5, 8, 10), None, 9, 0)


def test_a_ship_held_to_the_forecasts_end_has_no_eta(tmp_path):
    files = head_seas(tmp_path, lambda hour, lon: np.where(lon > 1, 14, 1), (0, 24, 48))
    passage = planned(SHIP, files, eastwards(10), speed_kn=8)
    assert (passage.verdict, passage.eta, passage.fuel_t, len(passage.steps)) == ("danger", None, None, 49)
    assert (passage.findings[0].kind, passage.findings[0].level) == ("no_headway", "fault")
    assert "No ETA" in " ".join(briefing(passage))


def test_a_ship_held_by_a_passing_storm_sails_on(tmp_path):
    passage = planned(
        SHIP, head_seas(tmp_path, lambda hour, _: 14 * (hour < 24), (0, 12, 24, 48, 72)), eastwards(5)
    )
    (stretch,) = passage.stretches
    assert passage.steps[12].distance_nm == 0
    assert hours_of(passage) > 12 + 5 * DEGREE_NM / passage.speed_kn
    assert (stretch.cleared, stretch.advice) == (False, None)
    assert stretch.remedy.startswith("Nothing clears it")


def test_advice_to_slow_down_holds_when_sailed_and_is_the_least(tmp_path):
    """A wall of sea across the whole forecast area, which dies away."""
    files = head_seas(
        tmp_path, lambda hour, lon: 1 + 6.5 * (abs(lon - 9) < 2) * (hour <= 36), lats=(-0.1, 0.1)
    )
    passage = planned(SHIP, files, eastwards(14), speed_kn=14)
    advice = passage.stretches[0].advice
    assert (advice.course_change_deg, advice.past_forecast) == (0, False)

    def following(speed_kn):
        return sailed_by_hand(
            files, eastwards(14), START, lambda time: speed_kn if advice.start <= time < advice.end else 14
        )

    hours, verdicts = following(advice.speed_kn)
    assert verdicts <= {"safe", "caution"}
    assert advice.cost_h == approx(hours - hours_of(passage), abs=0.1)
    assert "danger" in following(advice.speed_kn + 1)[1]
    assert [each.verdict for each in departures(SHIP, files, eastwards(14), speed_kn=14)][::3] == [
        "danger",
        "safe",
    ]


def test_waiting_for_the_forecast_to_end_is_not_called_clearing(tmp_path):
    files = head_seas(tmp_path, lambda _, lon: 1 + 6.5 * (lon > 7), (0, 24, 48), lats=(-0.1, 0.1))
    passage = planned(SHIP, files, eastwards(14), speed_kn=14)
    assert passage.stretches[0].advice.past_forecast
    assert "beyond the forecast" in passage.headline
    assert "clears" not in passage.headline + passage.stretches[0].remedy


def test_slowing_down_is_not_said_to_clear_a_sea_that_stays(tmp_path):
    files = head_seas(
        tmp_path, lambda _, lon: 1 + 6.5 * np.isin(lon, (3, 7)), range(0, 241, 24), lats=(-0.1, 0.1)
    )
    passage = planned(SHIP, files, eastwards(9))
    assert [stretch.cleared for stretch in passage.stretches] == [False, False]


def test_a_second_stretch_is_advised_on_after_the_first_advice(tmp_path):
    def two_walls(hour, lon):
        return 1 + 6.5 * ((abs(lon - 6) < 1.5) * (hour <= 24) + (abs(lon - 22) < 1.5) * (84 <= hour <= 108))

    files = head_seas(tmp_path, two_walls, range(0, 217, 12), lats=(-0.1, 0.1))
    passage = planned(SHIP, files, eastwards(25), speed_kn=14)
    advice = [stretch.advice for stretch in passage.stretches if stretch.advice]
    assert [stretch.cleared for stretch in passage.stretches] == [True, True]

    def ordered_kn(time):
        return next((each.speed_kn for each in advice if each.start <= time < each.end), 14)

    hours, verdicts = sailed_by_hand(files, eastwards(25), START, ordered_kn)
    assert verdicts <= {"safe", "caution"}
    assert sum(each.cost_h for each in advice) == approx(hours - hours_of(passage), abs=0.2)


def test_the_demos_storm_is_dangerous_and_its_advice_clears_it():
    files, route = [FOLDER / storm.FORECAST_FILE], read_route(FOLDER / storm.ROUTE_FILE)
    passage = planned(SHIP, files, route)
    (stretch,) = passage.stretches
    advice = stretch.advice
    assert (passage.verdict, passage.unknown_h, advice.past_forecast) == ("danger", 0, False)
    leave = next(step for step in passage.steps if step.time == advice.start)
    first, second, *rest = route.waypoints
    detour = (
        first,
        Waypoint(leave.lat, leave.lon, "", True),
        Waypoint(*advice.turn),
        Waypoint(*advice.rejoin),
        second,
        *rest,
    )
    followed = planned(SHIP, files, Route("Detour", detour))
    assert followed.verdict in ("safe", "caution")
    assert hours_of(followed) - hours_of(passage) == approx(advice.cost_h, abs=0.1)


def test_the_committed_storm_is_what_the_generator_writes(tmp_path):
    storm.write_storm(tmp_path)
    where = np.array([[storm.ISSUED.timestamp() + 3600 * 50] * 9, np.linspace(20, 28, 9), [137] * 9])
    fresh, kept = (
        open_weather([folder / storm.FORECAST_FILE]).sample(*where) for folder in (tmp_path, FOLDER)
    )
    assert fresh["wave_height_m"] == approx(kept["wave_height_m"], abs=0.05)
    assert (tmp_path / storm.ROUTE_FILE).read_text() == (FOLDER / storm.ROUTE_FILE).read_text()
    assert (FOLDER / storm.FORECAST_FILE).stat().st_size < 300_000


def test_a_briefing_of_many_dangers_stays_under_2_kb():
    asked = SHIP, [FOLDER / storm.FORECAST_FILE], FOLDER / storm.ROUTE_FILE
    one = planned(*asked)
    many = replace(
        one, route="항로" * 200, stretches=one.stretches * 9, findings=one.findings * 30, steps=one.steps * 40
    )
    text = "\r\n".join(briefing(many, departures(*asked)))
    assert len(text.encode()) < 2000
    assert "more stretches" in text
    assert text.endswith("not checked, on the route or in advice.")


def test_a_typed_track_runs_to_the_forecasts_end(tmp_path):
    passage = planned(
        SHIP, head_seas(tmp_path, lambda *_: 0, (0, 24)), Track("0 00N 20 00E", 270), speed_kn=10
    )
    assert (passage.distance_nm, passage.steps[0].utc_offset_h) == (approx(240), 1)
    assert passage.steps[-1].lon == approx(20 - 240 / DEGREE_NM)


def test_the_newest_of_a_folders_forecasts_sets_the_departure(tmp_path):
    for name, day in (("old", -40), ("yesterday", -1), ("today", 0)):
        written(
            tmp_path / name,
            *(grib(HEIGHT, hour=hour, issued=START + timedelta(days=day)) for hour in (0, 24, 48)),
        )
    written(tmp_path / "notes.txt", "Ask for a larger area.")
    passage = planned(SHIP, [tmp_path], Track("11,21", 0, 2))
    assert passage.depart == START
    assert "unread_file" in kinds(passage) and passage.headline.endswith("could not be read.")


@pytest.mark.parametrize("speed_kn", [0, -3, float("nan"), 55])
def test_impossible_speeds(tmp_path, speed_kn):
    with pytest.raises(InputError, match="kn"):
        planned(SHIP, head_seas(tmp_path, lambda *_: 0, (0,)), eastwards(1), speed_kn=speed_kn)


def test_new_york_to_the_channel_on_the_real_forecast(shared):
    route = Route(
        "",
        (
            Waypoint(40.45, -73.8),
            Waypoint(40.5, -69.25),
            Waypoint(42.5, -50),
            Waypoint(49.75, -6.5, "", True),
        ),
    )
    passage = planned(SHIP, sorted((shared / "field-data/grib1").glob("NorthAtlantic*")), route, speed_kn=13)
    covered = [step for step in passage.steps if step.verdict != "unknown"]
    assert len(covered) == 91  # from 12 March 06:00 to 16 March 00:00
    assert all(step.ispi > 0 and step.wind_speed_ms > 0 for step in covered)
    assert (passage.steps[-1].lat, passage.steps[-1].lon) == approx((49.75, -6.5))
    assert passage.eta > passage.calm_eta


def test_across_180_on_the_real_forecast(shared):
    route = Route("", (Waypoint(30, 178), Waypoint(30, -178)))
    passage = planned(SHIP, [shared / "field-data/grib1/GRIB_2009_02_25_Sample.grb"], route)
    assert (passage.unknown_h, passage.distance_nm) == (0, approx(208.4, abs=0.1))
    assert np.abs(np.diff([step.wave_height_m for step in passage.steps])).max() < 0.3
    assert (passage.steps[0].utc_offset_h, passage.steps[-1].utc_offset_h) == (12, -12)
