"""Empirical added resistance in waves. An angle of 0 is head sea; omega is the wave's own frequency.

The regular-wave functions return the motion and reflection parts in N per m2 of wave amplitude.
"""

import math

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import fold
from analysis.physics.hull_form import HullForm
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

STAWAVE_SECTOR_DEG = 45.0
SNNM_MAX_TRIM_RAD = 0.03  # the motion term blows up at 0.032

Ranges = dict[str, tuple[float, float]]
STAWAVE2_RANGES: Ranges = {
    "Lpp": (75, 350), "Lpp/B": (4, 9), "B/T": (2.2, 5.5), "Cb": (0.5, 0.9), "Froude number": (0.10, 0.30)
}  # fmt: skip
SNNM_RANGES: Ranges = {
    "Lpp": (75, 400), "Lpp/B": (5, 8), "B/T": (2, 8), "Cb": (0.52, 0.88), "Froude number": (0.09, 0.30)
}  # fmt: skip


def outside_ranges(ranges: Ranges, hull: HullForm, speed_ms: float) -> list[str]:
    """One phrase for each of a method's published limits that this hull and speed break."""
    values = {
        "Lpp": hull.lpp_m,
        "Lpp/B": hull.lpp_m / hull.breadth_m,
        "B/T": hull.breadth_m / hull.draught_m,
        "Cb": hull.block_coefficient,
        "Froude number": float(froude_number(speed_ms, hull.lpp_m)),
    }
    return [
        f"{name} {values[name]:.3g} is outside {low:g} to {high:g}"
        for name, (low, high) in ranges.items()
        if not low <= values[name] <= high
    ]


def froude_number(speed_ms: Values, length_m: float) -> Array:
    return np.asarray(speed_ms) / math.sqrt(GRAVITY_MS2 * length_m)


def stawave1(
    height_m: Values, angle_deg: Values, breadth_m: float, bow_length_m: float, rho: float = SEA_DENSITY_KG_M3
) -> Array:
    """STAWAVE-1, in N, for short irregular seas within 45 degrees of the bow."""
    head_sea = rho * GRAVITY_MS2 * height_m**2 * breadth_m * math.sqrt(breadth_m / bow_length_m) / 16
    return np.where(fold(angle_deg) <= STAWAVE_SECTOR_DEG, head_sea, 0.0)


def reflected_share(wave_number_draught: Values) -> Array:
    """The share of a wave that a wall of this draught throws back; it does not overflow in short waves."""
    from scipy.special import i1e, k1e

    z = np.asarray(wave_number_draught, dtype=float)
    return np.asarray(1 / (1 + (k1e(z) / (np.pi * i1e(z)) * np.exp(-2 * np.minimum(z, 50))) ** 2))


def stawave2(
    omega: Values, angle_deg: Values, speed_ms: Values, hull: HullForm, rho: float = SEA_DENSITY_KG_M3
) -> tuple[Array, Array]:
    """STAWAVE-2 (ITTC 2014). Zero beyond 45 degrees, where the method says nothing."""
    lpp, breadth, block = hull.lpp_m, hull.breadth_m, hull.block_coefficient
    froude = froude_number(speed_ms, lpp)
    x = omega * math.sqrt(lpp / GRAVITY_MS2) * hull.pitch_gyradius_ratio ** (1 / 3) * froude**0.143 / 1.17
    resonance = _peak(x, 14.0, -566 * (lpp / breadth) ** -2.66)
    motion = 4 * breadth**2 / lpp * 60.3 * block**1.34 * froude**1.5 * np.exp(-3.5 * froude) * resonance
    speed_factor = 0.692 * froude_number(speed_ms, hull.draught_m) ** 0.769 + 1.81 * block**6.95
    reflection = 0.5 * breadth * speed_factor * reflected_share(1.5 * omega**2 / GRAVITY_MS2 * hull.draught_m)
    weight = rho * GRAVITY_MS2 * (fold(angle_deg) <= STAWAVE_SECTOR_DEG)
    return weight * motion, weight * reflection


def snnm(
    omega: Values, angle_deg: Values, speed_ms: Values, hull: HullForm, rho: float = SEA_DENSITY_KG_M3
) -> tuple[Array, Array]:
    """SNNM (Liu and Papanikolaou 2020, in ITTC's form), for any heading; rough abaft the beam."""
    if not snnm_applies(hull):
        raise ValueError("SNNM needs a trim under 3 % of Lpp and a breadth above the draught")
    waves, angle, speed = np.asarray(omega), np.radians(fold(angle_deg)), np.asarray(speed_ms)
    weight = rho * GRAVITY_MS2
    return weight * _snnm_motion(waves, angle, speed, hull), weight * _snnm_reflection(
        waves, angle, speed, hull
    )


