"""Splits one voyage's speed loss into current, waves, wind and the rest."""

import math

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.miso.blocks import BLOCK, Blocks, Spectra
from analysis.performance.miso.levels import Levels, fit_levels
from analysis.performance.miso.result import Cause, InputResponse, MisoResult
from analysis.performance.miso.series import UNITS, Series, read_series
from analysis.performance.miso.spectra import BAND_WIDTHS, System, delay_s, identify, slow_gain
from analysis.units import HOUR_S

_WEATHER: tuple[Cause, ...] = ("waves", "wind")
_SLOW_HZ = 1 / HOUR_S  # below this the low-frequency gain holds
_FINE_INTERVAL_S = 15.0
_SHARE_ERROR = 0.15  # hindcast error and the inputs' simple forms, which no resampling shows
_UNCORRECTED_PCT = 1.0  # water temperature, and the draught's departure from the curve's
_BEST_HULL_PCT = 3.0  # hardly any hull beats its curve by more, which bounds what the rest can hide
# For an input without a share: a usual level in its unit, a high loss for each unit at 8,000 kW, and the
# most of the rest that it is taken to explain when it is not logged at all.
_USUAL: dict[Cause, tuple[float, float, float]] = {"waves": (2.5, 1.5, 0.85), "wind": (50.0, 0.035, 0.2)}


def decompose(table: pl.DataFrame) -> MisoResult:
    """`table` is one voyage: time, usable, speed_kn, power_kw, expected_speed_kn and standard channels.

    Raises InputError where the log is too coarse, too short or too broken.
    """
    series = read_series(table)
    blocks = Blocks(series.times_s, series.barred)
    spectra = {name: blocks.transform(values) for name, values in series.inputs.items()}
    system = identify(list(spectra.values()), blocks.transform(series.ground_pct), blocks.interval_s)
    names = list(series.inputs)
    wind_in_blocks = slow_gain(system, names.index("wind")) if "wind" in names else None
    levels = fit_levels(series, blocks.interval_s, wind_in_blocks)

    losses_pct: dict[Cause, Array] = {}
    for index, (name, values) in enumerate(series.inputs.items()):
        if name == "current":
            # SOG - STW contains the output, so a fit would only find itself. It is the loss, by definition.
            losses_pct[name] = values
        elif name in levels.gains:
            gain = levels.gains[name][0]
            losses_pct[name] = gain * values + blocks.restore(spectra[name] * _departure(system, index, gain))
    rest_pct = series.ground_pct - sum(losses_pct.values())
    parts_pct = {
        "total": series.ground_pct,
        **{str(name): losses_pct.get(name) for name in UNITS},
        "rest": rest_pct,
    }

    compared = {"speed": series.ground_pct, **{str(name): series.inputs[name] for name in names}}
    compared["power"] = series.power_kw
    return MisoResult(
        performance_value_pct=float(rest_pct.mean()),
        uncertainty_pct=_uncertainty_pct(series, levels, losses_pct, float(rest_pct.mean())),
        total_pct=float(series.ground_pct.mean()),
        inputs=tuple(
            _response(names[index], index, system, levels, losses_pct, blocks) for index in system.order
        ),
        histories=table.select("time").with_columns(
            _history(f"{name}_kn", values, series, table.height) for name, values in parts_pct.items()
        ),
        correlation_names=tuple(compared),
        correlation=_correlation(np.array(list(compared.values()))),
        frequencies_hz=system.frequencies_hz,
        multiple_coherence=system.multiple_coherence,
        interval_s=blocks.interval_s,
        blocks=blocks.count,
        rows_used=len(series.rows),
        findings=(*series.findings, *_findings(series, levels, blocks)),
    )


def _departure(system: System, index: int, gain: float) -> Spectra:
    """At each frequency of a block, the response less the low-frequency gain. No coherence, no response."""
    response = np.where(system.coherent[index], system.transfer[index], 0)
    return np.append(0, np.repeat((response - gain) * (system.frequencies_hz > _SLOW_HZ), BAND_WIDTHS))


