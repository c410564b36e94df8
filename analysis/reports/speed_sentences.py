"""The sentences about a passage at other speeds, and about keeping an ETA. Times are UTC."""

import math
from collections.abc import Sequence
from datetime import timedelta

from analysis.formatting import dated, in_hours, when
from analysis.passage.results import Passage, SpeedForEta, SpeedLimit, SpeedOption
from analysis.passage.speeds import LEAST_LOAD

_LIMITS: dict[SpeedLimit, str] = {
    "top_speed": "beyond top speed",
    "overload": "overloads engine",
    "steerage": "no steerage",
    "low_load": "low load",
}


def verdict_and_limit(option: SpeedOption) -> str:
    """For a table."""
    return ", ".join(filter(None, [option.verdict, option.limit and _LIMITS[option.limit]]))


def whole_hours(hours: float | None) -> str:
    """For a table. Rounded up, so that a short danger does not show as none."""
    return "-" if hours is None else str(math.ceil(round(hours, 6)))


def speeds_headline(options: Sequence[SpeedOption], planned_kn: float) -> str:
    """What the next slower speed would do."""
    slower = [each for each in options if each.speed_kn < planned_kn and each.eta]
    if not slower:
        return f"No steady speed that is 1 to 3 kn below the planned {planned_kn:g} kn gives an ETA."
    return f"At {slower[-1].speed_kn:g} kn she {_outcome(slower[-1], planned_kn)}"


def eta_headline(found: SpeedForEta, passage: Passage) -> str:
    """The speed that keeps the ETA, never without its verdict."""
    planned_kn, slowest, other = passage.speed_kn, found.slowest, found.slowest_without_danger
    asked = f"{dated(found.required_eta)} UTC"
    if found.outcome == "before_departure":
        return f"The ETA {asked} is not after her departure, {dated(passage.depart)}. Give a later ETA."
    if slowest is None or slowest.eta is None:
        none = f"No speed that she can make arrives by {asked}."
        if (earliest := found.earliest) is None:
            return f"{none} At each, the weather stops her or overloads the engine."
        return f"{none} The earliest is at {earliest.speed_kn:g} kn: she {_outcome(earliest, planned_kn)}"
    unfit = "" if slowest.is_without_danger else ", but it is not safe"
    first = f"The slowest speed to arrive by {asked} is {slowest.speed_kn:g} kn{unfit}"
    if found.outcome == "at_lowest_speed":
        early = in_hours((found.required_eta - slowest.eta) / timedelta(hours=1))
        first = (
            f"For {asked} she is {early} early even at {slowest.speed_kn:g} kn, the least for steerage "
            f"and {100 * LEAST_LOAD:.0f} % engine load{unfit}"
        )
    text = f"{first}: she {_outcome(slowest, planned_kn)}"
    if slowest.is_without_danger:
        return text
    without = "with steerage way and no danger" if slowest.limit == "steerage" else "without danger"
    if other is None:
        return f"{text} No steady speed keeps the ETA {without}."
    second = f"The slowest {without} is {other.speed_kn:g} kn, with no margin"
    return f"{text} {second}: she {_outcome(other, planned_kn)}"


def _outcome(option: SpeedOption, planned_kn: float) -> str:
    """Her arrival, fuel and verdict at a speed at which she arrives."""
    assert option.eta is not None
    amounts = [
        f"{amount_t:.1f} t of {what}" + _against_plan(extra_t) * (option.speed_kn != planned_kn)
        for what, amount_t, extra_t in (
            ("fuel", option.fuel_t, option.extra_fuel_t),
            ("CO2", option.co2_t, option.extra_co2_t),
        )
        if amount_t is not None
    ]
    is_compared = option.speed_kn != planned_kn and option.extra_fuel_t is not None
    cost = f", for {' and '.join(amounts)}" * bool(amounts) + f" against {planned_kn:g} kn" * is_compared
    return f"arrives {when(option.eta)}{cost}. {_verdict(option)}"


def _against_plan(extra_t: float | None) -> str:
    return "" if extra_t is None else f" ({extra_t:+z.1f})"


def _verdict(option: SpeedOption) -> str:
    text = {
        "danger": f"Danger for {in_hours(option.danger_h or 0)}",
        "caution": "Caution, but no danger in the forecast",
        "unknown": "No danger in the forecast",
        "safe": "Safe throughout",
    }[option.verdict or "unknown"]
    if option.limit == "steerage":
        text = "She loses steerage way" if option.verdict == "safe" else f"{text}; she loses steerage way"
    if not option.beyond_forecast_h:
        return f"{text}."
    whole = option.verdict == "unknown" and option.beyond_forecast_h >= (option.hours or 0) - 0.01
    beyond = "The whole passage is" if whole else f"{text}. For {in_hours(option.beyond_forecast_h)} she is"
    return f"{beyond} beyond the forecast: there the ETA assumes calm water and the verdict is unknown."
