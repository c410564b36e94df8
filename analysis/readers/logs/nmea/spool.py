"""Tables that are read several times, kept in a temporary file once they are large."""

import io
from collections.abc import Iterator
from typing import IO

import polars as pl

MEMORY_BYTES = 16_000_000


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._spans: list[tuple[int, int]] = []

    def add(self, frame: pl.DataFrame) -> None:
        if frame.height:
            packed = frame.write_ipc(None, compression="lz4").getvalue()
            self._spans.append((self._file.seek(0, io.SEEK_END), len(packed)))
            self._file.write(packed)

    def __iter__(self) -> Iterator[pl.DataFrame]:
        for start, size in self._spans:
            self._file.seek(start)
            yield pl.read_ipc(self._file.read(size))
