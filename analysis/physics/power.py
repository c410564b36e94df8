"""From measured power to the power that the same speed would take in reference conditions."""

import numpy as np

from analysis.array_types import Array, Values

_USUAL_ADMIRALTY_COEFFICIENT = 500  # t^(2/3) kn^3 / kW, by judgement: merchant ships have about 300 to 800


def direct_power(
    delivered_w: Values, added_resistance_n: Values, speed_ms: Values, efficiency: float, xi_p: float = 0.0
) -> Array:
    """The delivered power in W without the added resistance: the direct power method of ISO 15016.

    `efficiency` is the propulsive efficiency in calm water. `xi_p` is the load variation coefficient, which
    is normally negative. The result is NaN where the added resistance would take all the power, or there is
    no real root. With xi_p = 0 and the speed over ground, this is the wind correction of ISO 19030-2 Annex G.
    """
    added_w = added_resistance_n * speed_ms / efficiency
    remaining_w = np.asarray(delivered_w - added_w)
    if xi_p == 0:
        return np.where(remaining_w > 0, remaining_w, np.nan)
    discriminant = remaining_w**2 + 4 * delivered_w * added_w * xi_p
    return np.where(
        (remaining_w > 0) & (discriminant >= 0), 0.5 * (remaining_w + np.sqrt(np.abs(discriminant))), np.nan
    )


def admiralty_power(power: Values, displacement: Values, reference_displacement: Values) -> Values:
    """The power for the same speed at the reference displacement, by the Admiralty formula. Any units.

    It holds for small differences only: ISO 19030 allows 5 % of the displacement.
    """
    return power * (reference_displacement / displacement) ** (2 / 3)


def usual_power_kw(displacement_t: Values, speed_kn: Values) -> Values:
    """A rough power for any merchant ship of this size and speed, by the Admiralty formula."""
    return displacement_t ** (2 / 3) * speed_kn**3 / _USUAL_ADMIRALTY_COEFFICIENT


def shaft_power_kw(torque_knm: Values, rpm: Values) -> Values:
    return torque_knm * rpm * (2 * np.pi / 60)
