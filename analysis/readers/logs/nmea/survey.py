"""Summarises each stream over the whole recording, and detects two instruments under one name."""

import math
from dataclasses import dataclass

import polars as pl

from analysis.channels import CHANNELS
from analysis.readers.logs.nmea.spool import Spool
from analysis.readers.logs.nmea.streams import INDIRECT, QUANTITIES, Stream

# A small and a large jump between two sentences. They are set by judgement: the small one is above the
# flicker of a last digit, and the large one is more than the sea changes a reading in a few seconds.
_JUMPS = {
    "lat": (0.0003, 0.002), "lon": (0.0005, 0.004), "sog_kn": (0.25, 1.5), "stw_kn": (0.15, 1.5),
    "heading_deg": (0.4, 5), "magnetic_deg": (1, 8), "rudder_deg": (1.5, 15), "rpm": (1.5, 15),
    "rel_wind_speed_ms": (0.6, 3), "true_wind_speed_ms": (0.6, 3), "rel_wind_dir_deg": (5, 30),
    "true_wind_dir_deg": (5, 30), "true_wind_angle_deg": (5, 30), "depth_m": (0.4, 5),
    "clearance_m": (0.4, 5), "distance_nm": (0.15, 0.5), "sea_temp_c": (0.4, 2.5), "air_temp_c": (0.4, 2.5),
    "air_pressure_hpa": (0.4, 2.5),
}  # fmt: skip
# The limits below are set by judgement too.
_SOON_S = 5
_WINDOW_S = 600
_BRIEF_MINUTES = 2  # too short to move a ten-minute mean far
_LEAST_RETURNS = 4
_WINDOWS_PER_MIXED = 20  # a stream is mixed if one window in this many is
_ALTERNATING_SHARE, _LEAST_SENTENCES_A_SECOND = 0.7, 1.5
_LEAST_SECONDS, _SPLIT_SECONDS_SHARE = 10, 0.97
_LEAST_RETURNING_SHARE = 0.75  # of the jumps
_LEAST_LARGE_SHARE = 0.08  # of the sentences
_LIMITS = {name: (channel.low, channel.high) for name, channel in CHANNELS.items()}
_LIMITS |= {name: _LIMITS[channel] for name, channel in INDIRECT.items() if name != "distance_nm"}


@dataclass
class StreamSeries:
    """One quantity of one stream, whose sentences have these `senders`. Impossible values are not counted."""

    senders: tuple[int, ...]
    stream: Stream
    quantity: str
    minutes: int = 0
    first_s: float = math.inf
    last_s: float = -math.inf
    lowest: float = 0
    highest: float = 0
    windows: int = 0
    mixed_windows: int = 0

    @property
    def is_mixed(self) -> bool:
        """Whether it looks like two instruments with one talker ID."""
        return self.mixed_windows >= max(self.windows / _WINDOWS_PER_MIXED, 1)

    @property
    def has_values(self) -> bool:
        return bool(self.lowest or self.highest)

    def is_brief_backup_for(self, other: "StreamSeries") -> bool:
        """Whether this is a repeater that sends another kind of sentence briefly, while `other` is silent."""
        is_apart = self.first_s > other.last_s + _SOON_S or self.last_s < other.first_s - _SOON_S
        is_relayed = self.stream.is_repeater and self.stream.kind != other.stream.kind
        return self.quantity == other.quantity and is_relayed and is_apart and self.minutes <= _BRIEF_MINUTES

    @property
    def rows(self) -> pl.Expr:
        return pl.col("sender").is_in(self.senders) & (pl.col("quantity") == self.quantity)


def survey(spool: Spool, streams: dict[int, Stream]) -> list[StreamSeries]:
    """An anemometer may change its unit, so two units are two instruments only if their values disagree."""
    joined = {sender: stream._replace(unit="") for sender, stream in streams.items()}
    found = _survey(spool, joined)
    doubled = {series.stream for series in found if series.is_mixed}
    apart = {sender: streams[sender] for sender in streams if joined[sender] in doubled}
    return _survey(spool, joined | apart) if len(set(apart.values())) > len(doubled) else found


