"""wakeline analyze: every voyage's speed loss."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from analysis import api
from analysis.api import frontend
from analysis.errors import InputError
from analysis.formatting import ship_title, signed
from tui.cli.options import AsJson, MethodName, TemplateNames
from tui.cli.output import (
    ProgressLine,
    print_json,
    print_table,
    print_text_table,
    say,
    say_wrapped,
    warn,
    warn_of,
)


def analyze(
    ship: Annotated[
        Path, typer.Argument(metavar="SHIP", help="A ship's folder, or a folder of them: a fleet.")
    ],
    method: MethodName = None,
    voyage: Annotated[str | None, typer.Option(metavar="ID", help="Only this voyage.")] = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write each row's calculation, or a fleet's list.")
    ] = None,
    sort: Annotated[
        str | None, typer.Option(help="A fleet's order: cost, hull, cleaned, cii or name.")
    ] = None,
    search: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Only the ships of a fleet that match.")
    ] = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Tell hull from weather, voyage by voyage, or list a fleet."""

    if frontend.fleet_folders(ship):
        if voyage is not None:
            raise InputError("is a fleet, and --voyage is for one ship", "Name the ship's folder.", file=ship)
        fleet = api.analyze_fleet(
            ship,
            method=method,
            sort=sort or "cost",
            search=search or "",
            csv=csv,
            template=templates,
            progress=ProgressLine(),
        )
        (print_json if as_json else _print_fleet)(fleet)
        return
    if sort or search:
        raise InputError("is not a fleet, and --sort and --search are for one", "Leave them out.", file=ship)
    result = api.analyze_ship(
        ship, method=method, voyage=voyage, csv=csv, template=templates, progress=ProgressLine()
    )
    if as_json:
        print_json(result)
        return
    _print_table(result)
    _print_sentences(result)
    warn_of(finding for finding in result.findings if finding.level != "note")
    _warn_of_voyages(result.voyages)


def _print_fleet(fleet: "api.FleetAnalysis") -> None:
    ships, fleet_table = [each.standing for each in fleet.ships], frontend.fleet_table
    say_wrapped(fleet_table.headline(ships))
    print_text_table(fleet_table.fleet_table(ships))
    say()
    say_wrapped(fleet_table.LEGEND)
    for each in fleet.unread:
        warn(f"warning: {each.error}")


def _print_table(result: "api.ShipAnalysis") -> None:
    review, voyages, voyage_sentences = result.review, result.voyages, frontend.voyage_sentences

    say(f"{ship_title(review.ship, review.simulated)}, by {review.method}")
    all_changes = review.is_all_change
    reference = "Change" if all_changes else "Hull speed"
    rows = (
        [
            each.id,
            f"{each.start:%Y-%m-%d}",
            each.condition or "?",
            f"{each.duration_days:.1f}",
            f"{each.rows_used / each.rows:.0%}",
            voyage_sentences.outcome(each)
            if each.own_baseline and not all_changes
            else voyage_sentences.hull_speed(each),
            signed(each.extra_fuel_t_day if each.is_sound else None),
            voyage_sentences.look_at(each),
        ]
        for each in voyages
    )
    print_table(
        ["Voyage", "Sailed", "Load", "Days", "Used", reference, "Fuel t/d", "Look at"], rows, "<<<>>>>"
    )


def _print_sentences(result: "api.ShipAnalysis") -> None:
    review, voyages = result.review, result.voyages
    voyage_sentences, hull_sentences = frontend.voyage_sentences, frontend.hull_sentences
    if len(voyages) == 1:
        for sentence in (
            voyage_sentences.speed_made,
            voyage_sentences.speed_lost,
            voyage_sentences.cost,
            voyage_sentences.basis,
        ):
            if text := sentence(voyages[0]):
                say(text)
    steps = review.hull.steps if review.hull and len(voyages) == len(review.voyages) else ()
    for text in (*hull_sentences.summary(review), *map(hull_sentences.step, steps)):
        say(text)
    for voyage in voyages:
        for finding in voyage.findings:
            if finding.kind == "excluded":
                say(f"{voyage.id}: {finding.message}")


def _warn_of_voyages(voyages: "Sequence[api.VoyageResult]") -> None:
    """Each finding once, with the voyages that it is about."""

    for group in frontend.grouped_findings(voyages):
        if (finding := group.example).kind != "excluded":
            warn(f"{finding.level}: {group.named(len(voyages))}: {finding.message}")
