"""The entry point: gathers the commands, and turns bad input into a message and exit code 2."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from analysis.errors import InputError
from tui.cli.output import say, warn

COMMANDS = (
    "review", "demo", "analyze", "report", "indicators", "init", "inspect", "fit-curve",
    "forecast", "fetch", "safety", "rao", "replay", "simulate",
)  # fmt: skip


def build_app(chosen: str = "") -> typer.Typer:
    """With only the chosen command, if there is one: loading the others would delay the first screen."""
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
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
        from importlib.metadata import version

        say(f"wakeline {version('wakeline')}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a ship's name may not fit the locale
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        build_app(arguments[0] if arguments else "")(args=arguments, prog_name="wakeline")
    except InputError as error:
        warn(f"Error: {error}")
        sys.exit(2)
