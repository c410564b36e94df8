"""Weather that stops the ship at this engine setting."""

from analysis.findings import Finding
from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs

NO_HEADWAY = Finding("no_headway", "At this engine setting the ship cannot keep headway, and may not steer.")


def headway_criteria(inputs: CriterionInputs) -> list[Criterion]:
    return [
        Criterion(
            kind=NO_HEADWAY.kind,
            label="no headway",
            message=NO_HEADWAY.message,
            measure=lambda exposure: exposure.no_headway,
            ispi_note="ISPI does not judge handling.",
        )
    ]
