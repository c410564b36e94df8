"""Surf-riding and successive high waves from astern: two danger zones of IMO MSC.1/Circ.1228."""

from dataclasses import replace

from analysis.seakeeping.safety import imo
from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs

SURF_RIDING, HIGH_WAVES = imo.WARNINGS[imo.SURF_RIDING], imo.WARNINGS[imo.HIGH_WAVES]
_ISPI_NOTE = "ISPI cannot see the dangers of a following sea."


def following_sea_criteria(inputs: CriterionInputs) -> list[Criterion]:
    high_sea_m = imo.HIGH_SEA * inputs.body.lpp_m
    surf_riding = Criterion(
        kind=SURF_RIDING.kind,
        label="surf-riding",
        message=SURF_RIDING.message,
        measure=lambda exposure: exposure.imo[:, imo.SURF_RIDING],
        ispi_note=_ISPI_NOTE,
        bars_advice=True,
    )
    surf_riding_in_high_sea = replace(
        surf_riding,
        measure=lambda exposure: (
            exposure.imo[:, imo.SURF_RIDING] & (exposure.cases.total_height_m > high_sea_m)
        ),
        danger=1,
    )
    high_waves = Criterion(
        kind=HIGH_WAVES.kind,
        label="high waves from astern",
        message=HIGH_WAVES.message,
        measure=lambda exposure: exposure.imo[:, imo.HIGH_WAVES],
        ispi_note=_ISPI_NOTE,
        bars_advice=True,
    )
    return [surf_riding_in_high_sea, surf_riding, high_waves]
