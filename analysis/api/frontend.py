"""What the app and the commands need besides the public API: work in steps, changes to a ship, sentences.

The names are listed in frontend.pyi, and each is imported when it is first used. They are for tui/ alone,
and may change in any release.
"""

from analysis.api.lazy_imports import from_stub

__getattr__, __dir__, __all__ = from_stub(globals())
