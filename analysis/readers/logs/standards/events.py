"""Classifies reports' events: departures, arrivals, and the start and end of the sea passage."""

import re
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.readers.logs.headers.vocabulary import folded

_BEGIN, _END = "(begin|start|commence)(of)?", "end(of)?"
# By the whole name, without case, spaces or punctuation.
_KINDS = {
    "departure": "departure(sts|report)?",
    "arrival": "arrival(sts|report)?",
    "sea begins": f"{_BEGIN}seapassage|[bcs]osp|faop",
    "sea ends": f"{_END}seapassage|eosp",
    "canal begins": f"{_BEGIN}canal(passage)?",
    "canal ends": f"{_END}canal(passage)?",
    "river": "noon(position)?river",
}


@dataclass(frozen=True)
class PortEvent:
    """A departure from a berth or an arrival at one, with the ports of the voyage that it begins or ends."""

    time: datetime
    is_departure: bool
    from_port: str | None
    to_port: str | None


def event_kinds(events: pl.Series) -> pl.Series:
    """Each event's key in _KINDS; null for any other event, such as noon."""
    kinds = {
        name: kind
        for name in events.drop_nulls().unique()
        for kind, pattern in _KINDS.items()
        if re.fullmatch(pattern, folded(name))
    }
    return events.replace_strict(kinds, default=None, return_dtype=pl.String)


def port_events(calls: pl.DataFrame) -> list[PortEvent]:
    rows = calls.with_columns(event_kinds(calls["event"])).filter(
        pl.col("event").is_in(["departure", "arrival"])
    )
    return [PortEvent(time, kind == "departure", *ports) for time, kind, *ports in rows.iter_rows()]


def outside_sea_passage(events: pl.Series) -> NDArray[np.bool_]:
    """The reports whose hours lie before the sea passage, after it, or in a canal or river.

    A report covers the hours before its event. If an event is missing, no day at sea is excluded for it.
    """
    kinds = event_kinds(events)

    def around(*names: str) -> tuple[pl.Series, pl.Series]:
        marks = kinds.set(~kinds.is_in(names).fill_null(False), None)
        return marks.shift(1).fill_null(strategy="forward"), marks.fill_null(strategy="backward")

    last, coming = around("departure", "arrival", "sea begins", "sea ends")
    near_port = (coming.eq_missing("sea begins") | last.eq_missing("sea ends")) & (
        last.ne_missing("sea begins") & coming.ne_missing("sea ends")
    )
    last, coming = around("departure", "arrival", "canal begins", "canal ends")
    in_canal = last.eq_missing("canal begins") & coming.eq_missing("canal ends")
    return (near_port | in_canal | kinds.eq_missing("river")).to_numpy()
