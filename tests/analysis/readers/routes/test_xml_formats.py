"""One route across the date line, in each of rt3, rte, S-421 and KML."""

import zipfile

import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.readers.routes.files import read_route
from analysis.readers.routes.route import MAX_WAYPOINTS
from tests.analysis.readers.forecasts.made_files import written
from tests.analysis.readers.routes.test_routes import legs, positions

POINTS = [(34.5, 179.75), (33.25, -178.5), (-1.5, -177.0), (-2.0, -176.0)]


def rt3(types="0000"):
    points = (
        f'<WayPoint WPName="P" LegType="{kind}" Lat="{lat * 60}" Lon="{lon * 60}"/>'
        for kind, (lat, lon) in zip(types, POINTS, strict=True)
    )
    return f'<TSH_Route RtVersion="3" RtName="Göta">Text.<WayPoints>{"".join(points)}</WayPoints></TSH_Route>'


def rte(types="0000"):
    words = {"0": "rhumbline", "1": "greatcircle"}
    points = (
        f'<waypoint><position latitude="{lat}" longitude="{lon}"/><legType>{words.get(kind, kind)}</legType>'
        "</waypoint>"
        for kind, (lat, lon) in zip(types, POINTS, strict=True)
    )
    root = '<route xmlns="http://www.sevencs.com/eglobe/route" name="Göta">'
    return f"{root}<waypoints>{''.join(points)}</waypoints></route>"


def s421(orders=((0, 1, 2, 3),), stored=(0, 1, 2, 3), system="EPSG:4326", arc="2"):
    """The leg to the third point is `arc`."""
    features = ['<S:RouteInfo gml:id="I"><routeInfoName>Göta</routeInfoName></S:RouteInfo>']
    for order in orders:
        links = "".join(f'<routeWaypoint x:href="#W{number}"/>' for number in order)
        features.append(f"<S:RouteWaypoints>{links}</S:RouteWaypoints>")
    features.append("<S:RouteActionPoint><geometry><gml:pos>1 1</gml:pos></geometry></S:RouteActionPoint>")
    for number in stored:
        first, second = POINTS[number][:: -1 if "CRS84" in system else 1]
        features += [
            f'<S:RouteWaypoint gml:id="W{number}"><geometry><Point srsName="{system}">'
            f"<gml:pos>{first} {second}</gml:pos></Point></geometry>"
            f'<routeWaypointLeg x:href="#L{number}"/></S:RouteWaypoint>',
            f'<S:RouteWaypointLeg gml:id="L{number}"><routeWaypointLegGeometryType>'
            f"{arc if number == 2 else 1}</routeWaypointLegGeometryType></S:RouteWaypointLeg>",
        ]
    members = "".join(f"<member>{feature}</member>" for feature in features)
    return f'<S:Dataset xmlns:S="urn:s421" xmlns:gml="urn:gml" xmlns:x="urn:xlink">{members}</S:Dataset>'


def line(points=POINTS, form="{lon},{lat},0"):
    tuples = "\n\t".join(form.format(lat=lat, lon=lon) for lat, lon in points)
    return f"<LineString><coordinates> {tuples} </coordinates></LineString>"


def kml(*shapes):
    marks = "".join(f"<Placemark><name>Göta</name>{shape}</Placemark>" for shape in shapes)
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>{marks}</Folder></Document></kml>'


MARKS = [f"<Point><coordinates>{lon},{lat}</coordinates></Point>" for lat, lon in POINTS]
TRACK = f"<Track>{''.join(f'<coord>{lon} {lat} 0</coord>' for lat, lon in POINTS)}</Track>"
SAMPLES = {"rt3": rt3(), "rte": rte(), "s421": s421(), "kml": kml(line())}


