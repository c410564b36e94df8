"""Tables and hourly means as cache entries."""

import json
from contextlib import suppress

import numpy as np
import polars as pl

from analysis.performance.hourly_means import HourlyMeans, VoyageFacts
from analysis.readers.logs.stack import TIME_TYPE
from analysis.workspace.cache.arrays import pack, unpack
from analysis.workspace.cache.dataclass_json import from_json, to_json
from analysis.workspace.cache.store import Cache, CacheError, StaleCacheError


def pack_table(table: pl.DataFrame, note: str = "") -> bytes:
    """For text, UTC times and whole numbers with no nulls, and decimals. NaN may come back as null."""
    arrays, kinds, texts = {}, {}, {}
    for column in table:
        name, kind = column.name, column.dtype
        if kind in (pl.String, pl.Categorical):
            lengths, values = column.rle().struct.unnest()
            arrays[name], texts[name] = lengths.to_numpy(), values.to_list()
            kinds[name] = "text" if kind == pl.String else "category"
        elif kind == TIME_TYPE:
            arrays[name], kinds[name] = column.to_physical().to_numpy(), "time"
        else:
            arrays[name], kinds[name] = column.to_numpy(), "gappy" if column.has_nulls() else "plain"
    return pack(json.dumps([note, kinds, texts]), arrays)


def unpack_table(data: memoryview) -> tuple[pl.DataFrame, str]:
    """The table, and the note that was packed with it."""
    header, arrays = unpack(data)
    note, kinds, texts = json.loads(header)
    columns = []
    for name, values in arrays.items():
        if name in texts:
            runs = pl.Series(name, texts[name], pl.String if kinds[name] == "text" else pl.Categorical)
            columns.append(runs.gather(np.repeat(np.arange(len(values), dtype=np.uint32), values)))
        else:
            column = pl.Series(name, values, nan_to_null=kinds[name] == "gappy")
            columns.append(column.cast(TIME_TYPE) if kinds[name] == "time" else column)
    return pl.DataFrame(columns), note


def store_hourly_means(cache: Cache, key: str, hourly: HourlyMeans) -> None:
    groups = {"hours": hourly.hours, "readings": hourly.readings}
    arrays = {f"{group}.{name}": values for group, each in groups.items() for name, values in each.items()}
    with suppress(CacheError):
        cache.write(f"{key}.hourly", pack(to_json(hourly.facts), arrays))


def load_hourly_means(cache: Cache, key: str) -> HourlyMeans | None:
    try:
        facts, arrays = unpack(cache.read(f"{key}.hourly"))
    except StaleCacheError:
        return None
    hourly = HourlyMeans(from_json(VoyageFacts, facts), {}, {})
    for label, values in arrays.items():
        group, name = label.split(".")
        getattr(hourly, group)[name] = values
    return hourly
