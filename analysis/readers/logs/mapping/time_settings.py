"""Decides the order of day and month, and the time zone, of a table's times."""

import re
from pathlib import PurePath

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.cells.dates import ZONE_HOURS, Stamp, split_stamp, zone_ms
from analysis.readers.logs.cells.times import each_spelling, number_scale, packed_clocks_ms, stamps_ms
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.vocabulary import concepts_in, folded
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, Feed, candidates
from analysis.readers.logs.mapping.date_order import (
    needs_order,
    resolve_order,
    was_swapped,
    years_after_year_first,
)
from analysis.readers.logs.mapping.number_times import clock_digits
from analysis.readers.logs.mapping.sample import finite_median
from analysis.readers.logs.mapping.start_times import resolve_start
from analysis.readers.logs.mapping.time_columns import CELLS_TO_JUDGE_BY
from analysis.readers.logs.values.cell_reader import CellReader
from analysis.ship.log_format import DateOrder, LogFormat, fixed_offset
from analysis.units import DAY_MS, HOUR_MS

_ZONE_WORDS = frozenset({"utc", "local"})
# The limits below are set by judgement.
_LEAST_CLEAR_YEARS = 10  # between a date as ddmmyy and as yymmdd
_LEAST_ZONE_MS = HOUR_MS / 4
_CLEAR_LONGITUDES_DEG = (25, 170)  # here a zone's sign follows the longitude's


def resolve_dates(
    clock: Clock, table: RawTable, columns: tuple[Column, ...], settings: LogFormat, usual: DateOrder | None
) -> None:
    if not clock.dates:
        clock.note("The rows have only a time of day; the date is taken from the file's name.")
    elif len(clock.dates) > 1:
        clock.example = "2000-01-01 00:00:00"[: (10, 16, 16, 19)[len(clock.dates) - 3]]
        clock.date_only = len(clock.dates) == 3 and clock.time_of_day is None
    elif not clock.epoch:
        column = clock.dates[0]
        first = pl.Series(table.examples(column.place)[:CELLS_TO_JUDGE_BY], dtype=pl.String)
        cells = clock.date_cells(lambda place: first).to_list()
        clock.example, clock.order = max(cells, key=len, default=""), settings.date_order
        stamps = [split_stamp(cell) for cell in cells]
        timeless = clock.time_of_day is None and not any(stamp.clock_ms for stamp in stamps)
        # A workbook holds real dates, and as text any that the spreadsheet could not read.
        mixed = not table.separator and not table.survey(column.place).str.contains(r"^\d{4}").all()
        stamps = _surveyed_stamps(clock, table) if mixed else stamps
        if clock.order is None and needs_order(stamps):
            if any(folded(each.name) == "typeofmobile" for each in columns):
                usual = "day_first"  # as in all of the Danish Maritime Authority's AIS files
            _resolve_order(clock, table, stamps, "period_h" in candidates(columns), usual)
        if clock.order and mixed and was_swapped(stamps, clock.order):
            clock.swapped = True
            clock.note("The spreadsheet had taken day for month in some dates; they are turned back.")
        clock.date_only = (
            timeless
            and not clock.undecided
            and (clock.has_six_digit_dates or _has_no_time(table, column, clock.order))
        )
    if clock.date_only:
        clock.note("The dates have no time of day; 12:00 is taken.")
        _report_unread_time(clock, table, columns)
    if not clock.undecided:
        resolve_start(clock, table, columns)


def _report_unread_time(clock: Clock, table: RawTable, columns: tuple[Column, ...]) -> None:
    for column, meaning in candidates(columns).get("time", []):
        cells = table.sample(column.place)
        if (
            meaning.concepts <= {"time", *_ZONE_WORDS}
            and column not in clock.dates
            and any(re.fullmatch(r"\d{4,6}", cell) for cell in cells)
        ):
            message = (
                f"{column.name} is not used: its numbers are not hhmm or hhmmss. Write them as 12:30:00."
            )
            clock.findings.append(Finding("bad_value", message, channel="time"))


