"""Reference curves from a ship folder's own logs, under the conditions of ISO 19030-3 5.4.2.3."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import tomlkit

from analysis.dates import midnight
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.performance.calibrated.gains import recorrected
from analysis.performance.curve_fit import MAX_FIT_DAYS, CurveFit, fit_curve
from analysis.performance.hourly_means import Columns, block_means
from analysis.performance.methods import METHODS, with_iso_filters
from analysis.performance.results import ShipReview, VoyageResult
from analysis.performance.rows.block_filters import BLOCK_S
from analysis.performance.rows.loading import FITTED
from analysis.performance.rows.pipeline import VoyageRows
from analysis.performance.rows.trial_runs import TRIAL_CONDITIONS, trial_refusal, trial_rows
from analysis.ship.layout import check_ship_folder
from analysis.ship.model import Ship
from analysis.ship.ship_file import edit_ship
from analysis.workspace.folder import ShipFolder
from analysis.workspace.reviewer import Reviewer

_LONGEST = timedelta(days=MAX_FIT_DAYS)
_DAY = timedelta(days=1)
_FLAT_EXPONENT = 2.8  # by judgement: a displacement ship's power rises at least as V^3
_CARRIED_OVER = ("skipped", "proxy", "excluded")  # the kinds of a voyage's findings that a fit repeats


@dataclass(frozen=True)
class ConditionFit:
    """`fit` is None where no row was left. Without a `refusal` the curve may be saved."""

    condition: str
    fit: CurveFit | None
    refusal: str | None
    source: str = ""
    voyages: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class CurveFits:
    ship: Ship
    method: str
    conditions: tuple[ConditionFit, ...]


def fit_conditions(
    folder: Path,
    condition: str | None = None,
    start: datetime | None = None,
    stop: datetime | None = None,
    *,
    trial: bool = False,
    method: str | None = None,
    templates: Sequence[str] = (),
) -> CurveFits:
    """Uses the standard's filters and the method's own corrections, so that the method gives 0 % on it.

    By default, the first six months of logs since the latest docking, or up to the next event.
    """
    check_ship_folder(folder)
    opened = ShipFolder(folder, templates)
    names = [opened.ship.condition(condition).name]
    if condition is None:
        names = [each.name for each in opened.ship.conditions] or names
    reviewer = Reviewer(opened, method)
    if METHODS[reviewer.ship.analysis.method].decomposes:  # it needs the curve that is being sought
        reviewer = Reviewer(opened, "calibrated")
    review = reviewer.summary().review
    start, stop = _period(review, start, stop)
    fits = [_fit_condition(reviewer, review, name, start, stop, trial) for name in names]
    return CurveFits(opened.ship, review.method, tuple(fits))


def save_curves(fits: CurveFits, *, replacing: bool = False) -> list[str]:
    """Writes the accepted curves and names their conditions. A replaced curve stays as a comment."""
    accepted = [(each, each.fit.curve()) for each in fits.conditions if each.fit and each.refusal is None]
    if not accepted:
        raise InputError(
            "no curve was accepted, so none is saved", "Try another period.", file=fits.ship.file
        )
    saved = []

    def change(document: tomlkit.TOMLDocument) -> None:
        if not document.get("condition"):
            document["condition"] = [fits.ship.condition().model_dump(exclude_defaults=True)]
        tables = {table["name"]: table for table in document["condition"]}
        for each, curve in accepted:
            table = tables.get(each.condition)
            if table is None or (table.get("speed_kn") and not replacing):
                continue
            values = {"speed_kn": list(curve.speeds_kn), "power_kw": [round(kw, 1) for kw in curve.powers_kw]}
            for key, value in {**values, "curve_source": each.source}.items():
                old = table.pop(key, None)
                table[key] = item = tomlkit.item(value)
                if old and not isinstance(table, tomlkit.items.InlineTable):
                    item.comment(f"was {old.unwrap()!r}")
            saved.append(each.condition)
        if not saved:
            cause = f"{accepted[0][0].condition} has a curve already"
            raise InputError(cause, "Add --replace to overwrite it.", file=fits.ship.file)

    edit_ship(fits.ship.file.parent, change)
    return saved


def _period(review: ShipReview, start: datetime | None, stop: datetime | None) -> tuple[datetime, datetime]:
    """The day of an event is left out."""
    events = [(midnight(event.day), event.kind) for event in review.events]
    if start is None and stop is not None:
        start = max([stop - _LONGEST, *(day + _DAY for day, _ in events if day + _DAY < stop)])
    elif start is None:
        end = review.voyages[-1].end
        docked = [day + _DAY for day, kind in events if kind == "dry_dock" and day + _DAY < end]
        since = max([review.voyages[0].start, *docked])
        start = max(since, next(voyage.start for voyage in review.voyages if voyage.end >= since))
    stop = stop or min([start + _LONGEST, *(day for day, _ in events if day > start)])
    if stop <= start:
        raise InputError("the period ends before it starts", "Swap --from and --to.")
    return start, stop


def _fit_condition(
    reviewer: Reviewer, review: ShipReview, name: str, start: datetime, stop: datetime, trial: bool
) -> ConditionFit:
    within = [
        each for each in review.voyages if each.condition == name and each.start < stop and start <= each.end
    ]
    points, findings = {}, []
    for voyage in within:
        rows = _rows(reviewer, review, voyage) if voyage.is_usable else None
        if rows is None or any(finding.kind == "draught" for finding in rows.findings):
            why = voyage.verdict if rows is None else "draught"
            findings.append(Finding("left_out", f"Left out: {voyage.id} ({why}).", "note"))
            continue
        means, of_rows = _points(rows, review, start, stop, trial)
        if len(means["time_s"]):
            points[voyage.id] = means
            findings += of_rows
    fit = fit_curve(name, list(points.values()))
    if fit is None:
        why = "no row passes the filters" if within else "she sailed no voyage in this condition"
        period = f"from {start:%Y-%m-%d} to {stop - timedelta(seconds=1):%Y-%m-%d}"
        return ConditionFit(name, None, f"{why} {period}", findings=tuple(dict.fromkeys(findings)))
    refusal = _period_refusal(review, fit) or (trial_refusal(fit) if trial else None) or fit.refusal
    if refusal is None and fit.exponent < _FLAT_EXPONENT:
        message = (
            f"The {name} fit is flat (V^{fit.exponent:.1f}), as weather or fouling makes it, so slow voyages "
            "will look better than fast ones. A shorter period or trial runs fit better."
        )
        findings.append(Finding("flat_curve", message))
    how = "trial runs" if trial else "passive monitoring"
    source = f"{FITTED} to {how}, {fit.start} to {fit.end}, {review.method}"
    return ConditionFit(name, fit, refusal, source, tuple(points), tuple(dict.fromkeys(findings)))


def _rows(reviewer: Reviewer, review: ShipReview, voyage: VoyageResult) -> VoyageRows:
    """The voyage's rows as if ship.toml had no curves, since the old curve must not filter them."""
    ship = reviewer.ship
    bare = tuple(each.model_copy(update={"speed_kn": (), "power_kw": ()}) for each in ship.conditions)
    log = reviewer.rows(reviewer.folder.voyage(voyage.id)).log
    return VoyageRows(
        log, ship.model_copy(update={"conditions": bare}), with_iso_filters(METHODS[review.method])
    )


