"""wakeline safety: the verdict and the speed loss in one sea."""

from math import isnan
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from analysis.errors import InputError
from tui.cli.commands.rao import Gm, WaveAngle
from tui.cli.options import AsJson, ConditionName, ShipFolder
from tui.cli.output import print_json, print_table, say, warn_of

if TYPE_CHECKING:
    from analysis.seakeeping.safety.advice import Alternative
    from analysis.seakeeping.safety.results import Assessment
    from analysis.seakeeping.sea import Sea
    from analysis.seakeeping.seakeeper import Seakeeper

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
    engine_mode: Annotated[
        Literal["rpm", "power", "torque"] | None, typer.Option(help="What the engine holds. Default: power.")
    ] = None,
    fouling_pct: Annotated[float, typer.Option(help="Today's performance value: -5 is 5 % slower.")] = 0.0,
    measured: Annotated[
        str | None, typer.Option(metavar="FACTOR=RMS", help="One factor measured on board, such as roll=4.2.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Is this sea safe at this speed and angle, and what speed does it cost?"""
    from analysis.seakeeping.safety.advice import danger_in_turn, ways_out
    from analysis.seakeeping.seakeeper import Seakeeper
    from analysis.ship.ship_file import load_ship

    waves, swell = (wave_height, wave_period, wave_angle), (swell_height, swell_period, swell_angle)
    sea, reading = _sea(beaufort, waves, swell, wind_speed_ms, wind_angle), _reading(measured)
    keeper = Seakeeper(
        load_ship(ship), condition, gm_m=gm_m, engine_mode=engine_mode, fouling_pct=fouling_pct
    )
    # Heading north, an angle off the bow is also a compass direction.
    result = keeper.evaluate(sea, 0, speed_kn, reading)
    ways = [] if reading else ways_out(keeper, sea, 0, speed_kn)
    alternatives = [_alternative(way, danger_in_turn(keeper, sea, 0, speed_kn, way)) for way in ways]
    findings = [*result.findings, *keeper.findings]
    warn_of(findings)
    if not as_json:
        _print(keeper, result)
        if not reading and result.verdict == "danger" and all(way.verdict == "danger" for way in ways):
            say("No course or speed is out of danger" + ("." if ways else ", or keeps steerage way."))
        for each in alternatives:
            for sentence in _in_words(each).splitlines():
                say(sentence)
        return
    about = {name: getattr(keeper, name) for name in ("gm_m", "gm_estimated", "roll_period_s", "engine_mode")}
    results = {name: value for name, value in vars(result).items() if name != "course_deg"}
    given = {"condition": keeper.condition.name, "wave_angle_deg": wave_angle, "wave_height_m": sea.height_m}
    print_json(given | about | results | {"alternatives": alternatives, "findings": findings})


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


def _alternative(way: "Alternative", turn_danger_ispi: float | None) -> dict[str, Any]:
    """A turn is positive to starboard."""
    from analysis.physics.angles import signed

    return {
        "turn_deg": float(signed(way.course_deg)),
        "speed_kn": way.speed_kn,
        "ispi": way.ispi,
        "verdict": way.verdict,
        "turn_danger_ispi": turn_danger_ispi,
    }


def _in_words(way: dict[str, Any]) -> str:
    turn_deg, peak = way["turn_deg"], way["turn_danger_ispi"]
    helm = (
        f"{abs(turn_deg):.0f} degrees to {'starboard' if turn_deg > 0 else 'port'}"
        if turn_deg
        else "this course"
    )
    lead = "The least bad is" if way["verdict"] == "danger" else "Try"
    turn = "" if peak is None else f"\n  The turn passes through danger, to ISPI {peak:.2f}."
    return f"{lead} {helm} at {way['speed_kn']:g} kn: {way['verdict']}, ISPI {way['ispi']:.2f}.{turn}"


def _print(keeper: "Seakeeper", result: "Assessment") -> None:
    gm = f"GM {keeper.gm_m:.2f} m{' (estimated)' * keeper.gm_estimated}"
    say(f"{result.verdict.upper()}: {result.reason}. {keeper.condition.name}, {gm}.")
    for warning in result.warnings:
        say(warning.message)
    if result.speed_loss_kn is not None:
        speed = f"{result.attained_speed_kn:.1f} kn (loss {result.speed_loss_kn:z.1f})"
        engine = f"{result.rpm:.0f} rpm (drop {result.rpm_drop:z.1f}), {result.power_kw:.0f} kW"
        say(f"At constant {keeper.engine_mode}: {speed}, {engine}, {result.fuel_kg_h:.0f} kg/h.")
    if (linear_kn := result.linear_speed_loss_kn) is not None:
        say(f"Nakamura-Naito, linear: loss {linear_kn:z.1f} kn, drop {result.linear_rpm_drop:z.1f} rpm.")
    if result.factors:
        rows = (
            [
                each.label,
                f"{each.dangerousness:.2f}",
                f"{each.relative_dangerousness:.2f}",
                f"{each.rms:.2f}",
                f"{each.limit:.1f}",
                each.unit,
            ]
            for each in result.factors
        )
        print_table(["Factor", "Of limit", "Relative", "Rms", "Peak limit", ""], rows, "<>>>>")
