"""Finds the columns that give each row its time."""

from collections.abc import Sequence

from analysis.errors import InputError
from analysis.readers.logs.cells.dates import DAY_MS, clock_ms, date_readings, split_stamp
from analysis.readers.logs.cells.times import number_scale
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, candidates

_FIELDS = ("year", "month", "day", "hour", "minute", "second")
CELLS_TO_JUDGE_BY = 5


def find_clock(table: RawTable, columns: tuple[Column, ...], given: Sequence[Column]) -> Clock:
    clock = _given_clock(table, given) if given else _recognised_clock(table, columns)
    if clock is None:
        names = ", ".join(column.name for column in columns[:12]) + (", ..." if len(columns) > 12 else "")
        fix = 'Each row needs its date and time. If a column has them, name it: [columns] time = { from = "..." }.'
        raise InputError(f"has no column of dates among {names}", fix, file=table.name)
    return clock


def _kind(table: RawTable, column: Column, numbers_count: bool = True) -> str:
    """What most of the first cells are: a stamp, a date, a clock time, or none of these."""
    kinds = [_cell_kind(cell, numbers_count) for cell in table.examples(column.place)[:CELLS_TO_JUDGE_BY]]
    if 2 * (kinds.count("stamp") + kinds.count("date")) >= len(kinds) > 0:
        return "stamp" if "stamp" in kinds else "date"
    return "clock" if 2 * kinds.count("clock") > len(kinds) else ""


def _cell_kind(cell: str, numbers_count: bool) -> str:
    if cell.replace(".", "").replace(",", "").isdigit() and cell.count(".") < 2 and not numbers_count:
        return ""
    stamp = split_stamp(cell)
    if date_readings(stamp.date) and not stamp.date.startswith(("1899", "1900", "1904")):
        return "stamp" if stamp.clock_ms else "date"
    if scale := number_scale(cell):
        return "date" if scale == DAY_MS and cell.isdigit() else "stamp"
    return "clock" if clock_ms(cell) is not None else ""


def _given_clock(table: RawTable, given: Sequence[Column]) -> Clock:
    if len(given) >= 3 and not _kind(table, given[0]).startswith(("stamp", "date")):
        return Clock(list(given[:6]))
    date, *rest = given
    time_of_day = (
        rest.pop(0)
        if rest and _kind(table, date) == "date" and "zone" not in concepts_in(rest[0].words)
        else None
    )
    return Clock([date], time_of_day, rest[0] if rest else None)


def _recognised_clock(table: RawTable, columns: tuple[Column, ...]) -> Clock | None:
    found = candidates(columns)
    ranked = sorted(found.get("time", []), key=lambda pair: (_preference(pair[0]), len(pair[1].unknown)))
    kinds = {column: _kind(table, column) for column, _ in ranked}
    fields = {name: found[name][0][0] for name in _FIELDS if name in found}
    dated = [column for column, kind in kinds.items() if kind in ("stamp", "date")]
    clocks = [column for column, kind in kinds.items() if kind == "clock"]
    if not dated and fields.keys() >= set(_FIELDS[:3]):
        count = next((place for place, name in enumerate(_FIELDS) if name not in fields), len(_FIELDS))
        return Clock([fields[name] for name in _FIELDS[:count]], clocks[0] if clocks and count == 3 else None)
    for column in columns[:3] if not dated else ():
        if "other" not in concepts_in(column.words) and table.sample(column.place):
            kinds[column] = _kind(table, column, numbers_count=False)
            dated += [column] * (kinds[column] in ("stamp", "date"))
    if not dated:
        return None
    best = [column for column in dated if _preference(column) == _preference(dated[0])]
    date = next((column for column in best if kinds[column] == "stamp"), best[0])
    if kinds[date] == "stamp":
        return Clock([date])
    beside = [column for column in columns if column.place == date.place + 1 and column not in kinds]
    clocks += [
        column
        for column in beside
        if ":" in "".join(table.sample(column.place))
        and not concepts_in(column.words) & {"steaming", "other"}
        and column.words.lower() not in ("hours", "hrs")
        and _kind(table, column) == "clock"
    ]
    if "hour" in fields and fields["hour"].words.lower() in ("hour", "hr", "stunde"):
        clocks.append(fields["hour"])
    # A date and a time belong together only if both are UTC or both are the ship's.
    clocks.sort(
        key=lambda column: (
            _preference(column)[0] != _preference(date)[0],
            abs(column.place - date.place - 1),
        )
    )
    if not clocks and (stamps := [column for column in dated if kinds[column] == "stamp"]):
        return Clock(stamps[:1])
    return Clock([date], clocks[0] if clocks else None)


def _preference(column: Column) -> tuple[int, bool]:
    concepts = concepts_in(column.words)
    return (0 if "utc" in concepts else 2 if "local" in concepts else 1), "end" not in concepts
