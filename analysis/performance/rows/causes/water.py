"""Added resistance in water that is colder or denser than the reference, by ISO 15016."""

import numpy as np

from analysis.findings import Finding
from analysis.performance.rows.causes.cause import Correction, SpeedLossCause, VoyageInputs
from analysis.physics import water
from analysis.units import KNOT_MS


def _correct(voyage: VoyageInputs) -> Correction:
    logged, method, wanted = voyage.logged, voyage.method, voyage.settings.water_correction
    if wanted == "off" or method.decomposes or (wanted == "auto" and not method.corrects_water):
        return Correction("not corrected")
    usual_c = logged.typical(logged.get("sea_temp_c"))
    if usual_c is None:
        note = Finding("skipped", "Water temperature was not corrected: it is not logged.", "note")
        return Correction("not corrected: it is not logged", findings=[note])
    temperature_c = np.nan_to_num(logged.values("sea_temp_c"), nan=usual_c)
    density, viscosity = (each.astype(np.float32) for each in water.sea_water(temperature_c))
    if (logged_density := logged.get("sea_density_kg_m3")) is not None:
        viscosity = np.where(
            np.isnan(logged_density), viscosity, water.viscosity_at_density(temperature_c, logged_density)
        )
        density = np.where(np.isnan(logged_density), density, logged_density)
    curve, speed_ms = voyage.loading.curve, voyage.speed_ms
    calm_kw = voyage.measured.power_kw if curve is None else curve.power_kw(speed_ms / KNOT_MS)
    reference = water.sea_water(water.REFERENCE_TEMPERATURE_C)
    added_n = water.added_water_resistance(
        speed_ms,
        voyage.particulars.lpp_m,
        voyage.wetted_m2,
        1000 * calm_kw * voyage.particulars.propulsive_efficiency / speed_ms,
        (density, viscosity),
        (float(reference[0]), float(reference[1])),
    )
    return Correction("ISO 15016, to 15 C", {"water": added_n}, steps={"water_kg_m3": density})


# The gain is 1.45 because the formula leaves out the form factor and the propeller's loss under load, each
# about 1.2. It is almost fixed: the sea warms or cools steadily along a passage while the hull also fouls, so
# a fit would confuse the two.
WATER = SpeedLossCause(
    "water", ".", _correct, random_error=0.0, systematic_error=0.3, gain_sd=0.02, gain=1.45
)
