"""Finds noon figures that the other figures contradict, or that were copied from day to day."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from analysis.array_types import Array
from analysis.medians import robust_sd, running_median
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.rows.logged import DAILY_INTERVAL_S, Mask, runs_of
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.readings import joined
from analysis.performance.sensors.suspected_faults import BadReports, SuspectedFault
from analysis.ship.model import Ship
from analysis.units import HOUR_S

_INSTRUMENTS = (SPEED_LOG, GPS_SPEED, SHAFT_METER, FUEL_METER)
_SPEEDS = (SPEED_LOG.reading, GPS_SPEED.reading)
# How each figure rises with the draught at equal speed. Set between real liners and the Admiralty formula.
_DRAUGHT_EXPONENT = {"rpm": 0.09, SHAFT_METER.reading: 0.17, FUEL_METER.reading: 0.17}
# The rest are by judgement. Errors and ranges are log ratios of speed.
_MAX_GALE_SPEED_LOSS = 0.5
_NEIGHBOURS = 10  # reports on either side, for the running median
_MIN_REPORTS = 8
_OUTLIER_SD = 4.0
_MIN_SPEED_ERROR, _MIN_POWER_ERROR = 0.1, 0.05  # the second is 15 % of the power
_FAULT_SHARE, _MIN_FAULT_REPORTS = 0.7, 4  # so many of a voyage's reports must be bad to name the instrument
_SAME_FIGURE = 1e-5
_TRIM_ONE_IN = 10  # a range leaves out one value in this many at each end


class _CopyRule(NamedTuple):
    """A figure is copied if it is the same in `reports` in a row, while another varies by `min_range`."""

    reports: int
    min_range: float


_AGAINST_RPM = _CopyRule(5, 0.06)
_AGAINST_OTHERS = _CopyRule(15, 0.1)  # weather alone changes the speed, so this needs more reports


def check_noon_reports(voyages: Sequence[HourlyMeans], ship: Ship) -> Iterator[BadReports | SuspectedFault]:
    """Yields the bad reports, and a fault where most of a voyage's figures from one instrument are bad."""
    reports = _NoonReports(voyages)
    for instrument in _INSTRUMENTS:
        known = np.isfinite(reports.figures[instrument.reading])
        copied = reports.copied(instrument)
        bad = copied | reports.contradicted(instrument)
        mostly_copied, mostly_bad = {}, {}
        for voyage_id, rows in reports.rows_by_voyage.items():
            if not bad[rows].any():
                continue
            yield BadReports(voyage_id, instrument, reports.time_s[rows][bad[rows]])
            min_count = max(_FAULT_SHARE * known[rows].sum(), _MIN_FAULT_REPORTS)
            if copied[rows].sum() >= min_count:
                mostly_copied[voyage_id] = 0.0
            elif bad[rows].sum() >= min_count:
                mostly_bad[voyage_id] = 0.0
        if mostly_copied:
            evidence = "gives the same figure day after day, whatever the speed"
            yield SuspectedFault(instrument, evidence, mostly_copied)
        if mostly_bad:
            yield SuspectedFault(instrument, "disagrees with the other figures in most reports", mostly_bad)


