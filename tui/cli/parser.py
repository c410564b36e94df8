"""Gathers the commands into the typer app."""

from importlib import import_module
from typing import Annotated

import typer

from tui.cli.output import say

# Each is a function in the module of the same name in commands/.
COMMANDS = (
    "review", "demo", "analyze", "account", "charter", "report", "indicators", "init", "inspect",
    "fit-curve", "forecast", "fetch", "safety", "rao", "replay", "simulate",
)  # fmt: skip


def build_app(chosen: str = "") -> typer.Typer:
    """With only the chosen command, if there is one: importing the others would delay it."""
    app = typer.Typer(
        add_completion=chosen not in COMMANDS,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )

    @app.callback()
    def wakeline(
        version: Annotated[
            bool, typer.Option("--version", callback=_print_version, help="Show the version.")
        ] = False,
    ) -> None:
        """Voyage review, speed loss and safety for ship's officers."""

    for name in [chosen] if chosen in COMMANDS else COMMANDS:
        module = name.replace("-", "_")
        app.command(name)(getattr(import_module(f"tui.cli.commands.{module}"), module))
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version  # slow to load

        say(f"wakeline {version('wakeline')}")
        raise typer.Exit
