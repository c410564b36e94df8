"""What a check across voyages yields: a suspected fault in an instrument, or single bad noon reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.instruments import Instrument

# Log ratios that no current, and no engine or fuel, can explain. By judgement.
GROSS_SPEED_ERROR, GROSS_POWER_ERROR = 0.2, 0.35


@dataclass(frozen=True)
class SuspectedFault:
    instrument: Instrument
    evidence: str  # follows the instrument's name in the message, as in "reads 3 % low since V005"
    errors: Mapping[str, float]  # by voyage id: ln(reading / truth), or 0 if the size is unknown
    is_sure: bool = True
    is_constant: bool = False  # the same on every voyage, so it cancels when voyages are compared

    @property
    def is_gross(self) -> bool:
        limit = GROSS_SPEED_ERROR if self.instrument.measures_speed else GROSS_POWER_ERROR
        return bool(np.median(np.abs(list(self.errors.values()))) > limit)


@dataclass(frozen=True)
class BadReports:
    """The noon reports of one voyage in which this instrument's figure is wrong."""

    voyage_id: str
    instrument: Instrument
    times_s: Array


def percent_high_or_low(log_ratio: float) -> str:
    """For example "3 % low"."""
    return f"{abs(100 * np.expm1(log_ratio)):.0f} % {'high' if log_ratio > 0 else 'low'}"


def without_suspect_readings(voyage: HourlyMeans, faults: Sequence[SuspectedFault]) -> HourlyMeans:
    """A copy for later checks, without the suspect readings. Its `hours` are emptied if they use one."""
    suspects = [fault.instrument for fault in faults if voyage.facts.id in fault.errors]
    if not suspects:
        return voyage
    dropped = {each.reading for each in suspects}
    readings = {name: values for name, values in voyage.readings.items() if name not in dropped}
    hours = voyage.hours
    if any(each.is_used(voyage) for each in suspects):
        hours = {name: values[:0] for name, values in hours.items()}
    return replace(voyage, readings=readings, hours=hours)


def without_bad_figures(voyage: HourlyMeans, bad_reports: Sequence[BadReports]) -> HourlyMeans:
    """A copy for later checks, with NaN for each bad figure. `bad_reports` are this voyage's own."""
    readings = dict(voyage.readings)
    for each in bad_reports:
        name = each.instrument.reading
        readings[name] = np.where(np.isin(readings["time_s"], each.times_s), np.nan, readings[name])
    return replace(voyage, readings=readings)
