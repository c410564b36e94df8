"""Turns a standard's reports into a table of standard channels."""

import numpy as np
import polars as pl

from analysis.channels import CHANNELS
from analysis.readers.logs.formats.table import FrameTable, Header
from analysis.readers.logs.headers.rules import rules
from analysis.readers.logs.headers.vocabulary import find_unit, folded
from analysis.readers.logs.logbook.entries import MAIN_ENGINE
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.fuel_choice import FUEL
from analysis.readers.logs.mapping.grade_choice import LCV, grade_findings
from analysis.readers.logs.stack import ENGINE, TIME_TYPE
from analysis.readers.logs.standards.fields import ReportField, ReportFields
from analysis.readers.logs.standards.reports import Reports, per_hour
from analysis.ship.log_format import ColumnSource

TIME_HEADER, VOYAGE_HEADER = "Time (UTC)", "Voyage"


def channels_of_reports(fields: ReportFields, reports: Reports) -> dict[str, ReportField]:
    """The channels that have values, with the main engine's fuel, and no engine data when manoeuvring."""
    channels = dict(reports.channels)
    if (hours := channels.get("period_h")) is not None:
        channels |= _main_engine_fuel(fields, reports, hours)
        channels["period_h"] = hours.with_values(hours.values.clip(0, CHANNELS["period_h"].high))
    engine = [name for name in (*ENGINE, LCV) if name in channels]
    has_engine_data = np.any([channels[name].values > 0 for name in engine], axis=0)
    if count := np.count_nonzero(reports.unsteady & has_engine_data):
        channels |= {name: channels[name].where(~reports.unsteady) for name in engine}
        fields.add_finding(
            "assumed", f"Reports of manoeuvring, whose power and fuel do not measure the hull: {count}."
        )
    return {name: field for name, field in channels.items() if field.is_given}


def only_repeats(entry: ColumnSource, channel: str, field: ReportField) -> bool:
    """Whether a [columns] entry names only fields that the standard reads for that channel, as they are.

    Older ship files have such entries. They are ignored, or a direction from the bow would be misread.
    """
    named, quantity = set(map(folded, entry.columns)), rules()[channel].quantity
    same_unit = not entry.unit or find_unit(quantity, entry.unit) == find_unit(quantity, field.unit)
    is_plain = same_unit and entry.scale == 1 and not entry.counter
    return bool(named) and named <= set(map(folded, field.columns)) and is_plain


def channel_table(
    name: str, fields: ReportFields, channels: dict[str, ReportField], voyage: pl.Series, others: list[Column]
) -> FrameTable:
    """The channels and the `others` columns as a table. Empty rows, as for a new ETA, are dropped."""
    cells = {column.name: fields.rows[str(column.place)] for column in others}
    cells |= {channel: pl.Series(field.values, nan_to_null=True) for channel, field in channels.items()}
    is_filled = pl.DataFrame(cells or {"": [None] * len(voyage)}).select(
        pl.any_horizontal(pl.all().is_not_null())
    )
    cells |= {VOYAGE_HEADER: voyage} if voyage.null_count() < len(voyage) else {}
    rows = pl.DataFrame(cells | {TIME_HEADER: fields.time_ms.cast(TIME_TYPE)}).filter(is_filled.to_series())
    return FrameTable(name, tuple(Header(each, each) for each in rows.columns), rows.lazy(), rows.height)


def _main_engine_fuel(fields: ReportFields, reports: Reports, hours: ReportField) -> dict[str, ReportField]:
    """The fuel flow and its calorific value: that of the delivery note if known, else that of the grade."""
    ship, mass_t = fields.ship, pl.col("value")
    entries = reports.entries.filter(item="fuel_t", consumer=MAIN_ENGINE)
    burnt, by_grade = entries.filter(mass_t > 0), ship.calorific_values()
    by_name = burnt.filter(pl.col("lcv_mj_kg").is_null())["grade"].drop_nulls().unique()
    fields.findings += grade_findings(by_name, by_grade, ship)
    known = pl.coalesce(
        "lcv_mj_kg", pl.col("grade").replace_strict(by_grade, default=None, return_dtype=pl.Float64)
    )
    sums = entries.group_by(pl.col("time").cast(pl.Int64)).agg(
        kg=1000 * mass_t.sum(),
        lcv=pl.when(known.is_not_null().any()).then(
            (mass_t * known.fill_null(ship.usual_lcv_mj_kg)).sum() / mass_t.sum()
        ),
    )
    rows = fields.rows.select("time").join(sums, "time", "left", maintain_order="left")
    columns = tuple(burnt["column"].unique(maintain_order=True))
    return {
        FUEL: per_hour(ReportField(rows["kg"].to_numpy(), columns, "t"), hours),
        LCV: ReportField(rows["lcv"].to_numpy(), ("the grade of the fuel",)).where(hours.values > 0),
    }
