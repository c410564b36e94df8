"""Reviews of simulated ships, and of copies of the known-answer ship with faults planted in its logs."""

import shutil
from dataclasses import replace

import polars as pl

from analysis.simulation.folder import write_ship_folder
from analysis.workspace.review import review_ship

SENSOR_KINDS = {
    "frozen", "out_of_range", "gap", "speed_log", "shaft_meter", "anemometer", "draught", "position",
}  # fmt: skip


def review_simulated(scenario, folder, restyle=lambda log: log, method=None, sfoc=True, events=True):
    """Without `sfoc` or `events`, ship.toml keeps quiet about what the simulation used."""
    write_ship_folder(scenario, folder, restyle=restyle)
    if not (sfoc and events):
        import tomlkit

        keys = tomlkit.parse((folder / "ship.toml").read_text())
        if not sfoc:
            for key in ("sfoc_power_kw", "sfoc_g_kwh", "fuel_lcv_mj_kg"):
                del keys["engine"][key]
        if not events:
            del keys["event"]
        (folder / "ship.toml").write_text(tomlkit.dumps(keys))
    return review_ship(folder, method)


def review_reports_edited(scenario, folder, column, change, from_share):
    """Rough noon reports, with one column changed from the voyage that begins after that share of them.

    Gives the review and the number of voyages before the change.
    """
    write_ship_folder(scenario, folder)
    path = folder / "logs" / "noon_reports.csv"
    reports = pl.read_csv(path, infer_schema_length=None)
    voyage = pl.col("Voyage no")
    first = reports["Voyage no"][int(from_share * reports.height)]
    reports.with_columns(
        pl.when(voyage >= first).then(change(pl.col(column))).otherwise(column).alias(column)
    ).write_csv(path)
    review = review_ship(folder)
    return review, sum(each.id < first for each in review.voyages)


def with_channels(scenario, add=(), drop=()):
    return replace(scenario, channels=tuple(name for name in (*scenario.channels, *add) if name not in drop))


def known_answer_logs(source, every=5):
    logs = sorted((source / "logs").iterdir())
    return [pl.read_csv(path, try_parse_dates=True).gather_every(every) for path in logs]


def review_edited(source, logs, folder, edit):
    """`edit` is an expression, or several, for the columns to replace or add."""
    (folder / "logs").mkdir(parents=True)
    shutil.copy(source / "ship.toml", folder)
    for number, log in enumerate(logs, 1):
        log.with_columns(edit).write_parquet(folder / "logs" / f"V{number:03}.parquet")
    return review_ship(folder)


def scaled_from(logs, channel, percent, voyage, share=0.0, drift=False):
    """From `share` of the way through that voyage on. A drift reaches `percent` at the end of the history."""
    times, time = logs[voyage - 1]["time"], pl.col("time")
    start, end = times[int(share * len(times))], logs[-1]["time"][-1]
    reached = (time - start).dt.total_seconds() / (end - start).total_seconds() if drift else 1
    return pl.col(channel) * (1 + percent / 100 * (time >= start) * reached)


def findings_of(voyage, kind):
    return [finding for finding in voyage.findings if finding.kind == kind]


def marks(review, kind):
    """A character a voyage: X for a warning or fault of this kind, ? for only a note, . for nothing."""
    levels = [{finding.level for finding in findings_of(voyage, kind)} for voyage in review.voyages]
    return "".join("X" if each - {"note"} else "?" if each else "." for each in levels)


def of_ship(review, kind):
    """The one finding of this kind on the ship itself, or None."""
    found = findings_of(review, kind)
    assert len(found) <= 1, found
    return found[0] if found else None


def alarms(review):
    return [
        (name, finding.message)
        for name, part in (("the ship", review), *((voyage.id, voyage) for voyage in review.voyages))
        for finding in part.findings
        if finding.kind in SENSOR_KINDS and finding.level != "note"
    ]
