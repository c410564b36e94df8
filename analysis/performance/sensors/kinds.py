"""The kinds of finding that the sensor checks give, and their words under "Look at".

The first screen imports this module, so it must not import numpy.
"""

from analysis.channels import CHANNELS
from analysis.findings import Finding

SENSOR = "sensor"  # the kind for a new check: "Look at" names the instrument of the finding's channel
BAD_REPORTS = "bad_reports"
# A finding of these kinds may depend on other voyages.
FOUND_ACROSS_VOYAGES = ("speed_log", "shaft_meter", "anemometer", BAD_REPORTS, SENSOR)

_INSTRUMENT_OF_KIND = {
    "speed_log": "speed log",
    "shaft_meter": "shaft meter",
    "anemometer": "anemometer",
    "draught": "draught",
}
_INSTRUMENT_OF_CHANNEL = {
    "shaft_power_kw": "shaft meter",
    "torque_knm": "shaft meter",
    "rpm": "shaft meter",
    "brake_power_kw": "power meter",
    "fuel_kg_h": "fuel meter",
    "stw_kn": "speed log",
    "sog_kn": "GPS speed",
    "rel_wind_speed_ms": "anemometer",
    "rel_wind_dir_deg": "wind vane",
}


def instrument_name(channel: str | None) -> str:
    """The name of the instrument that logs this channel, or else the channel's label."""
    if channel is None or channel not in CHANNELS:
        return "sensor"
    return _INSTRUMENT_OF_CHANNEL.get(channel, CHANNELS[channel].label)


def suspected_instrument(finding: Finding) -> str | None:
    """The instrument that a finding doubts, if any."""
    if finding.kind == "frozen":
        return f"{instrument_name(finding.channel)} frozen"
    if finding.kind == SENSOR or (finding.kind in ("speed_log", "shaft_meter") and finding.channel):
        return instrument_name(finding.channel)
    return _INSTRUMENT_OF_KIND.get(finding.kind)
