"""Finds the column of steaming hours: from distance over speed, from the fuel, or from the times."""

import re
from collections.abc import Callable

import numpy as np

from analysis.array_types import Array
from analysis.channels import SEA_SPEED_KN
from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.mapping.columns import Column, Feed, FeedColumn, candidates, feed_column
from analysis.readers.logs.mapping.evidence import (
    CLEAR_LEAD,
    LEAST_ROWS,
    POWERS,
    SPEEDS,
    power_reference,
    similar_columns,
)
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.sample import finite, finite_median
from analysis.readers.logs.mapping.unit_choice import looks_like_minutes

# The limits below are set by judgement.
_LEAST_STEP_H = 3.0  # closer rows have hours only if a header says so
# The share of rows that must agree in each test.
_ENOUGH_BY_DISTANCE, _ENOUGH_BY_FUEL, _ENOUGH_BY_CLOCK = 0.7, 0.6, 0.4
_LEAST_RUN_AGREEMENT = 0.6
_TOLERANCE_H, _TOLERANCE_SHARE = 0.3, 0.03  # between hours and distance over speed
_CLOCK_CHANGE_H = 1.01
_USUAL_STEP_H = (12, 240)  # the time between reports is clipped to this range
_MOST_STEPS_A_PERIOD = 2.5
_LEAST_HOUR_METER_RISE_H = 3
_LEAST_NONZERO_SHARE = 0.15
_LEAST_MINUTES_SHARE = 0.95  # of a column of minutes, below 60
_Score = Callable[[Array], float]


def resolve_period(mapping: LayoutMapping) -> None:
    if not mapping.can_infer("period_h"):
        return None
    by_header = mapping.feeds.get("period_h")
    if by_header and not (mapping.step_h >= 1 and _can_be_period(mapping, by_header.parts[0])):
        mapping.drop("period_h")
        by_header = None
    if by_header:
        by_header.parts[:] = _with_minutes(mapping, by_header.parts[0])
    if mapping.step_h < _LEAST_STEP_H:
        return None
    named = [part for part in similar_columns(mapping, "period_h") if _can_be_period(mapping, part)]
    tests: list[tuple[str, _Score | None, list[FeedColumn], float]] = [
        (
            "it is the distance over the speed",
            _score_by_distance(mapping),
            named + _unnamed_hours(mapping, named),
            _ENOUGH_BY_DISTANCE,
        ),
        ("the fuel goes with it", _score_by_fuel(mapping), named, _ENOUGH_BY_FUEL),
        (
            "it fits the time between reports",
            None if by_header else _score_by_clock(mapping),
            named,
            _ENOUGH_BY_CLOCK,
        ),
    ]
    for reason, score, parts, enough in tests:
        if score is None or not parts:
            continue
        options = [_with_minutes(mapping, part) for part in parts]
        scores = [score(mapping.standard_sum(option)) for option in options]
        current = score(mapping.standard_sum(by_header.parts)) if by_header else 0.0
        if max(scores) >= max(enough, current + CLEAR_LEAD):
            return mapping.prefer("period_h", options[int(np.argmax(scores))], reason)
        if current >= enough:
            return None
    return None if by_header else _hours_from_distance(mapping)


def _hours_from_distance(mapping: LayoutMapping) -> None:
    """If no column has the hours, use distance over mean speed. This matters on days of arrival."""
    pairs = [
        (FeedColumn(column, meaning, meaning.unit), mapping.feeds[target])
        for target in SPEEDS
        for column, meaning in candidates(mapping.free).get(target, ())
        if target in mapping.feeds
        and "distance" in meaning.concepts
        and meaning.unit in (None, units_of("speed")["nm"])
    ]
    for distance, feed in pairs:
        target = feed.parts[0].meaning.target
        if feed.columns == [distance.column]:  # a plain speed beside the distance is then the better column
            found = candidates(mapping.free)[target]
            plain = [
                FeedColumn(column, each, each.unit)
                for column, each in found
                if "distance" not in each.concepts
            ]
            speed = plain[0] if plain and mapping.can_infer(target) else None
        else:
            speed = feed.parts[0]
        if speed is None or speed.unit not in (None, knots := units_of("speed")["kn"]):
            continue
        speed_kn = mapping.values(speed)
        run_h = mapping.values(distance) / np.where(speed_kn > SEA_SPEED_KN, speed_kn, np.nan)
        # Only a mean speed gives the time between reports this closely. Allow for a clock change of 1 h.
        off_h = finite(run_h - mapping.since_last_h)
        agrees = np.abs(off_h - np.round(off_h).clip(-1, 1)) < _TOLERANCE_H
        if len(off_h) >= LEAST_ROWS and np.mean(agrees) > _LEAST_RUN_AGREEMENT:
            speed.unit, distance.unit = knots, None
            mapping.feeds[target], mapping.feeds["run"] = Feed([speed]), Feed([distance])
            mapping.flag_doubt(
                "period_h", f"The steaming hours are {distance.column.name} over {speed.column.name}", "note"
            )
            return


