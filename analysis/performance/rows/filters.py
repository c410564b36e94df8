"""The filters. They delete nothing: each gives the rows that fail it, and its rule in words."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.performance.rows import block_filters
from analysis.performance.rows.corrections import Corrections
from analysis.performance.rows.loading import ISO_DISPLACEMENT_SHARE, MAX_DISPLACEMENT_SHARE
from analysis.performance.rows.logged import BLOCK_FILTER_INTERVAL_S, Mask
from analysis.physics.water import least_deep_water
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.ship.fuel import fuel_curve

# By judgement.
_CURVE_MARGIN = 0.1  # how far past its ends a reference curve is followed, in speed
_MIN_SPEED_SHARE, _MAX_SPEED_KN = 0.6, 50.0  # with no curve; the share is of her median speed
_STEP_WINDOW_S = 300
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "!=": operator.ne
}  # fmt: skip
# What each filter needs. A note names it if it is not logged.
_NEEDED_READINGS = {
    "rudder": "rudder angle",
    "shallow": "depth",
    "cold": "sea temperature",
    "wind": "true wind",
}


@dataclass(frozen=True)
class FilterOutcome:
    """The rows that fail one filter. `failed` is None if the filter is switched off."""

    name: str
    rule: str
    failed: Mask | None


class Filters:
    """Each filter is a method of the same name. It returns its rule and the rows that fail.

    It returns None if the log lacks what it needs. The limits are in AnalysisSettings.
    """

    def __init__(self, corrections: Corrections, corrected_kw: Array) -> None:
        self.corrections, self.corrected_kw = corrections, corrected_kw
        self.logged, self.measured = corrections.logged, corrections.measured
        self.settings, self._loading = corrections.settings, corrections.loading
        self.findings: list[Finding] = []
        self._outlying = np.zeros(self.logged.count, bool)

    def method_outcomes(self) -> Iterator[FilterOutcome]:
        unchecked = []
        for name in self.corrections.method.filters:
            if (outcome := getattr(self, name)()) is not None:
                rule, failed = outcome
                yield FilterOutcome(name, rule, None if name in self.settings.filters_off else failed)
            elif name in _NEEDED_READINGS and not (name == "rudder" and self.logged.is_daily):
                unchecked.append(_NEEDED_READINGS[name])
        if unchecked:
            self.findings.append(
                Finding("skipped", f"Not logged, so not filtered on: {', '.join(unchecked)}.", "note")
            )

    def user_outcomes(self) -> Iterator[FilterOutcome]:
        for custom in self.settings.filters:
            values = self.logged.get(custom.channel)
            wind = self.corrections.wind
            if custom.channel == "true_wind_speed_ms" and wind is not None:
                values = wind.at(REFERENCE_HEIGHT_M)
            if values is None:
                values = self.logged.blank()
                if custom.enabled:
                    self.findings.append(
                        Finding("skipped", f"Filter {custom.rule} did nothing: it is not logged.")
                    )
            failed = ~_COMPARISONS[custom.comparison](values, custom.value) & np.isfinite(values)
            yield FilterOutcome("custom", custom.rule, failed if custom.enabled else None)

    def speed(self) -> tuple[str, Mask]:
        speed_kn, curve = self.measured.speed_kn, self._loading.curve
        if curve is None:
            low_kn, high_kn = _MIN_SPEED_SHARE * (self.logged.typical(speed_kn) or 0.0), _MAX_SPEED_KN
        else:
            low_kn, high_kn = (
                curve.speeds_kn[0] * (1 - _CURVE_MARGIN),
                curve.speeds_kn[-1] * (1 + _CURVE_MARGIN),
            )
        low_kn, high_kn = self.settings.min_speed_kn or low_kn, self.settings.max_speed_kn or high_kn
        return f"speed {low_kn:.1f} to {high_kn:.1f} kn", (speed_kn < low_kn) | (speed_kn > high_kn)

    def rudder(self) -> tuple[str, Mask] | None:
        angle_deg, limit_deg = self.logged.get("rudder_deg"), self.settings.max_rudder_deg
        if angle_deg is None or self.logged.is_daily:
            return None
        return f"rudder under {limit_deg:g} deg", np.abs(angle_deg) >= limit_deg

    def shallow(self) -> tuple[str, Mask] | None:
        """An echo sounder out of range logs nothing, so no depth counts as deep."""
        depth_m = first_known(self.logged.get("depth_m"), self.logged.get("chart_depth_m"))
        if depth_m is None:
            return None
        needed_m = self.corrections.steps.get("least_depth_m")  # set if shallow water is corrected
        if needed_m is None:
            breadth_m = self.corrections.particulars.breadth_m
            needed_m = least_deep_water(breadth_m, self._loading.draught_m, self.corrections.speed_ms)
        return f"depth over {self.logged.typical(np.asarray(needed_m)) or 0:.0f} m", depth_m <= needed_m

    def steps(self) -> tuple[str, Mask] | None:
        if self.logged.interval_s > BLOCK_FILTER_INTERVAL_S:
            return None
        rows = max(self.logged.rows_in(_STEP_WINDOW_S), 2)
        speed_kn, power_pct = self.settings.max_speed_step_kn, self.settings.max_power_step_pct
        speed_step = _step_sizes(self.measured.speed_kn, rows) > speed_kn
        power_step = _step_sizes(self.measured.power_kw, rows) > power_pct / 100 * self.measured.power_kw
        return f"steps under {speed_kn:g} kn, {power_pct:g} % power", speed_step | power_step

    def outlier(self) -> tuple[str, Mask] | None:
        if self.logged.interval_s > BLOCK_FILTER_INTERVAL_S:
            return None
        failed = block_filters.outliers(self.logged, self.measured.power_kw)
        if "outlier" not in self.settings.filters_off:
            self._outlying = failed
        return "no outlier (Chauvenet)", failed

    def unsteady(self) -> tuple[str, Mask] | None:
        if self.logged.interval_s > BLOCK_FILTER_INTERVAL_S:
            return None
        return "steady ten-minute block", block_filters.unsteady(self.logged, self._outlying)

    def cold(self) -> tuple[str, Mask] | None:
        temperature_c, limit_c = self.logged.get("sea_temp_c"), self.settings.min_sea_temp_c
        return None if temperature_c is None else (f"sea warmer than {limit_c:g} C", temperature_c <= limit_c)

    def wind(self) -> tuple[str, Mask] | None:
        wind, limit_ms = self.corrections.wind, self.settings.max_true_wind_ms
        if wind is None:
            return None
        # Reported wind is judged as given, so that force 4 stays force 4 in ballast.
        height_m = (
            self.corrections.profile.reference_height_m if wind.source == "anemometer" else REFERENCE_HEIGHT_M
        )
        return f"true wind up to {limit_ms:g} m/s", wind.at(height_m) > limit_ms

    def sector(self) -> tuple[str, Mask] | None:
        height_m, limit_m = (
            self.corrections.waves.height_outside_sector_m(),
            self.settings.max_wave_outside_sector_m,
        )
        return None if height_m is None else (f"waves beyond 45 deg up to {limit_m:g} m", height_m > limit_m)

    def loading(self) -> tuple[str, Mask]:
        method, rules, failed = self.corrections.method, [], np.zeros(self.logged.count, bool)
        if not method.any_draught:
            limit = ISO_DISPLACEMENT_SHARE if method.follows_iso19030 else MAX_DISPLACEMENT_SHARE
            rules.append(f"displacement within {100 * limit:g} %")
            failed |= np.abs(self._loading.displacement_t / self._loading.curve_displacement_t - 1) > limit
        if (trim_pct := self.settings.max_trim_pct) is not None:
            trim_m = self.logged.values("draught_aft_m") - self.logged.values("draught_fore_m")
            failed |= (
                np.abs(trim_m - self._loading.curve_trim_m)
                > trim_pct / 100 * self.corrections.particulars.lpp_m
            )
            rules.append(f"trim {trim_pct:g} %")
        return ", ".join(rules) or "any draught and trim", failed

    def power(self) -> tuple[str, Mask]:
        if (curve := self._loading.curve) is None:
            return self.speed()
        low_kw, high_kw = curve.powers_kw[0], curve.powers_kw[-1]
        failed = (self.corrected_kw < low_kw) | (self.corrected_kw > high_kw)
        if self.measured.power_source == "fuel":
            tested_kw = fuel_curve(self.corrections.particulars).powers_kw
            failed |= (self.measured.power_kw < tested_kw[0]) | (self.measured.power_kw > tested_kw[-1])
        return f"power {low_kw:,.0f} to {high_kw:,.0f} kW", failed


def _step_sizes(values: Array, rows: int) -> Array:
    """At each row, how far the mean of the next `rows` values is from the mean of the previous ones.

    A real step shows in this difference, and sensor noise averages out.
    """
    known = np.isfinite(values)

    def sums(each: Array) -> Array:
        total = np.zeros(len(each) + 2 * rows + 1)
        np.cumsum(each, dtype=float, out=total[rows + 1 : -rows])
        total[-rows:] = total[-rows - 1]
        return (total[rows:] - total[:-rows]).astype(np.float32)

    if known.all():
        counts = np.minimum(np.arange(len(values) + rows + 1, dtype=np.float32), min(rows, len(values)))
        means = sums(values) / np.minimum(counts, counts[::-1])
    else:
        means = sums(np.where(known, values, 0)) / sums(known.astype(np.float32))
    return np.asarray(np.abs(means[rows : rows + len(values)] - means[: len(values)]))
