"""The help page, made from the keys themselves."""

from collections.abc import Sequence

from tui.widgets.keys import Key
from tui.widgets.lines import Line, fitted, line, side_by_side, wrapped

_SHORT_NAMES = {"pagedown": "PgDn", "pageup": "PgUp"}
_LEGEND = (
    "Hull speed is the speed against a clean hull at equal power, after the weather is taken out, with its "
    "95 % interval; negative is slower. In the list: ! has a warning, x has an excluded period, F flagged, "
    "r reviewed, n has a note. Arrows do what h j k l do. Ctrl-L repaints, Ctrl-Z suspends, Ctrl-C quits."
)


def help_page(own: Sequence[Key], common: Sequence[Key], width: int) -> list[Line]:
    """The legend goes under the pane's keys if there is room, which saves a second screen."""
    left, right, narrow = _listed("In this pane", own), _listed("Also here", common), wrapped(_LEGEND, 39)
    if len(left) + 1 + len(narrow) <= len(right) + 2:
        return side_by_side([*left, [], *narrow], 40, right)
    return [*side_by_side(left, 40, right), [], [], *wrapped(_LEGEND, width)]


def _listed(title: str, keys: Sequence[Key]) -> list[Line]:
    """Keys with the same help share a line."""
    names: dict[str, list[str]] = {}
    for key in keys:
        first = key.names.split()[0]
        names.setdefault(key.help, []).append(_SHORT_NAMES.get(first, first))
    rows = [
        (f"{same[0]}-{same[-1]}" if len(same) > 2 else " ".join(same), help) for help, same in names.items()
    ]
    return [line((f" {title}", "heading")), *(line(f" {fitted(name, 9)} {help}") for name, help in rows)]
