"""Parametric roll, lost stability on a crest, and roll that is too much for the lashings or the crew."""

from dataclasses import replace
from math import log, sqrt

from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs

PARAMETRIC_ROLL, STABILITY_ON_CREST = "parametric_roll", "stability_on_crest"
_LARGEST_OVER_RMS = 3.72  # sqrt(2 ln 1000): the largest of 1,000 Rayleigh peaks, or about three hours
# With no period or direction, the worst sea's larger roll adds damping. The bridge's acceleration then came
# out up to 1.8 % below that of a known sea, in a million random cases. So its limits are 3 % lower.
_WORST_SEA_MARGIN = 0.97
_ISPI_ALLOWS_MORE = "ISPI allows more roll than crew and lashings can bear."


def rolling_criteria(inputs: CriterionInputs) -> list[Criterion]:
    return [*_stability_in_waves(), *_heavy_rolling(inputs)]


def _stability_in_waves() -> list[Criterion]:
    parametric_onset = Criterion(
        kind=PARAMETRIC_ROLL,
        label="parametric roll",
        message="Parametric roll can start: the waves vary her GM in time with her roll.",
        measure=lambda exposure: exposure.rolling.parametric_onset,
        ispi_note="ISPI cannot see parametric roll.",
        roll_kind="stability",
    )
    parametric_large = replace(
        parametric_onset,
        message="Parametric roll: the waves vary her GM in time with her roll. "
        "It can grow large very suddenly.",
        measure=lambda exposure: exposure.rolling.parametric_large,
        danger=1,
    )
    on_crest = Criterion(
        kind=STABILITY_ON_CREST,
        label="stability on a crest",
        message="A crest that stays amidships can take all her GM, and she may heel suddenly. Slow down.",
        measure=lambda exposure: exposure.rolling.crest_loss,
        ispi_note="ISPI cannot see the loss of stability on a crest.",
        roll_kind="stability",
        bars_advice=True,
    )
    return [parametric_large, parametric_onset, on_crest]


def _heavy_rolling(inputs: CriterionInputs) -> list[Criterion]:
    limits, lashing_deg = inputs.limits, inputs.lashing_deg
    lashing = f"{'her' if limits.lashing_roll_deg else 'an assumed'} lashing limit of {lashing_deg:g} deg"
    # The rms at which Rayleigh peaks pass ISPI's limit of lateral acceleration with the allowed probability.
    bridge_danger_g = limits.lateral_acceleration_g / sqrt(-2 * log(limits.lateral_acceleration_probability))
    bridge = Criterion(
        kind="bridge_lateral_acceleration",
        label="bridge acceleration",
        message="Lateral acceleration on the bridge is {value:.2f} g rms. Work stops at "
        f"{limits.working_lateral_rms_g:g} g; from {bridge_danger_g:.2f} g people are thrown.",
        measure=lambda exposure: exposure.rolling.bridge_rms_g,
        caution=limits.caution_level * min(limits.working_lateral_rms_g, bridge_danger_g),
        danger=bridge_danger_g,
        ispi_note="ISPI takes lateral acceleration on deck, and it is greater on the bridge.",
        roll_kind="acceleration",
    )
    bridge_in_worst_sea = replace(
        bridge,
        measure=lambda exposure: exposure.rolling.bridge_rms_g * exposure.cases.lacks_period_or_angle,
        caution=_WORST_SEA_MARGIN * bridge.caution,
        danger=_WORST_SEA_MARGIN * bridge.danger,
    )
    return [
        Criterion(
            kind="roll_lashing_limit",
            label="lashings at risk",
            message=f"She may roll to {{value:.0f}} deg, {{how}} {lashing}.",
            measure=lambda exposure: _LARGEST_OVER_RMS * exposure.rolling.rms_deg,
            caution=limits.caution_level * lashing_deg,
            danger=lashing_deg,
            ispi_note=_ISPI_ALLOWS_MORE,
            roll_kind="angle",
        ),
        bridge,
        bridge_in_worst_sea,
        Criterion(
            kind="roll_working_limit",
            label="heavy rolling",
            message="She rolls {value:.1f} deg rms, "
            f"and the working limit is {limits.working_roll_rms_deg:g}.",
            measure=lambda exposure: exposure.rolling.rms_deg,
            caution=limits.caution_level * limits.working_roll_rms_deg,
            ispi_note=_ISPI_ALLOWS_MORE,
            roll_kind="angle",
        ),
    ]