def _survey(spool: Spool, streams: dict[int, Stream]) -> list[StreamSeries]:
    senders: dict[Stream, list[int]] = {}
    for sender, stream in streams.items():
        senders.setdefault(stream, []).append(sender)
    first_senders = {sender: senders[stream][0] for sender, stream in streams.items()}
    found: dict[tuple[Stream, str], StreamSeries] = {}
    for readings in spool:
        numbered = readings.with_columns(stream=readings["sender"].replace_strict(first_senders))
        for row in _windows(numbered).iter_rows(named=True):
            key = streams[row["stream"]], row["quantity"]
            series = found.setdefault(key, StreamSeries(tuple(senders[key[0]]), *key))
            series.minutes += row["minutes"]
            series.first_s = min(series.first_s, row["first_s"])
            series.last_s = max(series.last_s, row["last_s"])
            series.lowest = min(series.lowest, row["lowest"] or 0)
            series.highest = max(series.highest, row["highest"] or 0)
            series.windows += row["windows"]
            series.mixed_windows += row["doubled"]
    return list(found.values())


def _by_quantity(table: dict[str, tuple[float, float]], place: int, default: float) -> pl.Expr:
    figures = {name: float(pair[place]) for name, pair in table.items() if name in QUANTITIES}
    return pl.col("quantity").replace_strict(figures, default=default, return_dtype=pl.Float64)


def _windows(readings: pl.DataFrame) -> pl.DataFrame:
    """Summarise each stream and quantity, and count its ten-minute windows that look like two instruments.

    Two instruments make the value jump, and then "return": jump back by about as much.
    Noise returns after about a third of its jumps, and a flickering last digit does so at uneven times.
    """
    value, second, keys = pl.col("value"), pl.col("second"), ("stream", "quantity")
    is_possible = value.is_between(_by_quantity(_LIMITS, 0, -1e15), _by_quantity(_LIMITS, 1, 1e15))
    is_angle = pl.col("quantity").is_in([name for name in _JUMPS if name.endswith("_deg")] + ["lon"])
    step = pl.when(is_angle).then((value.diff() + 180) % 360 - 180).otherwise(value.diff())
    # An instrument that drops out gives 0, which is no second instrument.
    follows = (second.diff().abs() <= _SOON_S) & (is_angle | (value * value.shift() != 0))
    follows &= (pl.col("stream") == pl.col("stream").shift()) & (
        pl.col("quantity") == pl.col("quantity").shift()
    )
    small, large = pl.col("small"), pl.col("large")

    def returns(jumps: pl.Expr) -> pl.Expr:
        made = jumps.drop_nulls()
        return ((made + made.shift()).abs() < made.abs() / 2).sum()

    return (
        readings.lazy()
        .sort(keys, maintain_order=True)
        .with_columns(value=pl.when(is_possible).then(value))
        .with_columns(step=pl.when(follows).then(step))
        .with_columns(
            pl.when(pl.col("step").abs() > _by_quantity(_JUMPS, place, 1e15)).then("step").alias(name)
            for place, name in enumerate(("small", "large"))
        )
        .with_columns(is_inner=small.is_not_null() & (second.diff() == 0).fill_null(False))
        .group_by(*keys, window=second // _WINDOW_S)
        .agg(
            count=value.count(),
            seconds=second.n_unique(),
            minutes=(second.filter(value.is_not_null()) // 60).n_unique(),
            first_s=second.min(),
            last_s=second.max(),
            lowest=value.min(),
            highest=value.max(),
            small_returns=returns(small),
            large_returns=returns(large),
            small_jumps=small.count(),
            large_jumps=large.count(),
            inner_jumps=pl.col("is_inner").sum(),
            split_seconds=second.filter(pl.col("is_inner")).n_unique(),
        )
        .with_columns(doubled=_is_mixed_window())
        .group_by(keys)
        .agg(
            pl.col("minutes", "doubled").sum(),
            pl.col("first_s", "lowest").min(),
            pl.col("last_s", "highest").max(),
            windows=pl.len(),
        )
        .sort(keys)
        .collect()
    )


def _is_mixed_window() -> pl.Expr:
    small, large, count, seconds = map(pl.col, ("small_returns", "large_returns", "count", "seconds"))
    in_turn = (
        (small >= _LEAST_RETURNS)
        & (small >= _ALTERNATING_SHARE * count)
        & (count >= _LEAST_SENTENCES_A_SECOND * seconds)
    )
    once_in_every_second = (
        (seconds >= _LEAST_SECONDS)
        & (pl.col("split_seconds") >= _SPLIT_SECONDS_SHARE * seconds)
        & (pl.col("inner_jumps") <= 2 * seconds)
        & (small >= _LEAST_RETURNING_SHARE * pl.col("small_jumps"))
    )
    far_apart = (
        (large >= _LEAST_RETURNS)
        & (large >= _LEAST_LARGE_SHARE * count)
        & (large >= _LEAST_RETURNING_SHARE * pl.col("large_jumps"))
    )
    return in_turn | once_in_every_second | far_apart
