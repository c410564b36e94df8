"""Makes a fleet of a folder whose logs hold several ships: a folder for each, linked to the same logs."""

import os
import re
from pathlib import Path

from analysis.errors import InputError
from analysis.files import make_folder
from analysis.readers.logs.sources import ship_log_files
from analysis.workspace.setup.log_survey import LogSurvey
from analysis.workspace.setup.starter import Document, refuse_overwrite, write_starter


def write_fleet(folder: Path, document: Document, survey: LogSurvey) -> list[Path]:
    """The ships' folders. Each starts with the same particulars."""
    if len(survey.ships) < 2:
        raise InputError("has no log with several ships in it", "Leave out --fleet.", file=folder)
    if unnamed := [source.name for source in survey.sources if not source.ships]:
        cause = f"has a log that does not say which ship it is of: {unnamed[0]}"
        raise InputError(cause, "Move it away, or give it a column of IMO numbers.", file=folder)
    paths = ship_log_files(folder)
    homes = {folder / (re.sub(r"[^\w-]+", " ", name).strip() or "ship"): name for name in survey.ships}
    for home in homes:
        refuse_overwrite(home)
        if home.exists():
            raise InputError("exists already and was not changed", "Move it away first.", file=home)
    shared = sorted({folder / path.relative_to(folder).parts[0] for path in paths})
    for home, name in homes.items():
        try:
            make_folder(home)
            for path in shared:
                (home / path.name).symlink_to(Path(os.pardir, path.name))
        except OSError as error:
            cause = f"cannot be linked to the logs ({error.strerror})"
            raise InputError(cause, "Copy them there, and set [log] ship.", file=home) from None
        write_starter(home, document | {"name": name, "log": document.get("log", {}) | {"ship": name}})
    return list(homes)
