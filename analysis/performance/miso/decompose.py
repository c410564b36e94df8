"""Splits one voyage's speed loss into current, waves, wind and the rest."""

import math

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.miso.blocks import BLOCK_ROWS, Spectra, WelchBlocks
from analysis.performance.miso.low_frequency import LowFrequencyGains, fit_low_frequency_gains
from analysis.performance.miso.result import InputName, InputResponse, MisoResult
from analysis.performance.miso.signals import UNITS, Signals, read_signals
from analysis.performance.miso.spectra import BAND_WIDTHS, FrequencyResponse, delay_s, identify, slow_gain
from analysis.units import HOUR_S

_WEATHER: tuple[InputName, ...] = ("waves", "wind")
# All of these are by judgement.
_SLOW_HZ = 1 / HOUR_S  # below this the low-frequency gain holds
_FINE_INTERVAL_S = 15.0  # a coarser log gets a note
_SHARE_ERROR = 0.15  # of the weather's loss: hindcast and model errors, which the jackknife misses
_UNCORRECTED_PCT = 1.0  # water temperature, and the draught's departure from the curve's
_BEST_HULL_PCT = 3.0  # few hulls beat their curve by more; this limits the weather hidden in the rest
# For an input that was not identified: its usual level, a high loss in % for each unit at _USUAL_POWER_KW,
# and the largest share of the rest that it may explain if it is not logged.
_USUAL: dict[InputName, tuple[float, float, float]] = {"waves": (2.5, 1.5, 0.85), "wind": (50.0, 0.035, 0.2)}
_USUAL_POWER_KW = 8000


def decompose(table: pl.DataFrame) -> MisoResult:
    """`table` is one voyage: time, usable, speed_kn, power_kw, expected_speed_kn and standard channels.

    Raises InputError where the log is too coarse, too short or too broken.
    """
    signals = read_signals(table)
    blocks = WelchBlocks(signals.times_s, signals.follows_unusable)
    spectra = {name: blocks.transform(values) for name, values in signals.inputs.items()}
    system = identify(list(spectra.values()), blocks.transform(signals.ground_pct), blocks.interval_s)
    names = list(signals.inputs)
    wind_in_blocks = slow_gain(system, names.index("wind")) if "wind" in names else None
    low_frequency = fit_low_frequency_gains(signals, blocks.interval_s, wind_in_blocks)

    losses_pct: dict[InputName, Array] = {}
    for index, (name, values) in enumerate(signals.inputs.items()):
        if name == "current":
            # SOG - STW is the loss by definition. It contains the output, so a fit to it would be circular.
            losses_pct[name] = values
        elif name in low_frequency.gains:
            gain = low_frequency.gains[name][0]
            fast_pct = blocks.restore(spectra[name] * _response_above_gain(system, index, gain))
            losses_pct[name] = gain * values + fast_pct
    rest_pct = signals.ground_pct - sum(losses_pct.values())
    parts_pct = {
        "total": signals.ground_pct,
        **{str(name): losses_pct.get(name) for name in UNITS},
        "rest": rest_pct,
    }

    compared = {"speed": signals.ground_pct, **{str(name): signals.inputs[name] for name in names}}
    compared["power"] = signals.power_kw
    return MisoResult(
        performance_value_pct=float(rest_pct.mean()),
        uncertainty_pct=_uncertainty_pct(signals, low_frequency, losses_pct, float(rest_pct.mean())),
        total_pct=float(signals.ground_pct.mean()),
        inputs=tuple(
            _response(names[index], index, system, low_frequency, losses_pct, blocks)
            for index in system.order
        ),
        histories=table.select("time").with_columns(
            _history(f"{name}_kn", values, signals, table.height) for name, values in parts_pct.items()
        ),
        correlation_names=tuple(compared),
        correlation=_correlation(np.array(list(compared.values()))),
        frequencies_hz=system.frequencies_hz,
        multiple_coherence=system.multiple_coherence,
        interval_s=blocks.interval_s,
        blocks=blocks.count,
        rows_used=len(signals.rows),
        findings=(*signals.findings, *_findings(signals, low_frequency, blocks)),
    )


def _response_above_gain(system: FrequencyResponse, index: int, gain: float) -> Spectra:
    """The response minus the low-frequency gain, at each frequency. An incoherent response counts as 0."""
    response = np.where(system.coherent[index], system.transfer[index], 0)
    return np.append(0, np.repeat((response - gain) * (system.frequencies_hz > _SLOW_HZ), BAND_WIDTHS))


