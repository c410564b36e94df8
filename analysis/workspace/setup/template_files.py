"""Where templates are kept. It imports nothing slow, since the key of a saved review needs it."""

import os
from pathlib import Path

from analysis.errors import InputError, suggest
from analysis.user_folders import config_folder


def templates_folder() -> Path:
    return config_folder() / "templates"


def template_names() -> list[str]:
    return sorted(path.stem for path in templates_folder().glob("*.toml"))


def template_path(name: str) -> Path:
    """A saved template by its name, or any file."""
    if name in template_names():
        return templates_folder() / f"{name}.toml"
    if os.path.isfile(name):  # noqa: PTH113 - Path.is_file raises for a name that is too long
        return Path(name)
    fix = suggest(name, template_names()) if template_names() else "Save one in the app, or give a file."
    raise InputError(f"there is no template {name}", fix)
