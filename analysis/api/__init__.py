"""The public Python API: a function for each command that computes, and their results.

The names are listed in __init__.pyi, and keep working in every later release. Each is imported when it is
first used. docs/python-api.md describes them.
"""

from analysis.api.lazy_imports import from_stub

__getattr__, __dir__, __all__ = from_stub(globals())
