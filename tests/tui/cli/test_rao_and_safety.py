import numpy as np
import pytest

from tests.analysis.seakeeping.references import table
from tests.analysis.seakeeping.ships import FERRY, write_wigley

SAFETY = ("safety", FERRY, "--speed-kn", 14, "--wave-angle", 20)


@pytest.mark.parametrize("particulars", ["lpp_m = 3\nbreadth_m = 0.3", ""])
def test_rao_of_a_model_with_only_offsets_and_masses(wakeline, shared, tmp_path, particulars):
    write_wigley(tmp_path, particulars=particulars)
    run = wakeline(
        "rao", tmp_path, "--speed-kn", 3.163, "--wave-angle", 30, "--wavelength-ratios", "2,0.7", "--json"
    )
    given = table(shared, "wigley3_pdstrip")
    for row, ratio in zip(run.json["rows"], (2, 0.7), strict=True):
        [[at]] = np.nonzero(
            (given["fn"] == 0.3) & (given["heading_deg"] == 150) & (given["lambda_over_l"] == ratio)
        )
        assert row["wavelength_ratio"] == ratio
        for motion in ("heave", "pitch", "sway"):
            assert row[motion] == pytest.approx(given[f"{motion}_amp"][at], abs=0.1)
        assert row["added_resistance"] > 0 < row["roll"]


def test_rao_warns_of_pace_with_the_waves(wakeline):
    run = wakeline("rao", FERRY, "--speed-kn", 16, "--wave-angle", 180, "--wavelength-ratios", 0.47)
    assert (run.code, "keeps pace" in run.err, len(run.out.splitlines())) == (0, True, 4)


def test_safety_json(wakeline):
    swell = "--swell-height", 2, "--swell-period", 11, "--swell-angle", 270
    result = wakeline(*SAFETY, "--beaufort", 8, *swell, "--gm-m", 1.4, "--engine-mode", "rpm", "--json").json
    assert (result["verdict"], result["rpm_drop"], result["gm_m"]) == ("danger", 0, 1.4)
    assert result["ispi"] > 1 < result["speed_loss_kn"]
    assert result["wave_height_m"] == pytest.approx(np.hypot(5.5, 2))
    relative = {factor["name"]: factor["relative_dangerousness"] for factor in result["factors"]}
    assert (len(relative), relative[result["governing"]]) == (6, 1)


def test_safety_leads_with_the_verdict_and_fits_the_screen(wakeline):
    lines = wakeline(*SAFETY, "--wave-height", 2.6, "--wave-period", 7).out.splitlines()
    assert lines[0].startswith("DANGER: ISPI") and any(line.startswith("Try ") for line in lines[-4:])
    assert max(map(len, lines)) <= 80


def test_safety_json_gives_its_reasons_and_says_that_nothing_is_safe(wakeline):
    result = wakeline(*SAFETY, "--beaufort", 9, "--roll-period-s", 12, "--json").json
    assert (result["roll_period_s"], result["nothing_is_safe"]) == (12, True)
    assert result["reasons"][0]["level"] == result["verdict"] == "danger"
    assert all(each["kind"] and each["message"].endswith(".") for each in result["reasons"])
    assert "heave_to" in [each["kind"] for each in result["alternatives"]] and "eave to" in result["advice"]


def test_safety_in_ballast_names_the_estimated_gm(wakeline, shared):
    sea = "--speed-kn", 13, "--wave-angle", 0, "--beaufort", 3
    run = wakeline("safety", shared / "known-answer", *sea, "--condition", "ballast")
    assert "(estimated)" in run.out and "Enter the real GM" in run.err and "propeller tip" in run.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ((), "no sea is given"),
        (("--beaufort", 13), "Give 0 to 12"),
        (("--wave-height", -1), "Give 0 to 30"),
        (("--wave-height", "nan"), "not a number"),
        (("--wave-height", 2, "--wave-period", 0), "cannot be 0 s"),
        (("--beaufort", 5, "--swell-period", 9), "--swell-height"),
        (("--beaufort", 5, "--roll-period-s", -1), "one whole roll"),
        (("--beaufort", 5, "--gm-m", 0), "not stable"),
        (("--beaufort", 5, "--fouling-pct", "nan"), "performance value"),
        (("--beaufort", 5, "--measured", "roll"), "roll=4.2"),
        (("--beaufort", 5, "--condition", "servce"), "Did you mean service"),
    ],
)
def test_safety_refuses_bad_input(wakeline, flags, message):
    run = wakeline(*SAFETY, *flags)
    assert (run.code, run.out, message in run.err) == (2, "", True)


@pytest.mark.parametrize(
    ("speed", "ratios"), [(-1, "1"), ("nan", "1"), (5, "0"), (5, "one"), (5, ""), (5, "inf")]
)
def test_rao_refuses_bad_input(wakeline, speed, ratios):
    run = wakeline("rao", FERRY, "--speed-kn", speed, "--wave-angle", 0, "--wavelength-ratios", ratios)
    assert (run.code, run.err.startswith("Error: ")) == (2, True)
