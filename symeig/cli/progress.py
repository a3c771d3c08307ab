"""A progress bar on standard error: on a terminal only, and only once a run has lasted a moment."""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress

DELAY_SECONDS = 1.0
REDRAW_SECONDS = 0.1
BAR_WIDTH = 30


class Progress:
    """A ``progress(done, total)`` callback, to be used in a ``with`` block, which erases the bar."""

    def __init__(self, label: str):
        self._label = label
        self._started = time.monotonic()
        self._due = self._started + DELAY_SECONDS if sys.stderr.isatty() else float("inf")
        self._drawn = 0

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + REDRAW_SECONDS
        bar = "#" * (BAR_WIDTH * min(done, total) // max(total, 1))
        self._draw(f"{self._label} {done}/{total} [{bar:<{BAR_WIDTH}}] {now - self._started:.0f} s")

    def clear(self) -> None:
        """Erase the bar, so that a line can be printed. The next call draws it again."""
        if self._drawn:
            self._draw("")

    def _draw(self, line: str) -> None:
        with suppress(OSError):
            # A line that wraps could not be drawn over.
            line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            print(f"\r{line:<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear()
