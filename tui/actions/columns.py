"""Corrects which column of the logs feeds which channel. It is saved in ship.toml."""

from functools import partial

from analysis.readers.logs.headers.rules import channel_units
from analysis.readers.logs.sources import log_headers, ship_log_files
from analysis.workspace.setup.column_mapping import MAPPABLE, reset_column, set_column
from analysis.workspace.setup.log_survey import LogSurvey, survey_logs
from tui.state.session import Session
from tui.widgets.dialogs import Choice, Dialogs, Menu

_SAMPLED_FILES = 5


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
        choices += [Choice(header, partial(ask_unit, channel, header)) for header in _headers(session)]
        dialogs.choose(f"Which column is {channel}?", choices)

    def channels() -> list[Choice]:
        read = {
            channel: name
            for source in reversed(survey_of(session).sources)
            for channel, name in source.columns.items()
        }
        return [Choice(channel, partial(ask_column, channel), read.get(channel, "-")) for channel in MAPPABLE]

    dialogs.open(Menu("Columns: choose a channel to correct", channels, stays=True))


def _headers(session: Session) -> list[str]:
    """From the files themselves where nothing could be read from them."""
    headers = [header for source in survey_of(session).sources for header in source.headers]
    if not headers:
        paths = ship_log_files(session.path, session.ship)[:_SAMPLED_FILES]
        headers = [header for path in paths for header in log_headers(path)]
    return list(dict.fromkeys(headers))
