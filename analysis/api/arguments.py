"""The kinds of argument that several API functions take."""

import os
from collections.abc import Sequence

PathLike = str | os.PathLike[str]
Paths = PathLike | Sequence[PathLike]


def as_list(given: Paths | None) -> list[str]:
    """For a flag that may be repeated: one name or path, or several."""
    return [os.fspath(each) for each in ([given] if isinstance(given, str | os.PathLike) else given or ())]
