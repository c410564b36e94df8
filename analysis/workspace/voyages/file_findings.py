"""Merges the findings of a ship's log files, so that each is reported once."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.findings import Finding
from analysis.workspace.voyages.log_file import LogFile

_FILES_NAMED = 3
_UNREADABLE_NAMED = 8
# These give a count and an example, which differ from file to file.
_COUNTED = ("bad_row", "bad_value", "duplicate_time", "ambiguous_number", "ambiguous_date", "out_of_range")


def ship_findings(files: Sequence[LogFile]) -> list[Finding]:
    return merge_findings(
        [(name, each.finding) for file in files for each in file.findings for name in each.names]
    )


def merge_findings(found: Sequence[tuple[str, Finding]]) -> list[Finding]:
    """Merge like findings, and name their files. A thousand daily files may all have the same one."""
    alike: dict[object, dict[str, Finding]] = {}
    unreadable: list[str] = []
    for name, finding in found:
        key: object = (finding.kind, finding.level, finding.channel) if finding.kind in _COUNTED else finding
        # Each unreadable file needs its own fix, but a folder of pictures should get one line.
        if finding.kind == "unreadable":
            if name not in unreadable[:_UNREADABLE_NAMED]:
                unreadable.append(name)
            key = finding if len(unreadable) <= _UNREADABLE_NAMED else finding.kind
        alike.setdefault(key, {}).setdefault(name, finding)
    return [_merged(by_file) for by_file in alike.values()]


def _merged(by_file: dict[str, Finding]) -> Finding:
    names, first = list(by_file), next(iter(by_file.values()))
    if len(set(by_file.values())) > 1:
        more = f"{len(names) - 1:,} more files have" if len(names) > 2 else f"{names[1]} has"
        return replace(first, message=f"{names[0]}: {first.message} {more} the like.")
    named = ", ".join(names) if len(names) <= _FILES_NAMED else f"{names[0]} and {len(names) - 1:,} more"
    return replace(first, message=f"{named}: {first.message}")
