"""wakeline fit-curve: speed-power reference curves from the ship's own logs."""

import dataclasses
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.dates import in_utc, midnight
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.workspace import curve_fitting


@dataclass(frozen=True)
class FittedCurve:
    """P = factor V^exponent, in kW and knots. The figures are None where no row was left to fit."""

    condition: str
    accepted: bool
    refusal: str | None
    voyages: tuple[str, ...]
    findings: tuple[Finding, ...]
    saved: bool = False
    start: date | None = None
    end: date | None = None
    hours: float | None = None
    factor: float | None = None
    exponent: float | None = None
    r_squared: float | None = None
    speed_kn: tuple[float, ...] | None = None  # the curve as it is saved, if it is accepted
    power_kw: tuple[float, ...] | None = None


@dataclass(frozen=True)
class FittedCurves:
    ship: str
    method: str
    trial: bool
    curves: tuple[FittedCurve, ...]
    fits: curve_fitting.CurveFits = field(repr=False, compare=False)  # with the points, for charts

    def save(self, *, replace: bool = False) -> "FittedCurves":
        """Write the accepted curves into ship.toml. An existing curve is kept, unless `replace` is set."""
        saved = curve_fitting.save_curves(self.fits, replacing=replace)
        curves = tuple(dataclasses.replace(each, saved=each.condition in saved) for each in self.curves)
        return dataclasses.replace(self, curves=curves)


def fit_curves(
    ship: PathLike,
    *,
    condition: str | None = None,
    from_: date | str | None = None,
    to: date | str | None = None,
    trial: bool = False,
    save: bool = False,
    replace: bool = False,
    method: str | None = None,
    template: Paths | None = None,
) -> FittedCurves:
    """Fit a curve for each loading condition, by ISO 19030-3 5.4.2.3. `to` includes the whole of a date."""
    start = None if from_ is None else _period_edge(from_, "--from", is_end=False)
    stop = None if to is None else _period_edge(to, "--to", is_end=True)
    fits = curve_fitting.fit_conditions(
        Path(ship), condition, start, stop, trial=trial, method=method, templates=as_list(template)
    )
    result = FittedCurves(fits.ship.name, fits.method, trial, tuple(map(_curve, fits.conditions)), fits)
    return result.save(replace=replace) if save else result


def _period_edge(given: date | str, flag: str, *, is_end: bool) -> datetime:
    text = str(given)
    with suppress(ValueError, OverflowError):
        if len(text) <= len("2024-03-01"):
            moment = midnight(date.fromisoformat(text)) + timedelta(days=is_end)
        else:
            moment = in_utc(datetime.fromisoformat(text))
        if 1900 < moment.year < 3000:
            return moment
    raise InputError(f"{text[:40]} is not a date", "Write 2024-03-01 or 2024-03-01T06:00.", place=flag)


def _curve(found: curve_fitting.ConditionFit) -> FittedCurve:
    result = FittedCurve(found.condition, found.refusal is None, found.refusal, found.voyages, found.findings)
    if (fit := found.fit) is None:
        return result
    curve = fit.curve() if result.accepted else None
    return dataclasses.replace(
        result,
        start=fit.start,
        end=fit.end,
        hours=fit.hours,
        factor=fit.factor,
        exponent=fit.exponent,
        r_squared=fit.r_squared,
        speed_kn=curve.speeds_kn if curve else None,
        power_kw=curve.powers_kw if curve else None,
    )
