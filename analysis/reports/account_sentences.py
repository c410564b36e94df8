"""A voyage's account and a year's CII as sentences."""

from analysis.account.results import CiiCase, CiiMargin, ShipAccount, Totals, VoyageAccount, YearAccount
from analysis.formatting import counted, dated, duration, where
from analysis.reports.hull_sentences import short_date
from analysis.reports.text_table import amount
from analysis.units import HOUR_S

CII_CAVEAT = "The CII is indicative and uncorrected: no voyage adjustment or correction factor is applied."
MARKS = "Marks: > at least (the logs have a gap), ~ partly estimated, - unknown."
_MAX_PORT_LENGTH = 20
# By judgement.
_LEAST_ESTIMATED_SHARE = 0.01
_LEAST_UNLOGGED_H = 6.0


def tonnes(value: float | None) -> str:
    return amount(value, 1 if abs(value or 0) < 999.95 else 0)


def is_estimated(estimated: float, total: float | None) -> bool:
    return estimated > _LEAST_ESTIMATED_SHARE * (total or 0)


def is_main_engine_only(totals: Totals) -> bool:
    return {each.consumer for each in totals.fuels} == {"main engine"}


def route(voyage: VoyageAccount) -> str:
    """From and to, by her ports or else by her positions. Empty if the logs give neither."""
    ends = [
        port[:_MAX_PORT_LENGTH] if port else where(*position) if position else "?"
        for port, position in ((voyage.from_port, voyage.from_position), (voyage.to_port, voyage.to_position))
    ]
    return "" if ends == ["?", "?"] else " to ".join(ends)


def took(totals: Totals, has_gap: bool = False) -> str:
    """Such as "sailed 4,590 nm at 11.7 kn and burnt 669.1 t of fuel, 2,084 t of CO2"."""

    def bound(estimated: float, total: float) -> str:
        return "at least " if has_gap else "about " if is_estimated(estimated, total) else ""

    sailed, burnt = "has no miles logged", "no fuel is logged"
    if (miles := totals.distance_nm) is not None:
        speed = f" at {totals.mean_speed_kn:.1f} kn" if totals.mean_speed_kn else ""
        sailed = f"sailed {bound(totals.estimated_distance_nm, miles)}{amount(miles)} nm{speed}"
    if (fuel_t := totals.fuel_t) is None:
        return f"{sailed}; {burnt}"
    whose = "in the main engine" if is_main_engine_only(totals) else "of fuel"
    co2 = "" if totals.co2_t is None else f" ({amount(totals.co2_t)} t of CO2)"
    return f"{sailed} and burnt {bound(totals.estimated_fuel_t, fuel_t)}{tonnes(fuel_t)} t {whose}{co2}"


def voyage_headline(voyage: VoyageAccount) -> str:
    return f"{voyage.id} {took(voyage, bool(voyage.gap_h))}."


def voyage_details(voyage: VoyageAccount) -> list[str]:
    sailed = f"{dated(voyage.start)} to {dated(voyage.end)} UTC"
    return [
        f"{', '.join(filter(None, [route(voyage), sailed]))}.",
        f"{time_spent(voyage)} {coverage(voyage)}",
        efficiency(voyage),
    ]


def ship_headline(account: ShipAccount) -> str:
    total, has_gap = account.total, any(each.gap_h for each in account.voyages)
    return f"In {counted(len(account.voyages), 'voyage')} she {took(total, has_gap)}."


def time_spent(totals: Totals) -> str:
    parts = {"at sea": totals.hours_at_sea, "in port": totals.hours_in_port, "unknown": totals.hours_unknown}
    listed = [f"{amount(hours)} h {name}" for name, hours in parts.items() if hours and round(hours)]
    return f"{', '.join(listed)}." if listed else ""


def coverage(totals: Totals) -> str:
    """How much of the time the totals stand for."""
    hours = (totals.counted_until - totals.counted_from).total_seconds() / HOUR_S
    unlogged_h = hours * (1 - totals.logged_share)
    if unlogged_h < min(_LEAST_UNLOGGED_H, 0.01 * hours):
        return "The logs cover all of the time."
    return f"The logs cover {percent(totals.logged_share)} of the time, and lack {duration(unlogged_h)}."


def percent(share: float) -> str:
    """Only the whole is shown as 100 %."""
    return f"{100 if share > 0.999 else min(round(100 * share), 99)} %"


