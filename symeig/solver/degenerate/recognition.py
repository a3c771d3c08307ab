"""Guesses at exact solutions, from approximate ones. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_mat, fmpq_poly, fmpz_mat

from symeig.arithmetic.balls import midpoint, precision, to_fmpq
from symeig.arithmetic.field import GENERATOR, Field, Vector
from symeig.solver.batches import evaluated_pieces
from symeig.solver.enclosures.solution import chart, coordinates, linearize
from symeig.solver.system import System

_ATTEMPTS = (
    (2, 192),
    (6, 512),
    (16, 1536),
)  # the most degree of a field, and the bits that it is sought with
_TINY = 0.02

Approximation = Callable[[int], Sequence[Any]]  # from bits to balls, of which only the midpoints count


class Guess(NamedTuple):
    """Numbers as elements of a field, whose generator is `combined` of them."""

    field: Field
    elements: Vector


def combined(numbers: Sequence[Any]) -> Any:
    """A fixed combination, which most likely generates the field of the numbers."""
    return sum((k * k + k + 1) * v for k, v in enumerate(numbers))


def recognized(approximate: Approximation) -> Guess | None:
    """Algebraic numbers of a low degree, by lattice reduction."""
    for most, bits in _ATTEMPTS:
        with precision(bits + 64):
            numbers = [acb(v).mid() for v in approximate(bits)]
            if not all(v.is_finite() for v in numbers):
                return None
            powers = [combined(numbers) ** k for k in range(most + 1)]
            if (relation := _relation(powers, bits)) is None or not any(relation[1:]):
                continue
            factors = [f for f, _ in fmpq_poly(relation).factor()[1]]
            field = Field(min(factors, key=lambda f: abs(f.numer()(powers[1])).mid()))
            relations = [_relation([*powers[: field.degree], -v], bits) for v in numbers]
        if all(r and r[-1] for r in relations):
            elements = [fmpq_poly(r[:-1]) / r[-1] for r in relations]  # type: ignore[index]
            if not field.reduce(combined(elements) - GENERATOR):
                return Guess(field, elements)
    return None


def _relation(numbers: Sequence[acb], bits: int) -> list[Any] | None:
    """Short integer weights that make a sum vanish to about `bits` places."""
    size, scale = len(numbers), 2**bits
    rows = [
        [
            *(int(i == j) for j in range(size)),
            *((midpoint(part) * scale).floor() for part in (v.real, v.imag)),
        ]
        for i, v in enumerate(numbers)
    ]
    shortest = fmpz_mat(rows).lll().tolist()[0]
    return shortest[:size] if max(c.bit_length() for c in shortest) * size < bits * 3 // 4 else None


class Ends:
    """Damped Newton steps on approximate solutions, in the charts of their largest coordinates."""

    def __init__(self, system: System, z: np.ndarray):
        self.system, layout = system, system.layout
        z = z[np.isfinite(z).all(axis=1)]
        self._rows = np.arange(len(z))[:, None]
        # Of coordinates that are about as large, the first is the pivot.
        large = [abs(z[:, b]) > 0.8 * abs(z[:, b]).max(axis=1, keepdims=True) for b in layout.blocks]
        self.pivots = np.stack(
            [b.start + flags.argmax(axis=1) for b, flags in zip(layout.blocks, large)], axis=1
        )
        with np.errstate(all="ignore"):
            self.z = self._settled(
                z / z[self._rows, self.pivots[:, layout.block_of]], np.zeros(z.shape, bool)
            )[0]

    def _settled(self, z: np.ndarray, fixed: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The points after some steps in the free coordinates, which are solutions, and which stand still."""
        layout, z, size = self.system.layout, z.copy(), z.shape[1]
        own = self.pivots[:, layout.block_of]
        free = ~fixed & (own != np.arange(size))
        for _ in range(30):
            jacobian = np.empty((len(z), size, size), dtype=complex)
            for piece, cells in evaluated_pieces(layout, self.system.float_tables, z):
                view = jacobian[:, piece.rows, piece.columns]
                view[...] = cells.reshape(view.shape)
            multipliers = (image := np.einsum("pij,pj->pi", jacobian, z) / layout.degree)[self._rows, own]
            jacobian = (
                jacobian - z[:, :, None] * jacobian[self._rows, own] - multipliers[:, :, None] * np.eye(size)
            )
            jacobian, residual = (
                np.nan_to_num(jacobian * free[:, None, :]),
                np.nan_to_num(image - multipliers * z),
            )
            adjoint, error = jacobian.conj().swapaxes(1, 2), abs(residual).max(axis=1)
            normal = adjoint @ jacobian + ~free[:, None, :] * np.eye(size)
            damping = (error**2 + 1e-15)[:, None, None] * np.eye(size)
            z -= np.linalg.solve(normal + damping, adjoint @ residual[:, :, None])[:, :, 0]
        return z, error < 1e-11, np.linalg.eigvalsh(normal)[:, 0] > 1e-11

    def pinned(self) -> list[tuple[np.ndarray, Approximation]]:
        """Solutions near the ends, each with coordinates held at short fractions until it is regular."""
        z, fixed = self.z.copy(), np.zeros(self.z.shape, bool)
        tiny = abs(z) < _TINY
        with np.errstate(all="ignore"):
            moved, good, _ = self._settled(np.where(tiny, 0, z), tiny)
            z[good], fixed[good] = moved[good], tiny[good]
            z, solved, done = self._settled(z, fixed)
            for snap in (np.zeros_like, np.vectorize(lambda v: complex(_short(v)), otypes=[complex])):
                for i in range(z.shape[1]):
                    if not (waiting := solved & ~done & (self.pivots != i).all(axis=1)).any():
                        continue
                    trial, held = z.copy(), fixed.copy()
                    trial[:, i], held[:, i] = snap(z[:, i]), True
                    moved, good, still = self._settled(trial, held)
                    good &= waiting & (abs(moved).max(axis=1) < 20)
                    z[good], fixed[good], done[good] = moved[good], held[good], still[good]
        return [
            (z[k], self._polisher(z[k], fixed[k], self.pivots[k].tolist()))
            for k in np.flatnonzero(solved & done)
        ]

    def _polisher(self, z: np.ndarray, fixed: np.ndarray, pivots: list[int]) -> Approximation:
        def polished(bits: int) -> list[acb]:
            start = [acb(to_fmpq(_short(v))) if held else acb(v) for v, held in zip(z.tolist(), fixed)]
            unknowns, free = (
                chart(self.system, start, pivots),
                np.flatnonzero(~fixed | np.isin(range(len(z)), pivots)),
            )
            for _ in range(bits.bit_length() - 3):
                residual, jacobian = linearize(self.system, unknowns, pivots)
                columns = acb_mat([[row[j].mid() for j in free] for row in jacobian.tolist()])
                adjoint = columns.conjugate().transpose()
                step = (adjoint * columns).solve(adjoint * residual, nonstop=True, algorithm="approx")
                for j, change in zip(free, step.entries()):
                    unknowns[j] = (unknowns[j] - change).mid()
            return coordinates(unknowns, pivots)

        return polished


def _short(number: complex) -> Fraction:
    return Fraction(number.real).limit_denominator(12) if abs(number) < 1e6 else Fraction(0)
