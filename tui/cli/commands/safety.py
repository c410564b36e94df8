"""wakeline safety: the verdict and the speed loss in one sea."""

import textwrap
from typing import Annotated, Literal

import typer

from analysis import api
from tui.cli.options import AsJson, ConditionName, Gm, HullValue, Latest, ShipFolder, WaveAngle
from tui.cli.output import print_json, say, warn_of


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

    result = api.assess_safety(
        ship,
        speed_kn=speed_kn,
        wave_angle=wave_angle,
        beaufort=beaufort,
        wave_height=wave_height,
        wave_period=wave_period,
        swell_height=swell_height,
        swell_period=swell_period,
        swell_angle=swell_angle,
        wind_speed_ms=wind_speed_ms,
        wind_angle=wind_angle,
        condition=condition,
        gm_m=gm_m,
        roll_period_s=roll_period_s,
        engine_mode=engine_mode,
        fouling_pct=fouling_pct,
        latest=latest,
        measured=measured,
    )
    in_reasons = {reason.kind for reason in result.reasons}
    warn_of(finding for finding in result.findings if finding.kind not in in_reasons)
    if as_json:
        print_json(result)
        return
    for sentence in result.text.splitlines():
        for row in textwrap.wrap(sentence, 79, subsequent_indent="  "):
            say(row)
