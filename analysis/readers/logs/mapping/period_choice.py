"""Finds the hours that a report's figures belong to: by distance over speed, by fuel, and by the clock."""

import re
from collections.abc import Callable

import numpy as np

from analysis.array_types import Array
from analysis.channels import SEA_SPEED_KN
from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.mapping.columns import Column, Feed, Part, candidates, part_for
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    LEAST_ROWS,
    POWERS,
    SPEEDS,
    effort_witness,
    lookalikes,
)
from analysis.readers.logs.mapping.sample import finite, middle

_LEAST_STEP_H = 3.0  # hours in rows that are closer are not sought without a header to say so
_Score = Callable[[Array], float]


def settle_period(draft: Draft) -> None:
    if not draft.is_open("period_h"):
        return None
    by_header = draft.feeds.get("period_h")
    if by_header and not (draft.step_h >= 1 and _can_be_period(draft, by_header.parts[0])):
        draft.drop("period_h")
        by_header = None
    if by_header:
        by_header.parts[:] = _with_minutes(draft, by_header.parts[0])
    if draft.step_h < _LEAST_STEP_H:
        return None
    named = [part for part in lookalikes(draft, "period_h") if _can_be_period(draft, part)]
    tests: list[tuple[str, _Score | None, list[Part], float]] = [
        ("it is the distance over the speed", _by_distance(draft), named + _any_hours(draft, named), 0.7),
        ("the fuel goes with it", _by_fuel(draft), named, 0.6),
        ("it fits the time between reports", None if by_header else _by_clock(draft), named, 0.4),
    ]
    for reason, score, parts, enough in tests:
        if score is None or not parts:
            continue
        options = [_with_minutes(draft, part) for part in parts]
        scores = [score(draft.standard(option)) for option in options]
        held = score(draft.standard(by_header.parts)) if by_header else 0.0
        if max(scores) >= max(enough, held + CLEAR_LEAD):
            return draft.prefer("period_h", options[int(np.argmax(scores))], reason)
        if held >= enough:
            return None
    return None if by_header else _find_run(draft)


def _find_run(draft: Draft) -> None:
    """With no hours, the day's run over its mean speed gives them, which matters on days of arrival."""
    pairs = [
        (Part(column, meaning, meaning.unit), draft.feeds[target])
        for target in SPEEDS
        for column, meaning in candidates(draft.free).get(target, ())
        if target in draft.feeds
        and "distance" in meaning.concepts
        and meaning.unit in (None, units_of("speed")["nm"])
    ]
    for distance, feed in pairs:
        target = feed.parts[0].meaning.target
        if feed.columns == [distance.column]:  # a plain speed beside the distance is then the better column
            found = candidates(draft.free)[target]
            plain = [
                Part(column, each, each.unit) for column, each in found if "distance" not in each.concepts
            ]
            speed = plain[0] if plain and draft.is_open(target) else None
        else:
            speed = feed.parts[0]
        if speed is None or speed.unit not in (None, knots := units_of("speed")["kn"]):
            continue
        speed_kn = draft.values(speed)
        run_h = draft.values(distance) / np.where(speed_kn > SEA_SPEED_KN, speed_kn, np.nan)
        # A reading of the moment would not give the clock's hours so closely.
        off_h = finite(run_h - draft.since_last_h)
        if len(off_h) >= LEAST_ROWS and np.mean(np.abs(off_h - np.round(off_h).clip(-1, 1)) < 0.3) > 0.6:
            speed.unit, distance.unit = knots, None
            draft.feeds[target], draft.feeds["run"] = Feed([speed]), Feed([distance])
            draft.doubt(
                "period_h", f"The steaming hours are {distance.column.name} over {speed.column.name}", "note"
            )
            return


