"""Opens a NetCDF-4 file in another process first, since one wrong byte can make HDF5 loop for ever."""

import signal
import subprocess
import sys
from collections.abc import Hashable
from contextlib import suppress

from xxhash import xxh3_128_digest

from analysis.errors import InputError
from analysis.readers.forecasts.formats.content import FileContent

HDF5_MARK = b"\x89HDF"
# By judgement:
MOST_OPENING_S = 3.0  # of processor time, so that a slow disk or a busy machine does not count
MOST_WAITING_S = 60.0  # by the clock, where there is no timer of processor time, as on Windows
_TRIAL = """
import signal, sys, netCDF4
seconds, name = sys.argv[1:]
data = None if name else sys.stdin.buffer.read()
if hasattr(signal, "setitimer"):
    signal.setitimer(signal.ITIMER_VIRTUAL, float(seconds))
for variable in netCDF4.Dataset(name or "unpacked", memory=data).variables.values():
    variable.__dict__
"""
_was_killed: dict[Hashable, bool] = {}  # a hindcast is opened for each of its voyages


def refuse_if_it_hangs(content: FileContent) -> None:
    """Raise InputError if opening the file hangs or crashes. The reader reports any other fault."""
    with content.mapped() as mapped:
        if mapped[: len(HDF5_MARK)] != HDF5_MARK:
            return
    source = content.source
    name, data = ("", source) if isinstance(source, bytes) else (str(source.resolve()), b"")
    with suppress(OSError):
        key = name, xxh3_128_digest(source) if isinstance(source, bytes) else source.stat().st_ctime_ns
        if key not in _was_killed:
            _was_killed[key] = _hangs_or_crashes(name, data)
        if _was_killed[key]:
            raise InputError("is damaged: NetCDF cannot open it", "Download it again.", file=content.name)


def _hangs_or_crashes(name: str, data: bytes) -> bool:
    command = [sys.executable, "-P", "-c", _TRIAL, str(MOST_OPENING_S), name]
    timeout_s = None if hasattr(signal, "setitimer") else MOST_WAITING_S
    try:
        trial = subprocess.run(command, input=data, capture_output=True, timeout=timeout_s)
    except subprocess.TimeoutExpired:
        return True
    return trial.returncode not in (0, 1)  # 1 is a Python exception; a crash on Windows is a large number
