"""`region`: its arguments, and the choice between exact ends and bounds."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

from symeig.errors import InputError, LimitError
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.processes.pool import guarded
from symeig.regions.exact import exact_region
from symeig.regions.family import Family
from symeig.regions.linear import linear_region
from symeig.regions.result import Region
from symeig.tensors.tensor import Tensor

QUICK_SIDES = {1: 16, 2: 8, 3: 3}  # past these a linear family gets bounds, which are much quicker


def region(tensor: Any, *, digits: int = DEFAULT_DIGITS, timeout: float | None = None) -> Region:
    """The values of a parameter for which the form is positive: a stiffness is then strongly elliptic.

    Up to the shapes 3x3 and 2x8 the ends are exact algebraic numbers. A larger family that is linear in
    its parameter, or one with irrational coefficients, gets ends between proved bounds.

    Parameters
    ----------
    tensor : Tensor or array_like
        With entries that are polynomials in one parameter. A `Stiffness` is such a tensor.
    digits : int
        To how many significant digits the bounds must agree. Exact ends give any number later.
    timeout : float, optional
        In seconds.

    Returns
    -------
    Region
        Its ``guarantee`` is ``"incomplete"`` where the bounds on an end did not meet.

    Raises
    ------
    InputError
        If the tensor has no parameter, or several.
    LimitError
        If the family is not linear, and is past the reach of the exact route.
    IncompleteError
        If the time ran out, or the number of intervals is not proved.

    Examples
    --------
    >>> import symeig
    >>> copper = symeig.Stiffness.cubic(C11=168, C12="t", C44=75)
    >>> found = region(copper)
    >>> found.to_sympy(), 121 in found
    (Interval.open(-234, 168), True)
    >>> found.ends[1].vectors(3)[1]
    ['0.707', '0.707', '0']
    """
    if not isinstance(tensor, Tensor):
        if hasattr(tensor, "entries"):
            raise InputError("a region is for an m x n x m x n tensor, whose form is biquadratic")
        tensor = Tensor.from_array(tensor)
    job = partial(_region, digits=check_digits(digits))
    found = job(tensor) if timeout is None else guarded(job, timeout)(tensor)
    if isinstance(found, Exception):
        raise found
    return found


def _region(tensor: Tensor, digits: int) -> Region:
    family, intervals = Family(tensor), None
    if family.degree > 1:
        try:
            intervals = exact_region(family)
        except LimitError as error:
            raise LimitError(f"{error}. A family that is linear in its parameter has no such limit") from None
    elif max(family.shape) <= QUICK_SIDES.get(min(family.shape), 0):
        with suppress(LimitError):
            intervals = exact_region(family)
    if intervals is None:
        intervals = linear_region(family, digits)
    return Region(tensor, family.parameter, tuple(intervals), digits)
