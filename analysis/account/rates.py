"""What a table's channels add to its logbook: miles, revolutions and fuel by the hour, and positions."""

from collections.abc import Iterator

import numpy as np

from analysis.account.series import Basis, Item, Series, SeriesKind
from analysis.array_types import Array
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Logged
from analysis.physics.power import shaft_power_kw
from analysis.readers.logs.logbook.entries import MAIN_ENGINE
from analysis.readers.logs.logbook.periods import block_of
from analysis.ship.fuel import fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars

MOVING_KN = 1.5  # slower, she is moored or drifts; by judgement


def rates_of(
    logged: Logged, written: list[Series], ship: Ship, own: Basis
) -> Iterator[tuple[SeriesKind, Array]]:
    """Each row's amounts per hour. `written` is what the logbook gives, and `own` the source's basis."""

    def kind(item: Item, basis: Basis) -> SeriesKind:
        return SeriesKind(item, basis, own == Basis.REPORTS, MAIN_ENGINE if item == Item.FUEL else None)

    if (sog_kn := logged.get("sog_kn")) is not None:
        has_miles = any(each.kind.item == Item.DISTANCE for each in written)
        yield kind(Item.DISTANCE, Basis.SPEED if has_miles else own), sog_kn
    if (stw_kn := logged.get("stw_kn")) is not None:
        yield kind(Item.DISTANCE, Basis.SPEED_LOG), stw_kn.clip(0)
    if (rpm := logged.get("rpm")) is not None:
        yield kind(Item.REVOLUTIONS, own), np.abs(rpm)
    fuel_kg_h = logged.get("fuel_kg_h")
    is_written = any(each.kind.consumer == MAIN_ENGINE or each.kind.is_total_rest for each in written)
    if fuel_kg_h is not None and not is_written:
        yield kind(Item.FUEL, own), fuel_kg_h / 1000
    if (power_kw := _brake_power_kw(logged, ship)) is not None:
        yield kind(Item.FUEL, Basis.POWER), fuel_curve(Particulars(ship)).fuel_kg_h(np.abs(power_kw)) / 1000


def position_series(logged: Logged, own: Basis) -> tuple[Series, Series]:
    """Latitude and longitude, at most once in ten minutes."""
    lat, lon = logged.values("lat"), logged.values("lon")
    time_ms = logged.table["time"].to_physical().to_numpy()
    rows = np.flatnonzero(np.isfinite(lat + lon))
    rows = rows[np.flatnonzero(np.diff(block_of(time_ms[rows]), append=-1))]

    def series(item: Item, values: Array) -> Series:
        kind = SeriesKind(item, own, own == Basis.REPORTS)
        return Series(kind, time_ms[rows] / 1000, np.zeros(len(rows)), values[rows].astype(float))

    return series(Item.LAT, lat), series(Item.LON, lon)


def _brake_power_kw(logged: Logged, ship: Ship) -> Array | None:
    torque_knm, rpm = logged.get("torque_knm"), logged.get("rpm")
    by_torque = None if torque_knm is None or rpm is None else np.asarray(shaft_power_kw(torque_knm, rpm))
    shaft_kw = first_known(logged.get("shaft_power_kw"), by_torque)
    by_shaft = None if shaft_kw is None else shaft_kw / ship.engine.shaft_efficiency
    return first_known(logged.get("brake_power_kw"), by_shaft)
