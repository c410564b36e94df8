"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

ShipFolder = Annotated[Path, typer.Argument(metavar="SHIP", help="The folder that holds ship.toml.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
ConditionName = Annotated[
    str | None, typer.Option("--condition", help="A loading condition in ship.toml. Default: the first.")
]
MethodName = Annotated[
    str | None, typer.Option("--method", help="calibrated, spa, iso19030, iso19030-waves or miso.")
]
TemplateNames = Annotated[
    list[str] | None, typer.Option("--template", help="A saved template, by name or file. May be repeated.")
]
ThemeName = Annotated[
    str | None, typer.Option("--theme", help="terminal, day, dusk, night, mono or your own.")
]
AsciiOnly = Annotated[bool, typer.Option("--ascii", help="Send nothing but ASCII.")]
