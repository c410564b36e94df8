"""An invented cause of speed loss, written as a new file in rows/causes/ would be."""

import numpy as np

from analysis.performance.rows.causes.cause import Correction, SpeedLossCause, VoyageInputs

NEWTONS_PER_DEG2 = 4000.0


def _correct(voyage: VoyageInputs) -> Correction:
    if not voyage.method.learns_gains:
        return Correction("not corrected")
    rudder_deg = voyage.logged.get("rudder_deg")
    if rudder_deg is None:
        return Correction("not corrected: no rudder angle is logged")
    return Correction("rudder angle squared", {"steering": NEWTONS_PER_DEG2 * np.nan_to_num(rudder_deg) ** 2})


STEERING = SpeedLossCause("steering", "^", _correct, random_error=0.3, systematic_error=0.3, gain_sd=0.5)
