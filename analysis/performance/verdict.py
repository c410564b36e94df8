"""The two or three words that say what to look at in a voyage."""

from analysis.findings import Finding
from analysis.performance.hull.results import DUE, MAYBE_DUE, NOT_DUE, UNKNOWN, Fouling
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
_UNCLEAR_PCT = 2.0  # how far past the trigger an interval may reach, for the hull to be called ok


def fouling_verdict(fouling: Fouling, trigger_pct: float) -> tuple[str, str]:
    """Whether the loss calls for a cleaning, whatever that costs; and the name of the reason."""
    value, spread = round(fouling.value_pct, 1), fouling.uncertainty_pct  # as shown, so equal figures agree
    is_within = value > trigger_pct and value - spread >= trigger_pct - _UNCLEAR_PCT
    if not is_within and value + spread < 0:
        if fouling.is_sudden:
            return MAYBE_DUE, "sudden loss"
        is_past = value <= trigger_pct and value + spread < trigger_pct / 2
        return (DUE, "past trigger") if is_past else (MAYBE_DUE, "near trigger")
    return (NOT_DUE, "within trigger") if is_within else (UNKNOWN, "wide interval")


def verdict_of(result: VoyageResult, trigger_pct: float) -> str:
    """A faulty sensor comes before the hull, so that it never reads as fouling. The hull's history judges."""
    serious = [finding for finding in result.findings if finding.level != "note"]
    kinds = {finding.kind for finding in serious}
    value, loss = result.performance_value_pct, result.speed_loss_kn
    blamed = (each for each in serious if each.level == "fault" or each.kind == "draught" or value is None)
    if suspect := next(filter(None, map(suspect_of, blamed)), None):
        return suspect
    if "little_data" in kinds:
        return "too little data"
    if value is None or loss is None or result.fouling is None:
        return "no result"
    if "is_baseline" in kinds:
        return "baseline"
    fouling = result.fouling
    hull, _ = fouling_verdict(fouling, trigger_pct)
    is_due = hull in (DUE, MAYBE_DUE)
    # One voyage far faster than a foul hull may be the first after a cleaning.
    if "unlike_history" in kinds and (not is_due or value > (result.hull_pct or 0)):
        return "unclear"
    if is_due:
        only_head_seas = any(
            (each.kind, each.channel) == ("skipped", "wave_dir_deg") for each in result.findings
        )
        holds_weather = only_head_seas or None in (loss.waves, loss.wind)
        if holds_weather and fouling.seen_pct + fouling.seen_uncertainty_pct > trigger_pct / 2:
            return "hull or weather"
        return "fouling" if hull == DUE else "fouling, maybe"
    if (
        not result.own_baseline
        and (result.hull_pct or 0) - (result.hull_uncertainty_pct or 0) > _TOO_FAST_PCT
    ):
        return "faster than clean"
    if lesser := next((_LESSER[finding.kind] for finding in serious if finding.kind in _LESSER), None):
        return lesser
    if hull == UNKNOWN:
        return "unclear"
    return "weather" if (loss.wind or 0) + (loss.waves or 0) > _HEAVY_WEATHER_KN else FINE


def suspect_of(finding: Finding) -> str | None:
    """The instrument that a finding doubts, if any."""
    if finding.kind == "frozen":
        return f"{INSTRUMENTS.get(finding.channel or '', 'sensor')} frozen"
    if finding.kind in ("shaft_meter", "speed_log") and finding.channel in ("fuel_kg_h", "sog_kn"):
        return INSTRUMENTS[finding.channel]
    return _SUSPECTS.get(finding.kind)
