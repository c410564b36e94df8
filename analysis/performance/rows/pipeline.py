"""The one pipeline that every method runs: read, check, correct, filter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from analysis.array_types import Array, Values
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.formatting import moment
from analysis.performance.methods import Method, method_named
from analysis.performance.results import Exclusion, FilterCount
from analysis.performance.rows.any_draught import loading_at_any_draught
from analysis.performance.rows.corrections import Corrections
from analysis.performance.rows.decomposition import Decomposition, decompose_rows
from analysis.performance.rows.filters import FilterOutcome, Filters
from analysis.performance.rows.loading import match_loading
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.rows.measurements import choose_measurements
from analysis.performance.sensors.rejected import NOTHING_REJECTED, SOUND_SENSORS, RejectedData
from analysis.performance.sensors.within_voyage import check_readings
from analysis.physics.power import admiralty_power, direct_power
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.units import KNOT_MS

# By judgement.
_MIN_CORRECTED_SHARE = 0.1  # of the measured power; with less, the correction is too uncertain
_MIN_CURVE_SPEED_SHARE, _MIN_SPEED_KN = 0.5, 1  # slower is stopped; the share is of the curve's lowest speed


@dataclass(frozen=True)
class VoyageLog:
    """A voyage's table, with the periods and the sensors that must not be used."""

    id: str
    table: pl.DataFrame
    findings: tuple[Finding, ...] = ()
    exclusions: Sequence[Exclusion] = ()
    rejected: RejectedData = NOTHING_REJECTED
    from_port: str | None = None
    to_port: str | None = None


