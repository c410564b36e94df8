"""How often the sensor checks name a planted fault or raise a false alarm, and what they cost."""

import argparse
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import polars as pl

from analysis.performance.hourly_means import hourly_means_of
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.pipeline import VoyageLog, VoyageRows
from analysis.performance.sensors.across_voyages import check_sensors
from analysis.performance.sensors.within_voyage import check_readings
from analysis.simulation.fleet import random_scenario
from analysis.simulation.scenario import FULL_REPORT, Fault, Maintenance
from analysis.simulation.tramps import tramp_scenario
from analysis.simulation.voyages import simulate
from tests.planted_faults import (
    SENSOR_KINDS,
    alarms,
    findings_of,
    known_answer_logs,
    marks,
    review_edited,
    review_reports_edited,
    review_simulated,
    scaled_from,
    with_channels,
)

KNOWN_ANSWER = Path(__file__).resolve().parents[3] / "shared" / "known-answer"
FIRST_SEED = 6000  # none from here on was used in developing the checks
NOON = {"channels": (), "noon_reports": True}
FUEL = ("fuel_kg_h",)
WORK = (Maintenance(3, "propeller_polish"), Maintenance(6, "dry_dock"))
DOCKINGS = tuple(Maintenance(voyage, "dry_dock") for voyage in range(60, 550, 60))
ROUNDED = {"shaft_power_kw": 100, "rpm": 1, "stw_kn": 0.1, "sog_kn": 0.1, "rel_wind_speed_ms": 1, "lat": 0.1}


def ship(seed, *faults, voyages=8, add=(), drop=(), **changes):
    return with_channels(random_scenario(seed, voyages, 900, faults=faults, **changes), add, drop)


def strong_currents(seed):
    scenario = ship(seed)
    return replace(scenario, trade=replace(scenario.trade, current_kn=1.5))


def trade_current(log):
    """A knot that always sets north-east."""
    return log.with_columns((pl.col("sog_kn") + (pl.col("heading_deg") - 45).radians().cos()).abs())


def rounded(log):
    return log.with_columns((pl.col(name) / step).round() * step for name, step in ROUNDED.items())