def _resolve_order(
    clock: Clock, table: RawTable, stamps: list[Stamp], daily: bool, usual: DateOrder | None
) -> None:
    header, file_name = clock.dates[0].name, PurePath(table.name).name
    choice = resolve_order(stamps, lambda: _surveyed_stamps(clock, table), header, file_name, daily, usual)
    clock.order, clock.undecided = choice.order, choice.order is None
    if choice.order and choice.reason:
        clock.borrows_order = choice.is_from_other_files
        clock.shows_order = not clock.borrows_order
        clock.note(f"Dates are read {choice.order.replace('_', ' ')}: {choice.reason}.")
    if choice.order or (clock.has_six_digit_dates and _take_gps_order(clock, table)):
        return
    example = next(stamp.date for stamp in stamps if needs_order([stamp]))
    message = (
        f"A date such as {example} may have the day or the month first, so no row is used. "
        'In ship.toml under [log], set date_order = "day_first" or "month_first".'
    )
    clock.findings.append(Finding("ambiguous_date", message, "fault", "time"))


def _take_gps_order(clock: Clock, table: RawTable) -> bool:
    """Read a date beside hhmmss as ddmmyy, like NMEA 0183. Warn if yymmdd is nearly as recent."""
    years = years_after_year_first(_surveyed_stamps(clock, table))
    if clock.clock_digits != 6 or years is None or years < 0:
        return False
    clock.order, clock.undecided = "day_first", False
    message = f"{clock.dates[0].name} is read as ddmmyy, as a GPS writes it; [log] date_order changes that."
    if years < _LEAST_CLEAR_YEARS:
        clock.findings.append(Finding("ambiguous_date", message, channel="time"))
    else:
        clock.note(message)
    return True


def _surveyed_stamps(clock: Clock, table: RawTable) -> list[Stamp]:
    """Timestamps from all through the table. They are cut to the hour, so that there are few to parse."""
    dates = clock.date_cells(table.survey)
    if clock.time_of_day is None:
        by_hour = dates.drop_nulls().str.replace(r":\d\d(:\d\d[.\d]*)?", ":00").unique(maintain_order=True)
        return [split_stamp(cell) for cell in by_hour]
    hours = clock.times_of_day(table.survey(clock.time_of_day.place)) // HOUR_MS
    rows = pl.DataFrame({"date": dates, "ms": hours * HOUR_MS}).drop_nulls("date").unique(maintain_order=True)
    return [Stamp(split_stamp(date).date, ms) for date, ms in rows.iter_rows()]


def _has_no_time(table: RawTable, column: Column, order: DateOrder | None) -> bool:
    """Whether the cells are dates alone. A workbook adds 00:00 to those; in a text file, 00:00 is meant."""
    first = table.examples(column.place)[:CELLS_TO_JUDGE_BY]
    if table.separator and any(split_stamp(cell).clock_ms is not None for cell in first):
        return False
    if any(cell.endswith("Z") or number_scale(cell) not in (None, DAY_MS) for cell in first):
        return False
    times = stamps_ms(table.survey(column.place), first[0] if first else "", order)
    return not (times % DAY_MS).max()


