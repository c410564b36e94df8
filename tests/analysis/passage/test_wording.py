from dataclasses import replace
from datetime import timedelta

import pytest

from analysis.errors import InputError
from analysis.passage.cautions import seen_at
from analysis.passage.plan import plan_passage
from analysis.passage.wording import headline
from tests.analysis.passage.voyages import FOLDER, SHIP, eastwards, head_seas, keeper
from tests.analysis.readers.forecasts.made_files import START


def test_the_headline_gives_the_worst_stretch_and_does_not_call_caution_clear():
    passage = plan_passage(
        SHIP, [FOLDER / "forecasts"], next((FOLDER / "routes").iterdir()), speed_kn=12, condition="ballast"
    )
    first = passage.stretches[0]
    assert first.advice.worst_ispi >= SHIP.safety.caution_level
    assert "reduces it to caution" in passage.headline and "reduces it to caution" in first.remedy
    mild = replace(first, caution_remains=False)
    worse = replace(mild, worst_ispi=9.0, cause="roll, ISPI 9.00")
    text = headline(replace(passage, stretches=(mild, worse)))
    assert "(at worst roll, ISPI 9.00)" in text and "clears it" in text


def test_a_forecast_is_old_only_once_it_has_ended(tmp_path):
    passage = plan_passage(SHIP, head_seas(tmp_path, lambda *_: 1, (0, 24)), eastwards(2))
    assert seen_at(passage, START + timedelta(hours=23)) == passage
    assert "ended on 02 Mar 2025" in seen_at(passage, START + timedelta(hours=25)).findings[0].message


def test_a_speed_beyond_the_ship_is_warned_of_or_refused(tmp_path):
    asked, top_kn = (SHIP, head_seas(tmp_path, lambda *_: 1, (0, 24)), eastwards(2)), keeper().top_speed_kn
    assert plan_passage(*asked, speed_kn=top_kn + 1).findings[0].kind == "beyond_top_speed"
    with pytest.raises(InputError, match="cannot make 40 kn"):
        plan_passage(*asked, speed_kn=40)
