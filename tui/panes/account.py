"""Pane 8: what each voyage and year took, and the charter party."""

from collections.abc import Sequence
from functools import partial

from analysis.api import Finding, VoyageAccount
from analysis.api.frontend import account_sentences, account_tables
from tui.panes.base import Pane, Panes, View
from tui.panes.charter_views import CharterViews
from tui.state.accounts import ship_account, voyage_account
from tui.widgets.keys import Key
from tui.widgets.lines import Line, finding_lines, line, paragraphs, wrapped
from tui.widgets.table import Table, within
from tui.widgets.text_table import scrolling_lines, table_lines

_LEAST_TABLE_HEIGHT = 8


class AccountPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._charter = CharterViews(self.session, self.dialogs)
        self._days, self._voyages, self._years = Table(), Table(), Table()
        self._day = 0
        self._chosen_year: int | None = None

    def views(self) -> dict[str, View]:
        return {
            "voyage": self._voyage,
            "days": self._noon_to_noon,
            "all voyages": self._all_voyages,
            "CII": self._cii,
            **self._charter.views(),
        }

    def keys(self) -> list[Key]:
        moves = {
            "days": self._days.keys(self._move_day, "day"),
            "CII": self._years.keys(self._move_year, "year"),
        }
        own = (
            self._charter.keys(self.view)
            or moves.get(self.view)
            or self._voyages.keys(self._move_voyage, "voyage")
        )
        if self.view == "all voyages":
            own.append(Key("enter", "open its account", partial(self.show, "voyage")))
        view_keys = self.view_keys()
        hinted = {self.view, view_keys[0].hint, "charter" if self.view in self._charter.views() else ""}
        return [
            *view_keys,
            *own,
            Key("y", "the years' CII", partial(self.show, "CII"), "CII" * ("CII" not in hinted)),
            Key(
                "p", "the charter party", partial(self.show, "charter"), "charter" * ("charter" not in hinted)
            ),
            Key("w", "set the warranty", self._ask_warranty, "warranty" * (self.view == "charter")),
        ]

    def findings(self) -> Sequence[Finding]:
        if self.view in self._charter.views():
            return self._charter.findings()
        account = ship_account(self.session)
        if self.view == "CII" and account.years:
            return [*account.years[self._year_place()].findings, *account.findings]
        return [*self._chosen().findings, *account.findings]

    def _chosen(self) -> VoyageAccount:
        return ship_account(self.session).voyage(self.session.chosen().id)

    def _voyage(self, width: int, height: int) -> list[Line]:
        voyage = self._chosen()
        lines = [
            *wrapped(account_sentences.voyage_headline(voyage), width, "heading"),
            *paragraphs(account_sentences.voyage_details(voyage), width),
            [],
            *table_lines(account_tables.fuels_table(voyage), width),
            [],
            *paragraphs([account_sentences.fuel_split(voyage), *account_sentences.stocks(voyage)], width),
        ]
        findings = ship_account(self.session).findings_on(voyage)
        lines += finding_lines(findings, width, max(height - len(lines), 1))
        if height - len(lines) > _LEAST_TABLE_HEIGHT + 1:
            days = account_tables.days_table(voyage_account(self.session).days or ())
            if len(days.rows) + 2 <= height - len(lines):
                lines += [[], *table_lines(days, width)]
        return lines

    def _noon_to_noon(self, width: int, height: int) -> list[Line]:
        voyage = voyage_account(self.session)
        lead, table = (
            wrapped(account_sentences.voyage_headline(voyage), width, "heading"),
            account_tables.days_table(voyage.days or ()),
        )
        self._day = within(self._day, len(table.rows))
        return [
            *lead,
            *scrolling_lines(self._days, table, self._day, width, height - len(lead) - 1),
            line(f" {account_sentences.MARKS}"),
        ]

    def _all_voyages(self, width: int, height: int) -> list[Line]:
        session, account = self.session, ship_account(self.session)
        shown = session.voyages.shown(session.listing().voyages, session.record)
        by_id = {each.id: each for each in account.voyages}
        lead = wrapped(
            f"{account_sentences.ship_headline(account)} {account_sentences.coverage(account.total)}",
            width,
            "heading",
        )
        table = account_tables.voyages_table([by_id[each.id] for each in shown])
        rows = scrolling_lines(
            self._voyages, table, session.voyages.place_in(shown), width, height - len(lead) - 1
        )
        return [*lead, *rows, line(f" {account_sentences.MARKS}")]

    def _cii(self, width: int, height: int) -> list[Line]:
        years = ship_account(self.session).years
        year = years[self._year_place()] if years else None
        lead = wrapped(account_sentences.cii_headline(year), width, "heading")
        if year is None:
            return lead
        foot = paragraphs([*account_sentences.cii_details(year), account_sentences.CII_CAVEAT], width)
        table_height = min(len(years) + 1, max(height - len(lead) - len(foot) - 4, 3))
        table = scrolling_lines(
            self._years,
            account_tables.years_table(years[::-1]),
            len(years) - 1 - self._year_place(),
            width,
            table_height,
        )
        lines = [*lead, [], *table, [], *foot]
        return [*lines, *finding_lines(self.findings(), width, max(height - len(lines), 1))]

    def _year_place(self) -> int:
        account = ship_account(self.session)
        places = {each.year: place for place, each in enumerate(account.years)}
        latest = account.latest_year
        return places.get(self._chosen_year or 0, places[latest.year] if latest else 0)

    def _move_year(self, rows: int) -> None:
        if years := ship_account(self.session).years:
            self._chosen_year = years[within(self._year_place() - rows, len(years))].year

    def _move_day(self, rows: int) -> None:
        self._day = within(self._day + rows, len(voyage_account(self.session).days or ()))

    def _move_voyage(self, rows: int) -> None:
        self.session.voyages.move(self.session.listing().voyages, self.session.record, rows)

    def _ask_warranty(self) -> None:
        self._charter.ask_warranty()
        self.show("charter")
