"""A log reduced to ten-minute rows of what tells one voyage from the next."""

import polars as pl

BUCKET_S = 600
OUTLINE_SCHEMA = pl.Schema(
    {
        "file": pl.Categorical(),
        "first_ms": pl.Int64(),
        "last_ms": pl.Int64(),
        "period_s": pl.Float32(),
        "speed_kn": pl.Float32(),
        "sog_kn": pl.Float32(),
        "effort": pl.Float32(),
        "draught_m": pl.Float32(),
        "lat": pl.Float32(),
        "lon": pl.Float32(),
        "voyage": pl.String(),
    }
)


def outline_of(table: pl.DataFrame, file_key: str) -> pl.DataFrame:
    """The first reading of each ten minutes; `period_s` is the time before it that it stands for."""
    time_ms = table["time"].dt.epoch("ms")
    bucket = time_ms // (1000 * BUCKET_S)
    starts = (bucket != bucket.shift(1)).fill_null(True).arg_true()
    interval_s = float(time_ms.head(1000).diff().median() or 0) / 1000  # type: ignore[arg-type]

    def first(name: str) -> pl.Expr:
        if name not in table.columns:
            return pl.lit(None, pl.String if name == "voyage" else pl.Float32)
        # Sensors that are logged in turn leave most cells of a row empty.
        sparse = table[name].null_count() > 0 and interval_s < BUCKET_S / 2
        limit = round(BUCKET_S / 2 / max(interval_s, 0.1))
        return (pl.col(name).backward_fill(limit) if sparse else pl.col(name)).gather(starts)

    return table.select(
        file=pl.lit(file_key),
        first_ms=time_ms.gather(starts),
        last_ms=time_ms.gather(starts.shift(-1).fill_null(table.height) - 1),
        period_s=(3600 * first("period_h")).fill_null(min(interval_s, 86_400)),
        speed_kn=pl.max_horizontal(first("sog_kn"), first("stw_kn")),
        sog_kn=first("sog_kn"),
        effort=pl.coalesce(*map(first, ("shaft_power_kw", "brake_power_kw", "torque_knm", "fuel_kg_h"))),
        draught_m=pl.coalesce(
            (first("draught_fore_m") + first("draught_aft_m")) / 2, first("draught_mean_m")
        ),
        lat=first("lat"),
        lon=first("lon"),
        voyage=first("voyage"),
    ).cast(OUTLINE_SCHEMA)
