"""The eigenvalue problem of a tensor: its form f, the squared lengths s, its symmetries and its count.

The vectors, x and y or x alone, are the blocks of one vector z. A pair is a real z at which the
gradient of f is, block by block, a multiple of that of s. Its value is f where each s is 1.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import accumulate, product
from math import factorial, prod
from operator import mul
from typing import Any

from flint import acb, arb, arb_mat, fmpq, fmpz_mpoly_ctx

from symeig.certificates.checker.schema import Entries
from symeig.certificates.checker.strict_numbers import Term, enclose_factor
from symeig.certificates.checker.verification import Refuted
from symeig.errors import InputError, LimitError, quoted

MAX_FACTOR_OPERATORS = 4_000  # over the distinct irrational factors of all entries

Monomial = tuple[int, ...]  # its variables, ascending, with repeats
Polynomial = dict[Monomial, Any]
Formal = dict[tuple[Monomial, str], fmpq]  # exact: the rational that goes with a monomial and a factor


def gradient(polynomial: Polynomial, size: int) -> list[Polynomial]:
    partials: list[Polynomial] = [{} for _ in range(size)]
    for monomial, c in polynomial.items():
        for variable in set(monomial):
            if variable < size:
                k = monomial.index(variable)
                partials[variable][monomial[:k] + monomial[k + 1 :]] = c * monomial.count(variable)
    return partials


def evaluate(polynomials: Iterable[Polynomial], z: Sequence[Any], times: Callable = mul) -> list[Any]:
    """At balls, or at polynomials, whose products `times` can then watch."""

    @cache
    def power(monomial: Monomial) -> Any:
        return times(z[monomial[-1]], power(monomial[:-1])) if monomial else type(z[0])(1)

    zero = type(z[0])(0)
    return [sum(map(times, map(power, p), p.values()), zero) for p in polynomials]


def solution_count(sizes: tuple[int, ...], order: int) -> int:
    """How many complex solutions there are where all are simple: the top Chern number of their bundle.

    >>> solution_count((3, 3), 2), solution_count((3,), 4)
    (61, 13)
    """
    if len(sizes) == 1:
        return ((order - 1) ** sizes[0] - 1) // (order - 2)
    (m, n), (s, t) = sizes, fmpz_mpoly_ctx.get(("s", "t"), "lex").gens()
    left: Any = sum((s + 2 * t) ** i * s ** (m - 1 - i) for i in range(m))
    right = sum((2 * s + t) ** j * t ** (n - 1 - j) for j in range(n))
    return int((left * right)[m - 1, n - 1])


def _formal(terms: Iterable[tuple[Iterable[int], int, list[Term]]]) -> Formal:
    total: Formal = {}
    for variables, weight, entry in terms:
        monomial = tuple(sorted(variables))
        for rational, factor in entry:
            total[monomial, factor] = total.get((monomial, factor), 0) + weight * rational
    return {key: c for key, c in total.items() if c != 0}


def _orderings(index: Sequence[int]) -> int:
    return factorial(len(index)) // prod(map(factorial, Counter(index).values()))


class Problem:
    """Its balls have the precision at which it is made."""

    def __init__(self, tensor: Entries):
        sizes, count = tensor.sizes, len(tensor.sizes)
        self.order, self.size, self.count = tensor.order, sum(sizes), solution_count(sizes, tensor.order)
        self.blocks = [range(end - size, end) for size, end in zip(sizes, accumulate(sizes))]
        self.exact_form = _formal(
            (
                (self.blocks[k % count][i] for k, i in enumerate(index)),
                prod(_orderings(index[b::count]) for b in range(count)),
                entry,
            )
            for index, entry in tensor.entries.items()
        )
        B = tensor.B or [[[(fmpq(int(i == j)), "1")] for j in range(self.size)] for i in range(self.size)]
        self.exact_squares = [
            _formal(((i, j), 1, B[i][j]) for i, j in product(block, block)) for block in self.blocks
        ]
        entries = [*tensor.entries.values(), *(cell for row in B for cell in row)]
        self._factors = _enclosed({factor for entry in entries for _, factor in entry})
        self.is_rational = set(self._factors) == {"1"}
        self.form, self.squares = self._balls(self.exact_form), list(map(self._balls, self.exact_squares))
        rows = [[sum(c * self._factors[factor] for c, factor in cell) for cell in row] for row in B]
        self.is_definite = tensor.B is None or all(
            arb_mat([row[:k] for row in rows[:k]]).det() > 0 for k in range(1, self.size + 1)
        )
        self._probe = [acb(arb(k + 2).sqrt() / 8, 5 * arb(k + 2).root(3)).exp() for k in range(self.size)]

    def _balls(self, formal: Formal) -> Polynomial:
        total: Polynomial = {}
        for (monomial, factor), c in formal.items():
            total[monomial] = total.get(monomial, 0) + c * self._factors[factor]
        return total

    def is_fixed_by(self, sources: Sequence[int], signs: Sequence[int]) -> bool:
        """Whether a signed permutation keeps f, and keeps or exchanges the squared lengths, exactly."""

        def image(formal: Formal) -> Formal:
            return {
                (tuple(sorted(sources[i] for i in monomial)), factor): c * prod(signs[i] for i in monomial)
                for (monomial, factor), c in formal.items()
            }

        squares = self.exact_squares
        return image(self.exact_form) == self.exact_form and list(map(image, squares)) in (
            squares,
            squares[::-1],
        )

    def unit_vectors(self, z: Sequence[arb]) -> list[arb]:
        """A real point with each block scaled to length 1."""
        lengths = [square.sqrt() for square in evaluate(self.squares, z)]
        if not all(length > 0 for length in lengths):
            raise Refuted("a vector may be zero")
        return [z[i] / length for block, length in zip(self.blocks, lengths) for i in block]

    def fingerprint(self, z: Sequence[Any]) -> arb:
        """A real number that the scales of the blocks do not affect. Where two differ, so do the points."""
        total = arb(0)
        for block in self.blocks:
            along, sizes = abs(sum(self._probe[i] * z[i] for i in block)), [abs(z[i]) for i in block]
            total += along * along / sum(v * v for v in sizes)
        return total


def _enclosed(factors: set[str]) -> dict[str, arb]:
    if sum(factor.count(sign) for factor in factors for sign in "+-*/(") > MAX_FACTOR_OPERATORS:
        raise LimitError(f"the irrational entries have more than {MAX_FACTOR_OPERATORS} operators, the limit")
    balls = {factor: enclose_factor(factor) for factor in sorted(factors | {"1"})}
    for factor, ball in balls.items():
        if not (ball.is_zero() or arb(2) ** -100_000 < abs(ball).upper() < arb(2) ** 100_000):
            raise InputError(f"the tensor holds {quoted(factor)}, which is not real, too large or too small")
    return balls
