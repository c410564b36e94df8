"""What the weights of the ship's model do to one hour's power, worked by hand."""

import numpy as np
import pytest

from analysis.performance.calibrated.fit import PRIOR, USUAL_SCATTER
from analysis.performance.calibrated.gains import recorrected
from analysis.performance.results import Calibration, UsualState

HOUR = {
    "power_kw": 10_000,
    "off_curve": 0,
    "water_kw": -100,
    "shallow_kw": 40,
    "wind_kw": 300,
    "wind_scale_kw": 1000,
    "wind_force_kw": 70,
    "wind_relative_kw": 30,
    "wind_off_bow_deg": 22.5,
    "waves_kw": 500,
    "sea_kw": 400,
    "sea_scale_kw": 200,
    "sea_off_bow_deg": 123.75,
    "sea_period_s": 12,
    "sea_is_estimate": 1,
    "swell_kw": 100,
    "swell_scale_kw": 50,
    "swell_off_bow_deg": 180,
    "swell_period_s": 10,
}


def corrected(weights, **changes):
    calibration = Calibration(1, 1, (), tuple(weights), (), USUAL_SCATTER, UsualState(10_000, 60_000, 0))
    columns = {name: np.array([value], float) for name, value in (HOUR | changes).items()}
    return {name: values.item() for name, values in recorrected(columns, calibration).items()}


def test_before_anything_is_learnt_each_cause_keeps_its_own_power():
    # Only the water's formula starts with a gain, of 1.45. That leaves 10,000 - 300 - 500 + 145 - 40.
    expected = {"wind_kw": 300, "waves_kw": 500, "water_kw": -145, "shallow_kw": 40, "corrected_kw": 9305}
    found = corrected(PRIOR)
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_every_wind_term_counts_as_wind_and_every_wave_term_as_waves():
    found = corrected(np.ones(len(PRIOR)))
    # The formula's 300; half of the scale's 1000, being halfway to the first sector, at 45 degrees;
    # and the 70 and 30 that take no direction.
    assert found["wind_kw"] == pytest.approx(300 + 500 + 70 + 30)
    waves_kw = (
        500,  # the formula
        400 / 4,  # by sector, up to 90 degrees: the sea is a quarter of the way there from 135
        200 + 50,  # the scales by sector, all round
        400 + 100,  # sea and swell apart
        400 * np.log(12 / 6),  # by period: 6 s is usual for a sea, and the swell has its usual 10 s
        200 + 50,  # the scales from any direction
        400,  # a sea that is estimated
        (300 + 500) ** 2 / 10_000,  # the propeller's loss under load
    )
    assert found["waves_kw"] == pytest.approx(sum(waves_kw))


def test_before_anything_is_learnt_power_follows_displacement_less_than_by_the_admiralty_formula():
    # 10 % heavier than the curve. The Admiralty formula has divided the power by 1.1^(2/3).
    # The model starts from an exponent 0.2 lower, which gives back 1.1^0.2 = 1.01924.
    assert corrected(PRIOR, off_curve=np.log(1.1))["power_kw"] == pytest.approx(10_192.4, abs=0.1)
