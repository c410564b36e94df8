"""wakeline account: miles, hours, fuel, CO2 and CII."""

from typing import Annotated

import typer

from analysis import api
from analysis.api import frontend
from analysis.formatting import counted, ship_title
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import ProgressLine, print_json, print_text_table, say, say_wrapped, warn, warn_of


def account(
    ship: ShipFolder,
    voyage: Annotated[
        str | None, typer.Option(metavar="ID", help="Only this voyage, in full and noon to noon.")
    ] = None,
    method: MethodName = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Miles, hours, fuel and CO2 by voyage, and the CII by year."""

    result = api.account_ship(ship, voyage=voyage, method=method, template=templates, progress=ProgressLine())
    if as_json:
        print_json(result)
        return
    say(ship_title(result.ship, result.simulated))
    if voyage is None:
        _print_ship(result)
    else:
        _print_voyage(result.voyages[0])
    say(frontend.account_sentences.MARKS)
    warn_of(result.findings)


def _print_ship(result: "api.ShipAccount") -> None:
    sentences, tables, year = frontend.account_sentences, frontend.account_tables, result.latest_year
    say_wrapped(sentences.ship_headline(result), sentences.coverage(result.total))
    print_text_table(tables.voyages_table(result.voyages))
    print_text_table(tables.fuels_table(result.total))
    print_text_table(tables.years_table(result.years))
    say()
    say_wrapped(sentences.cii_headline(year), *(sentences.cii_details(year) if year else ()))
    if year and year.attained_cii is not None:
        say_wrapped(sentences.CII_CAVEAT)
    warn_of(each for each in (year.findings if year else ()) if each.level == "note")
    doubtful = [
        each.id
        for each in result.voyages
        if any(one.level != "note" and one.kind != "gap" for one in each.findings)
    ]
    if doubtful:
        voyages = f"{counted(len(doubtful), 'voyage')} with a doubt"
        warn(f"warning: {voyages}. See the latest with --voyage {doubtful[-1]}")


def _print_voyage(voyage: "api.VoyageAccount") -> None:
    sentences, tables = frontend.account_sentences, frontend.account_tables
    say_wrapped(sentences.voyage_headline(voyage), *sentences.voyage_details(voyage))
    print_text_table(tables.fuels_table(voyage))
    say()
    say_wrapped(sentences.fuel_split(voyage), *sentences.stocks(voyage))
    print_text_table(tables.days_table(voyage.days or ()))
    warn_of(voyage.findings)
