"""Every run here names a stand-in server on this machine."""

import gzip
import json
import math
import shutil
import socket
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, quote_plus, urlsplit

import pytest

from analysis.errors import InputError
from analysis.readers.forecasts.server import Server
from tests.analysis.passage.voyages import FOLDER
from tests.analysis.readers.forecasts.made_files import written

VALUES = {
    "height": ("m", 1.5),
    "period": ("s", 8),
    "direction": ("°", 90),
    "velocity": ("km/h", 1),
    "speed": ("km/h", 36),
}


KEY = "s3cret/Key+1"


def answer(query, end_shift_h):
    """As Open-Meteo does: a list of locations, each with its own hours.

    Its range runs to an hour past `end_hour`. It lists each step that begins in the range, and gives the
    waves of each step that ends in it.
    """
    hourly = {
        name: next(VALUES[word] for word in name.split("_") if word in VALUES)
        for name in query["hourly"].split(",")
    }
    if "wave_height" in hourly:
        hourly |= {"wind_wave_height": ("m", 0.9), "swell_wave_height": ("m", 1.2)}
    keys = ("latitude", "longitude", "start_hour", "end_hour")
    for lat, lon, *ends in zip(*(query[key].split(",") for key in keys), strict=True):
        start, end = map(datetime.fromisoformat, ends)
        steps = (end + timedelta(hours=1 + end_shift_h) - start) / timedelta(hours=3)
        times = [f"{start + timedelta(hours=3 * step):%Y-%m-%dT%H:%M}" for step in range(math.ceil(steps))]
        values = {
            name: [value] * (math.floor(steps) if "wave" in name else len(times))
            for name, (_, value) in hourly.items()
        }
        yield {
            "latitude": float(lat) + 0.04,
            "longitude": float(lon),
            "utc_offset_seconds": 0,
            "hourly_units": {name: unit for name, (unit, _) in hourly.items()},
            "hourly": {"time": times, **values},
            "asked_with": query.get("apikey"),  # Open-Meteo does not repeat the key, but a gateway may
        }


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.paths.append(self.path)
        if server.fault == "silence":
            server.released.wait(5)
            return
        locations = list(answer(dict(parse_qsl(urlsplit(self.path).query)), server.end_shift_h))
        status, body = server.fault or (200, gzip.compress(json.dumps(locations).encode()))
        server.sent_bytes += len(body)
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        if status == 302:
            self.send_header("Location", f"/elsewhere{self.path}")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    for name in ("URL", "API_KEY"):
        monkeypatch.delenv(f"WAKELINE_OPEN_METEO_{name}", raising=False)
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.paths, server.sent_bytes, server.fault, server.released = [], 0, None, threading.Event()
        server.end_shift_h = 0
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


@pytest.fixture
def ship(tmp_path):
    shutil.copy(FOLDER / "ship.toml", tmp_path)
    (tmp_path / "routes").mkdir()
    written(tmp_path / "routes/route.csv", "lat,lon\n0,172\n0,-172\n")
    return tmp_path


@pytest.fixture
def run(wakeline, ship, server):
    return lambda *flags, url=server.url: wakeline("fetch", ship, "--base-url", url, "--speed-kn", 12, *flags)


@pytest.mark.parametrize("end_shift_h", [0, -2], ids=["whole steps", "a last time with no waves"])
def test_what_is_fetched_covers_the_passage_and_its_bytes_are_counted(
    run, wakeline, ship, server, end_shift_h
):
    server.end_shift_h = end_shift_h
    result = run("--json").json
    assert (result["points"], result["received_bytes"]) == (18, server.sent_bytes)  # 962 nm, 60 apart at most
    assert [urlsplit(path).path for path in server.paths] == ["/v1/marine", "/v1/forecast"]
    passage = wakeline("forecast", ship, "--depart", "now", "--speed-kn", 12, "--json").json
    assert {(step["wave_height_m"], step["wind_speed_ms"]) for step in passage["steps"]} == {(1.5, 10)}
    assert {each["unknown_h"] for each in passage["departures"]} == {0}


