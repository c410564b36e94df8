"""Imports a module's names at first use, from the list in its .pyi stub (Scientific Python SPEC 1).

numpy, polars and pydantic take longer to load than the app's first screen may. The lazy-loader package
works the same way, but only for names inside one package.
"""

import ast
from collections.abc import Callable
from pathlib import Path
from typing import Any


def from_stub(namespace: dict[str, Any]) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """`__getattr__`, `__dir__` and `__all__` for the module with these globals."""
    stub = ast.parse(Path(namespace["__file__"]).with_suffix(".pyi").read_bytes())
    modules = {
        alias.name: line.module
        for line in stub.body
        if isinstance(line, ast.ImportFrom) and line.module
        for alias in line.names
    }

    def load(name: str) -> Any:
        if name not in modules:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        namespace[name] = getattr(__import__(modules[name], fromlist=[name]), name)
        return namespace[name]

    return load, lambda: sorted(modules), sorted(modules)
