"""Finds noon figures that the others contradict, or that were copied from day to day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.medians import robust_spread, running_median
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.results import FilterCount
from analysis.performance.rows.logged import DAILY_INTERVAL_S, Mask, runs_of
from analysis.performance.sensors.distrusted import SOUND_SENSORS
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.readings import joined
from analysis.performance.sensors.suspicions import Suspicion
from analysis.units import HOUR_S

BAD_REPORTS = "bad_reports"
_INSTRUMENTS = (SPEED_LOG, GPS_SPEED, SHAFT_METER, FUEL_METER)
_SPEEDS = (SPEED_LOG.reading, GPS_SPEED.reading)
_SPEED_LOST_IN_A_GALE = 0.5
# How each figure rises with the draught at equal speed: between real liners and the Admiralty formula.
_DRAUGHT_EXPONENT = {"rpm": 0.09, SHAFT_METER.reading: 0.17, FUEL_METER.reading: 0.17}
_NEIGHBOURS = 10  # reports either side, whose median is what is usual at the time
_LEAST_REPORTS = 8
_OUTLYING = 4.0  # standard deviations
_LEAST_ERROR = {"speed_source": 0.1, "power_source": 0.05}  # as speed, so 15 % of the power
_MOST_OF_A_VOYAGE, _LEAST_OF_A_VOYAGE = 0.7, 4  # a share of its reports, and their number
# Reports in a row with one figure, and how far the rpm or else the speed must range among them. Weather
# alone moves the speed, so that takes longer.
_COPIED_BY_RPM, _COPIED_BY_SPEED = (5, 0.06), (15, 0.1)
_LEFT_OUT = Finding(
    BAD_REPORTS, "Reports with a figure that is copied, or that the others contradict, are left out.", "note"
)


class NoonReports:
    """Every report at speed, oldest first. All figures are compared as the logarithm of a speed."""

    def __init__(self, voyage_means: Sequence[HourlyMeans]) -> None:
        self._voyage_means = [
            each for each in voyage_means if each.facts.is_daily and len(each.readings["time_s"])
        ]
        readings = [each.readings for each in self._voyage_means]
        hours = joined(readings, "weight_h")
        kept = hours > DAILY_INTERVAL_S / HOUR_S
        self._time_s = joined(readings, "time_s")[kept]
        voyage = np.repeat(np.arange(len(readings)), [len(each["time_s"]) for each in readings])[kept]
        edges = np.searchsorted(voyage, np.arange(len(readings) + 1))
        self._spans = {each.facts.id: slice(*edges[n : n + 2]) for n, each in enumerate(self._voyage_means)}
        self._logs = {"rpm": _log(joined(readings, "rpm")[kept])} | {
            each.reading: each.speed_per_error * _log(joined(readings, each.reading)[kept])
            for each in _INSTRUMENTS
        }
        draught = np.nan_to_num(_log(joined(readings, "draught_m")[kept]))
        alike = {name: logs - _DRAUGHT_EXPONENT.get(name, 0) * draught for name, logs in self._logs.items()}
        gaps = {pair: _unusual(alike[pair[0]] - alike[pair[1]]) for pair in combinations(alike, 2)}
        self._gaps = gaps | {(second, first): -gap for (first, second), gap in gaps.items()}
        self._copied = {each: self._copies(each, self._logs[each.reading]) for each in _INSTRUMENTS}
        # The same tonnes in a day of 23 hours are another rate.
        self._copied[FUEL_METER] |= self._copies(
            FUEL_METER, _log(joined(readings, "fuel_kg_h") * hours)[kept]
        )
        self._bad = {each: self._copied[each] | self._contradicted(each) for each in _INSTRUMENTS}

    def suspicions(self) -> Iterator[Suspicion]:
        """Where most of a voyage's figures from one instrument are bad."""
        for instrument in _INSTRUMENTS:
            copied, contradicted = {}, {}
            known = np.isfinite(self._logs[instrument.reading])
            for voyage_id, span in self._spans.items():
                least = max(_MOST_OF_A_VOYAGE * known[span].sum(), _LEAST_OF_A_VOYAGE)
                if self._copied[instrument][span].sum() >= least:
                    copied[voyage_id] = 0.0
                elif self._bad[instrument][span].sum() >= least:
                    contradicted[voyage_id] = 0.0
            if copied:
                yield Suspicion(instrument, "gives the same figure day after day, whatever the speed", copied)
            if contradicted:
                yield Suspicion(instrument, "disagrees with the other figures in most reports", contradicted)

    def screened(self, hourly: HourlyMeans) -> HourlyMeans:
        """With the bad figures blanked in its readings, for the checks that follow."""
        readings = dict(hourly.readings)
        for instrument in _INSTRUMENTS:
            if len(times_s := self._bad_times_s(instrument, hourly)):
                bad = np.isin(readings["time_s"], times_s)
                readings[instrument.reading] = np.where(bad, np.nan, readings[instrument.reading])
        return replace(hourly, readings=readings)

    def left_out(self, hourly: HourlyMeans) -> tuple[HourlyMeans, tuple[int, ...]]:
        """The voyage without the reports whose speed or power in use is bad, and their times."""
        facts = hourly.facts
        times_s = [self._bad_times_s(each, hourly) for each in _INSTRUMENTS if each.is_used(hourly)]
        if not any(map(len, times_s)) or facts.has_fault:
            return hourly, ()
        out = np.isin(hourly.hours["time_s"], np.concatenate(times_s))
        if not (count := int(out.sum())):
            return hourly, ()
        facts = replace(
            facts,
            rows_used=0 if out.all() else facts.rows_used - count,
            filters=_counted(facts.filters, count),
            findings=(*facts.findings, _LEFT_OUT),
        )
        hours = {name: values[~out] for name, values in hourly.hours.items()}
        return replace(hourly, facts=facts, hours=hours), tuple(map(int, hourly.hours["time_s"][out]))

    def _bad_times_s(self, instrument: Instrument, hourly: HourlyMeans) -> Array:
        span = self._spans.get(hourly.facts.id, slice(0))
        return self._time_s[span][self._bad[instrument][span]]

    def _contradicted(self, instrument: Instrument) -> Mask:
        """Far from the figure that it usually follows best, and the remaining figures side with that one."""
        own = instrument.reading
        scatters = {other: _scatter(self._gaps[own, other]) for other in self._logs if other != own}
        bad, heard = np.zeros((2, len(self._time_s)), bool)
        for witness in sorted(scatters, key=lambda other: scatters[other]):
            gap = self._gaps[own, witness]
            far = np.abs(gap) > max(_OUTLYING * scatters[witness], _LEAST_ERROR[instrument.setting])
            if own in _SPEEDS and witness not in _SPEEDS:
                far &= (gap > 0) | (gap < -_SPEED_LOST_IN_A_GALE)
            sides = [
                np.abs(self._gaps[own, third]) - np.abs(self._gaps[witness, third])
                for third in scatters
                if third != witness
            ]
            bad |= ~heard & far & (np.nansum(sides, axis=0) > 0)
            heard |= np.isfinite(gap)
        return np.asarray(bad)

    def _copies(self, instrument: Instrument, figures: Array) -> Mask:
        """A steady engine gives one figure too, so the rpm or the speed must show that it was not steady."""
        copied, known = np.zeros(len(figures), bool), np.flatnonzero(np.isfinite(figures))
        others = [each.reading for each in _INSTRUMENTS if each is not instrument]
        witnesses = {"rpm": _COPIED_BY_RPM} | dict.fromkeys(others, _COPIED_BY_SPEED)
        for first, last in runs_of(np.abs(np.diff(figures[known])) < 1e-5):
            run = known[first : last + 1]
            for name, (least, least_range) in witnesses.items() if len(run) >= _COPIED_BY_RPM[0] else ():
                values = self._logs[name][run]
                if len(values := np.sort(values[np.isfinite(values)])) >= least:
                    ends = len(values) // 10 + 1  # one odd figure is that figure's fault
                    copied[run] = values[-1 - ends] - values[ends] > least_range
                    break
        return copied


def _log(values: Array) -> Array:
    return np.log(np.where(values > 0, values, np.nan), dtype=float)


def _unusual(values: Array) -> Array:
    """Each value less the median of those around it, which follows fouling and a meter that steps."""
    known, left = np.isfinite(values), np.full(len(values), np.nan)
    if known.sum() >= _LEAST_REPORTS:
        left[known] = values[known] - running_median(values[known], _NEIGHBOURS)
    return left


def _scatter(gaps: Array) -> float:
    known = gaps[np.isfinite(gaps)]
    return robust_spread(known) if len(known) else np.inf


def _counted(filters: Sequence[FilterCount], rows: int) -> tuple[FilterCount, ...]:
    """As the pipeline would count them: after the rows excluded by hand, and before all others."""
    name, rule = SOUND_SENSORS
    rows += sum(each.rows for each in filters if each.name == name)
    by_hand = [each for each in filters if each.name == "excluded"]
    return (
        *by_hand,
        FilterCount(name, rule, rows),
        *(each for each in filters[len(by_hand) :] if each.name != name),
    )
