"""The list of causes drives every method's sums. Shallow water is held against other implementations."""

import numpy as np
import pytest

from analysis.performance.methods import METHODS
from analysis.performance.rows.causes import CAUSES, shallow
from analysis.reports.row_table import row_table
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.workspace.folder import ShipFolder
from analysis.workspace.reviewer import Reviewer
from tests.analysis.performance.made_logs import made_rows, made_ship, made_table, review_of, wavering
from tests.check_values import check_values

BUILT_IN_CAUSES = {"wind", "waves", "water", "shallow"}  # so that a new cause does not change this test


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("causes")
    write_ship_folder(random_scenario(2, 2, 10, passage_days=2), path)
    return path


@pytest.mark.parametrize("method", METHODS)
def test_the_causes_add_up_in_knots_and_in_power(folder, method):
    reviewer = Reviewer(ShipFolder(folder, ()), method)
    summary = reviewer.summary()
    for voyage in summary.review.voyages:
        loss, detail = voyage.speed_loss_kn, reviewer.detail(voyage.id, summary)
        assert {cause.name for cause in CAUSES} <= loss.by_cause.keys()
        assert loss.total == pytest.approx(loss.hull + sum(kn or 0 for kn in loss.by_cause.values()))
        corrected = [cause.name for cause in CAUSES if loss.by_cause[cause.name] is not None]
        expected = {
            "calibrated": BUILT_IN_CAUSES,
            "spa": {"wind", "waves", "water"},
            "iso19030": {"wind"},
            "iso19030-waves": {"wind", "waves"},
        }
        if method in expected:  # MISO corrects what it can identify
            assert BUILT_IN_CAUSES.intersection(corrected) == expected[method]
        if method != "miso":  # which leaves its current in the corrected power
            hours = detail.by_hour
            added_kw = sum(hours[f"{name}_kw"] for name in corrected)
            known = np.isfinite(hours["corrected_kw"])
            assert (hours["power_kw"] - added_kw)[known] == pytest.approx(
                hours["corrected_kw"][known], rel=1e-4
            )
        assert row_table(detail)["R_Shallow_kN"].is_not_null().any() == (method == "calibrated")


def test_no_two_causes_write_the_same_column(folder):
    """A repeated name would silently replace another cause's power, or one of the totals."""
    reviewer = Reviewer(ShipFolder(folder, ()), "calibrated")
    summary = reviewer.summary()
    by_cause = reviewer.detail(summary.review.voyages[0].id, summary).rows.corrections.by_cause
    names = ["power", "corrected", "unmodelled", "total", "hull", "current", "other", "load"]
    for cause in CAUSES:
        correction = by_cause[cause.name]
        names += {cause.name, *correction.parts_n, *correction.scales_n, *correction.features}
    assert sorted(names) == sorted(set(names))


@check_values("raven")
def test_raven(given, output, expected):
    volume_m3 = given.cb * given.lpp * given.b * given.t_m
    sinkage_m = shallow.raven_sinkage_m(given.v, given.h, given.lpp, volume_m3)
    share = shallow.sinkage_power_share(sinkage_m, given.a_w, volume_m3)
    hull, whole_n = (given.lpp, given.b, given.t_m, given.cb), given.p * (1 - share) * given.eta_did / given.v
    viscous_n = shallow.raven_viscous_n(given.v, given.h, hull, given.s, whole_n)
    deep_w = given.p * (1 - share) - viscous_n * given.v / given.eta_did
    assert {"delta_rv": viscous_n, "sinkage": sinkage_m, "p_deep": deep_w}[output] == expected


def test_calibrated_corrects_shallow_water_that_the_published_methods_leave_out():
    # At 12 kn in 35 m, Lackenby's formula has this ship lose 3.3 %; Raven's is known to give less.
    table = made_table(depth_m=wavering(35))
    assert not made_rows(made_ship("spa"), table).used.any()
    (result,) = review_of(made_ship("calibrated"), table).voyages
    assert result.rows_used == result.rows
    assert 1 < result.performance_value_pct + 5 < 3.3
    assert 0.12 < result.speed_loss_kn.by_cause["shallow"] < 0.42
    assert not made_rows(made_ship("calibrated"), made_table(depth_m=wavering(25))).used.any()
