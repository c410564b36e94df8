"""What can stand in for a sensor that failed."""

from collections.abc import Collection

from analysis.performance.rows.logged import Logged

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
