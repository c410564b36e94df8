"""Themes: one TOML file each, shipped or the user's own, giving a style to each role."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from rich.color import Color, ColorParseError
from rich.errors import StyleSyntaxError
from rich.style import Style

from analysis.errors import InputError, suggest
from analysis.user_folders import config_folder
from tui.bundled import THEMES

DEFAULT_THEME = "terminal"
FORMAT_VERSION = 1
ROLES = ("text", "heading", "accent", "good", "caution", "danger")


@dataclass(frozen=True)
class Theme:
    name: str
    styles: dict[str, Style]


def theme_files() -> dict[str, Path]:
    """A user's theme replaces a shipped one of the same name."""
    return {
        path.stem: path
        for folder in (THEMES, config_folder() / "themes")
        for path in sorted(folder.glob("*.toml"))
    }


def load_theme(name: str) -> Theme:
    """By name, or the path of a file. A role that is left out looks like plain text."""
    path = theme_files().get(name, Path(name))
    if not path.is_file():
        raise InputError(f"there is no theme {name}", suggest(name, theme_files()))
    try:
        given = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {error}", "Correct it, and save it as UTF-8.", file=path) from None
    if given.pop("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise InputError("is for a later Wakeline", "Upgrade Wakeline.", file=path, place="format_version")
    styles = {key: _style(key, value, path) for key, value in given.items()}
    text = Style(color="default", bgcolor="default") + styles.get("background") + styles.get("text")
    return Theme(
        name, {role: text + styles.get(role) for role in ROLES} | {"selected": text + Style(reverse=True)}
    )


def _style(key: str, value: object, path: Path) -> Style:
    if key not in (*ROLES, "background"):
        raise InputError("unknown key", suggest(key, (*ROLES, "background")), file=path, place=key)
    try:
        return (
            Style(bgcolor=Color.parse(str(value)))
            if key == "background"
            else Style.parse(str(value)).update_link()
        )
    except (StyleSyntaxError, ColorParseError):
        fix = 'Write a colour such as "red", "color(208)" or "#ff8800"; a role may add bold or reverse.'
        raise InputError(f"{value} is no style", fix, file=path, place=key) from None
