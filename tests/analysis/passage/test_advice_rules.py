"""Advice on a passage keeps off the land, and obeys the same rules as advice in one sea."""

from datetime import timedelta

import numpy as np
import pytest

from analysis.passage import changes
from analysis.passage.land.crossings import land_crossings
from analysis.readers.routes.legs import RouteLine
from analysis.readers.routes.route import Route, Waypoint
from tests.analysis.passage.voyages import SHIP, eastwards, head_seas, planned
from tests.analysis.readers.forecasts.made_files import HEIGHT, WIND_U, WIND_V, grib, written
from tests.analysis.seakeeping.ships import ordinary_ship


def weather(path, lats, lons, height_m, from_deg, period_s=10):
    """`height_m(hour, lat, lon)`, in no wind."""
    messages = []
    for hour in range(0, 169, 12):
        height = height_m(hour, lats[:, None], lons) + np.zeros((len(lats), len(lons)))
        fields = {HEIGHT: height, (10, 0, 15): period_s, (10, 0, 14): from_deg, WIND_U: 0, WIND_V: 0}
        messages += [grib(code, values, hour=hour, lats=lats, lons=lons) for code, values in fields.items()]
    return [written(path / "weather.grb", *messages)]


def route(*places):
    return Route("", tuple(Waypoint(*place) for place in places))


def crosses_land(passage):
    advice = passage.stretches[0].by_course
    leave = next(step for step in passage.steps if step.time == advice.start)
    return bool(
        land_crossings(RouteLine.from_route(route((leave.lat, leave.lon), advice.turn, advice.rejoin)))
    )


def test_a_dog_leg_never_crosses_land_though_the_forecast_covers_it(tmp_path, monkeypatch):
    """Eastwards 40 nm south of Sao Tome, with a storm further south."""

    def storm_m(_, lat, lon):
        return 1 + 9 * np.exp(-((lat + 1.15) ** 2 + (lon - 7.05) ** 2))

    files = weather(tmp_path, np.arange(-5, 3.1, 0.25), np.arange(0, 9.1, 0.25), storm_m, 90)
    asked = SHIP, files, route((-0.7, 1.45), (-0.7, 8.4))
    with monkeypatch.context() as blind:
        blind.setattr(changes, "keeps_offing", lambda *_: True)
        assert crosses_land(planned(*asked, speed_kn=13))
    passage = planned(*asked, speed_kn=13)
    assert passage.stretches[0].by_course is None or not crosses_land(passage)
    assert "crosses_land" not in {each.kind for each in passage.findings}


def test_a_route_across_land_is_warned_of_in_the_headline(tmp_path):
    passage = planned(SHIP, head_seas(tmp_path, lambda *_: 1), eastwards(12))
    (warning,) = [each for each in passage.findings if each.kind == "crosses_land"]
    assert "first at 00-00N 00" in warning.message and passage.headline.endswith("The route crosses land.")


def test_a_berth_at_the_end_of_a_route_is_no_crossing(tmp_path):
    to_libreville = route((0.6, 7.5), (0.5, 9.2), (0.4, 9.55))
    assert land_crossings(RouteLine.from_route(to_libreville))
    passage = planned(SHIP, head_seas(tmp_path, lambda *_: 1), to_libreville)
    assert "crosses_land" not in {each.kind for each in passage.findings}


@pytest.mark.parametrize(("name", "condition", "beam_m"), [("feeder", "laden", 6), ("handysize", "laden", 4)])
def test_no_dog_leg_puts_a_heavy_sea_on_the_beam(tmp_path, name, condition, beam_m):
    """The sea is 40 degrees on the bow, and only a wide turn away from it would ease her pitching."""
    height_m = beam_m + 1.0
    files = weather(
        tmp_path,
        np.arange(-50, -29, 2.0),
        np.arange(190, 221, 2.0),
        lambda hour, *_: 1 + (height_m - 1) * (hour == 24),
        50,
        9,
    )
    passage = planned(ordinary_ship(name), files, route((-40, -168), (-40, -150)), condition=condition)
    (stretch,) = passage.stretches
    for advice in filter(None, (stretch.advice, stretch.by_course, stretch.by_speed)):
        assert abs(abs((advice.course_deg or 90) - 50) - 90) > 25
        assert advice.speed_kn <= passage.speed_kn or height_m < 6


def test_where_nothing_clears_she_is_told_how_to_heave_to(tmp_path):
    files = weather(tmp_path, np.arange(-50, -29, 2.0), np.arange(190, 221, 2.0), lambda *_: 8, 20, 9)
    passage = planned(ordinary_ship("feeder"), files, route((-40, -168), (-40, -165)))
    (stretch,) = passage.stretches
    assert (stretch.cleared, stretch.heave_to.kind) == (False, "heave_to")
    assert 20 <= abs((stretch.heave_to.course_deg - 20 + 180) % 360 - 180) <= 60
    assert "heave to on" in stretch.remedy and "No change of speed or course clears it" in passage.headline


def test_too_little_gm_is_danger_throughout_with_or_without_a_forecast(tmp_path):
    tender = SHIP.with_condition(SHIP.condition().with_stability(0.1))
    passage = planned(tender, head_seas(tmp_path, lambda *_: 0, (0, 12)), eastwards(5), speed_kn=12)
    assert {step.reasons[0].kind for step in passage.steps} == {"low_gm"}
    assert passage.stretches[0].end - passage.stretches[0].start > timedelta(hours=24)
    assert passage.headline.startswith("Danger") and "restore her GM" in passage.headline
