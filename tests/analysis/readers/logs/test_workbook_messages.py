"""In a process of its own, since pytest gives logging a handler."""

import io
import re
import subprocess
import sys

import pytest
import xlwt

from tests.terminal import ROOT

READING = """
import os, sys
from pathlib import Path
import fastexcel
from analysis.readers.logs.sources import read_log
from analysis.ship.model import Ship
read_excel = fastexcel.read_excel
fastexcel.read_excel = lambda data: os.write(2, b"from another thread") and read_excel(data)
print(read_log(Path(sys.argv[1]), Ship()).table["stw_kn"].to_list())
"""


@pytest.fixture
def odd_xls(tmp_path):
    """Its Format record (0x041E) has the number 50, which MS-XLS 2.4.126 does not allow."""
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Log")
    for row, cells in enumerate([("Time", "STW (kn)"), ("2023-03-14 10:00", 12.5), ("2023-03-14 10:10", 13)]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(data)
    (path := tmp_path / "log.xls").write_bytes(
        re.sub(rb"(?s)(?<=\x1e\x04.\x00)\xa4\x00", b"\x32\x00", data.getvalue())
    )
    return path


def python(script, path):
    return subprocess.run([sys.executable, "-c", script, path], cwd=ROOT, capture_output=True, text=True)


def test_the_library_s_warning_is_not_printed_and_other_messages_are(odd_xls):
    bare = python("import sys, fastexcel; fastexcel.read_excel(sys.argv[1])", odd_xls)
    assert "Invalid ifmt value" in bare.stderr
    run = python(READING, odd_xls)
    assert (run.stdout, run.stderr) == ("[12.5, 13.0]\n", "from another thread")
