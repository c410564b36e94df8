"""The Account pane's views of the charter party: the result, its periods and its terms."""

from collections.abc import Callable, Sequence

from analysis.api import CharterPeriod, CharterResult, Finding
from analysis.api.frontend import (
    Loading,
    charter_sentences,
    exclude_period,
    include_period,
    loading_of,
    set_charter_terms,
    set_warranty,
)
from tui.panes.base import View
from tui.state.accounts import charter_result, ship_account
from tui.state.session import Session
from tui.widgets.dialogs import Dialogs, numbers_in
from tui.widgets.keys import Key
from tui.widgets.lines import Line, finding_lines, paragraphs, wrapped
from tui.widgets.table import Table, within
from tui.widgets.text_table import scrolling_lines, table_lines


class CharterViews:
    def __init__(self, session: Session, dialogs: Dialogs) -> None:
        self._session, self._dialogs = session, dialogs
        self._periods_window, self._terms_window = Table(), Table()
        self._period = self._term = 0
        self._shows_other_source = False

    def views(self) -> dict[str, View]:
        views = {"charter": self._summary, "periods": self._periods, "terms": self._terms}
        return {name: self._if_warranted(view) for name, view in views.items()}

    def keys(self, view: str) -> list[Key]:
        if view == "periods":
            return [
                *self._periods_window.keys(self._move_period, "period"),
                Key("x", "exclude it from the warranty", self._exclude, "exclude"),
                Key("s", "by the log, or the hindcast", self._switch_source, "source"),
            ]
        if view == "terms":
            return [
                *self._terms_window.keys(self._move_term, "term"),
                Key("enter", "take the other reading", self._switch_term, "change"),
            ]
        return []

    def findings(self) -> Sequence[Finding]:
        return result.all_findings if (result := charter_result(self._session)) else ()

    def ask_warranty(self) -> None:
        session, loading = self._session, self._loading()

        def save(text: str) -> None:
            set_warranty(session.path, loading, *numbers_in(text, 1, 2))
            self._saved()

        now = session.ship.charter.warranty(loading)
        example = f"{now.speed_kn or 13:g} {now.fuel_t_day or 25:g}"
        self._dialogs.ask(
            f"Warranty{f', {loading}' if loading else ''}: knots and t a day, as {example}", save
        )

    def _loading(self) -> Loading | None:
        session, chosen = self._session, self._session.chosen()
        return loading_of(session.ship, ship_account(session).voyage(chosen.id), chosen)

    def _if_warranted(self, view: Callable[[CharterResult, int, int], list[Line]]) -> View:
        def draw(width: int, height: int) -> list[Line]:
            if (result := charter_result(self._session)) is None:
                loading = f"{self._loading()} " if self._loading() else ""
                return wrapped(
                    f"{self._session.chosen().id} has no {loading}warranty. Press w to set it.",
                    width,
                    "heading",
                )
            lead = wrapped(charter_sentences.headline(result), width, "heading")
            return [*lead, *view(result, width, height - len(lead))]

        return draw

    def _summary(self, result: CharterResult, width: int, height: int) -> list[Line]:
        hours = [
            f"By the {name}: {charter_sentences.reasons(each)}." for name, each in result.assessments.items()
        ]
        lines = [
            *wrapped(charter_sentences.warranty(result), width),
            *table_lines(charter_sentences.comparison_table(result), width),
            *paragraphs(hours, width),
        ]
        caveat = Finding("caveat", charter_sentences.CAVEAT, "note")
        return [*lines, *finding_lines([*result.all_findings, caveat], width, max(height - len(lines), 1))]

    def _periods(self, result: CharterResult, width: int, height: int) -> list[Line]:
        if not result.assessments:
            return []
        source = self._source(result)
        assessment = result.assessments[source]
        lead = wrapped(f"By the {source}: {charter_sentences.reasons(assessment)}.", width)
        self._period = within(self._period, len(assessment.periods))
        table = charter_sentences.periods_table(assessment.periods)
        return [*lead, *scrolling_lines(self._periods_window, table, self._period, width, height - len(lead))]

    def _terms(self, result: CharterResult, width: int, height: int) -> list[Line]:
        self._term = within(self._term, len(result.terms))
        table = charter_sentences.terms_table(result)
        rows = scrolling_lines(
            self._terms_window, table, self._term, width, min(len(table.rows) + 1, height - 1)
        )
        return [*rows, *wrapped(f"Other reading: {result.terms[self._term].other_meaning}.", width)]

    def _source(self, result: CharterResult) -> str:
        others = [name for name in result.assessments if name != result.weather_source]
        return others[0] if others and self._shows_other_source else result.weather_source

    def _listed_periods(self) -> Sequence[CharterPeriod]:
        result = charter_result(self._session)
        return result.assessments[self._source(result)].periods if result and result.assessments else ()

    def _move_period(self, rows: int) -> None:
        self._period = within(self._period + rows, len(self._listed_periods()))

    def _move_term(self, rows: int) -> None:
        if result := charter_result(self._session):
            self._term = within(self._term + rows, len(result.terms))

    def _switch_source(self) -> None:
        if (result := charter_result(self._session)) and len(result.assessments) < 2:
            self._dialogs.tell("There is one source of weather. Put a hindcast in forecasts/ for a second.")
        self._shows_other_source ^= True

    def _switch_term(self) -> None:
        if result := charter_result(self._session):
            term = result.terms[within(self._term, len(result.terms))]
            set_charter_terms(self._session.path, [f"{term.name}={term.other_value}"])
            self._saved()

    def _exclude(self) -> None:
        if not (periods := self._listed_periods()):
            return
        path, period = self._session.path, periods[within(self._period, len(periods))]

        def save(reason: str) -> None:
            exclude_period(path, period.start, period.end, reason)
            self._saved()

        if period.is_excluded:
            include_period(path, period.start, period.end)
            self._saved()
        else:
            self._dialogs.ask("Why does the warranty not cover it", save)

    def _saved(self) -> None:
        self._session.reload()
        self._dialogs.tell("Saved in ship.toml.")
