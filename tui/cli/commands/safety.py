"""wakeline safety: the verdict and the speed loss in one sea."""

import textwrap
from math import isnan
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from analysis.errors import InputError
from tui.cli.commands.rao import Gm, WaveAngle
from tui.cli.options import AsJson, ConditionName, HullValue, Latest, ShipFolder, ship_as_asked
from tui.cli.output import print_json, say, warn_of

if TYPE_CHECKING:
    from analysis.seakeeping.safety.alternatives import Alternative
    from analysis.seakeeping.sea import Sea

_System = tuple[float | None, float | None, float | None]


def safety(
    ship: ShipFolder,
    speed_kn: Annotated[
        float, typer.Option(help="Ordered speed: what the engine setting gives in calm water.")
    ],
    wave_angle: WaveAngle,
    beaufort: Annotated[int | None, typer.Option(help="Wind and open sea of this force, 0 to 12.")] = None,
    wave_height: Annotated[float | None, typer.Option(help="Significant height, m.")] = None,
    wave_period: Annotated[float | None, typer.Option(help="Mean period, s.")] = None,
    swell_height: Annotated[float | None, typer.Option(help="A swell as well, m.")] = None,
    swell_period: Annotated[float | None, typer.Option(help="Its mean period, s.")] = None,
    swell_angle: Annotated[float | None, typer.Option(help="Its angle off the bow.")] = None,
    wind_speed_ms: Annotated[float | None, typer.Option(help="True wind at 10 m.")] = None,
    wind_angle: Annotated[
        float | None, typer.Option(help="Its angle off the bow. Default: the waves'.")
    ] = None,
    condition: ConditionName = None,
    gm_m: Gm = None,
    roll_period_s: Annotated[float | None, typer.Option(help="Today's timed roll, over and back.")] = None,
    engine_mode: Annotated[
        Literal["rpm", "power", "torque"] | None, typer.Option(help="What the engine holds. Default: power.")
    ] = None,
    fouling_pct: HullValue = None,
    latest: Latest = False,
    measured: Annotated[
        str | None, typer.Option(metavar="FACTOR=RMS", help="One factor measured on board, such as roll=4.2.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Is this sea safe at this speed and angle, and what speed does it cost?"""
    from analysis.reports.safety_sentences import advice_sentences, assessment_lines, turn_from_north
    from analysis.seakeeping.model import SeakeepingModel
    from analysis.seakeeping.safety.advice import SafetyAdvice, advise

    waves, swell = (wave_height, wave_period, wave_angle), (swell_height, swell_period, swell_angle)
    sea, reading = _sea(beaufort, waves, swell, wind_speed_ms, wind_angle), _reading(measured)
    loaded, condition, fouling_pct, of_state = ship_as_asked(ship, latest, condition, fouling_pct)
    model = SeakeepingModel(
        loaded,
        condition,
        gm_m=gm_m,
        roll_period_s=roll_period_s,
        engine_mode=engine_mode,
        fouling_pct=fouling_pct,
    )
    # Heading north, an angle off the bow is also a compass direction.
    result = model.evaluate(sea, 0, speed_kn, reading)
    advice = SafetyAdvice() if reading else advise(model, sea, 0, speed_kn)
    findings, told = (
        [*result.findings, *of_state, *model.findings],
        advice_sentences(advice, turn_from_north),
    )
    warn_of(each for each in findings if each.kind not in {reason.kind for reason in result.reasons})
    if not as_json:
        for sentence in (*assessment_lines(model, result), *told):
            for row in textwrap.wrap(sentence, 79, subsequent_indent="  "):
                say(row)
        return
    about = {name: getattr(model, name) for name in ("gm_m", "gm_estimated", "roll_period_s", "engine_mode")}
    results = {name: value for name, value in vars(result).items() if name != "course_deg"}
    given = {"condition": model.condition.name, "wave_angle_deg": wave_angle, "wave_height_m": sea.height_m}
    advised = {
        "alternatives": [_alternative(way) for way in advice.alternatives],
        "nothing_is_safe": advice.nothing_is_safe,
        "advice": " ".join(map(str.strip, told)) or None,
    }
    print_json(given | about | results | advised | {"findings": findings})


def _sea(
    beaufort: int | None, waves: _System, swell: _System, wind_ms: float | None, wind_angle: float | None
) -> "Sea":
    """What is given outright takes the place of the Beaufort scale's figure."""
    from analysis.seakeeping.sea import Sea, Waves, beaufort_sea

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
    name, _, value = measured.partition("=")
    try:
        return name.strip().lower().replace("-", "_"), float(value)
    except ValueError:
        cause = f"{measured[:60]} is not FACTOR=RMS"
        raise InputError(cause, "Write it as roll=4.2.", place="--measured") from None


def _alternative(way: "Alternative") -> dict[str, Any]:
    """A turn is positive to starboard."""
    from analysis.physics.angles import signed

    fields = {name: value for name, value in vars(way).items() if name != "course_deg"}
    return {"turn_deg": float(signed(way.course_deg)), **fields}
