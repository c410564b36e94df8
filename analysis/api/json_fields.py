"""The JSON of every result. Only the fields that are declared here are written.

A field may be added, but never renamed or removed. docs/json.md describes each, and a test holds that.
"""

import datetime
import math
from pathlib import Path
from typing import Any

from analysis.dates import in_utc
from analysis.performance.results import SpeedLoss

_ALTERNATIVE = (
    "speed_kn attained_speed_kn ispi verdict reasons turn_danger_ispi turns_through_worse "
    "turns_through_beam is_opened"
)
_TOTALS = (
    "counted_from counted_until logged_share hours_at_sea hours_in_port hours_unknown distance_nm "
    "estimated_distance_nm mean_speed_kn mean_rpm slip_pct fuel_t estimated_fuel_t fuel_in_port_t co2_t fuels"
)
_CHARTER_FIGURES = (
    "is_assessable good_weather_hours good_weather_distance_nm good_weather_speed_kn good_weather_fuel_t_day "
    "current_deducted_kn performance_hours allowed_hours time_lost_h time_gained_h performance_fuel_t "
    "allowed_fuel_t fuel_over_t fuel_saved_t auxiliary_over_t auxiliary_saved_t claim"
)
# By the name of the class, so that writing one result does not import all the others.
JSON_FIELDS = {
    "Finding": "kind level message channel",
    # analyze
    "ShipAnalysis": "ship simulated method voyages hull gains findings",
    "FleetAnalysis": "ships unread",
    "FleetShip": "ship simulated method voyages hull gains findings standing",
    "ShipStanding": (
        "name folder hull_date hull_pct hull_uncertainty_pct extra_fuel_t_day extra_cost_day currency "
        "cleaning last_cleaning is_cleaning_recorded cii_year cii_share_of_year attained_cii "
        "required_cii rating rating_with_gaps"
    ),
    "UnreadShip": "folder error",
    "ReviewedVoyage": (
        "id start end condition rows rows_used hours_used performance_value_pct uncertainty_pct is_sound "
        "own_baseline variant verdict speed_kn extra_power_pct extra_power_kw extra_fuel_t_day draught_m "
        "hull_pct hull_uncertainty_pct iso_uncertainty_pct speed_loss_kn fouling findings filters days "
        "exclusions status notes from_port to_port"
    ),
    "SpeedLoss": "total hull wind waves water current",
    "Fouling": "value_pct uncertainty_pct since after",
    "FilterCount": "name rule rows enabled",
    "DayResult": "day hours_used performance_value_pct uncertainty_pct",
    "Exclusion": "start end reason user",
    "Note": "user time text",
    "HullHistory": "date value_pct uncertainty_pct steps fouling rate cleaning",
    "HullStep": "date size_pct uncertainty_pct event",
    "FoulingRate": "pct_per_month uncertainty_pct_per_month since after",
    "CleaningAdvice": (
        "verdict reason trigger_pct extra_fuel_t_day extra_co2_t_day extra_cost_day gain_pct won_back_share "
        "own_cleanings saved_fuel_t_day fuel_price_per_t cleaning_cost currency payback"
    ),
    "Payback": "days soonest_days latest_days sea_share",
    "Gain": "cause value uncertainty",
    # account
    "ShipAccount": "ship simulated voyages years total cii_ship_type cii_capacity findings",
    "Totals": _TOTALS,
    "FuelUse": "consumer grade fuel_t co2_t estimated_t",
    "VoyageAccount": (
        f"id start end from_port to_port from_position to_position condition {_TOTALS} gap_h cargo_t eeoi "
        "fuel_split stocks findings days"
    ),
    "DayAccount": f"{_TOTALS} lat lon on_board_t",
    "FuelSplit": "calm_water_t weather_t hull_t hull_uncertainty_t not_analysed_t",
    "StockCheck": "grade hours stock_fall_t burnt_t difference_t on_board_t",
    "YearAccount": (
        f"year complete share_of_year {_TOTALS} eeoi attained_cii required_cii boundaries rating no_rating "
        "to_better to_worse with_gaps knot_less cleaned findings"
    ),
    "CiiMargin": "rating boundary_cii change_pct change_co2_t",
    "CiiCase": "attained_cii rating change_pct",
    # charter
    "CharterResult": (
        "ship simulated voyage loading speed_kn fuel_t_day auxiliary_fuel_t_day currency distance_nm "
        f"passage_hours weather_source {_CHARTER_FIGURES} by_log by_hindcast terms findings"
    ),
    "WeatherAssessment": f"{_CHARTER_FIGURES} periods findings",
    "CharterPeriod": (
        "start end counts kind hours distance_nm speed_kn fuel_t_day wind_kn wave_m current_kn note"
    ),
    "CharterTerm": (
        "name value meaning other_value other_meaning other_time_lost_h other_time_gained_h "
        "other_fuel_over_t other_fuel_saved_t"
    ),
    # report
    "VoyageReport": "voyage text html",
    # indicators
    "ShipIndicators": "ship simulated method docking_months maintenance_months trigger_pct indicators",
    "Indicator": (
        "kind title event value_pct uncertainty_pct iso_uncertainty_pct power_pct power_uncertainty_pct "
        "reference evaluation verdict reason findings"
    ),
    "ShipEvent": "day kind",
    "Period": "start end first last voyages hours value_pct uncertainty_pct short",
    # fit-curve
    "FittedCurves": "ship method trial curves",
    "FittedCurve": (
        "condition accepted refusal saved start end hours factor exponent r_squared speed_kn power_kw "
        "voyages findings"
    ),
    # init
    "NewShip": "file log_files columns conditions findings",
    "ProposedCondition": "name draught_fore_m draught_aft_m",
    "NewFleet": "ships",
    # inspect
    "LogSummary": "rows start end time_column channels unused findings logbook ports",
    "ChannelSummary": "column unit count min max",
    "LogbookTotal": "item consumer grade column count value",
    # rao
    "Rao": "condition speed_kn froude_number wave_angle_deg gm_m rows findings",
    "RaoRow": "wavelength_ratio encounter_period_s heave pitch roll sway yaw added_resistance",
    # safety
    "SafetyResult": (
        "condition wave_angle_deg wave_height_m gm_m gm_estimated roll_period_s engine_mode speed_kn ispi "
        "verdict governing factors speed_loss_kn rpm_drop attained_speed_kn linear_speed_loss_kn "
        "linear_rpm_drop rpm power_kw fuel_kg_h wave_resistance_n wind_resistance_n warnings findings doubts "
        "reasons ispi_note roll_rms_deg bridge_lateral_rms_g parametric_index crest_gm_share alternatives "
        "nothing_is_safe advice"
    ),
    "Factor": "name label dangerousness relative_dangerousness rms limit unit",
    "Reason": "kind level message label",
    "AdvisedChange": f"turn_deg kind {_ALTERNATIVE}",
    # forecast
    "PassagePlan": (
        "route condition speed_kn distance_nm verdict headline depart eta calm_eta delay_h fuel_t "
        "calm_fuel_t unknown_h steps stretches findings forecast_end departures co2_t co2_t_per_fuel_t "
        "speeds for_eta"
    ),
    "PassageStep": (
        "time utc_offset_h lat lon distance_nm course_deg heading_deg ordered_speed_kn stw_kn sog_kn "
        "wave_height_m wave_period_s wave_dir_deg wind_speed_ms wind_dir_deg current_speed_kn "
        "current_dir_deg speed_loss_kn rpm_drop ispi governing warnings verdict reasons ispi_note "
        "share_of_limit"
    ),
    "ExplainedStretch": (
        "start end lat lon worst_ispi cause cleared advice remedy caution_remains share_of_limit by_speed "
        "by_course heave_to"
    ),
    "PassageAdvice": (
        "speed_kn course_change_deg start end cost_h worst_ispi past_forecast course_deg turn rejoin "
        "caution_remains"
    ),
    "Alternative": f"kind course_deg {_ALTERNATIVE}",
    "Departure": "depart eta hours fuel_t co2_t verdict danger_h unknown_h worst_ispi",
    "SpeedOption": (
        "speed_kn limit eta hours fuel_t co2_t extra_fuel_t extra_co2_t verdict danger_h beyond_forecast_h"
    ),
    "ExplainedEta": (
        "required_eta outcome headline slowest slowest_without_danger earliest lowest_speed_kn "
        "highest_speed_kn"
    ),
    # fetch
    "FetchedForecast": "file points covered_nm route_nm sent_bytes received_bytes",
    # replay
    "VoyageReplay": "voyage condition headline speed_loss_difference_kn rpm_drop_difference hours findings",
    "ReplayHour": (
        "time wave_height_m wind_speed_ms predicted_speed_loss_kn actual_speed_loss_kn predicted_rpm_drop "
        "actual_rpm_drop"
    ),
}


def to_json(result: object) -> Any:
    """The dicts and lists that a command prints with --json, from its result or a part of that.

    Numbers keep seven digits, NaN becomes None, and times become text in UTC.
    """
    if isinstance(result, float):
        return float(f"{result:.7g}") if math.isfinite(result) else None
    if isinstance(result, str | int | None):
        return result
    if isinstance(result, list | tuple):
        return [to_json(each) for each in result]
    if names := JSON_FIELDS.get(type(result).__name__):
        fields = {name: to_json(getattr(result, name)) for name in names.split()}
        # Each cause of speed loss has a field, so that a new correction needs no line here.
        return fields | to_json(result.by_cause) if isinstance(result, SpeedLoss) else fields
    if isinstance(result, dict):
        return {str(key): to_json(value) for key, value in result.items()}
    if isinstance(result, datetime.datetime):
        return in_utc(result).strftime("%Y-%m-%dT%H:%M:%SZ")
    if isinstance(result, datetime.date | Path):
        return str(result)
    if hasattr(result, "tolist"):  # a numpy number or array
        return to_json(result.tolist())
    raise TypeError(f"{type(result).__name__} has no JSON form: no command prints it")
