"""What a MISO decomposition finds. Losses have ISO 19030's sign: negative is slower."""

from dataclasses import dataclass
from typing import Literal

import polars as pl

from analysis.array_types import Array
from analysis.findings import Finding

InputName = Literal["current", "waves", "wind"]


@dataclass(frozen=True)
class InputResponse:
    """How speed responds to one input. Gains are per cent of speed for each `unit` of the input.

    `gain` and `loss_pct` are None where the input could not be identified, and `delay_s` where the phase
    does not show it. Uncertainties are 95 % half-widths. The arrays follow MisoResult.frequencies_hz.
    """

    name: InputName
    unit: str
    mean_coherence: float
    gain: float | None
    gain_uncertainty: float | None
    loss_pct: float | None
    delay_s: float | None
    delay_uncertainty_s: float | None
    coherence: Array  # ordinary
    partial_coherence: Array  # with the inputs before it taken out
    conditioned_gain: Array  # the size of the paper's L: it includes what later inputs share with this one
    gain_by_frequency: Array  # the size of H, this input's own effect; NaN where it is not coherent
    phase_deg: Array  # of H, negative for a lag; NaN likewise


@dataclass(frozen=True)
class MisoResult:
    """`histories` has a row for each row given: time, total_kn, current_kn, waves_kn, wind_kn, rest_kn.

    The parts add up to the total. Rows not used, and inputs that were not identified, are null.
    """

    performance_value_pct: float  # the mean of the rest: the hull, and whatever was not identified
    uncertainty_pct: float
    total_pct: float  # over ground where SOG is logged
    inputs: tuple[InputResponse, ...]  # most coherent first
    histories: pl.DataFrame
    correlation_names: tuple[str, ...]
    correlation: Array
    frequencies_hz: Array
    multiple_coherence: Array
    interval_s: float
    blocks: int
    rows_used: int
    findings: tuple[Finding, ...]
