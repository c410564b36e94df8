"""Seconds per key for a triage through OpenSSH at 9.6 kbit/s and 700 ms, lean driver against stock.

The four sessions run side by side, each with its own link and its own copy of the ship.
"""

import argparse
import shlex
import shutil
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from tests.benchmarks.slow_ssh import Relay, ssh_command, ssh_server
from tests.terminal import ROOT, WAKELINE, Session

SETUPS = {
    "lean": ("lean", False),
    "lean, -C": ("lean", True),
    "stock": ("stock", False),
    "stock, -C": ("stock", True),
}
# Each step is one key, or a burst at the rate of key repeat; the next waits for its screen.
TRIAGE = [
    *[("Move the cursor", ["j"])] * 3,
    ("Move the cursor", ["k"]),
    *[("Change pane", [key]) for key in "234"],
    *[("Change voyage", [key]) for key in "]["],
    *[("Change pane", [key]) for key in "5671"],
    ("Flag, or open a note", ["f"]),
    ("Flag, or open a note", ["n"]),
    ("Type and save a note", [*"check the log", "enter"]),
    ("Hold a key (20 repeats)", ["j"] * 20),
]
KEY_REPEAT_S = 1 / 30
QUIET_S = 2.5
LONGEST_STEP_S = 240
STARTING = threading.Lock()  # starting is heavy on the processor, so the sessions take turns


@dataclass
class Step:
    name: str
    seconds: float
    link_bytes: int


def time_step(name, keys, session, relay):
    """From the last key press to the last change on the screen."""
    bytes_before, screen = relay.bytes_down, session.screen.cells()
    for key in keys[:-1]:
        session.press(key)
        session.listen(KEY_REPEAT_S)
    session.press(*keys[-1:])
    began = changed_at = time.monotonic()
    while time.monotonic() < max(changed_at, relay.busy_until) + QUIET_S or not session.screen.text.strip():
        if time.monotonic() - began > LONGEST_STEP_S or session.process.poll() is not None:
            raise SystemExit(f"'{name}' did not finish:\n{session.screen.text}")
        if session.read(0.1):
            arrived_at = time.monotonic()
            if (cells := session.screen.cells()) != screen:
                screen, changed_at = cells, arrived_at
    return Step(name, changed_at - began, relay.bytes_down - bytes_before)


def review_command(folder, ship, driver):
    """On a copy of the ship, with its cache already warm: the link is what is measured."""
    shutil.copytree(ship, folder / "ship")
    settings = {f"WAKELINE_{name}_DIR": folder / name.lower() for name in ("CACHE", "CONFIG", "STATE")}
    settings |= {"WAKELINE_DRIVER": driver, "LC_ALL": "C.UTF-8", "PYTHONPATH": ROOT}
    command = ["env", *(f"{name}={value}" for name, value in settings.items()), *WAKELINE]
    with Session([*command, "analyze", folder / "ship"]) as analysis:
        if analysis.wait_for_exit():
            raise SystemExit(analysis.screen.text)
    return shlex.join([*command, "review", str(folder / "ship")])


def triage(session, relay):
    session.wait_for("logged in")
    session.screen.reset()
    with STARTING:
        steps = [time_step("First screen, after login", ["enter"], session, relay)]
    return steps + [time_step(name, keys, session, relay) for name, keys in TRIAGE]


def print_table(runs):
    def row(label, figure):
        print(f"| {label} | {' | '.join(figure(steps) for steps in runs.values())} |")

    print(f"| Seconds | {' | '.join(runs)} |\n|---|{'---:|' * len(runs)}")
    for name in dict.fromkeys(step.name for step in runs["lean"]):
        row(
            name,
            lambda steps, name=name: f"{statistics.mean(s.seconds for s in steps if s.name == name):.1f}",
        )
    row("Mean per key or burst", lambda steps: f"{statistics.mean(s.seconds for s in steps[1:]):.1f}")
    row("Whole triage", lambda steps: f"{sum(s.seconds for s in steps):.0f}")
    row("Kilobytes down the link", lambda steps: f"{sum(s.link_bytes for s in steps) / 1000:.1f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ship", type=Path, default=ROOT / "sample_voyages" / "bulk_carrier")
    ship = parser.parse_args().ship
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor() as pool, ExitStack() as stack:
        folder = Path(name)
        port = stack.enter_context(ssh_server(folder))
        links = []
        for number, (driver, compress) in enumerate(SETUPS.values()):
            # The pause keeps the login, which is the same for all, out of the time to the first screen.
            review = review_command(folder / str(number), ship, driver)
            remote = f"printf 'logged in'; read go; exec {review}"
            relay = Relay(port)
            links.append(
                (stack.enter_context(Session(ssh_command(folder, relay.port, compress, remote))), relay)
            )
        results = list(pool.map(lambda link: triage(*link), links))
        last_screens = {session.screen.text for session, _ in links}
    print_table(dict(zip(SETUPS, results, strict=True)))
    if len(last_screens) > 1:
        raise SystemExit("The sessions ended on different screens:\n" + "\n\n".join(last_screens))


if __name__ == "__main__":
    main()
