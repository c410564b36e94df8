"""NMEA 0183 recordings, as one row for each second that has a time."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.formats.table import BATCH_ROWS
from analysis.readers.logs.nmea.sentences import READERS, Values, sentence_time

_SENTENCE = re.compile(r"[$!][A-Z][A-Z0-9]([A-Z]{3}),[^$!*\r\n]*(\*[0-9A-Fa-f]{2})?")
_STAMP = re.compile(
    r"(\d{4})[-/](\d\d)[-/](\d\d)[T ,](\d\d:\d\d:\d\d)[.,]?\d*(Z|[+-]\d\d:?\d\d)?"
    r"|(?<![\d.])(1\d{9})(?:\d{3})?(?!\d)"  # or Unix time
)
_HOLD_S = 5  # instruments talk at their own rates, so a value stands this long
_DAY_S = 86_400


def is_nmea(text: TextFile) -> bool:
    if b"$" not in text.member.head and b"!" not in text.member.head:
        return False
    lines = [line for line in text.head_lines(50) if line]
    return sum(_SENTENCE.search(line) is not None for line in lines) > len(lines) / 3


class NmeaTable:
    """Sentences name their own channels and units, so these rows need no mapping."""

    def __init__(self, text: TextFile) -> None:
        self.name, self._text = text.name, text
        self.sentences: dict[str, dict[str, None]] = {}
        self.kinds: set[str] = set()
        self.findings: list[Finding] = []

    def batches(self) -> Iterator[pl.DataFrame]:
        rows: dict[int, Values] = {}
        for second, values in self._timed_values():
            if second not in rows and len(rows) >= BATCH_ROWS // 5:
                yield self._frame(rows)
                rows = {}
            row = rows.setdefault(second, {})
            for key, value in values.items():
                row.setdefault(key, value)
        if rows:
            yield self._frame(rows)

    def _timed_values(self) -> Iterator[tuple[int, Values]]:
        """A recorder's stamp before the sentence is its time; else the latest time from the GPS."""
        import pynmea2

        gps_second: int | None = None
        broken, checksums = 0, False
        for block in self._text.blocks(1 << 20):
            for line in block.decode(errors="replace").split("\n"):
                stamp = None
                for found in _SENTENCE.finditer(line):
                    self.kinds.add(kind := found[1])
                    if kind not in READERS:
                        continue
                    checksums = checksums or bool(found[2])
                    if not found[2] and checksums and not block.endswith(b"\n"):
                        continue  # the line is still being written
                    try:
                        fields = [*pynmea2.parse(found[0]).data, *[""] * 20]
                        gps_second = _advance(gps_second, *sentence_time(kind, fields))
                        values = READERS[kind](fields)
                    except (ValueError, OverflowError):
                        broken += 1
                        continue
                    stamp = stamp or _stamp_second(line[: found.start()])
                    if (second := stamp or gps_second) and values:
                        yield second, {f"{name} {kind}": value for name, value in values.items()}
        if broken:
            self.findings = [Finding("bad_row", f"Sentences left out for a bad checksum or field: {broken}.")]

    def _frame(self, rows: dict[int, Values]) -> pl.DataFrame:
        """Where several kinds of sentence give a channel, the first in READERS that is fresh is used."""
        keys = sorted(
            {key for row in rows.values() for key in row}, key=lambda key: list(READERS).index(key[-3:])
        )
        seconds = sorted(rows)
        said = [pl.Series(key, [rows[second].get(key) for second in seconds], pl.Float64) for key in keys]
        choices: dict[str, list[pl.Expr]] = {}
        for key in keys:
            name, kind = key.split()
            self.sentences.setdefault(name, {})[kind] = None
            age_s = pl.col("time") - pl.when(pl.col(key).is_not_null()).then("time").forward_fill()
            choices.setdefault(name, []).append(pl.when(age_s <= _HOLD_S).then(pl.col(key).forward_fill()))
        frame = pl.DataFrame([pl.Series("time", seconds), *said]).select(
            (pl.col("time") * 1000).cast(pl.Datetime("ms", "UTC")),
            **{name: pl.coalesce(fresh) for name, fresh in choices.items()},
        )
        return self._with_true_wind_direction(frame)

    def _with_true_wind_direction(self, frame: pl.DataFrame) -> pl.DataFrame:
        """MWV gives even the true wind as an angle off the bow."""
        if "true_wind_angle" not in frame.columns:
            return frame
        if "heading_deg" in frame.columns and "true_wind_dir_deg" not in frame.columns:
            frame = frame.with_columns(
                true_wind_dir_deg=(pl.col("true_wind_angle") + pl.col("heading_deg")) % 360
            )
        return frame.drop("true_wind_angle")


def _advance(latest: int | None, midnight: int | None, clock_s: int | None) -> int | None:
    if clock_s is None or (midnight is None and latest is None):
        return latest
    if midnight is not None:
        return midnight + clock_s
    assert latest is not None
    return latest + (clock_s - latest + _DAY_S // 2) % _DAY_S - _DAY_S // 2


def _stamp_second(prefix: str) -> int | None:
    if found := prefix and _STAMP.search(prefix):
        with suppress(ValueError):
            text = f"{found[1]}-{found[2]}-{found[3]}T{found[4]}{found[5] or 'Z'}"
            return int(found[6] or datetime.datetime.fromisoformat(text).timestamp())
    return None
