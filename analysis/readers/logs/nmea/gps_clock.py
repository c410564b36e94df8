"""The time of one receiver, from sentences that may lack the date, lack a fix, or be 1024 weeks behind."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from analysis.readers.logs.cells.dates import EARLIEST_MS
from analysis.readers.logs.nmea.stamps import nearest
from analysis.readers.logs.nmea.streams import Stream
from analysis.units import DAY_MS, HOUR_MS

ROLLOVER_MS = 1024 * 7 * DAY_MS  # GPS counts its weeks in ten bits
# The limits below are set by judgement.
DATES_AGREE_MS = 45 * DAY_MS
_UNSET_UNTIL_MS = EARLIEST_MS + 366 * DAY_MS  # a receiver that knows no date starts in 1980
_ZDA_AGREES_MS = 600_000
_LAG_MS = 10_000  # one receiver's sentences may be for different fixes
_SENTENCES_PER_DATE = 10  # with more dates than one in this many, the next will come soon


def undo_rollover(time_ms: int, reference_ms: int) -> int:
    """Add as many GPS week rollovers as bring the time near the reference. Unchanged if none do."""
    later_ms = time_ms + max(round((reference_ms - time_ms) / ROLLOVER_MS), 0) * ROLLOVER_MS
    return later_ms if abs(later_ms - reference_ms) < DATES_AGREE_MS else time_ms


@dataclass
class TimeSentences:
    """A summary of a receiver's sentences that have a time: the first of them, and some counts."""

    first_clock_ms: int
    first_ms: int | None = None
    first_stamp_date: int | None = None
    count: int = 0
    dated: int = 0
    minutes: int = 0
    zda_agrees: int = 0  # with an RMC next to it
    zda_differs: int = 0


