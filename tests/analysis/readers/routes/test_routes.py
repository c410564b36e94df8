import zipfile

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from analysis.errors import InputError
from analysis.readers.routes.files import read_route
from analysis.readers.routes.legs import RouteLine, rhumb_between, rhumb_end
from analysis.readers.routes.route import Route, Waypoint
from analysis.readers.routes.typed import typed_route

RTZ = """<?xml version="1.0" encoding="UTF-8"?>
<route xmlns="http://www.cirm.org/RTZ/1/1" version="1.1"><routeInfo routeName="Göta"/><waypoints>
<defaultWaypoint><leg geometryType="Orthodrome"/></defaultWaypoint>
<waypoint id="9"><position lat="34.5" lon="139.75"/></waypoint>
<waypoint id="2"><position lat="-20.25" lon="-170.5"/><leg portsideXTD="1"/></waypoint>
<waypoint id="5"><position lat="-21" lon="-171"/><leg geometryType="Loxodrome"/></waypoint>
</waypoints></route>"""
POINTS = [(34.5, 139.75), (-20.25, -170.5), (-21, -171)]
GPX_POINTS = "".join(f'<{{0}} lat="{lat}" lon="{lon}"><name>x</name></{{0}}>' for lat, lon in POINTS)


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, encoding="utf-8"):
        (tmp_path / "route").write_bytes(text.encode(encoding))
        return read_route(tmp_path / "route")

    return write_and_read


def positions(route):
    return np.array([(point.lat, point.lon) for point in route.waypoints])


def legs(route):
    return "".join("RG"[point.great_circle] for point in route.waypoints[1:])


@pytest.mark.parametrize(
    ("name", "kinds", "first", "last"),
    [
        ("DefaultWaypoint.rtz", "RRRRGRRRRRR", (47.5666667, -52.6916667), (51.6983333, -5.0533333)),
        ("defaultwaypoint.rtzp", "RRRRGRRRRRR", (47.5666667, -52.6916667), (51.6983333, -5.0533333)),
        ("JPNGO_STLAW_BASE_RTZ.rtz", "RRGGG", (34.25855, 137.1788167), (44.5538667, -56.3959667)),
        ("JPNGO_STLAW_MANUFACTURER_RTZ.rtz", "RRGGG", (34.25855, 137.1788167), (44.5538667, -56.3959667)),
        (
            "RTZ1.0MandatoryElementsAndAttributes.rtz",
            "RRRRR",
            (34.25855, 137.1788167),
            (44.5538667, -56.3959667),
        ),
        (
            "RTZ1.1AllOptionalElementsAndAttributes.rtz",
            "RGGRR",
            (36.4846, 140.6296667),
            (33.6900167, -118.1806),
        ),
        (
            "RTZ1.2AllOptionalElementsAndAttributes.rtz",
            "RGGRR",
            (36.4846, 140.6296667),
            (33.6900167, -118.1806),
        ),
    ],
)
def test_published_routes(shared, name, kinds, first, last):
    route = read_route(shared / "field-data/rtz" / name)
    assert legs(route) == kinds
    assert positions(route)[[0, -1]] == approx(np.array([first, last]))


def test_the_length_is_that_of_the_files_own_schedule(shared):
    """Its schedule takes 9 days 21:38:42 at 20 knots."""
    route = read_route(shared / "field-data/rtz/RTZ1.2AllOptionalElementsAndAttributes.rtz")
    assert RouteLine.from_route(route).length_nm == approx(20 * (9 * 24 + 21 + 38.7 / 60), abs=0.1)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (RTZ, "utf-8-sig"),
        (RTZ, "utf-16"),
        ("\n " + RTZ.replace("UTF-8", "ISO-8859-1"), "latin-1"),
        (RTZ.replace(' xmlns="http://www.cirm.org/RTZ/1/1"', ""), "utf-8"),
        (RTZ.replace("cirm.org/RTZ/1/1", "example.org/other"), "utf-8"),
    ],
)
def test_rtz(read, text, encoding):
    route = read(text, encoding)
    assert (route.name, legs(route)) == ("Göta", "GR")
    assert positions(route) == approx(np.array(POINTS))


