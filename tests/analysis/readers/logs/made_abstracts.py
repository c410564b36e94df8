"""OVD log abstracts, as lists of reports."""

import csv
import io
from datetime import datetime, timedelta

START = datetime(2025, 3, 1, 12)


def as_csv(reports, separator=","):
    names = list(dict.fromkeys(name for report in reports for name in report))
    text = io.StringIO()
    writer = csv.DictWriter(text, names, delimiter=separator, lineterminator="\n")
    writer.writeheader()
    writer.writerows(reports)
    return text.getvalue()


def report(hours, event="Noon", period_h=24, **fields):
    """A report at so many hours after the start."""
    time = START + timedelta(hours=hours)
    stamp = {"IMO": 9000001, "Date_UTC": f"{time:%Y-%m-%d}", "Time_UTC": f"{time:%H:%M}"}
    return stamp | {"Event": event, "Time_Since_Previous_Report": period_h} | fields


def noons(*days, **usual):
    """A noon report for each dict of fields."""
    return as_csv([report(24 * day, **({"Distance": 288} | usual | own)) for day, own in enumerate(days)])


def voyage(start_h, ports, days=6, slow=0.95, grade="HFO", lcv_mj_kg=40.2, **usual):
    """Berth to berth, on a ship whose power is 4 V^3 at 170 g/kWh. Her engine works hard in the pilotage."""

    def run(hours, event, period_h, kn, power_kw):
        fuel_t = power_kw * period_h * 170e-6 * 42.7 / lcv_mj_kg
        fields = {"Distance": kn * period_h, f"ME_Consumption_{grade}": round(fuel_t, 3)}
        places = {"Voyage_From": ports[0], "Voyage_To": ports[1]}
        return report(start_h + hours, event, period_h, **places, **fields, **usual)

    def at_sea(day, event):
        kn = 11 + 0.37 * (day * 3 % 5)
        return run(4 + 24 * day, event, 24, kn, 4 * (kn / slow) ** 3)

    return [
        run(0, "Departure", 30, 0, 0) | {"Draft_Actual_Fore": 12, "Draft_Actual_Aft": 12},
        run(4, "BOSP", 4, 9, 6000),
        *(at_sea(day, "Noon") for day in range(1, days)),
        at_sea(days, "EOSP"),
        run(8 + 24 * days, "Arrival", 4, 9, 6000),
    ]
