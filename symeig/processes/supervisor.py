"""Runs a job in a child process, so that a time limit holds even inside a long FLINT call.

Where it is safe the child is a fork. Elsewhere it is a new interpreter, which, unlike a process spawned by
``multiprocessing``, neither runs the user's script again nor is forbidden to a daemonic worker.
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from symeig.errors import SymeigError
from symeig.processes.cores import start_method

Send = Callable[[Any], None]
Job = Callable[[Send], Any]
Wait = Callable[[float], Any]  # the next letter, or None after so many seconds; EOFError if none can come

_SERVE = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"


class OutOfTime(Exception):
    """The job was stopped. The argument says why."""


def supervise(job: Job, seconds: float, receive: Send) -> Any:
    """The result of ``job(send)``. What it sends on the way is passed to `receive`."""
    deadline = time.monotonic() + seconds
    may_fork = start_method() == "fork" and not multiprocessing.current_process().daemon
    try:
        with (_forked if may_fork else _started)(job, seconds) as wait:
            while (left := deadline - time.monotonic()) > 0:
                if (letter := wait(min(left, 60))) is None:
                    continue
                kind, message = letter
                if kind == "result":
                    return message
                if kind == "error":
                    raise message
                receive(message)
    except (EOFError, ConnectionError):
        raise OutOfTime("the solving process was ended from outside, perhaps for lack of memory") from None
    raise OutOfTime(f"the time limit of {seconds:g} s was reached")


@contextmanager
def _forked(job: Job, seconds: float) -> Iterator[Wait]:
    context = multiprocessing.get_context("fork")
    inbox, outbox = context.Pipe(duplex=False)
    child = context.Process(target=_work, args=(job, outbox.send, seconds), daemon=True)
    child.start()
    outbox.close()
    try:
        yield lambda patience: inbox.recv() if inbox.poll(patience) else None
    finally:
        child.kill()
        child.join()
        inbox.close()


@contextmanager
def _started(job: Job, seconds: float) -> Iterator[Wait]:
    order = pickle.dumps((job, seconds))
    letters: queue.SimpleQueue[Any] = queue.SimpleQueue()
    command = [sys.executable, "-c", _SERVE, *map(str, sys.path)]
    child: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def relay() -> None:  # a pipe cannot be polled on every system
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError), child.stdout:
                with child.stdin:
                    child.stdin.write(order)
                while True:
                    letters.put(pickle.load(child.stdout))
        finally:
            letters.put(b"")

    def wait(patience: float) -> Any:
        try:
            return pickle.loads(letters.get(timeout=patience))
        except queue.Empty:
            return None

    threading.Thread(target=relay, daemon=True).start()
    try:
        yield wait
    finally:
        child.kill()
        child.wait()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    def post(letter: Any) -> None:
        pickle.dump(pickle.dumps(letter), outbox)
        outbox.flush()

    job, seconds = pickle.load(sys.stdin.buffer)
    _work(job, post, seconds)


def _work(job: Job, post: Send, seconds: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, and ends this process
    if hasattr(signal, "alarm"):  # in case the parent is killed first
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(min(int(seconds) + 5, 2**30))
    try:
        post(("result", job(lambda message: post(("message", message)))))
    except (SymeigError, MemoryError) as error:
        post(("error", error))
    except Exception:
        post(("error", RuntimeError(f"in the solving process:\n{traceback.format_exc()}")))
    os._exit(0)
