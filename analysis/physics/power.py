"""From measured power to the power that the same speed would take in reference conditions."""

import numpy as np

from analysis.array_types import Array, Values


def direct_power(
    delivered_w: Values, added_resistance_n: Values, speed_ms: Values, efficiency: float, xi_p: float = 0.0
) -> Array:
    """The direct power method of ISO 15016 with load variation; NaN where it has no solution.

    With xi_p = 0 and the speed over ground this is also the wind correction of ISO 19030-2 Annex G.
    """
    added_w = added_resistance_n * speed_ms / efficiency
    rest_w = np.asarray(delivered_w - added_w)
    if xi_p == 0:
        return np.where(rest_w > 0, rest_w, np.nan)
    square = rest_w**2 + 4 * delivered_w * added_w * xi_p
    return np.where((rest_w > 0) & (square >= 0), 0.5 * (rest_w + np.sqrt(np.abs(square))), np.nan)


def admiralty_power(power: Values, displacement: Values, reference_displacement: Values) -> Values:
    """Power for the same speed at the reference displacement. For differences of a few percent only."""
    return power * (reference_displacement / displacement) ** (2 / 3)


def usual_power_kw(displacement_t: Values, speed_kn: Values) -> Values:
    """By an Admiralty coefficient of 500 t^(2/3) kn^3 / kW. Merchant ships have about 300 to 800."""
    return displacement_t ** (2 / 3) * speed_kn**3 / 500


def shaft_power_kw(torque_knm: Values, rpm: Values) -> Values:
    return torque_knm * rpm * (2 * np.pi / 60)
