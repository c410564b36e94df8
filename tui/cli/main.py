"""The entry point. It turns bad input into a message and exit code 2."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path

from analysis.errors import InputError
from analysis.escaping import printable


def main(arguments: list[str] | None = None) -> None:
    gc.set_threshold(50_000)  # imports make many objects and little garbage
    atexit.register(gc.freeze)  # searching them all once more would add a tenth of a second to the exit
    # Windows writes to a file or a pipe in its old code page, which lacks most of the world's letters.
    encoding = "utf-8" if sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING") else None
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors="replace")  # a ship's name may not fit the locale
    try:
        _run(sys.argv[1:] if arguments is None else arguments)
    except InputError as error:
        sys.stderr.write(printable(f"Error: {error}") + "\n")
        sys.exit(2)


def _run(arguments: list[str]) -> None:
    ascii_only = "--ascii" in arguments[1:]
    # The everyday commands have next to nothing to parse, and typer would add a third to their start.
    # Each case imports only what it needs: Textual for the app, typer for the rest.
    match arguments[:1] + [each for each in arguments[1:] if each != "--ascii"]:
        case ["review", *folder] if len(folder) <= 1 and not "".join(folder).startswith("-"):
            from tui.launch import open_folder

            open_folder(Path(*folder), ascii_only=ascii_only)
        case ["demo"]:
            from tui.launch import open_samples

            open_samples(None, ascii_only)
        case _:
            from tui.cli.parser import build_app

            build_app(arguments[0] if arguments else "")(args=arguments, prog_name="wakeline")
