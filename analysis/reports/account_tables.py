"""The account as tables."""

from collections.abc import Sequence

from analysis.account.results import DayAccount, Totals, VoyageAccount, YearAccount
from analysis.formatting import when, where
from analysis.reports.account_sentences import is_estimated, letter, percent, tonnes, year_name
from analysis.reports.text_table import TextTable, amount

_MAX_PORT_LENGTH = 12


def voyages_table(voyages: Sequence[VoyageAccount]) -> TextTable:
    rows = [
        [
            each.id,
            f"{each.start:%Y-%m-%d}",
            " - ".join((port or "?")[:_MAX_PORT_LENGTH] for port in (each.from_port, each.to_port))
            if each.from_port or each.to_port
            else "",
            miles_cell(each, bool(each.gap_h)),
            amount(each.hours_at_sea),
            ">" * (each.hours_in_port is not None and each.hours_unknown >= 1) + amount(each.hours_in_port),
            amount(each.mean_speed_kn, 1),
            amount(each.slip_pct, 1),
            fuel_cell(each, bool(each.gap_h)),
            co2_cell(each, bool(each.gap_h)),
            amount(each.eeoi, 1),
            _logged(each),
        ]
        for each in voyages
    ]
    header = [
        "Voyage",
        "Sailed",
        "From - to",
        "Miles",
        "Sea h",
        "Port h",
        "kn",
        "Slip %",
        "Fuel t",
        "CO2 t",
        "EEOI",
        "Logs",
    ]
    optional = ["Slip %", "EEOI", "Port h", "From - to", "Sea h"]
    return TextTable(header, rows, "<<<>>>>>>>>>", optional).without_empty_columns()


def fuels_table(totals: Totals) -> TextTable:
    rows = [
        [
            "Other or not named" if each.consumer == "others" else each.consumer.capitalize(),
            each.grade or "not named",
            "~" * is_estimated(each.estimated_t, each.fuel_t) + tonnes(each.fuel_t),
            amount(each.co2_t),
        ]
        for each in totals.fuels
    ]
    if len(rows) > 1:
        rows.append(["All", "", fuel_cell(totals), amount(totals.co2_t)])
    if totals.fuel_in_port_t:
        rows.append(["Of that, in port", "", tonnes(totals.fuel_in_port_t), ""])
    return TextTable(["Consumer", "Grade", "Fuel t", "CO2 t"], rows, "<<>>")


def days_table(days: Sequence[DayAccount]) -> TextTable:
    def row(day: DayAccount) -> list[str]:
        others = [each.fuel_t for each in day.fuels if each.consumer != "main engine"]
        main_t = day.fuel_of("main engine")
        return [
            when(day.counted_until),
            "" if day.lat is None or day.lon is None else where(day.lat, day.lon),
            amount(day.hours_at_sea, 1),
            miles_cell(day),
            amount(day.mean_speed_kn, 1),
            amount(day.mean_rpm),
            amount(day.slip_pct, 1),
            "-"
            if main_t is None
            else "~" * is_estimated(day.estimated_fuel_t, day.fuel_t) + amount(main_t, 1),
            amount(sum(others) if others else None, 1),
            amount(day.on_board_t, 1),
            _logged(day),
        ]

    header = [
        "Until, UTC",
        "Position",
        "Sea h",
        "Miles",
        "kn",
        "rpm",
        "Slip %",
        "Main t",
        "Other t",
        "ROB t",
        "Logs",
    ]
    optional = ["Position", "rpm", "Slip %", "ROB t", "Other t"]
    return TextTable(header, list(map(row, days)), "<<>>>>>>>>>", optional).without_empty_columns()


def years_table(years: Sequence[YearAccount]) -> TextTable:
    rows = [
        [
            year_name(each),
            miles_cell(each),
            fuel_cell(each),
            co2_cell(each),
            amount(each.eeoi, 1),
            amount(each.attained_cii, 2),
            amount(each.required_cii, 2),
            letter(each),
            percent(each.share_of_year).replace(" ", ""),
        ]
        for each in years
    ]
    header = ["Year", "Miles", "Fuel t", "CO2 t", "EEOI", "CII", "Required", "Rating", "Of year"]
    return TextTable(header, rows, "<>>>>>><>", ["EEOI", "Required"]).without_empty_columns()


def miles_cell(totals: Totals, has_gap: bool = False) -> str:
    return _marked(amount(totals.distance_nm), totals.estimated_distance_nm, totals.distance_nm, has_gap)


def fuel_cell(totals: Totals, has_gap: bool = False) -> str:
    return _marked(tonnes(totals.fuel_t), totals.estimated_fuel_t, totals.fuel_t, has_gap)


def co2_cell(totals: Totals, has_gap: bool = False) -> str:
    if totals.co2_t is None:
        return "-"
    return _marked(amount(totals.co2_t), totals.estimated_fuel_t, totals.fuel_t, has_gap)


def _marked(text: str, estimated: float, total: float | None, has_gap: bool) -> str:
    if total is None:
        return text
    return (">" if has_gap else "~" if is_estimated(estimated, total) else "") + text


def _logged(totals: Totals) -> str:
    return percent(totals.logged_share).replace(" ", "")
