import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.ship.fuel import fuel_curve
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.ship.ship_file import edit_ship, load_ship
from analysis.ship.windage import wind_profile

SIZE = "lpp_m = 192\nbreadth_m = 32\n"
CONDITION = '[[condition]]\nname = "laden"\ndraught_fore_m = 10\ndraught_aft_m = 10\n'


@pytest.fixture
def loaded(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "ship.toml").write_text(text, encoding=encoding)
        return load_ship(tmp_path)

    return load


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("lpp = 192", "lpp: unknown key. Did you mean lpp_m?"),
        ("[engine]\nmcr_kW = 1", "engine.mcr_kW: unknown key. Did you mean mcr_kw?"),
        ("[engine]\nlpp_m = 192", "It belongs at the top"),
        ("mcr_kw = 9000", "It belongs under [engine]"),
        ("[wind]\ngm_m = 2", "It belongs under [[condition]]"),
        (
            CONDITION.replace("draught_aft", "draft_aft"),
            "no. 1.draft_aft_m: unknown key. Did you mean draught_aft_m",
        ),
        (CONDITION.replace("[[condition]]", "[condition]"), "double brackets: [[condition]]"),
        (CONDITION * 2, "two conditions are named laden"),
        (CONDITION + "speed_kn = [9, 10]\npower_kw = [1]", "speed_kn has 2 values and power_kw has 1"),
        (CONDITION + "speed_kn = [9, 10]\npower_kw = [2, 1]", "power_kw must rise"),
        (CONDITION + "speed_kn = [9, 10]\npower_kw = [2e6, 3e6]", "power_kw no. 1: 2000000.0 is not allowed"),
        ('[[event]]\ndate = 2024-03-01\nkind = "drydock"', "Did you mean dry_dock?"),
        ('[[event]]\nkind = "dry_dock"', "event no. 1.date: is missing"),
        ('type = "tankr"', "Did you mean tanker?"),
        ('[columns]\nstw_kn = "STW"', '{ from = "its header" }'),
        ('[columns]\nstw = { from = "STW" }', "Did you mean stw_kn?"),
        ('[columns]\nstw_kn = { form = "STW" }', "Did you mean from?"),
        ("lpp_m = 192000", "less than or equal to 600"),
        ("lpp_m =\xa0192", "no-break"),
        ('analysis.method = "SPA"', "Did you mean spa?"),
        ("lpp_m = nan", "lpp_m: nan is not allowed"),
        ('lpp_m = "192 m"', "It must be a valid number."),
        ("lpp_m = 32\nbreadth_m = 192", "swapped"),
        ("\nlpp_m = 192,5", "line 2"),
        ("format_version = 2\nnovelty = 1", "format version 2, and this Wakeline reads up to 1"),
    ],
)
def test_a_mistake_is_named_with_its_place_and_fix(loaded, text, said):
    with pytest.raises(InputError) as error:
        loaded(text)
    assert "ship.toml" in str(error.value)
    assert said in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_what_notepad_saves_is_read(loaded, encoding):
    ship = loaded('name = "한바다"\rtype = "Oil tanker"\r\n', encoding)
    assert (ship.name, ship.type) == ("한바다", "tanker")


@pytest.mark.parametrize(("text", "length_m"), [("format_version = 2\n", 100), (SIZE, -1)])
def test_an_edit_that_cannot_stand_writes_nothing(tmp_path, text, length_m):
    (tmp_path / "ship.toml").write_text(text)
    with pytest.raises(InputError):
        edit_ship(tmp_path, lambda document: document.update(lpp_m=length_m))
    assert (tmp_path / "ship.toml").read_text() == text


def test_every_estimate_that_is_used_is_told(loaded):
    particulars = Particulars(loaded(SIZE + CONDITION + f"displacement_t = {0.8 * 192 * 32 * 10 * 1.026}"))
    assert (particulars.lpp_m, particulars.findings()) == (192, [])
    assert (particulars.loa_m, particulars.block_coefficient) == approx((200, 0.8))
    assert "block_coefficient 0.8, design_draught_m 10, loa_m 200" in particulars.findings()[0].message
    with pytest.raises(InputError, match="breadth_m is missing"):
        _ = Particulars(loaded("lpp_m = 192")).breadth_m


def test_a_power_law_is_exact_within_and_beyond_its_points():
    curve, speeds_kn = ReferenceCurve((8, 12, 16), (2048, 6912, 16384)), np.array([5, 9.5, 20])
    assert curve.power_kw(speeds_kn) == approx(4 * speeds_kn**3)
    assert curve.speed_kn(4 * speeds_kn**3) == approx(speeds_kn)
    assert np.isnan(curve.speed_kn(0.0))


def test_fuel_and_power_convert_both_ways(loaded):
    engine = "[engine]\nsfoc_power_kw = [4000, 8000]\nsfoc_g_kwh = [180, 170]\nfuel_lcv_mj_kg = 40"
    curve, flow_kg_h = fuel_curve(Particulars(loaded(engine))), 6000 * 0.175 * 42.7 / 40
    assert curve.fuel_kg_h(6000.0) == approx(flow_kg_h)
    assert curve.brake_power_kw(flow_kg_h) == approx(6000, rel=1e-4)


def test_windage_grows_as_she_rises_and_follows_her_own_table(loaded):
    wind = "[wind]\ntransverse_area_m2 = 600\nangle_deg = [0, 180]\ncoefficient = [1, -0.8]"
    profile = wind_profile(Particulars(loaded(SIZE + CONDITION + wind)), 6)
    assert profile.area_m2 == 600 + 4 * 32
    assert profile.coefficient(np.array([0, 45.5, 270])) == approx([1, 0.545, 0.1])
