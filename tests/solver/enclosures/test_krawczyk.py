"""The parts of the proof by counting, each of which must be able to fail."""

from fractions import Fraction

import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig.arithmetic.balls import precision
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.krawczyk import enclose_batch, enclose_one
from symeig.solver.enclosures.solution import linearize
from symeig.solver.exact_values import heights
from symeig.solver.exact_values.conjugates import Entries
from symeig.solver.exact_values.symmetry import representatives, symmetries
from symeig.solver.homotopy.search import Search
from symeig.solver.homotopy.start import start_for
from symeig.solver.system import Layout, System


def solutions_of(tensor):
    search = Search(System.of(tensor))
    assert search.run_in_doubles()
    return search.system, search.solutions


@pytest.mark.parametrize(
    ("layout", "count"),
    [(Layout((1, 4), 2), 4), (Layout((3, 3), 2), 61), (Layout((4, 3), 2), 148), (Layout((3,), 5), 21)],
)
def test_a_start_system_has_the_generic_count(layout, count):
    start = start_for(layout, 0)
    census = Census(start.system)
    census.add(enclose_batch(start.system, start.points.astype(complex)))
    assert len(start.points) == len(census.solutions) == layout.count == count


@given(st.integers(0, 999), st.sampled_from([0, 1e-12, 1e-8, 1e-5]))
def test_an_enclosure_in_doubles_holds_the_solution(seed, error):
    system, solutions = solutions_of(symeig.random_tensor(2, 2, seed=seed, distribution="normal"))
    points = np.array([solution.approximation() for solution in solutions])
    points += error * np.random.default_rng(seed).normal(size=points.shape)
    for known, found in zip(solutions, enclose_batch(system, points)):
        assert found or error
        if found:
            assert found.is_real == known.is_real and found.pivots == known.pivots
            assert all(wide.contains(v) for wide, v in zip(found.unknowns(0), known.unknowns(200)))


def test_refined_enclosures_solve_the_equations():
    system, solutions = solutions_of(symeig.random_tensor(2, 3, seed=0))
    for solution in solutions:
        unknowns = solution.unknowns(1500)
        with precision(3000):
            residual = linearize(system, unknowns, solution.pivots)[0].entries()
            assert all(v.contains(0) and abs(v) * 2**1490 < 1 for v in residual)


def test_what_is_no_simple_solution_is_refused():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(50, 6)) + 1j * rng.normal(size=(50, 6))
    assert not any(enclose_batch(System.of(symeig.random_tensor(3, 3, seed=0)), points))
    family, on_it = System.of(symeig.Stiffness.isotropic(lame=1, shear=1)), [1, 0, 0, 1, 0, 0]
    assert enclose_batch(family, np.array([on_it], dtype=complex)) == [None]
    assert enclose_one(family, on_it, 200) is None


def test_the_census_knows_a_solution_in_any_scale():
    system, solutions = solutions_of(symeig.example("example-4.1"))
    census = Census(system)
    census.add(solutions)
    points = np.array([solution.approximation() for solution in solutions]) * [2j, 2j, -3, -3]
    assert census.add(enclose_batch(system, points)) == list(range(8))


@pytest.mark.parametrize(
    "tensor",
    [
        symeig.Stiffness([[5, 2, 0], [2, 7, 0], [0, 0, 1]]),
        symeig.SymmetricTensor(3, 3, {(1, 1, 3): 1, (2, 2, 3): 2, (3, 3, 3): 7}),
        symeig.SymmetricTensor(3, 3, {(1, 2, 3): 1}),
    ],
)
def test_a_symmetry_moves_enclosures_to_enclosures(tensor):
    search = Search(System.of(tensor))
    search.run_in_doubles()
    system, moves = search.system, symmetries(search.system)
    assert moves and search.solutions
    for move in moves:
        for image in (solution.moved(*move) for solution in search.solutions):
            with precision(128):
                assert all(
                    v.contains(0) for v in linearize(system, image.unknowns(0), image.pivots)[0].entries()
                )


def test_only_an_exact_symmetry_ties_values():
    example = symeig.example("example-4.1")
    nudged = example + symeig.Tensor((2, 2), {"1,1,1,2": Fraction(1, 10**40)})
    assert [len(set(representatives(*solutions_of(tensor)))) for tensor in (example, nudged)] == [6, 8]
    assert len(symeig.solve(nudged, method="homotopy")) == 8


@given(st.integers(0, 999), st.sampled_from([(1, 3), (2, 2), (2, 3)]))
def test_the_height_bounds_the_characteristic_polynomial(seed, shape):
    tensor = symeig.random_tensor(*shape, seed=seed)
    system = System.of(tensor)
    whole = symeig.charpoly(tensor).to_sympy().as_poly().all_coeffs()
    polynomial = fmpz_poly([int(c) for c in reversed(whole)])
    measure = abs(polynomial.leading_coefficient())
    for root, power in polynomial.complex_roots():
        measure *= abs(root).max(1) ** power
    assert measure < 2 ** heights.value_height(system.layout, Entries(system))
