"""Tells the user which proxy can replace a failed sensor. A proxy is another source of the same quantity."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from analysis.findings import Finding
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.measurements import POWER_CHANNELS, SPEED_CHANNELS, choose_source
from analysis.performance.sensors.kinds import instrument_name
from analysis.ship.analysis_settings import AnalysisSettings

_MIN_COVERAGE = 0.05  # of the rows under way; with less, the voyage has no result. By judgement.


class _Proxy(NamedTuple):
    """It needs `channel`, and is chosen with `setting = source` under [analysis]."""

    channel: str
    setting: str
    source: str


_FUEL = _Proxy("fuel_kg_h", "power_source", "fuel")
_WEATHER = _Proxy("true_wind_speed_ms", "wind_source", "weather")
_PROXIES = {
    "shaft_power_kw": (_Proxy("torque_knm", "power_source", "torque"), _FUEL),
    "torque_knm": (_FUEL,),
    "brake_power_kw": (_FUEL,),
    "stw_kn": (_Proxy("sog_kn", "speed_source", "sog"),),
    "rel_wind_speed_ms": (_WEATHER,),
    "rel_wind_dir_deg": (_WEATHER,),
}


def with_proxy_advice(finding: Finding, logged: Logged, failed_channels: Collection[str] = ()) -> Finding:
    """Adds the advice to check the instrument, or to choose the first proxy that is logged and sound."""
    for proxy in _PROXIES.get(finding.channel or "", ()):
        if proxy.channel not in failed_channels and logged.get(proxy.channel) is not None:
            advised = _with_sentence(finding, f"Check it, or set {proxy.setting} to {proxy.source}.")
            return replace(advised, setting=proxy.setting)
    return _with_sentence(finding, "Check it.")


def finding_with_outcome(
    finding: Finding,
    advice: str | None,
    logged: Logged,
    settings: AnalysisSettings,
    failed_channels: Collection[str],
) -> Finding:
    """Adds which proxy is used now that the bad readings are blanked, or else the advice.

    The finding becomes a fault if almost no speed or no power is left.
    """
    channel = finding.channel or ""
    for sources, wanted in ((SPEED_CHANNELS, settings.speed_source), (POWER_CHANNELS, settings.power_source)):
        best_first = [channels[0] for channels in sources.values()]
        used = sources[choose_source(logged, sources, wanted)][0]
        if channel not in best_first or (wanted != "auto" and channel != used):
            continue
        if logged.coverage(logged.get(used)) < _MIN_COVERAGE:
            finding = replace(finding, level="fault")
        elif best_first.index(channel) < best_first.index(used):
            proxy_name = "torque" if used == "torque_knm" else instrument_name(used)
            return _with_sentence(finding, f"The {proxy_name} is used instead.")
    return _with_sentence(finding, advice) if advice else with_proxy_advice(finding, logged, failed_channels)


def _with_sentence(finding: Finding, sentence: str) -> Finding:
    return replace(finding, message=f"{finding.message} {sentence}")
