"""Prints fitted speed-power curves, each with a chart."""

import numpy as np

from analysis.api.frontend import Condition, ConditionFit, CurveFits, ReferenceCurve
from analysis.formatting import duration
from tui.cli.output import say
from tui.widgets.chart import Series, draw_chart
from tui.widgets.lines import plain

_CHART_SIZE = 78, 14


def print_fits(fits: CurveFits) -> None:
    say(f"{fits.ship.name}{' (simulated)' if fits.ship.simulated else ''}, method {fits.method}")
    for each in fits.conditions:
        _print_fit(each, fits.ship.condition(each.condition))


def _print_fit(each: ConditionFit, condition: Condition) -> None:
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
    if given := ReferenceCurve.from_condition(condition):
        series.insert(1, Series("ship.toml", "-", speeds_kn, given.power_kw(speeds_kn), joined=True))
    for line in draw_chart(series, *_CHART_SIZE, "kW", "kn").lines:
        say(plain(line).rstrip())
