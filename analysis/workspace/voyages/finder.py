"""Finds the voyages in the logs: by departures and arrivals, by number, or by stays, gaps and draughts.

The track is first cut into legs wherever a voyage might end. Legs that continue one another are then merged.
A "shift" is a short move within a port, as from anchorage to berth.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby, pairwise

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.channels import SEA_SPEED_KN, STRONG_CURRENT_KN
from analysis.performance.rows.logged import Mask, runs_of
from analysis.physics.angles import signed
from analysis.readers.logs.mapping.sample import finite
from analysis.readers.logs.stack import ENGINE
from analysis.units import HOUR_MS, HOUR_S
from analysis.workspace.voyages.catalog import Catalog
from analysis.workspace.voyages.log_file import utc_time
from analysis.workspace.voyages.names import Voyage, name_voyages
from analysis.workspace.voyages.outline import BUCKET_S
from analysis.workspace.voyages.port_calls import between_events, events_in, is_one_voyage

# All the limits here are set by judgement.
_STOPPED_KN = 1.5
_MOORED_KN = 0.5  # over ground
_USUAL_EFFORT_QUANTILE = 0.9  # effort is power, torque or fuel, whichever is logged
_IDLE_SHARE, _WORKING_SHARE = 0.02, 0.25  # of the usual effort at sea
# A stop is a port stay if it lasts a tenth of the shorter passage beside it, clipped to these hours.
_PASSAGE_TO_STAY_RATIO = 10
_MIN_PORT_STAY_H, _SURE_PORT_STAY_H = 0.4, 6.0
_SLOWED_SHARE = 0.5  # of her usual speed
_DRIFT_KN, _LEAST_DRIFTING_SHARE = 0.2, 0.4  # she drifts if she passes this speed in this share of a stop
_DRIFT_NM = 3.0  # further than she can swing at anchor
_SHIFT_H, _SHIFT_SHARE = 4.0, 1 / 12  # a shift is shorter than both; the share is of a nearby passage
_SHORTEST_PASSAGE_H = 1.5 * BUCKET_S / HOUR_S
_LONG_GAP_H = 48.0
_LONG_FILE_DAYS, _LONGEST_GAP_BETWEEN_FILES_H = 2, 24
# She sailed on through a gap shorter than these hours if she made good this share of her usual run.
_GAPS_WHILE_SAILING = ((120.0, 0.4), (360.0, 0.75))
_MOST_SHARE_OF_USUAL_RUN = 1.6
_DRAUGHT_CHANGE_SHARE = 0.1
_DRAUGHT_HALF_WINDOW_H = 6
_LONGEST_NUMBER_H = 24 * 150  # a voyage number that stays longer is not being updated
_SAME_NUMBER_WITHIN_H = 24 * 60


@dataclass(frozen=True)
class _Leg:
    """Rows first..stop of the track, all under way."""

    first: int
    stop: int
    draught_m: float
    number: str | None


class _SpeedTrack:
    """The outline rows that have a speed.

    Where they overlap, a logger comes before reports, and reports before `tracks` (no engine data).
    """

    def __init__(self, outline: pl.DataFrame, tracks: Sequence[str]) -> None:
        if not _are_last_at_their_time(outline).all():
            outline = outline.sort("first_ms", "last_ms", "speed_kn")
        self.outline = _without_stuck_numbers(outline)
        rows = _filtered(self.outline, outline["speed_kn"].is_not_null().to_numpy())
        rows = _without_tracks_beside_reports(rows, tracks) if tracks else rows
        daily = rows["is_report"].to_numpy()
        time_ms = rows["first_ms"].to_numpy()
        if daily.any() and not daily.all():
            logger_ms = time_ms[~daily]
            reach_ms = 1000 * rows["period_s"].to_numpy().astype(float)
            covered = np.searchsorted(logger_ms, time_ms, "right") > np.searchsorted(
                logger_ms, time_ms - reach_ms
            )
            rows = _filtered(rows, ~(daily & covered))
        self.rows = rows = _filtered(rows, _are_last_at_their_time(rows))  # files may repeat one another
        self.first_ms, self.last_ms = rows["first_ms"].to_numpy(), rows["last_ms"].cum_max().to_numpy()
        self.period_s, self.speed_kn = rows["period_s"].to_numpy(), rows["speed_kn"].to_numpy()
        self.is_report = rows["is_report"].to_numpy()
        self.lat, self.lon = rows["lat"].to_numpy(), rows["lon"].to_numpy()
        self.under_way = _under_way(rows)
        self._all_ms = self.outline["first_ms"].to_numpy()
        self._draughts = [each["draught_m"].to_numpy() for each in (rows, self.outline)]
        self._names = self.outline["voyage"].drop_nulls().unique().cast(pl.String).to_list()
        codes = pl.col("voyage").cast(pl.String).cast(pl.Enum(self._names)).to_physical().cast(pl.Float32)
        self._numbers = [each.select(codes).to_series().to_numpy() for each in (rows, self.outline)]
        self.gap_h = np.zeros(rows.height)
        self.gap_h[1:] = (self.first_ms[1:] - self.last_ms[:-1]) / HOUR_MS - self.period_s[1:] / HOUR_S

    def hours(self, first: int, stop: int) -> float:
        return (
            float(self.last_ms[stop - 1] - self.first_ms[first]) / HOUR_MS
            + float(self.period_s[first]) / HOUR_S
        )

    def steps_nm(self, rows: Sequence[int] | slice) -> Array:
        """The distance from each of these rows to the next."""
        lat, lon = self.lat[rows], self.lon[rows]
        return np.asarray(
            60 * np.hypot(np.diff(lat), signed(np.diff(lon)) * np.cos(np.radians(lat[1:] + lat[:-1]) / 2))
        )

    def leg(self, first: int, stop: int) -> _Leg:
        """If a logger has no draught or voyage number, they come from the reports of those days."""
        around = slice(*self._all_ms.searchsorted([self.first_ms[first], self.last_ms[stop - 1] + 1]))
        draughts, numbers = (
            known if len(known := finite(own[first:stop])) else finite(every[around])
            for own, every in (self._draughts, self._numbers)
        )
        draught_m = float(np.median(draughts)) if len(draughts) else np.nan
        number = self._names[int(numbers[len(numbers) // 2])] if len(numbers) else None
        return _Leg(first, stop, draught_m, number)

    def voyage(self, leg: _Leg) -> Voyage:
        return Voyage(
            leg.number or "", utc_time(self.first_ms[leg.first]), utc_time(self.last_ms[leg.stop - 1])
        )


def find_voyages(catalog: Catalog) -> list[Voyage]:
    tracks = [file.key for file in catalog.files if file.has_speed and not set(ENGINE) & set(file.channels)]
    track = _SpeedTrack(catalog.outline, tracks)
    events = events_in(catalog.files)
    events_ms = np.array([round(1000 * event.time.timestamp()) for event in events], np.int64)
    interval_of_row = np.searchsorted(events_ms, track.first_ms)  # a report at an event lies before it
    voyages = []
    for interval, legs in groupby(_legs(track, interval_of_row), lambda leg: interval_of_row[leg.first]):
        before = events[interval - 1] if interval else None
        after = events[interval] if interval < len(events) else None
        passages = _merge(track, list(legs), catalog)
        real = [leg for leg in passages if track.speed_kn[leg.first : leg.stop].max() >= SEA_SPEED_KN]
        kept = real if is_one_voyage(before, after) else _without_shifts(track, real)
        kept = kept if events else kept or real or passages
        if len(kept) < len(passages):  # a dropped leg may have separated two halves of one passage
            kept = _merge(track, kept, catalog)
        voyages += between_events([track.voyage(leg) for leg in kept], before, after)
    return name_voyages(voyages, catalog.files)


def _are_last_at_their_time(rows: pl.DataFrame) -> Mask:
    """Whether the next row is later."""
    time_ms = rows["first_ms"].to_numpy()
    return np.append(time_ms[1:] > time_ms[:-1], True)[: rows.height]


def _filtered(rows: pl.DataFrame, kept: Mask) -> pl.DataFrame:
    """Filter the rows, with no copy if all are kept: the outline of many years is large."""
    return rows if kept.all() else rows.filter(pl.Series(kept))


def _without_tracks_beside_reports(rows: pl.DataFrame, tracks: Sequence[str]) -> pl.DataFrame:
    """Drop the rows of files with no engine data where reports are near. The voyage then uses the reports."""
    is_track = rows["file"].is_in(tracks).to_numpy()
    time_ms = rows["first_ms"].to_numpy()
    reports_ms = time_ms[~is_track & rows["is_report"].to_numpy()]
    first, stop = (np.searchsorted(reports_ms, time_ms + side * _LONG_GAP_H * HOUR_MS) for side in (-1, 1))
    return _filtered(rows, ~(is_track & (stop > first)))


def _without_stuck_numbers(outline: pl.DataFrame) -> pl.DataFrame:
    if outline["voyage"].null_count() == outline.height:
        return outline
    time_ms, run = pl.col("first_ms"), pl.col("voyage").to_physical().forward_fill().rle_id()
    known_ms = pl.when(pl.col("voyage").is_not_null()).then(time_ms)
    lasts_ms = (known_ms.max() - known_ms.min()).over("run")
    return outline.with_columns(run=run).with_columns(
        pl.when(lasts_ms <= _LONGEST_NUMBER_H * HOUR_MS).then("voyage")
    )


def _under_way(rows: pl.DataFrame) -> Mask:
    speed_kn, sog_kn, effort = (rows[name].to_numpy() for name in ("speed_kn", "sog_kn", "effort"))
    at_sea = effort[(speed_kn >= SEA_SPEED_KN) & (effort > 0)]
    usual = np.quantile(at_sea, _USUAL_EFFORT_QUANTILE) if len(at_sea) else np.nan
    # Hove to in a storm, she has no speed but her engine works. The effort must vary, or the meter is frozen.
    hove_to = (
        (effort > _WORKING_SHARE * usual) & (effort != np.roll(effort, 1)) & (effort != np.roll(effort, -1))
    )
    # When she is moored, her speed log may still show the tide, or its last value.
    moored = (sog_kn < _MOORED_KN) & ((speed_kn < STRONG_CURRENT_KN) | (effort < _IDLE_SHARE * usual))
    return np.asarray((speed_kn >= _STOPPED_KN) & ~moored | hove_to)


def _without_shifts(track: _SpeedTrack, passages: Sequence[_Leg]) -> list[_Leg]:
    """Drop the shifts. Lengths are compared with nearby passages, so a ferry's short crossings stay."""
    hours = [track.hours(leg.first, leg.stop) for leg in passages]
    kept = []
    for place, leg in enumerate(passages):
        near = slice(max(place - 2, 0), place + 3)
        has_own_number = leg.number and sum(each.number == leg.number for each in passages[near]) == 1
        is_short = hours[place] < max(min(_SHIFT_H, _SHIFT_SHARE * max(hours[near])), _SHORTEST_PASSAGE_H)
        # A short piece of log with no stop in it is part of a longer passage, so it stays.
        is_seen_to_stop = not track.under_way[max(leg.first - 1, 0) : leg.stop + 1].all()
        is_short_day = track.is_report[leg.first] and hours[place] < _SHIFT_H
        if has_own_number or not (is_short_day or (is_short and is_seen_to_stop)):
            kept.append(leg)
    return kept


