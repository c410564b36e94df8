"""ISO 19848 time series as tables: one for each set of channels that are logged at the same times."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.table import FrameTable, Header
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.iso19848.alignment import SHIP, STAMP, ChannelColumn, frames_by_rate
from analysis.readers.logs.iso19848.channel_lists import lists_among, lists_near
from analysis.readers.logs.iso19848.packages import Packages, read_packages
from analysis.readers.logs.iso19848.quality import Code, Verdict, judge
from analysis.readers.logs.iso19848.time_series import ChannelReadings, Configuration, TimeSeries, ship_key
from analysis.ship.log_format import LogFormat

_LIST_FIX = "Put that list beside the data, as a .json file."
_FUEL_METER = re.compile(r"(.+)( (?:flow|counter).*)")
_REPEAT = "\t"  # makes a repeated header unique within a frame


def time_series_tables(
    member: Member, path: Path, settings: LogFormat, named: frozenset[str]
) -> Iterator[FrameTable]:
    packages = read_packages(member, settings.encoding)
    if not any("TimeSeriesData" in package for package in packages.whole):
        if packages.faults:
            raise packages.faults[0]
        if member.name != str(path):  # it serves the other members of its zip
            return
        cause = "is a DataChannelList, which names channels and holds no values"
        raise InputError(cause, "Keep it beside its TimeSeriesData files.", file=member.name)
    lists = lists_among(packages.whole) + lists_near(path, settings.encoding)
    series = TimeSeries(member.name, lists, named)
    for package in packages.whole:
        series.add(package)
    packages.whole.clear()  # they take several times the file's size
    configurations = _of_this_ship(
        [each for each in series.configurations.values() if each.readings], settings
    )
    _refuse_if_empty(configurations, series.broken, member.name)
    findings = _faults(packages, series.broken, configurations)
    verdicts = _quality(configurations, findings)
    frames = [frame for each in configurations for frame in _frames(each, named, verdicts, findings)]
    if len({ship_key(each.ship) for each in configurations} - {None}) > 1:
        # Side by side, the check for several ships sees them all.
        names = {name for frame in frames for name in frame.columns}
        limits.check_cells(sum(frame.height for frame in frames) * len(names), member.name)
        frames = [pl.concat(frames, how="diagonal")]
    for frame in frames:
        headers = tuple(Header(*[name.rstrip(_REPEAT)] * 2) for name in frame.columns)
        table = FrameTable(member.name, headers, frame.lazy(), frame.height)
        table.findings = list(dict.fromkeys(findings))
        yield table


def _of_this_ship(configurations: list[Configuration], settings: LogFormat) -> list[Configuration]:
    """The configurations of the ship that [log] ship names; all of them if it names none of them."""
    wanted = {ship_key(name) for name in settings.ship}
    return [each for each in configurations if ship_key(each.ship) in wanted] or configurations


def _refuse_if_empty(configurations: list[Configuration], broken: Counter[str], file: str) -> None:
    if not configurations:
        cause = (
            f"has data sets with {next(iter(broken))}" if broken else "has no values in its TimeSeriesData"
        )
        raise InputError(cause, "Export it again as ISO 19848 time series.", file=file)
    if all(len(each.unlisted) == len(each.readings) for each in configurations):
        raise InputError(
            f"has channels of unknown meaning, {_unlisted_reason(configurations[0])}", _LIST_FIX, file=file
        )


def _unlisted_reason(configuration: Configuration) -> str:
    reason = configuration.no_list or "its DataChannelList lacks them, or gives them two meanings"
    return f"such as {configuration.unlisted[0][:60]}: {reason}"


def _faults(packages: Packages, broken: Counter[str], configurations: list[Configuration]) -> list[Finding]:
    findings = [
        Finding("bad_row", f"Data sets left out for {why}: {count}.") for why, count in broken.items()
    ]
    if faults := packages.faults:
        findings.append(Finding("bad_row", f"Packages left out: {len(faults)}. The first {faults[0].cause}."))
    for each in configurations:
        if each.unlisted:
            fix = _LIST_FIX if each.no_list else "Get the right list."
            message = f"Channels of unknown meaning are not used, {_unlisted_reason(each)}. {fix}"
            findings.append(Finding("missing_column", message))
    return findings


def _quality(configurations: list[Configuration], findings: list[Finding]) -> dict[Code, Verdict]:
    counts: Counter[Code] = Counter()
    for configuration in configurations:
        for readings in configuration.readings.values():
            coding = readings.channel.quality_coding
            counts.update({(coding, quality): n for quality, n in Counter(readings.qualities).items()})
    verdicts = judge(counts)
    if len({quality for _, quality in counts}) == 1 and set(verdicts.values()) == {"unknown"}:
        message = (
            f'Every Quality is "{next(iter(counts))[1][:20]}", which is no known code. All values are used.'
        )
        findings.append(Finding("assumed", message, "note"))
        return dict.fromkeys(verdicts, "good")
    return verdicts


def _frames(
    configuration: Configuration,
    named: frozenset[str],
    verdicts: dict[Code, Verdict],
    findings: list[Finding],
) -> list[pl.DataFrame]:
    """One configuration's tables. Unused channels are empty columns in the first, so that they are listed."""
    all_readings = sorted(configuration.readings.values(), key=lambda each: each.name.by_id)
    headers = _headers(all_readings, {folded(name) for name in named})
    columns, unused = [], []
    alike: dict[str, list[str]] = {}
    for readings, (header, is_used) in zip(all_readings, headers, strict=True):
        ids = alike.setdefault(header, [])
        key = header + _REPEAT * len(ids)
        ids.append(readings.name.by_id)
        if is_used:
            columns.append(
                ChannelColumn(key, readings.name.target, _rows(readings, header, verdicts, findings))
            )
        else:
            unused.append(key)
        if is_used and len(ids) > 1:
            message = f"{header} is {ids[0]}, and {header} #{len(ids)} is {ids[-1]}."
            findings.append(Finding("assumed", message, "note"))
        if readings.name.has_unknown_unit and not is_used:
            message = f"{header} is not used: its unit does not fit. Give it a unit and scale in [columns]."
            findings.append(Finding("ambiguous_column", message))
    frames = frames_by_rate(columns) or [pl.DataFrame({STAMP: [configuration.first_stamp]})]
    if unused:
        findings.append(
            Finding("assumed", "Channels headed ID are not used unless [columns] names them.", "note")
        )
        frames[0] = frames[0].with_columns(pl.lit(None, pl.String).alias(header) for header in unused)
    ship = [pl.lit(configuration.ship).alias(SHIP)] if configuration.ship else []
    return [frame.with_columns(ship) for frame in frames]


