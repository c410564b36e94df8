from dataclasses import fields, replace

import numpy as np
import polars as pl
import pytest

from analysis.errors import InputError
from analysis.simulation.rough_reports import rough_reports
from analysis.simulation.scenario import NoonHabits, SensorFactors
from analysis.simulation.tramps import tramp_scenario
from analysis.simulation.voyages import simulate

NO_ERRORS = NoonHabits(
    **{each.name: 0 for each in fields(NoonHabits) if each.name.endswith(("pct", "share"))}
)
CHANCE = 0.07  # four standard deviations of a share of 0.2 among 500 reports


@pytest.fixture(scope="module")
def voyages():
    return list(simulate(tramp_scenario(0, years=2)))


def reports(voyages, habits=NO_ERRORS, **changes):
    return pl.concat(rough_reports(voyage, replace(habits, **changes)) for voyage in voyages)


@pytest.fixture(scope="module")
def exact(voyages):
    return reports(voyages)


def test_a_careful_report_is_the_truth_of_its_period_rounded(voyages):
    true = voyages[0].exact()
    for report in reports(voyages[:1], short_day_share=0.5).iter_rows(named=True):
        age_h = (report["time"] - pl.col("time")).dt.total_seconds() / 3600
        day = true.filter(age_h.is_between(0, report["period_h"] - 0.06))
        for name, step in {"stw_kn": 0.1, "sog_kn": 0.1, "rpm": 0.5, "shaft_power_kw": 10}.items():
            assert report[name] == pytest.approx(day[name].mean(), abs=0.501 * step)
            assert report[name] / step == pytest.approx(round(report[name] / step))
        assert report["fuel_t"] == pytest.approx(day["fuel_kg_h"].sum() / 6000, abs=0.051)
        assert report["swell_height_m"] == pytest.approx(day["swell_height_m"][-1], abs=0.251)
        least_ms = (0, 0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5)  # the WMO's Beaufort table
        force = int(report["wind_force"])
        assert least_ms[force] - 0.1 < day["true_wind_speed_ms"][-1] < least_ms[force + 1] + 0.1


def test_reports_follow_on_from_departure_to_arrival(voyages, exact):
    since_h = pl.col("time").diff().over("voyage").dt.total_seconds() / 3600
    assert exact.select((since_h - pl.col("period_h")).abs().max()).item() < 0.051
    assert exact["period_h"].sum() == pytest.approx(sum(v.exact().height / 6 - 4 for v in voyages), rel=0.01)
    assert {23, 24, 25} < set(exact["period_h"])


def test_errors_have_their_size_and_factors_their_bias(voyages, exact):
    factors = SensorFactors(1.03, 0.9, 2.2)
    rough = reports(voyages, factors=factors, speed_log_error_pct=2, power_error_pct=6, fuel_error_pct=4)
    for name, factor, error in (("stw_kn", 1.03, 0.02), ("shaft_power_kw", 0.9, 0.06), ("fuel_t", 2.2, 0.04)):
        ratio = np.log(rough[name] / exact[name])
        assert ratio.mean() == pytest.approx(np.log(factor), abs=0.3 * error)
        assert ratio.std() == pytest.approx(error, rel=0.2)
    assert rough["sog_kn"].equals(exact["sog_kn"])


def test_copied_figures_are_those_of_the_day_before(voyages, exact):
    rough = reports(voyages, copied_share=0.3)
    changed = rough["shaft_power_kw"] != exact["shaft_power_kw"]
    assert changed.mean() == pytest.approx(0.27, abs=0.07)  # a voyage's first report has none to copy
    for name in ("sog_kn", "stw_kn", "rpm", "shaft_power_kw"):
        assert (rough[name].diff().filter(changed) == 0).all()
    rough = reports(voyages, copied_rpm_share=1)
    assert rough.select(pl.col("rpm").n_unique().over("voyage").max()).item() == 1
    assert rough.drop("rpm").equals(exact.drop("rpm"))


def test_rows_are_repeated_or_missing(voyages, exact):
    repeated, missing = reports(voyages, repeated_share=0.2), reports(voyages, missing_day_share=0.2)
    assert repeated.height / exact.height == pytest.approx(1.2, abs=CHANCE)
    assert repeated.unique(maintain_order=True).equals(exact)
    assert missing.height / exact.height == pytest.approx(0.8, abs=CHANCE)
    assert missing.equals(exact.filter(pl.col("time").is_in(missing["time"].implode())))


def test_cells_are_empty_days_short_and_draughts_zero(voyages, exact):
    assert reports(voyages, empty_cell_share=0.2)["fuel_t"].is_null().mean() == pytest.approx(0.2, abs=CHANCE)
    short = reports(voyages, short_day_share=0.2)["period_h"] < exact["period_h"]
    assert short.mean() == pytest.approx(0.2, abs=CHANCE)
    zero = reports(voyages, zero_draught_share=0.2).filter(draught_fore_m=0, draught_aft_m=0)
    assert zero.height / exact.height == pytest.approx(0.2, abs=CHANCE)


def test_a_days_speed_scatters_as_on_the_real_ships(voyages):
    """About such a fit, their days scatter by 3.8 to 5.4 %, and neighbours correlate by 0.29 to 0.46."""
    truth = pl.concat(voyage.truth() for voyage in voyages)
    days = reports(voyages, NoonHabits()).drop_nulls().join(truth, "voyage", maintain_order="left")
    days = days.filter(pl.col("period_h") >= 20, pl.col("draught_aft_m") > 0)
    speed = np.log(days["sog_kn"] / (1 + days["performance_value_pct"] / 100)).to_numpy()
    fuel, draught = days["fuel_t"] / days["period_h"], days["draught_fore_m"] + days["draught_aft_m"]
    causes = np.c_[np.log(fuel), np.log(draught), days["wind_force"] ** 3, np.ones(days.height)]
    weights = np.ones(days.height)
    for _ in range(15):  # Student-t errors, as in the fit of the real ships
        left = speed - causes @ np.linalg.lstsq(causes * weights[:, None], speed * weights)[0]
        scatter = 1.48 * np.median(np.abs(left))
        weights = 1 / np.sqrt(1 + (left / scatter) ** 2 / 4)
    left = np.clip(left, -3 * scatter, 3 * scatter)
    assert 0.03 < scatter < 0.06
    assert 0.25 < np.corrcoef(left[1:], left[:-1])[0, 1] < 0.6


def test_an_unknown_column_is_refused(voyages):
    with pytest.raises(InputError, match="Did you mean fuel_t"):
        reports(voyages, columns=("fuel",))
