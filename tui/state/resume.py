"""Where a user left off in a folder. It is a convenience: if it cannot be read or written, nothing stops."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path

from analysis.api.frontend import current_user
from analysis.user_folders import state_folder


class ResumeState:
    def __init__(self, folder: Path | None) -> None:
        """With no folder it holds the user's general choices, such as the theme."""
        whose = os.fsencode(f"{current_user()}:{folder.resolve() if folder else ''}")
        self._path = state_folder() / "places" / f"{hashlib.sha256(whose).hexdigest()[:16]}.json"
        self._saved: dict[str, str] = {}
        with suppress(OSError, ValueError, AttributeError):
            self._saved = {
                key: value
                for key, value in json.loads(self._path.read_bytes()).items()
                if isinstance(value, str)
            }

    def get(self, key: str) -> str:
        return self._saved.get(key, "")

    def keep(self, **values: str) -> None:
        if (merged := self._saved | values) != self._saved:
            self._saved = merged
            with suppress(OSError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                scratch = self._path.with_suffix(f".{os.getpid()}")
                scratch.write_text(json.dumps(merged), encoding="utf-8")
                scratch.replace(self._path)
