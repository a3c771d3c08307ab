"""An executor on a Dask cluster."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any
from weakref import WeakSet

from symeig.errors import InputError, quoted

CONNECT_SECONDS = 10
_WATCH_SECONDS = 0.2


@contextmanager
def connect(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor of the scheduler at `address`, and how many threads its workers have."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'symeig[dask]'") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("the address of the scheduler is empty")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {quoted(address, 80)}: {error}") from None
    with _quiet(), client, _Watched(client) as executor:
        yield executor, sum(client.nthreads().values())


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a lost scheduler with tracebacks, and the outcomes already give the cause."""
    logs = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for log, level in logs.items():
            log.setLevel(level)


class _Watched(Executor):
    """Dask's executor can leave a job waiting for ever once the scheduler is gone. This one cancels it."""

    def __init__(self, client: Any):
        self._client, self._executor = client, client.get_executor(pure=False)
        self._open: WeakSet[Future[Any]] = WeakSet()
        self._lock, self._over = threading.Lock(), threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, job: Any, /, *arguments: Any, **keywords: Any) -> Future[Any]:
        if self._client.status != "running":
            raise ConnectionError("the scheduler is lost")
        future = self._executor.submit(job, *arguments, **keywords)
        with self._lock:
            self._open.add(future)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._over.set()

    def _watch(self) -> None:
        while not self._over.wait(_WATCH_SECONDS):
            if self._client.status != "running":
                with self._lock:
                    for future in list(self._open):
                        future.cancel()
