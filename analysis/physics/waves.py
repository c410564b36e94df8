"""Empirical formulas for added resistance in waves.

An angle of 0 is head sea. `omega` is the wave's own frequency in rad/s, not the encounter frequency. `rho` is
the water's density in kg/m3. The functions for regular waves return two parts, from the ship's motion and
from reflection, each in N per m2 of wave amplitude.
"""

import math

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import fold
from analysis.physics.hull_form import HullForm
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

STAWAVE_SECTOR_DEG = 45.0  # off the bow: both STAWAVE methods hold only within this angle
SNNM_MAX_TRIM_RAD = 0.03  # the motion part grows without limit at 0.032

Ranges = dict[str, tuple[float, float]]
# The limits of each method, as public codes quote them (from ITTC 2014 for STAWAVE-2). Lpp is in m.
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
    """Mean added resistance in an irregular sea of this significant height, in N: STAWAVE-1 (ISO 15016).

    Valid for short waves that cause little heave and pitch. It is zero beyond 45 degrees off the bow.
    `bow_length_m` runs from the bow to 95 % of the breadth.
    """
    head_sea = rho * GRAVITY_MS2 * height_m**2 * breadth_m * math.sqrt(breadth_m / bow_length_m) / 16
    return np.where(fold(angle_deg) <= STAWAVE_SECTOR_DEG, head_sea, 0.0)


def reflected_share(wave_number_draught: Values) -> Array:
    """The share of a wave's energy that a vertical wall reflects, from wave number times draught (above 0).

    It is pi^2 I1^2 / (pi^2 I1^2 + K1^2), as in STAWAVE-2 and in Fujii and Takahashi's formula. Scaled Bessel
    functions keep it from overflowing in short waves.
    """
    from scipy.special import i1e, k1e  # slow to import

    z = np.asarray(wave_number_draught, dtype=float)
    return np.asarray(1 / (1 + (k1e(z) / (np.pi * i1e(z)) * np.exp(-2 * np.minimum(z, 50))) ** 2))


def stawave2(
    omega: Values, angle_deg: Values, speed_ms: Values, hull: HullForm, rho: float = SEA_DENSITY_KG_M3
) -> tuple[Array, Array]:
    """Added resistance in regular waves by STAWAVE-2 (ITTC 2014), valid within STAWAVE2_RANGES.

    It is zero beyond 45 degrees off the bow, where the method does not apply.
    """
    lpp, breadth, block = hull.lpp_m, hull.breadth_m, hull.block_coefficient
    froude = froude_number(speed_ms, lpp)
    x = omega * math.sqrt(lpp / GRAVITY_MS2) * hull.pitch_gyradius_ratio ** (1 / 3) * froude**0.143 / 1.17
    resonance = _resonance_curve(x, 14.0, -566 * (lpp / breadth) ** -2.66)
    motion = 4 * breadth**2 / lpp * 60.3 * block**1.34 * froude**1.5 * np.exp(-3.5 * froude) * resonance
    speed_factor = 0.692 * froude_number(speed_ms, hull.draught_m) ** 0.769 + 1.81 * block**6.95
    reflection = 0.5 * breadth * speed_factor * reflected_share(1.5 * omega**2 / GRAVITY_MS2 * hull.draught_m)
    scale = np.where(fold(angle_deg) <= STAWAVE_SECTOR_DEG, rho * GRAVITY_MS2, 0.0)
    return scale * motion, scale * reflection


def snnm(
    omega: Values, angle_deg: Values, speed_ms: Values, hull: HullForm, rho: float = SEA_DENSITY_KG_M3
) -> tuple[Array, Array]:
    """Added resistance in regular waves by SNNM (Liu and Papanikolaou 2020, in ITTC's form).

    Valid within SNNM_RANGES, at any heading. Abaft the beam, public codes disagree and the result is rough.
    """
    if not snnm_applies(hull):
        raise ValueError("SNNM needs a trim under 3 % of Lpp and a breadth above the draught")
    waves, angle, speed = np.asarray(omega), np.radians(fold(angle_deg)), np.asarray(speed_ms)
    rho_g = rho * GRAVITY_MS2
    motion = _snnm_motion(waves, angle, speed, hull)
    reflection = _snnm_reflection(waves, angle, speed, hull)
    return rho_g * motion, rho_g * reflection


