"""A job on many items, in order, on all cores or on any executor."""

from __future__ import annotations

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import Any

from symeig.arithmetic.scalars import positive
from symeig.errors import IncompleteError, SymeigError
from symeig.processes.cores import pool_size, start_method, usable_cores
from symeig.processes.supervisor import OutOfTime, supervise

Job = Callable[[Any], Any]

AHEAD_PER_CORE = 32  # items in hand at once: enough to work past a slow one, and few enough for flat memory


def guarded(job: Job, timeout: float | None) -> Job:
    """The job, within a time limit, returning its errors. An item that is an error already is passed on."""
    return partial(_attempt, job, None if timeout is None else float(positive(timeout, "the timeout")))


def _attempt(job: Job, seconds: float | None, item: Any) -> Any:
    if isinstance(item, SymeigError):
        return item
    try:
        return job(item) if seconds is None else supervise(partial(_call, job, item), seconds, _ignore)
    except Exception as error:
        return _as_outcome(error)


def _call(job: Job, item: Any, send: object) -> Any:
    return job(item)


def _ignore(message: object) -> None:
    pass


def _as_outcome(error: Exception) -> SymeigError:
    if isinstance(error, SymeigError):
        return error.with_traceback(None)
    if isinstance(error, OutOfTime | MemoryError):
        return IncompleteError(str(error) or "out of memory")
    if isinstance(error, BrokenExecutor):
        unguarded = ", or because the script lacks `if __name__ == '__main__':`" * (start_method() == "spawn")
        return IncompleteError(f"the worker process died, perhaps for lack of memory{unguarded}")
    if isinstance(error, CancelledError | ConnectionError):
        return IncompleteError(
            "the executor gave the job up: its scheduler was lost, or it was shut down. Start it again, or "
            "work on this machine, and repeat the tensors that have no verdict"
        )
    return SymeigError(f"the job failed: {type(error).__name__}: {error}")


def run_in_order(job: Job, items: Iterable[Any], executor: Executor | None, cores: int = 0) -> Iterator[Any]:
    """The outcome of a `guarded` job on each item. `cores` is how many there are, if not this machine's."""
    cores = cores or usable_cores()
    items = iter(items)
    firsts = list(islice(items, cores + 1))
    if executor is None and (len(firsts) < 2 or multiprocessing.current_process().daemon):
        yield from map(job, chain(firsts, items))
        return
    with closing(_Line(job, executor, min(cores, len(firsts)))) as line:
        for item in chain(firsts, items):
            line.add(item)
            while line.is_ready(AHEAD_PER_CORE * cores):
                yield line.take()
        while line.is_ready(1):
            yield line.take()


class _Line:
    """Items that wait for their outcomes, the oldest first."""

    def __init__(self, job: Job, executor: Executor | None, workers: int):
        self._job, self._workers, self._is_ours = job, workers, executor is None
        self._executor = executor or _pool(workers)
        self._waiting: deque[tuple[Any, Future[Any]]] = deque()

    def add(self, item: Any) -> None:
        self._waiting.append((item, self._submit(item)))

    def is_ready(self, most: int) -> bool:
        """Whether the oldest has its outcome, or must be waited for since `most` are in hand."""
        return bool(self._waiting) and (len(self._waiting) >= most or self._waiting[0][1].done())

    def take(self) -> Any:
        item, future = self._waiting.popleft()
        if self._is_ours and isinstance(future.exception(), BrokenExecutor):
            future = self._recover(item)
        try:
            return future.result()
        except Exception as error:
            return _as_outcome(error)

    def close(self) -> None:
        for _, future in self._waiting:
            future.cancel()
        if self._is_ours:
            self._executor.shutdown(wait=not self._waiting, cancel_futures=True)

    def _submit(self, item: Any) -> Future[Any]:
        settled: Future[Any] = Future()
        if isinstance(item, SymeigError):
            settled.set_result(item)
            return settled
        try:
            return self._executor.submit(self._job, item)
        except (BrokenExecutor, TypeError) as error:  # Dask raises TypeError for what does not pickle
            settled.set_exception(error)
        except (RuntimeError, OSError):
            if self._is_ours:
                raise
            settled.set_exception(CancelledError())
        return settled

    def _recover(self, item: Any) -> Future[Any]:
        """One death fails every job in a pool. Run alone, an item shows whether it was the cause."""
        self._executor.shutdown()
        with _pool(1) as alone:
            retried = alone.submit(self._job, item)
        self._executor = _pool(self._workers)
        self._waiting = deque(
            (other, future if future.done() and not future.exception() else self._submit(other))
            for other, future in self._waiting
        )
        return retried


def _pool(workers: int) -> Executor:
    context = multiprocessing.get_context(start_method())
    # Ctrl-C ends a worker at once, even inside FLINT, and without a traceback.
    return ProcessPoolExecutor(pool_size(workers), context, signal.signal, (signal.SIGINT, signal.SIG_DFL))
