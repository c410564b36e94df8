"""Where Wakeline keeps what belongs to a user rather than to a ship."""

import os
from collections.abc import Callable
from pathlib import Path

import platformdirs


def _folder(variable: str, default: Callable[..., Path]) -> Path:
    return Path(moved) if (moved := os.environ.get(variable)) else default("wakeline", appauthor=False)


def cache_folder() -> Path:
    """Derived data, safe to delete."""
    return _folder("WAKELINE_CACHE_DIR", platformdirs.user_cache_path)


def config_folder() -> Path:
    """The user's themes and templates."""
    return _folder("WAKELINE_CONFIG_DIR", platformdirs.user_config_path)


def state_folder() -> Path:
    """Where the user left off, and reviews of ship folders that cannot be written to."""
    return _folder("WAKELINE_STATE_DIR", platformdirs.user_state_path)
