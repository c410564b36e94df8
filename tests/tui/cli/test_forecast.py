import numpy as np
import pytest

from tests.analysis.passage.voyages import FOLDER, head_seas
from tests.analysis.readers.forecasts.made_files import written


def test_the_demo_briefing_leads_with_the_verdict_and_fits_2_kb(wakeline):
    run = wakeline("forecast", FOLDER)
    assert run.code == 0
    assert run.out.startswith("Danger for")
    assert run.out.isascii() and len(run.out) < 2000
    assert all(words in run.out for words in ("ETA", "clears it", "If she leaves", "traffic are not checked"))


def test_json_has_the_contracts_fields_and_null_for_the_unknown(wakeline, tmp_path):
    (weather,) = head_seas(tmp_path, lambda *_: 2, (0, 12))
    route = written(tmp_path / "route.csv", "lat,lon\n0,0\n0,5\n")
    result = wakeline(
        "forecast", FOLDER, "--weather", weather, "--weather", FOLDER / "forecasts", "--route", route,
        "--depart", "2025-03-01T09:00+09:00", "--speed-kn", 12, "--json",
    ).json  # fmt: skip
    fields = ("time", "lat", "lon", "wave_height_m", "wind_speed_ms", "verdict")
    assert [result["steps"][0][name] for name in fields] == ["2025-03-01T00:00:00Z", 0, 0, 2, 4, "safe"]
    assert [result["steps"][-1][name] for name in ("speed_loss_kn", "rpm_drop", "ispi", "verdict")] == [
        None,
        None,
        None,
        "unknown",
    ]
    assert result["eta"] > result["calm_eta"] == "2025-03-02T01:02:42Z"  # 300.54 nm at 12 kn
    assert [[each["level"] for each in result["steps"][at]["reasons"]] for at in (0, -1)] == [[], ["unknown"]]
    assert [each["kind"] for each in result["findings"][:2]] == ["old_forecast", "outside_forecast"]
    assert len(result["departures"]) == 6


def test_her_latest_state_is_taken_only_when_asked_for(wakeline):
    last = wakeline("analyze", FOLDER, "--json").json
    usual, latest, chosen = (
        wakeline("forecast", FOLDER, *flags, "--json").json
        for flags in ((), ("--latest",), ("--latest", "--condition", "laden"))
    )
    assert (usual["condition"], chosen["condition"]) == ("laden", "laden")
    assert latest["condition"] == last["voyages"][-1]["condition"] == "ballast"
    slower = f"a hull {-last['hull']['value_pct']:.1f} % slower"
    assert [slower in str(each["findings"]) for each in (usual, latest, chosen)] == [False, True, True]
    told = wakeline(
        "safety", FOLDER, "--latest", "--speed-kn", 12, "--wave-angle", 0, "--beaufort", 0, "--json"
    ).json
    assert told["condition"] == "ballast"
    assert told["speed_loss_kn"] == pytest.approx(-12 * last["hull"]["value_pct"] / 100, abs=0.02)


def test_a_typed_track(wakeline):
    result = wakeline(
        "forecast",
        FOLDER,
        "--position",
        "14 00N 130 00E",
        "--course",
        0,
        "--hours",
        6,
        "--speed-kn",
        10,
        "--json",
    ).json
    assert result["steps"][-1]["lat"] == pytest.approx(15, abs=0.01)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--depart", "tomorrow"), "is not a time"),
        (("--position", "1,2"), "--position with --course"),
        (("--weather", "absent.grb"), "does not exist"),
        (("--route", FOLDER / "ship.toml"), "latitude and longitude"),
        (("--condition", "ladn"), "Did you mean laden"),
    ],
)
def test_bad_input(wakeline, flags, message):
    run = wakeline("forecast", FOLDER, *flags)
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_replay_of_a_simulated_voyage_follows_its_storm(wakeline):
    result = wakeline("replay", FOLDER, "--voyage", "V015", "--json").json
    predicted, actual = (
        [hour[f"{kind}_speed_loss_kn"] for hour in result["hours"]] for kind in ("predicted", "actual")
    )
    assert np.corrcoef(predicted, actual)[0, 1] > 0.8
    assert result["speed_loss_difference_kn"] == pytest.approx(np.mean(predicted) - np.mean(actual), abs=1e-4)
    assert wakeline("replay", FOLDER, "--voyage", "V015").out.startswith("V015, laden. Over")


def test_speeds_and_an_eta(wakeline, tmp_path):
    (weather,) = head_seas(tmp_path, lambda *_: 0, (0, 24, 48))
    asked = (
        "forecast",
        FOLDER,
        "--weather",
        weather,
        "--route",
        written(tmp_path / "r.csv", "lat,lon\n0,0\n0,5\n"),
    )
    result = wakeline(
        *asked, "--speeds", "12,10", "--speeds", 20, "--eta", "2025-03-02T15:00+09:00", "--json"
    ).json
    assert [(each["speed_kn"], each["eta"]) for each in result["speeds"]] == [
        (10, "2025-03-02T06:03:14Z"),  # 300.54 nm
        (12, "2025-03-02T01:02:42Z"),
        (20, None),
    ]
    assert result["for_eta"]["required_eta"] == "2025-03-02T06:00:00Z"
    assert result["for_eta"]["slowest"]["speed_kn"] == 10.1
    assert result["co2_t"] == pytest.approx(3.114 * result["fuel_t"])
    refused = wakeline(*asked, "--eta", "Monday")
    assert refused.code != 0 and "--eta" in refused.err


def test_speeds_that_do_not_fit_the_briefing_go_to_stderr_unless_they_were_chosen(wakeline):
    usual, chosen = wakeline("forecast", FOLDER), wakeline("forecast", FOLDER, "--speeds", "10,11,12")
    assert ["At kn" in text for text in (usual.out, usual.err, chosen.out, chosen.err)] == [
        False,
        True,
        True,
        False,
    ]
    assert [(run.out + run.err).count("generators") for run in (usual, chosen)] == [1, 1]
