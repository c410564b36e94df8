from dataclasses import replace
from datetime import timedelta

import pytest

from analysis.api import Reason
from analysis.errors import InputError
from analysis.passage.findings import late_findings
from analysis.reports.passage_sentences import headline
from tests.analysis.passage.voyages import FOLDER, SHIP, eastwards, head_seas, model, planned
from tests.analysis.readers.forecasts.made_files import START


def demo():
    return planned(SHIP, [FOLDER / "forecasts"], next((FOLDER / "routes").iterdir()))


def test_the_headline_gives_each_action_with_its_time():
    passage = demo()
    course, speed = passage.stretches[0].by_course, passage.stretches[0].by_speed
    assert f"Alter to {course.course_deg:03.0f}° by {course.start:%d %b %H:%M} UTC" in passage.headline
    assert f"slow to {speed.speed_kn:g} kn by {speed.start:%d %b %H:%M} UTC" in passage.headline


def test_the_headline_gives_the_worst_stretch_and_does_not_call_caution_clear():
    passage = demo()
    mild = passage.stretches[0]
    rolling = replace(mild.worst_step, ispi=0.5, reasons=(Reason("roll", "danger", "", "roll"),))
    worse = replace(mild, share_of_limit=9.0, worst_step=rolling, caution_remains=True)
    text = headline(replace(passage, stretches=(mild, worse)))
    assert "(at worst roll; ISPI 0.50)" in text and "reduces it to caution" in text and "clears" not in text


def test_advice_whose_time_has_passed_says_so():
    passage = demo()
    start = passage.stretches[0].advice.start
    assert late_findings(passage, start) == []
    assert late_findings(passage, start + timedelta(hours=2))[0].kind == "late_advice"


def test_a_forecast_is_old_only_once_it_has_ended(tmp_path):
    passage = planned(SHIP, head_seas(tmp_path, lambda *_: 1, (0, 24)), eastwards(2))
    assert late_findings(passage, START + timedelta(hours=23)) == []
    assert "ended on 02 Mar 2025" in late_findings(passage, START + timedelta(hours=25))[0].message


def test_a_speed_beyond_the_ship_is_warned_of_or_refused(tmp_path):
    asked, top_kn = (SHIP, head_seas(tmp_path, lambda *_: 1, (0, 24)), eastwards(2)), model().top_speed_kn
    assert planned(*asked, speed_kn=top_kn + 1).findings[0].kind == "beyond_top_speed"
    with pytest.raises(InputError, match="cannot make 40 kn"):
        planned(*asked, speed_kn=40)