def resolve_zone(clock: Clock, table: RawTable, columns: tuple[Column, ...], settings: LogFormat) -> None:
    """Take the zone from the cells, else the header, else a zone column, else ship.toml, else UTC."""
    main = clock.time_of_day or clock.dates[0]
    concepts = concepts_in(main.words) & _ZONE_WORDS or concepts_in(clock.columns[0].words) & _ZONE_WORDS
    stamp = split_stamp(clock.example)
    if clock.time_of_day and (cells := table.examples(clock.time_of_day.place)):
        clock.has_clock_offsets = all(split_stamp(cell).offset_ms for cell in cells)
    is_unix_time = number_scale(clock.example) not in (None, DAY_MS)
    if (
        stamp.offset_ms is not None
        or "/" in stamp.zone
        or is_unix_time
        or clock.epoch
        or clock.has_clock_offsets
    ):
        clock.zone_column = None
        return
    stated = re.search(r"(?:UTC|GMT) ?[+-] ?\d[\d:]*", main.name.upper())
    if clock.zone_column is None and stated and fixed_offset(stated[0]) is not None:
        clock.zone = stated[0]
        return
    hours = next(
        (ZONE_HOURS[name] for name in re.findall(r"\((\w+)\)", main.name) if name in ZONE_HOURS), None
    )
    if clock.zone_column is None and hours is not None:
        clock.zone = f"{hours:+d}"
        return
    if clock.zone_column is None and "utc" in concepts:
        return
    found = candidates(columns)
    for column, _ in found.get("zone", []) if clock.zone_column is None else ():
        is_wave_period = (
            column.words.lower().startswith("tz") and "wave_height_m" in found and "local" not in concepts
        )
        cells = table.examples(column.place)
        if (
            cells
            and not is_wave_period
            and all(zone_ms(cell) is not None for cell in cells[:CELLS_TO_JUDGE_BY])
        ):
            clock.zone_column = column
            return
    if clock.zone_column is not None:
        return
    clock.zone = settings.time_zone
    if clock.zone is None and stamp.zone:
        message = f"{stamp.zone} may be one of several zones, so times are taken as UTC; see [log] time_zone."
        clock.findings.append(Finding("ambiguous_zone", message, channel="time"))
    elif clock.zone is None and ("local" in concepts or _differs_from_utc(clock, table, columns)):
        message = f"{main.name} is ship's time with no zone, and is taken as UTC; see [log] time_zone."
        clock.findings.append(Finding("ambiguous_zone", message, channel="time"))
    elif clock.zone is None and not clock.date_only and not clock.undecided:
        clock.note("Times name no zone and are taken as UTC; [log] time_zone changes that.")


def _differs_from_utc(clock: Clock, table: RawTable, columns: tuple[Column, ...]) -> bool:
    """Whether a stamp has another time of day than a column of UTC beside it."""
    if clock.time_of_day or clock.date_only or clock.undecided:
        return False
    for column, meaning in candidates(columns).get("time", []):
        if "utc" in meaning.concepts and (digits := clock_digits(table, column)):
            ahead_ms = clock.as_written(table.survey) - packed_clocks_ms(table.survey(column.place), digits)
            return _LEAST_ZONE_MS < finite_median((ahead_ms % DAY_MS).to_numpy()) < DAY_MS - _LEAST_ZONE_MS
    return False


def resolve_zone_sign(clock: Clock, table: RawTable, feeds: dict[str, Feed], settings: LogFormat) -> None:
    """Decide the sign of a zone column. China is UTC+8, but a navigator's zone description for it is -8."""
    if (column := clock.zone_column) is None:
        return
    positive, reason = settings.zone_positive, ""
    if positive is None and "lon" in feeds:
        reader = CellReader(table, settings)
        lon = reader.read(table.survey((part := feeds["lon"].parts[0]).column.place), part)
        if side := feeds.get("lon_side"):
            lon = lon.abs() * reader.read(table.survey(side.parts[0].column.place), side.parts[0])
        zones = each_spelling(table.survey(column.place), zone_ms)
        agreement = finite_median(
            (lon.sign() * zones.sign()).filter(lon.abs().is_between(*_CLEAR_LONGITUDES_DEG)).to_numpy()
        )
        if abs(agreement) == 1:
            positive, reason = "east" if agreement > 0 else "west", "that fits the longitudes"
    if positive is None:
        positive = "west" if "description" in concepts_in(column.words) else "east"
        reason = "[log] zone_positive changes that"
    clock.zone_sign = 1 if positive == "east" else -1
    if reason:
        clock.note(f"{column.name} is read as positive to the {positive}: {reason}.")
