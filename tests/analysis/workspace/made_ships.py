"""Ship folders whose voyages and answers are known: the curve is P = 4 V^3, and she is 5 % slow."""

from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl

START = datetime(2024, 1, 1, 6, tzinfo=UTC)
LADEN_M, BALLAST_M = 12.0, 7.0
SHIP_TOML = 'name = "Made"\ntype = "tanker"\nlpp_m = 190\nbreadth_m = 32\ndesign_draught_m = 12\n' + "".join(
    f'[[condition]]\nname = "{name}"\ndraught_fore_m = {draught_m}\ndraught_aft_m = {draught_m}\n'
    "speed_kn = [8, 12, 16]\npower_kw = [2048, 6912, 16384]\n"
    for name, draught_m in (("laden", LADEN_M), ("ballast", BALLAST_M))
)


def at(hours):
    return START + timedelta(hours=hours)


def sea(hours, kn=12.0, **channels):
    return {"hours": hours, "stw_kn": kn, "sog_kn": kn, "shaft_power_kw": 4 * (kn / 0.95) ** 3, **channels}


def port(hours, **channels):
    return sea(hours, 0.0, **channels)


def unlogged(period):
    return period | {"logged": False}


def log_of(*periods, interval_s=600):
    """She steams east along the equator. A draught or a voyage number holds until the next is given."""
    held, tables, first = {"draught_mean_m": LADEN_M, "voyage": None, "logged": True}, [], 0
    for period in periods:
        values = held | period
        held |= {name: values[name] for name in ("draught_mean_m", "voyage")}
        rows = np.arange(first, first := first + round(values.pop("hours") * 3600 / interval_s))
        ripple = 1 + 0.002 * np.sin(1.3 * rows)
        if not values.pop("frozen", False):
            values["shaft_power_kw"] *= ripple**3
        values |= {name: values[name] * ripple for name in ("stw_kn", "sog_kn")}
        times = pl.Series(1000 * (int(START.timestamp()) + interval_s * rows)).cast(pl.Datetime("ms", "UTC"))
        tables.append(pl.DataFrame({"time": times, **values}).cast({"voyage": pl.String}))
    run_deg = (pl.col("sog_kn") * interval_s / 3600 / 60).cum_sum()
    log = pl.concat(tables, how="diagonal_relaxed").with_columns(lat=0.5, lon=(run_deg + 190) % 360 - 180)
    log = log.filter("logged").drop("logged")
    return log if log["voyage"].is_not_null().any() else log.drop("voyage")


def three_voyages():
    """Sailing on 1, 4 and 7 January."""
    ballast, laden = port(24, draught_mean_m=BALLAST_M), port(24, draught_mean_m=LADEN_M)
    return log_of(sea(48), ballast, sea(48), laden, sea(48))


def by_day(log, name="%Y-%m-%d.csv"):
    days = log.with_columns(day=pl.col("time").dt.strftime(name))
    return {key[0]: table for key, table in days.partition_by("day", as_dict=True, include_key=False).items()}


def write_ship(folder, logs, ship_toml=SHIP_TOML):
    """`logs` is a table, or tables by file name."""
    (folder / "logs").mkdir(parents=True, exist_ok=True)
    (folder / "ship.toml").write_text(ship_toml, encoding="utf-8")
    write_logs(folder, logs if isinstance(logs, dict) else {"log.csv": logs})
    return folder


def write_logs(folder, tables):
    for name, table in tables.items():
        if name.endswith(".parquet"):
            table.write_parquet(folder / "logs" / name)
        else:
            table.write_csv(folder / "logs" / name, datetime_format="%Y-%m-%dT%H:%M:%SZ")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
