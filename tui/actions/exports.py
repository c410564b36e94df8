"""Writes the chosen voyage's reports, or a briefing."""

import re
from collections.abc import Sequence
from pathlib import Path

from analysis.errors import InputError
from analysis.escaping import printable
from analysis.files import make_folder
from analysis.reports.export_files import unused_name, write_report, write_rows_csv
from analysis.reports.html_report import html_report
from analysis.reports.text_report import text_report
from analysis.user_folders import state_folder
from analysis.workspace.cache.saved_reviews import REPORTS_FOLDER
from tui.state.session import Session
from tui.widgets.dialogs import Dialogs


def export_reports(session: Session, dialogs: Dialogs) -> None:
    review, detail = session.summary().review, session.detail()
    text_path, html_path = _targets(session, detail.result.id, ".txt", ".html")
    write_report(text_path, session.path, text_report(review, detail.result, session.record))
    write_report(
        html_path,
        session.path,
        html_report(review, detail.result, session.record, detail.by_hour, detail.curve),
    )
    dialogs.tell(f"Wrote {text_path} and .html")


def export_rows(session: Session, dialogs: Dialogs) -> None:
    session.summary()  # so that nothing provisional is written
    detail = session.detail()
    (path,) = _targets(session, detail.result.id, ".csv")
    write_rows_csv(path, session.path, [detail])
    dialogs.tell(f"Wrote {path}")


def export_briefing(session: Session, dialogs: Dialogs, name: str, lines: Sequence[str]) -> None:
    (path,) = _targets(session, name, ".txt")
    write_report(path, session.path, "".join(f"{printable(each)}\n" for each in lines))
    dialogs.tell(f"Wrote {path}")


def _targets(session: Session, name: str, *suffixes: str) -> list[Path]:
    home = state_folder() / session.path.resolve().name if session.writer.is_private else session.path
    folder = home / REPORTS_FOLDER
    try:
        make_folder(folder)
    except OSError as error:
        raise InputError(f"cannot be made ({error.strerror})", "Use: wakeline report", file=folder) from None
    stem = unused_name(folder, re.sub(r"[^\w-]+", "_", name)[:40], suffixes)
    return [folder / f"{stem}{suffix}" for suffix in suffixes]
