"""released_names.txt lists what programs may rely on. Add a line for each new name, and never remove one."""

import json
import re
from pathlib import Path

from analysis import api
from tests.analysis.api.surface import offered_names
from tui.bundled import SAMPLE_VOYAGES

RELEASED = set(Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines())
CSV_COLUMNS = {name for name in RELEASED if name.startswith("csv ")}


def test_no_released_name_is_lost():
    assert sorted(RELEASED - CSV_COLUMNS - offered_names()) == []


def test_each_new_name_is_listed():
    assert sorted(offered_names() - RELEASED) == []


def test_the_csv_keeps_its_columns_and_the_json_its_causes(tmp_path):
    result = api.analyze_ship(SAMPLE_VOYAGES / "bulk_carrier", voyage="V001", csv=tmp_path / "rows.csv")
    header = (tmp_path / "rows.csv").read_text(encoding="utf-8").partition("\n")[0]
    assert {f"csv {name}" for name in header.split(",")} >= CSV_COLUMNS
    assert {"shallow", "other"} <= set(api.to_json(result)["voyages"][0]["speed_loss_kn"])


def test_the_list_has_all_of_the_first_release(shared):
    """That release was recorded from its output. "any" stands for a null or an empty list there."""
    first = json.loads((shared / "released/surface.json").read_text(encoding="utf-8"))
    paths = {name.partition(" ")[0] for name in RELEASED}
    lost = []
    for name in set(first) - {"analysis.api works"}:
        name = re.sub(r"^(inspect\.channels|init\.columns)\.\w+", r"\1.*", name)
        path, _, kind = name.partition(" ")
        is_open = kind == "any" and any(re.match(rf"{re.escape(path)}($|[.\[])", each) for each in paths)
        if name not in RELEASED and kind != "--help" and not is_open:
            lost.append(name)
    assert sorted(lost) == []
