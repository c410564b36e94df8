"""Acts on what the checks across voyages found: uses a proxy, widens an interval, or leaves reports out."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.results import FilterCount
from analysis.performance.sensors.instruments import GPS_SPEED, PROXY_FOR, Instrument
from analysis.performance.sensors.kinds import BAD_REPORTS
from analysis.performance.sensors.rejected import SOUND_SENSORS, RejectedData
from analysis.performance.sensors.suspected_faults import BadReports, SuspectedFault
from analysis.ship.model import Ship

Recompute = Callable[[str, RejectedData], HourlyMeans]  # takes a voyage's id and the data to leave out

# Both by judgement.
_ERROR_MARGIN = 1.3  # the interval widens by more than the error, whose size is uncertain too
_MIN_PROXY_COVERAGE = 0.3  # of the voyage's hours; a proxy that covers less is not used

_REPORTS_LEFT_OUT = Finding(
    BAD_REPORTS, "Reports with a figure that is copied, or that the others contradict, are left out.", "note"
)


def apply_faults(
    voyage: HourlyMeans, faults: Sequence[SuspectedFault], ship: Ship, recompute: Recompute
) -> tuple[HourlyMeans, tuple[str, ...]]:
    """Replaces the voyage's faulty instruments with proxies where it can, and adds the findings.

    Returns the voyage, and the channels that it no longer uses.
    """
    voyage_id = voyage.facts.id
    own_faults = [fault for fault in faults if voyage_id in fault.errors]
    faulty = list(dict.fromkeys(fault.instrument for fault in own_faults if fault.is_sure))
    replaced = [
        instrument
        for instrument in faulty
        if _has_sound_proxy(instrument, voyage, faulty)
        and getattr(ship.analysis, instrument.setting) == "auto"
        # The true wind is worked out from the GPS speed, whichever speed the result uses.
        and (instrument.is_used(voyage) or instrument is GPS_SPEED)
    ]
    channels = tuple(channel for instrument in replaced for channel in instrument.channels)
    result = recompute(voyage_id, RejectedData(channels)) if channels else voyage
    if result.hours["weight_h"].sum() < _MIN_PROXY_COVERAGE * voyage.hours["weight_h"].sum():
        result, replaced, channels = voyage, [], ()
    for fault in own_faults:
        instrument = fault.instrument
        if not instrument.is_used(voyage):
            continue
        if instrument in replaced:
            if fault.is_sure:
                result = result.with_finding(_replaced_finding(fault), 0.0)
        elif not fault.is_constant:
            finding = _still_in_use_finding(fault, _has_sound_proxy(instrument, voyage, faulty))
            uncertainty_pct = 100 * _ERROR_MARGIN * instrument.speed_per_error * abs(fault.errors[voyage_id])
            result = result.with_finding(finding, uncertainty_pct)
    return result, channels


def leave_out_reports(
    voyage: HourlyMeans, bad_reports: Sequence[BadReports]
) -> tuple[HourlyMeans, tuple[int, ...]]:
    """Removes the noon reports whose speed or power in use is bad. Returns the voyage, and their times."""
    facts = voyage.facts
    times_s = [each.times_s for each in bad_reports if each.instrument.is_used(voyage)]
    if not times_s or facts.has_fault:
        return voyage, ()
    is_bad = np.isin(voyage.hours["time_s"], np.concatenate(times_s))
    count = int(is_bad.sum())
    if not count:
        return voyage, ()
    facts = replace(
        facts,
        rows_used=0 if is_bad.all() else facts.rows_used - count,
        filters=_with_more_bad_rows(facts.filters, count),
        findings=(*facts.findings, _REPORTS_LEFT_OUT),
    )
    hours = {name: values[~is_bad] for name, values in voyage.hours.items()}
    return replace(voyage, facts=facts, hours=hours), tuple(map(int, voyage.hours["time_s"][is_bad]))


def ship_findings(voyages: Sequence[HourlyMeans], faults: Sequence[SuspectedFault]) -> Iterator[Finding]:
    """One finding on the ship for each error that is constant, or that is in an instrument not in use."""
    for fault in faults:
        instrument = fault.instrument
        is_used = any(instrument.is_used(voyage) for voyage in voyages if voyage.facts.id in fault.errors)
        if fault.is_sure and (fault.is_constant or not is_used):
            unused = "" if is_used else " It is not used for the hull."
            text = f"{fault.evidence}. {instrument.advice}.{unused}"
            yield instrument.finding(text, "warning" if fault.is_gross else "note")


def _has_sound_proxy(instrument: Instrument, voyage: HourlyMeans, faulty: Collection[Instrument]) -> bool:
    proxy = PROXY_FOR.get(instrument)
    return proxy is not None and proxy.is_logged(voyage) and proxy not in faulty


def _replaced_finding(fault: SuspectedFault) -> Finding:
    instrument = fault.instrument
    instead = f"The {PROXY_FOR[instrument].name} is used instead."
    if fault.is_constant:
        return instrument.finding(f"is wrong throughout. {instead}", "note")
    return instrument.finding(f"{fault.evidence}. {instead} {instrument.advice}.", "warning")


def _still_in_use_finding(fault: SuspectedFault, has_proxy: bool) -> Finding:
    instrument = fault.instrument
    level = instrument.worst_level if fault.is_sure else "note"
    text = f"{fault.evidence}. {instrument.advice}"
    if has_proxy:
        setting, source = instrument.setting, PROXY_FOR[instrument].sources[0]
        return instrument.finding(f"{text}, or set {setting} to {source}.", level, setting)
    if instrument.measures_power:  # with only one measure of power, a damaged propeller looks the same
        text += " and the propeller"
    return instrument.finding(f"{text}.", level)


def _with_more_bad_rows(filters: Sequence[FilterCount], rows: int) -> tuple[FilterCount, ...]:
    """Adds rows to the sensor filter's count. As in the pipeline, it follows the rows excluded by hand."""
    name, rule = SOUND_SENSORS
    rows += sum(each.rows for each in filters if each.name == name)
    by_hand = [each for each in filters if each.name == "excluded"]
    others = [each for each in filters[len(by_hand) :] if each.name != name]
    return (*by_hand, FilterCount(name, rule, rows), *others)
