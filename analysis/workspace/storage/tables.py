"""Tables and digests in the cache, as Parquet."""

from contextlib import suppress
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.performance.digest import Digest, VoyageFacts
from analysis.workspace.storage.cache import Cache, StaleCacheError
from analysis.workspace.storage.plain import from_json, to_json


def write_table(cache: Cache, name: str, table: pl.DataFrame) -> None:
    def write(path: Path) -> None:
        try:
            table.write_parquet(path, compression="lz4", statistics=False)
        except pl.exceptions.PolarsError as error:  # how polars reports a full disk
            raise OSError(str(error).splitlines()[0]) from None

    cache.write(name, write)


def read_table(cache: Cache, name: str) -> pl.DataFrame:
    path = cache.path(name)
    try:
        return pl.read_parquet(path, glob=False, hive_partitioning=False)
    except (OSError, pl.exceptions.PolarsError, pl.exceptions.PanicException):
        with suppress(OSError):
            path.unlink()
        raise StaleCacheError(name) from None


def store_digest(cache: Cache, key: str, digest: Digest) -> None:
    groups = {"hours": digest.hours, "readings": digest.readings}
    lists = [
        pl.Series(f"{group}.{name}", values).implode()
        for group, columns in groups.items()
        for name, values in columns.items()
    ]
    with suppress(InputError):
        write_table(
            cache, f"{key}.parquet", pl.DataFrame([pl.Series("facts", [to_json(digest.facts)]), *lists])
        )


def load_digest(cache: Cache, key: str) -> Digest | None:
    try:
        table = read_table(cache, f"{key}.parquet")
        digest = Digest(from_json(VoyageFacts, table["facts"][0]), {}, {})
    except (StaleCacheError, ValueError, TypeError):
        return None
    for column in table.drop("facts"):
        group, name = column.name.split(".")
        getattr(digest, group)[name] = column[0].to_numpy()
    return digest
