"""Weather in which small computed motions do not prove safety: a storm, or a sea that cannot be right."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from analysis.findings import Finding
from analysis.seakeeping.cases import NO_WIND_SEA, SEA_TOO_LOW, STORM_WIND, TOO_STEEP
from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs
from analysis.seakeeping.safety.exposure import Exposure
from analysis.seakeeping.sea import is_storm


def doubtful_weather_criteria(inputs: CriterionInputs) -> list[Criterion]:
    return [
        _caution(
            STORM_WIND,
            "storm wind",
            lambda exposure: is_storm(exposure.cases.wind_ms),
            ispi_note="ISPI does not judge the wind.",
        ),
        _caution(SEA_TOO_LOW, "sea too low", lambda exposure: exposure.cases.too_low),
        _caution(NO_WIND_SEA, "wind sea not known", lambda exposure: exposure.cases.wind_sea_lacking),
        _caution(TOO_STEEP, "waves too steep to be real", lambda exposure: exposure.cases.too_steep),
    ]


def _caution(
    finding: Finding,
    label: str,
    measure: Callable[[Exposure], ArrayLike],
    ispi_note: str = "ISPI is only as good as the sea that is given.",
) -> Criterion:
    return Criterion(
        kind=finding.kind,
        label=label,
        message=finding.message,
        measure=measure,
        ispi_note=ispi_note,
        is_unavoidable=True,
    )
