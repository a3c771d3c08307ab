"""Runs a job in a child process, so that a time limit holds even inside a long FLINT call."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any

from symeig.errors import SymeigError

Send = Callable[[Any], None]


class OutOfTime(Exception):
    """The job was stopped. The argument says why."""


def supervise(job: Callable[[Send], Any], seconds: float, receive: Send) -> Any:
    """The result of ``job(send)``. What it sends on the way is passed to `receive`."""
    deadline = time.monotonic() + seconds
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    inbox, outbox = context.Pipe(duplex=False)
    child = context.Process(target=_work, args=(job, outbox, seconds), daemon=True)
    try:
        child.start()
    except AssertionError:
        raise SymeigError("a timeout needs a child process, which a daemonic worker may not start") from None
    outbox.close()
    try:
        while (left := deadline - time.monotonic()) > 0:
            if inbox.poll(min(left, 60)):
                kind, message = inbox.recv()
                if kind == "result":
                    return message
                if kind == "error":
                    raise message
                receive(message)
        raise OutOfTime(f"the time limit of {seconds:g} s was reached")
    except (EOFError, ConnectionError):
        raise OutOfTime("the solving process was ended from outside, perhaps for lack of memory") from None
    finally:
        child.kill()
        child.join()
        inbox.close()


def _work(job: Callable[[Send], Any], outbox: Any, seconds: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, and ends this process
    if hasattr(signal, "alarm"):  # in case the parent is killed first
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(min(int(seconds) + 5, 2**30))
    try:
        outbox.send(("result", job(lambda message: outbox.send(("message", message)))))
    except SymeigError as error:
        outbox.send(("error", error))
    except Exception:
        outbox.send(("error", RuntimeError(f"in the solving process:\n{traceback.format_exc()}")))
    os._exit(0)
