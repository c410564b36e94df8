"""The contents of ship.toml. A value that is left out is None here, and Particulars estimates it."""

import datetime
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, PrivateAttr, field_validator, model_validator

from analysis.channels import CHANNELS
from analysis.errors import InputError, check_choice, suggest
from analysis.ship.analysis_settings import AnalysisSettings
from analysis.ship.charter_terms import Charter
from analysis.ship.cii_settings import EXACT_TYPES, CiiSettings
from analysis.ship.fuel_grades import (
    GRADES,
    HEAVY_FUEL_CO2_T_PER_T,
    HEAVY_FUEL_MJ_KG,
    FuelGrade,
    calorific_values,
    grade_named,
)
from analysis.ship.hull import Hull, Propeller
from analysis.ship.log_format import ColumnSource, LogFormat
from analysis.ship.safety_limits import SafetyLimits
from analysis.ship.section import Section, check_table

FORMAT_VERSION = 1
_LONGEST_ROLL_S = 120  # by judgement

# By judgement: wide enough for any ship or model, and narrow enough to catch a wrong unit.
Length = Annotated[float, Field(ge=0.01, le=600)]
Draught = Annotated[float, Field(ge=0.01, le=35)]
Power = Annotated[float, Field(gt=0, le=300_000)]

ShipType = Literal[
    "tanker", "bulk_carrier", "container", "gas_carrier", "car_carrier", "passenger", "general_cargo", "other"
]
_TYPE_ALIASES: dict[str, ShipType] = {
    **dict.fromkeys(("bulk", "bulker", "ore_carrier"), "bulk_carrier"),
    **dict.fromkeys(("oil_tanker", "product_tanker", "chemical_tanker"), "tanker"),
    **dict.fromkeys(("container_ship", "containership", "container_carrier"), "container"),
    **dict.fromkeys(("lng", "lng_carrier", "lpg", "lpg_carrier"), "gas_carrier"),
    **dict.fromkeys(("roro", "ro_ro", "pctc"), "car_carrier"),
    **dict.fromkeys(("ferry", "ropax", "cruise", "cruise_ship", "passenger_ship"), "passenger"),
    **dict.fromkeys(("cargo", "multi_purpose"), "general_cargo"),
}


