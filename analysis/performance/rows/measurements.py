"""Chooses which logged channel feeds speed, power and heading, and names the ISO 19030 variant."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Logged
from analysis.physics.angles import compass, signed
from analysis.physics.power import shaft_power_kw
from analysis.ship.analysis_settings import AnalysisSettings
from analysis.ship.fuel import fuel_curve
from analysis.ship.particulars import Particulars

SPEED_CHANNELS: dict[str, tuple[str, ...]] = {"stw": ("stw_kn",), "sog": ("sog_kn",)}
POWER_CHANNELS = {
    "shaft": ("shaft_power_kw",),
    "torque": ("torque_knm", "rpm"),
    "brake": ("brake_power_kw",),
    "fuel": ("fuel_kg_h",),
}
_PROXY_NOTES = {
    "sog": "Speed over ground stands in for speed through water, so currents are in the result.",
    "fuel": "Power is worked out from fuel, so engine wear and fuel quality are in the result.",
}
# By judgement.
_GOOD_COVERAGE = 0.5  # of the rows under way
_FULL_COVERAGE = 0.99  # a gyro with more needs no other source for its gaps
_TRACK_S = 600


@dataclass(frozen=True)
class Measurements:
    speed_source: str
    power_source: str
    speed_kn: Array
    sog_kn: Array  # speed through water where none is logged
    power_kw: Array  # at the shaft
    heading_deg: Array | None
    variant: str
    findings: tuple[Finding, ...]

    @property
    def channels(self) -> tuple[str, ...]:
        """The channels that speed and power come from."""
        return SPEED_CHANNELS[self.speed_source] + POWER_CHANNELS[self.power_source]


def choose_measurements(logged: Logged, particulars: Particulars, settings: AnalysisSettings) -> Measurements:
    speed_source = choose_source(logged, SPEED_CHANNELS, settings.speed_source)
    power_source = choose_source(logged, POWER_CHANNELS, settings.power_source)
    speed_kn = logged.values(SPEED_CHANNELS[speed_source][0])
    power_kw = power_from(power_source, logged, particulars)
    findings = []
    for what, sources, source, values, wanted in (
        ("speed", SPEED_CHANNELS, speed_source, speed_kn, settings.speed_source),
        ("power", POWER_CHANNELS, power_source, power_kw, settings.power_source),
    ):
        if not np.isnan(values).all():
            if source in _PROXY_NOTES:
                findings.append(Finding("proxy", _PROXY_NOTES[source], "note"))
        elif any(
            logged.get(sources[each][0]) is not None for each in (sources if wanted == "auto" else [wanted])
        ):
            findings.append(Finding("no_result", f"No sound reading of {what} is left.", "fault"))
        else:
            fix = "Map its column in [columns]." if wanted == "auto" else f"Choose another {what}_source."
            lacking = what if wanted == "auto" else f"{what} from {source}"
            findings.append(Finding("no_result", f"No {lacking} is logged. {fix}", "fault"))
    primary = SPEED_CHANNELS[speed_source] + POWER_CHANNELS[power_source]
    daily = logged.is_daily or any(logged.is_coarse(channel) for channel in primary)
    return Measurements(
        speed_source,
        power_source,
        speed_kn,
        np.where(np.isnan(logged.values("sog_kn")), speed_kn, logged.values("sog_kn")),
        power_kw,
        _heading(logged, settings.heading_source),
        _variant(speed_source == "sog", power_source == "fuel", daily),
        tuple(findings),
    )


def power_from(source: str, logged: Logged, particulars: Particulars) -> Array:
    """Shaft power in kW. Brake power is used as it is, because a direct drive loses almost nothing."""
    first = logged.get(POWER_CHANNELS[source][0])
    if first is None:
        return logged.blank()
    if source == "torque":
        return np.asarray(shaft_power_kw(first, logged.values("rpm")))
    if source != "fuel":
        return first
    curve = fuel_curve(particulars)
    if (lcv_mj_kg := logged.get("fuel_lcv_mj_kg")) is not None:
        first = first * np.nan_to_num(lcv_mj_kg / curve.lcv_mj_kg, nan=1.0)
    return curve.brake_power_kw(first).astype(np.float32)


def choose_source(logged: Logged, sources: dict[str, tuple[str, ...]], wanted: str) -> str:
    """The best source that covers the voyage. Sources are never mixed, because they differ too much."""
    if wanted != "auto":
        return wanted
    coverage = {}
    for source, channels in sources.items():
        coverage[source] = min(_coverage(logged, channel) for channel in channels)
        if coverage[source] >= _GOOD_COVERAGE:
            return source
    best = max(coverage.values())
    return next(source for source, share in coverage.items() if share >= _GOOD_COVERAGE * best)


def _coverage(logged: Logged, channel: str) -> float:
    """The share of the rows under way with a reading above 0. A dead sensor reads 0."""
    values = logged.get(channel)
    if values is None:
        return 0.0
    return int(np.count_nonzero((values > 0) & logged.under_way)) / max(int(logged.under_way.sum()), 1)


def _variant(over_ground: bool, from_fuel: bool, daily: bool) -> str:
    """ISO 19030-3 Table 3. A mix that it does not list is named by its parts, such as 3-1+3-3."""
    parts = [name for name, used in (("3-1", from_fuel), ("3-2", over_ground), ("3-3", daily)) if used]
    return "3-4" if len(parts) == 3 else "+".join(parts) or "2"


def _heading(logged: Logged, source: str) -> Array | None:
    gyro = None if source == "gps" else logged.get("heading_deg")
    if source == "gyro" or logged.coverage(gyro) > _FULL_COVERAGE:
        return gyro
    return first_known(gyro, logged.get("cog_deg"), _track_deg(logged))


def _track_deg(logged: Logged) -> Array | None:
    """The course made good over the last ten minutes or the last report."""
    lat, lon, back = logged.get("lat"), logged.get("lon"), logged.rows_in(_TRACK_S)
    if lat is None or lon is None or logged.count <= back:
        return None
    north = lat[back:] - lat[:-back]
    east = signed(lon[back:] - lon[:-back]) * np.cos(np.radians(lat[back:]))
    track = np.where((north != 0) | (east != 0), compass(np.degrees(np.arctan2(east, north))), np.nan)
    return np.concatenate([np.full(back, track[0]), track]).astype(np.float32)
