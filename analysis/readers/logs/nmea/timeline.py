"""Gives each sentence its time by one clock: the GPS, with a recorder's stamps between its sentences."""

import datetime
import time
from copy import copy

import polars as pl

from analysis.findings import Finding, Level
from analysis.readers.logs.cells.dates import date_in_name
from analysis.readers.logs.nmea.gps_clock import (
    DATES_AGREE_MS,
    ROLLOVER_MS,
    GpsClock,
    find_clocks,
    ticks_in,
    undo_rollover,
)
from analysis.readers.logs.nmea.spool import Spool
from analysis.readers.logs.nmea.stamps import DATE_FROM_NAME, RecorderStamps, nearest
from analysis.readers.logs.nmea.streams import Stream, names_of
from analysis.ship.log_format import DateOrder
from analysis.ship.model import Ship
from analysis.units import DAY_MS, DAY_S, HOUR_MS, HOUR_S

# By judgement:
MAX_SENTENCES_A_TIME = 5000  # beyond these, the clock has stopped
_AGREE_MS = 2000  # a sentence takes up to this long to reach the recorder
_SILENT_MS = 5000
_CLOCK_CHANGE_MS = 600_000
_LEAST_DAILY_FILE_MINUTES = 12 * 60
_NO_TIME = -1


class SentenceTimer:
    """Times the sentences by a main GPS clock, a spare one, and the stamps. Call seconds() in file order."""

    def __init__(
        self, spool: Spool, streams: dict[int, Stream], stamps: RecorderStamps, name: str, ship: Ship
    ):
        self._stamps, self._findings = stamps, list[Finding]()
        clocks = _ranked(find_clocks(spool, streams), ship)
        dated = [clock for clock in clocks[:2] if clock.best.first_ms and not clock.never_has_fix]
        stamps.resolve_dates(ship.log, name, _order_by_gps(dated[0], stamps) if dated else None, bool(dated))
        first_stamps = (found[0] for frame in spool if len(found := stamps.times_ms(frame).drop_nulls()))
        stamp_ms = next(first_stamps, None)
        self._has_stamps = stamp_ms is not None
        if stamps.are_dated or any(clock.has_fixes for clock in clocks):
            clocks = [clock for clock in clocks if not clock.never_has_fix]
        self._main, self._spare = [*clocks, None, None][:2]
        self._others = [stream for clock in clocks[1:] for stream in clock.streams.values()]
        self._start(clocks, stamp_ms if stamps.are_dated else None, date_in_name(name))
        self._ahead_ms: int | None = None  # of the stamps, against the GPS
        self._ahead_range_ms: tuple[int, int] | None = None
        self._spare_ahead_ms: int | None = None
        self._spare_saw_ms: int | None = None  # the main clock's time at the spare one's last sentence
        self._last_ms, self._sentences_since = _NO_TIME, 0
        self._ahead_ms = self._first_ahead_ms(spool)

    @property
    def column(self) -> str:
        if self._main and (self._ahead_range_ms or not self._has_stamps):
            return names_of(self._main.streams.values())
        return "the recorder's stamps"

    def _start(self, clocks: list[GpsClock], stamp_ms: int | None, named_ms: int | None) -> None:
        """Give each clock its first date: its own, corrected for a rollover, or that in the file's name."""
        outside = [each for each in (stamp_ms, named_ms) if each]
        references = [*outside, *(clock.newest_ms for clock in clocks)]
        for clock in clocks:
            if first_ms := clock.best.first_ms:
                clock.latest_ms = max(undo_rollover(first_ms, reference) for reference in references)
        if not (main := self._main):
            return
        names = names_of(main.streams.values())
        if main.never_has_fix and main.latest_ms:
            self._add_finding(
                "assumed", f"The time is that of {names}, which never had a fix. Check it.", "warning"
            )
        if start_ms := main.latest_ms or (self._spare and self._spare.latest_ms):
            is_confirmed = any(abs(start_ms - each) < DATES_AGREE_MS for each in outside)
            if start_ms + ROLLOVER_MS < time.time() * 1000 and not is_confirmed:
                message = (
                    f"The GPS gives the date {_date(start_ms)}. After a week rollover, the true date is "
                    f"{_date(start_ms + ROLLOVER_MS)}. To settle it, put the true date in the file's name."
                )
                self._add_finding("ambiguous_date", message, "warning")
            main.latest_ms = main.latest_ms or nearest(main.best.first_clock_ms, start_ms)
        elif named_ms and stamp_ms is None:
            main.latest_ms = named_ms + main.best.first_clock_ms
            if (
                main.best.first_clock_ms > DAY_MS - _CLOCK_CHANGE_MS
                and main.best.minutes > _LEAST_DAILY_FILE_MINUTES
            ):
                main.latest_ms -= DAY_MS  # a daily file that was opened a moment early
            self._findings.append(DATE_FROM_NAME)

    def _first_ahead_ms(self, spool: Spool) -> int | None:
        """The stamps' first lead over the GPS. It is found on a copy, to time the sentences before it."""
        trial = copy(self)
        trial._main, trial._spare = copy(self._main), copy(self._spare)
        for sentences in spool if self._main and self._has_stamps else ():
            if len(found := trial._gps_times(sentences, self._stamps.times_ms(sentences))[1].drop_nulls()):
                return int(found[0])
        return None

    def seconds(self, sentences: pl.DataFrame) -> pl.Series:
        """Unix time; null where it is not known."""
        stamp_ms, earlier_ms = self._stamps.times_ms(sentences), self._ahead_ms
        gps_ms, ahead_ms = self._gps_times(sentences, stamp_ms)
        # After the recorder's clock is changed, the next time from the GPS shows by how much.
        run = (pl.col("stamp").forward_fill().diff().abs() > _CLOCK_CHANGE_MS).fill_null(False).cum_sum()
        is_first = pl.int_range(pl.len()) == 0
        ahead = pl.coalesce("ahead", pl.when(is_first).then(pl.lit(earlier_ms, pl.Int64)))
        known = pl.DataFrame({"stamp": stamp_ms, "gps": gps_ms, "ahead": ahead_ms})
        known = known.with_columns(ahead, run=run).with_columns(
            pl.col("ahead").forward_fill().backward_fill().over("run").forward_fill()
        )
        ahead = pl.col("ahead").fill_null(0) if self._stamps.are_dated else pl.col("ahead")
        marks_ms = known.select(pl.coalesce(pl.col("stamp") - ahead, "gps")).to_series()
        times_ms = marks_ms.forward_fill().fill_null(self._last_ms)
        rows = pl.int_range(len(marks_ms), eager=True)
        since = rows - rows.set(marks_ms.is_null(), None).forward_fill().fill_null(-1 - self._sentences_since)
        self._last_ms, self._sentences_since = times_ms[-1], since[-1]
        return (times_ms // 1000).set((times_ms < 0) | (since > MAX_SENTENCES_A_TIME), None)

    def _gps_times(self, sentences: pl.DataFrame, stamp_ms: pl.Series) -> tuple[pl.Series, pl.Series]:
        """At the sentences that give a time: that time, and how far the stamps are ahead of it."""
        gps_ms: list[int | None] = [None] * sentences.height
        ahead_ms = gps_ms.copy()
        if main := self._main:
            streams = main.streams | (self._spare.streams if self._spare else {})
            ticks = ticks_in(sentences.with_columns(stamp_ms=stamp_ms), streams)
            if not ticks["stamp_ms"].count():  # only other talkers have stamps, if any do
                ticks = ticks.with_columns(stamp_ms=stamp_ms.backward_fill(10).gather(ticks["row"]))
            columns = ticks.select("row", "sender", "clock_ms", "date_ms", "fix", "stamp_ms")
            for row, sender, clock_ms, date_ms, fix, stamp in columns.iter_rows():
                if sender not in main.streams:
                    gps_ms[row] = self._spare_time_ms(main, clock_ms, date_ms, fix)
                    continue
                before_ms, near_ms = main.latest_ms, self._spare.latest_ms if self._spare else None
                if stamp is not None and self._stamps.are_dated:
                    near_ms = stamp - (self._ahead_ms or 0)
                if (time_ms := main.tick(clock_ms, date_ms, fix, near_ms)) is None:
                    gps_ms[row] = None if self._is_spare_in_use(main) else _NO_TIME
                elif time_ms != before_ms or self._ahead_range_ms is None:  # else it may be frozen
                    gps_ms[row] = time_ms
                    ahead_ms[row] = None if stamp is None else self._update_lead(stamp - time_ms)
        return pl.Series(gps_ms, dtype=pl.Int64), pl.Series(ahead_ms, dtype=pl.Int64)

    def _update_lead(self, seen_ms: int) -> int:
        """Update the stamps' lead, but only if it has clearly changed, so that their steps stay even."""
        if self._ahead_ms is None or abs(seen_ms - self._ahead_ms) > _AGREE_MS:
            zone_ms = round(seen_ms / (HOUR_MS // 4)) * (HOUR_MS // 4)
            self._ahead_ms = zone_ms if abs(seen_ms - zone_ms) <= _AGREE_MS else seen_ms // 1000 * 1000
        shown_ms = self._ahead_ms if self._stamps.are_dated else nearest(self._ahead_ms, 0)
        low_ms, high_ms = self._ahead_range_ms or (shown_ms, shown_ms)
        self._ahead_range_ms = min(low_ms, shown_ms), max(high_ms, shown_ms)
        return self._ahead_ms

    def _spare_time_ms(
        self, main: GpsClock, clock_ms: int, date_ms: int | None, fix: bool | None
    ) -> int | None:
        """The time from the spare clock, while the main one is silent."""
        spare = self._spare
        time_ms = spare.tick(clock_ms, date_ms, fix, main.latest_ms) if spare else None
        if spare is None or time_ms is None or main.latest_ms is None:
            return None
        if main.has_started and main.latest_ms != self._spare_saw_ms:
            ahead_ms = time_ms - main.latest_ms
            # If the main clock stopped a while ago, the difference is not a lead of the spare one.
            if self._spare_ahead_ms is None:
                is_lead = self._spare_saw_ms is not None or not spare.has_fixes
            else:
                is_lead = ahead_ms < self._spare_ahead_ms + _SILENT_MS
            if is_lead:
                self._spare_ahead_ms = ahead_ms if abs(ahead_ms) > _AGREE_MS else 0
            self._spare_saw_ms = main.latest_ms
        return time_ms - (self._spare_ahead_ms or 0) if self._is_spare_in_use(main) else None

    def _is_spare_in_use(self, main: GpsClock) -> bool:
        spare = self._spare
        if not (spare and spare.has_started and spare.latest_ms and main.latest_ms):
            return False
        if not main.has_started:  # with nothing to compare it to, only a fix shows that it keeps UTC
            return (
                spare.has_fixes and main.has_fixes and 0 < main.latest_ms - spare.latest_ms < DATES_AGREE_MS
            )
        return spare.latest_ms - (self._spare_ahead_ms or 0) > main.latest_ms + _AGREE_MS

    def findings(self) -> list[Finding]:
        """Call it once, after the last frame."""
        if self._ahead_range_ms and any(self._ahead_range_ms):
            lead = " to ".join(dict.fromkeys(map(_duration, self._ahead_range_ms)))
            message = f"The recorder's stamps differ from the GPS's UTC by {lead}; the GPS's time is used."
            self._add_finding("clock_offset", message)
        elif self._has_stamps and self._ahead_range_ms is None and self._stamps.lack_zone:
            self._add_finding(
                "assumed", "Stamps name no zone and are taken as UTC; [log] time_zone changes that."
            )
        for clock in (self._main, self._spare):
            if clock and clock.rolled_over:
                names = names_of(clock.streams.values())
                self._add_finding(
                    "week_rollover", f"Dates of {names} are put forward by a GPS rollover of 1024 weeks."
                )
        if self._others:
            self._add_finding(
                "second_instrument", f"The time is from {self.column}, not {names_of(self._others)}."
            )
        return [*self._stamps.findings, *self._findings]

    def _add_finding(self, kind: str, message: str, level: Level = "note") -> None:
        self._findings.append(Finding(kind, message, level, "time"))


def _ranked(clocks: list[GpsClock], ship: Ship) -> list[GpsClock]:
    """Best first: the one in [columns], then those with a fix, that cover the file, and that give a date."""
    names = ship.columns["time"].columns if "time" in ship.columns else ()
    most_minutes = max((clock.best.minutes for clock in clocks), default=0)
    return sorted(
        clocks,
        key=lambda clock: (
            not any(stream.is_named(name) for stream in clock.streams.values() for name in names),
            clock.never_has_fix,
            clock.best.minutes < most_minutes / 2,
            not clock.has_fixes,
            not clock.best.dated,
            min(stream.preference for stream in clock.streams.values()),
        ),
    )


def _order_by_gps(clock: GpsClock, stamps: RecorderStamps) -> DateOrder | None:
    gps_ms, number = clock.best.first_ms, clock.best.first_stamp_date
    if gps_ms is None or number is None:
        return None
    readings = stamps.readings(number).items()
    fitting = [order for order, ms in readings if abs(undo_rollover(gps_ms, ms) - ms) < 2 * DAY_MS]
    return fitting[0] if len(fitting) == 1 else None


def _date(time_ms: int) -> str:
    return f"{datetime.datetime.fromtimestamp(time_ms / 1000, datetime.UTC):%Y-%m-%d}"


def _duration(ms: int) -> str:
    days, rest_s = divmod(abs(ms) // 1000, DAY_S)
    sizes = {"d": days, "h": rest_s // HOUR_S, "min": rest_s // 60 % 60, "s": rest_s % 60}
    text = " ".join(f"{size} {unit}" for unit, size in sizes.items() if size)
    return f"{'-' if ms < 0 else '+'}{text}" if text else "0 s"