def _headers(all_readings: Sequence[ChannelReadings], named: set[str]) -> Iterator[tuple[str, bool]]:
    """Each channel's header, and whether it is used. The value itself is preferred to an average."""
    best: dict[str, tuple[int, ...]] = {}
    for name in (readings.name for readings in all_readings):
        best[name.recognised] = min(name.rank, best.get(name.recognised, name.rank))
    for name in (readings.name for readings in all_readings):
        is_named = folded(name.by_id) in named
        header = name.recognised if name.rank == best[name.recognised] and not is_named else ""
        meter = _FUEL_METER.fullmatch(header) if name.target == "fuel_kg_h" else None
        if meter and any(other.startswith(f"{meter[1]} inlet") for other in best):
            header = f"{meter[1]} consumption{meter[2]}"  # the return is to be taken off the inlet only
        yield header or name.by_id, bool(header) or is_named


def _rows(
    readings: ChannelReadings, header: str, verdicts: dict[Code, Verdict], findings: list[Finding]
) -> pl.DataFrame:
    coding, counts = readings.channel.quality_coding, Counter(readings.qualities)
    for verdict, why in (("bad", "as bad by their Quality"), ("unknown", "for a Quality of unknown meaning")):
        if codes := [code for code in counts if verdicts[coding, code] == verdict]:
            count = sum(counts[code] for code in codes)
            message = f'Values of {header} left out {why}: {count}, such as "{codes[0][:20]}".'
            is_usual = verdict == "bad" and 2 * count <= len(readings.values)
            findings.append(Finding("bad_value", message, "note" if is_usual else "warning"))
    rows = pl.DataFrame(
        {
            "ms": readings.times_ms,
            STAMP: readings.stamps,
            "value": pl.Series(readings.values, dtype=pl.String).replace("", None),
            "is_bad": [verdicts[coding, code] != "good" for code in readings.qualities],
        }
    ).with_columns(value=pl.when(~pl.col("is_bad")).then("value"))
    filled = rows.drop_nulls("value")
    clashes = filled.n_unique(["ms", "value"]) - filled.n_unique("ms") if filled.height else 0
    if clashes:
        message = f"Values of {header} left out for having another's time: {clashes}."
        findings.append(Finding("duplicate_time", message))
    rows = rows.sort("ms", pl.col("value").is_null(), maintain_order=True)
    return rows.unique("ms", keep="first", maintain_order=True)
