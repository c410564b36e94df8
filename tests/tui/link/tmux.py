"""A private tmux server, as a second terminal emulator that owes nothing to pyte."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from tests.terminal import Emulator, environment


class Tmux:
    """A context manager that runs one command in a window of this size."""

    def __init__(self, command, size=(80, 24)):
        if not shutil.which("tmux"):
            pytest.skip("tmux is not installed")
        self.size = size
        self._folder = tempfile.TemporaryDirectory()  # a socket's path must be short
        self.run("new-session", "-d", "-x", size[0], "-y", size[1], *command)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.run("kill-server")
        self._folder.cleanup()

    def run(self, *arguments):
        tmux = ["tmux", "-u", "-f", "/dev/null", "-S", Path(self._folder.name) / "socket"]
        return subprocess.check_output([*tmux, *map(str, arguments)], env=environment())

    def screen(self):
        screen = Emulator(*self.size)
        screen.feed(self.run("capture-pane", "-p", "-e", "-N").removesuffix(b"\n").replace(b"\n", b"\r\n"))
        return screen

    def wait_until(self, condition):
        end = time.monotonic() + 30
        while not condition(screen := self.screen()):
            assert time.monotonic() < end, f"Timed out on this screen:\n{screen.text}"
            time.sleep(0.01)
