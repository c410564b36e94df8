"""Work off the UI thread. Asking for a result starts it; until it is there, asking raises NotReady."""

import threading
import time
import traceback
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from analysis.errors import InputError

Result = TypeVar("Result")
PROGRESS_EVERY_S = 1.0


class NotReady(Exception):
    """The result is still being worked out. The screen and the keys wait, and ask again."""


class _Superseded(Exception):
    pass


class BackgroundJob:
    """Runs one piece of work at a time, and keeps the last results. Only the latest request waits."""

    def __init__(self, wake: Callable[[], object], keep: int = 1) -> None:
        self.progress = ""
        self._wake, self._keep = wake, keep
        self._done: dict[Hashable, tuple[Any, InputError | None]] = {}
        self._wanted: tuple[Hashable, Callable[[], Any]] | None = None
        self._running: Hashable = None
        self._reported_at = 0.0
        self._lock = threading.Lock()

    @property
    def is_busy(self) -> bool:
        return self._wanted is not None

    def result(self, key: Hashable, work: Callable[[], Result]) -> Result:
        """The result for `key`. Until it is there, this starts `work` and raises NotReady.

        An InputError of the work is raised here.
        """
        with self._lock:
            if key not in self._done:
                if self._wanted is None:
                    # A daemon, so that quitting never waits for it.
                    threading.Thread(target=self._run, daemon=True).start()
                self._wanted = key, work
                raise NotReady
            self._done[key] = value, error = self._done.pop(key)
        if error is not None:
            raise error.with_traceback(None)
        return cast(Result, value)

    def forget(self) -> None:
        with self._lock:
            self._done.clear()

    def report(self, stage: str, done: int, total: int) -> None:
        """The work calls this with its progress. It stops the work if a newer request has replaced it."""
        if self._wanted is not None and self._wanted[0] != self._running:
            raise _Superseded
        if time.monotonic() - self._reported_at >= PROGRESS_EVERY_S:
            self.progress, self._reported_at = f"{stage}: {done} of {total}", time.monotonic()
            self._wake()

    def _run(self) -> None:
        while True:
            with self._lock:
                assert self._wanted is not None
                self._running, work = self._wanted
            self._reported_at = time.monotonic()
            outcome = _attempt(work)
            with self._lock:
                if outcome is not None:
                    self._done[self._running] = outcome
                    while len(self._done) > self._keep:
                        del self._done[next(iter(self._done))]
                finished = self._wanted[0] in self._done
                if finished:
                    self._wanted, self.progress = None, ""
            if finished:
                self._wake()
                return


def _attempt(work: Callable[[], Result]) -> tuple[Result | None, InputError | None] | None:
    try:
        return work(), None
    except _Superseded:
        return None
    except InputError as error:
        return None, error
    except BaseException as error:  # polars raises its panics outside Exception
        return None, as_input_error(error)


def as_input_error(error: BaseException) -> InputError:
    """Turns a bug into a message, so that one pane fails and the app goes on."""
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"Internal error: {type(error).__name__}: {error} (in {place.name}, line {place.lineno})"
    return InputError(cause, "Nothing saved is lost. Please report this.")
