"""The eigenvalue problem of a tensor: its equations, its normalisation, its symmetries and its count.

The vectors, x and y or x alone, are the blocks of one vector z. A *solution* is a z at which a map F is,
block by block, a multiple of a map H. Here F is the tensor contracted with z in all places but one, and H
is B contracted likewise, or z itself. In each block s = z·H is the *square*, and f = z·F is the *form*.
A pair is a real solution of unit length, and its value is the multiple there.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import accumulate, product
from math import factorial, gcd, prod
from operator import mul
from typing import Any

from flint import acb, arb, arb_mat, fmpq, fmpz_mpoly_ctx

from symeig.certificates.checker.strict_numbers import Term, enclose_factor
from symeig.certificates.checker.tensor_schema import Entries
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
            k = monomial.index(variable)
            partials[variable][monomial[:k] + monomial[k + 1 :]] = c * monomial.count(variable)
    return partials


def evaluate(polynomials: Iterable[Polynomial], z: Sequence[Any], times: Callable = mul) -> list[Any]:
    """At balls, or at polynomials, whose products `times` can then watch."""
    one = z[0] ** 0

    @cache
    def power(monomial: Monomial) -> Any:
        return times(z[monomial[-1]], power(monomial[:-1])) if monomial else one

    return [sum(map(times, map(power, p), p.values()), 0 * one) for p in polynomials]


def rational(formal: Formal) -> Polynomial:
    """For a problem whose entries are rational."""
    return {monomial: c for (monomial, _), c in formal.items()}


def largest(balls: Sequence[Any], block: range) -> int:
    """The place of the largest in a block."""
    return max(block, key=lambda i: abs(balls[i]).mid())


def solution_count(sizes: tuple[int, ...], order: int, order_of_B: int = 2) -> int:
    """How many complex solutions there are where all are simple.

    >>> solution_count((3, 3), 2), solution_count((3,), 4)
    (61, 13)
    """
    if len(sizes) == 1:
        return sum((order - 1) ** i * (order_of_B - 1) ** (sizes[0] - 1 - i) for i in range(sizes[0]))
    (m, n), (s, t) = sizes, fmpz_mpoly_ctx.get(("s", "t"), "lex").gens()
    left: Any = sum((s + 2 * t) ** i * s ** (m - 1 - i) for i in range(m))
    right = sum((2 * s + t) ** j * t ** (n - 1 - j) for j in range(n))
    return int((left * right)[m - 1, n - 1])


class Problem:
    """F is `slopes`, and H is `normals`. Its balls have the precision at which it is made."""

    def __init__(self, tensor: Entries):
        self.blocks, self.size = _blocks(tensor.sizes), sum(tensor.sizes)
        identity: Any = {(i, i): [(fmpq(1), "1")] for i in range(self.size)}
        B = tensor.B or Entries((self.size,), 2, identity)
        self.order, self.order_of_B = p, q = tensor.order, B.order
        self.count = solution_count(tensor.sizes, p, q)
        # Where scaling keeps the multiple, unit length is Euclidean. Elsewhere it means that s = 1.
        self.is_homogeneous = len(self.blocks) == 1 and p == q
        self.is_mirrored = p % 2 == 1 and q % 2 == 0  # with (λ, x), (-λ, -x) is a pair too
        # In any scale, value^root is the first block's multiple^root over the product of s^weight.
        self.root = q // gcd(p, q)
        self.weights = [(p - q) // gcd(p, q)] if len(self.blocks) == 1 else [0, 1]

        self.exact_slopes, self.exact_normals = _components(tensor), _components(B)
        self.exact_form = _contracted(self.exact_slopes, self.blocks[0])
        self.exact_squares = [_contracted(self.exact_normals, block) for block in self.blocks]
        entries = [*tensor.entries.values(), *B.entries.values()]
        self._factors = _enclosed({factor for entry in entries for _, factor in entry})
        self.is_rational = set(self._factors) == {"1"}
        self.form = self._balls(self.exact_form)
        self.slopes, self.normals, self.squares = (
            list(map(self._balls, formals))
            for formals in (self.exact_slopes, self.exact_normals, self.exact_squares)
        )
        self._probe = [acb(arb(k + 2).sqrt() / 8, 5 * arb(k + 2).root(3)).exp() for k in range(self.size)]

    def _balls(self, formal: Formal) -> Polynomial:
        total: Polynomial = {}
        for (monomial, factor), c in formal.items():
            total[monomial] = total.get(monomial, 0) + c * self._factors[factor]
        return total

    def is_definite(self) -> bool:
        """True proves it of a symmetric matrix B."""
        rows = [[row.get((j,), 0) for j in range(self.size)] for row in self.normals]
        return all(arb_mat([row[:k] for row in rows[:k]]).det() > 0 for k in range(1, self.size + 1))

    def is_fixed_by(self, sources: Sequence[int], signs: Sequence[int]) -> bool:
        """Whether a signed permutation commutes with F and H exactly, and keeps or exchanges the blocks."""

        def image(formal: Formal, sign: int) -> Formal:
            return {
                (tuple(sorted(sources[i] for i in m)), factor): c * sign * prod(signs[i] for i in m)
                for (m, factor), c in formal.items()
            }

        return {sources[i] for i in self.blocks[0]} in map(set, self.blocks) and all(
            image(formal, sign) == side[source]
            for side in (self.exact_slopes, self.exact_normals)
            for formal, source, sign in zip(side, sources, signs)
        )

    def multiples(self, z: Sequence[Any]) -> list[Any]:
        """For each block, the multiple of H that F is, if it is one. Not finite where H may be zero."""
        slopes, normals = evaluate(self.slopes, z), evaluate(self.normals, z)
        weights = [v.conjugate() if isinstance(v, acb) else v for v in normals]
        return [
            sum(weights[i] * slopes[i] for i in block) / sum(weights[i] * normals[i] for i in block)
            for block in self.blocks
        ]

    def pair(self, z: Sequence[arb], like: Sequence[arb]) -> tuple[list[arb], arb]:
        """A real solution at unit length, and its value. Where signs are free, they are those of `like`."""
        unit, q = [], self.order_of_B
        for block, square in zip(self.blocks, evaluate(self.squares, z)):
            sign = -1 if sum(z[i] * like[i] for i in block) < 0 else 1
            if self.is_homogeneous:
                length = sign * sum((v * v for v in z), arb(0)).sqrt()
            elif q % 2:
                length = -(-square).root(q) if square < 0 else square.root(q)
            else:
                length = sign * square.root(q)
            unit += [z[i] / length for i in block]
        value = self.multiples(unit)[0] if self.is_homogeneous else evaluate([self.form], unit)[0]
        if not all(v.is_finite() for v in (*unit, value)):
            raise Refuted("a vector may be zero, or have no multiple of unit length")
        return unit, value

    def fingerprint(self, z: Sequence[Any]) -> arb:
        """A real number that the scales of the blocks do not affect. Where two differ, so do the points."""
        total = arb(0)
        for block in self.blocks:
            along, sizes = abs(sum(self._probe[i] * z[i] for i in block)), [abs(z[i]) for i in block]
            total += along * along / sum(v * v for v in sizes)
        return total


def _blocks(sizes: Sequence[int]) -> list[range]:
    return [range(end - size, end) for size, end in zip(sizes, accumulate(sizes))]


def _components(tensor: Entries) -> list[Formal]:
    """The tensor contracted with z in all places but one."""
    blocks = _blocks(tensor.sizes)
    terms: list[list[tuple[Sequence[int], Term]]] = [[] for _ in range(blocks[-1].stop)]
    for index, entry in tensor.entries.items():
        variables = [blocks[k % len(blocks)][i] for k, i in enumerate(index)]
        # Under symmetry an entry stands for all orderings, so each of its variables comes to be left out.
        places = map(variables.index, set(variables)) if tensor.mode is None else [tensor.mode]
        for place, (c, factor) in product(places, entry):
            rest = variables[:place] + variables[place + 1 :]
            if tensor.mode is None:
                c *= prod(_orderings([i for i in rest if i in block]) for block in blocks)
            terms[variables[place]].append((rest, (c, factor)))
    return list(map(_formal, terms))


def _contracted(components: list[Formal], block: range) -> Formal:
    return _formal(((i, *m), (c, factor)) for i in block for (m, factor), c in components[i].items())


def _formal(terms: Iterable[tuple[Iterable[int], Term]]) -> Formal:
    total: Formal = {}
    for variables, (c, factor) in terms:
        key = tuple(sorted(variables)), factor
        total[key] = total.get(key, 0) + c
    return {key: c for key, c in total.items() if c != 0}


def _orderings(index: Sequence[int]) -> int:
    return factorial(len(index)) // prod(map(factorial, Counter(index).values()))


def _enclosed(factors: set[str]) -> dict[str, arb]:
    if sum(factor.count(sign) for factor in factors for sign in "+-*/(") > MAX_FACTOR_OPERATORS:
        raise LimitError(f"the irrational entries have more than {MAX_FACTOR_OPERATORS} operators, the limit")
    balls = {factor: enclose_factor(factor) for factor in sorted(factors | {"1"})}
    for factor, ball in balls.items():
        if not (ball.is_zero() or arb(2) ** -100_000 < abs(ball).upper() < arb(2) ** 100_000):
            raise InputError(f"the tensor holds {quoted(factor)}, which is not real, too large or too small")
    return balls
