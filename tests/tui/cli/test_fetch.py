"""Every run here names a stand-in server on this machine."""

import gzip
import json
import shutil
import socket
import threading
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from analysis.readers.forecasts import fetch
from tests.analysis.passage.voyages import FOLDER
from tests.analysis.readers.forecasts.made_files import written

VALUES = {
    "height": ("m", 1.5),
    "period": ("s", 8),
    "direction": ("°", 90),
    "velocity": ("km/h", 1),
    "speed": ("km/h", 36),
}


def answer(query):
    """As Open-Meteo does: a list of locations, each with its own hours."""
    hourly = {
        name: next(VALUES[word] for word in name.split("_") if word in VALUES)
        for name in query["hourly"].split(",")
    }
    if "wave_height" in hourly:
        hourly |= {"wind_wave_height": ("m", 0.9), "swell_wave_height": ("m", 1.2)}
    keys = ("latitude", "longitude", "start_hour", "end_hour")
    for lat, lon, *ends in zip(*(query[key].split(",") for key in keys), strict=True):
        start, end = map(datetime.fromisoformat, ends)
        times = [
            f"{start + timedelta(hours=3 * step):%Y-%m-%dT%H:%M}"
            for step in range((end - start) // timedelta(hours=3) + 1)
        ]
        yield {
            "latitude": float(lat) + 0.04,
            "longitude": float(lon),
            "utc_offset_seconds": 0,
            "hourly_units": {name: unit for name, (unit, _) in hourly.items()},
            "hourly": {"time": times, **{name: [value] * len(times) for name, (_, value) in hourly.items()}},
        }


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.paths.append(self.path)
        if server.fault == "silence":
            server.released.wait(5)
            return
        status, body = server.fault or (
            200,
            gzip.compress(json.dumps(list(answer(dict(parse_qsl(urlsplit(self.path).query))))).encode()),
        )
        server.sent_bytes += len(body)
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.paths, server.sent_bytes, server.fault, server.released = [], 0, None, threading.Event()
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


def test_what_is_fetched_covers_the_passage_and_its_bytes_are_counted(run, wakeline, ship, server):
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
    monkeypatch.setattr(fetch, "MAX_ANSWER_BYTES", 1_000_000)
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
