"""Finds the encoding of a text file."""

import codecs
import re
from collections.abc import Callable

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp949", "cp932", "gb18030", "cp950", "cp1251", "cp1253", "cp1250", "cp850")
_LEAST_GOOD_LETTERS_PER_DAMAGED = 5  # in UTF-8 with a few damaged bytes; by judgement


def detect_encoding(
    head: bytes, code_page: str | None = None, score: Callable[[str], int] | None = None
) -> str:
    """The encoding of a file that starts with `head`.

    Unicode is recognised from the bytes. Other text is read in `code_page` if that is given,
    or else in the code page whose text gets the highest `score`.
    """
    for mark, name in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    if abs(even - odd) > len(head[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    if head.isascii():
        return code_page or "utf-8"
    if _try_decode(head, "utf-8") is not None:
        return "utf-8"
    if code_page:
        return code_page
    lenient = head.decode("utf-8", "replace")
    if sum(not letter.isascii() for letter in lenient) > _LEAST_GOOD_LETTERS_PER_DAMAGED * lenient.count(
        "\ufffd"
    ):
        return "utf-8"  # with a few damaged bytes
    non_ascii = b"\n".join([line for line in head.splitlines() if not line.isascii()][:20])
    texts = {name: text for name in _CODE_PAGES if (text := _try_decode(non_ascii, name)) is not None}
    if score:
        best = max(texts, key=lambda name: score(texts[name]))
        if score(texts[best]):
            return best
    return _likeliest_encoding(non_ascii, list(texts))


def decode_text(data: bytes, code_page: str | None = None) -> str:
    """A whole small file as text, with \\n for every kind of line end."""
    text = data.decode(detect_encoding(data, code_page), "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _try_decode(data: bytes, encoding: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(data)  # the last letter may be cut
    except UnicodeDecodeError:
        return None


def _likeliest_encoding(data: bytes, encodings: list[str]) -> str:
    if not re.search(rb"[\x80-\xff]{3}", data):
        return encodings[0]  # single accents and degree signs are too little to judge by: assume Western
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(data, cp_isolation=encodings).best()
    return best.encoding if best else encodings[0]
