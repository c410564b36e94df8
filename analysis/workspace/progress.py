"""How slow work reports its progress."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]  # the stage, the steps done, and their number
