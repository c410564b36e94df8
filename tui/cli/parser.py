"""Gathers the commands into the typer app."""

from collections.abc import Callable
from typing import Annotated

import typer

from tui.cli.commands.analyze import analyze
from tui.cli.commands.demo import demo
from tui.cli.commands.fetch import fetch
from tui.cli.commands.fit_curve import fit_curve
from tui.cli.commands.forecast import forecast
from tui.cli.commands.indicators import indicators
from tui.cli.commands.init import init
from tui.cli.commands.inspect import inspect
from tui.cli.commands.rao import rao
from tui.cli.commands.replay import replay
from tui.cli.commands.report import report
from tui.cli.commands.review import review
from tui.cli.commands.safety import safety
from tui.cli.commands.simulate import simulate
from tui.cli.output import say

COMMANDS: dict[str, Callable[..., None]] = {
    "review": review,
    "demo": demo,
    "analyze": analyze,
    "report": report,
    "indicators": indicators,
    "init": init,
    "inspect": inspect,
    "fit-curve": fit_curve,
    "forecast": forecast,
    "fetch": fetch,
    "safety": safety,
    "rao": rao,
    "replay": replay,
    "simulate": simulate,
}


def build_app(chosen: str = "") -> typer.Typer:
    """With only the chosen command, if there is one: setting up the others would delay it."""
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
        app.command(name)(COMMANDS[name])
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version  # slow to load

        say(f"wakeline {version('wakeline')}")
        raise typer.Exit