class VoyageRows:
    """Every row of a voyage with its corrections. Powers are at the shaft and the row's own displacement."""

    def __init__(self, log: VoyageLog, ship: Ship, method: Method | None = None) -> None:
        self.log, self.ship = log, ship
        self.method = method or method_named(ship.analysis.method)
        self.particulars = Particulars(ship)
        self.logged = Logged(log.table)
        # Missing readings travel as NaN, and the filters then catch them.
        with np.errstate(all="ignore"):
            self._faults, sensor_findings = check_readings(self.logged, ship, log.rejected)
            self.measured = choose_measurements(self.logged, self.particulars, ship.analysis)
            find_loading = loading_at_any_draught if self.method.any_draught else match_loading
            self.loading = find_loading(
                self.logged, self.particulars, ship.analysis.voyage_condition.get(log.id)
            )
            self.corrections = Corrections(
                self.logged, self.measured, self.loading, self.particulars, self.method
            )
            self.added_kw, self.corrected_kw = self._correct_power()
            self._filters = Filters(self.corrections, self.corrected_kw * self.to_reference)
            self.verdicts = list(self._apply_filters())
            self.decomposition: Decomposition | None = None
            miso_findings = self._decompose() if self.method.decomposes else []
        self.findings = [
            *log.findings,
            *sensor_findings,
            *miso_findings,
            *self.measured.findings,
            *self.loading.findings,
            *self.corrections.findings,
            *self._filters.findings,
            *(
                Finding(
                    "excluded",
                    f"{moment(each.start)} to {moment(each.end)} excluded by {each.user}: {each.reason}",
                    "note",
                )
                for each in log.exclusions
            ),
        ]

    @cached_property
    def to_reference(self) -> Values:
        """The factor from a row's power to that at the curve's displacement."""
        if self.ship.analysis.displacement_correction == "off":
            return 1.0
        return admiralty_power(1.0, self.loading.displacement_t, self.loading.curve_displacement_t)

    @cached_property
    def kw_per_newton(self) -> Array:
        """Shaft power for each newton of resistance: V / efficiency. ISO 19030 takes V over the ground."""
        speed_kn = self.measured.sog_kn if self.method.follows_iso19030 else self.measured.speed_kn
        efficiency = self.particulars.propulsive_efficiency * self.ship.engine.shaft_efficiency
        return speed_kn * (KNOT_MS / 1000 / efficiency)

    @cached_property
    def reason(self) -> np.typing.NDArray[np.int16]:
        """For each row, the place in `verdicts` of the first filter that it fails; -1 if it is used."""
        first = np.full(self.logged.count, -1, np.int16)
        for place, outcome in reversed(list(enumerate(self.verdicts))):
            if outcome.failed is not None:
                first[outcome.failed] = place
        return first

    @cached_property
    def used(self) -> Mask:
        return self.reason < 0

    def filter_counts(self) -> tuple[FilterCount, ...]:
        counts = np.bincount(self.reason + 1, minlength=len(self.verdicts) + 1)[1:]
        return tuple(
            FilterCount(each.name, each.rule, int(rows), each.failed is not None)
            for each, rows in zip(self.verdicts, counts, strict=True)
        )

    def _correct_power(self) -> tuple[dict[str, Array], Array]:
        """The added power of each cause and each part, and the corrected power (the direct power method).

        The effect of load variation is shared among the causes in proportion.
        """
        corrections = self.corrections
        parts_n = {part: n for each in corrections.by_cause.values() for part, n in each.parts_n.items()}
        plain_kw: dict[str, Array] = {
            name: n * self.kw_per_newton for name, n in (parts_n | corrections.resistance_n).items()
        }
        zero_kw = np.zeros(self.logged.count, np.float32)
        total_kw = sum((plain_kw[cause] for cause in corrections.resistance_n), zero_kw)
        self._lacks_weather = np.isnan(total_kw)
        xi_p = 0.0 if self.method.follows_iso19030 else self.ship.propeller.load_variation_xi_p
        corrected_kw = direct_power(self.measured.power_kw, total_kw, 1.0, 1.0, xi_p)
        if xi_p == 0:
            return plain_kw, corrected_kw
        scale = np.where(np.abs(total_kw) > 1, (self.measured.power_kw - corrected_kw) / total_kw, 1 - xi_p)
        return {cause: power_kw * scale for cause, power_kw in plain_kw.items()}, corrected_kw

    def _decompose(self) -> list[Finding]:
        usable = ~np.any([each.failed for each in self.verdicts if each.failed is not None], axis=0)
        try:
            found = decompose_rows(self.logged, self.measured, self.loading.curve, self.to_reference, usable)
        except InputError as refusal:
            self.verdicts.append(FilterOutcome("block", "in a block of 1024 rows", usable))
            return [Finding("no_result", str(refusal), "fault")]
        self.decomposition, self.added_kw, self.corrected_kw = found, found.added_kw, found.corrected_kw
        self.verdicts.append(FilterOutcome("block", "in a block of 1024 rows", np.isnan(found.corrected_kw)))
        return list(found.result.findings)

    def _apply_filters(self) -> Iterator[FilterOutcome]:
        """All filters, in the order in which a row's reason is chosen.

        The fixed filters are listed only if some row fails them.
        """
        speed_kn, power_kw, time_s = self.measured.speed_kn, self.measured.power_kw, self.logged.time_s
        nothing = np.zeros(self.logged.count, bool)
        # Hove to or leaving a berth, her power may be on the curve while her speed is nowhere near it.
        lowest_kn = self.loading.curve.speeds_kn[0] if self.loading.curve else 0
        least_kn = max(_MIN_CURVE_SPEED_SHARE * lowest_kn, _MIN_SPEED_KN)
        excluded, faulty = nothing.copy(), nothing.copy()
        for each in self.log.exclusions:
            excluded |= (time_s >= each.start.timestamp()) & (time_s <= each.end.timestamp())
        for channel in self.measured.channels:
            faulty |= self._faults.get(channel, nothing)
        yield from _with_failures(
            FilterOutcome("excluded", "not excluded by hand", excluded),
            FilterOutcome(*SOUND_SENSORS, faulty),
            FilterOutcome("missing", "speed and power logged", np.isnan(speed_kn + power_kw)),
            FilterOutcome("stopped", "under way ahead", (speed_kn < least_kn) | (power_kw <= 0)),
            FilterOutcome(
                "draught", "draught fits a condition", ~nothing if not self.loading.fits else nothing
            ),
        )
        yield from self._filters.method_outcomes()
        yield from self._filters.user_outcomes()
        yield from _with_failures(
            FilterOutcome("weather", "weather logged", self._lacks_weather & np.isfinite(speed_kn)),
            FilterOutcome(
                "too large",
                "corrections below the power",
                ~(self.corrected_kw > _MIN_CORRECTED_SHARE * power_kw)
                & ~self._lacks_weather
                & (power_kw > 0),
            ),
        )


def _with_failures(*outcomes: FilterOutcome) -> Iterator[FilterOutcome]:
    return (each for each in outcomes if each.failed is not None and each.failed.any())
