"""Finds the sentences in an NMEA 0183 recording, checks them, and reads their fields."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import polars as pl

from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.nmea.sentences import KINDS, Values
from analysis.readers.logs.nmea.stamps import RecorderStamps
from analysis.readers.logs.nmea.streams import QUANTITIES, Stream
from analysis.readers.logs.nmea.transducers import transducers

BLOCK_BYTES = 1 << 21
MAX_SENTENCE_CHARS = 1000  # the standard allows 82, and many talkers send more
MAX_STREAMS = 2000
# An address that starts with P is a maker's own, whatever its last letters are.
_SENTENCE = re.compile(
    rf"[$!](([A-OQ-Z][A-Z0-9])([A-Z]{{3}}),([ \"#%-)+-\[\]-~]{{0,{MAX_SENTENCE_CHARS}}}))"
    r"(?:\*([0-9A-Fa-f]{2}))?"
)
_ANY_ADDRESS = re.compile(r"[$!](?:[A-Z][A-Z0-9][A-Z]{3}|P[A-Z0-9]{3,6}),")
_TAG_BLOCK = re.compile(r"\\([a-z]:[^\\*]{0,200})(?:\*([0-9A-Fa-f]{2}))?(?=\\)")
_COLUMNS = {name: place for place, name in enumerate((*QUANTITIES, "clock_ms", "date_ms"))}
_BLANKS = [""] * 20
_MANY_SENTENCES = 10  # by judgement
_Head = tuple[int, int | None, int | None]  # a sentence's sender and stamp


class NmeaTable:
    """A text file that holds sentences. They name their own channels and units, so it needs no mapping."""

    def __init__(self, text: TextFile) -> None:
        self.name, self.text = text.name, text


def is_nmea(text: TextFile) -> bool:
    if b"$" not in text.member.head and b"!" not in text.member.head:
        return False
    lines = [line for line in text.head_lines(50) if line.strip()]
    return sum(_ANY_ADDRESS.search(line) is not None for line in lines) > len(lines) / 3


class SentenceReader:
    """`broken`, `cut` and `over_limit` count what is left out, the first two by kind of sentence."""

    def __init__(self) -> None:
        import pynmea2  # slow to import, and only NMEA recordings need it

        self._checksum = pynmea2.NMEASentence.checksum
        self.stamps = RecorderStamps()
        self.kinds: set[str] = set()
        self.broken: Counter[str] = Counter()
        self.cut: Counter[str] = Counter()
        self.over_limit = 0
        self.is_unfinished = False
        # A sender is a stream, whether it has a checksum, and whether its tag block has a wrong one.
        self._numbers: dict[tuple[tuple[str, ...], bool, bool], int] = {}
        self._counts: Counter[int] = Counter()
        self._has_good_tags = False

    def frames(self, text: TextFile) -> Iterator[pl.DataFrame]:
        """A row for each sentence: its sender's number, its stamp and its values."""
        for block in text.blocks(BLOCK_BYTES):
            heads: list[_Head] = []
            sentence_values: list[Values] = []
            is_whole = block.endswith(b"\n")
            for line in block.decode(errors="replace").split("\n"):
                self._read_line(line, is_whole, heads, sentence_values)
            self._counts.update(head[0] for head in heads)
            yield _frame(heads, sentence_values)

    def valid_streams(self) -> dict[int, Stream]:
        """The good streams by sender number. Call it after the whole file is read; it counts the bad ones."""
        senders = [(Stream(*key[0]), *key[1:]) for key in self._numbers]
        checked = {
            (stream.instrument, kind)
            for stream, has_checksum, _ in senders
            if has_checksum
            for kind in (stream.kind, None)
        }
        valid = {}
        for number, (stream, has_checksum, has_bad_tag) in enumerate(senders):
            count = self._counts[number]
            # An old talker may give a checksum to some kinds of sentence only.
            like = stream.kind if count >= _MANY_SENTENCES else None
            if not has_checksum and (stream.instrument, like) in checked:
                self.cut[stream.kind] += count
            elif has_bad_tag and self._has_good_tags:
                self.broken[stream.kind] += count
            else:
                valid[number] = stream
        return valid

    def _read_line(
        self, line: str, is_whole: bool, heads: list[_Head], sentence_values: list[Values]
    ) -> None:
        end, source, has_bad_tag = 0, "", False
        stamp: tuple[int | None, int | None] = None, None
        for found in _SENTENCE.finditer(line):
            body, talker, kind, fields, checksum = found.groups()
            if prefix := line[end : found.start()]:
                if "\\" in prefix:
                    prefix, source, has_bad_tag = self._read_tags(prefix)
                if stamp[0] is None:
                    stamp = self.stamps.read(prefix)
            end = found.end()
            self.kinds.add(kind)
            if kind not in KINDS:
                continue
            if checksum:
                if int(checksum, 16) != self._checksum(body):
                    self.broken[kind] += 1
                    continue
            elif not is_whole and (fields[-1:] not in "AKMNT" or any(key[1] for key in self._numbers)):
                self.is_unfinished = True
                continue
            elif line[end:].strip() or fields.count(",") + 1 < KINDS[kind].least_fields:
                self.cut[kind] += 1
                continue
            try:
                parts = _parts(talker, kind, fields)
            except (ValueError, OverflowError):
                self.broken[kind] += 1
                continue
            for part, unit, values in parts:
                key = (talker, kind, source, part, unit), bool(checksum), has_bad_tag
                if key in self._numbers or len(self._numbers) < MAX_STREAMS:
                    heads.append((self._numbers.setdefault(key, len(self._numbers)), *stamp))
                    sentence_values.append(values)
                else:
                    self.over_limit += 1

    def _read_tags(self, prefix: str) -> tuple[str, str, bool]:
        """The text that may hold a time, the source, and whether a checksum is wrong."""
        tags: dict[str, str] = {}
        is_bad = False
        for body, checksum in _TAG_BLOCK.findall(prefix):
            is_good = bool(checksum) and int(checksum, 16) == self._checksum(body)
            self._has_good_tags |= is_good
            is_bad |= bool(checksum) and not is_good
            tags |= {field[:1]: field[2:] for field in body.split(",")}
        return tags.get("c") or _TAG_BLOCK.sub("", prefix), _printable(tags.get("s", "")), is_bad


