"""Voyages from berth to berth, where the reports give departures and arrivals."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from analysis.readers.logs.standards.events import PortEvent
from analysis.workspace.voyages.log_file import LogFile
from analysis.workspace.voyages.names import Voyage

# By judgement:
_LONGEST_VOYAGE = timedelta(days=150)
_LONGEST_SHIFT = timedelta(hours=12)
_LONGEST_SHIFT_IN_ONE_PORT = timedelta(hours=4)
_NEAR = timedelta(days=3)  # an event this close to a passage belongs to it


def events_in(files: Sequence[LogFile]) -> list[PortEvent]:
    """The departures and arrivals in the files, in order, one for each time."""
    events = {event.time: event for file in files for event in file.port_events}
    return [events[time] for time in sorted(events)]


def is_one_voyage(before: PortEvent | None, after: PortEvent | None) -> bool:
    """Whether the events are a departure and its own arrival, with no port call missing between them."""
    if not (before and after and before.is_departure and not after.is_departure):
        return False
    same_start = not (before.from_port and after.from_port) or before.from_port == after.from_port
    return same_start and after.time - before.time <= _LONGEST_VOYAGE


def between_events(passages: list[Voyage], before: PortEvent | None, after: PortEvent | None) -> list[Voyage]:
    """The voyages between two events, given the passages that her speeds show there."""
    if passages and before and after and is_one_voyage(before, after):
        ports = before.from_port or after.from_port, after.to_port or before.to_port
        is_shift = ports[0] and ports[0] == ports[1] and after.time - before.time < _LONGEST_SHIFT_IN_ONE_PORT
        return [] if is_shift else [Voyage(passages[-1].id, before.time, after.time, *ports)]
    if before and after and not before.is_departure and after.is_departure:  # in port, or not reported
        return [each for each in passages if each.end - each.start >= _LONGEST_SHIFT]
    voyages = list(passages)
    if voyages and before and before.is_departure and voyages[0].start - before.time <= _NEAR:
        voyages[0] = replace(
            voyages[0], start=before.time, from_port=before.from_port, to_port=before.to_port
        )
    if voyages and after and not after.is_departure and after.time - voyages[-1].end <= _NEAR:
        voyages[-1] = replace(voyages[-1], end=after.time, from_port=after.from_port, to_port=after.to_port)
    return voyages
