"""The cheapest way to move the cursor. Rows and columns count from 0."""

from functools import lru_cache

_TAB_COLUMNS = 8
_LONGEST_OVERPRINT = 6  # a jump is never longer
_LAST_SURE_TAB_STOP = 72  # a window that was widened may have none beyond


def csi(count: int, letter: str) -> str:
    """A control sequence whose one parameter defaults to 1."""
    return f"\x1b[{count if count != 1 else ''}{letter}"


@lru_cache(maxsize=16384)
def approaches(
    from_x: int | None, from_y: int | None, x: int, y: int, width: int, beyond_vt100: bool
) -> list[tuple[str, int]]:
    """Jumps, cheapest first, each with the column from which the rest of the way must be printed."""
    tab_stop = min(x - x % _TAB_COLUMNS, _LAST_SURE_TAB_STOP)
    ways = [
        (_move(from_x, from_y, start, y, width, beyond_vt100), start)
        for start in (x, from_x, 0, tab_stop)
        if start is not None and 0 <= x - start <= _LONGEST_OVERPRINT
    ]
    return sorted(ways, key=lambda way: len(way[0]) - way[1])


def _move(from_x: int | None, from_y: int | None, x: int, y: int, width: int, beyond_vt100: bool) -> str:
    """None is an unknown position. The terminal's output processing is off, so LF keeps the column."""
    absolute = f"\x1b[{y + 1};{x + 1}H" if x else csi(y + 1, "H")
    if from_y is None:
        return absolute
    across = ["\r" + _right(0, x, width)]
    if beyond_vt100:
        across.append(csi(x + 1, "G"))
    if from_x is not None:
        across.append(_right(from_x, x, width) if x >= from_x else _left(from_x - x))
    # Across first: that also cancels a wrap pending in the last column.
    return min(min(across, key=len) + _vertical(y - from_y), absolute, key=len)


def _vertical(rows: int) -> str:
    if rows >= 0:
        return min("\n" * rows, csi(rows, "B"), key=len)
    return "\x1bM" if rows == -1 else csi(-rows, "A")


def _left(columns: int) -> str:
    return min("\b" * columns, csi(columns, "D"), key=len)


def _right(start: int, end: int, width: int) -> str:
    if start == end:
        return ""
    ways = [csi(end - start, "C")]
    stop = end + -end % _TAB_COLUMNS
    if stop <= min(_LAST_SURE_TAB_STOP, width - 1):
        ways.append("\t" * (stop // _TAB_COLUMNS - start // _TAB_COLUMNS) + "\b" * (stop - end))
    return min(ways, key=len)
