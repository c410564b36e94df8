"""wakeline review: the terminal app."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from analysis.errors import InputError
from analysis.ship import SHIP_FILE
from tui.cli.options import AsciiOnly, TemplateNames, ThemeName
from tui.cli.output import say


def review(
    ship: Annotated[
        Path, typer.Argument(metavar="[SHIP]", help="A ship folder, or a folder of them.")
    ] = Path(),
    theme: ThemeName = None,
    ascii_only: AsciiOnly = False,
    templates: TemplateNames = None,
) -> None:
    """Review a ship's voyages by keyboard."""
    from analysis.workspace.review import fleet_folders
    from tui.link.terminal import require_terminal

    if not ship.is_dir():
        raise InputError("is not a folder", f"Give the folder that holds {SHIP_FILE}.", file=ship)
    require_terminal()
    if not (ship / SHIP_FILE).exists() and not fleet_folders(ship):
        from tui.cli.commands.init import init

        say(f"{ship.resolve()} has no {SHIP_FILE}.")
        if not typer.confirm("Set it up as a ship folder now?", default=True):
            raise InputError(f"has no {SHIP_FILE}", "Give a ship folder, or try: wakeline demo", file=ship)
        init(ship, templates=templates)
    run_app(ship, theme, ascii_only, templates or ())


def run_app(
    folder: Path,
    theme_name: str | None,
    ascii_only: bool,
    templates: Sequence[str] = (),
    first_ship: str = "",
) -> None:
    from tui.app import WakelineApp
    from tui.state.place import Place
    from tui.theme import DEFAULT_THEME, load_theme

    theme = load_theme(theme_name or DEFAULT_THEME)
    if theme_name is None and (last := Place(None).get("theme")):
        with suppress(InputError):  # a theme that has since been removed must not lock the user out
            theme = load_theme(last)
    app = WakelineApp(folder, theme, ascii_only, templates, first_ship)
    app.run()
    sys.stdout.flush()
    sys.stderr.flush()
    # All that was confirmed is on disk, and a normal exit would wait for the analysis in hand.
    os._exit(app.return_code or 0)
