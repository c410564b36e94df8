"""The good-weather method's result as sentences and tables."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from analysis.account.charter.results import (
    CharterFigures,
    CharterPeriod,
    CharterResult,
    CharterTerm,
    WeatherAssessment,
)
from analysis.formatting import in_hours, signed, when
from analysis.reports.text_table import TextTable, amount

CAVEAT = "The charter party's own words prevail. This is an estimate, not legal advice."
_LEAST_SHOWN = 0.05  # less shows as 0.0


def warranty(result: CharterResult) -> str:
    fuel = "" if result.fuel_t_day is None else f" on {result.fuel_t_day:g} t a day"
    auxiliary = "" if result.auxiliary_fuel_t_day is None else f" plus {result.auxiliary_fuel_t_day:g} t"
    loading = f", {result.loading}" if result.loading else ""
    passage = f"{amount(result.distance_nm)} nm in {amount(result.passage_hours)} h"
    return f"Warranty{loading}: {result.speed_kn:g} kn{fuel}{auxiliary}. Sea passage: {passage}."


def headline(result: CharterResult) -> str:
    """The result, and that by the other source of weather if it differs."""
    if not result.assessments:
        return f"{result.voyage} is not assessable: her weather is not known."
    source = "" if list(result.assessments) == ["log"] else f" by the {result.weather_source}"
    sentences = [f"{result.voyage}{source}: {_verdict(result)}."]
    kinds = {each.kind for each in result.findings}
    if "total_fuel" in kinds and result.fuel_over_t:
        sentences.append("But that fuel includes the generators'.")
    if "small_sample" in kinds:
        sentences.append(f"That rests on only {in_hours(result.good_weather_hours or 0)} of good weather.")
    elif result.claim and not kinds & {"total_fuel", "estimate", "slow_steaming"}:
        sentences.append(f"A claim would be about {amount(round(result.claim, -1))} {result.currency}.")
    others = {name: _verdict(each) for name, each in result.assessments.items()}
    sentences += [f"By the {name}: {text}." for name, text in others.items() if text != _verdict(result)]
    return " ".join(sentences)


def _verdict(figures: CharterFigures) -> str:
    if not figures.is_assessable:
        return "not assessable, as no period counts as good weather"
    auxiliaries = _fuel(figures.auxiliary_over_t, figures.auxiliary_saved_t)
    parts = [
        _time(figures.time_lost_h, figures.time_gained_h),
        _fuel(figures.fuel_over_t, figures.fuel_saved_t, "t of fuel"),
        auxiliaries and f"auxiliaries {auxiliaries}",
    ]
    what = "speed" if figures.fuel_over_t is None else "speed and fuel"
    return ", ".join(filter(None, parts)) or f"{what} within the warranty"


def reasons(assessment: WeatherAssessment) -> str:
    """The hours under way, by why they count or not."""
    hours: dict[str, float] = defaultdict(float)
    for each in assessment.periods:
        hours[each.kind] += each.hours
    longest_first = sorted(hours.items(), key=lambda pair: -pair[1])
    listed = ", ".join(f"{kind} {total:.0f} h" for kind, total in longest_first if round(total))
    return listed or "no time under way"


def comparison_table(result: CharterResult) -> TextTable:
    """A column for each source of weather."""
    figures: dict[str, Callable[[CharterFigures], str]] = {
        "Good weather, h": lambda each: amount(each.good_weather_hours or 0, 1),
        "Speed in it, kn": lambda each: amount(each.good_weather_speed_kn, 2),
        "Current deducted, kn": lambda each: amount(each.current_deducted_kn or None, 2),
        "Fuel in it, t a day": lambda each: amount(each.good_weather_fuel_t_day, 1),
        "Passage at that speed / allowed, h": lambda each: _pair(each.performance_hours, each.allowed_hours),
        "Fuel at that rate / allowed, t": lambda each: _pair(each.performance_fuel_t, each.allowed_fuel_t),
        "Time": lambda each: _time(each.time_lost_h, each.time_gained_h) or _within(each.time_lost_h),
        "Fuel": lambda each: _fuel(each.fuel_over_t, each.fuel_saved_t) or _within(each.fuel_over_t),
        "Auxiliaries' fuel": lambda each: (
            _fuel(each.auxiliary_over_t, each.auxiliary_saved_t) or _within(each.auxiliary_over_t, "-")
        ),
        f"Claim, {result.currency}": lambda each: amount(each.claim),
    }
    sources = result.assessments
    rows = [[label, *map(figure, sources.values())] for label, figure in figures.items()]
    header = ["", *(f"By the {name}" for name in sources)]
    return TextTable(header, [row for row in rows if set(row[1:]) - {"-"}], "<" + ">" * len(sources))


def periods_table(periods: Sequence[CharterPeriod]) -> TextTable:
    rows = [
        [
            when(each.start),
            when(each.end),
            amount(each.hours, 1),
            amount(each.distance_nm),
            amount(each.speed_kn, 1),
            amount(each.fuel_t_day, 1),
            amount(each.wind_kn, 1),
            amount(each.wave_m, 2),
            signed(each.current_kn),
            "yes" if each.counts else f"no: {(each.note or each.kind)[:40]}",
        ]
        for each in periods
    ]
    header = ["From, UTC", "Until", "Hours", "Miles", "kn", "t/day", "Wind kn", "Wave m", "Cur. kn", "Counts"]
    return TextTable(
        header, rows, "<<>>>>>>><", ["Until", "Miles", "Cur. kn", "t/day"]
    ).without_empty_columns()


def terms_table(result: CharterResult) -> TextTable:
    """With the result by each term's other reading, where that differs."""
    own = _outcome(result.time_lost_h, result.time_gained_h, result.fuel_over_t, result.fuel_saved_t)

    def row(term: CharterTerm) -> list[str]:
        other = _outcome(
            term.other_time_lost_h, term.other_time_gained_h, term.other_fuel_over_t, term.other_fuel_saved_t
        )
        return [f"{term.name}={term.value}", term.meaning, term.other_meaning, "" if other == own else other]

    header = ["Setting", "Term", "Other reading", "By the other reading"]
    return TextTable(header, list(map(row, result.terms)), "<<<<", ["Setting", "Other reading"])


def _outcome(
    lost_h: float | None, gained_h: float | None, over_t: float | None, saved_t: float | None
) -> str:
    return ", ".join(filter(None, (_time(lost_h, gained_h), _fuel(over_t, saved_t)))) or _within(
        lost_h, "not assessable"
    )


def _time(lost_h: float | None, gained_h: float | None) -> str:
    return _either("h", lost=lost_h, gained=gained_h)


def _fuel(over_t: float | None, saved_t: float | None, unit: str = "t") -> str:
    return _either(unit, over=over_t, saved=saved_t)


def _either(unit: str, **values: float | None) -> str:
    shown = (
        f"{amount(value, 1)} {unit} {word}" for word, value in values.items() if (value or 0) >= _LEAST_SHOWN
    )
    return next(shown, "")


def _within(value: float | None, if_unknown: str = "not assessable") -> str:
    return if_unknown if value is None else "within warranty"


def _pair(value: float | None, allowed: float | None) -> str:
    return "-" if value is None else f"{amount(value, 1)} / {amount(allowed, 1)}"
