import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the guard needs fork")

# Every process holds standard output, so the pipe closes only once all of them are gone.
GUARDED = """
import os, signal, subprocess, sys, time
from symeig.cli.guard import fork_guarded

signal.signal(signal.SIGINT, signal.default_int_handler)  # the test run itself may ignore it
if (code := fork_guarded()) is not None:
    sys.exit(code)
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
"""
DEAF = "signal.signal(signal.SIGINT, signal.SIG_IGN); print(flush=True); time.sleep(100)"  # as in FLINT


def start(work):
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-c", GUARDED + work], text=True, **streams)


@pytest.mark.parametrize("name, code", [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_a_signal_to_the_first_process_ends_them_all(name, code):
    process = start(DEAF)
    process.stdout.readline()
    process.send_signal(getattr(signal, name))
    _, err = process.communicate(timeout=50)
    assert process.returncode == code and "Traceback" not in err


def test_input_and_the_exit_code_pass_through_and_nothing_outlives_the_command():
    process = start("print(input().upper()); sys.exit(3)")
    assert process.communicate("abc\n", timeout=50) == ("ABC\n", "")
    assert process.returncode == 3


def test_a_killed_worker_is_reported():
    process = start("os.kill(os.getpid(), signal.SIGKILL)")
    assert "died of signal 9" in process.communicate(timeout=50)[1]
    assert process.returncode == 3
