"""Tables and digests in the cache, as Parquet."""

import io
from contextlib import suppress

import polars as pl

from analysis.performance.digest import Digest, VoyageFacts
from analysis.workspace.storage.cache import SEAL, Cache, CacheError, StaleCacheError
from analysis.workspace.storage.plain import from_json, to_json


def write_table(cache: Cache, name: str, table: pl.DataFrame) -> None:
    buffer = io.BytesIO()
    table.write_parquet(buffer, compression="lz4", statistics=False, metadata={"seal": SEAL})
    cache.write(name, buffer.getvalue())


def read_table(cache: Cache, name: str) -> pl.DataFrame:
    return pl.read_parquet(cache.read(name))


def store_digest(cache: Cache, key: str, digest: Digest) -> None:
    groups = {"hours": digest.hours, "readings": digest.readings}
    lists = [
        pl.Series(f"{group}.{name}", values).implode()
        for group, columns in groups.items()
        for name, values in columns.items()
    ]
    with suppress(CacheError):
        write_table(
            cache, f"{key}.parquet", pl.DataFrame([pl.Series("facts", [to_json(digest.facts)]), *lists])
        )


def load_digest(cache: Cache, key: str) -> Digest | None:
    try:
        table = read_table(cache, f"{key}.parquet")
        digest = Digest(from_json(VoyageFacts, table["facts"][0]), {}, {})
    except StaleCacheError:
        return None
    for column in table.drop("facts"):
        group, name = column.name.split(".")
        getattr(digest, group)[name] = column[0].to_numpy()
    return digest
