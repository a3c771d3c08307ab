"""Section 2 of the paper: the lifted tensor, whose B-eigenpairs stand for the M-eigenpairs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal, positive, to_sympy
from symeig.arithmetic.symbolic import is_zero
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import check_symmetric_shape
from symeig.tensors import modes
from symeig.tensors.entries import Index
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor, orbit

# The terms of (2.3), in the paper's order: (1, 3, 2, 4) stands for b[t1, t3, t2, t4].
TERMS = ((1, 2, 3, 4), (1, 3, 2, 4), (1, 2, 4, 3), (2, 1, 3, 4), (2, 1, 4, 3), (3, 1, 4, 2))
DIVISOR = 6
MAX_TERMS = 50_000  # of the system, which SymPy builds term by term


def lift(tensor: Any, *, alpha: Any = None, beta: Any = None) -> Lift:
    """Lift a `Tensor`, or an m x n x m x n array, to order 4 and dimension m + n.

    Parameters
    ----------
    tensor : Tensor or array_like
        A partially symmetric tensor. Its entries may hold parameters.
    alpha, beta : number, str or sympy.Expr, optional
        Positive numbers, or symbols that stand for such. Each defaults to 1/sqrt(2), which makes the
        normalisation matrix the identity.

    Returns
    -------
    Lift

    Raises
    ------
    InputError
        If the tensor is not partially symmetric, or a weight is not positive.

    Examples
    --------
    >>> lifted = lift(Tensor((1, 1), {(1, 1, 1, 1): 6}), alpha=1, beta="1/2")
    >>> lifted.system()
    [-mu*w1/2 + 6*w1*w2**2, -2*mu*w2 + 6*w1**2*w2, w1**2/2 + 2*w2**2 - 1]
    """
    if isinstance(tensor, SymmetricTensor):
        raise InputError("only a partially symmetric tensor has a lift, and this one is fully symmetric")
    if isinstance(tensor, GeneralTensor):
        raise InputError("only a partially symmetric tensor has a lift, and this one is a general tensor")
    tensor = tensor if isinstance(tensor, Tensor) else Tensor.from_array(tensor)
    return Lift(tensor, read_weight(alpha, "alpha"), read_weight(beta, "beta"))


@dataclass(frozen=True)
class Lift:
    """A lifted tensor with its normalisation, as `lift` makes it. Indices start at 1.

    Examples
    --------
    >>> dict(lift(Tensor((1, 1), {(1, 1, 1, 1): 6})).entries)
    {(1, 2, 1, 2): Fraction(6, 1), (2, 1, 2, 1): Fraction(6, 1)}
    """

    tensor: Tensor
    """The tensor that was lifted."""
    alpha: Any
    """The weight of the block of y, in SymPy."""
    beta: Any
    """The weight of the block of x, in SymPy."""

    @property
    def dimension(self) -> int:
        """m + n, the length of w."""
        return sum(self.tensor.shape)

    @property
    def entries(self) -> Mapping[Index, Scalar]:
        """Every nonzero entry of the lifted tensor (2.1), which is not symmetric."""
        return MappingProxyType(self._entries)

    @cached_property
    def _entries(self) -> dict[Index, Scalar]:
        m = self.tensor.shape[0]
        entries = {}
        for first, value in self.tensor.entries.items():
            for i, j, k, l in orbit(first):
                entries[i, m + j, k, m + l] = entries[m + l, i, m + j, k] = value
        return dict(sorted(entries.items()))

    @cached_property
    def general(self) -> GeneralTensor:
        """The tensor (2.1) as it stands, with the normalisation matrix as its `B`."""
        return GeneralTensor(4, self.dimension, self._entries, self.normalization_matrix)

    @property
    def symmetrized_entries(self) -> Mapping[Index, Scalar]:
        """Every nonzero entry of the mean of six terms (2.3), under each order of its indices."""
        return MappingProxyType(self._symmetrized)

    @cached_property
    def _symmetrized(self) -> dict[Index, Scalar]:
        return symmetrize(self._entries)

    @cached_property
    def symmetric(self) -> SymmetricTensor:
        """The tensor (2.3) with the normalisation matrix as its `B`, ready for `solve`."""
        try:
            check_symmetric_shape(4, self.dimension)
            entries = {t: value for t, value in self._symmetrized.items() if list(t) == sorted(t)}
            return SymmetricTensor(4, self.dimension, entries, self.normalization_matrix)
        except LimitError as error:
            raise LimitError(
                f"the lift cannot be made a symmetric tensor: {error}. Its entries and its system reach "
                "further (symmetrized_entries and system(), or --system)"
            ) from None

    @property
    def normalization_matrix(self) -> Any:
        """``diag(2 beta^2 I_m, 2 alpha^2 I_n)``, as a SymPy matrix."""
        import sympy

        return sympy.ImmutableMatrix(sympy.diag(*self._diagonal))

    @property
    def _diagonal(self) -> list[Any]:
        m, n = self.tensor.shape
        return [(2 * self.beta**2).expand()] * m + [(2 * self.alpha**2).expand()] * n

    @cached_property
    def unknowns(self) -> tuple[Any, tuple[Any, ...]]:
        """The symbols ``(mu, (w1, w2, ...))``. One that shares a parameter's name gains an underscore."""
        taken = self.tensor.free_symbols | free_symbols([self.alpha, self.beta])
        w = tuple(modes.fresh_symbol(f"w{t}", taken) for t in range(1, self.dimension + 1))
        return modes.fresh_symbol("mu", taken), w

    def to_numpy(self, dtype: Any = float) -> np.ndarray:
        """The full array of (2.1).

        Parameters
        ----------
        dtype : data-type, default float
            With ``object`` the array holds the exact entries.

        Returns
        -------
        numpy.ndarray
            With four sides of m + n.

        Raises
        ------
        InputError
            If the tensor has parameters, and `dtype` is not ``object``.

        Examples
        --------
        >>> lift(Tensor((1, 1), {(1, 1, 1, 1): 6})).to_numpy()[0, 1].tolist()
        [[0.0, 6.0], [0.0, 0.0]]
        """
        if dtype is not object and self.tensor.free_symbols:
            raise InputError("the tensor has parameters: give them values with subs, or use dtype=object")
        array = np.full([self.dimension] * 4, Fraction(0), dtype=dtype)
        for index, value in self._entries.items():
            array[tuple(t - 1 for t in index)] = value
        return array

    def system(self) -> list[Any]:
        """The polynomials in `unknowns` that vanish at a lifted eigenpair.

        Returns
        -------
        list of sympy.Expr
            The m + n rows of the mode-1 product less ``mu B w``, then ``w.Bw - 1``.

        Raises
        ------
        LimitError
            If the lifted tensor has over 50,000 nonzero entries.

        Examples
        --------
        >>> lift(Tensor((1, 1), {(1, 1, 1, 1): 6})).system()
        [-mu*w1 + 6*w1*w2**2, -mu*w2 + 6*w1**2*w2, w1**2 + w2**2 - 1]
        """
        if (count := 2 * sum(len(orbit(index)) for index in self.tensor.entries)) > MAX_TERMS:
            raise LimitError(
                f"the lifted tensor has {count} entries; the limit for its system is {MAX_TERMS}"
            )
        weights: dict[Index, Scalar] = {(t, t): weight for t, weight in enumerate(self._diagonal, 1)}
        return [row.expand() for row in modes.equations(self._entries, weights, *self.unknowns, mode=1)]

    def forward(self, value: Any, x: Any, y: Any) -> tuple[Any, tuple[Any, ...]]:
        """The lifted pair ``(mu, w)`` of an M-eigenpair, by part 1 of Theorem 2.3.

        Parameters
        ----------
        value : number or sympy.Expr
            The M-eigenvalue.
        x, y : array_like
            Its unit vectors. The three are not tested for being an eigenpair.

        Returns
        -------
        tuple
            ``mu``, and the tuple ``w``, in SymPy.

        Raises
        ------
        InputError
            If a vector has the wrong length, or a number is not real.

        Examples
        --------
        >>> lift(Tensor((1, 1), {(1, 1, 1, 1): 6}), alpha=1, beta="1/2").forward(6, [1], [1])
        (3, (1, 1/2))
        """
        m, n = self.tensor.shape
        w_x = [v / (2 * self.beta) for v in modes.read_vector(x, m, "x")]
        w_y = [v / (2 * self.alpha) for v in modes.read_vector(y, n, "y")]
        return modes.read_number(value, "the eigenvalue") / self._factor, (*w_x, *w_y)

    def recover(self, mu: Any, w: Any) -> tuple[Any, tuple[Any, ...], tuple[Any, ...]] | None:
        """The M-eigenpair ``(value, x, y)`` of a lifted pair, as in Algorithm 1.

        Parameters
        ----------
        mu : number or sympy.Expr
            The lifted eigenvalue.
        w : array_like
            Its vector, of length m + n. The two are not tested for being an eigenpair.

        Returns
        -------
        tuple or None
            None stands for a discarded solution: `mu` is 0, and so is one block of `w`. Zero means
            exactly zero, and an expression in symbols is zero only if it is so for all their values.

        Raises
        ------
        InputError
            If `w` has the wrong length, or a number is not real.

        Examples
        --------
        >>> lifted = lift(Tensor((1, 1), {(1, 1, 1, 1): 6}), alpha=1, beta="1/2")
        >>> lifted.recover(3, [1, "1/2"]), lifted.recover(0, [0, 1])
        ((6, (1,), (1,)), None)
        """
        import sympy

        mu, w = modes.read_number(mu, "mu"), modes.read_vector(w, self.dimension, "w")
        blocks = w[: self.tensor.shape[0]], w[self.tensor.shape[0] :]
        if not is_zero(mu):
            value, scales = self._factor * mu, [2 * self.beta, 2 * self.alpha]
        elif any(is_zero(*block) for block in blocks):
            return None
        else:
            value, scales = sympy.S.Zero, [1 / sympy.sqrt(sum(v**2 for v in block)) for block in blocks]
        x, y = (tuple(scale * v for v in block) for scale, block in zip(scales, blocks))
        return value, x, y

    @property
    def _factor(self) -> Any:
        return 8 * self.alpha**2 * self.beta**2


def symmetrize(
    entries: Mapping[Index, Scalar], terms: Iterable[Index] = TERMS, divisor: Fraction | int = DIVISOR
) -> dict[Index, Scalar]:
    """The sum of `terms` over `divisor`, for a sparse tensor of order 4."""
    sums: dict[Index, Scalar] = {}
    for term in terms:
        places = [term.index(t) for t in (1, 2, 3, 4)]
        for index, value in entries.items():
            target = tuple(index[place] for place in places)
            sums[target] = sums.get(target, 0) + value
    means = {
        total: normal(total / divisor) for total in set(sums.values())
    }  # an orbit's entries share the work
    return {index: means[total] for index, total in sorted(sums.items()) if means[total] != 0}


def read_weight(value: Any, name: str) -> Any:
    """alpha or beta in SymPy: a positive number, or an expression in symbols that may be positive."""
    import sympy

    if value is None:
        return 1 / sympy.sqrt(2)
    weight = to_sympy(exact(value, name))
    if weight.free_symbols and weight.is_positive is False:
        raise InputError(f"{name} must be positive, not {quoted(value)}")
    return weight if weight.free_symbols else to_sympy(positive(value, name))
