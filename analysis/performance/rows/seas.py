"""The wind sea and swell that a voyage met: as logged, or estimated from the wind."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.wind import MIN_COVERAGE, TrueWind
from analysis.physics.angles import fold
from analysis.physics.spectra import developed_sea_height, developed_sea_period
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.units import HOUR_S

# By judgement.
_SEA_GROWTH_S = 4 * HOUR_S  # the wind is averaged over this time
_SWELL_EXTRA_PERIOD_S = 4  # added to a wind sea's period, for a swell whose period is not logged
_MAX_ESTIMATED_HEIGHT_M = 9.0  # a stronger wind seldom lasts long enough to raise its full sea


@dataclass(frozen=True)
class WaveSeries:
    """One wave system (wind sea or swell), with a value for each row. The height is the significant one."""

    height_m: Array
    period_s: Array
    off_bow_deg: Array  # 0..180; NaN where only the height is known


@dataclass(frozen=True)
class VoyageWaves:
    """The wave systems of a voyage. `parts` has "sea", "swell" or both. A total sea is stored as "sea"."""

    source: str
    parts: dict[str, WaveSeries]
    findings: tuple[Finding, ...] = ()

    @property
    def is_estimate(self) -> bool:
        return self.source == "wind"


def logged_seas(
    logged: Logged, heading_deg: Array | None, wind: TrueWind | None, source: str, any_direction: bool = False
) -> VoyageWaves | None:
    """The best logged wave data. With `any_direction`, a height counts even if its direction is unknown."""
    choices = {"sea_and_swell": {"sea": "wind_wave", "swell": "swell"}, "total": {"sea": "wave"}}
    found = [
        _read(logged, heading_deg, wind, name, prefixes, any_direction)
        for name, prefixes in choices.items()
        if source in ("auto", name)
    ]
    complete = [seas for seas in found if seas and (seas.source == "total" or len(seas.parts) == 2)]
    if complete:
        return max(complete, key=lambda seas: round(sum(_coverage(logged, seas.parts["sea"])), 1))
    return next(filter(None, found), None)


def sea_from_wind(logged: Logged, wind: TrueWind | None, any_direction: bool = False) -> VoyageWaves | None:
    """The fully developed sea under the last hours' wind. It knows nothing of swell."""
    if wind is None or logged.coverage(wind.speed_ms if any_direction else wind.ahead_ms) < MIN_COVERAGE:
        return None
    rows = logged.rows_in(_SEA_GROWTH_S)
    speed_ms, angle = wind.at(REFERENCE_HEIGHT_M), np.radians(wind.off_bow_deg)
    ahead, abeam = _trailing_mean(np.cos(angle), rows), _trailing_mean(np.sin(angle), rows)
    height_m = np.minimum(developed_sea_height(_trailing_mean(speed_ms, rows)), _MAX_ESTIMATED_HEIGHT_M)
    sea = WaveSeries(height_m, developed_sea_period(height_m), fold(np.degrees(np.arctan2(abeam, ahead))))
    note = Finding(
        "estimate", "No wave data: the sea is estimated from the wind, and swell is not corrected."
    )
    return VoyageWaves("wind", {"sea": sea}, (note,))


def _coverage(logged: Logged, sea: WaveSeries) -> tuple[float, float]:
    """The share of the rows with a height, and the share with both a height and a direction."""
    return logged.coverage(sea.height_m), logged.coverage(sea.height_m + sea.off_bow_deg)


def _read(
    logged: Logged,
    heading_deg: Array | None,
    wind: TrueWind | None,
    source: str,
    prefixes: dict[str, str],
    any_direction: bool,
) -> VoyageWaves | None:
    parts, findings = {}, []
    for part, prefix in prefixes.items():
        height_m = logged.get(f"{prefix}_height_m")
        if height_m is None:
            continue
        period_s, from_deg = logged.get(f"{prefix}_period_s"), logged.get(f"{prefix}_dir_deg")
        guessed = ["period"] if period_s is None else []
        if from_deg is not None and heading_deg is not None:
            off_bow_deg = fold(from_deg - heading_deg)
        elif wind is not None and part == "sea":
            off_bow_deg = fold(wind.off_bow_deg)
            guessed.append("direction")
        else:
            off_bow_deg = logged.blank()
        usual_s = developed_sea_period(height_m) + (_SWELL_EXTRA_PERIOD_S if part == "swell" else 0)
        period_s = usual_s if period_s is None else np.where(np.isnan(period_s), usual_s, period_s)
        sea = WaveSeries(height_m, period_s, np.where(height_m == 0, 0, off_bow_deg))
        with_height, with_direction = _coverage(logged, sea)
        if any_direction and logged.coverage(off_bow_deg) < MIN_COVERAGE <= with_height:
            parts[part] = sea
            message = f"The {part}'s direction or the heading is not logged, so all directions count alike."
            findings.append(Finding("undirected", message, "note"))
        elif with_direction >= MIN_COVERAGE:
            parts[part] = sea
            if guessed:
                findings.append(
                    Finding("estimate", f"Estimated, not logged: {part} {' and '.join(guessed)}.")
                )
    if source == "sea_and_swell" and len(parts) == 1:
        lacking, prefix = ("swell", "swell") if "sea" in parts else ("wind sea", "wind_wave")
        what = "its direction" if logged.coverage(logged.get(f"{prefix}_height_m")) >= MIN_COVERAGE else "it"
        findings.append(Finding("skipped", f"The {lacking} was not corrected: {what} is not logged."))
    return VoyageWaves(source, parts, tuple(findings)) if parts else None


def _trailing_mean(values: Array, rows: int) -> Array:
    known = np.isfinite(values)
    total, count = (
        np.concatenate([[0], np.cumsum(each, dtype=float)]) for each in (np.where(known, values, 0), known)
    )
    start = np.maximum(np.arange(1, len(total)) - rows, 0)
    mean = (total[1:] - total[start]) / np.maximum(count[1:] - count[start], 1)
    return np.where(known, mean, np.nan).astype(np.float32)
