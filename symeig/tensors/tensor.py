"""The fourth-order partially symmetric tensor, exact and immutable."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from types import MappingProxyType
from typing import Any

import numpy as np

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.scalars import Scalar, enclose_accurately, exact, free_symbols, normal, to_sympy
from symeig.errors import InputError
from symeig.limits import check_shape
from symeig.tensors import entries as _entries
from symeig.tensors.entries import Index


def orbit(index: Index) -> list[Index]:
    """The distinct indices that share an entry, the first in order leading."""
    i, j, k, l = index
    return sorted({(i, j, k, l), (k, j, i, l), (i, l, k, j), (k, l, i, j)})


def _first(index: Index) -> Index:
    i, j, k, l = index
    return min(i, k), min(j, l), max(i, k), max(j, l)


def _swap_middle(index: Index) -> Index:
    i, j, k, l = index
    return i, k, j, l


class Tensor:
    """An m x n x m x n tensor with ``a[i,j,k,l] = a[k,j,i,l] = a[i,l,k,j]``. It is exact and immutable.

    Parameters
    ----------
    shape : (int, int)
        The lengths m of x and n of y.
    entries : mapping
        Values by their four indices, which start at 1. An entry stands for its orbit, the entries that
        the symmetry makes equal to it, and the rest are 0. A value is an integer, a fraction, a float
        (read as its shortest decimal), a real algebraic number such as ``"sqrt(2)"``, or a polynomial in
        parameters.
    notes : sequence of str, optional
        What was assumed in making it.

    Raises
    ------
    InputError
        If an index is out of range, a value is no real number, or two entries of an orbit differ.

    Examples
    --------
    >>> tensor = Tensor((2, 2), {(1, 1, 1, 1): 1, (1, 1, 2, 2): 0.25})
    >>> tensor.form()
    x1**2*y1**2 + x1*x2*y1*y2
    >>> (2 * tensor).entry(2, 1, 1, 2)
    Fraction(1, 2)
    """

    __slots__ = ("_entries", "_notes", "_shape")

    def __init__(self, shape: Sequence[int], entries: Mapping[Any, object], *, notes: Sequence[str] = ()):
        self._shape = check_shape(shape)
        self._entries = _entries.from_mapping(entries, self._shape * 2, _first)
        self._notes = tuple(notes)

    @classmethod
    def from_array(cls, array: Any, *, symmetrize: bool = False, order: str = "xyxy") -> Tensor:
        """The tensor of a full array. Rounding noise in floats is averaged away, with a note in `notes`.

        Parameters
        ----------
        array : array_like
            Of shape m x n x m x n.
        symmetrize : bool, optional
            Accept any lack of symmetry, and give the tensor with the same form.
        order : {"xyxy", "xxyy"}, optional
            ``"xxyy"`` takes an m x m x n x n array, of the form a_ijkl x_i x_j y_k y_l.

        Returns
        -------
        Tensor

        Raises
        ------
        InputError
            If the array lacks the symmetry by more than noise. The message names two entries.

        Examples
        --------
        >>> Tensor.from_array([[[[1, 2]], [[4, 5]]]], symmetrize=True).form()
        x1**2*y1**2 + 6*x1**2*y1*y2 + 5*x1**2*y2**2
        """
        if order not in ("xyxy", "xxyy"):
            raise InputError(f"the order must be 'xyxy' or 'xxyy', not {order!r}")
        array = _entries.as_array(array)
        sides = _swap_middle(array.shape) if order == "xxyy" and array.ndim == 4 else array.shape
        if array.ndim != 4 or sides[:2] != sides[2:]:
            raise InputError(
                f"an array of shape {array.shape} does not fit the order {order!r}: 'xyxy' takes "
                "m x n x m x n, and 'xxyy' takes m x m x n x n"
            )
        shape = check_shape(sides[:2])
        remedy = "Symmetrise it, which keeps its form (symmetrize=True, or --symmetrize)"
        if order == "xxyy":
            # The orbits are taken in the array's own order, so that an error names its own indices.
            values, notes = _entries.from_array(
                array, lambda index: _swap_middle(_first(_swap_middle(index))), symmetrize, f"{remedy}."
            )
            return cls(shape, {_swap_middle(index): value for index, value in values.items()}, notes=notes)
        remedy += ", or, if its indices run as x_i x_j y_k y_l, read it so (order='xxyy', or --order xxyy)."
        values, notes = _entries.from_array(array, _first, symmetrize, remedy)
        return cls(shape, values, notes=notes)

    @classmethod
    def from_form(cls, form: Any, x: Sequence[Any], y: Sequence[Any]) -> Tensor:
        """The tensor of a biquadratic form.

        Parameters
        ----------
        form : sympy.Expr
            Quadratic in `x`, and quadratic in `y`.
        x, y : sequence of sympy.Symbol
            The variables. Any other symbol is a parameter.

        Returns
        -------
        Tensor

        Raises
        ------
        InputError
            If a term has other degrees.

        Examples
        --------
        >>> from sympy.abc import u, v, w
        >>> Tensor.from_form(u * v * w**2, [u, v], [w])
        Tensor((2, 1), {(1, 1, 2, 1): '1/2'})
        """
        import sympy

        if not all(np.iterable(v) and all(isinstance(s, sympy.Symbol) for s in v) for v in (x, y)):
            raise InputError("x and y must be sequences of SymPy symbols")
        m, n = check_shape((len(x), len(y)))
        if not isinstance(form, sympy.Expr | sympy.Poly | int):
            raise InputError("the form must be a SymPy expression")
        try:
            terms = sympy.Poly(form, *x, *y, domain="EX").terms()
        except sympy.BasePolynomialError:
            raise InputError("the form must be a polynomial in distinct symbols x and y") from None
        values = {}
        for powers, coefficient in terms:
            if coefficient == 0:
                continue
            if sum(powers[:m]) != 2 or sum(powers[m:]) != 2:
                term = sympy.Mul(*(s**e for s, e in zip([*x, *y], powers)))
                raise InputError(f"the form is not biquadratic: it has a term in {term}")
            i, k, j, l = (place + 1 for place, power in enumerate(powers) for _ in range(power))
            index = (i, j - m, k, l - m)
            values[index] = exact(coefficient, "a coefficient of the form") / len(orbit(index))
        return cls((m, n), values)

    @classmethod
    def identity(cls, m: int, n: int) -> Tensor:
        """The tensor of the form (x.x)(y.y). Adding c times it shifts every eigenvalue by c.

        Parameters
        ----------
        m, n : int
            The shape.

        Returns
        -------
        Tensor

        Examples
        --------
        >>> Tensor.identity(2, 1).form()
        x1**2*y1**2 + x2**2*y1**2
        """
        m, n = check_shape((m, n))
        return cls((m, n), {(i, j, i, j): 1 for i in range(1, m + 1) for j in range(1, n + 1)})

    @property
    def shape(self) -> tuple[int, int]:
        """(m, n): the lengths of x and of y."""
        return self._shape

    @property
    def entries(self) -> Mapping[Index, Scalar]:
        """The nonzero entries, one per orbit: Fractions, or SymPy expressions where not rational."""
        return MappingProxyType(self._entries)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or repaired when the tensor was read."""
        return self._notes

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The parameters in the entries."""
        return free_symbols(self._entries.values())

    @property
    def is_rational(self) -> bool:
        """Whether every entry is a rational number."""
        return all(isinstance(value, Fraction) for value in self._entries.values())

    def entry(self, i: int, j: int, k: int, l: int) -> Scalar:
        """The entry at any index of an orbit.

        Parameters
        ----------
        i, j, k, l : int
            The indices, from 1.

        Returns
        -------
        Fraction or sympy.Expr

        Raises
        ------
        InputError
            If an index is out of range.
        """
        return self._entries.get(_first(_entries.read_index((i, j, k, l), self._shape * 2)), Fraction(0))

    def to_numpy(self, dtype: Any = float) -> np.ndarray:
        """The full array, which ``numpy.asarray`` gives too.

        Parameters
        ----------
        dtype : data-type, optional
            With ``object`` it holds the exact entries.

        Returns
        -------
        numpy.ndarray
            Of shape m x n x m x n.

        Raises
        ------
        InputError
            If floats are asked of a tensor with parameters.
        """
        array = np.full(self._shape * 2, Fraction(0), dtype=dtype)
        for first, value in _entries.converted(self._entries, dtype).items():
            for index in orbit(first):
                array[tuple(i - 1 for i in index)] = value
        return array

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return self.to_numpy(dtype or float)

    def subs(self, values: Mapping[Any, object]) -> Tensor:
        """The tensor with parameters replaced by values.

        Parameters
        ----------
        values : mapping
            Values by symbol or by name.

        Returns
        -------
        Tensor

        Raises
        ------
        InputError
            If a name is no parameter of the tensor.

        Examples
        --------
        >>> Tensor((1, 1), {(1, 1, 1, 1): "t^2"}).subs({"t": "1/2"})
        Tensor((1, 1), {(1, 1, 1, 1): '1/4'})
        """
        return Tensor(self._shape, _entries.substituted(self._entries, values), notes=self._notes)

    def swap(self) -> Tensor:
        """The tensor with the roles of x and y exchanged.

        Returns
        -------
        Tensor
            Of shape (n, m), with the same eigenvalues.
        """
        return Tensor(self._shape[::-1], {(j, i, l, k): a for (i, j, k, l), a in self._entries.items()})

    def rotate(self, left: Any, right: Any = None) -> Tensor:
        """The tensor with the same eigenvalues, and the eigenvectors (left x, right y).

        Parameters
        ----------
        left : array_like
            An m x m matrix that is orthogonal exactly.
        right : array_like, optional
            An n x n one. The default is `left`.

        Returns
        -------
        Tensor

        Raises
        ------
        InputError
            If a matrix is only nearly orthogonal, since the spectrum would then change.

        Examples
        --------
        >>> Tensor((2, 1), {(1, 1, 1, 1): 25}).rotate([["3/5", "-4/5"], ["4/5", "3/5"]], [[1]]).form()
        9*x1**2*y1**2 + 24*x1*x2*y1**2 + 16*x2**2*y1**2
        """
        turns = [
            _orthogonal(q, size) for q, size in zip((left, left if right is None else right), self._shape)
        ]
        array = self.to_numpy(object)
        for turn in turns * 2:
            array = np.tensordot(array, turn, axes=(0, 1))
        indices = product(*(range(1, size + 1) for size in array.shape))
        return Tensor(self._shape, {i: normal(a) for i, a in zip(indices, array.flat) if i == _first(i)})

    def form(self, x: Any = None, y: Any = None) -> Any:
        """The biquadratic form, the sum of a_ijkl x_i y_j x_k y_l.

        Parameters
        ----------
        x, y : array_like, optional
            Vectors of m and n numbers or SymPy expressions. The defaults are the symbols x1, x2, ... and y1,
            y2, ...

        Returns
        -------
        Fraction or sympy.Expr

        Examples
        --------
        >>> Tensor.identity(2, 2).form([1, 2], ["1/2", 0])
        Fraction(5, 4)
        """
        x, y = self._vectors(x, y)
        return _expanded(sum(u * v for u, v in zip(x, self.contract_left(x, y))))

    def contract_left(self, x: Any = None, y: Any = None) -> list[Any]:
        """The vector A.yxy, which equals lambda x at an eigenpair.

        Parameters
        ----------
        x, y : array_like, optional
            Vectors of m and n numbers or SymPy expressions. The defaults are the symbols x1, x2, ... and y1,
            y2, ...

        Returns
        -------
        list
            Its m exact components.
        """
        return self._contract(0, *self._vectors(x, y))

    def contract_right(self, x: Any = None, y: Any = None) -> list[Any]:
        """The vector Axyx., which equals lambda y at an eigenpair.

        Parameters
        ----------
        x, y : array_like, optional
            Vectors of m and n numbers or SymPy expressions. The defaults are the symbols x1, x2, ... and y1,
            y2, ...

        Returns
        -------
        list
            Its n exact components.
        """
        return self._contract(1, *self._vectors(x, y))

    def residual(self, value: Any, x: Any, y: Any) -> float:
        """The paper's residual (4.1) of a claimed eigenpair, computed from the numbers exactly as given.

        Parameters
        ----------
        value : number
            The eigenvalue. A `RealAlgebraic` is taken to 40 digits.
        x, y : array_like
            The eigenvectors.

        Returns
        -------
        float
            The length of (A.yxy - value x, Axyx. - value y).

        Raises
        ------
        InputError
            If it would hold symbols.

        Examples
        --------
        >>> Tensor.identity(2, 2).residual(1, [0.6, 0.8], [0, 1])
        0.0
        """
        claimed = exact(value.digits(40) if isinstance(value, RealAlgebraic) else value, "the eigenvalue")
        x, y = self._vectors(x, y)
        images = self.contract_left(x, y) + self.contract_right(x, y)
        square = normal(sum((image - claimed * v) ** 2 for image, v in zip(images, x + y)))
        if free_symbols([square]):
            raise InputError("the residual needs numbers, not symbols")
        if square == 0:
            return 0.0
        with precision(64):
            return float(enclose_accurately(square, 64).sqrt().mid())

    def _terms(self) -> Iterator[tuple[Index, Scalar]]:
        """Every nonzero entry, with indices that start at 0."""
        for first, value in self._entries.items():
            for index in orbit(first):
                yield tuple(i - 1 for i in index), value

    def _vectors(self, x: Any, y: Any) -> list[list[Scalar]]:
        vectors = []
        for name, given, size in zip("xy", (x, y), self._shape):
            if given is None:
                import sympy

                given = sympy.symbols(f"{name}1:{size + 1}")
            vector = [exact(v, f"a component of {name}") for v in _entries.as_array(given).flat]
            if len(vector) != size:
                raise InputError(f"{name} must have {size} components, not {len(vector)}")
            vectors.append(vector)
        return vectors

    def _contract(self, side: int, x: list[Scalar], y: list[Scalar]) -> list[Any]:
        sums: list[Scalar] = [Fraction(0)] * self._shape[side]
        for (i, j, k, l), a in self._terms():
            sums[l if side else i] += a * y[j] * x[k] * (x[i] if side else y[l])
        return [_expanded(total) for total in sums]

    def __add__(self, other: object) -> Tensor:
        if not isinstance(other, Tensor):
            return NotImplemented
        if other.shape != self._shape:
            raise InputError(f"tensors of shapes {self._shape} and {other.shape} cannot be added")
        indices = self._entries.keys() | other._entries.keys()
        return Tensor(self._shape, {i: self._entries.get(i, 0) + other._entries.get(i, 0) for i in indices})

    def __sub__(self, other: object) -> Tensor:
        return self + -other if isinstance(other, Tensor) else NotImplemented

    def __neg__(self) -> Tensor:
        return self * -1

    def __mul__(self, factor: object) -> Tensor:
        scale = exact(factor, "the factor")
        return Tensor(self._shape, {index: scale * value for index, value in self._entries.items()})

    __rmul__ = __mul__
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to __rmul__

    def __truediv__(self, divisor: object) -> Tensor:
        scale = exact(divisor, "the divisor")
        if scale == 0:
            raise InputError("a tensor cannot be divided by zero")
        return self * (1 / scale)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tensor):
            return NotImplemented
        return self._shape == other._shape and (self._entries == other._entries or not (self - other).entries)

    def __hash__(self) -> int:
        # Equal radicals can be written in different ways, so only the pattern is hashed.
        return hash((self._shape, tuple(self._entries)))

    def __repr__(self) -> str:
        shown = {index: str(value) for index, value in self._entries.items()}
        return f"Tensor({self._shape}, {shown})"


def _expanded(value: Scalar) -> Any:
    return value if isinstance(value, Fraction) else to_sympy(normal(value))


def _orthogonal(matrix: Any, size: int) -> np.ndarray:
    turn = np.array(_entries.exact_matrix(matrix, size, "the rotation"), dtype=object)
    for (i, j), value in np.ndenumerate(turn @ turn.T):
        if normal(value - int(i == j)) != 0:
            raise InputError(
                f"the rotation is not exactly orthogonal: see rows {i + 1} and {j + 1}. "
                "Use fractions such as 3/5 and 4/5, or radicals such as sqrt(2)/2."
            )
    return turn
