"""Unpacks a file: plain, compressed with gzip, bzip2 or xz, or a zip of several files."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path, PurePath
from typing import IO, Any

from analysis.errors import InputError
from analysis.readers.logs.formats import limits

HEAD_BYTES = 65_536
ZIP_MARK = b"PK\x03\x04"
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b\x08": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7z": lzma.open,
}
# zipfile raises RuntimeError for a password and for an unknown compression method.
_DAMAGE_ERRORS = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)
_JUNK_ENDINGS = ("~", ".tmp", ".part", ".partial", ".crdownload", ".filepart", ".swp", ".lock", ".bak")
_JUNK_NAMES = ("thumbs.db", "desktop.ini", "__macosx")
_DOCUMENT_ENDINGS = (".md", ".pdf", ".doc", ".docx", ".jpg", ".jpeg", ".png", ".toml")


def is_junk(name: str) -> bool:
    """Whether a file is hidden, a lock, temporary, or a document that is not a log."""
    name = name.lower()
    return (
        name.startswith((".", "~", "readme"))
        or name.endswith(_JUNK_ENDINGS + _DOCUMENT_ENDINGS)
        or name in _JUNK_NAMES
    )


@dataclass
class Member:
    """A file, or a file in a zip, that can be read many times. A read that meets damage sets `cut_short`."""

    name: str
    opener: Callable[[], IO[bytes]]
    cut_short: bool = field(default=False, init=False)

    @cached_property
    def head(self) -> bytes:
        return next(self.blocks(HEAD_BYTES), b"")

    def blocks(self, size: int, first_size: int = 0) -> Iterator[bytes]:
        """The unpacked content, up to any damage, in blocks of about `size` bytes."""
        unpacked_bytes = 0
        with self._open() as (stream, packed):
            read = self._read_lines if isinstance(stream, io.BufferedReader) else self._read
            while block := read(stream, first_size or size):
                unpacked_bytes, first_size = unpacked_bytes + len(block), 0
                if stream is not packed:
                    limits.check_unpacked(unpacked_bytes, packed.tell(), self.name)
                yield block
        if self.cut_short and not unpacked_bytes:
            raise InputError("is damaged and cannot be unpacked", "Copy it again.", file=self.name)

    def whole(self, most_bytes: int) -> bytes:
        data = bytearray()
        for block in self.blocks(1 << 22):
            data += block
            if len(data) > most_bytes:
                cause = f"is larger than {most_bytes // 10**6} MB"
                raise InputError(cause, "Check that it is the right file, or split it.", file=self.name)
        return bytes(data)

    @contextmanager
    def _open(self) -> Iterator[tuple[Any, IO[bytes]]]:
        with ExitStack() as stack:
            try:
                packed = stack.enter_context(self.opener())
                decompressor = _DECOMPRESSORS.get(packed.read(3))
                packed.seek(0)
            except _DAMAGE_ERRORS as error:
                raise _unreadable(self.name, error) from None
            yield (stack.enter_context(decompressor(packed)) if decompressor else packed), packed

    def _read_lines(self, stream: IO[bytes], size: int) -> bytes:
        """Read `size` bytes and the rest of that line. This saves copying the block to cut it later."""
        try:
            start = stream.tell()
            size = min(size, max(stream.seek(0, io.SEEK_END) - start, 0))
            stream.seek(start + size)
            size += len(stream.readline(HEAD_BYTES))
            stream.seek(start)
            return stream.read(size)
        except OSError:
            self.cut_short = True
            return b""

    def _read(self, stream: Any, size: int) -> bytes:
        """Read in small pieces, since one large read would lose the data before any damage."""
        pieces = []
        try:
            while size > 0 and (piece := stream.read1(min(size, 1 << 20))):
                pieces.append(piece)
                size -= len(piece)
        except _DAMAGE_ERRORS:
            self.cut_short = True
        return b"".join(pieces)


def members(path: Path) -> Iterator[Member]:
    """The members of a zip, or else the file itself. A workbook counts as one file, though it is a zip."""
    if not path.is_file():
        cause = "is not a file" if path.exists() else "does not exist"
        raise InputError(cause, "Check the name.", file=path)
    member = Member(str(path), lambda: path.open("rb"))
    if not member.head.startswith(ZIP_MARK):
        yield member
        return
    try:
        archive = zipfile.ZipFile(path)
    except _DAMAGE_ERRORS:
        raise InputError("is a damaged or unfinished zip or workbook", "Copy it again.", file=path) from None
    entries = archive.infolist()
    if any(entry.filename.startswith("xl/") or entry.filename == "mimetype" for entry in entries):
        archive.close()
        yield member
        return
    if len(entries) > limits.MAX_ZIP_MEMBERS:
        raise InputError(f"holds more than {limits.MAX_ZIP_MEMBERS} files", "Unpack it first.", file=path)
    limits.check_unpacked(sum(entry.file_size for entry in entries), path.stat().st_size, str(path))
    # The archive closes itself when its last member is dropped, so that members may be read later.
    for entry in sorted(entries, key=lambda entry: entry.filename):
        if not entry.is_dir() and not any(map(is_junk, PurePath(entry.filename).parts)):
            yield Member(f"{path}/{entry.filename}", partial(archive.open, entry))


def _unreadable(name: str, error: Exception) -> InputError:
    if isinstance(error, OSError) and error.strerror:
        return InputError(f"cannot be read ({error.strerror})", "Check its name and rights.", file=name)
    return InputError("is damaged, or locked by a password", "Unpack it first.", file=name)
