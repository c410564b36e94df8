"""Finds the encoding of a text file."""

import codecs
import re
from collections.abc import Callable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp949", "cp932", "gb18030", "cp950", "cp1251", "cp1253", "cp1250", "cp850")


def detect_encoding(
    head: bytes, code_page: str | None = None, sense: Callable[[str], int] | None = None
) -> str:
    """The encoding of a file that starts with `head`.

    Unicode shows itself. For the rest `code_page` holds; without one, `sense` scores each likely reading.
    """
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    if abs(even - odd) > len(head[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    if head.isascii():
        return code_page or "utf-8"
    if _strictly(head, "utf-8") is not None:
        return "utf-8"
    if code_page:
        return code_page
    lenient = head.decode("utf-8", "replace")
    if sum(not letter.isascii() for letter in lenient) > 5 * lenient.count("\ufffd"):
        return "utf-8"  # with a few damaged bytes
    foreign = b"\n".join([line for line in head.splitlines() if not line.isascii()][:20])
    readings = {name: text for name in _CODE_PAGES if (text := _strictly(foreign, name)) is not None}
    if sense and sense(readings[best := max(readings, key=lambda name: sense(readings[name]))]):
        return best
    return _likeliest(foreign, list(readings))


def decode_text(data: bytes, code_page: str | None = None) -> str:
    """A whole small file as text, with \\n for every kind of line end."""
    text = data.decode(detect_encoding(data, code_page), "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _strictly(data: bytes, encoding: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(data)  # the last letter may be cut
    except UnicodeDecodeError:
        return None


def _likeliest(data: bytes, encodings: list[str]) -> str:
    if not re.search(rb"[\x80-\xff]{3}", data):
        return encodings[0]  # lone accents and degree signs: too little to tell anything but Western
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=encodings).best()
    return best.encoding if best else encodings[0]