@pytest.fixture
def read(tmp_path):
    return lambda text: read_route(written(tmp_path / "Göta", text))


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (rt3(), "RRR"),
        (rt3("1111"), "GGG"),
        (rt3().replace('.0"', ',0"').replace('Lat="-', 'Lat="−'), "RRR"),
        (rte(), "RRR"),
        (rte("1111"), "GGG"),
        (s421(), "RGR"),
        (s421(arc="orthodrome"), "RGR"),
        (s421(arc="loxodrome"), "RRR"),
        (s421(stored=(3, 1, 0, 2)), "RGR"),
        (s421(orders=()), "RGR"),
        (s421(orders=[(5, 6, 7, 8)]), "RGR"),
        (s421(system="urn:ogc:def:crs:OGC:1.3:CRS84"), "RGR"),
        (s421(system="http://www.opengis.net/def/crs/EPSG/0/4326"), "RGR"),
        (kml(line()), "GGG"),
        (kml(line(form="{lon}, {lat}")), "GGG"),
        (kml(MARKS[2], line(), MARKS[0]), "GGG"),
        (kml(line(POINTS[:2]), line(POINTS[1:])), "GGG"),
        (kml(f"<MultiGeometry>{line(POINTS[:3])}{line(POINTS[2:])}</MultiGeometry>"), "GGG"),
        (kml(TRACK), "GGG"),
        (kml(*MARKS), "GGG"),
    ],
    ids=range(20),
)
def test_positions_and_legs(read, text, kinds):
    route = read(text)
    assert (route.name, legs(route), route.findings) == ("Göta", kinds, ())
    assert positions(route) == approx(np.array(POINTS))


@pytest.mark.parametrize("write", [rt3, rte])
@pytest.mark.parametrize(("types", "kinds", "named"), [("0100", "RGR", "2-3."), ("0101", "GRG", "1-2, 3-4.")])
def test_mixed_legs_with_no_specification_give_a_warning(read, write, types, kinds, named):
    route = read(write(types))
    assert legs(route) == kinds
    assert f"between waypoints {named}" in route.findings[0].message


def test_a_long_kml_leg_is_told_to_be_a_great_circle(read):
    assert "great circles" in read(kml(line([(35, 140), (37, -123)]))).findings[0].message


@pytest.mark.parametrize("text", [kml(line(POINTS[:2]), line(POINTS[2:])), s421([(0, 1), (2, 3)])])
def test_of_several_routes_the_first_is_used_with_a_warning(read, text):
    route = read(text)
    assert positions(route) == approx(np.array(POINTS[:2]))
    assert "has 2 routes" in route.findings[0].message


def test_a_kmz_gives_its_main_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "route.kmz", "w") as archive:
        for name, text in (
            ("a/icon.gif", "GIF"),
            ("a/b.kml", kml(line(POINTS[:2]))),
            ("doc.kml", kml(line())),
        ):
            archive.writestr(name, text)
    assert positions(read_route(tmp_path / "route.kmz")) == approx(np.array(POINTS))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (rt3("0070"), "waypoint 3: the leg type '7'"),
        (rt3().replace('Lat="1995.0"', ""), "waypoint 2: has no latitude"),
        (rte("0x00"), "waypoint 2: the leg type 'x'"),
        (s421(stored=(0, 1, 3)), "lists the waypoint W2"),
        (s421(system="EPSG:3857"), "not in WGS 84"),
        (s421().replace("33.25 -178.5", "33.25"), "waypoint 2: has no latitude"),
        ("<Dataset/>", "no S-421 waypoints"),
        (kml(line(form="{lat},{lon}")), "not a position"),
        (kml(line(form="{lon},{lat},0").replace(".", ",")), "waypoint 1: is not written as"),
        (kml("<Polygon/>"), "fewer than two"),
        (kml(line([(0, step / 1000) for step in range(MAX_WAYPOINTS + 1)])), "more than 20,000"),
        *((f'<!DOCTYPE a [<!ENTITY b "c">]>{text}', "XML entities") for text in SAMPLES.values()),
    ],
    ids=range(15),
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
