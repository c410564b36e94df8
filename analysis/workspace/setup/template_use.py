"""Applies a template to a ship permanently. `--template` applies one for a single run."""

from pathlib import Path

from analysis.files import write_atomically
from analysis.ship import SHIP_FILE
from analysis.ship.analysis_settings import AnalysisSettings
from analysis.ship.ship_file import edit_ship
from analysis.ship.validation import validate
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.setup.merge import merge_into
from analysis.workspace.setup.settings import flatten
from analysis.workspace.setup.templates import read_template


def apply_template(name: str, folder: Path, record: ReviewRecord) -> str:
    """Filters go into the record, where they can be undone; the rest into ship.toml. Returns a message."""
    template = read_template(name)
    choices = flatten(validate(AnalysisSettings, template.pop("analysis", {}), name))
    message = f"Template {name} is in use."
    if template:
        before = (folder / SHIP_FILE).read_bytes()
        copy = next(
            path for number in range(1, 10_000) if not (path := folder / f"ship.{number}.bak").exists()
        )
        write_atomically(copy, before)
        edit_ship(folder, lambda document: merge_into(document, template))
        message += f" The old {SHIP_FILE} is kept as {copy.name}."
    if choices:
        record.change_settings(choices)
    return message
