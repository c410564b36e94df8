"""A new safety criterion needs only a function and one entry in CRITERIA."""

import pytest

from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety import criteria
from analysis.seakeeping.safety.advice import advise
from analysis.seakeeping.safety.criteria.criterion import Criterion
from analysis.seakeeping.sea import beaufort_sea
from analysis.ship.ship_file import load_ship
from tests.analysis.seakeeping.ships import FERRY, ferry_model

CALM = beaufort_sea(0)


def speed_limit_criteria(inputs):
    return [
        Criterion(
            kind="speed_limit",
            label="too fast",
            message=f"{{value:g}} kn is {{how}} the limit for a ship of {inputs.body.lpp_m:g} m.",
            measure=lambda exposure: exposure.cases.speed_kn,
            caution=12,
            danger=15,
            ispi_note="ISPI knows no speed limit.",
        )
    ]


@pytest.fixture(scope="module")
def model():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(criteria, "CRITERIA", (*criteria.CRITERIA, speed_limit_criteria))
        return SeakeepingModel(load_ship(FERRY))


def test_a_new_criterion_sets_the_verdict_and_gives_its_reason(model):
    assert ferry_model().evaluate(CALM, 0, 16).verdict == "safe"
    result = model.evaluate(CALM, 0, 16)
    assert (result.verdict, result.ispi_note) == ("danger", "ISPI knows no speed limit.")
    assert [(each.kind, each.level, each.message) for each in result.reasons] == [
        ("speed_limit", "danger", "16 kn is over the limit for a ship of 93 m.")
    ]


def test_a_new_criterion_counts_in_a_sweep(model):
    swept = model.sweep(CALM, 0, [11, 12, 15])
    assert swept.verdict.tolist() == ["safe", "caution", "danger"]
    assert [each.message for each in model.reasons(swept, 1)] == [
        "12 kn is near the limit for a ship of 93 m."
    ]


def test_advice_avoids_a_new_criterion(model):
    (advised,) = advise(model, CALM, 0, 16).alternatives
    assert (advised.kind, advised.speed_kn, advised.verdict) == ("speed", 11.5, "safe")
