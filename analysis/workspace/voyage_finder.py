"""Finds the voyages in a ship's logs: by voyage number, else by port stays, long gaps and changes of draught."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import PurePath

import numpy as np
import polars as pl

from analysis.performance.rows.logged import DAILY_INTERVAL_S, runs_of
from analysis.physics.angles import signed
from analysis.text import printable
from analysis.workspace.catalog import Catalog, LogFile
from analysis.workspace.outline import BUCKET_S

HOUR_MS = 3_600_000
_STOPPED_KN = 1.5
_WORKING_SHARE = 0.25
_SEA_SPEED_KN = 5.0  # a passage that never reaches it is a shift of berth or a drift
_PORT_STAY_H = (0.4, 6.0)  # between these, a tenth of the shorter passage beside it
_LONG_GAP_H = 48.0
_LONG_GAP_WHILE_SAILING_H = 120.0
_DRAUGHT_CHANGE_SHARE = 0.1
_LOG_SUFFIXES = {".csv", ".tsv", ".txt", ".gz", ".bz2", ".zip", ".parquet", ".xlsx", ".xls", ".nmea", ".log"}


@dataclass(frozen=True)
class Voyage:
    """Both ends are included."""

    id: str
    start: datetime
    end: datetime


@dataclass(frozen=True)
class _Leg:
    """Rows first..stop of the track, all under way."""

    first: int
    stop: int
    draught_m: float
    number: str | None


class _Track:
    """The outline rows that have a speed. Reports count only where no logger ran."""

    def __init__(self, outline: pl.DataFrame) -> None:
        self.outline = outline.sort("first_ms", "last_ms", "speed_kn")
        rows = self.outline.filter(pl.col("speed_kn").is_not_null())
        daily = rows["period_s"].to_numpy() >= DAILY_INTERVAL_S
        time_ms = rows["first_ms"].to_numpy()
        if daily.any() and not daily.all():
            logger_ms = time_ms[~daily]
            reach_ms = 1000 * rows["period_s"].to_numpy().astype(float)
            covered = np.searchsorted(logger_ms, time_ms, "right") > np.searchsorted(
                logger_ms, time_ms - reach_ms
            )
            rows = rows.filter(pl.Series(~(daily & covered)))
        self.rows = rows
        self.first_ms, self.last_ms = rows["first_ms"].to_numpy(), rows["last_ms"].cum_max().to_numpy()
        self.period_s, self.speed_kn = rows["period_s"].to_numpy(), rows["speed_kn"].to_numpy()
        self.gap_h = np.zeros(rows.height)
        self.gap_h[1:] = (self.first_ms[1:] - self.last_ms[:-1]) / HOUR_MS - self.period_s[1:] / 3600

    def hours(self, first: int, stop: int) -> float:
        return (
            float(self.last_ms[stop - 1] - self.first_ms[first]) / HOUR_MS
            + float(self.period_s[first]) / 3600
        )

    def leg(self, first: int, stop: int) -> _Leg:
        """A logger that lacks the draught or the number borrows them from the reports of those days."""
        own = self.rows[first:stop]
        ends = (
            self.outline["first_ms"]
            .to_numpy()
            .searchsorted([self.first_ms[first], self.last_ms[stop - 1] + 1])
        )
        around = self.outline[int(ends[0]) : int(ends[1])]
        draughts, numbers = (
            (own if own[name].null_count() < own.height else around)[name].drop_nulls()
            for name in ("draught_m", "voyage")
        )
        draught_m = float(np.median(draughts.to_numpy())) if len(draughts) else np.nan
        return _Leg(first, stop, draught_m, numbers[len(numbers) // 2] if len(numbers) else None)


def find_voyages(catalog: Catalog) -> list[Voyage]:
    track = _Track(catalog.outline)
    passages = _merge(track, _legs(track), catalog)
    real = [leg for leg in passages if track.speed_kn[leg.first : leg.stop].max() >= _SEA_SPEED_KN]
    lasting = [leg for leg in real if leg.number or track.hours(leg.first, leg.stop) >= _PORT_STAY_H[0]]
    passages = lasting or real or passages
    voyages = [
        Voyage(leg.number or "", _time(track.first_ms[leg.first]), _time(track.last_ms[leg.stop - 1]))
        for leg in passages
    ]
    return _name_the_rest(_name_after_files(voyages, catalog.files))


def _time(epoch_ms: int) -> datetime:
    return datetime.fromtimestamp(int(epoch_ms) / 1000, UTC)


def _legs(track: _Track) -> list[_Leg]:
    """Cut wherever a voyage might end."""
    numbers = track.rows["voyage"].forward_fill()
    cuts = (track.gap_h > _PORT_STAY_H[0]) | (numbers != numbers.shift(1)).fill_null(False).to_numpy()
    cuts |= _draught_steps(track)
    legs = []
    effort = track.rows["effort"]
    # A ship hove to in a storm makes no way, but her engine works and she is never quite still.
    hove_to = (effort > _WORKING_SHARE * (effort.quantile(0.9) or np.inf)).fill_null(False).to_numpy() & (
        track.speed_kn > 0.1
    )
    for first, stop in runs_of((track.speed_kn >= _STOPPED_KN) | hove_to):
        edges = [first, *(first + 1 + np.flatnonzero(cuts[first + 1 : stop])).tolist(), stop]
        legs += [track.leg(*pair) for pair in pairwise(edges)]
    return legs


def _draught_steps(track: _Track) -> np.typing.NDArray[np.bool_]:
    steps = np.zeros(track.rows.height, bool)
    draught = track.rows["draught_m"].forward_fill()
    # A median over half a day passes a lasting change, and not a gauge's hiccup.
    window = 2 * int(6 * 3600 / max(np.median(track.period_s) if len(steps) else 0, BUCKET_S)) + 1
    level = draught.rolling_median(window, min_samples=1, center=True)
    reach = max(window // 2, 1)
    changing = ((level.shift(-reach) / level.shift(1) - 1).abs() > _DRAUGHT_CHANGE_SHARE).fill_null(False)
    jump = level.diff().abs().fill_null(0).to_numpy()
    for first, stop in runs_of(changing.to_numpy()):
        steps[first + jump[first : stop + reach].argmax()] = True
    return steps


def _merge(track: _Track, legs: Sequence[_Leg], catalog: Catalog) -> list[_Leg]:
    passages: list[_Leg] = []
    long_files = {
        file.key for file in catalog.files if file.parts and (file.span[1] - file.span[0]).days >= 2
    }
    for leg in legs:
        if passages and _continues(track, passages[-1], leg, long_files):
            before = passages[-1]
            longer = max(before, leg, key=lambda each: (not np.isnan(each.draught_m), each.stop - each.first))
            passages[-1] = _Leg(before.first, leg.stop, longer.draught_m, before.number or leg.number)
        else:
            passages.append(leg)
    return passages


def _continues(track: _Track, before: _Leg, after: _Leg, long_files: set[str]) -> bool:
    if abs(after.draught_m / before.draught_m - 1) > _DRAUGHT_CHANGE_SHARE:
        return False
    last, first = before.stop - 1, after.first
    between_h = (
        float(track.first_ms[first] - track.last_ms[last]) / HOUR_MS - float(track.period_s[first]) / 3600
    )
    if before.number and after.number:
        return before.number == after.number and between_h < 24 * 60
    shorter_h = min(track.hours(before.first, before.stop), track.hours(after.first, after.stop))
    usual_kn = float(np.median(track.speed_kn[before.first : before.stop]))
    files = track.rows["file"][last], track.rows["file"][first]
    if track.period_s[first] >= DAILY_INTERVAL_S:
        shorter_h = np.inf  # clocks that change, and reports that come late, are no port stay
    if between_h < np.clip(shorter_h / 10, *_PORT_STAY_H):
        return True
    slowed = (
        min(track.speed_kn[last], track.speed_kn[first]) < 0.5 * usual_kn
        and track.period_s[first] < DAILY_INTERVAL_S
    )
    if (
        first > before.stop
        or slowed
        or (files[0] != files[1] and long_files.issuperset(files) and between_h > 24)
    ):
        return False
    ends = track.rows[[last, first]]
    lat, lon = ends["lat"].to_numpy(), ends["lon"].to_numpy()
    moved_nm = 60 * np.hypot(lat[1] - lat[0], signed(lon[1] - lon[0]) * np.cos(np.radians(lat.mean())))
    if np.isnan(moved_nm):
        return between_h < _LONG_GAP_H
    sailed_on = 0.4 < moved_nm / (usual_kn * (between_h + track.period_s[first] / 3600)) < 1.6
    return bool(sailed_on) and between_h < _LONG_GAP_WHILE_SAILING_H


def _name_after_files(voyages: list[Voyage], files: Sequence[LogFile]) -> list[Voyage]:
    """A file that holds one voyage, whole, lends it its name and the rows in port at either end."""
    starts, ends = ([getattr(voyage, end).timestamp() for voyage in voyages] for end in ("start", "end"))
    for file in sorted(
        (file for file in files if file.parts), key=lambda file: (-len(file.columns), file.name)
    ):
        start, end = file.span
        first, stop = (
            np.searchsorted(ends, start.timestamp()),
            np.searchsorted(starts, end.timestamp(), "right"),
        )
        if stop - first != 1 or not {"stw_kn", "sog_kn"} & set(file.columns):
            continue
        voyage = voyages[first]
        if start <= voyage.start and voyage.end <= end:
            follows = first > 0 and voyages[first - 1].end >= start
            leads = stop < len(voyages) and voyages[stop].start <= end
            voyages[first] = Voyage(
                voyage.id or _stem(file.name),
                voyage.start if follows else start,
                voyage.end if leads else end,
            )
    return voyages


def _stem(name: str) -> str:
    path = PurePath(name)
    while path.suffix.lower() in _LOG_SUFFIXES:
        path = path.with_suffix("")
    return path.name


def _name_the_rest(voyages: Sequence[Voyage]) -> list[Voyage]:
    """By the day of sailing, so that a name stays when older logs are added. A name that recurs is numbered."""
    taken: Counter[str] = Counter()
    named = []
    for voyage in voyages:
        name = base = printable(voyage.id).strip() or f"V{voyage.start:%y%m%d}"
        while taken[name]:
            taken[base] += 1
            name = f"{base}-{taken[base]}"
        taken[name] = 1
        named.append(replace(voyage, id=name))
    return named
