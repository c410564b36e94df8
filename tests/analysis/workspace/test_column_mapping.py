import pytest

from analysis.errors import InputError
from analysis.workspace.setup.column_mapping import reset_column, set_column


def test_a_column_is_set_turned_off_and_reset_with_comments_kept(tmp_path):
    (tmp_path / "ship.toml").write_text("# mine\nlpp_m = 200\n")
    source = set_column(tmp_path, "stw_kn", "V", "knots").columns["stw_kn"]
    assert (source.columns, source.unit) == (("V",), "kn")
    assert set_column(tmp_path, "stw_kn", None).columns["stw_kn"].columns == ()
    assert reset_column(tmp_path, "stw_kn").columns == {}
    assert (tmp_path / "ship.toml").read_text().startswith("# mine")


def test_a_wrong_unit_changes_nothing(tmp_path):
    (tmp_path / "ship.toml").write_text("")
    with pytest.raises(InputError, match="no unit"):
        set_column(tmp_path, "stw_kn", "V", "kW")
    assert (tmp_path / "ship.toml").read_text() == ""