def snnm_applies(hull: HullForm) -> bool:
    """Whether the formulas give a finite result for this trim and draught."""
    return _trim_rad(hull) < SNNM_MAX_TRIM_RAD and hull.breadth_m > _deepest_m(hull)


def _deepest_m(hull: HullForm) -> float:
    return max(hull.draught_fore_m, hull.draught_aft_m)


def _trim_rad(hull: HullForm) -> float:
    return math.atan(abs(hull.draught_aft_m - hull.draught_fore_m) / hull.lpp_m)


def _resonance_curve(x: Array, decay_long: float, decay_short: float) -> Array:
    """The resonance curve of both methods: 1 at x = 1. The decays are their d1, in long and short waves."""
    power = np.where(x < 1, 11.0, -8.5)
    decay = np.where(x < 1, decay_long, decay_short)
    return np.asarray(x**power * np.exp(power / decay * (1 - x**decay)))


def _snnm_speed_factor(froude: Array) -> Array:
    """The method's a2."""
    return np.where(froude < 0.12, 0.0072 + 0.1676 * froude, np.abs(froude) ** 1.5 * np.exp(-3.5 * froude))


def _snnm_motion(omega: Array, angle: Array, speed: Array, hull: HullForm) -> Array:
    """The motion part divided by rho g. The angle is in radians."""
    lpp, breadth, block = hull.lpp_m, hull.breadth_m, hull.block_coefficient
    gyradius = hull.pitch_gyradius_ratio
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
    astern_form = np.where(overtaking >= 0.12, fineness ** (1 + overtaking), fineness)
    astern_speed = np.where(
        speed <= group_ms, 0.0072 * (2 * speed / group_ms - 1), _snnm_speed_factor(overtaking)
    )
    astern = astern_form * astern_speed
    # Abaft the beam, the amplitude is linear in the angle between its values abeam and astern.
    amplitude = (forward + (astern - forward) * np.maximum(angle / (np.pi / 2) - 1, 0)) / log_beam
    resonance = _resonance_curve(
        x, 566 * (lpp * block / breadth) ** -2.66, -566 * (lpp / breadth) ** -2.66 * (4 - 125 * trim)
    )
    return np.asarray(
        3859.2 * breadth**2 / lpp * block**1.34 * gyradius**2 * (1 + 28.7 * trim) * amplitude * resonance
    )


def _snnm_reflection(omega: Array, angle: Array, speed: Array, hull: HullForm) -> Array:
    """The reflection part divided by rho g: two terms for the bow, less two for the stern."""
    entrance = math.atan(0.495 * hull.breadth_m / hull.entrance_m)
    run = math.atan(0.495 * hull.breadth_m / hull.run_m)
    cos, draught = np.cos(angle), _deepest_m(hull)
    shortness = np.maximum(omega**2 / (2 * np.pi * GRAVITY_MS2) - 1 / (2.5 * hull.lpp_m), 0)
    stern_weight = 4 if hull.block_coefficient <= 0.75 else 2
    stern_draught = draught * (stern_weight + np.sqrt(np.abs(cos))) / (stern_weight + 1)

    def side(half_angle: float, incidence: Array, faces_waves: Array) -> Array:
        speed_term = 2 * omega * speed / GRAVITY_MS2 * (cos - math.cos(half_angle) * np.cos(incidence))
        return np.asarray((np.sin(incidence) ** 2 + speed_term) * faces_waves)

    fullness = (0.87 / hull.block_coefficient) ** ((1 + 4 * np.sqrt(froude_number(speed, hull.lpp_m))) * cos)
    bow = np.where(angle <= entrance, fullness, 1) * (
        side(entrance, entrance + angle, np.asarray(angle <= np.pi - entrance, float))
        + side(entrance, entrance - angle, np.asarray(angle <= entrance, float))
    )
    stern = side(run, run - angle, np.asarray(angle >= run, float)) + side(
        run, run + angle, np.asarray(angle >= np.pi - run, float)
    )
    bow_draught_factor = -np.expm1(-4 * np.pi * draught * shortness)
    stern_draught_factor = -np.expm1(-4 * np.pi * stern_draught * shortness)
    return np.asarray(2.25 / 4 * hull.breadth_m * (bow_draught_factor * bow - stern_draught_factor * stern))
