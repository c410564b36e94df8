import datetime
from collections import Counter

import pytest

from analysis.readers.logs.logbook.totals import logbook_totals, ports_named
from analysis.readers.logs.sources import read_log
from analysis.ship.model import Ship


class Read:
    """The result of reading a file, in a form that is short to assert on."""

    def __init__(self, path, ship):
        self.log = read_log(path, Ship.model_validate(ship))
        self.table, self.columns = self.log.table, self.log.columns
        self.channels = set(self.table.columns) - {"time"}
        self.warnings = {finding.kind for finding in self.log.findings if finding.level != "note"}
        self.messages = " ".join(finding.message for finding in self.log.findings)
        self.times = [f"{time:%Y-%m-%d %H:%M:%S}".removesuffix(":00") for time in self.table["time"]]

    @property
    def totals(self):
        """The logbook totals, by names such as distance_nm or "boilers MGO"."""
        totals = Counter()
        for each in logbook_totals(self.log.logbooks):
            totals[f"{each.consumer or each.item} {each.grade or ''}".strip()] += each.value
        return {name: pytest.approx(value, rel=1e-5) for name, value in totals.items()}

    @property
    def ports(self):
        return ports_named(self.log.logbooks)

    def __getitem__(self, channel):
        return [
            each if each is None else pytest.approx(each, rel=2e-4, abs=1e-4) for each in self.table[channel]
        ]


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes or a path; keywords are tables of ship.toml."""

    def run(content, name="log.csv", **ship):
        if isinstance(content, str | bytes):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
            content = tmp_path / name
        return Read(content, ship)

    return run


@pytest.fixture
def timed(read):
    """Reads columns of cells, under a time column that advances by `minutes`."""

    def run(columns, /, minutes=10, **ship):
        start = datetime.datetime(2023, 3, 14)
        lines = ["\t".join(["Time (UTC)", *columns])]
        for number, cells in enumerate(zip(*columns.values(), strict=True)):
            time = start + datetime.timedelta(minutes=minutes * number)
            lines.append("\t".join(map(str, (time, *cells))))
        return read("\n".join(lines) + "\n", **ship)

    return run
