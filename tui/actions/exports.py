"""Writes the chosen voyage's reports or rows, or a briefing."""

from collections.abc import Sequence

from analysis.api.frontend import ReportContent, save_briefing, save_reports, save_rows
from tui.state.accounts import charter_result, ship_account, voyage_account
from tui.state.session import Session
from tui.widgets.dialogs import Dialogs


def export_reports(session: Session, dialogs: Dialogs) -> None:
    review, detail = session.summary().review, session.detail()
    accounts = ship_account(session), voyage_account(session), charter_result(session)
    content = ReportContent(review, detail.result, session.record, *accounts)
    path = save_reports(session.path, content, detail)
    dialogs.tell(f"Wrote {path} and .html")


def export_rows(session: Session, dialogs: Dialogs) -> None:
    session.summary()  # so that nothing provisional is written
    dialogs.tell(f"Wrote {save_rows(session.path, session.detail())}")


def export_briefing(session: Session, dialogs: Dialogs, name: str, lines: Sequence[str]) -> None:
    dialogs.tell(f"Wrote {save_briefing(session.path, name, lines)}")
