"""One row's calculation, step by step, from the same table that --csv writes."""

import math
from collections.abc import Mapping
from typing import Any

from analysis.formatting import figure
from analysis.reports.row_table import FURTHER_CAUSES, resistance_column
from analysis.workspace.voyage_detail import VoyageDetail


def calculation_steps(detail: VoyageDetail, row: Mapping[str, Any]) -> list[tuple[str, str]]:
    """A heading, or none, and a line of text each."""

    def n(name: str, digits: int = 1) -> str:
        return figure(row[name], digits)

    rows, seas = detail.rows, detail.rows.corrections.waves.seas
    models = {cause: each.model for cause, each in rows.corrections.by_cause.items()}
    measured, profile = rows.measured, rows.corrections.profile
    steps = [
        (
            "Logged",
            f"speed {n('speed_used_kn', 2)} kn ({measured.speed_source}), over ground {n('VG_kn', 2)} kn",
        ),
        ("", f"power {n('Psm_kW', 0)} kW ({measured.power_source}), delivered {n('Pdm_kW', 0)} kW"),
        ("Wind", models["wind"]),
    ]
    if "wind" in rows.corrections.resistance_n and row["psiwrref_Rel_deg"] is None:
        steps.append(("", f"true {n('Vwt_True_ms')} m/s; the mean over all directions is {n('RAA_kN')} kN"))
    elif "wind" in rows.corrections.resistance_n:
        steps += [
            (
                "",
                f"true {n('Vwt_True_ms')} m/s from {n('psiwt_True_deg', 0)}; "
                f"at {profile.reference_height_m:.0f} m {n('Vwtref_True_ms')} m/s",
            ),
            (
                "",
                f"felt there {n('Vwrref_Rel_ms')} m/s at {n('psiwrref_Rel_deg', 0)}; "
                f"air {n('Rho_A_kg_m3', 3)} kg/m3; {profile.area_m2:.0f} m2",
            ),
            (
                "",
                f"C {n('Caa_psi', 2)}: {n('RAA_Total_kN')} - still air (C "
                f"{n('Caa_0', 2)}) {n('RAA_Ship_kN')} = {n('RAA_kN')} kN",
            ),
        ]
    steps.append(("Waves", models["waves"]))
    for part, sea in (seas.parts if seas else {}).items():
        at, name = row["row"], f"RAW_{part.title()}"
        state = (
            f"{figure(sea.height_m[at], 1)} m {figure(sea.period_s[at], 1)} "
            f"s at {figure(sea.off_bow_deg[at], 0)}"
        )
        if math.isnan(sea.off_bow_deg[at]):
            mean = f"{figure(sea.height_m[at], 1)} m; the mean over all directions is {n(name + '_kN')} kN"
            steps.append(("", f"{part} {mean}"))
            continue
        steps.append(
            (
                "",
                f"{part} {state}: motion {n(name + '_Motion_kN')} + reflection "
                f"{n(name + '_Reflection_kN')} = {n(name + '_kN')} kN",
            )
        )
    water = f"{n('Seawater_Temp_C')} C, {n('Rho_S_kg_m3')} kg/m3: {n('RAS_kN')} kN"
    steps.append(("Water", water if "water" in rows.corrections.resistance_n else models["water"]))
    steps += [
        (cause.title(), f"{models[cause]}: {n(resistance_column(cause))} kN")
        for cause in FURTHER_CAUSES
        if cause in rows.corrections.resistance_n
    ]
    if rows.decomposition is not None:
        steps.append(("Power", f"MISO puts {n('Delp_kW', 0)} kW on wind and waves"))
    else:
        speed = "speed over ground" if rows.method.follows_iso19030 else "speed"
        learnt = ", x learnt gains" * (detail.calibration is not None)
        steps.append(
            (
                "Power",
                f"{n('Delta_R_kN')} kN x {speed} / efficiency "
                f"{n('eta_Did', 2)}{learnt} = {n('Delp_kW', 0)} kW",
            )
        )
    weights = (
        f"{rows.loading.displacement_t[row['row']]:,.0f} t to the "
        f"curve's {rows.loading.curve_displacement_t:,.0f} t"
    )
    return [
        *steps,
        (
            "",
            f"{n('Pdm_kW', 0)} - {n('Delp_kW', 0)} = {n('P_Did_kW', 0)} "
            f"kW in calm water; load variation {n('Xi_P', 2)}",
        ),
        ("Loading", f"{weights}: {n('P_Did_Ref_kW', 0)} kW"),
        (
            "Result",
            f"the curve gives {n('expected_speed_kn', 2)} kn for that; "
            f"she made {n('speed_used_kn', 2)} kn: {n('performance_value_pct')} %",
        ),
    ]
