"""Loads the slow libraries after the first screen is out, on one thread, before anything needs them."""

from collections.abc import Callable
from typing import Generic, TypeVar

from tui.state.background import BackgroundJob

Loaded = TypeVar("Loaded", covariant=True)


class Preload(Generic[Loaded]):
    """`load` does the imports."""

    def __init__(self, load: Callable[[], Loaded], wake: Callable[[], object]) -> None:
        self._load: Callable[[], Loaded] = load
        self._job = BackgroundJob(wake)

    def require(self) -> Loaded:
        """What `load` returned. Raises NotReady until then."""
        return self._job.result("imports", self._load)