def _can_be_period(mapping: LayoutMapping, part: FeedColumn) -> bool:
    """False for an hour meter, the hour of the day, or hours of a rare event. Also sets the part's unit."""
    is_minutes = "minute" in part.meaning.concepts and "steaming" not in part.meaning.concepts
    if part.column.words.lower() in ("hour", "hr") or is_minutes:
        return False
    hours = finite(mapping.values(part))
    steps = finite_median(hours) / min(max(mapping.step_h, _USUAL_STEP_H[0]), _USUAL_STEP_H[1])
    if part.unit is None:
        part.unit = units_of("duration")["min" if looks_like_minutes(steps) else "h"]
    is_hour_meter = len(hours) > 2 and bool((np.diff(hours) > _LEAST_HOUR_METER_RISE_H).all())
    is_rare = len(hours) > 2 and np.count_nonzero(hours) < _LEAST_NONZERO_SHARE * len(hours)
    return (steps < _MOST_STEPS_A_PERIOD or looks_like_minutes(steps)) and not is_hour_meter and not is_rare


def _unnamed_hours(mapping: LayoutMapping, named: list[FeedColumn]) -> list[FeedColumn]:
    """Columns with any header whose values vary and are often 23 to 25."""
    taken, found = {part.column for part in named}, []
    for column in mapping.unused:
        if column not in taken and any(re.match(r"2[345]\b", cell) for cell in mapping.first_cells(column)):
            part = feed_column("period_h", column)
            if (
                part.unit is None
                and _can_be_period(mapping, part)
                and len(set(finite(mapping.values(part)))) > 1
            ):
                found.append(part)
    return found


def _with_minutes(mapping: LayoutMapping, hours: FeedColumn) -> list[FeedColumn]:
    """The hours, and their minutes if those are in the next column or in one with a similar name."""
    found = (
        column
        for column in mapping.free
        if _names_minutes(column)
        and (column.place == hours.column.place + 1 or _stem(column) == _stem(hours.column))
    )
    beside = next(found, None)
    if beside and beside != hours.column and not (finite(mapping.values(hours)) % 1).any():
        minutes = feed_column("period_h", beside)
        minutes.unit = units_of("duration")["min"]
        values = finite(mapping.values(minutes))
        if finite_median(values) >= 0 and np.mean(values < 60) > _LEAST_MINUTES_SHARE:
            return [hours, minutes]
    return [hours]


def _stem(column: Column) -> list[str]:
    return [
        term.text for term in terms(column.words) if "duration" not in term.units and term.text != "minute"
    ]


def _names_minutes(column: Column) -> bool:
    is_minutes = re.search(r"(?i)(?<![a-z])min(ute)?s?(?![a-z])|Min(ute)?s$", column.words)
    return bool(is_minutes) and not concepts_in(column.words) & {"lat", "lon", "speed", "rpm", "temperature"}


def _score_by_distance(mapping: LayoutMapping) -> _Score | None:
    distances = [
        mapping.values(feed_column("sog_kn", column))
        for column in mapping.columns
        if "distance" in (concepts := concepts_in(column.words)) and "other" not in concepts
    ]
    speeds = [
        mapping.values(feed_column("sog_kn", column))
        for column in mapping.columns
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
        """The share of rows that agree. Blank hours do not count against a column, unless most are blank."""
        agreeing = np.count_nonzero(np.abs(run_h - hours) < _TOLERANCE_H + _TOLERANCE_SHARE * hours)
        return agreeing / max(len(finite(run_h + hours)), len(finite(run_h)) / 2)

    return lambda hours: max(share(run_h, hours) for run_h in runs_h)


def _score_by_fuel(mapping: LayoutMapping) -> _Score | None:
    """Scores hours by how well fuel over hours follows the power: 0 unless better than the fuel alone."""
    fuel, reference = mapping.feeds.get("fuel_kg_h"), power_reference(mapping, *POWERS)
    if fuel is None or reference is None:
        return None
    burnt = np.nansum([mapping.values(part) for part in fuel.parts], axis=0)
    as_rate = reference.agreement(burnt)

    def score(hours: Array) -> float:
        share = reference.agreement(burnt / np.where(hours > 0, hours, np.nan))
        return share if share > as_rate + CLEAR_LEAD else 0.0

    return score


def _score_by_clock(mapping: LayoutMapping) -> _Score:
    """Scores hours against the time between reports, allowing for a clock change of one hour."""
    since_h = mapping.since_last_h
    return lambda hours: (
        np.count_nonzero(np.abs(since_h - hours) <= _CLOCK_CHANGE_H) / max(len(finite(since_h)), 1)
    )
