import signal
import sys

from analysis.workspace.record.database import ReviewRecord
from tests.terminal import Session

REVIEW = [sys.executable, "-m", "tui", "review"]


def test_kill_9_loses_nothing_that_was_confirmed(ship):
    with Session([*REVIEW, ship]) as session:
        session.press("]3n", "rope in the screw\r")
        session.wait_for("Note on V003 saved")
        session.process.send_signal(signal.SIGKILL)
    assert [change.details["text"] for change in ReviewRecord(ship).read().changes] == ["rope in the screw"]
    with Session([*REVIEW, ship]) as session:
        session.wait_for("V003: weather and water")


def test_a_folder_without_ship_toml_is_set_up_and_then_reviewed(ship):
    (ship / "ship.toml").unlink()
    answers = {"Set it up": "y", "name": "Nova", "ype": "tanker", "perpendiculars": "239", "readth": "44"}
    with Session([*REVIEW, ship]) as session:
        asked = 0
        while "Look at" not in session.screen.text:
            session.wait_until(
                lambda asked=asked: (
                    "Look at" in session.screen.text
                    or (len(session.wire) > asked and session.wire.endswith(b": "))
                )
            )
            if session.wire.endswith(b": "):
                question, asked = session.wire.splitlines()[-1].decode(), len(session.wire)
                session.press(
                    next((answer for word, answer in answers.items() if word in question), "") + "\r"
                )
        session.wait_for("No reference curve")
    assert "breadth_m = 44" in (ship / "ship.toml").read_text()
