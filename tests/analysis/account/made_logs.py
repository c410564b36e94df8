"""Small invented logs whose sums are known."""

from datetime import UTC, datetime, timedelta

import polars as pl

NEW_YEAR = datetime(2026, 1, 1, tzinfo=UTC)
PARTICULARS = """name = "Test"
type = "bulk_carrier"
loa_m = 200
breadth_m = 32.2
design_draught_m = 13
"""


def ship_folder(folder, toml="", **logs):
    """Each keyword is a log file's rows. A key with the value None is an empty cell."""
    (folder / "logs").mkdir(parents=True)
    (folder / "ship.toml").write_text(PARTICULARS + toml, encoding="utf-8")
    for name, rows in logs.items():
        table = pl.DataFrame(rows, infer_schema_length=None, strict=False)
        table.write_csv(folder / "logs" / f"{name}.csv", datetime_format="%Y-%m-%d %H:%M")
    return folder


def noon_reports(*days, start=NEW_YEAR):
    """A report at each noon. None is a missing one."""
    first = start + timedelta(hours=12)
    return [{"Date UTC": first + timedelta(days=number)} | day for number, day in enumerate(days) if day]


def at_sea(miles=288.0, main_t=24.0, hours=24.0, **more):
    return {
        "Steaming hours": hours,
        "Observed miles": miles,
        "Mean draught (m)": 12.5,
        "ME fuel (t)": main_t,
    } | more


def in_port(**more):
    return at_sea(0.0, 0.0, 0.0, **more)


def logger(hours, step_min=10, start=NEW_YEAR, speed_kn=12.0, lat=0.0, **more):
    """She sails north, at 60 miles a degree. Each row stands for the step before it."""
    steps = range(1, round(hours * 60 / step_min) + 1)
    return [
        {"time": start + timedelta(minutes=step_min * step), "sog_kn": speed_kn, "stw_kn": speed_kn}
        | {"lat": round(lat + speed_kn * step * step_min / 3600, 5), "lon": -30.0}
        | more
        for step in steps
    ]


def messages(findings, kind):
    return [each.message for each in findings if each.kind == kind]
