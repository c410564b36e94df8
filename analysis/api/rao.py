"""wakeline rao: motions and added resistance in regular waves."""

from collections.abc import Iterable
from pathlib import Path

from analysis.api.arguments import PathLike
from analysis.errors import InputError
from analysis.seakeeping.motions.rao import Rao, response_amplitudes
from analysis.ship.ship_file import load_ship


def compute_rao(
    ship: PathLike,
    *,
    speed_kn: float,
    wave_angle: float,
    wavelength_ratios: Iterable[float] | str | None = None,
    condition: str | None = None,
    gm_m: float | None = None,
) -> Rao:
    """Response amplitude operators by strip theory. Wavelengths are over Lpp; an angle of 0 is head sea."""
    ratios = _numbers(
        (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3) if wavelength_ratios is None else wavelength_ratios
    )
    return response_amplitudes(
        load_ship(Path(ship)), float(speed_kn), float(wave_angle), ratios, condition, gm_m
    )


def _numbers(given: Iterable[float] | str) -> list[float]:
    try:
        return [
            float(each) for each in (given.replace(",", " ").split() if isinstance(given, str) else given)
        ]
    except ValueError:
        cause = f"{str(given)[:60]} is not a list of numbers"
        raise InputError(cause, "Write it as 0.5,1,1.5.", place="--wavelength-ratios") from None
