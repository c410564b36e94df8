"""A voyage report for the office: one HTML file for A4, with its charts, and no script or link."""

from collections.abc import Iterable
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from analysis.escaping import printable
from analysis.findings import Finding
from analysis.formatting import dated, duration, ship_title, signed, with_interval
from analysis.performance.hourly_means import Columns
from analysis.performance.hull.results import HullHistory
from analysis.reports import (
    account_sentences,
    account_tables,
    charter_sentences,
    hull_sentences,
    voyage_sentences,
)
from analysis.reports.office_wording import office_wording
from analysis.reports.report_charts import history_chart, speed_loss_chart, speed_power_chart
from analysis.reports.report_content import ReportContent
from analysis.reports.text_table import TextTable, amount
from analysis.ship.reference_curve import ReferenceCurve


def html_report(content: ReportContent, hours: Columns, curve: ReferenceCurve | None) -> str:
    review, voyage, value_pct = content.review, content.voyage, content.voyage.performance_value_pct
    charts = {}
    if review.hull and len(review.hull.points) > 1:
        charts["history"] = history_chart(review, review.hull)
    if hours and curve is not None and value_pct is not None:
        charts["speed_power"] = speed_power_chart(value_pct, hours, curve)
        charts["speed_loss"] = speed_loss_chart(voyage, value_pct, hours)
    page = _environment().get_template("voyage_report.html")
    return page.render(
        vars(content),
        year=content.year,
        warnings=content.warnings,
        key_figures=_key_figures(content),
        charts={name: Markup(svg) for name, svg in charts.items()},  # svg_chart escapes its own text
        causes=_causes_table(content),
        steps=_steps_table(review.hull),
        hull_by_day=TextTable(
            ["Day", "Speed change", "From"],
            [
                [str(day.day), voyage_sentences.hull_speed(day), duration(day.hours_used)]
                for day in voyage.days
            ],
            "<>>",
        ),
        filters=TextTable(
            ["Kept only if", "Rows left out"],
            [[each.rule, amount(each.rows)] for each in voyage.filters if each.rows],
            "<>",
        ),
    )


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("analysis.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals.update(
        account_text=account_sentences, tables=account_tables, charter_text=charter_sentences,
        hull_text=hull_sentences, voyage_text=voyage_sentences, ship_title=ship_title,
    )  # fmt: skip
    environment.filters.update(dated=dated, office=office_wording, messages=_messages)
    return environment


def _messages(findings: Iterable[Finding], *levels: str) -> list[str]:
    """An exclusion holds a user's own words, so it is listed apart and as written."""
    chosen = (each for each in findings if each.level in levels and each.kind != "excluded")
    return list(dict.fromkeys(filter(None, (office_wording(each.message) for each in chosen))))


def _key_figures(content: ReportContent) -> list[tuple[str, str, str]]:
    """Each figure's name, value and unit."""
    account, year, hull = content.account, content.year, content.review.hull
    is_main_only = account_sentences.is_main_engine_only(account)
    return [
        ("Distance", account_tables.miles_cell(account, bool(account.gap_h)), "nautical miles"),
        ("Mean speed", amount(account.mean_speed_kn, 1), "knots"),
        (
            "Fuel",
            account_tables.fuel_cell(account, bool(account.gap_h)),
            "t, main engine" if is_main_only else "tonnes",
        ),
        (
            "CO₂",
            account_tables.co2_cell(account, bool(account.gap_h)),
            "t, main engine" if is_main_only else "tonnes",
        ),
        (
            "Hull now",
            with_interval(hull.fouling.value_pct, hull.fouling.uncertainty_pct)
            if hull and hull.is_present_state
            else "-",
            "of her speed",
        ),
        (
            "CII",
            account_sentences.letter(year) if year else "-",
            f"{year.year}, indicative" if year and year.rating else "no letter",
        ),
    ]


def _causes_table(content: ReportContent) -> TextTable:
    rows = [
        [cause.capitalize(), signed(-kn)] for cause, kn in voyage_sentences.losses_kn(content.voyage).items()
    ]
    return TextTable(["Cause", "Speed, kn"], rows, "<>")


def _steps_table(hull: HullHistory | None) -> TextTable:
    rows = [
        [
            hull_sentences.short_date(step.day),
            hull_sentences.EVENT_NAMES[step.event].capitalize()
            if step.event
            else "Found in the logs; none recorded",
            with_interval(step.size_pct, step.uncertainty_pct),
        ]
        for step in (hull.steps if hull else ())
    ]
    return TextTable(["Date", "Event", "Speed change"], rows, "<<>")