@dataclass
class GpsClock:
    """One receiver's clock. `ticks` is keyed by whether it had a fix; None if the sentence does not say."""

    streams: dict[int, Stream]
    ticks: dict[bool | None, TimeSentences] = field(default_factory=dict)
    latest_ms: int | None = None
    newest_ms: int = 0  # the latest date near the start, used to detect a rolled-over one
    is_unset: bool = False
    rolled_over: bool = False
    _has_fix: bool = False
    has_started: bool = False

    @property
    def best(self) -> TimeSentences:
        return self.ticks.get(True) or self.ticks.get(False) or self.ticks[None]

    @property
    def has_fixes(self) -> bool:
        return True in self.ticks

    @property
    def never_has_fix(self) -> bool:
        return False in self.ticks and not self.has_fixes

    def tick(self, clock_ms: int, date_ms: int | None, fix: bool | None, near_ms: int | None) -> int | None:
        """Advance to a sentence's time; None if it is not trusted. `near_ms` supplies a missing date."""
        self._has_fix = self._has_fix if fix is None else fix
        if date_ms is not None:
            self.is_unset = date_ms < _UNSET_UNTIL_MS
        if self.is_unset and (date_ms is not None or not self._has_fix):
            return None
        time_ms = self._dated(clock_ms, date_ms, near_ms)
        if time_ms is None or (not self._has_fix and self.has_fixes and not self._is_continuous(time_ms)):
            return None
        if not (self.has_started and self.latest_ms and 0 < self.latest_ms - time_ms < _LAG_MS):
            self.latest_ms = time_ms
        self.has_started = True
        return self.latest_ms

    def _dated(self, clock_ms: int, date_ms: int | None, near_ms: int | None) -> int | None:
        if date_ms is not None:
            time_ms = undo_rollover(date_ms + clock_ms, self.latest_ms or 0)
            self.rolled_over |= time_ms != date_ms + clock_ms
            return time_ms
        ticks = self.best
        if near_ms is not None and not ticks.dated:
            return nearest(clock_ms, near_ms)
        if self.latest_ms is None:
            return None
        time_ms = nearest(clock_ms, self.latest_ms, HOUR_MS if self.has_started else DAY_MS // 2)
        # A gap may have lasted days, so it is better to wait for a date if one will soon come.
        is_gap = abs(time_ms - self.latest_ms) > HOUR_MS
        return None if is_gap and ticks.dated > max(ticks.count / _SENTENCES_PER_DATE, 1) else time_ms

    def _is_continuous(self, time_ms: int) -> bool:
        """With no fix, a time is trusted only just after a trusted one, or just before the first."""
        back_ms = _LAG_MS if self.has_started else HOUR_MS
        return self.latest_ms is not None and -back_ms <= time_ms - self.latest_ms <= HOUR_MS


def ticks_in(sentences: pl.DataFrame, streams: dict[int, Stream]) -> pl.DataFrame:
    """These streams' sentences that have a time, with their `row` and whether they report a `fix`."""
    without_fix_status = [number for number, stream in streams.items() if stream.kind == "ZDA"]
    return (
        sentences.select("sender", "clock_ms", "date_ms", "status", "stamp_date", "stamp_ms")
        .with_row_index("row")
        .filter(pl.col("clock_ms").is_not_null(), pl.col("sender").is_in(list(streams)))
        .with_columns(
            fix=pl.when(~pl.col("sender").is_in(without_fix_status)).then(pl.col("status").is_null())
        )
    )


def find_clocks(frames: Iterable[pl.DataFrame], streams: dict[int, Stream]) -> list[GpsClock]:
    """One for each instrument that gives the time."""
    instruments = sorted({stream.instrument for stream in streams.values()})
    places = {number: instruments.index(stream.instrument) for number, stream in streams.items()}
    clocks: dict[int, GpsClock] = {}
    for sentences in frames if streams else ():
        for row in _summary(ticks_in(sentences, streams), places).iter_rows(named=True):
            clock = clocks.setdefault(row["place"], GpsClock({}, is_unset=row["is_unset"]))
            clock.streams |= {number: streams[number] for number in sorted(row["sender"])}
            ticks = clock.ticks.setdefault(row["fix"], TimeSentences(row["clock_ms"]))
            if ticks.first_ms is None:
                ticks.first_ms, ticks.first_stamp_date = row["first_ms"], row["stamp_date"]
                clock.newest_ms = max(clock.newest_ms, row["newest_ms"] or 0)
            ticks.count += row["count"]
            ticks.dated += row["dated"]
            ticks.minutes += row["minutes"]
            ticks.zda_agrees += row["zda_agrees"]
            ticks.zda_differs += row["zda_differs"]
    for clock in clocks.values():
        best, early = clock.best, clock.ticks.get(None)
        if best.zda_differs > 1 and not best.zda_agrees:  # some talkers put the local time in ZDA
            clock.streams = {number: each for number, each in clock.streams.items() if each.kind != "ZDA"}
        # The only date may be in a ZDA that comes before the receiver first reports its fix.
        if early and not best.dated and (clock.never_has_fix or False not in clock.ticks):
            best.first_ms, best.first_stamp_date = early.first_ms, early.first_stamp_date
            best.dated = early.dated
    return [clocks[place] for place in sorted(clocks)]


def _summary(ticks: pl.DataFrame, places: dict[int, int]) -> pl.DataFrame:
    """A row for each instrument, with and without a fix. A ZDA has the fix of the sentence before it."""
    is_dated, time_ms = pl.col("date_ms") >= _UNSET_UNTIL_MS, pl.col("date_ms") + pl.col("clock_ms")
    is_zda = pl.col("is_zda")
    first_dated = pl.when(is_dated).then(2 - is_zda).otherwise(0).arg_max()  # an RMC, if there is one
    changes_kind = is_zda.filter(is_dated).diff() != 0
    agrees = (time_ms.filter(is_dated).diff() + _ZDA_AGREES_MS) % ROLLOVER_MS < 2 * _ZDA_AGREES_MS
    return (
        ticks.with_columns(place=pl.col("sender").replace_strict(places, return_dtype=pl.Int32))
        .with_columns(
            pl.col("fix").forward_fill().over("place"), is_zda=pl.col("fix").is_null().cast(pl.Int8)
        )
        .group_by("place", "fix", maintain_order=True)
        .agg(
            pl.col("sender").unique(),
            pl.col("clock_ms").first(),
            first_ms=pl.when(is_dated).then(time_ms).get(first_dated),
            stamp_date=pl.col("stamp_date").get(first_dated),
            newest_ms=time_ms.filter(is_dated).head(20).max(),
            count=pl.len(),
            dated=is_dated.sum(),
            minutes=(pl.col("clock_ms") // 60_000).n_unique(),
            is_unset=(~is_dated).any(),
            zda_agrees=(changes_kind & agrees).sum(),
            zda_differs=(changes_kind & ~agrees).sum(),
        )
    )
