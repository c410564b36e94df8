"""The packages in a JSON file: one, an array of them, or one a line."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.escaping import printable
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.decoding import detect_encoding
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.headers.vocabulary import count_known_letters

Json = dict[str, Any]

_JSON_START = re.compile(r'\s*(\{|\[\s*[\[\]{"]|\[[ \r]*\n|\[[-\d\s.,]*\]?\s*$)')
_PACKAGE_START = re.compile(r'\{\s*"Package"\s*:')
_BETWEEN_PACKAGES = re.compile(r"[\s,\[\]\0\x1a\ufeff]*")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Numbers stay as they were written, like the values that the standard puts in quotes.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)


@dataclass
class Packages:
    """The whole packages in a file, and an error for each part that is not one."""

    whole: list[Json] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)


def head_text(member: Member) -> str:
    return member.head.decode(detect_encoding(member.head[:2000]), "replace")


def is_json(member: Member) -> bool:
    """A file of one package a line may start in the middle of one."""
    head = head_text(member)
    return bool(_JSON_START.match(head) or _PACKAGE_START.search(head))


def read_packages(member: Member, code_page: str | None = None) -> Packages:
    """Read every package, skipping damaged ones. Raises InputError if none is whole."""
    text = _whole_text(member, code_page)
    found, place = Packages(), 0
    while (place := _skip_separators(text, place)) < len(text):
        try:
            package, place = _package_at(text, place, member.name)
            found.whole.append(package)
        except InputError as fault:
            following = _PACKAGE_START.search(text, place + 1)
            start, place = place, following.start() if following else len(text)
            if re.search("[{}]", text[start:place]):  # a comment between packages loses nothing
                found.faults.append(fault)
            if len(found.faults) > limits.MAX_BROKEN_PACKAGES:
                cause = f"has more than {limits.MAX_BROKEN_PACKAGES} broken packages"
                raise InputError(cause, "Export it again.", file=member.name) from None
    if not found.whole:
        raise found.faults[0] if found.faults else _other_json(member.name)
    if not found.faults and text.lstrip()[:1] == "[" and "]" not in text[text.rfind("}") :]:
        member.cut_short = True
    return found


def value_at(node: object, *keys: str) -> Any:
    for key in keys:
        node = node.get(key) if isinstance(node, dict) else None
    return node


def text_at(node: object, *keys: str) -> str:
    """The text under these keys; empty if it is missing or is not text."""
    value = value_at(node, *keys)
    return printable(value).strip() if isinstance(value, str) else ""


def items_at(node: object, *keys: str) -> list[Any]:
    """The list under these keys. Converters from XML write a list of one item without its brackets."""
    value = value_at(node, *keys)
    return value if isinstance(value, list) else [] if value is None else [value]


def epoch_ms(stamp: str) -> int | None:
    """An ISO 8601 time as Unix ms. A time with no zone is taken as UTC."""
    with suppress(ValueError):
        time = datetime.fromisoformat(stamp.upper())
        return (time.replace(tzinfo=time.tzinfo or UTC) - _EPOCH) // timedelta(milliseconds=1)
    return None


def _whole_text(member: Member, code_page: str | None) -> str:
    data = member.whole(limits.MAX_JSON_BYTES)
    return data.decode(detect_encoding(data, code_page, count_known_letters), "replace")


def _skip_separators(text: str, place: int) -> int:
    found = _BETWEEN_PACKAGES.match(text, place)
    return found.end() if found else place


def _package_at(text: str, start: int, file: str) -> tuple[Json, int]:
    try:
        document, end = _DECODER.raw_decode(text, start)
    except RecursionError:
        raise limits.nested_too_deep(file) from None
    except json.JSONDecodeError as error:
        cause = f"is cut short or damaged: its JSON breaks at line {error.lineno}, column {error.colno}"
        raise InputError(cause, "Copy or export it again.", file=file) from None
    if _depth(text[start:end]) > limits.MAX_JSON_DEPTH:
        raise limits.nested_too_deep(file)
    package = value_at(document, "Package")
    if not isinstance(package, dict) or not package.keys() & {"TimeSeriesData", "DataChannelList"}:
        raise _other_json(file)
    return package, end


def _depth(document: str) -> int:
    unescaped = document.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b""), np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[~is_quote & (np.cumsum(is_quote) % 2 == 0)]
    return int(np.cumsum(np.where((brackets == ord("[")) | (brackets == ord("{")), 1, -1)).max(initial=0))


def _other_json(file: str) -> InputError:
    cause = "is JSON, but not ISO 19848: it has no Package with TimeSeriesData"
    return InputError(cause, "Export the log as CSV, or as ISO 19848 time series.", file=file)
