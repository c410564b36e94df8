"""wakeline replay"""

from itertools import groupby
from statistics import fmean
from typing import Annotated

import typer

from analysis import api
from tui.cli.options import AsJson, HullValue, ShipFolder
from tui.cli.output import print_json, print_table, say, warn_of


def replay(
    ship: ShipFolder,
    voyage: Annotated[str | None, typer.Option(metavar="ID", help="Default: the latest.")] = None,
    condition: Annotated[str | None, typer.Option(help="Default: the nearest to the logged draught.")] = None,
    fouling_pct: HullValue = None,
    as_json: AsJson = False,
) -> None:
    """Predicted against actual speed loss and rpm drop, on a logged voyage."""

    result = api.replay_voyage(ship, voyage=voyage, condition=condition, fouling_pct=fouling_pct or 0.0)
    if as_json:
        print_json(result)
        return
    say(f"{result.voyage}, {result.condition}. {result.headline}")
    columns = {
        "wave_height_m": "Hs m", "wind_speed_ms": "Wind m/s", "predicted_speed_loss_kn": "Loss kn",
        "actual_speed_loss_kn": "actual", "predicted_rpm_drop": "Rpm drop", "actual_rpm_drop": "actual",
    }  # fmt: skip
    rows = []
    for day, group in groupby(result.hours, key=lambda hour: hour.time.date()):
        hours = list(group)
        known = ([value for hour in hours if (value := getattr(hour, name)) is not None] for name in columns)
        rows.append([str(day), *(f"{fmean(values):z.1f}" if values else "-" for values in known)])
    print_table(["Day (UTC)", *columns.values()], rows, "<>>>>>>")
    warn_of(result.findings)
