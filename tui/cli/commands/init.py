"""wakeline init: a ship's first ship.toml."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from analysis import api
from analysis.api import frontend
from analysis.errors import InputError
from analysis.escaping import printable
from tui.cli.options import AsJson, ShipFolder, TemplateNames
from tui.cli.output import print_json, print_table, say, warn, warn_of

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
    deadweight_t: Annotated[float | None, typer.Option(help="Summer deadweight, for the CII.")] = None,
    gross_tonnage: Annotated[float | None, typer.Option(help="For the CII of some types.")] = None,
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

    answers = {
        "name": name, "type": ship_type, "loa_m": loa_m, "lpp_m": lpp_m, "breadth_m": breadth_m,
        "design_draught_m": design_draught_m, "block_coefficient": block_coefficient,
        "deadweight_t": deadweight_t, "gross_tonnage": gross_tonnage,
        "mcr_kw": mcr_kw, "mcr_rpm": mcr_rpm, "date_order": date_order, "imo": imo,
    }  # fmt: skip
    setup = frontend.ShipSetup(ship, answers, templates)
    if sys.stdin.isatty() and not (no_input or as_json):
        _ask_particulars(setup)
        fleet = fleet or _ask_if_fleet(setup)
        if not fleet:
            _ask_open_points(setup)
    written = setup.write_fleet() if fleet else setup.write()
    if as_json:
        print_json(written)
    elif isinstance(written, api.NewFleet):
        _print_fleet(ship, written)
    else:
        _print_ship(ship, written)


def _ask_particulars(setup: "frontend.ShipSetup") -> None:
    for flag, question in _PARTICULARS.items():
        while not setup.has_answer(flag) and (answer := _ask(f"{question} (enter skips)")):
            comma = "" if flag == "mcr_kw" else "."  # thousands in a power, decimals in a length
            try:
                setup.answer(flag, answer if flag == "type" else float(answer.replace(",", comma)))
            except (InputError, ValueError) as error:
                warn(error.fix if isinstance(error, InputError) else "Give a number, without its unit.")


def _ask_if_fleet(setup: "frontend.ShipSetup") -> bool:
    """Where the logs hold several ships, the user may also choose one of them."""
    ships = setup.survey.ships
    answer = _choose("The logs hold several ships", [_FLEET, *ships]) if len(ships) > 1 else None
    if answer and answer != _FLEET:
        setup.answer("imo", answer)
    return answer == _FLEET


def _ask_open_points(setup: "frontend.ShipSetup") -> None:
    survey = setup.survey
    if survey.date_doubt and (order := _choose("Dates may be read either way", ("day_first", "month_first"))):
        setup.answer("date_order", order)
    for question in survey.questions:
        readings = {
            f"{channel} in {unit}" if unit else channel: (channel, unit)
            for channel in question.channels
            for unit in question.units or [""]
        }
        if answer := _choose(question.cause, list(readings)):
            channel, unit = readings[answer]
            setup.set_column(channel, question.column, unit)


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


def _print_fleet(folder: Path, fleet: "api.NewFleet") -> None:
    say(f"Set up {len(fleet.ships)} ships in {folder}: {', '.join(ship.name for ship in fleet.ships)}.")
    say("They have the same particulars: correct each ship.toml.")
    say(f"Next: wakeline review {folder}")


def _print_ship(folder: Path, ship: "api.NewShip") -> None:
    say(f"Wrote {ship.file}. Log files found: {ship.log_files}.")
    if ship.columns:
        print_table(("Channel", "From"), ship.columns.items())
    warn_of(finding for finding in ship.findings if finding.level != "note")
    if ship.lacking:
        say(f"Still to fill in: {', '.join(ship.lacking)}.")
    say(f"Next: wakeline review {folder}" if ship.log_files else f"Next: put the logs in {folder / 'logs'}")
