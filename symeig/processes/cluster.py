"""An executor on a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from symeig.errors import InputError, quoted

CONNECT_SECONDS = 10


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
    with client:
        yield client.get_executor(pure=False), sum(client.nthreads().values())
