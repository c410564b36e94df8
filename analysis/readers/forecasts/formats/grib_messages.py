"""Finds the fields in a GRIB file, past mail headers and damage, without decoding them."""

from collections.abc import Iterator
from dataclasses import dataclass
from mmap import mmap

from analysis.readers.forecasts.formats.grib_codes import grib1_quantity, grib2_quantity

Span = tuple[int, int]
_END = b"7777"
_BITMAP_AS_BEFORE = 254


@dataclass(frozen=True)
class GribMessage:
    """One field. A GRIB2 message may hold several, which share their first sections."""

    quantity: str | None
    edition: int
    spans: tuple[Span, ...]

    def assembled(self, pieces: list[bytes]) -> bytes:
        """A message of this field alone, from the bytes at its spans."""
        if self.edition == 1:
            return pieces[0]
        body = b"".join(pieces[1:]) + _END
        return pieces[0][:8] + (16 + len(body)).to_bytes(8) + body


def find_messages(data: bytes | mmap) -> Iterator[GribMessage | None]:
    """Each field in the file, and None for each message that is cut short or damaged."""
    start = data.find(b"GRIB", 0)
    while start >= 0:
        edition = _number(data, start + 7, 1)
        end = start + 4
        if edition in (1, 2):
            length = _length(data, start, edition)
            whole = length > 40 and data[start + length - 4 : start + length] == _END
            found = (_edition_1 if edition == 1 else _edition_2)(data, start, start + length) if whole else []
            yield from found if found else (None,)
            end = start + length if found else end
        start = data.find(b"GRIB", end)


def _number(data: bytes | mmap, start: int, size: int) -> int:
    return int.from_bytes(data[start : start + size])


def _length(data: bytes | mmap, start: int, edition: int) -> int:
    if edition == 2:
        return min(_number(data, start + 8, 8), len(data))
    length = _number(data, start + 4, 3)
    if length >= 0x800000 and data[start + length - 4 : start + length] != _END:
        most = start + (length - 0x800000) * 120 + 4  # ECMWF counts a long message in blocks
        return data.rfind(_END, most - 128, most) + 4 - start
    return length


def _edition_1(data: bytes | mmap, start: int, end: int) -> list[GribMessage]:
    product = data[start + 8 : start + 36]
    offset = start + 8
    for present in (True, product[7] & 0x80, product[7] & 0x40):  # product, grid and bitmap sections
        if present:
            size = _number(data, offset, 3)
            offset += size if size >= 6 else end
    if offset + 11 > end:
        return []
    return [GribMessage(grib1_quantity(product[4], product[25], product[3], product[8]), 1, ((start, end),))]


def _edition_2(data: bytes | mmap, start: int, end: int) -> list[GribMessage]:
    messages = []
    sections: dict[int, Span] = {0: (start, start + 16)}
    bitmap = None
    offset = start + 16
    while offset < end - 4:
        size, number = _number(data, offset, 4), _number(data, offset + 4, 1)
        if size < 5 or offset + size > end - 4 or not 1 <= number <= 7:
            return []
        sections[number] = (offset, offset + size)
        if number == 6:
            indicator = _number(data, offset + 5, 1)
            bitmap = sections[6] if indicator == 0 else bitmap
            if indicator == _BITMAP_AS_BEFORE and bitmap:
                sections[6] = bitmap
        if number == 7:
            if not sections.keys() >= {1, 3, 4, 5, 6}:
                return []
            centre, code = _number(data, sections[1][0] + 5, 2), sections[4][0] + 9
            quantity = grib2_quantity(centre, data[start + 6], data[code], data[code + 1])
            messages.append(GribMessage(quantity, 2, tuple(span for _, span in sorted(sections.items()))))
        offset += size
    return messages
