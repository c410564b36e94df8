from datetime import timedelta

import numpy as np
import pytest

from analysis.performance.results import Exclusion
from analysis.performance.rows.block_filters import TimeBlocks, chauvenet
from tests.analysis.performance.made_logs import START, made_rows, made_ship, made_table, messages, wavering


def with_row(usual, odd):
    return np.where(np.arange(360) == 100, odd, usual)


def reasons(rows):
    return {int(row): rows.verdicts[rows.reason[row]].name for row in np.flatnonzero(~rows.used)}


@pytest.mark.parametrize(
    ("values", "is_direction", "sigma"),
    [
        ([12, 12.1, 11.9, 12, 12.2, 11.8, 12.1, 11.9, 12, 13.5], False, 0.46314),
        ([358, 359, 0, 1, 2, 359, 1, 0, 358, 20], True, 6.19362),
    ],
)
def test_annex_i_examples(values, is_direction, sigma):
    blocks, values = TimeBlocks(60 * np.arange(10), 600), np.array(values, float)
    assert blocks.deviations(values, is_direction)[1] == pytest.approx([sigma], rel=1e-4)
    assert np.flatnonzero(chauvenet(blocks, values, is_direction)).tolist() == [9]


def test_chauvenet_takes_about_one_in_a_hundred_of_gaussian_noise_and_none_of_a_constant():
    blocks = TimeBlocks(15 * np.arange(200_000), 600)
    assert chauvenet(blocks, np.random.default_rng(1).normal(size=200_000)).mean() == pytest.approx(
        0.0106, abs=0.001
    )
    assert not chauvenet(blocks, np.full(200_000, 12.3, np.float32)).any()


@pytest.mark.parametrize(
    ("method", "channel", "kept", "removed", "reason"),
    [
        ("spa", "rudder_deg", wavering(4.9), -5.0, "rudder"),
        ("spa", "depth_m", wavering(59.5), 58.5, "shallow"),  # 3 sqrt(32 x 12) = 58.8
        ("spa", "chart_depth_m", 60, 58, "shallow"),
        ("iso19030", "sea_temp_c", 2.1, 2.0, "cold"),
        ("iso19030", "true_wind_speed_ms", 7.9, 8.0, "wind"),
        ("iso19030", "displacement_t", 62_900, 63_100, "loading"),
        ("spa", "displacement_t", 62_900, 67_300, "loading"),
    ],
)
def test_each_limit_is_where_the_standard_puts_it(method, channel, kept, removed, reason):
    table = made_table(interval_s=900, **{channel: with_row(kept, removed)})
    assert reasons(made_rows(made_ship(method), table)) == {100: reason}
    assert made_rows(made_ship(method, {"filters_off": [reason]}), table).used.all()


@pytest.mark.parametrize(
    ("method", "channel", "value", "reason"),
    [
        ("spa", "stw_kn", 7.0, "speed"),
        ("spa", "stw_kn", np.nan, "missing"),
        ("iso19030", "stw_kn", 3.0, "stopped"),
        ("iso19030", "shaft_power_kw", -500, "stopped"),
        ("iso19030", "shaft_power_kw", 2000, "power"),
        ("iso19030", "shaft_power_kw", 16_500, "power"),
    ],
)
def test_a_row_off_the_curve_is_kept_with_its_reason(method, channel, value, reason):
    usual = made_table()[channel].to_numpy()
    rows = made_rows(made_ship(method), made_table(interval_s=900, **{channel: with_row(usual, value)}))
    assert reasons(rows) == {100: reason}
    assert sum(count.rows for count in rows.filter_counts()) == 1


def test_a_step_removes_the_rows_beside_it_only():
    speed_kn = wavering(np.where(np.arange(360) < 100, 12, 13))
    removed = reasons(made_rows(made_ship(), made_table(interval_s=60, stw_kn=speed_kn)))
    assert set(removed.values()) == {"steps"}
    assert {99, 100} <= set(removed) <= set(range(95, 106))


@pytest.mark.parametrize(("swing_deg", "removed"), [(0.9, []), (1.1, list(range(100, 110)))])
def test_annex_j_drops_the_whole_block(swing_deg, removed):
    rudder_deg = (-1.0) ** np.arange(360) * np.where(np.arange(360) // 10 == 10, swing_deg, 0.2)
    rows = made_rows(made_ship("iso19030"), made_table(interval_s=60, rudder_deg=rudder_deg))
    assert reasons(rows) == dict.fromkeys(removed, "unsteady")


def test_noon_data_has_no_block_or_rudder_filters():
    rows = made_rows(made_ship("iso19030"), made_table(10, 86_400, rudder_deg=20))
    assert rows.used.all()
    assert not {"outlier", "unsteady", "rudder"} & {each.name for each in rows.verdicts}


def test_trim_is_a_condition_only_when_set():
    table = made_table(draught_fore_m=11.7, draught_aft_m=12.3)  # 0.32 % of Lpp
    assert made_rows(made_ship("iso19030"), table).used.all()
    assert not made_rows(made_ship("iso19030", {"max_trim_pct": 0.2}), table).used.any()


def test_a_bow_sector_model_drops_beam_seas():
    table = made_table(heading_deg=0, wave_height_m=2, wave_period_s=7, wave_dir_deg=with_row(40, 50))
    assert reasons(made_rows(made_ship(analysis={"wave_model": "stawave2"}), table)) == {100: "sector"}


def test_the_users_filters_and_exclusions():
    rules = [{"channel": name, "comparison": "<", "value": 25} for name in ("air_temp_c", "rpm")]
    period = Exclusion(START, START + timedelta(minutes=5), "towing", "mate")
    rows = made_rows(made_ship(analysis={"filter": rules}), made_table(air_temp_c=with_row(20, 25)), [period])
    assert reasons(rows) == {0: "excluded", 1: "excluded", 100: "custom"}
    assert "rpm < 25 did nothing" in messages(rows)
    assert "excluded by mate: towing" in messages(rows)
