"""Every step of the calculation for each row, under the names of Park et al. 2019, Table 3, with units."""

import numpy as np
import polars as pl

from analysis.array_types import Values
from analysis.escaping import spreadsheet_text
from analysis.performance.results import Exclusion
from analysis.performance.rows.causes import CAUSES
from analysis.performance.rows.corrections import Corrections
from analysis.physics.angles import compass
from analysis.units import KNOT_MS
from analysis.workspace.voyage_detail import VoyageDetail

Steps = dict[str, Values | None]
_LOGGED = {
    "VG_kn": "sog_kn",
    "VS_kn": "stw_kn",
    "Heading_GPS_deg": "cog_deg",
    "Heading_Gyro_deg": "heading_deg",
    "Rudder_Angle_deg": "rudder_deg",
    "h_M_m": "depth_m",
    "h_W_m": "chart_depth_m",
    "RPM": "rpm",
    "Qs_kNm": "torque_knm",
    "BHP_kW": "brake_power_kw",
    "Vwr_Rel_M_ms": "rel_wind_speed_ms",
    "psiwr_Rel_M_deg": "rel_wind_dir_deg",
    "Air_Temp_C": "air_temp_c",
    "Seawater_Temp_C": "sea_temp_c",
}
# The causes that the paper has no column for.
FURTHER_CAUSES = tuple(cause.name for cause in CAUSES if cause.name not in ("wind", "waves", "water"))


def resistance_column(cause: str) -> str:
    """The column's name for one of FURTHER_CAUSES."""
    return f"R_{cause.title()}_kN"


def row_table(detail: VoyageDetail) -> pl.DataFrame:
    """The table that --csv writes. A value that is unknown or was not corrected is null."""
    rows = detail.rows
    with np.errstate(all="ignore"):
        steps: Steps = {name: rows.logged.get(channel) for name, channel in _LOGGED.items()}
        steps |= _wind(rows.corrections) | _waves(rows.corrections) | _power(detail)
        resistance_n = rows.corrections.resistance_n
        steps |= {resistance_column(name): _kilo(resistance_n.get(name)) for name in FURTHER_CAUSES}
    numbers = {
        name: np.broadcast_to(np.nan if values is None else values, rows.logged.count).astype(np.float32)
        for name, values in steps.items()
    }
    table = pl.DataFrame(numbers).select(pl.when(pl.all().is_finite()).then(pl.all()))
    return table.select(
        pl.lit(spreadsheet_text(detail.result.id)).alias("voyage"),
        rows.logged.table["time"].alias("UTC"),
        _reason_by_row(detail).alias("filter_reason"),
        pl.all(),
    )


def filter_reasons(detail: VoyageDetail) -> list[str]:
    """For each of the voyage's filters, the text that says why a row is out."""
    reasons = []
    for outcome in detail.rows.verdicts:
        if outcome.name == "custom":
            reasons.append(f"fails {outcome.rule}")
        elif outcome.name == "excluded":
            reasons.append(f"excluded: {'; '.join(map(_exclusion_text, detail.rows.log.exclusions))}")
        else:
            reasons.append(outcome.name)
    return reasons


def _reason_by_row(detail: VoyageDetail) -> pl.Series:
    """Why each row is out. An excluded row gets the reason of its own period only."""
    rows, reasons = detail.rows, filter_reasons(detail)
    places, time_s = rows.reason.astype(np.int64), rows.logged.time_s
    for each in rows.log.exclusions:
        places[(time_s >= each.start.timestamp()) & (time_s <= each.end.timestamp())] = len(reasons)
        reasons.append(f"excluded: {_exclusion_text(each)}")
    return pl.Series([None, *map(spreadsheet_text, reasons)], dtype=pl.String).gather(places + 1)


def _exclusion_text(exclusion: Exclusion) -> str:
    return f"{exclusion.reason} ({exclusion.user})"


