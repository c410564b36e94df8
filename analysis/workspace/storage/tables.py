"""Tables and digests as cache entries."""

import json
from contextlib import suppress

import numpy as np
import polars as pl

from analysis.performance.digest import Digest, VoyageFacts
from analysis.readers.logs.stack import TIME_TYPE
from analysis.workspace.storage.arrays import pack, unpack
from analysis.workspace.storage.cache import Cache, CacheError, StaleCacheError
from analysis.workspace.storage.plain import from_json, to_json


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
    """With its note."""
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


def store_digest(cache: Cache, key: str, digest: Digest) -> None:
    groups = {"hours": digest.hours, "readings": digest.readings}
    arrays = {f"{group}.{name}": values for group, each in groups.items() for name, values in each.items()}
    with suppress(CacheError):
        cache.write(f"{key}.digest", pack(to_json(digest.facts), arrays))


def load_digest(cache: Cache, key: str) -> Digest | None:
    try:
        facts, arrays = unpack(cache.read(f"{key}.digest"))
    except StaleCacheError:
        return None
    digest = Digest(from_json(VoyageFacts, facts), {}, {})
    for label, values in arrays.items():
        group, name = label.split(".")
        getattr(digest, group)[name] = values
    return digest
