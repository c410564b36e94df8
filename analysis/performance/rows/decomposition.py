"""MISO as a step of the pipeline: its losses in knots become corrections in kW, like any other."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis.array_types import Array, Values
from analysis.errors import InputError
from analysis.performance.miso.decompose import decompose
from analysis.performance.miso.result import MisoResult
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.rows.measurements import Measurements
from analysis.ship.reference_curve import ReferenceCurve

IDENTIFIED = ("wind", "waves")  # the causes that MISO can find
_MIN_WEATHER_KN = 1e-3  # prevents a division by zero


@dataclass(frozen=True)
class Decomposition:
    result: MisoResult
    added_kw: dict[str, Array]
    corrected_kw: Array
    current_loss_kn: Array | None


def decompose_rows(
    logged: Logged, measured: Measurements, curve: ReferenceCurve | None, to_reference: Values, usable: Mask
) -> Decomposition:
    """Runs MISO on a voyage's rows. Raises InputError if the data does not allow it."""
    if curve is None:
        raise InputError("MISO needs a reference curve", "Run fit-curve, or use another method.")
    expected_kn = curve.speed_kn(measured.power_kw * to_reference)
    given = {name: logged.values(name) for name in logged.table.select(pl.col(pl.Float32)).columns}
    given |= {"speed_kn": measured.speed_kn, "power_kw": measured.power_kw, "expected_speed_kn": expected_kn}
    table = pl.DataFrame({"time": logged.table["time"], "usable": usable, **given}, nan_to_null=True)
    result = decompose(table)
    loss_kn = {name: -column.to_numpy() for name, column in result.histories.drop("time").to_dict().items()}
    corrected_kw = curve.power_kw(measured.speed_kn / (1 - loss_kn["rest_kn"] / expected_kn)) / to_reference
    causes = {
        cause: loss_kn[f"{cause}_kn"] for cause in IDENTIFIED if np.isfinite(loss_kn[f"{cause}_kn"]).any()
    }
    weather_kn = np.sum([np.nan_to_num(each) for each in causes.values()], axis=0)
    kw_per_kn = np.where(
        np.abs(weather_kn) > _MIN_WEATHER_KN, (measured.power_kw - corrected_kw) / weather_kn, 0
    )
    return Decomposition(
        result,
        {cause: np.nan_to_num(each) * kw_per_kn for cause, each in causes.items()},
        corrected_kw,
        np.nan_to_num(loss_kn["current_kn"]) if np.isfinite(loss_kn["current_kn"]).any() else None,
    )
