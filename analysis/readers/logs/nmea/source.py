"""An NMEA 0183 recording as a source of standard channels.

The text is parsed once, into a temporary file. The clock and then the instruments are chosen
from the whole recording, and only then are the rows built.
"""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath
from tempfile import SpooledTemporaryFile

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.log_source import LogSource, damage_findings, partly_read_finding
from analysis.readers.logs.nmea import left_out
from analysis.readers.logs.nmea.choice import InstrumentChoice, choose
from analysis.readers.logs.nmea.distance_log import CountedSpeed
from analysis.readers.logs.nmea.recording import NmeaTable, SentenceReader
from analysis.readers.logs.nmea.rows import RowBuilder
from analysis.readers.logs.nmea.sentences import ESTIMATED
from analysis.readers.logs.nmea.shafts import resolve_shafts
from analysis.readers.logs.nmea.spool import MEMORY_BYTES, Spool
from analysis.readers.logs.nmea.streams import QUANTITIES, Stream, names_of
from analysis.readers.logs.nmea.survey import StreamSeries, survey
from analysis.readers.logs.nmea.timeline import SentenceTimer
from analysis.readers.logs.stack import TIME_TYPE
from analysis.readers.logs.values.checks import cleaned
from analysis.readers.logs.values.depth import depth_from_clearance
from analysis.readers.logs.values.problems import ProblemCounts
from analysis.ship.model import Ship

_NO_DATE = (
    "No sentence has both a measurement and a date. Record RMC or ZDA too, or a time before each. "
    "For times of day, put the date in the file's name."
)


class NmeaSource(LogSource):
    def __init__(self, name: str, member: Member, recording: NmeaTable, ship: Ship) -> None:
        super().__init__(name)
        self._member, self._recording, self._ship = member, recording, ship

    def batches(self) -> Iterator[pl.DataFrame]:
        self.findings = []
        try:
            with SpooledTemporaryFile(MEMORY_BYTES) as file:
                yield from self._batches(Spool(file), Spool(file))
        except OSError as error:
            cause = f"needs a temporary file, which cannot be written ({error.strerror})"
            raise InputError(cause, "Free some space, or set TMPDIR.", file=self._member.name) from None

    def _batches(self, sentences: Spool, readings: Spool) -> Iterator[pl.DataFrame]:
        reader = SentenceReader()
        try:
            for frame in reader.frames(self._recording.text):
                sentences.add(frame)
        except InputError as error:
            self.findings.append(partly_read_finding(error))
        senders = {
            number: stream
            for number, stream in reader.valid_streams().items()
            if not any(map(stream.is_named, self._ship.log.ignore))
        }
        timer = SentenceTimer(sentences, senders, reader.stamps, PurePath(self.name).name, self._ship)
        estimated = self._add_times(sentences, senders, timer, readings)
        found = survey(readings, senders)
        choice = choose(found, self._ship)
        builder = RowBuilder(choice, resolve_shafts(choice, readings), found)
        if found:
            self.columns = {"time": timer.column}
            self.columns |= {channel: names_of(choice.streams(channel)) for channel in choice.feeds}
        self.findings += timer.findings()
        if not found and not any(finding.level == "fault" for finding in self.findings):
            self.findings.append(Finding("unreadable", _NO_DATE, "fault"))
        elif found and all(series.quantity == "status" for series in found):
            self.findings.append(Finding("no_channels", "Every measurement is marked as not valid."))
        yield from self._channels(builder.rows(readings), choice, readings)
        self._list_streams(reader.kinds, found, choice)
        self.findings += [*choice.findings, *left_out.not_measured(estimated, choice)]
        self.findings += [*left_out.damaged(reader, choice), *damage_findings(self._member)]

    def _add_times(
        self, sentences: Spool, senders: dict[int, Stream], timer: SentenceTimer, readings: Spool
    ) -> Counter[Stream]:
        """Fill `readings` with a row for each value that has a time. Return counts of estimated sentences."""
        estimated: Counter[Stream] = Counter()
        untimed = total = 0
        measured = pl.any_horizontal(pl.col(name).is_not_null() for name in QUANTITIES if name != "status")
        for frame in sentences:
            if (valid := frame.filter(pl.col("sender").is_in(list(senders)))).is_empty():
                continue
            timed = valid.with_columns(second=timer.seconds(valid))
            estimated.update(senders[each] for each in timed.filter(status=ESTIMATED)["sender"])
            seconds = timed.filter(measured)["second"]
            untimed, total = untimed + seconds.null_count(), total + len(seconds)
            names = [name for name in QUANTITIES if timed[name].count()]
            quantity = pl.Enum(QUANTITIES)
            each_quantity = (
                timed.lazy()
                .select("second", "sender", quantity=pl.lit(name, quantity), value=name)
                .drop_nulls()
                for name in names
            )
            if names:
                readings.add(pl.concat(each_quantity).collect().sort("second", maintain_order=True))
        self.findings += left_out.untimed(untimed, total) if untimed < total else []
        return estimated

    def _channels(
        self, frames: Iterator[pl.DataFrame], choice: InstrumentChoice, readings: Spool
    ) -> Iterator[pl.DataFrame]:
        problems, notes = ProblemCounts(), {}
        firsts = {feed[0].quantity: feed[0] for feed in choice.feeds.values()}
        counted = CountedSpeed(firsts["distance_nm"], readings) if "distance_nm" in firsts else None
        for rows in frames:
            if rows.is_empty():
                continue
            channels = {name: rows[name] for name in choice.feeds}
            if counted:
                channels["stw_kn"] = counted.at(rows["second"])
                message = f"The speed through water is from the distance in {self.columns['stw_kn']}."
                notes["stw_kn"] = Finding("assumed", message, "note", "stw_kn")
            for name in choice.given:
                channels[name] *= self._ship.columns[name].scale
            if "clearance_m" in firsts:
                channels["depth_m"], notes["depth_m"] = depth_from_clearance(
                    channels["depth_m"], {}, self._ship
                )
            time = (rows["second"] * 1000).cast(TIME_TYPE).alias("time")
            yield pl.DataFrame([time, *cleaned(channels, self.columns, problems)])
        self.findings += [*notes.values(), *problems.findings()]

    def _list_streams(self, kinds: set[str], found: list[StreamSeries], choice: InstrumentChoice) -> None:
        """Set `headers` and `unused`: unused kinds of sentence, and unused streams of the other kinds."""
        used = {*choice.streams(), *([choice.variation.stream] if choice.variation else [])}
        used_kinds = {"ZDA", *(stream.kind for stream in used)}
        streams = {series.stream for series in found}
        self.headers = sorted({stream.name for stream in streams})
        others = {stream.name for stream in streams - used if stream.kind in {*used_kinds, "XDR"}}
        self.unused = sorted((kinds - used_kinds) | others)
