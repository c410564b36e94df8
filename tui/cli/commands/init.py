"""wakeline init: a ship's first ship.toml."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from analysis.errors import InputError
from analysis.escaping import printable
from tui.cli.options import AsJson, ShipFolder, TemplateNames
from tui.cli.output import print_json, print_table, say, warn, warn_of

if TYPE_CHECKING:
    from analysis.workspace.setup.log_survey import LogSurvey

_FLEET = "all of them, as a fleet"
_PARTICULARS = {
    "type": "Type (tanker, bulk_carrier, container, gas_carrier, car_carrier, passenger, general_cargo)",
    "lpp_m": "Length between perpendiculars, m",
    "breadth_m": "Breadth, m",
    "design_draught_m": "Design draught, m",
    "mcr_kw": "Main engine MCR, kW",
}


def init(
    ship: ShipFolder,
    name: Annotated[str | None, typer.Option(help="Default: the folder's name.")] = None,
    ship_type: Annotated[
        str | None, typer.Option("--type", help="tanker, bulk_carrier, container, ...")
    ] = None,
    loa_m: Annotated[float | None, typer.Option(help="Length overall.")] = None,
    lpp_m: Annotated[float | None, typer.Option(help="Length between perpendiculars.")] = None,
    breadth_m: Annotated[float | None, typer.Option(help="Moulded breadth.")] = None,
    design_draught_m: Annotated[float | None, typer.Option(help="Design draught.")] = None,
    block_coefficient: Annotated[float | None, typer.Option(help="At the design draught.")] = None,
    mcr_kw: Annotated[float | None, typer.Option(help="Main engines' maximum continuous rating.")] = None,
    mcr_rpm: Annotated[float | None, typer.Option(help="Shaft speed at MCR.")] = None,
    date_order: Annotated[str | None, typer.Option(help="day_first or month_first.")] = None,
    imo: Annotated[
        str | None, typer.Option(help="Her IMO number, where the logs hold several ships.")
    ] = None,
    fleet: Annotated[bool, typer.Option("--fleet", help="Give each ship in the logs a folder.")] = False,
    templates: TemplateNames = None,
    no_input: Annotated[bool, typer.Option("--no-input", help="Ask nothing, even on a terminal.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented ship.toml from a few particulars and the logs."""
    from analysis.workspace.setup.log_survey import survey_logs
    from analysis.workspace.setup.starter import as_ship, starting_document, write_starter
    from analysis.workspace.setup.templates import read_template

    answers: dict[str, Any] = {
        "name": name, "type": ship_type, "loa_m": loa_m, "lpp_m": lpp_m, "breadth_m": breadth_m,
        "design_draught_m": design_draught_m, "block_coefficient": block_coefficient,
        "engine": {"mcr_kw": mcr_kw, "mcr_rpm": mcr_rpm}, "log": {"date_order": date_order, "ship": imo},
    }  # fmt: skip
    document = starting_document(ship, answers, *map(read_template, templates or ()))
    asking = sys.stdin.isatty() and not (no_input or as_json)
    if asking:
        _ask_particulars(document)
    survey = survey_logs(ship, as_ship(document))
    if asking and not fleet and len(survey.ships) > 1:
        answer = _choose("The logs hold several ships", [_FLEET, *survey.ships])
        fleet = answer == _FLEET
        if answer and not fleet:
            document["log"]["ship"] = answer
            survey = survey_logs(ship, as_ship(document))
    if fleet:
        _set_up_fleet(ship, document, survey, as_json)
        return
    if asking and _ask_open_points(document, survey):
        survey = survey_logs(ship, as_ship(document))
    write_starter(ship, document, survey)
    _report(ship, document, survey, as_json)


def _set_up_fleet(folder: Path, document: dict[str, Any], survey: "LogSurvey", as_json: bool) -> None:
    from analysis.workspace.setup.fleet_starter import write_fleet

    homes = write_fleet(folder, document, survey)
    if as_json:
        print_json({"ships": homes})
        return
    say(f"Set up {len(homes)} ships in {folder}: {', '.join(home.name for home in homes)}.")
    say("They have the same particulars: correct each ship.toml.")
    say(f"Next: wakeline review {folder}")


def _ask_particulars(document: dict[str, Any]) -> None:
    from analysis.workspace.setup.starter import as_ship

    for key, question in _PARTICULARS.items():
        table = document["engine"] if key == "mcr_kw" else document
        while key not in table and (answer := _ask(f"{question} (enter skips)")):
            try:
                table[key] = (
                    answer if key == "type" else float(answer.replace(",", "" if key == "mcr_kw" else "."))
                )
                as_ship(document)
            except (InputError, ValueError) as error:
                warn(error.fix if isinstance(error, InputError) else "Give a number, without its unit.")
                table.pop(key, None)


def _ask_open_points(document: dict[str, Any], survey: "LogSurvey") -> bool:
    """Whether anything was settled."""
    settled = False
    if survey.date_doubt and (order := _choose("Dates may be read either way", ("day_first", "month_first"))):
        document["log"]["date_order"], settled = order, True
    for question in survey.questions:
        choices = [f"{channel} in {unit}" for channel in question.channels for unit in question.units]
        if answer := _choose(question.cause, choices or question.channels):
            channel, _, unit = answer.partition(" in ")
            entry = {"from": question.column} | ({"unit": unit} if unit else {})
            document.setdefault("columns", {})[channel], settled = entry, True
    return settled


def offer_init(folder: Path, templates: Sequence[str]) -> None:
    """For a folder that was opened without a ship.toml."""
    say(f"{folder.resolve()} has no ship.toml.")
    try:
        if typer.confirm("Set it up as a ship folder now?", default=True):
            init(folder, templates=list(templates))
            return
    except typer.Abort:
        say()
    raise InputError("has no ship.toml", "Give a ship folder, or try: wakeline demo", file=folder)


def _choose(question: str, choices: Sequence[str]) -> str | None:
    numbered = {str(number): choice for number, choice in enumerate(choices, 1)}
    say(f"{question}:")
    for number, choice in numbered.items():
        say(f"  {number} {choice}")
    while (answer := _ask("Which (enter leaves it open)")) and answer not in numbered:
        warn(f"Give a number from 1 to {len(choices)}.")
    return numbered.get(answer)


def _ask(question: str) -> str:
    return str(typer.prompt(printable(question), default="", show_default=False)).strip()


def _report(folder: Path, document: dict[str, Any], survey: "LogSurvey", as_json: bool) -> None:
    from analysis.ship import SHIP_FILE

    columns = {
        channel: name for source in reversed(survey.sources) for channel, name in source.columns.items()
    }
    if as_json:
        conditions = [condition.model_dump(exclude_defaults=True) for condition in survey.conditions]
        print_json(
            {
                "file": folder / SHIP_FILE,
                "log_files": survey.files,
                "columns": columns,
                "conditions": conditions,
                "findings": survey.findings,
            }
        )
        return
    say(f"Wrote {folder / SHIP_FILE}. Log files found: {survey.files}.")
    if columns:
        print_table(("Channel", "From"), columns.items())
    warn_of(finding for finding in survey.findings if finding.level != "note")
    lacking = [key for key in ("breadth_m", "design_draught_m") if key not in document]
    if lacking := ["lpp_m"] * (not document.keys() & {"lpp_m", "loa_m"}) + lacking:
        say(f"Still to fill in: {', '.join(lacking)}.")
    say(f"Next: wakeline review {folder}" if survey.files else f"Next: put the logs in {folder / 'logs'}")
