import numpy as np
import pytest

from analysis.errors import InputError
from analysis.seakeeping.hull.floating_hull import float_hull, hull_findings
from analysis.seakeeping.hull.from_offsets import body_from_offsets
from analysis.seakeeping.hull.loading import load
from analysis.seakeeping.hull.offsets_file import read_offsets
from analysis.ship.particulars import Particulars
from analysis.ship.ship_file import load_ship
from tests.analysis.seakeeping.references import solved_hull
from tests.analysis.seakeeping.ships import tanker, wigley_offsets, write_wigley

OFFSETS = wigley_offsets()


def wigley(folder, offsets=None, fore_m=0.1875, aft_m=0.1875):
    return float_hull(Particulars(load_ship(write_wigley(folder, offsets))), fore_m, aft_m)


@pytest.mark.parametrize(
    ("name", "volume_m3", "lcb_m", "km_m"),
    [("wigley1", 0.0946, 1.5, 0.1418), ("full180", 49077, 91.65, 11.813), ("kcs", 52030, 111.6, 14.92)],
)
def test_hydrostatics_match_the_published_ones(shared, name, volume_m3, lcb_m, km_m):
    body = solved_hull(shared, name)[0].body
    assert (body.volume_m3, body.lcb_m, body.km_m) == pytest.approx((volume_m3, lcb_m, km_m), rel=0.004)


def test_a_trimmed_box_has_a_box_s_hydrostatics(tmp_path):
    rows = [f"{x},{z},10" for x in range(0, 101, 20) for z in (0, 12)]
    (tmp_path / "box.csv").write_text("\n".join(["x_m,z_m,half_breadth_m", *rows]))
    body = body_from_offsets(read_offsets(tmp_path / "box.csv"), 100, 20, 4, 6)
    assert body.volume_m3 == pytest.approx(10_000)
    assert body.lcb_m == pytest.approx(100 * (6 + 2 * 4) / (3 * 10), abs=0.03)
    assert body.km_m == pytest.approx(5 / 2 + 20**2 / (12 * 5), abs=0.04)


@pytest.mark.parametrize("stations", [11, 201])
def test_sparse_and_dense_tables_give_the_same_hull(tmp_path, stations):
    body = wigley(tmp_path, wigley_offsets(stations)).body
    assert 21 <= len(body.x_m) <= 81
    assert body.volume_m3 == pytest.approx(0.0780, rel=0.02)


def test_a_hull_from_particulars_keeps_volume_and_centres():
    ship = tanker(hull={"lcb_m": 126, "lcf_m": 119, "waterplane_coefficient": 0.9})
    body = float_hull(Particulars(ship), 13.6, 13.6).body
    waterplane_m2 = 2 * body.half_breadths_m * body.strips_m
    assert body.block_coefficient == pytest.approx(0.83, abs=0.004)
    assert body.lcb_m == pytest.approx(126, abs=0.4)
    assert waterplane_m2.sum() / (239 * 44) == pytest.approx(0.9, abs=0.01)
    assert np.average(body.x_m, weights=waterplane_m2) == pytest.approx(119, abs=0.6)


def test_trim_moves_buoyancy_by_the_longitudinal_metacentric_radius():
    level, trimmed = (float_hull(Particulars(tanker()), *draughts).body for draughts in ((7.5, 7.5), (6, 9)))
    inertia_m4 = 2 * level.half_breadths_m * (level.x_m - level.lcb_m) ** 2 @ level.strips_m
    assert level.lcb_m - trimmed.lcb_m == pytest.approx(inertia_m4 / level.volume_m3 * 3 / 239, rel=0.05)


def test_gm_comes_from_kg_and_an_override_moves_kg(tmp_path):
    ship = load_ship(write_wigley(tmp_path))
    body = wigley(tmp_path).body
    given, overridden = (
        load(Particulars(ship), ship.condition().with_stability(gm_m), body) for gm_m in (None, 0.05)
    )
    assert (given.gm_m, given.gm_estimated) == (pytest.approx(0.02953, rel=0.03), False)
    assert overridden.kg_m + 0.05 == pytest.approx(0.13 + given.gm_m)


def test_kg_above_the_metacentre_is_refused(tmp_path):
    ship = load_ship(write_wigley(tmp_path))
    with pytest.raises(InputError, match="not below the metacentre"):
        load(Particulars(ship), ship.condition().model_copy(update={"kg_m": 0.2}), wigley(tmp_path).body)


def test_offsets_that_do_not_fit_the_condition_are_reported(tmp_path):
    floating, ship = wigley(tmp_path, aft_m=0.2), load_ship(tmp_path)
    condition = ship.condition().model_copy(update={"displacement_t": 0.1})
    findings = hull_findings(floating, condition)
    assert [finding.kind for finding in findings] == ["offsets_short", "displacement_mismatch"]


@pytest.mark.parametrize(
    "data",
    [
        OFFSETS.encode("utf-16"),
        OFFSETS.replace("\n", "\r\n").encode("utf-8-sig"),
        ("Ligne de référence\n\n" + OFFSETS.replace(",", ";").replace(".", ",")).encode("cp1252"),
        OFFSETS.replace(",", "   ").encode(),
        OFFSETS.replace("x_m,z_m,half_breadth_m", "X (m),Z (m),Half-breadth (m)\nm,m,m\n# bow last").encode(),
        OFFSETS.replace(",", ",,").encode(),
        "\n".join(["x_m,z_m,half_breadth_m", *OFFSETS.splitlines()[:0:-1]]).encode(),
    ],
    ids=["utf-16", "windows", "french", "spaces", "typed", "empty columns", "reversed"],
)
def test_offsets_as_people_save_them(tmp_path, data):
    (tmp_path / "offsets.csv").write_bytes(data)
    body = body_from_offsets(read_offsets(tmp_path / "offsets.csv"), 3, 0.3, 0.1875, 0.1875)
    assert body.volume_m3 == pytest.approx(0.0780, rel=0.007)


def scaled(x=1, z=1, y=1, shift=(0, 0, 0)):
    points = np.loadtxt(OFFSETS.splitlines()[1:], delimiter=",") * (x, z, y) + shift
    return "\n".join(["x_m,z_m,half_breadth_m", *(",".join(map(str, point)) for point in points)])


@pytest.mark.parametrize(
    ("offsets", "message"),
    [
        ("", "no row of column names"),
        ("x_m,z_m,half_breadth_m\n", "0 stations"),
        (OFFSETS + "#N/A,0,1\n", "line 443: x_m is '#N/A'"),
        (OFFSETS + "1,nan,1\n", "z_m is 'nan'"),
        (OFFSETS + "1,0,-1\n", "one side only"),
        (OFFSETS + "1,0\n", "2 values for 3 columns"),
        (OFFSETS + "1,5,0,1,0,2\n", "semicolons"),
        (OFFSETS + "1.234,0.1,0.1\n", "only one point"),
        (scaled(x=1000), "but lpp_m is 3"),
        (scaled(shift=(-1.5, 0, 0)), "aft perpendicular"),
        (scaled(y=2), "from the centreline"),
        (scaled(shift=(0, -0.1875, 0)), "up from the keel"),
        (scaled(z=1000), "up from the keel"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_offsets_say_what_is_wrong(tmp_path, offsets, message):
    with pytest.raises(InputError, match=message) as error:
        wigley(tmp_path, offsets)
    assert error.value.file == tmp_path / "offsets.csv"


def test_a_missing_offsets_file_names_its_key(tmp_path):
    with pytest.raises(InputError, match=r"hull\.offsets"):
        read_offsets(tmp_path / "absent.csv")
