"""Opens forecast files, and detects each one's format from its content."""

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
from analysis.readers.forecasts.formats.content import FileContent
from analysis.readers.forecasts.formats.grib import read_grib
from analysis.readers.forecasts.formats.netcdf import read_netcdf
from analysis.readers.forecasts.formats.netcdf_trial import HDF5_MARK
from analysis.readers.forecasts.issues import SourceFile, time_in_name
from analysis.readers.forecasts.weather import Weather
from analysis.readers.logs.formats.decoding import decode_text
from analysis.readers.logs.formats.unpack import Member, members
from analysis.readers.logs.sources import log_files

MAX_TEXT_BYTES = 100_000_000
_GRIB = re.compile(rb"GRIB(?:...\x01|[\x00\xff]{2}.\x02)", re.DOTALL)
_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", HDF5_MARK)

FramesAndFindings = tuple[list[Frame], list[Finding]]


def open_weather(paths: Sequence[Path]) -> Weather:
    """Open files and folders as one forecast. The last result is reused while its files do not change."""
    if not paths:
        raise InputError("there is no forecast file", FORMATS)
    return _open(tuple((path, _version(path)) for path in paths)).copy()


def read_frames(path: Path) -> FramesAndFindings:
    """Read at least one frame. In a folder or a zip, a file that is not a forecast only gives a finding."""
    readers: list[Callable[[], FramesAndFindings]] = (
        [partial(read_frames, file) for file in log_files(path)]
        if path.is_dir()
        else [partial(_read_with_issue_time, member, path) for member in members(path)]
    )
    frames, findings, errors = [], [], []
    for reader in readers:
        try:
            read, file_findings = reader()
        except InputError as error:
            errors.append(error)
        else:
            frames += read
            findings += file_findings
    if not frames:
        nothing = InputError("holds no waves, surface wind, current or sea temperature", FORMATS, file=path)
        raise errors[0] if errors else nothing
    for failure in errors:
        findings.append(
            Finding("unread_file", f"{Path(str(failure.file)).name} is not used: {failure.cause}.")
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
    findings = dict.fromkeys(finding for _, file_findings in reads for finding in file_findings)
    return Weather([frame for frames, _ in reads for frame in frames], list(findings))


def _read_with_issue_time(member: Member, path: Path) -> FramesAndFindings:
    """Read a file. If its content has no time of issue, take that from its name."""
    frames, findings = _read_by_format(member, path)
    if not frames:
        return frames, findings
    times_s = [frame.time_s for frame in frames]
    try:
        saved_s = path.stat().st_mtime
    except OSError:
        saved_s = math.nan
    start_s, named_s = min(times_s), time_in_name(Path(member.name).name)
    if named_s is not None and named_s >= max(times_s):  # that is the valid time, not the time of issue
        named_s = None
    sources = {
        each: SourceFile.checked(each.path or member.name, saved_s, start_s)
        for each in {frame.source for frame in frames}
    }
    return [
        replace(frame, issued_s=frame.issued_s or named_s, source=sources[frame.source]) for frame in frames
    ], findings


def _read_by_format(member: Member, path: Path) -> FramesAndFindings:
    if not member.head.strip():
        raise InputError("is empty", "Ask for the file again.", file=member.name)
    if member.head.startswith(_NETCDF_MARKS):
        return read_netcdf(FileContent.from_member(member, path))
    if _GRIB.search(member.head):
        return read_grib(FileContent.from_member(member, path))
    start = decode_text(member.head).lstrip()
    if start.startswith(("{", "[")) and '"' in start[:100]:
        return open_meteo.read_json(decode_text(member.whole(MAX_TEXT_BYTES)), member.name), []
    if open_meteo.is_csv(start):
        return open_meteo.read_csv(decode_text(member.whole(MAX_TEXT_BYTES)), member.name), []
    return read_bulletin(member)
