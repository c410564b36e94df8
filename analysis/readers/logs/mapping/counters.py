"""Decides whether a column is a running counter, or an amount for each row."""

import numpy as np

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.vocabulary import Unit
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, UnitUndecided, label
from analysis.readers.logs.mapping.sample import finite, finite_median

# By judgement:
_RESET_SHARE = 0.3  # a fall below this share of the value before is a reset
_LEAST_CHANGES = 8  # rises or falls, to show a trend
_FALLS_PER_RISE_IN_A_TANK = 6  # fuel on board falls, except at bunkering
_RISES_PER_FALL = 20  # a counter may have a few wrong readings
_RISES_PER_RESET = 4
_SUSPECT_GROWTH = 2.5  # a few values that grow this much could be either


def is_counter(mapping: LayoutMapping, target: str, part: FeedColumn, unit: Unit) -> bool:
    values = finite(mapping.values(part))
    changes = np.diff(values)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    resets = int((values[1:] < _RESET_SHARE * values[:-1]).sum())
    too_large = finite_median(values) * unit.factor / min(mapping.step_h, 24) > CHANNELS[target].high
    named = "counter" in part.meaning.concepts or (
        "total" in part.meaning.concepts and not mapping.is_reports
    )
    if falls >= _LEAST_CHANGES and rises <= falls / _FALLS_PER_RISE_IN_A_TANK:
        raise UnitUndecided(f"keeps falling, like what remains rather than the {label(target)}")
    if not rises and not falls:  # such as the counter of a grade that is not being burnt
        return bool(named or too_large)
    steady = (
        rises > 0 and falls - resets <= rises / _RISES_PER_FALL and resets <= rises / _RISES_PER_RESET + named
    )
    if steady and (rises >= _LEAST_CHANGES or named or too_large):
        return True
    if not falls and rises >= 2 and values[-1] > _SUSPECT_GROWTH * values[0] > 0:
        raise UnitUndecided(
            "may be a running counter or an amount for each row", advice="add counter = true or false"
        )
    return False
