"""The real app in a pty: its byte budgets at 80x24, and the proof against Textual's own driver."""

import re
import shutil
import time

import pytest

from tests.terminal import ROOT, WAKELINE, Session
from tests.tui.link.proof import assert_same_screens
from tests.tui.link.tmux import Tmux

FIRST_SCREEN_BYTES = 4000
PANE_BYTES = 3000
ASCII_PANE_BYTES = 2000
CURSOR_BYTES = 500

SAMPLES = ROOT / "sample_voyages"
SHIPS = [*sorted(path.parent.name for path in SAMPLES.glob("*/ship.toml")), "known-answer"]
PANES = "12345678"
AT_WORK = re.compile(r"provisional|^ [A-Z].*\w \.\.\.$", re.MULTILINE)
PROGRESS = re.compile(r"^ (Working \.+|[A-Z].*: \d+ of \d+)$", re.MULTILINE)


@pytest.fixture(params=SHIPS)
def ship(request, tmp_path):
    source = request.getfixturevalue("shared") if request.param == "known-answer" else SAMPLES
    return copy_of(source / request.param, tmp_path)


def copy_of(ship, folder):
    return shutil.copytree(ship, folder / ship.name, ignore=shutil.ignore_patterns("review.db*"))


def review(ship, state, *options, **settings):
    """With its own state folder, so that it opens at the first pane."""
    return Session([*WAKELINE, "review", ship, *options], WAKELINE_STATE_DIR=str(state), **settings)


def is_drawn(screen):
    assert "Internal error" not in screen.text, screen.text
    return "1 Voyages" in screen.text and not AT_WORK.search(screen.text)


def finish(session):
    session.wait_until(lambda: is_drawn(session.screen) and not PROGRESS.search(session.screen.text))
    session.settle()
    session.wait_until(lambda: is_drawn(session.screen))


def cost(session, key):
    before = len(session.wire)
    session.cost(key)
    session.wait_until(lambda: is_drawn(session.screen))
    return len(session.wire) - before


def assert_budgets(session, pane_bytes):
    moves = [cost(session, key) for key in "jjjk"]
    assert 0 < max(moves) <= CURSOR_BYTES
    for pane in PANES[1:] + PANES[0]:
        assert 0 < cost(session, pane) <= pane_bytes, session.screen.text
        for key in "][":
            assert cost(session, key) <= pane_bytes, session.screen.text
        # From a cleared screen too, which stands for coming from any other pane.
        assert 0 < cost(session, "ctrl+l") <= pane_bytes, session.screen.text


def test_byte_budgets(ship, tmp_path):
    cache = {"WAKELINE_CACHE_DIR": str(tmp_path / "cache")}
    with review(ship, tmp_path / "cold", **cache) as session:
        session.wait_for("1 Voyages")
        began, screens = time.monotonic(), set()
        session.wait_until(lambda: screens.add(session.screen.text) or is_drawn(session.screen))
        assert len(screens) <= time.monotonic() - began + 3, "progress came more than once a second"
        finish(session)
        assert len(session.wire) <= FIRST_SCREEN_BYTES
        assert_budgets(session, PANE_BYTES)
    with review(ship, tmp_path / "warm", **cache) as session:
        finish(session)
        assert len(session.wire) <= FIRST_SCREEN_BYTES
    with review(ship, tmp_path / "ascii", "--ascii", **cache) as session:
        finish(session)
        assert_budgets(session, ASCII_PANE_BYTES)
        assert session.wire.isascii()


def test_a_long_list_scrolls_within_budget(tmp_path):
    with review(copy_of(SAMPLES / "bulk_carrier", tmp_path), tmp_path) as session:
        finish(session)
        first_row = session.screen.text.splitlines()[4]
        assert max(cost(session, "j") for _ in range(19)) <= CURSOR_BYTES
        assert first_row not in session.screen.text
        assert max(cost(session, "k") for _ in range(19)) <= CURSOR_BYTES


def test_typing_ahead_costs_one_redraw_and_rest_costs_nothing(tmp_path):
    with review(copy_of(SAMPLES / "bulk_carrier", tmp_path), tmp_path) as session:
        finish(session)
        for key in "j" * 20:
            cost(session, key)
        one_by_one = session.screen.text
        cost(session, "home")
        one_redraw = cost(session, "ctrl+l")
        assert cost(session, "j" * 20) <= 1.2 * one_redraw
        assert session.screen.text == one_by_one
        assert session.listen(2.5) == b""


@pytest.mark.parametrize(("seed", "theme"), [(1, "terminal"), (2, "night")])
def test_the_screen_is_the_same_as_textuals_own(seed, theme, tmp_path):
    ship = copy_of(SAMPLES / "bulk_carrier", tmp_path)
    keys = [*PANES, *"jjk[]", "tab", "down", "right", "left", "pagedown"]
    with review(ship, tmp_path / "lean", "--theme", theme) as lean:
        finish(lean)
        with review(ship, tmp_path / "stock", "--theme", theme, WAKELINE_DRIVER="stock") as stock:
            finish(stock)
            assert_same_screens(lean, stock, keys, seed, steps=25)


def test_a_korean_name_in_tmux_and_on_a_vt100(tmp_path):
    ship = copy_of(SAMPLES / "noon_reports", tmp_path)
    settings = ship / "ship.toml"
    settings.write_text(re.sub(r'name = ".*"', 'name = "한바다호"', settings.read_text(), count=1), "utf-8")
    with review(ship, tmp_path / "xterm") as session, Tmux([*WAKELINE, "review", ship]) as tmux:
        finish(session)
        assert "한바다호, simulated" in session.screen.text.splitlines()[-1]
        for key in "j45":
            tmux.wait_until(lambda screen: screen.text == session.screen.text)
            tmux.run("send-keys", key)
            cost(session, key)
        tmux.wait_until(lambda screen: screen.text == session.screen.text)
    with review(ship, tmp_path / "vt100", TERM="vt100") as session:
        finish(session)
        assert "????????, simulated" in session.screen.text.splitlines()[-1]
        assert session.wire.isascii()


def test_no_terminal_gets_a_plain_message(wakeline):
    run = wakeline("review", SAMPLES / "ferry")
    assert (run.code, run.out) == (2, "")
    assert "needs a terminal" in run.err
