"""The bytes of a forecast file: left on disk, or in memory if they had to be unpacked."""

import mmap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from analysis.errors import InputError
from analysis.readers.logs.formats.unpack import Member

MAX_UNPACKED_BYTES = 500_000_000


@dataclass(frozen=True, eq=False)
class FileContent:
    name: str
    source: Path | bytes
    size: int

    @classmethod
    def from_member(cls, member: Member, path: Path) -> "FileContent":
        with cls(member.name, path, 0)._opened(path) as file:
            if member.name == str(path) and file.read(len(member.head)) == member.head:
                return cls(member.name, path, path.stat().st_size)
        data = member.whole(MAX_UNPACKED_BYTES)
        return cls(member.name, data, len(data))

    @property
    def label(self) -> str:
        return Path(self.name).name

    @contextmanager
    def mapped(self) -> Iterator[bytes | mmap.mmap]:
        if isinstance(self.source, bytes):
            yield self.source
            return
        with self._opened(self.source) as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            yield data

    def pieces(self, spans: Iterable[tuple[int, int]]) -> list[bytes]:
        if isinstance(self.source, bytes):
            return [self.source[start:end] for start, end in spans]
        with self.mapped() as data:
            if len(data) < self.size:
                raise InputError("changed while it was being read", "Try again.", file=self.name)
            return [data[start:end] for start, end in spans]

    @contextmanager
    def _opened(self, path: Path) -> Iterator[IO[bytes]]:
        try:
            with path.open("rb") as file:
                yield file
        except (OSError, ValueError) as error:
            cause = f"cannot be read ({getattr(error, 'strerror', error)})"
            raise InputError(cause, "Check that it is still there.", file=self.name) from None
