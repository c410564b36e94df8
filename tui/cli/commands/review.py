"""wakeline review: the terminal app."""

from pathlib import Path
from typing import Annotated

import typer

from tui.cli.options import AsciiOnly, TemplateNames, ThemeName


def review(
    ship: Annotated[
        Path, typer.Argument(metavar="[SHIP]", help="A ship folder, or a folder of them.")
    ] = Path(),
    theme: ThemeName = None,
    ascii_only: AsciiOnly = False,
    templates: TemplateNames = None,
) -> None:
    """Review a ship's voyages by keyboard."""
    from tui.launch import open_folder  # loads Textual

    open_folder(ship, theme, ascii_only, templates or ())
