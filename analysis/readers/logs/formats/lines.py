"""A text file as blocks of whole lines in UTF-8, whatever its encoding and line ends."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.decoding import detect_encoding
from analysis.readers.logs.formats.unpack import HEAD_BYTES, Member
from analysis.readers.logs.headers.vocabulary import count_known_letters

_CONTROL = re.compile("\0+|[\1-\7]")  # a run of NUL counts once: a power cut leaves one in a good file


class TextFile:
    def __init__(self, member: Member, code_page: str | None = None) -> None:
        self.member = member
        self.name = member.name
        self.encoding = detect_encoding(member.head, code_page, count_known_letters)
        head = member.head[:16_000].decode(self.encoding, "replace")
        self._ends_lines_with_cr = "\n" not in head or (
            "\r" in head and head.count("\r") > 2 * head.count("\n") + 1
        )
        start = head[:2000].rstrip("\0")
        self.is_binary = len(_CONTROL.findall(start)) > max(len(start) / 100, 2)

    def head_lines(self, count: int) -> list[str]:
        """The first lines; fewer if they are very long."""
        size = HEAD_BYTES // 2
        while True:
            blocks = self.blocks(size)
            lines = b"".join(islice(blocks, 2)).removesuffix(b"\n").split(b"\n", count)[:count]
            if len(lines) == count or size > limits.MAX_LINE_BYTES or next(blocks, None) is None:
                return [line.decode(errors="replace").rstrip("\r") for line in lines]
            size *= 8

    def blocks(self, size: int, first_size: int = 0) -> Iterator[bytes]:
        """Blocks that end with a line feed. An unfinished last line comes as its own block."""
        rest = b""
        for block in self._as_utf8(self.member.blocks(size, first_size)):
            if b"\0" in block:
                block = block.replace(b"\0", b"")
            if self._ends_lines_with_cr:
                block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            end = block.rfind(b"\n") + 1
            if end:
                if rest or end < len(block):
                    block, rest = b"".join((rest, memoryview(block)[:end])), block[end:]
                self._check_line_lengths(block)
                yield block
            else:
                rest += block
            if len(rest) > limits.MAX_LINE_BYTES:
                raise limits.line_too_long(self.name)
        if rest := rest.rstrip(b"\x1a"):
            yield rest

    def _as_utf8(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding)("replace")
        wide = self.encoding.replace("_", "-").lower().startswith(("utf-16", "utf-32"))
        for block in blocks:
            if wide or not block.isascii() or decoder.getstate()[0]:
                block = decoder.decode(block).encode(errors="replace")
            yield block

    def _check_line_lengths(self, block: bytes) -> None:
        start = 0
        while len(block) - start > limits.MAX_LINE_BYTES:
            start = block.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1) + 1
            if not start:
                raise limits.line_too_long(self.name)
