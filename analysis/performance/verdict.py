"""The two or three words that say what to look at in a voyage."""

from analysis.findings import Finding
from analysis.performance.results import VoyageResult

FINE = "ok"
INSTRUMENTS = {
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
_SUSPECTS = {
    "speed_log": "speed log",
    "shaft_meter": "shaft meter",
    "anemometer": "anemometer",
    "draught": "draught",
}
_LESSER = {"position": "position", "gap": "gap in log", "out_of_range": "bad readings"}
_HEAVY_WEATHER_KN = 1.5
_TOO_FAST_PCT = 2.0
_UNCLEAR_PCT = 3.0


def verdict_of(result: VoyageResult, trigger_pct: float) -> str:
    """A sensor comes before the hull, so that a fault never reads as fouling."""
    serious = [finding for finding in result.findings if finding.level != "note"]
    value, spread, loss = result.performance_value_pct, result.uncertainty_pct, result.speed_loss_kn
    if suspect := next(filter(None, map(_suspect, serious)), None):
        return suspect
    if value is None or spread is None or loss is None:
        return "no result"
    if any(finding.kind == "little_data" for finding in serious):
        return "too little data"
    if any(finding.kind == "is_baseline" for finding in serious):
        return "baseline"
    value = round(value, 1)  # as shown, so that equal figures get equal verdicts
    if value <= trigger_pct and value + spread < 0:
        if loss.waves is None or loss.wind is None:
            return "hull or weather"
        return "fouling" if value + spread < trigger_pct / 2 else "fouling, maybe"
    if value - spread > _TOO_FAST_PCT:
        return "faster than clean" if not result.own_baseline else "faster than before"
    if lesser := next((_LESSER[finding.kind] for finding in serious if finding.kind in _LESSER), None):
        return lesser
    if spread > _UNCLEAR_PCT or value <= trigger_pct:
        return "unclear"
    return "weather" if (loss.wind or 0) + (loss.waves or 0) > _HEAVY_WEATHER_KN else FINE


def _suspect(finding: Finding) -> str | None:
    if finding.kind == "frozen":
        return f"{INSTRUMENTS.get(finding.channel or '', 'sensor')} frozen"
    if finding.kind == "shaft_meter" and finding.channel == "fuel_kg_h":
        return INSTRUMENTS["fuel_kg_h"]
    return _SUSPECTS.get(finding.kind)