class Engine(Section):
    mcr_kw: Power | None = None
    mcr_rpm: PositiveFloat | None = None
    sfoc_power_kw: tuple[Power, ...] = ()
    sfoc_g_kwh: tuple[Annotated[float, Field(ge=100, le=600)], ...] = ()
    fuel_lcv_mj_kg: float | None = Field(None, ge=15, le=55)
    shaft_efficiency: float = Field(0.99, gt=0.8, le=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_table(self, "sfoc_power_kw", "sfoc_g_kwh")
        return self


class Windage(Section):
    """Heights and areas are above the design waterline."""

    anemometer_height_m: Length | None = None
    transverse_area_m2: PositiveFloat | None = None
    table: str | None = None  # one of the ITTC tables, by name
    angle_deg: tuple[float, ...] = ()  # the ship's own table
    coefficient: tuple[float, ...] = ()
    lateral_area_m2: PositiveFloat | None = None  # these five are Fujiwara's inputs
    above_deck_area_m2: PositiveFloat | None = None
    lateral_centre_forward_m: float | None = None
    lateral_centre_height_m: PositiveFloat | None = None
    superstructure_height_m: PositiveFloat | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_table(self, "angle_deg", "coefficient")
        if self.angle_deg and (self.angle_deg[0], self.angle_deg[-1]) != (0, 180):
            raise ValueError("angle_deg must run from 0 to 180")
        if self.coefficient and self.coefficient[0] <= 0:
            raise ValueError("coefficient is positive for resistance, so it must be above 0 in head wind")
        return self


class Condition(Section):
    """A loading condition. Its curve is the shaft power of a clean hull in calm, deep water."""

    name: str
    draught_fore_m: Draught
    draught_aft_m: Draught
    displacement_t: float | None = Field(None, gt=0, le=1_000_000)
    cargo_t: float | None = Field(None, ge=0, le=700_000)
    speed_kn: tuple[Annotated[float, Field(gt=0, le=60)], ...] = ()
    power_kw: tuple[Power, ...] = ()
    curve_source: str | None = None
    gm_m: PositiveFloat | None = None
    kg_m: PositiveFloat | None = None
    roll_period_s: float | None = Field(None, gt=0, le=_LONGEST_ROLL_S)  # timed, at this GM
    kxx_m: PositiveFloat | None = None
    kyy_m: PositiveFloat | None = None
    roll_damping_ratio: float | None = Field(None, ge=0, lt=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_table(self, "speed_kn", "power_kw")
        check_table(self, "power_kw")
        return self

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2

    @property
    def trim_m(self) -> float:
        """Positive by the stern."""
        return self.draught_aft_m - self.draught_fore_m

    def with_stability(self, gm_m: float | None = None, roll_period_s: float | None = None) -> Self:
        """A copy with a new GM, a new timed roll period, or both. A new GM also removes the old KG."""
        changes: dict[str, float | None] = {}
        if gm_m is not None:
            if not 0 < gm_m < math.inf:
                fix = "Give more than 0. Without positive GM the ship is not stable."
                raise InputError(f"GM cannot be {gm_m:g} m", fix)
            changes = {"gm_m": gm_m, "kg_m": None}
            if self.roll_period_s and self.gm_m:  # the period was timed at the old GM, so scale it
                changes["roll_period_s"] = self.roll_period_s * math.sqrt(self.gm_m / gm_m)
        if roll_period_s is not None:
            if not 0 < roll_period_s <= _LONGEST_ROLL_S:
                fix = "Give the seconds of one whole roll: time ten, and divide by ten."
                raise InputError(f"the roll period cannot be {roll_period_s:g} s", fix)
            changes["roll_period_s"] = roll_period_s
        return self.model_copy(update=changes)


class Event(Section):
    date: datetime.date
    kind: Literal["dry_dock", "hull_cleaning", "propeller_polish", "retrofit"]
    note: str = ""


class Costs(Section):
    fuel_price_per_t: PositiveFloat | None = None
    cleaning_cost: PositiveFloat | None = None
    currency: str = "USD"
    co2_t_per_fuel_t: PositiveFloat = HEAVY_FUEL_CO2_T_PER_T  # for fuel of no known grade


class IndicatorPeriods(Section):
    docking_months: int = Field(12, ge=1, le=60)
    maintenance_months: int = Field(3, ge=1, le=60)
    trigger_pct: float = Field(-3.0, lt=0)


class Ship(Section):
    format_version: int = Field(FORMAT_VERSION, ge=1, le=FORMAT_VERSION)
    name: str = ""
    type: ShipType = "other"
    simulated: bool = False
    loa_m: Length | None = None
    lpp_m: Length | None = None
    breadth_m: Length | None = None
    design_draught_m: Draught | None = None
    block_coefficient: float | None = Field(None, gt=0.2, le=1)
    deadweight_t: float | None = Field(None, ge=1, le=700_000)  # at the summer load line
    gross_tonnage: float | None = Field(None, ge=1, le=500_000)
    engine: Engine = Engine()
    fuel: dict[str, FuelGrade] = Field(default_factory=dict)
    propeller: Propeller = Propeller()
    hull: Hull = Hull()
    wind: Windage = Windage()
    conditions: tuple[Condition, ...] = Field((), alias="condition")
    events: tuple[Event, ...] = Field((), alias="event")
    columns: dict[str, ColumnSource] = Field(default_factory=dict)
    log: LogFormat = LogFormat()
    analysis: AnalysisSettings = AnalysisSettings()
    safety: SafetyLimits = SafetyLimits()
    costs: Costs = Costs()
    indicators: IndicatorPeriods = IndicatorPeriods()
    cii: CiiSettings = CiiSettings()
    charter: Charter = Charter()
    _file: Path = PrivateAttr(Path("ship.toml"))

    @model_validator(mode="before")
    @classmethod
    def _standard_type(cls, given: object) -> object:
        """Another word for her type becomes the standard one. It may also give her type for the CII."""
        if not (isinstance(given, dict) and isinstance(given.get("type"), str)):
            return given
        word = given["type"].strip().lower().replace(" ", "_").replace("-", "_")
        if word in EXACT_TYPES and isinstance(cii := given.get("cii", {}), dict):
            given = given | {"cii": {"ship_type": EXACT_TYPES[word]} | cii}
        return given | {"type": _TYPE_ALIASES.get(word, word)}

    @field_validator("fuel")
    @classmethod
    def _standard_grades(cls, given: dict[str, FuelGrade]) -> dict[str, FuelGrade]:
        grades: dict[str, FuelGrade] = {}
        for name, each in given.items():
            if (grade := grade_named(name)) is None:
                raise ValueError(f"there is no grade {name}. {suggest(name, GRADES)}")
            if grades.setdefault(grade, each) != each:
                raise ValueError(f"{name} is {grade}, which is given twice. Keep one.")
        return grades

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = [condition.name for condition in self.conditions]
        if repeated := {name for name in names if names.count(name) > 1}:
            raise ValueError(f"two conditions are named {min(repeated)}")
        if (self.breadth_m or 0) > (self.lpp_m or self.loa_m or self.breadth_m or 0):
            raise ValueError("breadth_m is more than her length. Check that the two are not swapped.")
        known = ["time", "voyage", *CHANNELS]
        for channel in self.columns:
            if channel not in known:
                raise ValueError(f"[columns] has no channel {channel}. {suggest(channel, known)}")
        return self

    @property
    def file(self) -> Path:
        """The ship.toml that this was read from. Paths in it are relative to its folder."""
        return self._file

    @property
    def usual_lcv_mj_kg(self) -> float:
        """The calorific value to use when the logs do not give the grade of fuel."""
        return self.engine.fuel_lcv_mj_kg or HEAVY_FUEL_MJ_KG

    def calorific_values(self, grades: Iterable[str] = GRADES) -> dict[str, float]:
        return calorific_values(grades, self.fuel, self.engine.fuel_lcv_mj_kg)

    def with_condition(self, condition: Condition) -> Self:
        """A copy with this condition added. It replaces a condition of the same name."""
        conditions = {each.name: each for each in self.conditions or [self.condition()]}
        return self.model_copy(
            update={"conditions": tuple((conditions | {condition.name: condition}).values())}
        )

    def condition(self, name: str | None = None) -> Condition:
        """The named loading condition; by default the first, or the design draught on an even keel."""
        known = {condition.name: condition for condition in self.conditions}
        if not known and (draught_m := self.design_draught_m):
            known["design"] = Condition(name="design", draught_fore_m=draught_m, draught_aft_m=draught_m)
        if not known:
            raise InputError(
                "no draught is given", "Add design_draught_m or a [[condition]].", file=self.file
            )
        if name is None:
            return next(iter(known.values()))
        check_choice("condition", name, known, file=self.file)
        return known[name]
