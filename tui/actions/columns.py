"""Corrects which column of the logs feeds which channel. It is saved in ship.toml."""

from functools import partial

from analysis.api.frontend import (
    MAPPABLE,
    LogSurvey,
    channel_units,
    column_headers,
    reset_column,
    set_column,
    survey_logs,
)
from tui.state.session import Session
from tui.widgets.dialogs import Choice, Dialogs, Menu


def survey_of(session: Session) -> LogSurvey:
    ship = session.ship
    return session.extra_job.result(("survey", session.files_key), lambda: survey_logs(session.path, ship))


def open_columns(session: Session, dialogs: Dialogs) -> None:
    def saved(channel: str) -> None:
        session.reload()
        dialogs.tell(f"Saved {channel} in ship.toml.")

    def save(channel: str, column: str | None, unit: str | None = None) -> None:
        set_column(session.path, channel, column, unit)
        saved(channel)

    def reset(channel: str) -> None:
        reset_column(session.path, channel)
        saved(channel)

    def ask_unit(channel: str, column: str) -> None:
        units = channel_units(channel) if channel not in ("time", "voyage") else ()
        if len(units) < 2:
            save(channel, column)
            return
        choices = [
            Choice(unit or "as the header says", partial(save, channel, column, unit))
            for unit in (None, *units)
        ]
        dialogs.choose(f"Unit of {column}", choices)

    def ask_column(channel: str) -> None:
        choices = [
            Choice("(by its header)", partial(reset, channel)),
            Choice("(none)", partial(save, channel, None)),
        ]
        headers = column_headers(session.path, session.ship, survey_of(session))
        choices += [Choice(header, partial(ask_unit, channel, header)) for header in headers]
        dialogs.choose(f"Which column is {channel}?", choices)

    def channels() -> list[Choice]:
        read = survey_of(session).columns
        return [Choice(channel, partial(ask_column, channel), read.get(channel, "-")) for channel in MAPPABLE]

    dialogs.open(Menu("Columns: choose a channel to correct", channels, stays=True))