def _points(
    rows: VoyageRows, review: ShipReview, start: datetime, stop: datetime, trial: bool
) -> tuple[Columns, list[Finding]]:
    """Ten-minute means."""
    findings = [each for each in rows.findings if each.kind in _CARRIED_OVER]
    if rows.measured.variant != "2":
        message = (
            f"The standard fits curves only to full logger data; this is variant {rows.measured.variant}."
        )
        findings.append(Finding("method_range", message))
    chosen = rows.used & (rows.logged.time_s >= start.timestamp()) & (rows.logged.time_s < stop.timestamp())
    with np.errstate(all="ignore"):
        if trial:
            chosen &= trial_rows(rows)
            findings.append(Finding("trial", TRIAL_CONDITIONS, "note"))
        means = block_means(rows, chosen, BLOCK_S)
    if review.calibration and chosen.any():
        means = recorrected(means, review.calibration)
    return means, findings


def _period_refusal(review: ShipReview, fit: CurveFit) -> str | None:
    if fit.end - fit.start > _LONGEST:
        return f"the data spans {(fit.end - fit.start).days} days, and ISO 19030-3 allows six months"
    if event := next((event for event in review.events if fit.start < event.day < fit.end), None):
        return f"the {event.kind.replace('_', ' ')} of {event.day} lies within the period"
    return None
