"""Loads the heavy libraries after the first screen is out, on one thread, before anything needs them."""

from collections.abc import Callable
from importlib import import_module

from tui.state.background import BackgroundJob

_MODULES = (
    "analysis.workspace.reviewer",
    *(f"tui.panes.{name}" for name in ("filter", "correct", "result", "trend", "forecast", "safety")),
)


class Library:
    def __init__(self, wake: Callable[[], object]) -> None:
        self._job = BackgroundJob(wake)

    def require(self) -> None:
        """Raises NotReady until it is loaded."""
        self._job.result("modules", lambda: [import_module(name) for name in _MODULES])
