"""Opens forecast files, telling their format by their content."""

import math
import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.forecasts.fields import Frame
from analysis.readers.forecasts.formats import open_meteo
from analysis.readers.forecasts.formats.bulletin import FORMATS, read_bulletin
from analysis.readers.forecasts.formats.content import Content
from analysis.readers.forecasts.formats.grib import read_grib
from analysis.readers.forecasts.formats.netcdf import read_netcdf
from analysis.readers.forecasts.formats.netcdf_trial import HDF5_MARK
from analysis.readers.forecasts.issues import Source, time_in_name
from analysis.readers.forecasts.weather import Weather
from analysis.readers.logs.formats.decoding import decode_text
from analysis.readers.logs.formats.unpack import Member, members
from analysis.readers.logs.sources import log_files

MAX_TEXT_BYTES = 100_000_000
_GRIB = re.compile(rb"GRIB(?:...\x01|[\x00\xff]{2}.\x02)", re.DOTALL)
_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", HDF5_MARK)

Read = tuple[list[Frame], list[Finding]]


def open_weather(paths: Sequence[Path]) -> Weather:
    """A folder stands for its files. The last weather opened is kept for as long as they do not change."""
    if not paths:
        raise InputError("there is no forecast file", FORMATS)
    return _open(tuple((path, _version(path)) for path in paths)).copy()


def read_frames(path: Path) -> Read:
    """At least one frame. In a folder or a zip, a file that is no forecast is passed over with a finding."""
    readers: list[Callable[[], Read]] = (
        [partial(read_frames, file) for file in log_files(path)]
        if path.is_dir()
        else [partial(_read_dated, member, path) for member in members(path)]
    )
    frames, findings, refusals = [], [], []
    for reader in readers:
        try:
            read, about = reader()
        except InputError as error:
            refusals.append(error)
        else:
            frames += read
            findings += about
    if not frames:
        nothing = InputError("holds no waves, surface wind, current or sea temperature", FORMATS, file=path)
        raise refusals[0] if refusals else nothing
    for refusal in refusals:
        findings.append(
            Finding("unread_file", f"{Path(str(refusal.file)).name} is not used: {refusal.cause}.")
        )
    return frames, findings


def _version(path: Path) -> Hashable:
    if path.is_dir():
        return tuple((file, _version(file)) for file in log_files(path))
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(maxsize=1)
def _open(files: tuple[tuple[Path, Hashable], ...]) -> Weather:
    reads = [read_frames(path) for path, _ in files]
    findings = dict.fromkeys(finding for _, about in reads for finding in about)
    return Weather([frame for frames, _ in reads for frame in frames], list(findings))


def _read_dated(member: Member, path: Path) -> Read:
    """Where the content states no time of issue, the file's name may."""
    frames, findings = _read(member, path)
    if not frames:
        return frames, findings
    times_s = [frame.time_s for frame in frames]
    try:
        saved_s = path.stat().st_mtime
    except OSError:
        saved_s = math.nan
    start_s, named_s = min(times_s), time_in_name(Path(member.name).name)
    if named_s is not None and named_s >= max(times_s):  # the name tells what hour the file is for
        named_s = None
    sources = {
        each: Source.of(each.path or member.name, saved_s, start_s)
        for each in {frame.source for frame in frames}
    }
    return [
        replace(frame, issued_s=frame.issued_s or named_s, source=sources[frame.source]) for frame in frames
    ], findings


def _read(member: Member, path: Path) -> Read:
    if not member.head.strip():
        raise InputError("is empty", "Ask for the file again.", file=member.name)
    if member.head.startswith(_NETCDF_MARKS):
        return read_netcdf(Content.of(member, path))
    if _GRIB.search(member.head):
        return read_grib(Content.of(member, path))
    start = decode_text(member.head).lstrip()
    if start.startswith(("{", "[")) and '"' in start[:100]:
        return open_meteo.read_json(decode_text(member.whole(MAX_TEXT_BYTES)), member.name), []
    if open_meteo.is_csv(start):
        return open_meteo.read_csv(decode_text(member.whole(MAX_TEXT_BYTES)), member.name), []
    return read_bulletin(member)
