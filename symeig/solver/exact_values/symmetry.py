"""Signed permutations that fix a system. Solutions that they exchange have equal values, exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from symeig.solver.enclosures.distinct import KEY_ACCURACY, Census
from symeig.solver.enclosures.solution import Solution, approximations
from symeig.solver.system import Polynomial, System


class Move(NamedTuple):
    """Coordinate i of the image is signs[i] times coordinate sources[i]."""

    sources: tuple[int, ...]
    signs: tuple[int, ...]

    def fixes(self, polynomial: Polynomial) -> bool:
        """Whether the polynomial has the same value at the image as at the point."""
        source, sign = self.sources.__getitem__, self.signs.__getitem__
        return all(
            polynomial.get(tuple(sorted(map(source, k)))) == (c if prod(map(sign, k)) > 0 else -c)
            for k, c in polynomial.items()
        )

    def commutes_with(self, components: list[Polynomial]) -> bool:
        """Whether the map with these components takes the image to the image of its value."""
        return all(
            components[self.sources[j]].get(tuple(sorted(self.sources[i] for i in k)))
            == c * prod(self.signs[i] for i in (j, *k))
            for j, component in enumerate(components)
            for k, c in component.items()
        )


def symmetries(system: System) -> list[Move]:
    """Generators of all sign changes that fix the system, and the exchanges and quarter turns that do."""
    layout = system.layout
    sides = [system.equations, system.weights.equations] if system.weights else []
    if sides:
        terms = {(j, *k): c for side in sides for j, f in enumerate(side) for k, c in f.items()}
    else:
        rows = enumerate(system.metric or ())
        terms = system.form | {(i, j): c for i, row in rows for j, c in enumerate(row) if i <= j and c != 0}
    places = tuple(range(layout.size))
    whole_blocks = 0 if sides or layout.order % 2 else len(layout.sizes)
    moves = [Move(places, signs) for signs in _sign_changes(terms, layout.size, whole_blocks)]
    moves = [move for move in moves if any(len(set(move.signs[block])) > 1 for block in layout.blocks)]
    for choices in _exchanges(tuple(layout.sizes)):
        for move in choices:
            if all(map(move.commutes_with, sides)) if sides else move.fixes(terms):
                moves.append(move)
                break
    return moves


def _sign_changes(terms: Polynomial, size: int, known: int) -> Iterator[tuple[int, ...]]:
    """A basis of the solutions of one parity condition per monomial, of which there are `known` at least."""
    basis = [1 << i for i in range(size)]
    for monomial in terms:
        if len(basis) == known:
            break
        mask = 0
        for i in monomial:
            mask ^= 1 << i
        if odd := [v for v in basis if (v & mask).bit_count() % 2]:
            basis = [v ^ odd[0] if v in odd else v for v in basis if v != odd[0]]
    return (tuple(-1 if v >> i & 1 else 1 for i in range(size)) for v in basis)


@lru_cache(maxsize=32)
def _exchanges(sizes: tuple[int, ...]) -> list[tuple[Move, ...]]:
    """The exchange of x and y, and of two coordinates in one block or, in the same places, in both.

    Each comes with the quarter turn in its planes, which is tried if it fails.
    """
    m, size = sizes[0], sum(sizes)

    def exchanged(*pairs: tuple[int, int]) -> tuple[Move, ...]:
        partner = {i: j for pair in pairs for i, j in (pair, pair[::-1])}
        sources = tuple(partner.get(i, i) for i in range(size))
        turn = tuple(-1 if source < i else 1 for i, source in enumerate(sources))
        return Move(sources, (1,) * size), Move(sources, turn)

    half = size // 2
    found = list(map(exchanged, [*combinations(range(m), 2), *combinations(range(m, size), 2)]))
    if sizes == (half, half) or m == 2 * half == size > 2:  # one block may be the lift of two
        both = [exchanged((i, j), (half + i, half + j)) for i, j in combinations(range(half), 2)]
        return [exchanged(*((i, half + i) for i in range(half)))[:1], *both, *found]
    return found


def representatives(system: System, solutions: Sequence[Solution]) -> list[int]:
    """For each of some distinct solutions, the place of the first one that a symmetry ties it to."""
    leaders = list(range(len(solutions)))
    moves = symmetries(system) if len(solutions) > 1 else []
    if not moves:
        return leaders

    def leader(k: int) -> int:
        while leaders[k] != k:
            k = leaders[k]
        return k

    census = Census(system)
    census.add(solutions)
    points = approximations(solutions, KEY_ACCURACY)
    keys = [census.keys(points[:, move.sources] * move.signs) for move in moves]
    for k, (move, image_keys) in product(range(len(solutions)), zip(moves, keys)):
        other = census.find(image_keys[k], solutions[k].moved(*move))
        if other is not None:
            first, second = sorted((leader(k), leader(other)))
            leaders[second] = first
    return [leader(k) for k in range(len(solutions))]
