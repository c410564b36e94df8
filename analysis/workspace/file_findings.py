"""Hands what was found in the log files to the voyages that it bears on."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.findings import Finding
from analysis.workspace.log_file import LogFile
from analysis.workspace.voyage_names import Voyage, voyages_within

_FINDINGS_OF_A_KIND = 8
_FILES_NAMED = 5


def findings_by_voyage(files: Sequence[LogFile], voyages: Sequence[Voyage]) -> dict[str, list[Finding]]:
    """A warning goes to the one or two voyages in its file. Under "" are the rest."""
    found: dict[str, dict[Finding, list[str]]] = {}
    for file in files:
        ids = [voyages[place].id for place in voyages_within(file, voyages)] if file.findings else []
        for finding in dict.fromkeys(file.findings):
            for voyage_id in ids if 0 < len(ids) <= 2 and finding.level != "note" else [""]:
                found.setdefault(voyage_id, {}).setdefault(finding, []).append(file.name)
    return {voyage_id: _in_brief(findings) for voyage_id, findings in found.items()}


def _in_brief(files_of: dict[Finding, list[str]]) -> list[Finding]:
    """Each with the files that it is about. A thousand daily files may all say the same."""
    alike: dict[tuple[str, str, str | None], list[Finding]] = {}
    for finding, files in files_of.items():
        more = len(files) - _FILES_NAMED
        names = ", ".join(files[:_FILES_NAMED]) + f" and {more:,} more" * (more > 0)
        named = replace(finding, message=f"{names}: {finding.message}")
        alike.setdefault((finding.kind, finding.level, finding.channel), []).append(named)
    brief = []
    for group in alike.values():
        brief += group[:_FINDINGS_OF_A_KIND]
        if (more := len(group) - _FINDINGS_OF_A_KIND) > 0:
            brief[-1] = replace(brief[-1], message=f"{brief[-1].message} And {more} more like it.")
    return brief
