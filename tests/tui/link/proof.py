"""Holds the lean driver's screen against that of Textual's own driver."""

import random
import time


def assert_same_screens(lean, stock, keys, seed, steps):
    """Presses seeded random keys in both, a few at a time, and now and then resizes both windows."""
    draw = random.Random(seed)
    pressed, seen = [], set()
    for _ in range(steps):
        if draw.random() < 0.1:
            size = draw.choice([(80, 24), (81, 25), (120, 36)])
            pressed.append(size)
            lean.resize(*size)
            stock.resize(*size)
        else:
            pressed.append(draw.choices(keys, k=draw.choice([1, 1, 1, 4])))
            lean.press(*pressed[-1])
            stock.press(*pressed[-1])
        end = time.monotonic() + 20
        while True:
            stock.settle()
            lean.settle(0.02)
            if lean.screen.cells() == stock.screen.cells():
                break
            assert time.monotonic() < end, f"After {pressed}:\n{lean.screen.text}\n\n{stock.screen.text}"
        seen.add(lean.screen.text)
    assert len(seen) > steps / 3, "the keys did little"
