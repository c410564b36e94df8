"""The entry point: gathers the commands, and turns bad input into a message and exit code 2."""

import io
import pkgutil
import sys
from importlib import import_module

import typer

from analysis.errors import InputError
from tui.cli import commands
from tui.cli.output import warn


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
    )

    @app.callback()
    def wakeline() -> None:
        """Voyage review, speed loss and safety for ship's officers."""

    for module in pkgutil.iter_modules(commands.__path__):
        command = getattr(import_module(f"{commands.__name__}.{module.name}"), module.name)
        app.command(module.name.replace("_", "-"))(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a ship's name may not fit the locale
    try:
        build_app()(args=arguments, prog_name="wakeline")
    except InputError as error:
        warn(f"Error: {error}")
        sys.exit(2)