def efficiency(voyage: VoyageAccount) -> str:
    parts = [] if voyage.slip_pct is None else [f"Slip {voyage.slip_pct:z.1f} %."]
    if voyage.eeoi is not None:
        parts.append(
            f"EEOI {voyage.eeoi:.1f} g of CO2 a tonne-mile, with {amount(voyage.cargo_t)} t of cargo."
        )
    elif voyage.co2_t is not None:
        parts.append(
            "No EEOI: she had no cargo." if voyage.cargo_t == 0 else "No EEOI: the cargo is not logged."
        )
    return " ".join(parts)


def fuel_split(voyage: VoyageAccount) -> str:
    if (split := voyage.fuel_split) is None:
        return ""
    hull = f"{split.hull_t:+z,.0f} ±{max(split.hull_uncertainty_t, 1):,.0f} t"
    parts = [f"calm water {amount(split.calm_water_t)} t"]
    if split.weather_t is None:
        parts.append(f"hull and weather {hull}")
    else:
        parts += [f"weather {split.weather_t:+z,.0f} t", f"hull {hull}"]
    parts += [f"not analysed {amount(split.not_analysed_t)} t"] if round(split.not_analysed_t) else []
    return f"Main engine at sea: {', '.join(parts)}."


def stocks(voyage: VoyageAccount) -> list[str]:
    return [
        f"{each.grade or 'Fuel'} on board fell by {tonnes(each.stock_fall_t)} t, and "
        f"{tonnes(each.burnt_t)} t is logged as burnt: difference {each.difference_t:+z,.1f} t."
        for each in voyage.stocks
    ]


def year_name(year: YearAccount) -> str:
    """Such as "2024", or "2025 to 16 Jan" if the logs end within it."""
    ends_early = (year.counted_until.year, year.counted_until.month, year.counted_until.day) < (
        year.year,
        12,
        31,
    )
    return f"{year.year} to {short_date(year.counted_until.date())[:-5]}" if ends_early else str(year.year)


def letter(year: YearAccount) -> str:
    """Both letters, if the gaps in the logs could change it."""
    if year.rating is None:
        return "-"
    return (
        year.rating if year.rating_with_gaps == year.rating else f"{year.rating} or {year.rating_with_gaps}"
    )


def cii_headline(year: YearAccount | None) -> str:
    if year is None:
        return "No CII: the logs give neither miles nor fuel."
    why = year.no_rating.message if year.no_rating else ""
    if year.attained_cii is None:
        return f"No CII for {year_name(year)}. {why}"
    required = "" if year.required_cii is None else f", against {year.required_cii:.2f} required"
    if year.rating is None:
        return f"No CII letter for {year_name(year)}: {year.attained_cii:.2f}{required}. {why}"
    rated = f"CII {year_name(year)}: {letter(year)}, indicative. Attained {year.attained_cii:.2f}{required}."
    return " ".join([rated, *(each.message for each in year.findings if each.level != "note")])


def cii_details(year: YearAccount) -> list[str]:
    """The margins, what the gaps could add, and what would change the letter."""
    margins = [_margin(each) for each in (year.to_better, year.to_worse) if each]
    sentences = [f"{'; '.join(margins)}."] if margins else []
    if year.boundaries and year.rating:
        limits = (f"{name} {limit:.2f}" for name, limit in zip("ABCD", year.boundaries, strict=True))
        sentences.append(f"The highest CII for each letter: {', '.join(limits)}.")
    if not year.complete:
        sentences.append(f"The logs cover {percent(year.share_of_year)} of the year.")
    cases = {
        "With the fuel that the logs may be missing": year.with_gaps,
        "A knot less, over the same miles": year.knot_less,
        "With what a cleaning would win back now": year.cleaned,
    }
    return [*sentences, *(f"{what}: {_case(case)}." for what, case in cases.items() if case)]


def _margin(margin: CiiMargin) -> str:
    change = f"{abs(margin.change_pct):.1f} % ({amount(abs(margin.change_co2_t))} t)"
    return (
        f"{margin.rating} needs {change} less CO2"
        if margin.change_pct < 0
        else f"{margin.rating} is {change} more CO2 away"
    )


def _case(case: CiiCase) -> str:
    return f"{case.attained_cii:.2f} ({case.change_pct:+.0f} %), {case.rating}"