def test_a_long_route_is_asked_for_only_as_far_as_a_forecast_reaches(run, server):
    printed = run("--position", "0,0", "--course", 90, "--hours", 600).out
    assert "of 7200 nm" in printed and "7200 of" not in printed
    assert f"Received {server.sent_bytes} bytes" in printed
    assert len(server.paths) == 4 and max(map(len, server.paths)) < 4000


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("silence", "was silent for 0.2 s"),
        (
            (400, b'{"error": true, "reason": "start_hour is out of range"}'),
            "HTTP 400: start_hour is out of range",
        ),
        ((502, b"<html>Bad gateway</html>"), "HTTP 502"),
        ((200, b"<html>Log in to the ship's network</html>"), "not a forecast"),
        ((200, gzip.compress(b'[{"latitude": 1, "longitude": 2}]')[:25]), "cut short"),
        ((200, gzip.compress(bytes(3_000_000))), "more than 1 MB"),
        ((200, b"[]"), "holds no weather"),
    ],
    ids=range(7),
)
def test_faults_leave_no_file(run, ship, server, monkeypatch, fault, message):
    monkeypatch.setattr("analysis.readers.forecasts.server.MAX_ANSWER_BYTES", 1_000_000)
    server.fault = fault
    failed = run("--timeout-s", 0.2 if fault == "silence" else 5)
    assert (failed.code, list((ship / "forecasts").iterdir())) == (2, [])
    assert message in failed.err


def test_a_server_that_is_down(run):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert "gave no answer" in run(url=f"http://127.0.0.1:{closed.getsockname()[1]}").err


def test_nothing_is_asked_for_that_cannot_be_used(run, ship, server):
    assert "cannot be written" in run("--output", ship / "absent/a.json").err
    assert "beyond the forecast" in run("--depart", "2199-01-01").err
    assert "not a web address" in run(url=server.url.removeprefix("http://")).err
    assert server.paths == []


def test_the_file_has_its_time_of_fetching_and_waves_at_every_time(run, ship):
    run("--output", ship / "a.json")
    place = json.loads((ship / "a.json").read_text())[0]
    assert abs(datetime.fromisoformat(place["fetched_at"]) - datetime.now(UTC)) < timedelta(minutes=5)
    assert len(place["hourly"]["wave_height"]) == len(place["hourly"]["time"])


def keys_sent(server):
    return {dict(parse_qsl(urlsplit(path).query)).get("apikey") for path in server.paths}


@pytest.mark.parametrize(("key", "host"), [(None, "api.example"), ("k", "customer-api.example")])
def test_a_key_belongs_with_the_customer_hosts(key, host):
    assert urlsplit(Server(api_key=key).address("api.example", "/v1/x", {}))[:2] == ("https", host)


@pytest.mark.parametrize("url_as_flag", [True, False])
@pytest.mark.parametrize("key_as_flag", [True, False])
def test_a_key_goes_only_to_a_server_named_with_it_and_is_never_kept(
    wakeline, ship, server, monkeypatch, url_as_flag, key_as_flag
):
    monkeypatch.setenv("WAKELINE_OPEN_METEO_URL", server.url)
    monkeypatch.setenv("WAKELINE_OPEN_METEO_API_KEY", KEY)
    flags = ["--base-url", server.url] * url_as_flag + ["--api-key", KEY] * key_as_flag
    done = wakeline("fetch", ship, "--speed-kn", 12, "--output", ship / "a.json", *flags)
    together = url_as_flag == key_as_flag
    assert (keys_sent(server), "is not sent" in done.err) == ({KEY if together else None}, not together)
    assert "s3cret" not in done.out + done.err + (ship / "a.json").read_text()


@pytest.mark.parametrize(
    ("status", "reason", "message"),
    [
        (400, f"The API key {KEY} is invalid", "Check the API key"),
        (200, f"No such address: ?apikey={quote_plus(KEY)}", "No such address"),
        (500, "x" * 193 + KEY, "HTTP 500"),
        (302, "", "redirect"),
    ],
    ids=range(4),
)
def test_a_refusal_does_not_show_the_key_and_a_redirect_does_not_get_it(run, server, status, reason, message):
    server.fault = status, json.dumps({"error": True, "reason": reason}).encode()
    failed = run("--api-key", KEY)
    assert (failed.code, len(server.paths)) == (2, 1)
    assert message in failed.err and "s3cret" not in failed.err


def test_a_bad_address_does_not_show_the_key(run, server):
    failed = run("--api-key", KEY, url=f"{server.url}/a b")
    assert "gave no answer" in failed.err and "s3cret" not in failed.err


def test_a_key_is_not_sent_over_a_network_in_plain_text():
    with pytest.raises(InputError, match="https://"):
        Server("http://weather.example", KEY)
    assert KEY not in repr(Server("https://weather.example", KEY))
