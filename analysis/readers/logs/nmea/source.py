"""An NMEA 0183 recording as a source of standard channels."""

from collections.abc import Iterator

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.log_source import LogSource, damage
from analysis.readers.logs.nmea.recording import NmeaTable
from analysis.readers.logs.values.checks import cleaned
from analysis.readers.logs.values.depth import depth_from_clearance
from analysis.readers.logs.values.tally import Tally
from analysis.ship.model import Ship


class NmeaSource(LogSource):
    def __init__(self, name: str, member: Member, recording: NmeaTable, ship: Ship) -> None:
        super().__init__(name)
        self._member, self._recording, self._ship = member, recording, ship

    def batches(self) -> Iterator[pl.DataFrame]:
        recording, tally, notes = self._recording, Tally(), []
        turned_off = {channel for channel, source in self._ship.columns.items() if not source.columns}
        for frame in recording.batches():
            channels = {name: frame[name] for name in frame.columns if name not in turned_off}
            self.columns = {"time": "NMEA"} | {
                name: ", ".join(recording.sentences.get(name, ["MWV"])) for name in channels if name != "time"
            }
            sentence = self.columns.pop("clearance", None)
            if sentence and "depth_m" not in {*channels, *turned_off}:
                channels["depth_m"], note = depth_from_clearance(channels["clearance"], {}, self._ship)
                self.columns["depth_m"], notes = sentence, [note]
            yield pl.DataFrame([frame["time"], *cleaned(channels, self.columns, tally)])
        if not self.columns:
            message = (
                "No sentence has both a measurement and a date. Record RMC or ZDA too, or a time before each."
            )
            notes = [Finding("unreadable", message, "fault")]
        self.headers = sorted(recording.kinds)
        self.unused = [kind for kind in self.headers if kind not in " ".join((*self.columns.values(), "ZDA"))]
        self.findings = [*recording.findings, *notes, *tally.findings(), *damage(self._member)]
