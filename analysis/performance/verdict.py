"""A voyage's verdict: two or three words that say what to look at. docs/hull.md lists the rules."""

from analysis.performance.hull.results import CleaningReason, CleaningVerdict, Fouling
from analysis.performance.results import SpeedLoss, VoyageResult, VoyageVerdict
from analysis.performance.sensors.kinds import suspected_instrument

# Kinds of finding that set the verdict only if the hull does not.
_MINOR_FAULTS = {
    "position": VoyageVerdict.BAD_POSITION,
    "gap": VoyageVerdict.GAP_IN_LOG,
    "out_of_range": VoyageVerdict.BAD_READINGS,
}
# By judgement.
_HEAVY_WEATHER_KN = 1.5  # lost to wind and waves
_TOO_FAST_PCT = 2.0  # above the reference curve
_UNCLEAR_PCT = 2.0  # how far past the trigger an interval may reach, for the hull to be called ok


def fouling_verdict(fouling: Fouling, trigger_pct: float) -> tuple[CleaningVerdict, CleaningReason]:
    """Whether the loss calls for a cleaning, and why. The cost of cleaning is not counted here."""
    value_pct = round(fouling.value_pct, 1)  # as shown, so that equal figures get equal verdicts
    worst_pct, best_pct = value_pct - fouling.uncertainty_pct, value_pct + fouling.uncertainty_pct
    if value_pct > trigger_pct and worst_pct >= trigger_pct - _UNCLEAR_PCT:
        return CleaningVerdict.NOT_DUE, CleaningReason.WITHIN_TRIGGER
    if not best_pct < 0:
        return CleaningVerdict.UNKNOWN, CleaningReason.WIDE_INTERVAL
    if fouling.is_sudden:
        return CleaningVerdict.MAYBE_DUE, CleaningReason.SUDDEN_LOSS
    if value_pct <= trigger_pct and best_pct < trigger_pct / 2:
        return CleaningVerdict.DUE, CleaningReason.PAST_TRIGGER
    return CleaningVerdict.MAYBE_DUE, CleaningReason.NEAR_TRIGGER


def verdict_of(result: VoyageResult, trigger_pct: float) -> str:
    """A VoyageVerdict, or the name of a faulty sensor.

    Sensors are checked first, so that a sensor fault is never called fouling. Fouling is judged from the
    hull's history, not from this voyage alone.
    """
    serious = [finding for finding in result.findings if finding.level != "note"]
    kinds = {finding.kind for finding in serious}
    value_pct, loss, fouling = result.performance_value_pct, result.speed_loss_kn, result.fouling
    for finding in serious:
        spoils_result = finding.level == "fault" or finding.kind == "draught" or value_pct is None
        if spoils_result and (instrument := suspected_instrument(finding)):
            return instrument
    if "little_data" in kinds:
        return VoyageVerdict.TOO_LITTLE_DATA
    if value_pct is None or loss is None or fouling is None:
        return VoyageVerdict.NO_RESULT
    if "is_baseline" in kinds:
        return VoyageVerdict.BASELINE
    cleaning, _ = fouling_verdict(fouling, trigger_pct)
    is_foul = cleaning in (CleaningVerdict.DUE, CleaningVerdict.MAYBE_DUE)
    hull_pct = result.hull_pct or 0
    # One voyage far faster than a foul hull may be the first after a cleaning.
    if "unlike_history" in kinds and (not is_foul or value_pct > hull_pct):
        return VoyageVerdict.UNCLEAR
    if is_foul:
        may_predate_logs = fouling.seen_pct + fouling.seen_uncertainty_pct > trigger_pct / 2
        if may_predate_logs and _has_uncorrected_weather(result, loss):
            return VoyageVerdict.HULL_OR_WEATHER
        return VoyageVerdict.FOULING if cleaning == CleaningVerdict.DUE else VoyageVerdict.MAYBE_FOULING
    if not result.own_baseline and hull_pct - (result.hull_uncertainty_pct or 0) > _TOO_FAST_PCT:
        return VoyageVerdict.FASTER_THAN_CLEAN
    for finding in serious:
        if finding.kind in _MINOR_FAULTS:
            return _MINOR_FAULTS[finding.kind]
    if cleaning == CleaningVerdict.UNKNOWN:
        return VoyageVerdict.UNCLEAR
    weather_kn = (loss.wind or 0) + (loss.waves or 0)
    return VoyageVerdict.WEATHER if weather_kn > _HEAVY_WEATHER_KN else VoyageVerdict.OK


def _has_uncorrected_weather(result: VoyageResult, loss: SpeedLoss) -> bool:
    """Whether wind or waves were not corrected, or only waves from ahead were."""
    only_head_seas = any((each.kind, each.channel) == ("skipped", "wave_dir_deg") for each in result.findings)
    return only_head_seas or None in (loss.waves, loss.wind)
