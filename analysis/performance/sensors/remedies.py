"""What is done about a suspect instrument: use another, doubt the voyage, or only say so."""

from collections.abc import Callable, Iterator, Sequence

from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.distrusted import Distrusted
from analysis.performance.sensors.instruments import GPS_SPEED, STAND_INS, Instrument
from analysis.performance.sensors.suspicions import Suspicion
from analysis.ship.model import Ship

Remake = Callable[[str, Distrusted], HourlyMeans]

_MARGIN = 1.3  # the interval must reach the truth though the error's size is itself uncertain
_LEAST_HOURS_KEPT = 0.3  # of the voyage's, for a stand-in to be worth having


def remedied(
    hourly: HourlyMeans, suspicions: Sequence[Suspicion], ship: Ship, remake: Remake
) -> tuple[HourlyMeans, tuple[str, ...]]:
    """The voyage with its findings, and the channels that it was made again without."""
    voyage_id = hourly.facts.id
    own = [each for each in suspicions if voyage_id in each.errors]
    wrong = dict.fromkeys(each.instrument for each in own if each.is_sure)
    replaced = [
        instrument
        for instrument in wrong
        if _has_stand_in(instrument, hourly, list(wrong))
        and getattr(ship.analysis, instrument.setting) == "auto"
        # The true wind is worked out from the GPS speed, whichever speed the result uses.
        and (instrument.is_used(hourly) or instrument is GPS_SPEED)
    ]
    channels = tuple(channel for instrument in replaced for channel in instrument.channels)
    result = remake(voyage_id, Distrusted(channels)) if channels else hourly
    if result.hours["weight_h"].sum() < _LEAST_HOURS_KEPT * hourly.hours["weight_h"].sum():
        result, replaced, channels = hourly, [], ()
    for each in own:
        instrument = each.instrument
        if not instrument.is_used(hourly):
            continue
        if instrument in replaced:
            if each.is_sure:
                result = result.with_finding(_replacement(each), 0.0)
        elif not each.is_constant:
            advice = _advice(instrument, _has_stand_in(instrument, hourly, list(wrong)))
            level = instrument.worst if each.is_sure else "note"
            doubt_pct = 100 * _MARGIN * instrument.speed_per_error * abs(each.errors[voyage_id])
            result = result.with_finding(instrument.finding(f"{each.evidence}. {advice}", level), doubt_pct)
    return result, channels


def ship_findings(voyage_means: Sequence[HourlyMeans], suspicions: Sequence[Suspicion]) -> Iterator[Finding]:
    """An error that never changes, or that no result rests on, is said once, of the ship."""
    for each in suspicions:
        instrument = each.instrument
        is_used = any(instrument.is_used(hourly) for hourly in voyage_means if hourly.facts.id in each.errors)
        if each.is_sure and (each.is_constant or not is_used):
            unused = "" if is_used else " It is not used for the hull."
            words = f"{each.evidence}. {instrument.advice}.{unused}"
            yield instrument.finding(words, "warning" if each.is_gross else "note")


def _has_stand_in(instrument: Instrument, hourly: HourlyMeans, wrong: Sequence[Instrument]) -> bool:
    return STAND_INS[instrument].is_logged(hourly) and STAND_INS[instrument] not in wrong


def _replacement(suspicion: Suspicion) -> Finding:
    instrument = suspicion.instrument
    instead = f"The {STAND_INS[instrument].name} is used instead."
    if suspicion.is_constant:
        return instrument.finding(f"is wrong throughout. {instead}", "note")
    return instrument.finding(f"{suspicion.evidence}. {instead} {instrument.advice}.", "warning")


def _advice(instrument: Instrument, has_stand_in: bool) -> str:
    if has_stand_in:
        return f"{instrument.advice}, or set {instrument.setting} to {STAND_INS[instrument].sources[0]}."
    # With one measure of power, a damaged propeller looks the same.
    return f"{instrument.advice}{' and the propeller' * (instrument.setting == 'power_source')}."