def _legs(track: _SpeedTrack, interval_of_row: NDArray[np.intp]) -> list[_Leg]:
    """Cut the track into legs wherever a voyage might end."""
    numbers = track.rows["voyage"].to_physical().forward_fill()
    cuts = (track.gap_h > _MIN_PORT_STAY_H) | (numbers != numbers.shift(1)).fill_null(False).to_numpy()
    cuts |= _draught_steps(track) | (np.diff(interval_of_row, prepend=0) > 0)
    legs = []
    for first, stop in runs_of(track.under_way):
        edges = [first, *(first + 1 + np.flatnonzero(cuts[first + 1 : stop])).tolist(), stop]
        legs += [track.leg(*pair) for pair in pairwise(edges)]
    return legs


def _draught_steps(track: _SpeedTrack) -> Mask:
    steps = np.zeros(track.rows.height, bool)
    draught = track.rows["draught_m"].forward_fill()
    # A rolling median over half a day keeps a lasting change, and removes a gauge's short errors.
    step_s = max(np.median(track.period_s) if len(steps) else 0, BUCKET_S)
    window = 2 * int(_DRAUGHT_HALF_WINDOW_H * HOUR_S / step_s) + 1
    level = draught.rolling_median(max(window, 3), min_samples=1, center=True)
    reach = max(window // 2, 1)
    changing = ((level.shift(-reach) / level.shift(1) - 1).abs() > _DRAUGHT_CHANGE_SHARE).fill_null(False)
    jump = level.diff().abs().fill_null(0).to_numpy()
    for first, stop in runs_of(changing.to_numpy()):
        steps[first + jump[first : stop + reach].argmax()] = True
    return steps


def _merge(track: _SpeedTrack, legs: Sequence[_Leg], catalog: Catalog) -> list[_Leg]:
    passages: list[_Leg] = []
    spans = {file.key: file.span for file in catalog.files if file.parts and len(file.names) == 1}
    long_files = {
        key: (start, end) for key, (start, end) in spans.items() if (end - start).days >= _LONG_FILE_DAYS
    }
    for leg in legs:
        if passages and _continues(track, passages[-1], leg, long_files):
            before = passages[-1]
            longer = max(before, leg, key=lambda each: (not np.isnan(each.draught_m), each.stop - each.first))
            passages[-1] = _Leg(before.first, leg.stop, longer.draught_m, before.number or leg.number)
        else:
            passages.append(leg)
    return passages


def _continues(
    track: _SpeedTrack, before: _Leg, after: _Leg, long_files: dict[str, tuple[datetime, datetime]]
) -> bool:
    """Whether two legs belong to one voyage. `long_files` has the span of each file of several days."""
    if abs(after.draught_m / before.draught_m - 1) > _DRAUGHT_CHANGE_SHARE:
        return False
    last, first = before.stop - 1, after.first
    between_h = (
        float(track.first_ms[first] - track.last_ms[last]) / HOUR_MS - float(track.period_s[first]) / HOUR_S
    )
    if before.number and after.number:
        return before.number == after.number and between_h < _SAME_NUMBER_WITHIN_H
    shorter_h = min(track.hours(before.first, before.stop), track.hours(after.first, after.stop))
    is_report = track.is_report[first]
    if is_report:
        shorter_h = np.inf  # so that a clock change or a late report is not taken for a port stay
    usual_kn = float(np.median(track.speed_kn[before.first : before.stop]))
    # One row of zeros is a logger starting up.
    stopped = np.maximum(track.period_s[before.stop : first], BUCKET_S).sum() > BUCKET_S
    slowed = min(track.speed_kn[last], track.speed_kn[first]) < _SLOWED_SHARE * usual_kn and not is_report
    earlier, later = (long_files.get(track.rows["file"][row]) for row in (last, first))
    if (
        earlier
        and later
        and earlier[1] <= later[0]
        and (between_h > _LONGEST_GAP_BETWEEN_FILES_H or stopped or slowed)
    ):
        return False
    if between_h < min(max(shorter_h / _PASSAGE_TO_STAY_RATIO, _MIN_PORT_STAY_H), _SURE_PORT_STAY_H):
        return True
    # A log that leaves out slow speeds breaks the approach to a port into short fragments.
    longer_h = max(track.hours(before.first, before.stop), track.hours(after.first, after.stop))
    is_fragment = shorter_h < min(_SHIFT_H, _SHIFT_SHARE * longer_h)
    if is_fragment and before.stop == first and between_h < _SURE_PORT_STAY_H:
        return True
    if stopped or slowed:
        return bool(stopped) and _drifts(track, before.stop, first)
    moved_nm = track.steps_nm([last, first])[0]
    if np.isnan(moved_nm):
        return between_h < _LONG_GAP_H
    run_nm = usual_kn * (between_h + track.period_s[first] / HOUR_S)
    return any(
        between_h < most_h and share * run_nm < moved_nm < _MOST_SHARE_OF_USUAL_RUN * run_nm
        for most_h, share in _GAPS_WHILE_SAILING
    )


def _drifts(track: _SpeedTrack, first: int, stop: int) -> bool:
    """Whether a stop is drifting at sea: it is fully logged, and she moves in three of its quarters."""
    if stop - first < 4 or track.gap_h[first : stop + 1].max() > _SURE_PORT_STAY_H:
        return False
    quarters_nm = track.steps_nm(np.linspace(first, stop - 1, 5).astype(int).tolist())
    steps_kn = track.steps_nm(slice(first, stop)) / np.maximum(
        np.diff(track.first_ms[first:stop]) / HOUR_MS, 0.1
    )
    return bool(
        np.sum(quarters_nm > _DRIFT_NM / 4) >= 3 and np.mean(steps_kn > _DRIFT_KN) > _LEAST_DRIFTING_SHARE
    )