@lru_cache(maxsize=256)
def _printable(source: str) -> str:
    return re.sub(r"[^!-~]", "_", source[:40])


def _parts(talker: str, kind: str, text: str) -> list[tuple[str, str, Values]]:
    """The part, unit and values of each thing that a sentence reports on."""
    if kind == "XDR":
        return [(name[:40], "", values) for name, values in transducers(talker, text)]
    fields = text.replace(" ", "").split(",") + _BLANKS
    part = f"{fields[0][:1]}{int(fields[1] or 0)}" if kind == "RPM" else ""
    if len(part) > 2:  # shafts and engines are numbered 0 to 9
        raise ValueError(part)
    return [(part, fields[3][:1] if kind == "MWV" else "", KINDS[kind].read(fields))]


def _frame(heads: list[_Head], sentence_values: list[Values]) -> pl.DataFrame:
    numbers = np.full((len(_COLUMNS), len(sentence_values)), np.nan)
    rows = np.repeat(np.arange(len(sentence_values)), [len(values) for values in sentence_values])
    columns = np.array([_COLUMNS[name] for values in sentence_values for name in values], dtype=int)
    numbers[columns, rows] = [value for values in sentence_values for value in values.values()]
    numbers[~(np.abs(numbers) < 1e15)] = np.nan
    schema = {"sender": pl.Int32, "stamp_date": pl.Int32, "stamp_ms": pl.Int64}
    return (
        pl.DataFrame(heads, schema, orient="row")
        .hstack([pl.Series(name, numbers[place], nan_to_null=True) for name, place in _COLUMNS.items()])
        .with_columns(pl.col("clock_ms", "date_ms").cast(pl.Int64))
    )
