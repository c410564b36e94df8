"""The keys of a time chart: move, zoom, and exclude a period."""

from collections.abc import Callable
from datetime import UTC, datetime

from analysis.formatting import moment
from tui.actions.marks import confirm
from tui.panes.base import Panes
from tui.widgets.keys import Key
from tui.widgets.timeline import Timeline

_ZOOM_FACTOR = 3


def timeline_of(panes: Panes) -> Timeline:
    """The cursor stays where it is through a change of method or filter."""
    detail, kept = panes.session.detail(), panes.timeline
    if kept is None or (kept.detail.result.id, len(kept.time_s)) != (detail.result.id, detail.result.rows):
        kept = panes.timeline = Timeline(detail)
    kept.detail = detail
    return kept


def time_keys(panes: Panes) -> list[Key]:
    session, dialogs = panes.session, panes.dialogs

    def on(action: Callable[[Timeline], object]) -> Callable[[], object]:
        return lambda: action(timeline_of(panes))

    def seek(timeline: Timeline, direction: int) -> None:
        if not timeline.next_removed(direction):
            dialogs.tell("No more removed rows that way.")

    def ask_time(timeline: Timeline) -> None:
        dialogs.ask("Go to (UTC)", timeline.go_to_time, timeline.when()[:8])

    def exclude(timeline: Timeline) -> None:
        if timeline.anchor_row is None:
            timeline.anchor_row = timeline.row
            dialogs.tell("Move to the other end and press x again. X cancels.")
            return
        first_s, last_s = sorted(timeline.time_s[[timeline.anchor_row, timeline.row]].tolist())

        def save(reason: str) -> None:
            session.writer.exclude(
                datetime.fromtimestamp(first_s, UTC), datetime.fromtimestamp(last_s, UTC), reason
            )
            timeline.anchor_row = None
            confirm(session, dialogs, "Excluded. u undoes it.")

        dialogs.ask("Reason", save, help=f"Exclude {moment(first_s)} to {moment(last_s)} from every result.")

    def include(timeline: Timeline) -> None:
        at_s = timeline.time_s[timeline.row]
        here = [
            key
            for key, each in session.record.exclusions.items()
            if each.start.timestamp() <= at_s <= each.end.timestamp()
        ]
        if timeline.anchor_row is not None:
            timeline.anchor_row = None
        elif here:
            session.writer.include_again(here[-1])
            confirm(session, dialogs, "The period counts again.")
        else:
            dialogs.tell("The cursor is not in an excluded period.")

    return [
        Key("h left", "move the cursor", on(lambda timeline: timeline.step(-1))),
        Key("l right", "move the cursor", on(lambda timeline: timeline.step(1))),
        Key("H shift+left", "pan by half the chart", on(lambda timeline: timeline.pan(-1))),
        Key("L shift+right", "pan by half the chart", on(lambda timeline: timeline.pan(1))),
        Key("+ =", "zoom in, out", on(lambda timeline: timeline.zoom(_ZOOM_FACTOR)), "zoom"),
        Key("-", "zoom in, out", on(lambda timeline: timeline.zoom(1 / _ZOOM_FACTOR))),
        Key("0", "the whole voyage", on(lambda timeline: timeline.zoom(1e-9))),
        Key("@", "go to a time", on(ask_time)),
        Key("g", "next, previous removed rows", on(lambda timeline: seek(timeline, 1))),
        Key("G", "next, previous removed rows", on(lambda timeline: seek(timeline, -1))),
        Key("x", "exclude from here to there", on(exclude), "exclude"),
        Key("X", "count the period again", on(include)),
    ]
