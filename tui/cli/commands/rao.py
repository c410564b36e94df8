"""wakeline rao: motions and added resistance in regular waves."""

from typing import Annotated

import typer

from analysis.errors import InputError
from tui.cli.options import AsJson, ConditionName, ShipFolder
from tui.cli.output import print_json, print_table, say, warn_of

WaveAngle = Annotated[
    float, typer.Option(help="Where the waves come from: 0 dead ahead, 90 starboard, 180 astern.")
]
Gm = Annotated[float | None, typer.Option("--gm-m", help="Today's GM, in place of the condition's.")]


def rao(
    ship: ShipFolder,
    speed_kn: Annotated[float, typer.Option(help="Speed through the water.")],
    wave_angle: WaveAngle,
    wavelength_ratios: Annotated[
        str, typer.Option(help="Wavelengths over Lpp, separated by commas.")
    ] = "0.5,0.75,1,1.25,1.5,2,2.5,3",
    condition: ConditionName = None,
    gm_m: Gm = None,
    as_json: AsJson = False,
) -> None:
    """Motions and added resistance in regular waves."""
    from analysis.seakeeping.motions.rao import response_amplitudes
    from analysis.ship.ship_file import load_ship

    try:
        ratios = [float(word) for word in wavelength_ratios.replace(",", " ").split()]
    except ValueError:
        cause = f"{wavelength_ratios[:60]} is not a list of numbers"
        raise InputError(cause, "Write it as 0.5,1,1.5.", place="--wavelength-ratios") from None
    result = response_amplitudes(load_ship(ship), speed_kn, wave_angle, ratios, condition, gm_m)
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