def held(log):
    return log.with_columns(pl.exclude("time").gather(pl.int_range(pl.len()) // 16 * 16))


# Label: the scenario for a seed, and how to review it.
SOUND = {
    "as simulated, with fuel": (lambda seed: ship(seed, add=FUEL), {}),
    "fuel, no SFOC curve": (lambda seed: ship(seed, add=FUEL), {"sfoc": False}),
    "by iso19030": (ship, {"method": "iso19030"}),
    "no rpm": (lambda seed: ship(seed, drop=("rpm",)), {}),
    "currents of 1.5 kn": (strong_currents, {}),
    "a lasting current of 1 kn": (ship, {"restyle": trade_current}),
    "polish and docking": (lambda seed: ship(seed, maintenance=WORK), {}),
    "the same, not listed": (lambda seed: ship(seed, maintenance=WORK), {"events": False}),
    "coarsely rounded": (ship, {"restyle": rounded}),
    "values held for 4 hours": (ship, {"restyle": held}),
    "noon reports only": (
        lambda seed: ship(seed, reference_curves=False, **NOON),
        {},
    ),
    "55 voyages": (lambda seed: ship(seed, voyages=55, add=FUEL), {}),
    "3 years of rough reports": (tramp_scenario, {}),
    "the same, 6 months logged": (lambda seed: tramp_scenario(seed, logger_months=6), {}),
}
LONG_HISTORIES = ("55 voyages", "3 years of rough reports", "the same, 6 months logged")
# Label: the finding's kind; the fault, its size and its other keys; the scenario's keys; how to review it.
FAULTY = {
    "log 3 % step": ("speed_log", "speed_log_step", 3, {}, {}, {}),
    "log 3 % step, mid-voyage": ("speed_log", "speed_log_step", 3, {"start_day": 4}, {}, {}),
    "log 3 % step, no rpm": ("speed_log", "speed_log_step", 3, {}, {"drop": ("rpm",)}, {}),
    "log 4 % for one voyage": ("speed_log", "speed_log_step", 4, {"days": 10}, {"passage_days": 9.5}, {}),
    "log drift 1.5 % a month": ("speed_log", "speed_log_drift", 1.5, {}, {}, {}),
    "log 3 % off throughout": ("speed_log", "speed_log_step", 3, {"voyage": 1}, {}, {}),
    "meter 10 % low, fuel": ("shaft_meter", "shaft_meter", -10, {}, {"add": FUEL}, {}),
    "meter 10 % low, no fuel": ("shaft_meter", "shaft_meter", -10, {}, {}, {}),
    "meter low throughout": ("shaft_meter", "shaft_meter", -10, {"voyage": 1}, {"add": FUEL}, {}),
    "the same, no SFOC curve": (
        "shaft_meter",
        "shaft_meter",
        -10,
        {"voyage": 1},
        {"add": FUEL},
        {"sfoc": False},
    ),
    "vane turned 30 deg": ("anemometer", "anemometer_offset", 30, {}, {}, {}),
    "anemometer 50 % off": ("anemometer", "anemometer_scale", 50, {}, {}, {}),
}
# Label: the finding's kind, the column of the rough reports, and what becomes of it in their last third.
FAULTY_REPORTS = {
    "reports: log 5 % low": ("speed_log", "Log speed kn", lambda column: 0.95 * column),
    "reports: log 10 % low": ("speed_log", "Log speed kn", lambda column: 0.9 * column),
    "reports: power 15 % low": ("shaft_meter", "Shaft power kW", lambda column: 0.85 * column),
    "reports: one power copied": ("shaft_meter", "Shaft power kW", lambda column: column.median()),
}


def new_folder(scratch):
    return Path(tempfile.mkdtemp(dir=scratch))


def first_quarter(seeds):
    return seeds[: max(len(seeds) // 4, 1)]


def chosen(cases, words):
    return {label: case for label, case in cases.items() if words in label}.items()


def marks_with_constant_errors(review, kind):
    """The voyages' marks. A constant error is reported once, on the ship, and counts for every voyage."""
    constant = [each.message for each in findings_of(review, kind) if "on all voyages" in each.message]
    if not constant:
        return marks(review, kind)
    return marks(review, kind).replace(".", "?" if any("may read" in each for each in constant) else "X")


def false_alarms(seeds, scratch, words):
    print(f"{'Sound ships':30}{'ships':>6}{'alarm':>7}{'note':>6}")
    for label, (scenario, how) in chosen(SOUND, words):
        some = first_quarter(seeds) if label in LONG_HISTORIES else seeds
        reviews = [review_simulated(scenario(seed), new_folder(scratch), **how) for seed in some]
        alarmed = [found[0] for review in reviews if (found := alarms(review))]
        noted = sum(
            any(
                findings_of(review, kind) or "?" in marks(review, kind)
                for kind in SENSOR_KINDS - {"gap", "out_of_range"}
            )
            for review in reviews
        )
        print(f"{label:30}{len(reviews):6}{len(alarmed):7}{noted:6}", *alarmed[:1], flush=True)


def report(label, cases):
    """Each case is the marks of a ship's voyages and the range of those that the fault touches."""
    named = sum("X" in found[first:stop] for found, first, stop in cases)
    noted = sum("X" not in found[first:stop] and "?" in found[first:stop] for found, first, stop in cases)
    faulty = "".join(found[first:stop] for found, first, stop in cases)
    sound = "".join(found[:first] + found[stop:] for found, first, stop in cases)
    shares = (f"{part.count('X')}/{len(part)}" for part in (faulty, sound))
    print(f"{label:30}{len(cases):6}{named:7}{noted:6}", *(f"{each:>9}" for each in shares), flush=True)


def detections(seeds, scratch, words):
    print(f"\n{'Planted faults':30}{'ships':>6}{'named':>7}{'note':>6}{'faulty':>10}{'sound':>10}")
    for label, (kind, fault, size, keys, changes, how) in chosen(FAULTY, words):
        cases = []
        for seed in seeds:
            signed = size if size < 0 or seed // 6 % 2 else -size
            planted = Fault(fault, **{"voyage": 3 + seed % 5, "size": signed, **keys})
            review = review_simulated(ship(seed, planted, **changes), new_folder(scratch), **how)
            cases.append(
                (
                    marks_with_constant_errors(review, kind),
                    planted.voyage - 1,
                    planted.voyage if "days" in keys else 8,
                )
            )
        report(label, cases)
    for label, (kind, column, change) in chosen(FAULTY_REPORTS, words):
        cases = []
        for seed in first_quarter(seeds):
            scenario = tramp_scenario(seed)
            scenario = replace(scenario, noon_habits=replace(scenario.noon_habits, columns=FULL_REPORT))
            review, first = review_reports_edited(scenario, new_folder(scratch), column, change, 2 / 3)
            cases.append((marks(review, kind), first, len(review.voyages)))
        report(label, cases)


def known_answer(scratch):
    logs = known_answer_logs(KNOWN_ANSWER)
    print("\nThe known-answer ship, which was used in development; the fault begins on voyage 2 to 8")
    for label, kind, channel, percent, share in (
        ("log 3 % high", "speed_log", "stw_kn", 3, 0),
        ("log 3 % low", "speed_log", "stw_kn", -3, 0),
        ("log 3 % high, mid-voyage", "speed_log", "stw_kn", 3, 0.5),
        ("log 3 % low, mid-voyage", "speed_log", "stw_kn", -3, 0.5),
        ("meter 10 % low", "shaft_meter", "shaft_power_kw", -10, 0),
    ):
        edits = {voyage: scaled_from(logs, channel, percent, voyage, share) for voyage in range(2, 9)}
        reviews = {
            voyage: review_edited(KNOWN_ANSWER, logs, new_folder(scratch), edit)
            for voyage, edit in edits.items()
        }
        report(label, [(marks(review, kind), voyage - 1, 8) for voyage, review in reviews.items()])


def cpu_ms(work):
    start = time.process_time()
    result = work()
    return result, 1000 * (time.process_time() - start)


def cost():
    def log_of(voyage):
        return VoyageLog(voyage.sailing.name, voyage.log().cast({pl.Float64: pl.Float32}))

    scenario = random_scenario(FIRST_SEED, 1, 10, passage_days=11.6)
    log = log_of(next(simulate(scenario)))
    whole_ms = min(cpu_ms(lambda: hourly_means_of(VoyageRows(log, scenario.ship)))[1] for _ in range(5))
    checks_ms = min(cpu_ms(lambda: check_readings(Logged(log.table), scenario.ship))[1] for _ in range(5))
    print(f"\nCPU: one voyage of {log.table.height:,} rows, checks {checks_ms:.0f} ms of {whole_ms:.0f} ms")
    scenario = ship(FIRST_SEED, Fault("speed_log_step", 30, 3), voyages=550, maintenance=DOCKINGS)
    logs = [log_of(voyage) for voyage in simulate(scenario)]
    voyage_means, whole_ms = cpu_ms(
        lambda: [hourly_means_of(VoyageRows(each, scenario.ship)) for each in logs]
    )
    by_id = {voyage.facts.id: voyage for voyage in voyage_means}
    for count in (55, 550):
        _, checks_ms = cpu_ms(
            lambda n=count: check_sensors(voyage_means[:n], scenario.ship, lambda id, _: by_id[id])
        )
        print(f"CPU: {count} voyages, checks {checks_ms:.0f} ms, rows {whole_ms * count / 550:.0f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ships", type=int, default=24)
    parser.add_argument("--only", default="", metavar="WORDS", help="the rows whose label has these words")
    options = parser.parse_args()
    seeds = range(FIRST_SEED, FIRST_SEED + options.ships)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WAKELINE_CACHE_DIR"] = str(new_folder(scratch))
        false_alarms(seeds, scratch, options.only)
        detections(seeds, scratch, options.only)
        if KNOWN_ANSWER.is_dir() and options.only in "known answer":
            known_answer(scratch)
    if options.only in "cost":
        cost()


if __name__ == "__main__":
    main()
