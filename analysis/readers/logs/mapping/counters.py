"""Tells a running counter from an amount for each row."""

import numpy as np

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.vocabulary import Unit
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.draft import Draft, Undecided, label
from analysis.readers.logs.mapping.sample import finite, middle


def is_counter(draft: Draft, target: str, part: Part, unit: Unit) -> bool:
    values = finite(draft.values(part))
    changes = np.diff(values)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    resets = int((values[1:] < 0.3 * values[:-1]).sum())
    too_large = middle(values) * unit.factor / min(draft.step_h, 24) > CHANNELS[target].high
    named = "counter" in part.meaning.concepts or ("total" in part.meaning.concepts and not draft.is_reports)
    if falls >= 8 and rises <= falls / 6:
        raise Undecided(f"keeps falling, like what remains rather than the {label(target)}")
    if not rises and not falls:  # such as the counter of a grade that is not being burnt
        return bool(named or too_large)
    steady = rises > 0 and falls - resets <= rises / 20 and resets <= rises / 4 + named
    if steady and (rises >= 8 or named or too_large):
        return True
    if not falls and rises >= 2 and values[-1] > 2.5 * values[0] > 0:
        raise Undecided("may be a running counter or an amount for each row; add counter = true or false")
    return False
