"""A small app with all that is hard to draw: a scrolling table, a chart, wide text and a background."""

import math
import sys
import time

from rich.style import Style
from rich.text import Text
from textual.widgets import Static

from tui.link.lean_app import LeanApp
from tui.link.terminal import require_terminal

NAMES = ["Northern Star", "한바다호", "Ålesund → Göteborg", "São Tomé ±0.5°", "bell\x07\x1b]0;x\x9b2J"]
STYLES = ["", "red", "bold green", "dim", "color(208)", "underline bright_blue", "#a03020", "italic on blue"]
VOYAGES = 200


class TrialApp(LeanApp):
    """j k and the page keys move; 1 2 choose the pane; b paints a background; ! fails; w works for long."""

    def __init__(self, ascii_only, names):
        super().__init__(ascii_only)
        self.names = names
        self.row = self.top = self.keys_seen = 0
        self.pane = "1"
        self.last_input = ""
        self.painted = False

    def compose(self):
        yield Static()

    def on_resize(self, event):
        self.window = event.size
        self.draw()

    def on_paste(self, event):
        self.last_input = f"paste {event.text}"
        self.draw()

    def on_key(self, event):
        steps = {"j": 1, "down": 1, "k": -1, "up": -1, "pagedown": 7, "pageup": -7}
        self.row = min(max(self.row + steps.get(event.key, 0), 0), VOYAGES - 1)
        self.keys_seen += 1
        self.last_input = event.key
        match event.character:
            case "1" | "2":
                self.pane = event.key
            case "b":
                self.painted = not self.painted
                self.screen.styles.background = "#101830" if self.painted else None
            case "w":
                self.run_worker(lambda: time.sleep(60), thread=True)
            case "!":
                raise RuntimeError("the trial fault")
            case "q":
                self.exit()
        self.draw()

    def draw(self):
        width, height = self.window
        rows = height - 3
        self.top = min(max(self.top, self.row - rows + 1), self.row)
        lines = [Text(f" Trial {width}x{height} {self.glyphs} pane {self.pane}".ljust(width), "reverse")]
        lines += self.table(rows) if self.pane == "1" else self.chart(width, rows)
        lines += [Text(f"Voyage {self.row} lost {self.row * 37 % 100 / 10} %", "bold")]
        lines += [Text(f"keys={self.keys_seen}. last={self.last_input}.")]
        self.query_one(Static).update(Text("\n", no_wrap=True).join(lines))

    def table(self, rows):
        for n in range(self.top, self.top + rows):
            line = Text(f"{'>' if n == self.row else ' '} V{n:03}  {n * 7919 % 10007:8}   ")
            line.append(self.names[n % len(self.names)], STYLES[n % len(STYLES)])
            line.append(" " * (n * 5 % 23) + f"{math.sin(n):+.4f}")
            line.stylize(Style(reverse=n == self.row))
            yield line

    def chart(self, width, rows):
        import plotext

        figure = plotext.figure
        figure.clear()
        figure.plot_size(width, rows)
        figure.draw(figure.signal([math.sin(x / 9 + self.row) for x in range(150)], marker="braille"))
        return Text.from_ansi(figure.build().string()).split()[:rows]


if __name__ == "__main__":
    require_terminal()
    app = TrialApp("--ascii" in sys.argv, NAMES if "--control-codes" in sys.argv else NAMES[:-1])
    app.run()
    sys.exit(app.return_code)