def _can_be_period(draft: Draft, part: Part) -> bool:
    """Not an hour meter, the hour of the day, or hours of something that seldom happens. Settles the unit."""
    is_minutes = "minute" in part.meaning.concepts and "steaming" not in part.meaning.concepts
    if part.column.words.lower() in ("hour", "hr") or is_minutes:
        return False
    hours = finite(draft.values(part))
    share = middle(hours) / min(max(draft.step_h, 12), 240)
    if part.unit is None:
        part.unit = units_of("duration")["min" if 30 < share < 70 else "h"]
    climbing = len(hours) > 2 and bool((np.diff(hours) > 3).all())
    seldom = len(hours) > 2 and np.count_nonzero(hours) < 0.15 * len(hours)
    return (share < 2.5 or 30 < share < 70) and not climbing and not seldom


def _any_hours(draft: Draft, named: list[Part]) -> list[Part]:
    """Whatever its header, a column that varies and is often about a day."""
    taken, found = {part.column for part in named}, []
    for column in draft.unused:
        if column not in taken and any(re.match(r"2[345]\b", cell) for cell in draft.first_cells(column)):
            part = part_for("period_h", column)
            if part.unit is None and _can_be_period(draft, part) and len(set(finite(draft.values(part)))) > 1:
                found.append(part)
    return found


def _with_minutes(draft: Draft, hours: Part) -> list[Part]:
    """Whole hours may have their minutes in the next column, or in one of a like name."""
    found = (
        column
        for column in draft.free
        if _names_minutes(column)
        and (column.place == hours.column.place + 1 or _stem(column) == _stem(hours.column))
    )
    beside = next(found, None)
    if beside and beside != hours.column and not (finite(draft.values(hours)) % 1).any():
        minutes = part_for("period_h", beside)
        minutes.unit = units_of("duration")["min"]
        if middle(values := finite(draft.values(minutes))) >= 0 and np.mean(values < 60) > 0.95:
            return [hours, minutes]
    return [hours]


def _stem(column: Column) -> list[str]:
    return [
        term.text for term in terms(column.words) if "duration" not in term.units and term.text != "minute"
    ]


def _names_minutes(column: Column) -> bool:
    is_minutes = re.search(r"(?i)(?<![a-z])min(ute)?s?(?![a-z])|Min(ute)?s$", column.words)
    return bool(is_minutes) and not concepts_in(column.words) & {"lat", "lon", "speed", "rpm", "temperature"}


def _by_distance(draft: Draft) -> _Score | None:
    distances = [
        draft.values(part_for("sog_kn", column))
        for column in draft.columns
        if "distance" in (concepts := concepts_in(column.words)) and "other" not in concepts
    ]
    speeds = [
        draft.values(part_for("sog_kn", column))
        for column in draft.columns
        if "speed" in (concepts := concepts_in(column.words))
        and not concepts & {"other", "distance", "wind", "current", "hours", "fuel", "rpm"}
    ]
    runs_h = [
        np.where(distance > 0, distance, np.nan) / np.where(speed > SEA_SPEED_KN, speed, np.nan)
        for distance in distances
        for speed in speeds
    ]
    if not (runs_h := [run_h for run_h in runs_h if len(finite(run_h)) >= LEAST_ROWS]):
        return None

    def share(run_h: Array, hours: Array) -> float:
        """Blank hours are not held against a column, unless most are."""
        agreeing = np.count_nonzero(np.abs(run_h - hours) < 0.3 + 0.03 * hours)
        return agreeing / max(len(finite(run_h + hours)), len(finite(run_h)) / 2)

    return lambda hours: max(share(run_h, hours) for run_h in runs_h)


def _by_fuel(draft: Draft) -> _Score | None:
    """Only fuel that is an amount for each report can tell, by fitting better than with no hours."""
    fuel, witness = draft.feeds.get("fuel_kg_h"), effort_witness(draft, *POWERS)
    if fuel is None or witness is None:
        return None
    burnt = np.nansum([draft.values(part) for part in fuel.parts], axis=0)
    as_rate = witness.share(burnt)

    def score(hours: Array) -> float:
        share = witness.share(burnt / np.where(hours > 0, hours, np.nan))
        return share if share > as_rate + CLEAR_LEAD else 0.0

    return score


def _by_clock(draft: Draft) -> _Score:
    """Clocks are put on or back an hour at sea."""
    since_h = draft.since_last_h
    return lambda hours: np.count_nonzero(np.abs(since_h - hours) <= 1.01) / max(len(finite(since_h)), 1)
