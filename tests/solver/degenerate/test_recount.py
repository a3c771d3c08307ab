"""The count with multiple solutions, and what an incomplete spectrum still lists."""

from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random

import numpy as np
import pytest
from flint import fmpz_poly

import symeig
from symeig.arithmetic.field import ONE, ZERO, Field
from symeig.results.rounding import rounding_notes
from symeig.solver import routes
from symeig.solver.degenerate import recount
from symeig.solver.degenerate.recognition import Guess
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

PITCHFORK = "x0**2*y0**2 + 2*x0**2*y1**2 + 2*x0*x1*y0*y1 + 2*x1**2*y0**2 + 5*x1**2*y1**2"


def sparse(m, n, seed):
    uniform = Random(seed).random
    density, sides = (
        0.05 + 0.45 * uniform(),
        (combinations_with_replacement(range(1, k + 1), 2) for k in (m, n)),
    )
    places = [(i, j, k, l) for (i, k), (j, l) in product(*sides) if uniform() < density]
    return symeig.Tensor((m, n), {place: (-2, -1, 1, 2)[int(4 * uniform())] for place in places})


def invariants(spectrum):
    return [
        (item.value.digits(30), sorted((p.index, p.multiplicity or 0) for p in item.pairs))
        for item in spectrum
    ]


def test_the_count_with_multiplicities_agrees_with_resultants():
    counted = 0
    for seed in range(12):
        tensor = sparse(2, 3, seed)
        spectrum, exact = (symeig.solve(tensor, method=method) for method in ("homotopy", "resultant"))
        assert set(spectrum.digits(30)) <= set(exact.digits(30))
        if spectrum.guarantee == "proved":
            assert invariants(spectrum) == invariants(exact)
            counted += spectrum._solutions is None
    assert counted >= 2


def test_a_quartic_in_dimension_four_with_a_multiple_pair():
    entries = {
        (1, 1, 2, 3): 1,
        (1, 4, 4, 4): 1,
        (2, 2, 2, 2): 1,
        (3, 3, 3, 3): 2,
        (2, 3, 4, 4): 1,
        (2, 2, 2, 4): 1,
    }
    spectrum = symeig.solve(symeig.SymmetricTensor(4, 4, entries))
    assert spectrum.guarantee == "proved"
    assert [p.x.tolist() for p in spectrum.pairs if p.multiplicity == 2] == [[1, 0, 0, 0]]


def test_a_solution_that_two_ends_give_is_counted_once(monkeypatch, system_of):
    system = system_of(PITCHFORK, (2, 2))
    ends = np.array([[1, 0.001, 1, -0.001]] * 3, dtype=complex)
    near = recount._near
    monkeypatch.setattr(recount, "_near", lambda *given: near(*given) & (given[-1] > 0.01))
    assert recount.singular_solutions(system, ends).count == 3


def test_a_simple_solution_is_not_counted_again(system_of):
    assert recount.singular_solutions(system_of(PITCHFORK, (2, 2)), np.array([[0j, 1, 0, 1]])).count == 0


def test_a_wrong_guess_is_refused(monkeypatch, system_of):
    guess = Guess(Field(fmpz_poly([0, 1])), [ONE, ONE, ONE, ZERO, ZERO])
    monkeypatch.setattr(recount, "recognized", lambda approximate: guess)
    assert recount._Exact.at(system_of(PITCHFORK, (2, 2)), None) is None


def test_ends_that_are_not_finite_are_no_error(system_of):
    ends = np.array([[np.nan] * 4, [np.inf, 1, 1, 1], [0, 0, 0, 0], [1e300, 1, 1e-300, 0]], dtype=complex)
    assert recount.singular_solutions(system_of(PITCHFORK, (2, 2)), ends).count <= 3


def test_an_incomplete_spectrum_merges_equal_values_and_samples_a_family():
    spectrum = symeig.solve(sparse(4, 4, 3))
    assert spectrum.guarantee == "incomplete" and not any(
        "left out" in reason for reason in spectrum.undecided
    )
    assert [item.family_dimension for item in spectrum if item.value == 0] == [1]


def test_a_stopped_search_lists_zero_and_equal_values(tensor_of):
    tensor = tensor_of("x0**2*y1**2 + x1**2*y0**2 + 3*x0*x1*y0*y1/2", (2, 2))
    tensor = tensor.rotate([[Fraction(3, 5), Fraction(-4, 5)], [Fraction(4, 5), Fraction(3, 5)]])
    search = Search(System.of(tensor))
    assert search.run_in_doubles()
    part = routes.partial_spectrum(
        tensor, "auto", [s for s in search.solutions if s.is_real], "it was stopped"
    )
    assert invariants(part) == invariants(symeig.solve(tensor)) and "0" in part.digits()


@pytest.mark.parametrize(("digits", "count"), [(17, 1), (8, 1), (3, 0)])
def test_values_within_the_rounding_of_the_data_are_noted(digits, count):
    tensor = symeig.Tensor.from_array(np.sin(np.indices((3,) * 4).sum(axis=0) + 4).round(digits))
    assert len(rounding_notes(tensor, [item.value for item in symeig.solve(tensor)])) == count


def test_values_that_stand_apart_have_no_note():
    tensor = symeig.Tensor.from_array(np.sin(np.indices((2,) * 4).sum(axis=0) ** 2 + 1))
    assert rounding_notes(tensor, [item.value for item in symeig.solve(tensor)]) == ()
