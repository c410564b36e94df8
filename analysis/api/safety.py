"""wakeline safety: the verdict, the speed loss and the advice in one sea."""

from dataclasses import dataclass, field
from math import isnan
from typing import get_args

from analysis.api.arguments import PathLike
from analysis.api.present_ship import seakeeping_model_of, ship_as_asked
from analysis.api.safety_case import SafetyCase
from analysis.errors import InputError, check_choice
from analysis.escaping import joined_lines
from analysis.physics.angles import signed
from analysis.reports.safety_sentences import turn_from_north
from analysis.seakeeping.safety.alternatives import Alternative
from analysis.seakeeping.safety.results import Assessment
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from analysis.ship.safety_limits import EngineMode

_GivenWaves = tuple[float | None, float | None, float | None]  # height in m, period in s, angle in degrees


@dataclass(frozen=True, kw_only=True)
class AdvisedChange(Alternative):
    turn_deg: float  # positive to starboard


@dataclass(frozen=True, kw_only=True)
class SafetyResult(Assessment):
    """`advice` is all the advice in words, and `text` the whole result as lines."""

    condition: str
    wave_angle_deg: float
    wave_height_m: float | None
    gm_m: float
    gm_estimated: bool
    roll_period_s: float
    engine_mode: EngineMode
    alternatives: tuple[AdvisedChange, ...]
    nothing_is_safe: bool
    advice: str | None
    text: str = field(repr=False)


def assess_safety(
    ship: PathLike,
    *,
    speed_kn: float,
    wave_angle: float,
    beaufort: int | None = None,
    wave_height: float | None = None,
    wave_period: float | None = None,
    swell_height: float | None = None,
    swell_period: float | None = None,
    swell_angle: float | None = None,
    wind_speed_ms: float | None = None,
    wind_angle: float | None = None,
    condition: str | None = None,
    gm_m: float | None = None,
    roll_period_s: float | None = None,
    engine_mode: EngineMode | None = None,
    fouling_pct: float | None = None,
    latest: bool = False,
    measured: str | None = None,
) -> SafetyResult:
    """ISPI, the verdict, Nakamura-Naito speed loss and advice, at one ordered speed in one sea.

    Heights are significant, in m; periods are mean, in s. Angles say where the sea or wind comes from: 0 is
    dead ahead and 90 is starboard. `measured` is one factor's rms on board, such as "roll=4.2".
    """
    waves, swell = (wave_height, wave_period, wave_angle), (swell_height, swell_period, swell_angle)
    sea, reading = _sea(beaufort, waves, swell, wind_speed_ms, wind_angle), _reading(measured)
    if engine_mode is not None:
        check_choice("engine mode", engine_mode, get_args(EngineMode))
    present = ship_as_asked(ship, latest, condition, fouling_pct).with_stability(gm_m, roll_period_s)
    model = seakeeping_model_of(present, engine_mode)
    # She is taken to head north, so that an angle off the bow is also a compass direction.
    case = SafetyCase(present, model, sea, 0, float(speed_kn), reading)
    findings = *case.assessment.findings, *present.findings, *model.findings
    return SafetyResult(
        **vars(case.assessment) | {"findings": findings},
        condition=present.condition.name,
        wave_angle_deg=float(wave_angle),
        wave_height_m=sea.height_m,
        gm_m=model.gm_m,
        gm_estimated=model.gm_estimated,
        roll_period_s=model.roll_period_s,
        engine_mode=model.engine_mode,
        alternatives=tuple(
            AdvisedChange(**vars(each), turn_deg=float(signed(each.course_deg)))
            for each in case.advice.alternatives
        ),
        nothing_is_safe=case.advice.nothing_is_safe,
        advice=" ".join(map(str.strip, case.advice_lines(turn_from_north))) or None,
        text=joined_lines(case.lines(turn_from_north)),
    )


def _sea(
    beaufort: int | None,
    waves: _GivenWaves,
    swell: _GivenWaves,
    wind_ms: float | None,
    wind_angle: float | None,
) -> Sea:
    """A height, period or wind that is given takes the place of the Beaufort scale's."""
    if any(value is not None and isnan(value) for value in (*waves, *swell, wind_ms, wind_angle)):
        raise InputError("a figure for the sea is not a number", "Give a number, or leave the flag out.")
    if any(height_m and period_s == 0 for height_m, period_s, _ in (waves, swell)):
        raise InputError("a wave period cannot be 0 s", "Give the mean period, or leave the flag out.")
    if swell[0] is None and swell[1:] != (None, None):
        raise InputError("the swell has no height", "Add --swell-height.")
    height_m, period_s, angle = waves
    if beaufort is not None:
        scale = beaufort_sea(beaufort)
        wind_ms = scale.wind_speed_ms if wind_ms is None else wind_ms
        if height_m is None and scale.wind_sea:
            height_m, period_s = scale.wind_sea.height_m, period_s or scale.wind_sea.period_s
    if height_m is None:
        raise InputError("no sea is given", "Add --beaufort, or --wave-height and --wave-period.")
    second = None if swell[0] is None else Waves(swell[0], *swell[1:])
    return Sea(Waves(height_m, period_s, angle), second, wind_ms, wind_angle)


def _reading(measured: str | None) -> tuple[str, float] | None:
    if measured is None:
        return None
    name, _, value = str(measured).partition("=")
    try:
        return name.strip().lower().replace("-", "_"), float(value)
    except ValueError:
        cause = f"{str(measured)[:60]} is not FACTOR=RMS"
        raise InputError(cause, "Write it as roll=4.2.", place="--measured") from None
