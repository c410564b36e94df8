"""Finds the themes and samples: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

THEMES = _ROOT / "themes"
SAMPLE_VOYAGES = _ROOT / "sample_voyages"
