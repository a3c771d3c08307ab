"""Each step in C that a proof rests on, at a case that needs it. No path is tracked here."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb

import symeig
from symeig.arithmetic.balls import precision
from symeig.solver.enclosures import krawczyk
from symeig.solver.enclosures.solution import linearize
from symeig.solver.homotopy.start import start_for
from symeig.solver.kernel import calls
from symeig.solver.system import Layout, ModeSystem, System

THIRD = Fraction(3**70, 2**111)
SYSTEMS = {
    "two blocks": lambda: System.of(symeig.random_tensor(2, 3, seed=0, distribution="normal") * THIRD),
    "complex": lambda: start_for(Layout((2, 2), 2), 0).system,
    "two sides": lambda: ModeSystem(
        Layout((2,), 4, 3),
        [{(0, 0, 0): THIRD, (0, 1, 1): Fraction(2)}, {(0, 0, 1): -THIRD, (1, 1, 1): Fraction(1)}],
        [{(0, 0): Fraction(1), (1, 1): THIRD}, {(0, 1): Fraction(3), (0, 0): THIRD}],
    ),
    # Its Jacobian has 3y^2 and 3x^2 in mirrored places.
    "cycle": lambda: ModeSystem(Layout((2,), 4), [{(1, 1, 1): Fraction(1)}, {(0, 0, 0): Fraction(1)}]),
    "matrix": lambda: matrix([[1, 2, 3], [4, 5, 6], [7, 8, 10]]),
}


@pytest.fixture(params=[1, 2])
def limbs(request, compiled):
    return request.param


def matrix(rows):
    return ModeSystem(
        Layout((len(rows),), 2), [{(j,): Fraction(c) for j, c in enumerate(r) if c} for r in rows]
    )


def measured(system, points, limbs, steps=0):
    return calls.measure(system, calls.widened(np.array(points)[:, None], limbs), steps)


def scattered(system):
    return np.random.default_rng(0).normal(size=(11, system.layout.size, 2)) @ [1, 1j]


def true_sizes(system, pivots, centres):
    """The norms of the inverse of G' and of G, at each centre."""
    with precision(400):
        points = ([sum(map(acb, column)) for column in centre.T.tolist()] for centre in centres)
        pairs = [linearize(system, z, chosen) for z, chosen in zip(points, pivots.tolist())]
        return np.array([[float(krawczyk._norm(m)) for m in (slope.inv(), g)] for g, slope in pairs]).T


@pytest.mark.parametrize("kind", SYSTEMS)
@pytest.mark.parametrize("steps", [0, 1])
def test_the_sizes_are_those_at_the_centre(limbs, kind, steps):
    system = SYSTEMS[kind]()
    pivots, centres, norm, _, residual = measured(system, scattered(system), limbs, steps)
    assert np.allclose([norm, residual], true_sizes(system, pivots, centres), rtol=1e-9, atol=0)


@pytest.mark.parametrize("kind", SYSTEMS)
def test_the_residual_is_right_to_a_few_units(limbs, kind):
    """At the solutions that Newton's method finds, where all else cancels."""
    system = SYSTEMS[kind]()
    pivots, centres, _, _, residual = measured(system, scattered(system), limbs, steps=40)
    near = (residual < 1e-12) & (abs(centres).max(axis=(1, 2)) < 4)
    true = true_sizes(system, pivots[near], centres[near])[1]
    assert near.any() and abs(residual[near] - true).max() < 8 * krawczyk._UNITS[limbs]


def test_the_defect_shows_a_false_inverse_of_a_sound_matrix(limbs):
    """Pivots that are just not poor enough to be exchanged make the elimination unstable."""
    size, factor = {1: (16, 60), 2: (72, 3)}[limbs]
    rows = np.eye(size + 2) - factor * np.eye(size + 2, k=-1)
    rows[:, size] = np.random.default_rng(0).uniform(0, 1, size + 2)
    rows[0] = rows[:, 0] = rows[-1, :-1] = 0  # the first axis is a solution, and the last is apart
    system = matrix(rows.tolist())
    pivots, centres, norm, defect, _ = measured(system, np.eye(1, size + 2), limbs)
    true = true_sizes(system, pivots, centres)[0]
    assert true < 1e6 and 1 / 8 < abs(norm / true - 1) <= defect * (1 + 1e-9)


def test_a_singular_or_broken_point_is_never_accepted(limbs):
    family = System.of(symeig.Stiffness.isotropic(lame=1, shear=1))
    on_it = [[3, 4, 12, 3, 4, 12], [1, 2, 3, 1, 1, -1], [1, 0, 0, 1, 0, 0]]
    broken = [[np.nan] * 6, [np.inf] * 6, [0] * 6, [1, 0, 0, 1, 0, np.nan], [1e308] * 6, [5e-324] * 6]
    measures = measured(family, on_it + broken, limbs)
    with np.errstate(all="ignore"):
        assert not any(krawczyk._accepted(family, *measures))
    assert not (measures[3] < 1e-3).any()  # the defect itself shows that Y is no inverse


def test_the_kernel_leaves_the_smallest_doubles_alone(compiled):
    tensor = symeig.Tensor((1, 2), {"1,1,1,1": float("5e-324")})
    assert tensor.entry(1, 1, 1, 1) > 0
