"""A voyage reduced to hourly means. They are small enough to cache, and ship-wide work needs no more."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.results import FilterCount
from analysis.performance.rows.block_filters import TimeBlocks
from analysis.performance.rows.logged import Mask
from analysis.performance.rows.pipeline import VoyageRows
from analysis.performance.sensors.readings import hourly_readings
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import HOUR_S

Columns = dict[str, Array]
_MAX_TRIM_CHANGE = 0.02  # of Lpp, within a voyage; more is taken as a wrong entry. By judgement


@dataclass(frozen=True)
class VoyageFacts:
    """What is known of a voyage as a whole: its sources, its reference curve and its findings."""

    id: str
    start: datetime
    end: datetime
    condition: str | None
    rows: int
    rows_used: int
    variant: str
    speed_source: str
    power_source: str
    wind_source: str | None
    curve: ReferenceCurve | None
    curve_gap_share: float
    findings: tuple[Finding, ...]
    filters: tuple[FilterCount, ...]
    estimates: dict[str, str]
    extra_uncertainty_pct: float = 0.0  # added by the sensor checks or by MISO
    own_baseline: bool = False
    displacement_t: float = 0.0  # the powers in HourlyMeans.hours are converted to this
    log_beyond_curve: float = 0.0  # this field and the next are explained in VoyageLoading
    log_displacement_sd: float = 0.0
    draught_m: float | None = None
    has_daily_rows: bool = False
    has_daily_weather: bool = False
    latitude_deg: float | None = None  # the median, without its sign
    trim_m: float | None = None  # where it is logged
    from_port: str | None = None
    to_port: str | None = None

    @property
    def has_fault(self) -> bool:
        return any(finding.level == "fault" for finding in self.findings)

    @property
    def is_daily(self) -> bool:
        """Whether speed or power comes from daily reports, by the ISO 19030 variant."""
        return "3-3" in self.variant or self.variant == "3-4"


@dataclass(frozen=True)
class HourlyMeans:
    """`hours` averages the rows in use; `readings` averages the raw sensors whenever she was at speed."""

    facts: VoyageFacts
    hours: Columns
    readings: Columns

    def with_finding(self, finding: Finding, uncertainty_pct: float) -> "HourlyMeans":
        """A copy with this finding added, and with its uncertainty added in quadrature."""
        widened_pct = float(np.hypot(self.facts.extra_uncertainty_pct, uncertainty_pct))
        findings = (*self.facts.findings, finding)
        return replace(self, facts=replace(self.facts, findings=findings, extra_uncertainty_pct=widened_pct))


def row_columns(rows: VoyageRows) -> Iterator[tuple[str, Array]]:
    """The quantities that a result is made from, with powers at the curve's displacement.

    One at a time, so that each is summed while it is still in the processor's cache.
    """
    yield "speed_kn", rows.measured.speed_kn
    if rows.decomposition is not None and rows.decomposition.current_loss_kn is not None:
        yield "current_loss_kn", rows.decomposition.current_loss_kn
    for correction in rows.corrections.by_cause.values():
        yield from correction.features.items()
    if rows.method.learns_gains:
        yield from _loading_columns(rows)
    for name, power_kw in _powers_kw(rows):
        yield f"{name}_kw", power_kw * rows.to_reference


def _loading_columns(rows: VoyageRows) -> Iterator[tuple[str, Array]]:
    """How far each row's loading is from the curve's: ln of the displacement ratio, and trim over Lpp."""
    loading, logged = rows.loading, rows.logged
    yield "off_curve", np.log(loading.displacement_t / np.float32(loading.curve_displacement_t))
    if loading.is_trim_known:
        usual_m, lpp_m = loading.draught_aft_m - loading.draught_fore_m, rows.particulars.lpp_m
        trim_m = logged.values("draught_aft_m") - logged.values("draught_fore_m")
        trim_m = np.where(np.abs(trim_m - usual_m) < _MAX_TRIM_CHANGE * lpp_m, trim_m, usual_m)
        yield "trim_share", (trim_m - loading.curve_trim_m) / lpp_m


def _powers_kw(rows: VoyageRows) -> Iterator[tuple[str, Array]]:
    corrections = rows.corrections
    yield "power", rows.measured.power_kw
    yield "corrected", rows.corrected_kw
    # A decomposition reports its own uncertainty.
    yield "unmodelled", (0.0 if rows.decomposition else corrections.unmodelled_n) * rows.kw_per_newton
    yield from rows.added_kw.items()
    for correction in corrections.by_cause.values():
        yield from ((name, scale_n * rows.kw_per_newton) for name, scale_n in correction.scales_n.items())


def performance_value_pct(curve: ReferenceCurve, speed_kn: Values, corrected_kw: Values) -> Array:
    """ISO 19030's performance value: 100 (V - V_expected) / V_expected. Negative is slower.

    V_expected is the speed that the curve gives for the corrected power.
    """
    return np.asarray(100 * (speed_kn / curve.speed_kn(corrected_kw) - 1))


def hourly_means_of(rows: VoyageRows) -> HourlyMeans:
    logged, loading, corrections = rows.logged, rows.loading, rows.corrections
    with np.errstate(all="ignore"):
        hours = block_means(rows, rows.used, HOUR_S)
        readings = hourly_readings(rows)
    wind_source, latitudes = corrections.wind.source if corrections.wind else None, logged.get("lat")
    is_draught_known = loading.fits and not loading.log_displacement_sd
    facts = VoyageFacts(
        id=rows.log.id,
        start=rows.log.table["time"][0],
        end=rows.log.table["time"][-1],
        condition=loading.name,
        rows=logged.count,
        rows_used=int(rows.used.sum()),
        variant=rows.measured.variant,
        speed_source=rows.measured.speed_source,
        power_source=rows.measured.power_source,
        wind_source=wind_source,
        curve=loading.curve,
        curve_gap_share=loading.gap_share,
        findings=tuple(rows.findings),
        filters=rows.filter_counts(),
        estimates=rows.particulars.estimates,
        extra_uncertainty_pct=rows.decomposition.result.uncertainty_pct if rows.decomposition else 0.0,
        own_baseline=loading.own_baseline,
        displacement_t=loading.curve_displacement_t,
        log_beyond_curve=loading.log_beyond_curve,
        log_displacement_sd=loading.log_displacement_sd,
        draught_m=loading.draught_m if is_draught_known else None,
        has_daily_rows=logged.is_daily,
        has_daily_weather=logged.is_coarse("true_wind_speed_ms") and wind_source != "anemometer",
        latitude_deg=logged.typical(None if latitudes is None else np.abs(latitudes)),
        trim_m=loading.draught_aft_m - loading.draught_fore_m if loading.is_trim_known else None,
        from_port=rows.log.from_port,
        to_port=rows.log.to_port,
    )
    return HourlyMeans(facts, hours, readings)


def block_means(rows: VoyageRows, chosen: Mask, block_s: int) -> Columns:
    """Means of the chosen rows in each block of `block_s` seconds. Those rows must have no missing values.

    `time_s` is the time of each block's first chosen row, and `weight_h` the hours that its rows cover.
    """
    if not chosen.any():
        return {"time_s": np.zeros(0), "weight_h": np.zeros(0)}
    time_s = rows.logged.time_s
    # Summed by runs of rows that are all in or all out, which saves copying every column.
    cuts = np.append(True, chosen[1:] != chosen[:-1])
    cuts[TimeBlocks(time_s, block_s).starts] = True
    starts = np.flatnonzero(cuts)
    kept = chosen[starts]
    first_s = time_s[starts[kept]]
    blocks = TimeBlocks(first_s, block_s)
    sizes = blocks.total(np.diff(starts, append=len(time_s))[kept].astype(float))

    with np.errstate(all="ignore"):  # the rows that are out may hold anything
        totals = {name: np.add.reduceat(values, starts)[kept] for name, values in row_columns(rows)}
    return {
        "time_s": first_s[blocks.starts].astype(float),
        "weight_h": blocks.total(np.add.reduceat(rows.logged.hours, starts, dtype=float)[kept]),
        **{name: blocks.total(run_totals) / sizes for name, run_totals in totals.items()},
    }
