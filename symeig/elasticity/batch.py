"""Many tensors, in order, on all cores or on any executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sized
from concurrent.futures import Executor
from functools import partial
from typing import Any

from symeig.elasticity.uncertainty import check_uncertainty
from symeig.elasticity.verdict import Verdict, ellipticity
from symeig.errors import SymeigError
from symeig.processes.pool import guarded, run_in_order


def ellipticity_batch(
    tensors: Iterable[Any],
    *,
    uncertainty: object = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int | None], None] | None = None,
) -> Iterator[Verdict | SymeigError]:
    """The verdict on each of `tensors`, in order, as it becomes known.

    Parameters
    ----------
    tensors : iterable
        Of what `ellipticity` takes.
    uncertainty : number or str, optional
        As for `ellipticity`.
    timeout : float, optional
        Seconds for each tensor.
    executor : concurrent.futures.Executor, optional
        Any such, or Dask's ``client.get_executor()``. The default is a process on each core.
    progress : callable, optional
        Called after each tensor as ``progress(done, total)``, with None for a total that is not known.

    Returns
    -------
    iterator of Verdict or SymeigError
        A tensor that fails gives its error in place of a verdict, and the rest go on.

    Raises
    ------
    InputError
        If the uncertainty or the timeout is not valid.

    Examples
    --------
    >>> [bool(verdict) for verdict in ellipticity_batch([[[4, 1, 0], [1, 3, 0], [0, 0, 1]]])]
    [True]
    """
    distance = None if uncertainty is None else check_uncertainty(uncertainty)
    total = len(tensors) if isinstance(tensors, Sized) else None
    outcomes = run_in_order(guarded(partial(ellipticity, uncertainty=distance), timeout), tensors, executor)

    def reported() -> Iterator[Verdict | SymeigError]:
        for done, outcome in enumerate(outcomes, 1):
            if progress:
                progress(done, total)
            yield outcome

    return reported()
