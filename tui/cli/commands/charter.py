"""wakeline charter: a voyage against the charter party's warranty."""

from typing import Annotated

import typer

from analysis import api
from analysis.api import frontend
from analysis.formatting import ship_title
from tui.cli.options import AsJson, ShipFolder, TemplateNames
from tui.cli.output import ProgressLine, print_json, print_text_table, say, say_wrapped, warn_of


def charter(
    ship: ShipFolder,
    voyage: Annotated[str | None, typer.Option(metavar="ID", help="Default: the latest.")] = None,
    speed_kn: Annotated[
        float | None, typer.Option(help="The warranted speed. Default: [charter] in ship.toml.")
    ] = None,
    fuel_t_day: Annotated[float | None, typer.Option(help="The warranted consumption.")] = None,
    loading: Annotated[
        str | None, typer.Option(help="laden or ballast. Default: by her cargo or draught.")
    ] = None,
    term: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE", help="A key of [charter], such as max_beaufort=5. May be repeated."
        ),
    ] = None,
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="START/END", help="A time that the warranty does not cover. May be repeated."),
    ] = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Speed and fuel against the warranty, by the good-weather method."""

    result = api.assess_charter(
        ship,
        voyage=voyage,
        speed_kn=speed_kn,
        fuel_t_day=fuel_t_day,
        loading=loading,
        term=term,
        exclude=exclude,
        template=templates,
        progress=ProgressLine(),
    )
    if as_json:
        print_json(result)
        return
    sentences = frontend.charter_sentences
    say(ship_title(result.ship, result.simulated))
    say_wrapped(sentences.headline(result), sentences.warranty(result))
    print_text_table(sentences.comparison_table(result))
    for source, assessment in result.assessments.items():
        say()
        say_wrapped(f"By the {source}: {sentences.reasons(assessment)}.")
        print_text_table(sentences.periods_table(assessment.periods))
    print_text_table(sentences.terms_table(result).without(["Other reading"]), fits=False)
    say()
    say(sentences.CAVEAT)
    warn_of(result.all_findings)
