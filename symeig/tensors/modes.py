"""Mode-k products and mode-k B-eigenpairs, for tensors that need not be symmetric."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from symeig.arithmetic import tower
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.scalars import Scalar, exact, free_symbols, to_sympy
from symeig.arithmetic.symbolic import is_zero
from symeig.errors import InputError, quoted
from symeig.limits import whole_number
from symeig.tensors.entries import Index, as_array, label
from symeig.tensors.symmetric import EqualSides
from symeig.tensors.tensor import Tensor


def mode_product(tensor: Any, x: Any = None, *, mode: int = 1) -> list[Any]:
    """The vector ``A^(k) x^(p-1)``: `x` is summed against every index but the `mode`-th.

    Parameters
    ----------
    tensor : GeneralTensor, SymmetricTensor or array_like
        A, of order p, with equal sides.
    x : array_like, optional
        Exact numbers or SymPy expressions. By default the symbols x1, x2, ...
    mode : int, default 1
        k, from 1 to p.

    Returns
    -------
    list of sympy.Expr
        The components, expanded.

    Raises
    ------
    InputError
        If the sides or the length of `x` differ, or there is no such mode.

    Examples
    --------
    >>> corner = [[[0, 1], [0, 0]], [[0, 0], [0, 0]]]
    >>> mode_product(corner), mode_product(corner, mode=3)
    ([x1*x2, 0], [0, x1**2])
    """
    entries, order, size = _read(tensor, "the tensor")
    vector = _vector(x, size, free_symbols(entries.values()))
    return [row.expand() for row in contract(entries, vector, _checked_mode(mode, order))]


def mode_system(tensor: Any, value: Any = None, x: Any = None, *, mode: int = 1, B: Any = None) -> list[Any]:
    """The expressions that vanish at a mode-k B-eigenpair (Definition 2.1 of the paper).

    Parameters
    ----------
    tensor : GeneralTensor, SymmetricTensor or array_like
        A, of order p, with equal sides.
    value : number or sympy.Expr, optional
        The eigenvalue. By default the symbol lamda.
    x, mode : optional
        As for `mode_product`.
    B : array_like, optional
        A matrix, or an array of any higher order q. By default the tensor's own, or else the identity.

    Returns
    -------
    list of sympy.Expr
        ``A^(k) x^(p-1) - value B x^(q-1)``, then ``B x^q - 1`` unless p = q.

    Raises
    ------
    InputError
        As `mode_product` does, or if the form ``B x^q`` is identically zero.

    Examples
    --------
    >>> mode_system([[[0, 1], [0, 0]], [[0, 0], [0, 0]]], mode=3)
    [-lamda*x1, -lamda*x2 + x1**2, x1**2 + x2**2 - 1]
    """
    return [row.expand() for row in _system(tensor, value, x, mode, B)]


def is_mode_eigenpair(tensor: Any, value: Any, x: Any, *, mode: int = 1, B: Any = None) -> bool:
    """Whether `x` is not zero and `mode_system` vanishes at the pair, exactly.

    Parameters
    ----------
    tensor : GeneralTensor, SymmetricTensor or array_like
        A, with equal sides.
    value, x : number and array_like
        The pair. Its numbers may hold radicals and ``CRootOf``, or be `RealAlgebraic`.
    mode, B : optional
        As for `mode_system`.

    Returns
    -------
    bool
        Either answer is proved. With symbols, True is for all their values, and False is for some.

    Raises
    ------
    InputError
        As `mode_system` does, or if the answer depends on a relation between transcendental numbers,
        or on an identity in the symbols that expansion does not show.
    LimitError
        If the numbers hold too many different roots of high degree.

    Examples
    --------
    >>> corner = [[[0, 1], [0, 0]], [[0, 0], [0, 0]]]
    >>> [is_mode_eigenpair(corner, 0, [1, 0], mode=k) for k in (1, 2, 3)]
    [True, True, False]
    """
    vector = read_vector(x, as_array(x).size, "x")
    system = _system(tensor, read_number(value, "the eigenvalue"), vector, mode, B)
    return not is_zero(*vector) and is_zero(*system)


def _system(tensor: Any, value: Any, x: Any, mode: int, B: Any) -> list[Any]:
    entries, order, size = _read(tensor, "the tensor")
    if B is None:
        B = getattr(tensor, "B", None) or np.eye(size, dtype=int)
    weights, weight_order, weight_size = _read(B, "B")
    if weight_size != size:
        raise InputError(f"B has sides of {weight_size}, but the tensor has sides of {size}")
    if _form_vanishes(weights):
        raise InputError("the form B x^q must not be identically zero")
    taken = free_symbols([*entries.values(), *weights.values()])
    value = fresh_symbol("lamda", taken) if value is None else read_number(value, "the eigenvalue")
    system = equations(entries, weights, value, _vector(x, size, taken), _checked_mode(mode, order))
    return system[:-1] if order == weight_order else system


def contract(entries: Mapping[Index, Scalar], vector: Sequence[Any], mode: int) -> list[Any]:
    """The mode product of a sparse tensor whose indices start at 1, not expanded."""
    import sympy

    terms: list[list[Any]] = [[] for _ in vector]
    for index, entry in entries.items():
        others = (vector[t - 1] for place, t in enumerate(index, 1) if place != mode)
        terms[index[mode - 1] - 1].append(sympy.Mul(to_sympy(entry), *others))
    return [sympy.Add(*row) for row in terms]


def equations(
    entries: Mapping[Index, Scalar],
    weights: Mapping[Index, Scalar],
    value: Any,
    vector: Sequence[Any],
    mode: int,
) -> list[Any]:
    """The eigenpair equations of two sparse tensors, not expanded, the normalisation last."""
    weighted = contract(weights, vector, 1)
    rows = [image - value * weight for image, weight in zip(contract(entries, vector, mode), weighted)]
    return [*rows, sum(v * weight for v, weight in zip(vector, weighted)) - 1]


def fresh_symbol(name: str, taken: frozenset[Any]) -> Any:
    """A symbol, with underscores added until no parameter has its name."""
    import sympy

    while name in map(str, taken):
        name += "_"
    return sympy.Symbol(name)


def read_number(value: Any, name: str) -> Any:
    """A user's number in SymPy. Unlike an entry, it may be any exact real expression."""
    import sympy

    if isinstance(value, RealAlgebraic):
        return value.to_sympy()
    parts = tower.parts_of([value]) if isinstance(value, sympy.Expr) else None
    if parts is None or any(part.is_Float or part is sympy.nan for part in parts):
        return to_sympy(exact(value, name))
    # SymPy takes seconds to evaluate a long polynomial in a root.
    in_roots = any(isinstance(p, sympy.CRootOf) for p in parts) and not any(p.is_Symbol for p in parts)
    if tower.is_nonreal(value) if in_roots else value.is_real is False:
        raise InputError(f"{name}: {quoted(value)} is not a finite real number")
    return value


