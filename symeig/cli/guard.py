"""Makes a command stoppable at once, with every process that it started.

FLINT holds the GIL, so a process that computes may not see a signal for minutes. The command
therefore runs in a forked worker, which leads a process group of its own. The first process only
waits and passes signals on. A third, the watchman, ends the group if the first is killed outright.
"""

import os
import signal
import time
from contextlib import suppress
from types import FrameType
from typing import NoReturn

from symeig.cli import status

GRACE_SECONDS = 0.5  # for the worker to remove a half-written file


def fork_guarded() -> int | None:
    """Return None in the process that is to run the command, and its exit code in the one that waits."""
    if not hasattr(os, "fork"):
        return None
    endings = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT}
    heeded = {number for number in endings | {signal.SIGTSTP} if signal.getsignal(number) != signal.SIG_IGN}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, heeded)
    worker = os.fork()
    if worker == 0:
        # A new session, not just a new group: a background group could not read from the terminal.
        os.setsid()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return None
    watchman = _fork_watchman(worker)
    # With a handler, the signal is kept for sigwait on every system.
    signal.signal(signal.SIGCHLD, _ignore)
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGCHLD})
    code = _wait(worker, heeded | {signal.SIGCHLD})
    os.kill(watchman, signal.SIGKILL)
    os.waitpid(watchman, 0)
    return code


def _ignore(number: int, frame: FrameType | None) -> None:
    pass


def _fork_watchman(worker: int) -> int:
    reading, lifeline = os.pipe()
    if watchman := os.fork():
        os.close(reading)
        return watchman
    os.close(lifeline)
    _watch(reading, worker)


def _watch(reading: int, worker: int) -> NoReturn:
    try:
        os.setsid()
        os.read(reading, 1)  # returns when the first process is gone
        _signal_group(worker, signal.SIGKILL)
    finally:
        os._exit(0)


def _wait(worker: int, signals: set[signal.Signals]) -> int:
    while (code := _exit_code(worker)) is None:
        number = signal.sigwait(signals)
        if number == signal.SIGTSTP:
            _signal_group(worker, signal.SIGSTOP)
            os.kill(os.getpid(), signal.SIGSTOP)
            _signal_group(worker, signal.SIGCONT)
        elif number != signal.SIGCHLD:
            _stop(worker)
            status.tell("interrupted")
            return 128 + number
    _signal_group(worker, signal.SIGKILL)
    if code < 0:
        status.tell(f"incomplete: the computation died of signal {-code}; memory may have run out")
        return status.INCOMPLETE
    return code


def _stop(worker: int) -> None:
    os.kill(worker, signal.SIGINT)
    deadline = time.monotonic() + GRACE_SECONDS
    while (code := _exit_code(worker)) is None and time.monotonic() < deadline:
        time.sleep(0.01)
    _signal_group(worker, signal.SIGKILL)
    if code is None:
        os.kill(worker, signal.SIGKILL)
        os.waitpid(worker, 0)


def _exit_code(worker: int) -> int | None:
    ended, how = os.waitpid(worker, os.WNOHANG)
    return os.waitstatus_to_exitcode(how) if ended else None


def _signal_group(leader: int, number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, number)
