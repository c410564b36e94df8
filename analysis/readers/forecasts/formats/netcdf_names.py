"""Which NetCDF variables are used: by the names of Copernicus, ERA5, GFS and WAVEWATCH, else by CF name."""

import re

from analysis.readers.forecasts.fields import SEA_SYSTEMS
from analysis.readers.forecasts.formats.unit_names import is_of_another_kind

_BY_NAME = {
    "wave_height": "vhm0 swh hs htsgw htsgwsfc thgt wave_height wave_height_m"
    " significant_height_of_combined_wind_waves_and_swell"
    " significant_height_of_combined_wind_waves_and_swell_surface",
    "wave_period": "vtm01 mp1 t01 tm01 wave_period_s",
    "wave_energy_period": "vtm10 mwp t0m1 tm10 mean_wave_period",
    "wave_zero_period": "vtm02 mp2 t02 tm02",
    "wave_peak_period": "vtpk pp1d tp perpw perpwsfc tper peak_wave_period primary_wave_mean_period_surface",
    "wave_dir": "vmdr mwd mean_wave_direction wave_dir_deg",
    "wave_peak_dir": "vped dirpw dirpwsfc tdir primary_wave_direction_surface",
    "wind_wave_height": "vhm0_ww shww wvhgtsfc whgt phs0",
    "wind_wave_period": "vtm01_ww p1ww",
    "wind_wave_energy_period": "mpww",
    "wind_wave_peak_period": "wvpersfc wper ptp0",
    "wind_wave_dir": "vmdr_ww mdww wvdirsfc pdir0",
    "swell_height": "shts shgt",
    "swell_period": "p1ps",
    "swell_energy_period": "mpts",
    "swell_peak_period": "sper",
    "swell_dir": "mdts sdir",
    **{
        f"swell{n}_{kind}": names.format(n)
        for n in (1, 2, 3)
        for kind, names in {
            "height": "vhm0_sw{0} swh{0} swell_{0} phs{0}",
            "period": "vtm01_sw{0}",
            "energy_period": "mwp{0}",
            "peak_period": "swper_{0} ptp{0}",
            "dir": "vmdr_sw{0} mwd{0} swdir_{0} pdir{0}",
        }.items()
    },
    "wind_u": "u10 10u u10m uwnd ugrd10m ugrdsfc 10m_u_component_of_wind"
    " u-component_of_wind_height_above_ground",
    "wind_v": "v10 10v v10m vwnd vgrd10m vgrdsfc 10m_v_component_of_wind"
    " v-component_of_wind_height_above_ground",
    "wind_speed": "si10 ws10 windsfc",
    "wind_dir": "wdir10 wdirsfc",
    "current_u": "utotal uo water_u ucur",  # the total has tides and wave drift in it
    "current_v": "vtotal vo water_v vcur",
    "sea_temp": "sst thetao analysed_sst water_temp tos sea_surface_temperature",
}
_SYSTEMS = {
    "wave": "wave", "wind_wave": "wind_wave", "swell_wave": "swell",
    "primary_swell_wave": "swell1", "secondary_swell_wave": "swell2", "tertiary_swell_wave": "swell3",
}  # fmt: skip
_MOMENT = "mean_period_from_variance_spectral_density_{}_frequency_moment"
_WAVE_KINDS = {
    "significant_height": "height",
    "mean_period": "period",
    "period": "period",
    _MOMENT.format("first"): "period",
    _MOMENT.format("inverse"): "energy_period",
    _MOMENT.format("second"): "zero_period",
    "zero_upcrossing_period": "zero_period",
    "period_at_variance_spectral_density_maximum": "peak_period",
    "from_direction": "dir",
    "mean_from_direction": "dir",
    "to_direction": "dir",
    "from_direction_at_variance_spectral_density_maximum": "peak_dir",
}
_BY_STANDARD_NAME = {
    **{
        f"sea_surface_{words}_{kind_words}": f"{system}_{kind}"
        for words, system in _SYSTEMS.items()
        for kind_words, kind in _WAVE_KINDS.items()
    },
    "eastward_wind": "wind_u",
    "northward_wind": "wind_v",
    "wind_speed": "wind_speed",
    "wind_from_direction": "wind_dir",
    "wind_to_direction": "wind_dir",
    "eastward_sea_water_velocity": "current_u",
    "northward_sea_water_velocity": "current_v",
    "surface_eastward_sea_water_velocity": "current_u",
    "surface_northward_sea_water_velocity": "current_v",
    "sea_water_speed": "current_speed",
    "sea_water_velocity_to_direction": "current_dir",
    "direction_of_sea_water_velocity": "current_dir",
    "sea_surface_temperature": "sea_temp",
    "sea_surface_foundation_temperature": "sea_temp",
    "sea_water_temperature": "sea_temp",
    "sea_water_potential_temperature": "sea_temp",
}
_RANKED = {
    name: (quantity, rank) for quantity, names in _BY_NAME.items() for rank, name in enumerate(names.split())
}
_NOT_THE_WHOLE = re.compile(r"tide|stokes|bias|err|sdd|std|anomal|bottom|gust|100|max")
_OTHER_THINGS = re.compile(
    r"precipitation|\brain|snow|vorticity|flux|pressure|air.temperature", re.IGNORECASE
)
_IN_STANDARD_NAME = {  # by how the quantity's name begins
    SEA_SYSTEMS: re.compile("wave|swell"),
    ("wind",): re.compile("wind"),
    ("current",): re.compile("velocity|current"),
    ("sea_temp",): re.compile("temp"),
}


def netcdf_quantity(name: str, standard_name: str, long_name: str, unit: str) -> tuple[str, int] | None:
    """The quantity, and a rank among variables that offer it: lowest is best.

    Short names clash: `tp` is a peak period or rain, `hs` waves or snow, `vo` a current or vorticity.
    """
    standard = _BY_STANDARD_NAME.get(standard_name)
    if name.lower() not in _RANKED:
        return (standard, len(_RANKED)) if standard and not _NOT_THE_WHOLE.search(name.lower()) else None
    quantity, rank = _RANKED[name.lower()]
    agrees = "_" not in standard_name or _fits_standard_name(quantity, standard_name)  # ERA5 has "unknown"
    if standard:
        # WAVEWATCH III gives the whole sea's periods a wind sea's standard name. Trust the short name there.
        is_part = quantity.startswith("wave") and standard.startswith(("swell", "wind_wave_height"))
        return (quantity, rank) if agrees and not is_part else (standard, len(_RANKED))
    is_other = _OTHER_THINGS.search(f"{standard_name} {long_name}") or is_of_another_kind(quantity, unit)
    return (quantity, rank) if agrees and not is_other else None


def _fits_standard_name(quantity: str, standard_name: str) -> bool:
    words = next(words for starts, words in _IN_STANDARD_NAME.items() if quantity.startswith(starts))
    return words.search(standard_name.lower()) is not None
