"""Groups small daily files by month: opening such a file takes longer than reading its rows."""

from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import PurePath

from analysis.readers.logs.cells.dates import date_in_name, series_of

# By judgement:
_MOST_BYTES = 2_000_000
_LEAST_DAYS = 12  # fewer files in a month may each be a voyage


def read_together(sizes: Mapping[str, int]) -> list[tuple[str, ...]]:
    """The files' names in groups to read as one. Files of the latest month stay apart: it still grows."""
    months: dict[str, dict[str, list[str]]] = {}
    groups: list[tuple[str, ...]] = []
    for name, size in sizes.items():
        path = PurePath(name)
        day_ms = date_in_name(path.name)
        if day_ms and size <= _MOST_BYTES and path.suffix.lower() in (".csv", ".tsv", ".txt"):
            month = f"{datetime.fromtimestamp(day_ms / 1000, UTC):%Y%m}"
            months.setdefault(series_of(name), {}).setdefault(month, []).append(name)
        else:
            groups.append((name,))
    for series in months.values():
        for month, names in series.items():
            is_whole = len(names) >= _LEAST_DAYS and month != max(series)
            groups += [tuple(names)] if is_whole else [(name,) for name in names]
    order = {name: place for place, name in enumerate(sizes)}
    return sorted(groups, key=lambda names: order[names[0]])
