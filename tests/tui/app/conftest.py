import asyncio
import shutil
import time
from contextlib import asynccontextmanager
from dataclasses import replace

import pytest
from textual.events import Key

from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import Fault
from tui.app import WakelineApp
from tui.theme import load_theme

PATIENCE_S = 90


class Officer:
    """Types at the app and reads its 80x24 screen."""

    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def lines(self):
        return [self.app.surface.render_line(y).text for y in range(self.app.size.height)]

    @property
    def screen(self):
        return "\n".join(self.lines)

    @property
    def words(self):
        """The screen with line breaks and padding taken out."""
        return " ".join(self.screen.split())

    def line_with(self, text):
        (found,) = [line for line in self.lines if text in line]
        return found

    async def press(self, *keys):
        """All at once, as over a slow link. A key in <> is a named one; anything else is typed."""
        for key in keys:
            names = [key[1:-1]] if key.startswith("<") and key.endswith(">") else key
            for name in names:
                name = "space" if name == " " else name
                self.app.post_message(Key(name, name if len(name) == 1 else None))
        await self.settle()

    async def settle(self):
        deadline, calm = time.monotonic() + PATIENCE_S, 0
        while calm < 3:
            assert time.monotonic() < deadline, self.screen
            await asyncio.sleep(0.02)
            busy = self.app.is_waiting or self.app.message_queue_size or not self.app.surface.lines
            calm = 0 if busy or "provisional" in self.screen or self.app.controller.is_working else calm + 1
        assert "Internal error" not in self.screen, self.screen


@pytest.fixture
def opened():
    @asynccontextmanager
    async def open_app(folder, size=(80, 24), settle=True, **options):
        app = WakelineApp(folder, load_theme("terminal"), **options)
        async with app.run_test(size=size) as pilot:
            officer = Officer(app, pilot)
            if settle:
                await officer.settle()
            yield officer

    return open_app


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """Four voyages of a tanker; the shaft meter freezes on the second. Returns the folder and the truth."""
    folder = tmp_path_factory.mktemp("ships") / "tanker"
    frozen = Fault("frozen", 2, start_day=1, days=1, channel="shaft_power_kw")
    scenario = replace(random_scenario(0, voyages=4, interval_s=120, passage_days=5), faults=(frozen,))
    return folder, write_ship_folder(scenario, folder)


@pytest.fixture
def ship(simulated, tmp_path):
    """A copy to write in."""
    return shutil.copytree(simulated[0], tmp_path / "fleet" / "tanker")
