"""Finds the sign of "ahead" for each shaft. In RPM sentences, it may only show which way a shaft turns."""

from collections import Counter
from collections.abc import Iterable

import polars as pl

from analysis.channels import GEARED_RPM
from analysis.readers.logs.nmea.choice import InstrumentChoice
from analysis.readers.logs.nmea.streams import Stream, names_of
from analysis.readers.logs.nmea.survey import StreamSeries

# By judgement:
ASTERN_PITCH_PCT = -5.0  # a controllable pitch wanders a little about zero
_AHEAD_KN = 6.0
_LONGEST_STOP_MINUTES = 20  # a ship that keeps her speed for longer is not going astern
_LEAST_COVER_RATIO = 10  # a shaft is left out if another is reported this many times as long


def resolve_shafts(choice: InstrumentChoice, frames: Iterable[pl.DataFrame]) -> dict[Stream, int]:
    """The sign that means ahead, for each stream that feeds the shaft speed."""
    feed = choice.feeds.get("rpm", [])
    # A shaft that is hardly ever reported would leave the mean empty.
    most_minutes = max((each.minutes for each in feed), default=0)
    feed[:] = [each for each in feed if each.minutes >= most_minutes / _LEAST_COVER_RATIO]
    names = names_of(each.stream for each in feed)
    fast_engines = [each for each in feed if each.stream.part[0] == "E" and _top_rpm(each) > GEARED_RPM]
    if fast_engines and "rpm" not in choice.given:
        message = (
            f"{names} is taken as the shaft's speed, though a gearbox may lie between. "
            "If that is wrong, set [columns] rpm."
        )
        choice.add_finding("ambiguous_column", message, "rpm", "warning")
    if len(feed) > 1:
        choice.add_finding("assumed", f"The shaft speed is the mean of {names}.", "rpm")
    signs = _ahead_signs(feed, frames) if any(each.lowest < 0 for each in feed) else {}
    if turned := [each.stream for each in feed if signs.get(each.stream, 1) < 0]:
        choice.add_finding(
            "assumed", f"{names_of(turned)} is negative going ahead, so its sign is changed.", "rpm"
        )
    return {each.stream: signs.get(each.stream, 1) for each in feed}


def _top_rpm(series: StreamSeries) -> float:
    return max(series.highest, -series.lowest)


def _ahead_signs(feed: list[StreamSeries], frames: Iterable[pl.DataFrame]) -> dict[Stream, int]:
    """Shafts that mostly have opposite signs are counter-rotating. Otherwise her speed shows the sign."""
    streams = {sender: each.stream for each in feed for sender in each.senders}
    usual: Counter[Stream] = Counter()
    at_speed: Counter[Stream] = Counter()
    value, quantity = pl.col("value"), pl.col("quantity")
    for readings in frames:
        minutes = (
            readings.with_columns(minute=pl.col("second") // 60)
            .with_columns(speed=value.filter(quantity.is_in(["sog_kn", "stw_kn"])).median().over("minute"))
            .filter(quantity == "rpm", pl.col("sender").is_in(list(streams)))
            .group_by("sender", "minute")
            .agg(value.sign().mean(), pl.col("speed").first() > _AHEAD_KN)
        )
        for sender, _, sign, is_fast in minutes.iter_rows():
            usual[streams[sender]] += sign
            at_speed[streams[sender]] += sign if is_fast else 0
    votes = {stream: at_speed[stream] or usual[stream] for stream in usual}
    if min(votes.values()) < 0 < max(votes.values()):
        return {stream: -1 for stream in votes if votes[stream] < 0}
    return {stream: -1 for stream in votes if at_speed[stream] < -_LONGEST_STOP_MINUTES}
