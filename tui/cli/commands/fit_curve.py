"""wakeline fit-curve"""

from typing import Annotated

import typer

from analysis import api
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import print_json, warn, warn_of


def fit_curve(
    ship: ShipFolder,
    condition: Annotated[str | None, typer.Option(help="A loading condition. Default: each.")] = None,
    start: Annotated[
        str | None, typer.Option("--from", help="A UTC date or time. Default: the latest docking.")
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", help="Included. Default: six months on, or the next event.")
    ] = None,
    trial: Annotated[bool, typer.Option("--trial", help="Trial runs: calm sea and head wind only.")] = False,
    save: Annotated[bool, typer.Option("--save", help="Write accepted curves into ship.toml.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="Let --save overwrite a curve.")] = False,
    method: MethodName = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Fit speed-power reference curves to the ship's own logs."""

    result = api.fit_curves(
        ship, condition=condition, from_=start, to=end, trial=trial, method=method, template=templates
    )
    warn_of(dict.fromkeys(finding for curve in result.curves for finding in curve.findings))
    if not as_json:  # before saving, so that the fits are shown even if none can be saved
        from tui.cli.curve_charts import print_fits  # loads plotext

        print_fits(result.fits)
    if save:
        result = result.save(replace=replace)
    if as_json:
        print_json(result)
    for curve in (each for each in result.curves if each.accepted):
        name = curve.condition
        if curve.saved:
            warn(f"Saved {name}. Its results are now relative to this period, not to a clean hull.")
        elif result.fits.ship.condition(name).speed_kn:
            warn(f"Not saved: {name} has a curve. --save --replace overwrites it.")
        else:
            warn(f"Not saved: {name}. --save writes it into ship.toml.")
