"""A first look at a ship's logs: how they are read, what they leave open, and the draughts she sails at."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from analysis.channels import SEA_SPEED_KN
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.log_source import LogSource
from analysis.readers.logs.mapping.layout_mapping import OpenQuestion
from analysis.readers.logs.mapping.layouts import Layouts
from analysis.readers.logs.sources import log_headers, open_log, ship_log_files
from analysis.ship.log_format import DateOrder
from analysis.ship.model import Condition, Ship
from analysis.ship.windage import BALLAST_DRAUGHT_RATIO
from analysis.workspace.voyages.file_findings import merge_findings

# By judgement, but for _SAME_LOADING.
_MOST_FILES = 60  # of each kind
_MOST_CONDITIONS = 4
_SAMPLED_FILES = 5
_SAME_LOADING = 0.05  # ISO 19030-2 allows a curve this far from its own displacement
_LEAST_SHARE = 0.05  # of the days at sea, for a draught to become a condition


@dataclass
class LogSurvey:
    """`sources` holds one for each layout of columns; `findings` are named by file."""

    files: int = 0
    sources: list[LogSource] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    date_order: DateOrder | None = None  # where some files show it, and others like them leave it open

    @property
    def columns(self) -> dict[str, str]:
        """The column that feeds each channel, in the first source that has it."""
        return {channel: name for source in self.sources[::-1] for channel, name in source.columns.items()}

    @property
    def mapping(self) -> dict[str, Any]:
        """The same, as entries for [columns]."""
        return {channel: entry for source in self.sources[::-1] for channel, entry in source.mapping.items()}

    @property
    def questions(self) -> list[OpenQuestion]:
        return list({each.column: each for source in self.sources for each in source.questions}.values())

    @property
    def ships(self) -> list[str]:
        """Those that the logs hold, if none of them is chosen yet."""
        open_points = [source.ships for source in self.sources if source.ships and not source.ships.chosen]
        return list(open_points[0].names) if open_points else []

    @property
    def date_doubt(self) -> Finding | None:
        return next((finding for finding in self.findings if finding.kind == "ambiguous_date"), None)


def survey_logs(folder: Path, ship: Ship | None = None) -> LogSurvey:
    """Where there are very many files, only an even sample of each kind is read."""
    ship = ship or Ship()
    paths = ship_log_files(folder, ship)
    sources: list[LogSource] = []
    findings: list[tuple[str, Finding]] = []
    draughts, layouts = [], Layouts(ship, paths)
    for path in _sample_of(paths):
        try:
            for source in open_log(path, layouts):
                draughts += [days for batch in source.batches() if (days := _draughts_at_sea(batch)).height]
                sources.append(source)
                findings += [(source.name, each) for each in source.findings]
        except InputError as error:
            findings.append((path.name, Finding("unreadable", f"{error.cause.rstrip('.')}. {error.fix}")))
    kinds = {tuple(source.headers): source for source in reversed(sources) if source.columns}
    conditions = _conditions(pl.concat(draughts), ship.design_draught_m) if draughts else []
    shown = {source.date_order for source in sources if source.date_order}
    is_open = any(finding.kind == "ambiguous_date" for _, finding in findings)
    is_needed = any(source.borrows_order for source in sources)
    order = shown.pop() if is_needed and len(shown) == 1 and not is_open else None
    return LogSurvey(len(paths), list(kinds.values())[::-1], merge_findings(findings), conditions, order)


def column_headers(folder: Path, ship: Ship, survey: LogSurvey) -> list[str]:
    """Every header in the logs. If no log could be read, they come straight from the first files."""
    headers = [header for source in survey.sources for header in source.headers]
    if not headers:
        paths = ship_log_files(folder, ship)[:_SAMPLED_FILES]
        headers = [header for path in paths for header in log_headers(path)]
    return list(dict.fromkeys(headers))


def _sample_of(paths: list[Path]) -> list[Path]:
    kinds: dict[str, list[Path]] = {}
    for path in paths:
        kinds.setdefault("".join(letter for letter in str(path) if not letter.isdigit()), []).append(path)
    return [path for alike in kinds.values() for path in alike[:: len(alike) // _MOST_FILES + 1]]


def _draughts_at_sea(batch: pl.DataFrame) -> pl.DataFrame:
    """Fore and aft, once for each day."""
    ends = {
        end: [name for name in (f"draught_{end}_m", "draught_mean_m") if name in batch.columns]
        for end in ("fore", "aft")
    }
    if not all(ends.values()):
        return pl.DataFrame()
    rows = batch.select("time", **{end: pl.coalesce(names) for end, names in ends.items()})
    if speeds := [name for name in ("sog_kn", "stw_kn") if name in batch.columns]:
        rows = rows.filter(batch.select(pl.coalesce(*speeds, np.inf) > SEA_SPEED_KN).to_series())
    return rows.drop_nulls().group_by(pl.col("time").dt.date()).median().sort("time")


def _conditions(days: pl.DataFrame, design_draught_m: float | None) -> list[Condition]:
    fore_m, aft_m = days["fore"].to_numpy(), days["aft"].to_numpy()
    mean_m = (fore_m + aft_m) / 2
    centres_m = np.unique(mean_m.round(1)).clip(0.1)
    near = np.abs(mean_m / centres_m[:, None] - 1) <= _SAME_LOADING
    found: list[tuple[float, float]] = []
    while len(found) < _MOST_CONDITIONS and (counts := near.sum(axis=1)).max() > _LEAST_SHARE * len(mean_m):
        group = near[counts.argmax()].copy()
        found.append((round(float(np.median(fore_m[group])), 2), round(float(np.median(aft_m[group])), 2)))
        near[:, np.abs(mean_m / (sum(found[-1]) / 2) - 1) <= _SAME_LOADING] = False
        near[:, group] = False
    found.sort(key=sum, reverse=True)
    full_m = design_draught_m or float(mean_m.max())
    conditions: dict[str, Condition] = {}
    for fore, aft in found:
        name = "ballast" if (fore + aft) / 2 < BALLAST_DRAUGHT_RATIO * full_m else "laden"
        name = f"{name} {(fore + aft) / 2:.1f} m" if name in conditions else name
        conditions[name] = Condition(name=name, draught_fore_m=fore, draught_aft_m=aft)
    return list(conditions.values())
