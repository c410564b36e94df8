"""The driver in a pty, under a small app."""

import os
import re
import shlex
import signal
import sys

import pytest

from tests.terminal import Session
from tests.tui.link.proof import assert_same_screens
from tests.tui.link.tmux import Tmux
from tests.tui.link.trial_app import NAMES, TrialApp

TRIAL = [sys.executable, "-m", "tests.tui.link.trial_app"]
COLOUR = re.compile(rb"\x1b\[[\d;]*\b(3\d|4\d|9\d|10\d)\b[\d;]*m")


def started(*arguments, **settings):
    session = Session([*TRIAL, *arguments], **settings)
    session.wait_for("keys=0.")
    return session


def assert_restored(session):
    assert session.modes() == session.first_modes
    assert not session.screen.cursor.hidden
    assert session.screen.margins is None
    last_switch = dict(re.findall(rb"\x1b\[\?(\d+)([hl])", session.wire))
    assert last_switch == {b"7": b"h", b"25": b"h", b"1049": b"l", b"2004": b"l"}


@pytest.mark.parametrize(("seed", "settings"), [(1, {}), (2, {"COLORTERM": "truecolor"})])
def test_the_screen_is_the_same_as_textuals_own(seed, settings):
    keys = ["j", "j", "k", "down", "up", "pagedown", "pagedown", "pageup", "1", "1", "2", "b", "ctrl+l"]
    with started(**settings) as lean, started(WAKELINE_DRIVER="stock", **settings) as stock:
        assert_same_screens(lean, stock, keys, seed, steps=25)
        assert len(lean.wire) < len(stock.wire) / 3


def test_keys_typed_ahead_all_count_and_cost_one_redraw():
    with started(answers=False) as session:
        one_redraw = session.cost("ctrl+l")
        before = len(session.wire)
        session.press(*["pagedown"] * 20)
        session.wait_for("keys=20.")
        assert "> V140" in session.screen.text
        assert len(session.wire) - before < 1.5 * one_redraw


def test_keys_typed_before_the_first_screen_count():
    with Session(TRIAL) as session:
        session.press("j", "j", "enter")
        session.wait_for("keys=3. last=enter.")


def test_frames_wait_while_the_terminal_is_behind():
    with started() as session:
        one_redraw = session.cost("ctrl+l")
        session.answers = False
        before = len(session.wire)
        for _ in range(8):
            session.cost(*["pagedown"] * 3)
        assert len(session.wire) - before < 2.5 * one_redraw
        session.answers = True
        session.press(session.screen.answers)
        session.wait_for("keys=24.")
        assert len(session.wire) - before < 3.5 * one_redraw


def test_a_split_sequence_is_one_key_and_escape_alone_arrives():
    with started() as session:
        session.press("escape")
        assert session.listen(0.7) == b""
        session.press("[B")
        session.wait_for("keys=1. last=down.")
        session.press("escape")
        session.wait_for("keys=2. last=escape.")
        session.press("\x1b[200~q!\x1b[201~")
        session.wait_for("keys=2. last=paste q!.")


def test_ctrl_l_repairs_a_damaged_screen():
    with started() as session:
        whole = session.screen.cells()
        session.screen.feed(b"\x1b[5;9r\x1b[9;9H\x1b[41mBroadcast message\n\n")
        session.press("ctrl+l")
        session.wait_until(lambda: session.screen.cells() == whole)
        assert session.screen.margins is None


def test_a_small_window_gets_a_message_and_no_blind_keys():
    with Session(TRIAL, size=(40, 10)) as session:
        session.wait_for("too small: 40x10")
        session.cost("j")
        session.resize(100, 30)
        session.wait_for("Trial 100x30")
        session.wait_for("keys=0.")
        session.resize(80, 22)
        session.wait_for("too small: 80x22")
        session.press("q")
        assert session.wait_for_exit() == 0


