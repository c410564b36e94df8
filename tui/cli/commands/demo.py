"""wakeline demo: the app on the simulated samples."""

from pathlib import Path

from analysis.errors import InputError
from analysis.user_folders import state_folder
from tui.bundled import SAMPLE_VOYAGES
from tui.cli.commands.review import run_app
from tui.cli.options import AsciiOnly, ThemeName


def demo(theme: ThemeName = None, ascii_only: AsciiOnly = False) -> None:
    """Try the app on simulated ships."""
    from tui.link.terminal import require_terminal

    require_terminal()
    run_app(own_copy_of_samples(), theme, ascii_only, first_ship="bulk_carrier")


def own_copy_of_samples() -> Path:
    """So that notes and edits go to the user's folder, and the installed samples stay as shipped."""
    from analysis.files import write_atomically
    from analysis.workspace.storage.cache import files_under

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
    return folder