def read_vector(given: Any, size: int, name: str) -> tuple[Any, ...]:
    array = as_array(given)
    if array.size != size:
        raise InputError(f"{name} must have {size} components, not {array.size}")
    return tuple(read_number(v, f"a component of {name}") for v in array.flat)


def _read(tensor: Any, name: str) -> tuple[dict[Index, Scalar], int, int]:
    """The nonzero entries, the order and the dimension."""
    array = tensor.to_numpy(object) if isinstance(tensor, EqualSides | Tensor) else as_array(tensor)
    if array.ndim < 2 or len(set(array.shape)) != 1 or not array.size:
        raise InputError(f"{name} must be an array with two or more equal sides, not of shape {array.shape}")
    entries = {}
    for position, raw in np.ndenumerate(array):
        index = tuple(i + 1 for i in position)
        if (value := exact(raw, f"entry {label(index)} of {name}")) != 0:
            entries[index] = value
    return entries, array.ndim, len(array)


def _form_vanishes(entries: Mapping[Index, Scalar]) -> bool:
    coefficients: dict[Index, Any] = {}
    for index, value in entries.items():
        monomial = tuple(sorted(index))
        coefficients[monomial] = coefficients.get(monomial, 0) + to_sympy(value)
    return is_zero(*coefficients.values())


def _vector(given: Any, size: int, taken: frozenset[Any]) -> tuple[Any, ...]:
    if given is None:
        return tuple(fresh_symbol(f"x{i}", taken) for i in range(1, size + 1))
    return read_vector(given, size, "x")


def _checked_mode(mode: object, order: int) -> int:
    return whole_number(mode, f"the mode of a tensor of order {order}", 1, order)
