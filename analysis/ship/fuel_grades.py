"""[fuel.GRADE]: the grades of fuel, their names in logs, their lower calorific values and their CO2."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from pydantic import Field

from analysis.ship.section import Section

HEAVY_FUEL_MJ_KG = 40.2
HEAVY_FUEL_CO2_T_PER_T = 3.114
OTHER_FUEL = "other"
_SAME_KIND_WITHIN = 0.15  # by judgement: calorific values further apart than this share are different fuels


@dataclass(frozen=True)
class _Grade:
    """`pattern` matches a name in lower case, without spaces. Grades of one kind share `kind_mj_kg`."""

    pattern: str
    lcv_mj_kg: float | None = None
    kind_mj_kg: float | None = None


# The values are those of IMO resolution MEPC.364(79), and the names ending in 2020 are DNV's.
# If names match several grades, as "LPG butane" does, the first wins. "D/O" in a header arrives as "dpero".
GRADES = {
    "biofuel": _Grade(r"bio.*|b\d{1,3}([a-z].*)?|fame|hvo"),
    "propane": _Grade("propane|lpgp(ropane)?", 46.3, 46.0),
    "butane": _Grade("butane|lpgb(utane)?", 45.7, 46.0),
    "LPG": _Grade("lpg", 46.0, 46.0),  # between propane and butane
    "ethane": _Grade("ethane", 46.4, 46.0),
    "methanol": _Grade("methanol|meoh", 19.9, 19.9),
    "ethanol": _Grade("ethanol", 26.8, 26.8),
    "LNG": _Grade("lng|(lng)?methane|bog|gas", 48.0, 48.0),
    "VLSFO": _Grade("vlsfo", HEAVY_FUEL_MJ_KG, 41.2),  # these three names give only the sulphur content
    "ULSFO": _Grade("ulsfo", 41.2, 41.2),
    "LSFO": _Grade("lsfo", HEAVY_FUEL_MJ_KG, 41.2),
    "LFO": _Grade(r"([uv]?ls)?lfo(2020)?|lightfuel(oil)?|rm[abd]\d*", 41.2, 41.2),
    "HFO": _Grade(
        r"(hs|[uv]?ls)?hfo\d*|hsfo|[uv]lsfo2020|ifo\d*|mfo|rm[efghk]\d*|heavyfuel(oil)?|schwerol",
        HEAVY_FUEL_MJ_KG,
        41.2,
    ),
    "MGO": _Grade("(pilot|[uv]?ls)?m?go(2020)?|pilotfuel|(marine)?gasoil|dm[axz]", 42.7, 42.7),
    "MDO": _Grade("(pilot|[uv]?ls)?m?do(2020)?|doc|dpero|dfo|(marine)?diesel(oil)?|dm[bc]", 42.7, 42.7),
    OTHER_FUEL: _Grade("other|ammonia|lbg"),
}
# Tonnes of CO2 from a tonne of fuel, by MEPC.364(79). Biofuel, LPG and LSFO have no safe default.
CO2_T_PER_T = {
    "HFO": HEAVY_FUEL_CO2_T_PER_T, "LFO": 3.151, "MGO": 3.206, "MDO": 3.206, "propane": 3.000,
    "butane": 3.030, "ethane": 2.927, "LNG": 2.750, "methanol": 1.375, "ethanol": 1.913,
}  # fmt: skip
# A fuel that is named for its sulphur may be of any class. These are the usual ones.
USUAL_CLASSES = {"VLSFO": "HFO", "ULSFO": "LFO"}


class FuelGrade(Section):
    lcv_mj_kg: float | None = Field(None, ge=15, le=55)
    co2_t_per_t: float | None = Field(None, ge=0, le=3.7)  # pure carbon gives 3.67


def grade_named(*names: str) -> str | None:
    """The grade that one of these names stands for, such as HFO for IFO 380."""
    plain = [re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower()) for name in names]
    found = (
        grade for grade, each in GRADES.items() if any(re.fullmatch(each.pattern, name) for name in plain)
    )
    return next(found, None)


def calorific_values(
    grades: Iterable[str], given: Mapping[str, FuelGrade], engine_mj_kg: float | None
) -> dict[str, float]:
    """The lower calorific value in MJ/kg of each of these grades. A grade with no known value is left out.

    A value in [fuel.GRADE] is used first. Next, `engine.fuel_lcv_mj_kg` is used for the kind of fuel whose
    usual value is nearest to it. The other grades get their standard values.
    """
    known = {grade: GRADES[grade] for grade in grades}
    values = {grade: each.lcv_mj_kg for grade, each in known.items() if each.lcv_mj_kg}
    if engine_mj_kg:
        mismatch = {
            name: abs(each.kind_mj_kg / engine_mj_kg - 1) for name, each in known.items() if each.kind_mj_kg
        }
        smallest = min([*mismatch.values(), _SAME_KIND_WITHIN])
        values |= {grade: engine_mj_kg for grade in mismatch if mismatch[grade] == smallest}
    return values | {
        grade: each.lcv_mj_kg for grade, each in given.items() if each.lcv_mj_kg and grade in known
    }
