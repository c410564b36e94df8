import numpy as np
import pytest
from pytest import approx

from analysis.passage.land.crossings import is_land, keeps_offing, land_crossings
from analysis.readers.routes.legs import RouteLine
from analysis.readers.routes.route import Route, Waypoint


def line(*places):
    return RouteLine.from_route(Route("", tuple(Waypoint(*place) for place in places)))


@pytest.mark.parametrize(
    ("lat", "lon", "expected"),
    [
        (48.86, 2.35, True),  # Paris
        (13.45, 144.78, True),  # Guam
        (67, 180, True),  # Chukotka, on either side of 180
        (67, -179.9, True),
        (-80, 10, True),  # Antarctica
        (-75, 180, False),  # the Ross Sea
        (35.95, -5.6, False),  # the Strait of Gibraltar
        (43, 34, False),  # the Black Sea
        (89.9, 0, False),
    ],
)
def test_known_places(lat, lon, expected):
    assert is_land(np.array([lat]), np.array([lon])).tolist() == [expected]


def test_land_is_29_per_cent_of_the_earth():
    rng = np.random.default_rng(0)
    lat, lon = np.degrees(np.arcsin(rng.uniform(-1, 1, 100_000))), rng.uniform(-180, 180, 100_000)
    assert is_land(lat, lon).mean() == approx(0.29, abs=0.01)


def test_the_equator_crosses_africa_from_gabon_to_somalia():
    """From 9.35 E to 42.8 E, at 60.1 nm a degree."""
    (africa,) = [each for each in land_crossings(line((0, 7), (0, 50))) if each.length_nm > 30]
    assert (africa.along_nm, africa.length_nm) == approx((2.35 * 60.1, 33.45 * 60.1), abs=20)


@pytest.mark.parametrize(("lat", "expected"), [(-34.6, False), (-34.88, False), (-35.05, True)])
def test_the_offing_at_cape_agulhas_which_lies_at_34_50_south(lat, expected):
    passing = line((lat, 19), (lat, 21))
    assert keeps_offing(passing, 0, passing.length_nm) == expected


def test_a_line_wholly_inland_or_across_180():
    inland, across = line((25, 10), (25, 11)), line((30, 178), (30, -178))
    assert (keeps_offing(inland, 0, 50), keeps_offing(across, 0, 200), land_crossings(across)) == (
        False,
        True,
        [],
    )
