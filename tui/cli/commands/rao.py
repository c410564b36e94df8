"""wakeline rao: motions and added resistance in regular waves."""

from typing import Annotated

import typer

from analysis import api
from tui.cli.options import AsJson, ConditionName, Gm, ShipFolder, WaveAngle
from tui.cli.output import print_json, print_table, say, warn_of


def rao(
    ship: ShipFolder,
    speed_kn: Annotated[float, typer.Option(help="Speed through the water.")],
    wave_angle: WaveAngle,
    wavelength_ratios: Annotated[
        str | None,
        typer.Option(help="Wavelengths over Lpp, separated by commas. Default: eight from 0.5 to 3."),
    ] = None,
    condition: ConditionName = None,
    gm_m: Gm = None,
    as_json: AsJson = False,
) -> None:
    """Motions and added resistance in regular waves."""

    result = api.compute_rao(
        ship,
        speed_kn=speed_kn,
        wave_angle=wave_angle,
        wavelength_ratios=wavelength_ratios,
        condition=condition,
        gm_m=gm_m,
    )
    warn_of(result.findings)
    if as_json:
        print_json(result)
        return
    say(f"{result.condition}, {speed_kn:g} kn (Fn {result.froude_number:.3f}), wave angle {wave_angle:g}")
    names = "heave", "pitch", "roll", "sway", "yaw", "added_resistance"
    rows = (
        [
            f"{row.wavelength_ratio:g}",
            f"{row.encounter_period_s:.1f}",
            *(f"{getattr(row, name):.3f}" for name in names),
        ]
        for row in result.rows
    )
    print_table(
        ["Wave/Lpp", "Met every s", "Heave", "Pitch", "Roll", "Sway", "Yaw", "Resistance"], rows, ">" * 8
    )
    say("Heave, sway / amplitude a; angles / wave slope; resistance / (rho g a2 B2/L)")
