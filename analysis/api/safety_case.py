"""One sea, course and speed: the verdict and the advice. The command and the Safety pane both show this."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from analysis.findings import Finding
from analysis.reports import safety_sentences
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.advice import SafetyAdvice, advise, unsafe_neighbours
from analysis.seakeeping.safety.alternatives import Alternative
from analysis.seakeeping.safety.results import Assessment
from analysis.seakeeping.sea import Sea
from analysis.workspace.present_state import PresentShip


@dataclass(frozen=True)
class SafetyCase:
    """`model` is that of `present`. `measured` is a factor's name and its rms as measured on board."""

    present: PresentShip
    model: SeakeepingModel
    sea: Sea
    course_deg: float
    speed_kn: float
    measured: tuple[str, float] | None = None

    @cached_property
    def assessment(self) -> Assessment:
        return self.model.evaluate(self.sea, self.course_deg, self.speed_kn, self.measured)

    @cached_property
    def advice(self) -> SafetyAdvice:
        """Empty with a measurement, since that holds only for the present course and speed."""
        return (
            SafetyAdvice() if self.measured else advise(self.model, self.sea, self.course_deg, self.speed_kn)
        )

    @cached_property
    def unsafe_neighbours(self) -> list[Alternative]:
        """The courses and speeds close by that are not safe."""
        return unsafe_neighbours(self.model, self.sea, self.course_deg, self.speed_kn)

    @property
    def findings_besides_reasons(self) -> list[Finding]:
        """IMO's warnings and all findings, but for those that a reason for the verdict repeats."""
        judged = self.assessment
        kinds = {reason.kind for reason in judged.reasons}
        found = *judged.warnings, *judged.findings, *self.model.findings, *self.present.findings
        return [finding for finding in found if finding.kind not in kinds]

    def advice_lines(self, course_in_words: Callable[[float], str]) -> list[str]:
        return safety_sentences.advice_sentences(self.advice, course_in_words)

    def lines(self, course_in_words: Callable[[float], str]) -> list[str]:
        """The verdict, its reasons, the speed loss, the six factors and the advice."""
        judged = safety_sentences.assessment_lines(self.model, self.assessment)
        return [*judged, *self.advice_lines(course_in_words)]
