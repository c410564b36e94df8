import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from analysis.errors import InputError
from analysis.user_folders import config_folder
from tui.theme import ROLES, load_theme, theme_files
from tui.widgets.chart import MARGIN, Series, draw_chart
from tui.widgets.dialogs import numbers_in
from tui.widgets.lines import fitted, plain, wrapped
from tui.widgets.ticks import number_axis


@given(st.floats(-1e5, 1e5), st.floats(0, 1e5), st.integers(3, 200), st.sampled_from([2, 6]))
def test_an_axis_holds_its_data_and_each_label_is_the_value_of_its_cell(low, span, cells, spacing):
    axis = number_axis(low, low + span, cells, spacing)
    assert 0 <= axis.cell(low) <= axis.cell(low + span) < cells
    for cell, label in axis.ticks.items():
        assert axis.cell(float(label)) == cell


def test_a_point_lies_at_its_labels():
    series = [Series("a", "o", [10, 12, 14, np.nan], [4000, 6000, 8000, 1])]
    lines = [plain(each) for each in draw_chart(series, 60, 12, "kW", "kn").lines]
    (row,) = [each for each in lines if each.startswith("  6000+")]
    assert row.index("o") == lines[-1].index("|12")
    assert sum(each[MARGIN:].count("o") for each in lines[1:]) == 3


@given(st.text(), st.integers(5, 90))
def test_any_text_fits_its_cells_and_holds_no_control_code(text, width):
    assert cell_len(fitted(text, width)) == width
    assert all(cell_len(plain(each)) <= width and "\x1b" not in plain(each) for each in wrapped(text, width))


def test_typed_numbers():
    assert numbers_in("4,5 9 -20", 1, 3) == [4.5, 9, -20]
    for text in ("20,000", "nan", "1 2", "four"):
        with pytest.raises(InputError):
            numbers_in(text)


def test_the_five_themes_ship_and_mono_has_no_colour():
    assert sorted(theme_files()) == ["day", "dusk", "mono", "night", "terminal"]
    assert all(set(ROLES) <= set(load_theme(name).styles) for name in theme_files())
    assert all(
        style.color.is_default and style.bgcolor.is_default for style in load_theme("mono").styles.values()
    )


def test_a_user_s_theme_is_found_and_its_mistakes_are_named():
    path = config_folder() / "themes/mine.toml"
    path.parent.mkdir()
    path.write_text('danger = "bold #ff0000"\nbackground = "black"')
    assert load_theme("mine").styles["danger"].color.triplet == (255, 0, 0)
    for text, said in (
        ('dangr = "red"', "Did you mean danger"),
        ('text = "reddish"', "no style"),
        ("format_version = 2", "Upgrade"),
    ):
        path.write_text(text)
        with pytest.raises(InputError, match=said):
            load_theme("mine")
