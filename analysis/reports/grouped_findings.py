"""Groups the findings that many voyages share, so that each is shown once."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from analysis.findings import Finding
from analysis.performance.results import VoyageResult

_LISTED_IDS = 3
_LEAST_FOR_THE_SHIP = 4  # voyages
_FIGURES = re.compile(r"[-+]?\d[\d.,:-]*( (minute|hour|day|month|row|report|gap)s?)?")


@dataclass(frozen=True)
class FindingGroup:
    """Findings that differ only in their figures. `example` is the latest."""

    example: Finding
    voyages: tuple[str, ...]
    varies: bool

    def named(self, of_all: int) -> str:
        if len(self.voyages) == of_all > 1 and not self.varies:
            return "all voyages"
        if self.varies:
            return f"{self.voyages[-1]}, and {len(self.voyages) - 1} more like it"
        more = len(self.voyages) - _LISTED_IDS
        return ", ".join(self.voyages[:_LISTED_IDS]) + f" and {more} more" * (more > 0)


def _likeness(finding: Finding) -> tuple[object, ...]:
    """Equal for findings that read alike but for their figures. It only shortens a printed list."""
    return finding.kind, finding.level, finding.channel, _FIGURES.sub("", finding.message)[:24]


def grouped_findings(voyages: Sequence[VoyageResult]) -> list[FindingGroup]:
    """The worst first. Up to three variants of a finding are kept apart, each with its own figures."""
    alike: dict[tuple[object, ...], dict[Finding, list[str]]] = {}
    for voyage in voyages:
        for finding in voyage.findings:
            alike.setdefault(_likeness(finding), {}).setdefault(finding, []).append(voyage.id)
    order, groups = {voyage.id: place for place, voyage in enumerate(voyages)}, []
    for found in alike.values():
        if len(found) <= _LISTED_IDS:
            groups += [FindingGroup(finding, tuple(ids), False) for finding, ids in found.items()]
        else:
            names = sorted({name for ids in found.values() for name in ids}, key=order.__getitem__)
            latest = next(finding for finding, ids in found.items() if names[-1] in ids)
            groups.append(FindingGroup(latest, tuple(names), len(names) > 1))
    return sorted(groups, key=lambda group: group.example.rank)


def about_the_ship(voyages: Sequence[VoyageResult]) -> list[Finding]:
    """Warnings that most voyages have, word for word. They are about the ship, not a voyage."""
    counts = Counter(each for voyage in voyages for each in voyage.findings if each.level == "warning")
    least = max(sum(voyage.is_sound for voyage in voyages) / 2, _LEAST_FOR_THE_SHIP - 1)
    return [finding for finding, count in counts.most_common() if count > least]