def test_a_zip_of_several_routes_says_which_is_used(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.rtz", "w") as archive:
        for name, text in (("a.txt", "attached"), ("b.rtz", RTZ), ("c.rtz", RTZ.replace("Göta", "Other"))):
            archive.writestr(name, text)
    route = read_route(tmp_path / "all.rtz")
    assert (route.name, route.findings[0].message) == (
        "Göta",
        "The file has 2 routes. The first is used: b.rtz.",
    )


@pytest.mark.parametrize(
    "body",
    [
        f'<wpt lat="0" lon="0"/><rte>{GPX_POINTS.format("rtept")}</rte>',
        f"<trk><trkseg>{GPX_POINTS.format('trkpt')}</trkseg></trk>",
        GPX_POINTS.format("wpt"),
    ],
)
def test_gpx(read, body):
    route = read(f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>')
    assert positions(route) == approx(np.array(POINTS))


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("lat,lon\n34.5,139.75\n-20.25,189.5\n-20.25,-170.5\n-21,-171", "RR"),
        (
            "Plan 12\n\nName;Longitude;Latitude\n"
            "GC;139,75;34,5\nB;-170,5;-20,25\nC;-171;-21\n\nTotal 3 points\n",
            "RR",
        ),
        (
            "WP\tPosition\tLeg\n1\t34°30.0'N 139°45.0'E\tGC\n"
            "2\t20°15.0'S 170°30.0'W\tRL\n3\t21°00.0'S 171°00.0'W\t\n",
            "GR",
        ),
        (
            "// ROUTE SHEET\n// WPT No.,LAT,,,LON,,,Speed[kn],Sail(RL/GC)\n"
            "000,34,30.000,N,139,45.000,E,***,***\n"
            "001,20,15.000,S,170,30.000,W,12,GC\n002,21,00.000,S,171,00.000,W,12,RL\n",
            "GR",
        ),
        (
            "Lat deg,Lat min,N/S,Lon deg,Lon min,E/W\n34,30,N,139,45,E\n20,15,S,170,30,W\n21,0,S,171,0,W\n",
            "RR",
        ),
        (
            "No,lat,lon\n,deg,deg\n#1,3.45E+01,139.75\n# gone,1,2\n#2,-20.25,-170.5\n#3,-21,-171\nSum,-7,-9",
            "RR",
        ),
        ("34.5,139.75\n-20.25,-170.5\n-21,-171\n", "RR"),
        ("A,34 30 N,139 45 E,12\nB,20 15 S,170 30 W,12\nC,21 00 S,171 00 W,12\n", "RR"),
        ("34 30N 139 45E\n20 15S 170 30W\n21 00S 171 00W\n", "RR"),
    ],
)
def test_tables(read, text, kinds):
    route = read(text)
    assert positions(route) == approx(np.array(POINTS))
    assert legs(route) == kinds


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lat,lon\n1,2\n3,x4y\n5,6", "line 3: '3' and 'x4y' are not"),
        ("name,lat,lon\nA,1,2\nB,,\nC,5,6", "line 3: this waypoint has no position"),
        ("lat,lon\n139.7,34.5\n140,35", "line 2"),
        ("lat,lon\n34,5,139,7\n35,5,140,1", "more cells"),
        ("1,34.5,139.7\n2,35,140", "no latitude and longitude columns"),
        ("lat,lon\n1,2\n1,2", "fewer than two"),
        ("", "is empty"),
        ("lat,lon\n#DIV/0!,2\n3,4\n5,6", "line 2"),
        ("name,lat,lon\nA,1,2\nB,3,4\nC,#REF!,#REF!", "line 4"),
        ("name,lat,lon\nA,1,2\nB,n/a,n/a\nC,5,6", "line 3"),
        (RTZ[:300], "not whole XML"),
        (RTZ.replace('lat="-21"', 'lat="nan"'), "waypoint 3"),
        (RTZ.replace('lat="-21"', ""), "waypoint 3: has no lat"),
        ("<html/>", "not a known kind of route"),
        ('<!DOCTYPE r [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><route>&b;</route>', "XML entities"),
        pytest.param("lat,lon\n" + "1,2\n2,1\n" * 10_100, "more than 20,000 waypoints", id="long table"),
        pytest.param(
            "<gpx>" + '<wpt lat="1" lon="2"/>' * 20_001 + "</gpx>", "more than 20,000", id="long GPX"
        ),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_rhumb_line_against_geographiclibs_published_example():
    """RhumbSolve's manual: JFK to Singapore Changi is 103:34:58.2 for 18,523,563 m."""
    start, end = (
        (40 + 38 / 60 + 23 / 3600, -(73 + 46 / 60 + 44 / 3600)),
        (1 + 21 / 60 + 33 / 3600, 103 + 59 / 60 + 22 / 3600),
    )
    course_deg, length_nm = rhumb_between(*start, *end)
    assert (course_deg, length_nm * 1852) == approx((103 + 34 / 60 + 58.2 / 3600, 18_523_563), rel=1e-6)
    assert rhumb_end(*start, course_deg, length_nm) == approx(end, abs=1e-6)


@given(st.floats(-70, 70), st.floats(-180, 180), st.floats(-70, 70), st.floats(1, 170), st.booleans())
def test_a_line_is_as_long_as_its_pieces_and_heads_along_them(lat, lon, to_lat, east, great_circle):
    line = RouteLine.from_route(
        Route("", (Waypoint(lat, lon), Waypoint(to_lat, (lon + east + 180) % 360 - 180, "", great_circle)))
    )
    along_nm = np.linspace(0, line.length_nm, 201)
    lats, lons, courses = line.at(along_nm)
    pieces = [Geodesic.WGS84.Inverse(lats[n], lons[n], lats[n + 2], lons[n + 2]) for n in range(0, 200, 2)]
    assert sum(piece["s12"] for piece in pieces) / 1852 == approx(line.length_nm, rel=1e-3)
    assert lats[-1] == approx(to_lat, abs=1e-6)
    assert abs((pieces[3]["azi1"] + pieces[3]["azi2"]) / 2 - courses[7]) < 0.5


@pytest.mark.parametrize("position", ["0 00N 179 00E", "0,179", "0.0 179.0", "N 00°00' E 179°00'", "0, 179"])
def test_a_typed_track_crosses_180(position):
    route = typed_route(position, 90, 10, 12.02)  # a degree of the equator is 60.1 nm
    assert positions(route)[-1] == approx([0, -179], abs=0.001)


@pytest.mark.parametrize(
    "typed", [("here", 90, 10), ("95,10", 90, 10), ("1,2", 400, 10), ("1,2", 0, 0), ("80,2", 0, 99)]
)
def test_typed_refusals(typed):
    with pytest.raises(InputError):
        typed_route(*typed, 12)
