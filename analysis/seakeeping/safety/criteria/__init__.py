"""The safety criteria, with one file for each group.

CRITERIA sets every verdict, gives its reasons, and tells the advice what to avoid. To add a criterion, write
a file like beam_sea.py and add its function to that list.
"""

from analysis.seakeeping.safety.criteria.beam_sea import HEAVY_SEA_M, beam_sea_criteria
from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs
from analysis.seakeeping.safety.criteria.doubtful_weather import doubtful_weather_criteria
from analysis.seakeeping.safety.criteria.following_seas import following_sea_criteria
from analysis.seakeeping.safety.criteria.headway import NO_HEADWAY, headway_criteria
from analysis.seakeeping.safety.criteria.ispi_factors import ISPI_KINDS, ispi_criteria
from analysis.seakeeping.safety.criteria.propeller_racing import propeller_racing_criteria
from analysis.seakeeping.safety.criteria.rolling import rolling_criteria
from analysis.seakeeping.safety.criteria.stability import LOW_GM, stability_criteria
from analysis.seakeeping.safety.criteria.uncertain_gm import uncertain_gm_criteria

__all__ = ["CRITERIA", "HEAVY_SEA_M", "ISPI_KINDS", "LOW_GM", "NO_HEADWAY", "build_criteria"]

# Reasons of the same level are shown in this order.
CRITERIA = (
    stability_criteria,
    rolling_criteria,
    following_sea_criteria,
    beam_sea_criteria,
    ispi_criteria,
    propeller_racing_criteria,
    uncertain_gm_criteria,
    headway_criteria,
    doubtful_weather_criteria,
)


def build_criteria(inputs: CriterionInputs) -> list[Criterion]:
    """All the criteria, with the limits and messages for one ship in one loading condition."""
    return [criterion for group in CRITERIA for criterion in group(inputs)]
