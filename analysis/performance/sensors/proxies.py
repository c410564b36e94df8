"""What can stand in for a sensor that failed."""

from collections.abc import Collection
from dataclasses import replace

from analysis.findings import Finding
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.measurements import POWER_CHANNELS, SPEED_CHANNELS, choose_source
from analysis.performance.verdict import INSTRUMENTS
from analysis.ship.analysis_settings import AnalysisSettings

_LEAST_COVERAGE = 0.05
_FROM_FUEL = ("fuel_kg_h", "power_source to fuel")
_FROM_WEATHER = ("true_wind_speed_ms", "wind_source to weather")
_PROXIES = {
    "shaft_power_kw": (("torque_knm", "power_source to torque"), _FROM_FUEL),
    "torque_knm": (_FROM_FUEL,),
    "brake_power_kw": (_FROM_FUEL,),
    "stw_kn": (("sog_kn", "speed_source to sog"),),
    "rel_wind_speed_ms": (_FROM_WEATHER,),
    "rel_wind_dir_deg": (_FROM_WEATHER,),
}


def proxy_advice(logged: Logged, channel: str, failed: Collection[str]) -> str:
    """A sentence that names the first proxy that is logged and has not failed too."""
    for proxy, setting in _PROXIES.get(channel, ()):
        if proxy not in failed and logged.get(proxy) is not None:
            return f"Check it, or set {setting}."
    return "Check it."


def with_advice(finding: Finding, advice: str) -> Finding:
    return replace(finding, message=f"{finding.message} {advice}")


def with_outcome(finding: Finding, logged: Logged, settings: AnalysisSettings, advice: str) -> Finding:
    """Says what the result rests on, once the bad readings are blanked. With nothing left it is a fault."""
    channel = finding.channel or ""
    for sources, wanted in ((SPEED_CHANNELS, settings.speed_source), (POWER_CHANNELS, settings.power_source)):
        firsts = [channels[0] for channels in sources.values()]
        used = sources[choose_source(logged, sources, wanted)][0]
        if channel not in firsts or (wanted != "auto" and channel != used):
            continue
        if logged.coverage(logged.get(used)) < _LEAST_COVERAGE:
            finding = replace(finding, level="fault")
        elif firsts.index(channel) < firsts.index(used):
            instead = "torque" if used == "torque_knm" else INSTRUMENTS[used]
            return with_advice(finding, f"The {instead} is used instead.")
    return with_advice(finding, advice)
