"""Writes reports, briefings and rows to files. Each is written whole or not at all."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from analysis.escaping import joined_lines
from analysis.files import replacing, write_atomically
from analysis.reports.export_targets import new_report_files, prepare_target
from analysis.reports.html_report import html_report
from analysis.reports.report_content import ReportContent
from analysis.reports.row_table import row_table
from analysis.reports.text_report import text_report
from analysis.workspace.folder import ShipFolder
from analysis.workspace.reviewer import Reviewer
from analysis.workspace.voyage_detail import VoyageDetail, finished_hours


def export_rows_of(
    path: Path, ship_folder: Path, method: str | None, templates: Sequence[str], voyage_ids: Sequence[str]
) -> None:
    reviewer = Reviewer(ShipFolder(ship_folder, templates), method)
    summary = reviewer.summary()
    _write_rows(path, ship_folder, (reviewer.detail(each, summary) for each in voyage_ids))


def export_html(path: Path, folder: ShipFolder, method: str | None, content: ReportContent) -> None:
    hourly = Reviewer(folder, method).summary().voyage_means[content.voyage.id]
    hours = finished_hours(hourly, content.review.calibration)
    _write_text(path, folder.path, html_report(content, hours, hourly.facts.curve))


def export_fleet_list(path: Path, ship_folders: Sequence[Path], text: str) -> None:
    for folder in ship_folders:
        prepare_target(path, folder)
    write_atomically(path, text.encode())


def save_fleet_list(fleet_folder: Path, text: str) -> Path:
    (path,) = new_report_files(fleet_folder, "fleet", [".csv"])
    write_atomically(path, text.encode())
    return path


def save_reports(ship_folder: Path, content: ReportContent, detail: VoyageDetail) -> Path:
    """A voyage's text and HTML reports, as new files. Returns the first; the second is beside it."""
    text_path, html_path = new_report_files(ship_folder, content.voyage.id, [".txt", ".html"])
    _write_text(text_path, ship_folder, text_report(content))
    _write_text(html_path, ship_folder, html_report(content, detail.by_hour, detail.curve))
    return text_path


def save_rows(ship_folder: Path, detail: VoyageDetail) -> Path:
    (path,) = new_report_files(ship_folder, detail.result.id, [".csv"])
    _write_rows(path, ship_folder, [detail])
    return path


def save_briefing(ship_folder: Path, name: str, lines: Sequence[str]) -> Path:
    (path,) = new_report_files(ship_folder, name, [".txt"])
    _write_text(path, ship_folder, joined_lines(lines) + "\n")
    return path


def _write_rows(path: Path, ship_folder: Path, details: Iterable[VoyageDetail]) -> None:
    """A voyage at a time, so that five years need no more memory than one voyage."""
    prepare_target(path, ship_folder)
    with replacing(path) as scratch, scratch.open("wb") as file:
        for number, detail in enumerate(details):
            row_table(detail).write_csv(
                file, include_header=number == 0, datetime_format="%Y-%m-%dT%H:%M:%S%.fZ"
            )


def _write_text(path: Path, ship_folder: Path, text: str) -> None:
    prepare_target(path, ship_folder)
    write_atomically(path, text.encode())
