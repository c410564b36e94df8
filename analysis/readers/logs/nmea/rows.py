"""The chosen readings as one row for each second."""

from collections.abc import Iterable, Iterator

import polars as pl

from analysis.readers.logs.nmea.choice import InstrumentChoice
from analysis.readers.logs.nmea.sentences import ESTIMATED
from analysis.readers.logs.nmea.shafts import ASTERN_PITCH_PCT
from analysis.readers.logs.nmea.streams import Stream
from analysis.readers.logs.nmea.survey import StreamSeries
from analysis.units import HOUR_S

# By judgement:
_HOLD_S = 5  # instruments send at their own rates, so a value is held this long
_VARIATION_HOLD_S = HOUR_S
_NOT_MEASURED = float("nan")  # unlike a null, it ends the hold of the value before it


class RowBuilder:
    """Builds rows from readings. `depth_m` may still be a clearance, and `stw_kn` the log's distance."""

    def __init__(self, choice: InstrumentChoice, ahead_signs: dict[Stream, int], found: list[StreamSeries]):
        self._choice, self._ahead_signs, self._found = choice, ahead_signs, found
        self._read: dict[str, StreamSeries] = {}
        self._channels: dict[str, pl.Expr] = {}
        for channel, feed in choice.feeds.items():
            self._channels[channel] = self._channel(channel, feed)

    def rows(self, frames: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        """A frame's last second may continue in the next, so it is carried over, with the held values."""
        if not self._read:
            return
        second, carried = pl.col("second"), None
        is_read = pl.any_horizontal(series.rows for series in self._read.values())
        for frame in frames:
            fresh = frame.filter(is_read).with_columns(is_due=True)
            if fresh.is_empty():
                continue
            readings = fresh if carried is None else pl.concat([carried, fresh])
            last = fresh["second"][-1]
            yield self._seconds(readings.with_columns(pl.col("is_due") & (second != last)))
            is_latest = pl.struct("sender", "quantity").is_last_distinct()
            carried = (
                readings.filter(second.is_between(last - _HOLD_S, last) | is_latest)
                .with_columns(is_due=second == last)
                .unique(["second", "sender", "quantity"], keep="first", maintain_order=True)
            )
        if carried is not None:
            yield self._seconds(carried)

    def _seconds(self, readings: pl.DataFrame) -> pl.DataFrame:
        firsts = {name: pl.col("value").filter(each.rows).first() for name, each in self._read.items()}
        is_measured = pl.col("is_due") & (pl.col("quantity") != "status")
        wide = readings.lazy().group_by("second").agg(is_measured.any(), **firsts).sort("second")
        rows = wide.select("second", "is_due", **self._channels).filter("is_due").drop("is_due").collect()
        return rows.filter(pl.any_horizontal(pl.exclude("second").is_not_null()))

    def _column(self, series: StreamSeries) -> pl.Expr:
        name = f"{series.senders} {series.quantity}"
        self._read[name] = series
        return pl.col(name)

    def _related_column(self, quantity: str, series: StreamSeries, whole_receiver: bool = False) -> pl.Expr:
        """Another quantity of the same stream, or of any of the receiver's streams."""
        columns = [
            self._column(each)
            for each in self._found
            if each.quantity == quantity
            and each.stream.instrument == series.stream.instrument
            and (each.stream == series.stream or (whole_receiver and each.stream.is_position_fix))
        ]
        return pl.max_horizontal(columns) if columns else pl.lit(None, pl.Float64)

    def _held(self, feed: list[StreamSeries]) -> pl.Expr:
        """The feed's value, held. A status in any of a receiver's sentences applies to all of them."""
        values, statuses = [], []
        for series in feed:
            status = self._related_column("status", series, series.stream.is_position_fix)
            is_rejected = status.is_not_null() if series.stream.kind == "VTG" else status == ESTIMATED
            values.append(pl.when(is_rejected).then(None).otherwise(self._column(series)))
            statuses.append(status)
        ended = pl.when(pl.coalesce(statuses).is_not_null()).then(_NOT_MEASURED)
        return _hold(pl.coalesce(*values, ended), _HOLD_S).fill_nan(None)

    def _channel(self, channel: str, feed: list[StreamSeries]) -> pl.Expr:
        value, quantity = self._held(feed), feed[0].quantity
        if channel == "rpm":
            value = pl.sum_horizontal(map(self._shaft_rpm, feed), ignore_nulls=False) / len(feed)
        elif quantity == "magnetic_deg" and self._choice.variation:
            value = _add_angles(value, _hold(self._column(self._choice.variation), _VARIATION_HOLD_S))
        elif quantity == "true_wind_angle_deg":  # MWV gives even the true wind as an angle off the bow
            value = _add_angles(value, self._channels["heading_deg"])
        return value

    def _shaft_rpm(self, series: StreamSeries) -> pl.Expr:
        rpm = self._held([series]) * self._ahead_signs[series.stream]
        pitch_pct = _hold(self._related_column("pitch_pct", series), _HOLD_S)
        return pl.when(pitch_pct < ASTERN_PITCH_PCT).then(-rpm.abs()).otherwise(rpm)


def _hold(value: pl.Expr, hold_s: int) -> pl.Expr:
    age_s = pl.col("second") - pl.when(value.is_not_null()).then("second").forward_fill()
    return pl.when(age_s <= hold_s).then(value.forward_fill())


def _add_angles(angle_deg: pl.Expr, by_deg: pl.Expr) -> pl.Expr:
    """Add two angles. An impossible angle is left as it is, so that the range check counts it."""
    is_possible = angle_deg.is_between(-180, 360)
    return pl.when(~is_possible).then(angle_deg).when(by_deg.abs() <= 360).then((angle_deg + by_deg) % 360)
