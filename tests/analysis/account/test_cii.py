"""IMO's tables and formulas. The first check is Etive-Mor's; the others are worked by hand."""

import pytest

from analysis.account.cii import REDUCTION_PCT, CiiScale, cii_scale, rating
from analysis.ship.carbon import carbon_findings, co2_t_per_t
from analysis.ship.model import Ship


@pytest.mark.parametrize(
    ("scale", "co2_t", "miles", "reduction_pct", "attained", "required", "boundaries", "letter"),
    [
        (
            CiiScale("roro_passenger", 25_000),
            19_000 * 3.206,
            150_000,
            0,
            16.2437,
            19.1842,
            (14.580, 17.649, 21.870, 24.939),
            "B",
        ),
        (
            CiiScale("bulk_carrier", 62_000),
            17_173,
            60_000,
            11,
            4.6164,
            4.4133,
            (3.795, 4.148, 4.678, 5.208),
            "C",
        ),
        (
            CiiScale("bulk_carrier", 300_000),
            12_000 * 3.114,
            70_000,
            13.625,
            1.7794,
            1.6806,
            (1.445, 1.580, 1.781, 1.983),
            "C",
        ),
        (
            CiiScale("bulk_carrier", 300_000, True),
            12_000 * 3.114,
            70_000,
            13.625,
            1.9134,
            1.6806,
            (1.445, 1.580, 1.781, 1.983),
            "D",
        ),
    ],
)
def test_the_check_values(scale, co2_t, miles, reduction_pct, attained, required, boundaries, letter):
    assert scale.attained(co2_t, miles) == pytest.approx(attained, abs=5e-5)
    assert scale.required(reduction_pct) == pytest.approx(required, abs=5e-5)
    assert scale.boundaries(reduction_pct) == pytest.approx(boundaries, abs=5e-4)
    assert rating(scale.attained(co2_t, miles), scale.boundaries(reduction_pct)) == letter


@pytest.mark.parametrize(
    ("ship_type", "capacity", "reference", "bounds"),
    [
        ("gas_carrier", 65_000, 14405e7 * 65_000**-2.071, (0.81, 0.91, 1.12, 1.44)),
        ("gas_carrier", 64_999, 8104 * 64_999**-0.639, (0.85, 0.95, 1.06, 1.25)),
        ("tanker", 115_000, 5247 * 115_000**-0.61, (0.82, 0.93, 1.08, 1.28)),
        ("container", 150_000, 1984 * 150_000**-0.489, (0.83, 0.94, 1.07, 1.19)),
        ("general_cargo", 20_000, 31948 * 20_000**-0.792, (0.83, 0.94, 1.06, 1.19)),
        ("general_cargo", 19_999, 588 * 19_999**-0.3885, (0.83, 0.94, 1.06, 1.19)),
        ("refrigerated_cargo", 12_000, 4600 * 12_000**-0.557, (0.78, 0.91, 1.07, 1.20)),
        ("combination_carrier", 80_000, 5119 * 80_000**-0.622, (0.87, 0.96, 1.06, 1.14)),
        ("lng_carrier", 100_000, 9.827, (0.89, 0.98, 1.06, 1.13)),
        ("lng_carrier", 65_000, 14479e10 * 65_000**-2.673, (0.78, 0.92, 1.10, 1.37)),
        ("lng_carrier", 20_000, 14779e10 * 65_000**-2.673, (0.78, 0.92, 1.10, 1.37)),
        ("vehicle_carrier", 70_000, 3627 * 57_700**-0.59, (0.86, 0.94, 1.06, 1.16)),
        ("vehicle_carrier", 30_000, 3627 * 30_000**-0.59, (0.86, 0.94, 1.06, 1.16)),
        ("vehicle_carrier", 29_999, 330 * 29_999**-0.329, (0.86, 0.94, 1.06, 1.16)),
        ("roro_cargo", 30_000, 1967 * 30_000**-0.485, (0.76, 0.89, 1.08, 1.27)),
        ("high_speed_craft", 8000, 4196 * 8000**-0.46, (0.76, 0.92, 1.14, 1.30)),
        ("cruise_passenger", 90_000, 930 * 90_000**-0.383, (0.87, 0.95, 1.06, 1.16)),
    ],
)
def test_each_type_and_band_has_its_line(ship_type, capacity, reference, bounds):
    assert CiiScale(ship_type, capacity).boundaries(0) == pytest.approx([reference * each for each in bounds])


def test_the_reduction_factors_end_in_2030():
    assert (
        dict(zip(range(2023, 2031), (5, 7, 9, 11, 13.625, 16.25, 18.875, 21.5), strict=True)) == REDUCTION_PCT
    )


def test_a_value_on_a_boundary_gets_the_better_letter():
    assert [rating(value, (1, 2, 3, 4)) for value in (1, 1.01, 2, 3, 4, 4.01)] == list("ABBCDE")


@pytest.mark.parametrize(
    ("word", "ship_type", "capacity"),
    [
        ("bulker", "bulk_carrier", 50_000),
        ("LNG carrier", "lng_carrier", 50_000),
        ("lpg", "gas_carrier", 50_000),
        ("pctc", "vehicle_carrier", 30_000),
        ("ro-ro", "roro_cargo", 30_000),
        ("ropax", "roro_passenger", 30_000),
        ("cruise", "cruise_passenger", 30_000),
    ],
)
def test_her_type_picks_the_scale_and_the_capacity(word, ship_type, capacity):
    ship = Ship.model_validate({"type": word, "deadweight_t": 50_000, "gross_tonnage": 30_000})
    assert cii_scale(ship) == CiiScale(ship_type, capacity)


def test_a_type_or_a_capacity_is_never_guessed():
    assert "ship_type" in cii_scale(Ship(type="passenger", gross_tonnage=9000)).message
    assert "gross_tonnage" in cii_scale(Ship(type="car_carrier", deadweight_t=9000)).message


def test_the_carbon_factors():
    factors = {
        "HFO": 3.114, "LFO": 3.151, "MGO": 3.206, "MDO": 3.206, "propane": 3.0, "butane": 3.03,
        "ethane": 2.927, "LNG": 2.75, "methanol": 1.375, "ethanol": 1.913, "VLSFO": 3.114, "ULSFO": 3.151,
        "LPG": None, "LSFO": None, "biofuel": None, None: 3.114,
    }  # fmt: skip
    assert {grade: co2_t_per_t(Ship(), grade) for grade in factors} == factors


def test_a_guessed_factor_is_flagged_until_the_delivery_note_gives_one():
    levels = [each.level for each in carbon_findings(Ship(), ["HFO", "VLSFO", "biofuel"])]
    assert levels == ["note", "warning"]
    ship = Ship.model_validate({"fuel": {"vlsfo": {"co2_t_per_t": 3.151}, "B30": {"co2_t_per_t": 2.2}}})
    assert (co2_t_per_t(ship, "VLSFO"), co2_t_per_t(ship, "biofuel")) == (3.151, 2.2)
    assert not list(carbon_findings(ship, ["VLSFO", "biofuel"]))


def test_unnamed_fuel_with_the_heat_of_a_gas_is_not_taken_for_oil():
    assert co2_t_per_t(Ship.model_validate({"engine": {"fuel_lcv_mj_kg": 48}}), None) is None
