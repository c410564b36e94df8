"""The main engines' power and speed in an OVD log abstract."""

import numpy as np

from analysis.readers.logs.standards.fields import ReportField, ReportFields
from analysis.readers.logs.standards.reports import per_hour

_GENERATOR_EFFICIENCY = 0.9  # of a shaft generator with its converter; by judgement


def engine_means(fields: ReportFields, hours: ReportField) -> dict[str, ReportField]:
    """Mean brake power and shaft speed over the steaming hours."""
    work = per_hour(_of_all_engines(fields, "work", "kWh"), hours)
    brake_kw = work.where(work.values > 0).filled_from(_load_kw(fields, "averageload"))
    generated_kw = per_hour(_of_all_engines(fields, "shaftgenwork", "kWh"), hours)
    return {
        "brake_power_kw": _for_propulsion(fields, brake_kw, generated_kw),
        "rpm": fields.numbers("Average_Propeller_Speed", "rpm", "rpm"),
    }


def engine_snapshots(fields: ReportFields) -> dict[str, ReportField]:
    generated_kw = _of_all_engines(fields, "shaftgenpower", "kW")
    speeds = _each_engine(fields, "speedrpm", "rpm")
    rpm, flow_t_h = fields.total(speeds), _of_all_engines(fields, "currentconsumption", "t/h")
    turning = np.sum([each.values > 0 for each in speeds], axis=0)
    return {
        "brake_power_kw": _for_propulsion(fields, _load_kw(fields, "load"), generated_kw),
        "rpm": rpm.with_values(rpm.values / np.maximum(turning, 1)),
        "fuel_kg_h": flow_t_h.with_values(1000 * flow_t_h.values),
    }


def _each_engine(fields: ReportFields, key: str, unit: str) -> list[ReportField]:
    return [fields.in_range(found[0], 1e9, unit) for found in fields.matching(rf"me\d{key}")]


def _of_all_engines(fields: ReportFields, key: str, unit: str) -> ReportField:
    return fields.total(_each_engine(fields, key, unit))


def _load_kw(fields: ReportFields, key: str) -> ReportField:
    """The engines' power. For a load in per cent, those that ever run are taken to share MCR equally."""
    load_kw = _of_all_engines(fields, key, "kW")
    shares = [each for each in _each_engine(fields, f"{key}percentage", "% MCR") if (each.values > 0).any()]
    share_pct = fields.total(shares)
    if mcr_kw := fields.ship.engine.mcr_kw:
        by_share = share_pct.with_values(share_pct.values / 100 * mcr_kw / max(len(shares), 1))
        return load_kw.where(load_kw.values > 0).filled_from(by_share).filled_from(load_kw)
    if shares and not load_kw.is_given:
        message = f"{share_pct.names} is not used: it needs engine.mcr_kw in ship.toml."
        fields.add_finding("assumed", message, channel="brake_power_kw")
    return load_kw


def _for_propulsion(fields: ReportFields, brake_kw: ReportField, generated_kw: ReportField) -> ReportField:
    """The brake power, less what drives a shaft generator."""
    if not (generated_kw.values > 0).any():
        return brake_kw
    if brake_kw.is_given:
        message = (
            f"{generated_kw.names} is taken off the power, at {100 * _GENERATOR_EFFICIENCY:.0f} % efficiency."
        )
        fields.add_finding("assumed", message, channel="brake_power_kw")
    else:
        message = f"The fuel for {generated_kw.names} counts as propulsion, since no power is reported."
        fields.add_finding("assumed", message, channel="fuel_kg_h")
    taken_kw = np.nan_to_num(generated_kw.values) / _GENERATOR_EFFICIENCY
    return brake_kw.with_values((brake_kw.values - taken_kw).clip(0), generated_kw)