def _response(
    name: InputName,
    index: int,
    system: FrequencyResponse,
    low_frequency: LowFrequencyGains,
    losses_pct: dict[InputName, Array],
    blocks: WelchBlocks,
) -> InputResponse:
    gain, uncertainty = low_frequency.gains.get(name, (None, None))
    sign = 1 if name == "current" else -1
    if name == "current":
        gain = 1 + (gain or 0)  # the low-frequency gains are fitted to speed through water
    delay, delay_uncertainty = delay_s(system, index, sign) or (math.nan, math.inf)
    finest_s = blocks.interval_s / 2  # a logger may stamp its channels anywhere within its interval
    resolved = delay_uncertainty <= max(finest_s, delay / 2) and delay >= -finest_s
    transfer = np.where(system.coherent[index], system.transfer[index], np.nan)
    return InputResponse(
        name=name,
        unit=UNITS[name],
        mean_coherence=float(system.coherence[index].mean()),
        gain=gain,
        gain_uncertainty=uncertainty,
        loss_pct=float(losses_pct[name].mean()) if name in losses_pct else None,
        delay_s=delay if resolved else None,
        delay_uncertainty_s=max(delay_uncertainty, finest_s) if resolved else None,
        coherence=system.coherence[index],
        partial_coherence=system.partial_coherence[index],
        conditioned_gain=np.abs(system.conditioned[index]),
        gain_by_frequency=np.abs(transfer),
        phase_deg=np.degrees(np.angle(sign * transfer)),
    )


def _uncertainty_pct(
    signals: Signals, low_frequency: LowFrequencyGains, losses_pct: dict[InputName, Array], rest_pct: float
) -> float:
    """The 95 % half-width of the hull's value. Weather that was not identified makes it wider."""
    shares_pct = hidden_pct = 0.0
    for name in _WEATHER:
        level, gain, max_share = _USUAL[name]
        gain *= math.sqrt(_USUAL_POWER_KW / float(np.median(signals.power_kw)))
        if name in losses_pct:
            shares_pct += abs(float(losses_pct[name].mean()))
        elif name in signals.inputs:
            hidden_pct += gain * abs(float(signals.inputs[name].mean()))
        else:  # nothing says how rough it was, so most of the rest may be weather
            hidden_pct += max(gain * level, max_share * -rest_pct)
    hidden_pct = min(hidden_pct, max(-rest_pct, 0) + _BEST_HULL_PCT)
    return math.hypot(
        low_frequency.rest_uncertainty_pct, _SHARE_ERROR * shares_pct, _UNCORRECTED_PCT, hidden_pct
    )


def _history(name: str, values_pct: Array | None, signals: Signals, height: int) -> pl.Series:
    column = np.full(height, np.nan)
    if values_pct is not None:
        column[signals.rows] = values_pct * signals.expected_kn / 100
    return pl.Series(name, column, nan_to_null=True)


def _correlation(rows: Array) -> Array:
    """The correlation matrix. NaN for a quantity that never changes."""
    covariance = np.cov(rows)
    sd = np.sqrt(np.diag(covariance))
    sd = np.where(sd > 1e-6, sd, np.nan)
    return np.asarray(covariance / np.outer(sd, sd))


def _findings(signals: Signals, low_frequency: LowFrequencyGains, blocks: WelchBlocks) -> list[Finding]:
    findings = []
    for name in _WEATHER:
        if name not in low_frequency.gains:
            why = "could not be told from the rest" if name in signals.inputs else "not logged, or too seldom"
            where = "the hull's figure" + "".join(
                f" or {other}" for other in _WEATHER if other in low_frequency.gains
            )
            findings.append(
                Finding("miso_unidentified", f"{name.capitalize()} {why}: that loss is in {where}.")
            )
    if "current" in signals.inputs:
        message = "Current is SOG less STW, so it includes any error of the speed log."
    else:
        message = "No SOG: the loss to current is not known."
    findings.append(Finding("miso_input", message, "note"))
    if blocks.interval_s > _FINE_INTERVAL_S:
        seconds, hours = blocks.interval_s, BLOCK_ROWS * blocks.interval_s / HOUR_S
        message = f"Rows are {seconds:.0f} s apart: shorter delays do not show, and a block is {hours:.0f} h."
        findings.append(Finding("miso_coarse", message, "note"))
    return findings
