"""The main engines' power and speed in an OVD log abstract."""

import numpy as np

from analysis.readers.logs.standards.fields import Field, Fields
from analysis.readers.logs.standards.reports import per_hour

_GENERATOR_EFFICIENCY = 0.9  # of a shaft generator with its converter


def engine_means(fields: Fields, hours: Field) -> dict[str, Field]:
    """Over the steaming hours."""
    work = per_hour(_of_all_engines(fields, "work", "kWh"), hours)
    brake_kw = work.where(work.values > 0).otherwise(_load_kw(fields, "averageload"))
    generated_kw = per_hour(_of_all_engines(fields, "shaftgenwork", "kWh"), hours)
    return {
        "brake_power_kw": _for_propulsion(fields, brake_kw, generated_kw),
        "rpm": fields.numbers("Average_Propeller_Speed", "rpm", "rpm"),
    }


def engine_snapshots(fields: Fields) -> dict[str, Field]:
    generated_kw = _of_all_engines(fields, "shaftgenpower", "kW")
    speeds = _each_engine(fields, "speedrpm", "rpm")
    rpm, flow_t_h = fields.total(speeds), _of_all_engines(fields, "currentconsumption", "t/h")
    turning = np.sum([each.values > 0 for each in speeds], axis=0)
    return {
        "brake_power_kw": _for_propulsion(fields, _load_kw(fields, "load"), generated_kw),
        "rpm": rpm.becomes(rpm.values / np.maximum(turning, 1)),
        "fuel_kg_h": flow_t_h.becomes(1000 * flow_t_h.values),
    }


def _each_engine(fields: Fields, key: str, unit: str) -> list[Field]:
    return [fields.within(found[0], 1e9, unit) for found in fields.matching(rf"me\d{key}")]


def _of_all_engines(fields: Fields, key: str, unit: str) -> Field:
    return fields.total(_each_engine(fields, key, unit))


def _load_kw(fields: Fields, key: str) -> Field:
    """The engines that ever run are taken to be alike, and to share the ship's MCR."""
    load_kw = _of_all_engines(fields, key, "kW")
    shares = [each for each in _each_engine(fields, f"{key}percentage", "% MCR") if (each.values > 0).any()]
    share_pct = fields.total(shares)
    if mcr_kw := fields.ship.engine.mcr_kw:
        by_share = share_pct.becomes(share_pct.values / 100 * mcr_kw / max(len(shares), 1))
        return load_kw.where(load_kw.values > 0).otherwise(by_share).otherwise(load_kw)
    if shares and not load_kw.is_given:
        message = f"{share_pct.names} is not used: it needs engine.mcr_kw in ship.toml."
        fields.say("assumed", message, channel="brake_power_kw")
    return load_kw


def _for_propulsion(fields: Fields, brake_kw: Field, generated_kw: Field) -> Field:
    if not (generated_kw.values > 0).any():
        return brake_kw
    if brake_kw.is_given:
        message = (
            f"{generated_kw.names} is taken off the power, at {100 * _GENERATOR_EFFICIENCY:.0f} % efficiency."
        )
        fields.say("assumed", message, channel="brake_power_kw")
    else:
        message = f"The fuel for {generated_kw.names} counts as propulsion, since no power is reported."
        fields.say("assumed", message, channel="fuel_kg_h")
    taken_kw = np.nan_to_num(generated_kw.values) / _GENERATOR_EFFICIENCY
    return brake_kw.becomes((brake_kw.values - taken_kw).clip(0), generated_kw)
