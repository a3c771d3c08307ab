"""Which pairs of one value are images of others under the signed permutations that fix the tensor."""

from __future__ import annotations

from collections.abc import Sequence

from flint import arb

from symeig.solver.exact_values.symmetry import Move

Tie = tuple[int, Move]  # an earlier pair, and the move that takes it here


def ties(points: Sequence[list[arb]], moves: Sequence[Move], blocks: Sequence[slice]) -> list[Tie | None]:
    """For each of some unit vectors, its tie, or None for the first of an orbit."""
    found: list[Tie | None] = [None] * len(points)
    left = list(range(len(points)))
    while left:
        first = left.pop(0)
        size = len(points[first])
        reached = [Move(tuple(range(size)), (1,) * size)]
        for before in reached:
            for step in moves if left else ():
                move = _composed(step, before)
                image = [sign * points[first][i] for i, sign in zip(move.sources, move.signs)]
                match = next((k for k in left if all(_alike(image[b], points[k][b]) for b in blocks)), None)
                if match is not None:
                    left.remove(match)
                    found[match] = first, move
                    reached.append(move)
    return found


def _composed(second: Move, first: Move) -> Move:
    return Move(
        tuple(first.sources[i] for i in second.sources),
        tuple(sign * first.signs[i] for i, sign in zip(second.sources, second.signs)),
    )


def _alike(u: list[arb], v: list[arb]) -> bool:
    return any(all(a.overlaps(sign * b) for a, b in zip(u, v)) for sign in (1, -1))
