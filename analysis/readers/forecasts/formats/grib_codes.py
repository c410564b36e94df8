"""Which GRIB parameters are used: WMO table 2 and ECMWF's tables for GRIB1, WMO table 4.2 for GRIB2."""

_WMO_1 = {
    31: "wind_dir", 32: "wind_speed", 33: "wind_u", 34: "wind_v",
    47: "current_dir", 48: "current_speed", 49: "current_u", 50: "current_v", 80: "sea_temp",
    100: "wave_height", 101: "wind_wave_dir", 102: "wind_wave_height", 103: "wind_wave_model_period",
    104: "swell_dir", 105: "swell_height", 106: "swell_model_period",
    107: "wave_peak_dir", 108: "wave_peak_period",
}  # fmt: skip
_ECMWF_1 = {
    128: {34: "sea_temp", 165: "wind_u", 166: "wind_v", 207: "wind_speed"},
    140: {
        121: "swell1_height", 122: "swell1_dir", 123: "swell1_energy_period",
        124: "swell2_height", 125: "swell2_dir", 126: "swell2_energy_period",
        127: "swell3_height", 128: "swell3_dir", 129: "swell3_energy_period",
        220: "wave_period", 221: "wave_zero_period", 223: "wind_wave_period", 224: "wind_wave_zero_period",
        226: "swell_period", 227: "swell_zero_period", 229: "wave_height", 230: "wave_dir",
        231: "wave_peak_period", 232: "wave_energy_period",
        234: "wind_wave_height", 235: "wind_wave_dir", 236: "wind_wave_energy_period",
        237: "swell_height", 238: "swell_dir", 239: "swell_energy_period", 245: "wind_speed", 249: "wind_dir",
    },
    151: {131: "current_u", 132: "current_v"},
}  # fmt: skip
_WMO_2 = {
    (0, 2): {0: "wind_dir", 1: "wind_speed", 2: "wind_u", 3: "wind_v"},
    (10, 0): {
        3: "wave_height", 4: "wind_wave_dir", 5: "wind_wave_height", 6: "wind_wave_model_period",
        7: "swell_dir", 8: "swell_height", 9: "swell_model_period",
        10: "wave_peak_dir", 11: "wave_peak_period",  # the table says mean, but it is 1 / peak frequency
        14: "wave_dir", 15: "wave_energy_period",
        25: "wave_period", 26: "wind_wave_period", 27: "swell_period",
        28: "wave_zero_period", 29: "wind_wave_zero_period", 30: "swell_zero_period",
        34: "wave_peak_period", 35: "wind_wave_peak_period", 36: "swell_peak_period",
        40: "wind_speed", 41: "wind_dir", 46: "wave_peak_dir",
        47: "swell1_height", 48: "swell2_height", 49: "swell3_height",
        50: "swell1_model_period", 51: "swell2_model_period", 52: "swell3_model_period",
        53: "swell1_dir", 54: "swell2_dir", 55: "swell3_dir",
        65: "swell1_peak_period", 66: "swell2_peak_period", 67: "swell3_peak_period",
        68: "swell1_peak_dir", 69: "swell2_peak_dir", 70: "swell3_peak_dir",
        71: "wind_wave_peak_dir", 72: "swell_peak_dir", 74: "swell_dir", 75: "wind_wave_dir",
    },
    (10, 1): {
        0: "current_dir", 1: "current_speed", 2: "current_u", 3: "current_v", 5: "current_u", 6: "current_v",
    },
    (10, 3): {0: "sea_temp", 14: "current_u", 15: "current_v"},
}  # fmt: skip

_NCEP_2 = {(10, 0, 25): "wave_zero_period"}  # as WAVEWATCH III's ww3_grib writes it
EAST_AND_NORTH = {(10, 1, 5), (10, 1, 6), (10, 3, 14), (10, 3, 15)}  # never along a projected grid

ECMWF, _NCEP, _US_NAVY = 98, 7, 58
_WAVEWATCH_CENTRES = (_NCEP, _US_NAVY)


def grib1_quantity(centre: int, sub_centre: int, table: int, parameter: int) -> str | None:
    if table < 128:
        return _with_period_kind(_WMO_1.get(parameter), centre)
    if ECMWF in (centre, sub_centre) or table == 140:
        return _ECMWF_1.get(table, {}).get(parameter)
    return _with_period_kind(_WMO_1.get(parameter), centre) if centre == _NCEP else None


def grib2_quantity(centre: int, discipline: int, category: int, parameter: int) -> str | None:
    if centre == _NCEP and (own := _NCEP_2.get((discipline, category, parameter))):
        return own
    return _with_period_kind(_WMO_2.get((discipline, category), {}).get(parameter), centre)


def _with_period_kind(quantity: str | None, centre: int) -> str | None:
    """A wind sea's or swell's "mean period" is the peak in WAVEWATCH III, and the energy period in WAM."""
    return quantity and quantity.replace("model", "peak" if centre in _WAVEWATCH_CENTRES else "energy")