@pytest.mark.parametrize(
    ("arguments", "settings", "glyphs", "name", "coloured"),
    [
        (["--control-codes"], {}, "full", "한바다호", True),
        (["--ascii"], {}, "ascii", "Alesund > Goteborg", True),
        ([], {"LANG": "C"}, "ascii", "????????", True),
        ([], {"LC_ALL": "en_GB.ISO-8859-1"}, "ascii", "Sao Tome", True),
        ([], {"TERM": "linux"}, "console", "São Tomé ±0.5°", True),
        ([], {"TERM": "vt100"}, "ascii", "Sao Tome", False),
        ([], {"TERM": "newer-than-terminfo"}, "full", "한바다호", True),
        ([], {"NO_COLOR": "1"}, "full", "한바다호", False),
    ],
)
def test_each_terminal_gets_what_it_can_show(arguments, settings, glyphs, name, coloured):
    with started(*arguments, **settings) as session:
        assert f"80x24 {glyphs}" in session.screen.text
        assert name in session.screen.text
        assert session.screen.buffer[1][0].reverse
        assert session.screen.buffer[22][0].bold
        session.press("b", "2")
        session.wait_for("pane 2")
        assert session.wire.isascii() == (glyphs == "ascii")
        assert bool(COLOUR.search(session.wire)) == coloured
        assert bool(re.search("[⠁-⣿]", session.screen.text)) == (glyphs == "full")
        assert not re.search(rb"\x07|\x1b\]|\xc2\x9b|\x1b\[\?100\d", session.wire)
        if settings.get("TERM") in ("linux", "vt100"):
            assert not re.search(rb"[34]8;[25];|1049", session.wire)


@pytest.mark.parametrize(("key", "code"), [("q", 0), ("ctrl+c", 0), ("!", 1)])
def test_the_terminal_is_restored_after_a_key_or_a_fault(key, code):
    with started() as session:
        before = len(session.wire)
        session.press(key)
        assert session.wait_for_exit() == code
        assert_restored(session)
        assert (b"the trial fault" in session.wire) == (key == "!")
        assert len(session.wire) - before < 2000


@pytest.mark.parametrize(
    ("number", "key"), [(signal.SIGTERM, "w"), (signal.SIGHUP, "j"), (signal.SIGINT, "j")]
)
def test_a_signal_ends_the_app_even_in_a_long_calculation(number, key):
    with started() as session:
        session.cost(key)
        session.process.send_signal(number)
        assert session.process.wait(20) == 128 + number
        session.wait_for_exit()
        assert_restored(session)


def test_a_lost_terminal_ends_the_app():
    with started() as session:
        session.hang_up()
        assert session.process.wait(20) == 128 + signal.SIGHUP


def test_a_late_answer_is_not_left_for_the_shell():
    with Session(["sh", "-c", f'{shlex.join(TRIAL)}; read line; echo "got <$line>"']) as session:
        session.wait_for("keys=0.")
        session.answers = False
        session.cost("ctrl+l")
        session.cost("q")
        session.press(session.screen.answers)
        session.wait_until(lambda: session.modes() == session.first_modes)
        session.press("ls", "enter")
        session.wait_for("got <ls>")


def test_suspend_and_resume_under_a_shell():
    with Session(["sh", "-i"], PS1="ready> ", ENV="") as session:
        session.press(shlex.join(TRIAL), "enter")
        session.wait_for("keys=0.")
        session.press("j")
        session.wait_for("keys=1.")
        session.press("ctrl+z")
        session.wait_for("ready>")
        assert_restored(session)
        session.resize(90, 26)
        session.press("bg; sleep 0.3; echo back$?", "enter")
        session.wait_for("back0")
        assert_restored(session)
        session.press("fg", "enter")
        session.wait_for("Trial 90x26")
        session.press("j")
        session.wait_for("> V002")
        assert "ready>" not in session.screen.text
        session.press("q")
        session.wait_for("ready>")
        assert_restored(session)


def test_ctrl_z_without_a_shell_does_not_hang_the_session():
    with started() as session:
        session.cost("ctrl+z")
        session.press("j")
        session.wait_for("> V001")


def test_the_screen_returns_after_a_stop_from_outside():
    with started() as session:
        session.process.send_signal(signal.SIGSTOP)
        os.waitpid(session.process.pid, os.WUNTRACED)
        session.screen.reset()
        session.process.send_signal(signal.SIGCONT)
        session.wait_for("keys=0.")


def test_tmux_shows_the_same_text():
    with Tmux(TRIAL) as tmux, started() as session:
        tmux.wait_until(lambda screen: "keys=0." in screen.text)
        for count, key in enumerate(["pagedown"] * 4 + ["j", "b", "j", "2", "1", "pageup"], 1):
            tmux.run("send-keys", key)
            session.press(key)
            session.wait_for(f"keys={count}.")
            tmux.wait_until(lambda screen: screen.text == session.screen.text)


def test_a_dumb_terminal_gets_a_plain_message():
    with Session(TRIAL, TERM="dumb") as session:
        session.wait_for_exit()
        assert b"cannot move its cursor" in session.wire


async def test_the_app_also_runs_headless():
    app = TrialApp(False, NAMES)
    async with app.run_test() as pilot:
        await pilot.press("j", "ctrl+l", "j")
        assert app.row == 2