def _response(
    name: Cause, index: int, system: System, levels: Levels, losses_pct: dict[Cause, Array], blocks: Blocks
) -> InputResponse:
    gain, spread = levels.gains.get(name, (None, None))
    sign = 1 if name == "current" else -1
    if name == "current":
        gain = 1 + (gain or 0)  # the levels are fitted through the water
    delay, delay_spread = delay_s(system, index, sign) or (math.nan, math.inf)
    finest_s = blocks.interval_s / 2  # a logger may stamp its channels anywhere within its interval
    resolved = delay_spread <= max(finest_s, delay / 2) and delay >= -finest_s
    transfer = np.where(system.coherent[index], system.transfer[index], np.nan)
    return InputResponse(
        name=name,
        unit=UNITS[name],
        mean_coherence=float(system.coherence[index].mean()),
        gain=gain,
        gain_uncertainty=spread,
        loss_pct=float(losses_pct[name].mean()) if name in losses_pct else None,
        delay_s=delay if resolved else None,
        delay_uncertainty_s=max(delay_spread, finest_s) if resolved else None,
        coherence=system.coherence[index],
        partial_coherence=system.partial_coherence[index],
        conditioned_gain=np.abs(system.conditioned[index]),
        gain_by_frequency=np.abs(transfer),
        phase_deg=np.degrees(np.angle(sign * transfer)),
    )


def _uncertainty_pct(
    series: Series, levels: Levels, losses_pct: dict[Cause, Array], rest_pct: float
) -> float:
    """Weather without a share is still in the rest, so the interval widens by what it may have cost."""
    shares_pct = hidden_pct = 0.0
    for name in _WEATHER:
        level, gain, most = _USUAL[name]
        gain *= math.sqrt(8000 / float(np.median(series.power_kw)))
        if name in losses_pct:
            shares_pct += abs(float(losses_pct[name].mean()))
        elif name in series.inputs:
            hidden_pct += gain * abs(float(series.inputs[name].mean()))
        else:  # nothing says how rough it was, so most of the rest may be weather
            hidden_pct += max(gain * level, most * -rest_pct)
    hidden_pct = min(hidden_pct, max(-rest_pct, 0) + _BEST_HULL_PCT)
    return math.hypot(levels.rest_uncertainty_pct, _SHARE_ERROR * shares_pct, _UNCORRECTED_PCT, hidden_pct)


def _history(name: str, values_pct: Array | None, series: Series, height: int) -> pl.Series:
    column = np.full(height, np.nan)
    if values_pct is not None:
        column[series.rows] = values_pct * series.expected_kn / 100
    return pl.Series(name, column, nan_to_null=True)


def _correlation(rows: Array) -> Array:
    """NaN for a quantity that never changes."""
    covariance = np.cov(rows)
    spread = np.sqrt(np.diag(covariance))
    spread = np.where(spread > 1e-6, spread, np.nan)
    return np.asarray(covariance / np.outer(spread, spread))


def _findings(series: Series, levels: Levels, blocks: Blocks) -> list[Finding]:
    findings = []
    for name in _WEATHER:
        if name not in levels.gains:
            why = "could not be told from the rest" if name in series.inputs else "not logged, or too seldom"
            where = "the hull's figure" + "".join(
                f" or {other}" for other in _WEATHER if other in levels.gains
            )
            findings.append(
                Finding("miso_unidentified", f"{name.capitalize()} {why}: that loss is in {where}.")
            )
    if "current" in series.inputs:
        message = "Current is SOG less STW, so it includes any error of the speed log."
    else:
        message = "No SOG: the loss to current is not known."
    findings.append(Finding("miso_input", message, "note"))
    if blocks.interval_s > _FINE_INTERVAL_S:
        seconds, hours = blocks.interval_s, BLOCK * blocks.interval_s / HOUR_S
        message = f"Rows are {seconds:.0f} s apart: shorter delays do not show, and a block is {hours:.0f} h."
        findings.append(Finding("miso_coarse", message, "note"))
    return findings
