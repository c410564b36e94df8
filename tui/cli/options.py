"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from analysis.api import frontend


def _methods() -> list[str]:
    return list(frontend.METHODS)


def _templates() -> list[str]:
    return frontend.template_names()


ShipFolder = Annotated[Path, typer.Argument(metavar="SHIP", help="The folder that holds ship.toml.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
ConditionName = Annotated[
    str | None, typer.Option("--condition", help="A loading condition in ship.toml. Default: the first.")
]
HullValue = Annotated[
    float | None,
    typer.Option("--fouling-pct", help="The hull's performance value: -5 is 5 % slower. Default: 0."),
]
Latest = Annotated[
    bool, typer.Option("--latest", help="Take her latest loading and the hull's present state from the logs.")
]
MethodName = Annotated[
    str | None,
    typer.Option(
        "--method", help="calibrated, spa, iso19030, iso19030-waves or miso.", autocompletion=_methods
    ),
]
TemplateNames = Annotated[
    list[str] | None,
    typer.Option(
        "--template", help="A saved template, by name or file. May be repeated.", autocompletion=_templates
    ),
]
ThemeName = Annotated[
    str | None, typer.Option("--theme", help="terminal, day, dusk, night, mono or your own.")
]
AsciiOnly = Annotated[bool, typer.Option("--ascii", help="Send nothing but ASCII.")]
WaveAngle = Annotated[
    float, typer.Option(help="Where the waves come from: 0 dead ahead, 90 starboard, 180 astern.")
]
Gm = Annotated[float | None, typer.Option("--gm-m", help="Today's GM, in place of the condition's.")]