def snnm_applies(hull: HullForm) -> bool:
    return _trim_rad(hull) < SNNM_MAX_TRIM_RAD and hull.breadth_m > _deepest_m(hull)


def _deepest_m(hull: HullForm) -> float:
    return max(hull.draught_fore_m, hull.draught_aft_m)


def _trim_rad(hull: HullForm) -> float:
    return math.atan(abs(hull.draught_aft_m - hull.draught_fore_m) / hull.lpp_m)


def _peak(x: Array, decay_long: float, decay_short: float) -> Array:
    power = np.where(x < 1, 11.0, -8.5)
    decay = np.where(x < 1, decay_long, decay_short)
    return np.asarray(x**power * np.exp(power / decay * (1 - x**decay)))


def _snnm_speed_factor(froude: Array) -> Array:
    return np.where(froude < 0.12, 0.0072 + 0.1676 * froude, np.abs(froude) ** 1.5 * np.exp(-3.5 * froude))


def _snnm_motion(omega: Array, angle: Array, speed: Array, hull: HullForm) -> Array:
    lpp, breadth, block, gyradius = (
        hull.lpp_m,
        hull.breadth_m,
        hull.block_coefficient,
        hull.pitch_gyradius_ratio,
    )
    froude, fineness, trim = froude_number(speed, lpp), 0.87 / block, _trim_rad(hull)
    log_beam = math.log(breadth / _deepest_m(hull))
    x = (
        2.142
        * gyradius ** (1 / 3)
        * np.sqrt(lpp * omega**2 / (2 * np.pi * GRAVITY_MS2))
        * (block / 0.65) ** 0.17
        * (1 - 0.111 / block * (log_beam - math.log(2.75)))
        * (
            (1.157 * froude - 1.377 * froude**2) * np.abs(np.cos(angle))
            + 0.618 * (13 + np.cos(2 * angle)) / 14
        )
    )
    cos = np.cos(np.minimum(angle, np.pi / 2))
    forward = fineness ** ((1 + froude) * cos) * (1 + 2 * cos) / 3 * _snnm_speed_factor(froude)
    group_ms = GRAVITY_MS2 / (2 * omega)
    overtaking = froude_number(speed - group_ms, lpp)
    astern = np.where(overtaking >= 0.12, fineness ** (1 + overtaking), fineness) * np.where(
        speed <= group_ms, 0.0072 * (2 * speed / group_ms - 1), _snnm_speed_factor(overtaking)
    )
    amplitude = (forward + (astern - forward) * np.maximum(angle / (np.pi / 2) - 1, 0)) / log_beam
    resonance = _peak(
        x, 566 * (lpp * block / breadth) ** -2.66, -566 * (lpp / breadth) ** -2.66 * (4 - 125 * trim)
    )
    return np.asarray(
        3859.2 * breadth**2 / lpp * block**1.34 * gyradius**2 * (1 + 28.7 * trim) * amplitude * resonance
    )


def _snnm_reflection(omega: Array, angle: Array, speed: Array, hull: HullForm) -> Array:
    entrance = math.atan(0.495 * hull.breadth_m / hull.entrance_m)
    run = math.atan(0.495 * hull.breadth_m / hull.run_m)
    cos, draught = np.cos(angle), _deepest_m(hull)
    shortness = np.maximum(omega**2 / (2 * np.pi * GRAVITY_MS2) - 1 / (2.5 * hull.lpp_m), 0)
    share = 4 if hull.block_coefficient <= 0.75 else 2
    stern_draught = draught * (share + np.sqrt(np.abs(cos))) / (share + 1)

    def side(half_angle: float, incidence: Array, lit: Array) -> Array:
        advance = 2 * omega * speed / GRAVITY_MS2 * (cos - math.cos(half_angle) * np.cos(incidence))
        return np.asarray((np.sin(incidence) ** 2 + advance) * lit)

    fullness = (0.87 / hull.block_coefficient) ** ((1 + 4 * np.sqrt(froude_number(speed, hull.lpp_m))) * cos)
    bow = np.where(angle <= entrance, fullness, 1) * (
        side(entrance, entrance + angle, np.asarray(angle <= np.pi - entrance, float))
        + side(entrance, entrance - angle, np.asarray(angle <= entrance, float))
    )
    stern = side(run, run - angle, np.asarray(angle >= run, float)) + side(
        run, run + angle, np.asarray(angle >= np.pi - run, float)
    )
    reach = -np.expm1(-4 * np.pi * draught * shortness), -np.expm1(-4 * np.pi * stern_draught * shortness)
    return np.asarray(2.25 / 4 * hull.breadth_m * (reach[0] * bow - reach[1] * stern))
