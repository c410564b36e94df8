"""wakeline fit-curve"""

from datetime import UTC, date, datetime, time, timedelta
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.errors import InputError
from analysis.formatting import duration
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import print_json, say, warn, warn_of

if TYPE_CHECKING:
    from analysis.ship.model import Condition
    from analysis.workspace.curve_fitting import ConditionFit

_CHART_SIZE = 78, 14
_FIT_FIELDS = ("start", "end", "hours", "factor", "exponent", "r_squared")


def fit_curve(
    ship: ShipFolder,
    condition: Annotated[str | None, typer.Option(help="A loading condition. Default: each.")] = None,
    start: Annotated[
        str | None, typer.Option("--from", help="A UTC date or time. Default: the latest docking.")
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", help="Included. Default: six months on, or the next event.")
    ] = None,
    trial: Annotated[bool, typer.Option("--trial", help="Trial runs: calm sea and head wind only.")] = False,
    save: Annotated[bool, typer.Option("--save", help="Write accepted curves into ship.toml.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="Let --save overwrite a curve.")] = False,
    method: MethodName = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Fit speed-power reference curves to the ship's own logs."""
    from analysis.workspace.curve_fitting import fit_curves, save_curves

    period = _moment(start, "--from"), _moment(end, "--to", whole_day=True)
    fits = fit_curves(ship, condition, *period, trial=trial, method=method, templates=templates or ())
    warn_of(dict.fromkeys(finding for each in fits.conditions for finding in each.findings))
    if not as_json:
        say(f"{fits.ship.name}{' (simulated)' if fits.ship.simulated else ''}, method {fits.method}")
        for each in fits.conditions:
            _show(each, fits.ship.condition(each.condition))
    saved = save_curves(ship, fits, replacing=replace) if save else []
    if as_json:
        curves = [_document(each, each.condition in saved) for each in fits.conditions]
        print_json({"ship": fits.ship.name, "method": fits.method, "trial": trial, "curves": curves})
    for name in (each.condition for each in fits.conditions if each.refusal is None):
        if name in saved:
            warn(f"Saved {name}. Its results are now relative to this period, not to a clean hull.")
        elif fits.ship.condition(name).speed_kn:
            warn(f"Not saved: {name} has a curve. --save --replace overwrites it.")
        else:
            warn(f"Not saved: {name}. --save writes it into ship.toml.")


def _moment(text: str | None, flag: str, whole_day: bool = False) -> datetime | None:
    if text is None:
        return None
    try:
        if len(text) <= len("2024-03-01"):
            moment = datetime.combine(date.fromisoformat(text), time()) + timedelta(days=whole_day)
        else:
            moment = datetime.fromisoformat(text)
        if 1900 < moment.year < 3000:
            return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{text[:40]} is not a date", "Write 2024-03-01 or 2024-03-01T06:00.", place=flag)


def _document(each: "ConditionFit", saved: bool) -> dict[str, object]:
    curve = each.fit.curve() if each.fit and each.refusal is None else None
    return {
        "condition": each.condition,
        "accepted": each.refusal is None,
        "refusal": each.refusal,
        "saved": saved,
        **{name: getattr(each.fit, name, None) for name in _FIT_FIELDS},
        "speed_kn": curve and curve.speeds_kn,
        "power_kw": curve and curve.powers_kw,
        "voyages": each.voyages,
        "findings": each.findings,
    }


def _show(each: "ConditionFit", condition: "Condition") -> None:
    import numpy as np

    from analysis.ship.reference_curve import ReferenceCurve
    from tui.widgets.chart import Series, draw_chart
    from tui.widgets.lines import plain

    say(f"{each.condition}: {'accepted' if each.refusal is None else f'not accepted: {each.refusal}'}.")
    if (fit := each.fit) is None:
        return
    r_squared = "-" if fit.r_squared is None else f"{fit.r_squared:.3f}"
    say(
        f"P = {fit.factor:.4g} V^{fit.exponent:.3f}, R2 {r_squared}, "
        f"{duration(fit.hours)} from {fit.start} to {fit.end}"
    )
    speeds_kn = np.linspace(fit.speeds_kn.min(), fit.speeds_kn.max())
    series = [
        Series("corrected", ".", fit.speeds_kn, fit.powers_kw),
        Series("fit", "*", speeds_kn, fit.factor * speeds_kn**fit.exponent, joined=True, sets_range=False),
    ]
    if given := ReferenceCurve.of(condition):
        series.insert(1, Series("ship.toml", "-", speeds_kn, given.power_kw(speeds_kn), joined=True))
    for line in draw_chart(series, *_CHART_SIZE, "kW", "kn").lines:
        say(plain(line).rstrip())
