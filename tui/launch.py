"""Starts the app on a folder, or on the samples."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from analysis.api.frontend import SHIP_FILE, fleet_folders
from analysis.errors import InputError
from analysis.files import files_under, write_atomically
from analysis.user_folders import state_folder
from tui.app import WakelineApp
from tui.bundled import SAMPLE_VOYAGES
from tui.link.terminal import require_terminal
from tui.state.resume import ResumeState
from tui.theme import DEFAULT_THEME, load_theme


def open_folder(
    folder: Path, theme_name: str | None = None, ascii_only: bool = False, templates: Sequence[str] = ()
) -> None:
    if not folder.is_dir():
        raise InputError("is not a folder", f"Give the folder that holds {SHIP_FILE}.", file=folder)
    require_terminal()
    if not (folder / SHIP_FILE).exists() and not fleet_folders(folder):
        from tui.cli.commands.init import offer_init  # loads typer

        offer_init(folder, templates)
    _run(folder, theme_name, ascii_only, templates)


def open_samples(theme_name: str | None, ascii_only: bool) -> None:
    """Opens the user's own copy, so that notes and edits do not change the installed samples."""
    require_terminal()
    folder = state_folder() / "demo"
    for sample in files_under(SAMPLE_VOYAGES):
        copy = folder / sample.relative_to(SAMPLE_VOYAGES)
        try:
            if not copy.exists() and not sample.name.startswith("review.db"):
                copy.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(copy, sample.read_bytes())
        except OSError as error:
            raise InputError(
                f"cannot be made ({error.strerror})", "Set WAKELINE_STATE_DIR.", file=folder
            ) from None
    _run(folder, theme_name, ascii_only, first_ship="bulk_carrier")


def _run(
    folder: Path,
    theme_name: str | None,
    ascii_only: bool,
    templates: Sequence[str] = (),
    first_ship: str = "",
) -> None:
    theme = load_theme(theme_name or DEFAULT_THEME)
    if theme_name is None and (last := ResumeState(None).get("theme")):
        with suppress(InputError):  # a theme that has since been removed must not lock the user out
            theme = load_theme(last)
    app = WakelineApp(folder, theme, ascii_only, templates, first_ship)
    app.run()
    sys.stdout.flush()
    sys.stderr.flush()
    # Every change is on disk already, and a normal exit would wait for the running analysis.
    os._exit(app.return_code or 0)
