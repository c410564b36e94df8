"""Joins text files that have the same header, so that they are read as one."""

import io
from collections.abc import Sequence
from pathlib import Path

from analysis.readers.logs.formats.delimited import DelimitedTable
from analysis.readers.logs.formats.unpack import Member


def joined_member(first: DelimitedTable, paths: Sequence[Path]) -> Member | None:
    """None unless all are plain text with the same header and a final line feed. Titles may differ."""
    head: list[bytes] = []
    bodies = []
    for path in paths:
        *lines, body = path.read_bytes().split(b"\n", first.header_lines.stop)
        head = head or lines
        is_alike = (
            len(lines) == first.header_lines.stop and lines[first.header_lines] == head[first.header_lines]
        )
        if not is_alike or b"\0" in body or (body and not body.endswith(b"\n")):
            return None
        bodies.append(body)
    data = b"".join([b"\n".join([*head, b""]), *bodies])
    return Member(str(paths[0]), lambda: io.BytesIO(data))
