import io
import os
import sys

import pytest

from symeig.cli import progress


class Screen(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.isatty = lambda: terminal
        self.fileno = lambda: 2


@pytest.fixture
def shown(monkeypatch):
    def run(terminal, delay, columns=80):
        monkeypatch.setattr(sys, "stderr", screen := Screen(terminal))
        monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((columns, 24)))
        monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
        with progress.Progress("solving") as report:
            report(1, 2)
        return [line for line in screen.getvalue().split("\r") if line]

    return run


def test_the_bar_is_drawn_and_then_erased(shown):
    bar, blank = shown(True, 0)
    assert bar.startswith("solving 1/2 [" + "#" * 15 + " " * 15 + "]") and blank == " " * len(bar)


def test_the_bar_fits_the_terminal(shown):
    assert shown(True, 0, columns=12)[0] == "solving 1/2"


def test_there_is_none_in_a_file_or_on_a_short_run(shown):
    assert shown(False, 0) == shown(True, 1000) == []
