"""Checks a logger's three measures of distance against each other: GPS speed, positions and speed log."""

import numpy as np

from analysis.account.coverage import Coverage
from analysis.account.ledger import Ledger
from analysis.account.series import Basis, Item, Series
from analysis.array_types import Array
from analysis.channels import STRONG_CURRENT_KN
from analysis.findings import Finding
from analysis.units import HOUR_S

# By judgement:
_WINDOW_S = 3 * HOUR_S  # long enough that a coarse counter's steps do not matter
_MOST_APART_KN, _MOST_APART_SHARE = 2.0, 0.25
_LEAST_NOTED_SHARE = 0.05  # of the windows under way


def checked_miles(series: list[Series]) -> tuple[list[Series], list[Finding]]:
    """Leaves out the miles of a measure while the other two speak against it."""
    distance = Ledger(series).of(Item.DISTANCE)
    if not (times := distance.coverage):
        return series, []
    edges_s = np.arange(times.starts_s[0] // _WINDOW_S, times.ends_s[-1] // _WINDOW_S + 2) * _WINDOW_S
    windows = edges_s[:-1], edges_s[1:]

    def speed_kn(basis: Basis) -> Array:
        own = distance.where(lambda kind: kind.basis == basis)
        hours = own.coverage.hours(*windows)
        return np.asarray(own.sums(*windows) / np.where(hours > 0.5 * _WINDOW_S / HOUR_S, hours, np.nan))

    logged_kn, track_kn, water_kn = map(speed_kn, (Basis.LOGGER, Basis.POSITIONS, Basis.SPEED_LOG))
    is_apart = np.abs(logged_kn - track_kn) > np.maximum(_MOST_APART_KN, _MOST_APART_SHARE * track_kn)
    is_wrong = is_apart & (np.abs(track_kn - water_kn) < 0.5 * np.abs(logged_kn - water_kn))
    # Frozen or coarsely rounded positions differ from the speed log by more than any current.
    has_bad_positions = np.abs(track_kn - water_kn) > STRONG_CURRENT_KN
    left_out = {
        basis: Coverage.of(windows[0][rows], windows[1][rows])
        for basis, rows in (
            (Basis.LOGGER, is_wrong),
            (Basis.SPEED, is_wrong),
            (Basis.POSITIONS, has_bad_positions & ~is_wrong),
        )
    }
    kept = [
        each.only(~wrong.holds(each.ends_s))
        if each.kind.item == Item.DISTANCE and (wrong := left_out.get(Basis(each.kind.basis)))
        else each
        for each in series
    ]
    if is_wrong.sum() <= _LEAST_NOTED_SHARE * np.sum(water_kn > _MOST_APART_KN):
        return kept, []
    ratio = np.median(logged_kn[is_wrong] / track_kn[is_wrong].clip(0.1))
    message = f"The logged miles are often {ratio:.2g} times those by her positions, which are then used."
    return kept, [Finding("bad_miles", message)]
