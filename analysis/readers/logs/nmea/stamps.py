"""The time that a recorder writes before a sentence, or in its tag block."""

import re
from functools import lru_cache

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.cells.dates import Stamp, date_in_name, date_readings, split_stamp
from analysis.readers.logs.cells.times import from_local
from analysis.readers.logs.mapping.date_order import needs_order, resolve_order
from analysis.ship.log_format import DateOrder, LogFormat
from analysis.units import DAY_MS

# By judgement:
MAX_DATES = 10_000
_MAX_PREFIX = 200
_LEAST_FITTING_SHARE = 0.95  # of the dates, for [log] date_order to apply
_LEAST_STEP_BACK_MS = 2000
_SECONDS = re.compile(r"(?<=\d:\d\d):([0-5]\d(?:[.,]\d+)?)", re.ASCII)
_DATE = (
    r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d{8}"
    r"|\d\d?[-/ ][A-Za-z]{3,9}[-/ ]\d{2,4}|[A-Za-z]{3,9} +\d\d?,? \d{4}"
)
_ZONE = r"(?: ?(?:Z|UTC|GMT)\b)?(?: ?[+-][01]\d(?::?[0-5]\d)?(?![\d.]))?"
_WRITTEN = re.compile(
    rf"(?<![\d:.])(?:(?P<date>{_DATE})(?:T|[-\s,;_|\"]+))?"
    rf"(?P<clock>\d\d?:\d\d(?!\d)(?: ?[AaPp][Mm]\b)?{_ZONE})",
    re.ASCII,
)
_PACKED = re.compile(r"(?<![\d.])((?:19|20)\d{6})[T _-]?(\d\d)(\d\d)(\d\d)(?:\.?(\d+))?", re.ASCII)
_UNIX = re.compile(r"(?<![\d.])([12]\d{9})(?:(\d{3})(?:\d{3}){0,2}|\.(\d+))?(?!\d)", re.ASCII)
_UNIX_EPOCH = "1970-01-01"


