"""From a change in the history to the voyages that it spoils."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.sensors.causes import HULL
from analysis.performance.sensors.changes import Change
from analysis.performance.sensors.spells import Spells
from analysis.units import Array

_SURE, _POSSIBLE = 0.9, 0.3
_LEAST_SUPPORT = 1.2  # standard errors
_MARGIN = 1.3  # the interval must reach the truth though the error's size is itself uncertain


@dataclass(frozen=True)
class Suspicion:
    """A finding for the voyage at `place`, and how far the fault may move its speed, as a fraction."""

    place: int
    finding: Finding
    speed_error: float

    @property
    def uncertainty_pct(self) -> float:
        return 100 * _MARGIN * abs(self.speed_error)


@dataclass(frozen=True)
class Spoilt:
    """A voyage's mean `error`, and the words for it, such as "reads 3 % low since V005"."""

    place: int
    error: float
    level: Level
    reading: str
    witnesses: list[str]


def how_far(log_ratio: float) -> str:
    return f"{abs(100 * np.expm1(log_ratio)):.0f} % {'high' if log_ratio > 0 else 'low'}"


def errors_of(cause: str, changes: Sequence[Change], spells: Spells) -> Array:
    """Each spell's error, leaving out one that never changes."""
    own = [change.error for change in changes if change.cause.name == cause and not change.is_throughout]
    return sum(own, np.zeros(len(spells)))


def spoilt_voyages(
    cause: str, changes: Sequence[Change], spells: Spells, least_size: float
) -> Iterator[Spoilt]:
    """A fault where the change is sure and fills much of the voyage; a note where it is less than that."""
    own = [
        change
        for change in changes
        if change.cause.name == cause
        and not change.is_throughout
        and change.chance > _POSSIBLE
        and abs(change.size) > least_size
        and set(_witnesses(change)) - {HULL}  # a change in performance alone is the hull's
    ]
    if not own:
        return
    total = errors_of(cause, own, spells)
    errors, shares = spells.by_voyage(total), np.abs([spells.by_voyage(change.error) for change in own])
    for place in np.flatnonzero(np.abs(errors) > least_size / 2).tolist():
        chief = int(shares[:, place].argmax())
        change, error = own[chief], float(errors[place])
        worst = max(total[spells.voyage == place], key=abs)
        is_sure = change.chance > _SURE and abs(error) > 0.7 * least_size and abs(worst) > least_size
        if not change.is_drift:
            is_sure &= abs(worst) > 2 / 3 * abs(change.size)  # or it may well have begun on the next voyage
        verb = ("has drifted" if change.is_drift else "reads") if is_sure else "may read"
        when = _when(spells, np.flatnonzero(shares[chief] > least_size / 2), place)
        yield Spoilt(
            place,
            error,
            "fault" if is_sure else "note",
            f"{verb} {how_far(worst)} {when}",
            _witnesses(change),
        )


def _witnesses(change: Change) -> list[str]:
    return [name for name, support in change.support.items() if support > _LEAST_SUPPORT]


def _when(spells: Spells, places: np.typing.NDArray[np.intp], place: int) -> str:
    first, last = places.min(initial=place), places.max(initial=place)
    first_id, last_id = (spells.digests[each].facts.id for each in (first, last))
    if first == last:
        return "on this voyage"
    return f"since {first_id}" if last == len(spells.digests) - 1 else f"from {first_id} to {last_id}"


def going_by(witnesses: Sequence[str]) -> str:
    if not witnesses:
        return ""
    *others, last = witnesses
    return f", going by {', '.join(others)}{' and ' if others else ''}{last}"