def _wind(corrections: Corrections) -> Steps:
    wind, steps, heading_deg = corrections.wind, corrections.steps, corrections.measured.heading_deg
    from_deg = None if wind is None or heading_deg is None else compass(wind.off_bow_deg + heading_deg)
    still_air_n = None
    if "wind_n" in steps:
        sog_ms = corrections.measured.sog_kn * KNOT_MS
        still_air_n = (
            0.5 * steps["air_kg_m3"] * corrections.profile.area_m2 * steps["head_coefficient"] * sog_ms**2
        )
    return {
        "Rho_A_kg_m3": steps.get("air_kg_m3"),
        "Vwt_True_ms": wind.speed_ms if wind else None,
        "psiwt_True_deg": from_deg,
        "Vwtref_True_ms": wind.at(corrections.profile.reference_height_m) if wind else None,
        "psiwtref_True_deg": from_deg,
        "Vwrref_Rel_ms": steps.get("relative_wind_ms"),
        "psiwrref_Rel_deg": steps.get("relative_wind_deg"),
        "Caa_0": steps.get("head_coefficient"),
        "Caa_psi": steps.get("wind_coefficient"),
        "RAA_Total_kN": None if still_air_n is None else (steps["wind_n"] + still_air_n) / 1000,
        "RAA_Ship_kN": _kilo(still_air_n),
        "RAA_kN": _kilo(steps.get("wind_n")),
    }


def _waves(corrections: Corrections) -> Steps:
    logged, heading_deg, waves = corrections.logged, corrections.measured.heading_deg, corrections.waves
    steps: Steps = {}
    for name, prefix, kind in (("Wave", "wave", "M"), ("Swell", "swell", "W"), ("Sea", "wind_wave", "W")):
        from_deg = logged.get(f"{prefix}_dir_deg")
        off_bow_deg = None if from_deg is None or heading_deg is None else compass(from_deg - heading_deg)
        steps |= {
            f"{name}_Height_{kind}_m": logged.get(f"{prefix}_height_m"),
            f"{name}_D_True_{kind}_deg": from_deg,
            f"{name}_D_Rel_{kind}_deg": off_bow_deg,
            f"{name}_Period_{kind}_s": logged.get(f"{prefix}_period_s"),
        }
    parts = waves.seas.parts if waves.seas else {}
    for part in ("swell", "sea"):
        whole_n, motion_n = waves.parts_n.get(part), None
        if waves.wave_model and part in parts:
            motion_n = waves.wave_model.resistance_n(
                part, parts[part], corrections.speed_ms, motion_only=True
            )
        reflection_n = None if whole_n is None or motion_n is None else whole_n - motion_n
        steps |= {
            f"RAW_{part.title()}_Motion_kN": _kilo(motion_n),
            f"RAW_{part.title()}_Reflection_kN": _kilo(reflection_n),
            f"RAW_{part.title()}_kN": _kilo(whole_n),
        }
    return steps | {
        "RAW_kN": _kilo(corrections.resistance_n.get("waves")),
        "Rho_S_kg_m3": corrections.steps.get("water_kg_m3"),
        "RAS_kN": _kilo(corrections.resistance_n.get("water")),
    }


def _power(detail: VoyageDetail) -> Steps:
    """Delivered powers, as in the paper. With learnt gains, Delp is more than Delta_R alone explains."""
    rows, ship, by_row = detail.rows, detail.rows.ship, detail.by_row
    delivered, efficiency = ship.engine.shaft_efficiency, rows.particulars.propulsive_efficiency
    xi_p = 0.0 if rows.method.follows_iso19030 else ship.propeller.load_variation_xi_p
    measured_kw, reference_kw = delivered * rows.measured.power_kw, delivered * by_row["corrected_kw"]
    ideal_kw = reference_kw / detail.to_reference
    ideal_kn = ideal_kw * efficiency / rows.corrections.speed_ms
    added_kn = sum(rows.corrections.resistance_n.values(), 0.0) / 1000
    return {
        "Psm_kW": rows.measured.power_kw,
        "Pdm_kW": measured_kw,
        "Delta_R_kN": added_kn if rows.corrections.resistance_n else None,
        "eta_Did": efficiency,
        "Xi_P": xi_p,
        "Rid_kN": ideal_kn,
        "eta_Dms": efficiency * (1 + xi_p * added_kn / ideal_kn),
        "Delp_kW": measured_kw - ideal_kw,
        "P_Did_kW": ideal_kw,
        "Delp_Disp_kW": ideal_kw - reference_kw,
        "P_Did_Ref_kW": reference_kw,
        "speed_used_kn": rows.measured.speed_kn,
        "expected_speed_kn": detail.curve.speed_kn(by_row["corrected_kw"]) if detail.curve else None,
        "performance_value_pct": by_row["value_pct"],
    }


def _kilo(values: Values | None) -> Values | None:
    return None if values is None else values / 1000