class RecorderStamps:
    """The recorder's stamps. Until the date order is known, each is a date's index and ms since then."""

    def __init__(self) -> None:
        self.are_dated = False
        self.findings: list[Finding] = []
        self._numbers: dict[tuple[str, bool], int] = {}  # by a date's text, and whether it names a zone
        self._ends: dict[str, list[Stamp]] = {}  # the first and the last stamp of each date
        self._undated_ms = DAY_MS // 2
        self._midnights_ms: list[int | None] = []
        self._zone: str | None = None

    def read(self, prefix: str) -> tuple[int, int] | tuple[None, None]:
        stamp, seconds = _split(prefix[-_MAX_PREFIX:])
        if stamp is None or stamp.clock_ms is None:
            return None, None
        key = stamp.date, stamp.offset_ms is not None
        since_ms = stamp.clock_ms + round(seconds * 1000) - (stamp.offset_ms or 0)
        if key not in self._numbers:
            if len(self._numbers) >= MAX_DATES:
                message = f"Later stamps are not read. The limit is {MAX_DATES} dates; split the file."
                self.findings[:] = [Finding("bad_row", message, channel="time")]
                return None, None
            self._numbers[key], self._ends[stamp.date] = len(self._numbers), [stamp, stamp]
            self._undated_ms = self._undated_ms if stamp.date else since_ms
        self._ends[stamp.date][1] = stamp
        if not stamp.date:
            since_ms = self._undated_ms = nearest(since_ms, self._undated_ms)
        return self._numbers[key], since_ms

    @property
    def lack_zone(self) -> bool:
        return self._zone is None and not all(has_zone for _, has_zone in self._numbers)

    def readings(self, number: int) -> dict[DateOrder | None, int]:
        return date_readings(list(self._numbers)[number][0])

    def resolve_dates(
        self, settings: LogFormat, file_name: str, by_gps: DateOrder | None, has_gps: bool
    ) -> None:
        """Decide each date. If a GPS gives the date, stamps are useful even without their own."""
        dated = [stamp for date, ends in self._ends.items() if date for stamp in ends]
        order = by_gps
        if order is None and needs_order(dated):
            order = self._order(dated, settings.date_order, file_name, has_gps)
        named_ms = None if has_gps else date_in_name(file_name)
        for date, _ in self._numbers:
            # Among dated stamps, one with no date is damaged.
            readings = date_readings(date)
            self._midnights_ms.append(readings.get(None, readings.get(order)) if dated else named_ms)
        self.are_dated = any(midnight is not None for midnight in self._midnights_ms)
        if has_gps and not self.are_dated:
            self._midnights_ms = [
                min(date_readings(date).values(), default=DAY_MS) for date, _ in self._numbers
            ]
        elif self.are_dated and not dated:
            self.findings.append(DATE_FROM_NAME)
        self._zone = settings.time_zone

    def _order(
        self, dated: list[Stamp], given: DateOrder | None, file_name: str, has_gps: bool
    ) -> DateOrder | None:
        # The setting may be meant for the ship's other logs, so it must fit.
        if given and sum(given in date_readings(stamp.date) for stamp in dated) >= _LEAST_FITTING_SHARE * len(
            dated
        ):
            return given
        choice = resolve_order(dated, lambda: dated, "", file_name, False)
        if choice.order and choice.reason:
            message = f"The stamps are read {choice.order.replace('_', ' ')}: {choice.reason}."
            self.findings.append(Finding("assumed", message, "note", "time"))
        elif not choice.order and not has_gps:
            message = (
                f"The stamps are not used, since {dated[0].date} may have the day or the month first. "
                "Set [log] date_order."
            )
            self.findings.append(Finding("ambiguous_date", message, "fault", "time"))
        return choice.order

    def times_ms(self, sentences: pl.DataFrame) -> pl.Series:
        numbers = sentences["stamp_date"]
        if not self._midnights_ms:
            return sentences["stamp_ms"]
        times_ms = pl.Series(self._midnights_ms, dtype=pl.Int64).gather(numbers) + sentences["stamp_ms"]
        if self._zone is None:
            return times_ms
        has_zone = pl.Series([has_zone for _, has_zone in self._numbers]).gather(numbers)
        # When summer time ends, an hour repeats. Many sentences share a time, so look for a step back.
        is_repeat = (times_ms < times_ms.cum_max() - _LEAST_STEP_BACK_MS).fill_null(False)
        return times_ms.zip_with(has_zone.fill_null(True), from_local(times_ms, self._zone, is_repeat))


DATE_FROM_NAME = Finding(
    "assumed", "The recording has only times of day; the date is that in the file's name.", "note", "time"
)


def nearest(clock_ms: int, near_ms: int, back_ms: int = DAY_MS // 2) -> int:
    """The first moment with this time of day, from `back_ms` before `near_ms` on."""
    return near_ms + (clock_ms - near_ms + back_ms) % DAY_MS - back_ms


def _split(prefix: str) -> tuple[Stamp | None, float]:
    """The stamp to the minute, which is the same for many lines, and its seconds."""
    if found := _SECONDS.search(prefix):
        return _written(prefix[: found.start()] + prefix[found.end() :]), float(found[1].replace(",", "."))
    if found := _UNIX.search(prefix):
        return Stamp(_UNIX_EPOCH, 0, 0), float(f"{found[1]}.{found[2] or found[3] or 0}")
    if found := _PACKED.search(prefix):
        minute = f"{found[1]} {found[2]}:{found[3]}{prefix[found.end() :]}"
        return _written(minute), float(f"{found[4]}.{found[5] or 0}")
    return _written(prefix), 0


@lru_cache(maxsize=64)
def _written(text: str) -> Stamp | None:
    found = _WRITTEN.search(text)
    if not found or (found["date"] and not date_readings(found["date"])):
        return None
    clock = split_stamp(found["clock"])
    return Stamp(found["date"] or "", clock.clock_ms, clock.offset_ms)