class _NoonReports:
    """Every noon report at speed, oldest first.

    `figures` are logarithms, scaled so that all compare as speeds: a power's logarithm is divided by three.
    """

    def __init__(self, voyages: Sequence[HourlyMeans]) -> None:
        voyages = [each for each in voyages if each.facts.is_daily and len(each.readings["time_s"])]
        readings = [each.readings for each in voyages]
        is_report = joined(readings, "weight_h") > DAILY_INTERVAL_S / HOUR_S

        def column(name: str) -> Array:
            return joined(readings, name)[is_report]

        self.time_s = column("time_s")
        owner = np.repeat(np.arange(len(readings)), [len(each["time_s"]) for each in readings])[is_report]
        edges = np.searchsorted(owner, np.arange(len(readings) + 1))
        self.rows_by_voyage = {each.facts.id: slice(*edges[n : n + 2]) for n, each in enumerate(voyages)}
        self.figures = {"rpm": _log(column("rpm"))} | {
            each.reading: each.speed_per_error * _log(column(each.reading)) for each in _INSTRUMENTS
        }
        self._log_fuel_kg = _log(column("fuel_kg_h") * column("weight_h"))
        log_draught = np.nan_to_num(_log(column("draught_m")))
        at_equal_draught = {
            name: values - _DRAUGHT_EXPONENT.get(name, 0) * log_draught
            for name, values in self.figures.items()
        }
        # For each pair of figures: how far their difference is from what is usual at the time.
        self._residuals: dict[tuple[str, str], Array] = {}
        for first, second in combinations(at_equal_draught, 2):
            residual = _detrended(at_equal_draught[first] - at_equal_draught[second])
            self._residuals[first, second], self._residuals[second, first] = residual, -residual

    def contradicted(self, instrument: Instrument) -> Mask:
        """The reports in which its figure is an outlier against a reference figure.

        The reference is the figure in that report that it usually follows best. The remaining figures must
        be nearer to the reference than to this one.
        """
        own = instrument.reading
        min_error = _MIN_SPEED_ERROR if instrument.measures_speed else _MIN_POWER_ERROR
        scatters = {other: _scatter(self._residuals[own, other]) for other in self.figures if other != own}
        bad, judged = np.zeros((2, len(self.time_s)), bool)
        for reference in sorted(scatters, key=lambda other: scatters[other]):
            residual = self._residuals[own, reference]
            is_outlier = np.abs(residual) > max(_OUTLIER_SD * scatters[reference], min_error)
            if own in _SPEEDS and reference not in _SPEEDS:  # a gale can explain a slow day
                is_outlier &= (residual > 0) | (residual < -_MAX_GALE_SPEED_LOSS)
            nearer_to_reference = [
                np.abs(self._residuals[own, third]) - np.abs(self._residuals[reference, third])
                for third in scatters
                if third != reference
            ]
            bad |= ~judged & is_outlier & (np.nansum(nearer_to_reference, axis=0) > 0)
            judged |= np.isfinite(residual)
        return np.asarray(bad)

    def copied(self, instrument: Instrument) -> Mask:
        """The reports in which its figure was copied from another day's."""
        copied = self._repeated(instrument, self.figures[instrument.reading])
        if instrument is FUEL_METER:  # the same tonnes in a day of 23 hours give a different rate
            copied |= self._repeated(instrument, self._log_fuel_kg)
        return copied

    def _repeated(self, instrument: Instrument, figures: Array) -> Mask:
        """A steady engine also repeats a figure, so the rpm or another figure must vary at the same time."""
        repeated, known = np.zeros(len(figures), bool), np.flatnonzero(np.isfinite(figures))
        others = [each.reading for each in _INSTRUMENTS if each is not instrument]
        rules = {"rpm": _AGAINST_RPM} | dict.fromkeys(others, _AGAINST_OTHERS)
        for first, last in runs_of(np.abs(np.diff(figures[known])) < _SAME_FIGURE):
            run = known[first : last + 1]
            if len(run) < _AGAINST_RPM.reports:
                continue
            for name, rule in rules.items():
                values = self.figures[name][run]
                values = np.sort(values[np.isfinite(values)])
                if len(values) >= rule.reports:
                    trimmed = len(values) // _TRIM_ONE_IN + 1  # so that one mistyped value does not count
                    repeated[run] = values[-1 - trimmed] - values[trimmed] > rule.min_range
                    break
        return repeated


def _log(values: Array) -> Array:
    return np.log(np.where(values > 0, values, np.nan), dtype=float)


def _detrended(values: Array) -> Array:
    """Each value minus the running median, which removes fouling and any step in a meter."""
    known, residuals = np.isfinite(values), np.full(len(values), np.nan)
    if known.sum() >= _MIN_REPORTS:
        residuals[known] = values[known] - running_median(values[known], _NEIGHBOURS)
    return residuals


def _scatter(residuals: Array) -> float:
    known = residuals[np.isfinite(residuals)]
    return robust_sd(known) if len(known) else np.inf
