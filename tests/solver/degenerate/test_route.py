"""Whole solves that reach the rarer branches, and the shortcuts against the exact work they spare."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import count

import numpy as np
import pytest
import sympy
from flint import fmpz, fmpz_poly

import symeig
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import GENERATOR, ONE, Field
from symeig.arithmetic.scalars import normal
from symeig.results.assembly import assemble
from symeig.solver import routes
from symeig.solver.degenerate import reach, route, sieve
from symeig.solver.degenerate.fibres import fibres
from symeig.solver.degenerate.passing_families import Surroundings
from symeig.solver.degenerate.projection import project
from symeig.solver.degenerate.simple import SimpleOrbit
from symeig.solver.system import System

REFLECTION = [[Fraction(3 * (i == j) - 2, 3) for j in range(3)] for i in range(3)]
LINE_AND_POINT = "x0*x2*y0*y2 - x0*x2*y2**2 - x1*x2*y0*y1 + x1*x2*y1*y2"
ALL_ON_CURVES = "x0**2*y1*y2 - x0*x2*y0**2 + x0*x2*y0*y1 + x0*x2*y1*y2 - x2**2*y0**2"
ALL_REACHED = "x0*x1*y1**2 - x0*x2*y0*y2 - x0*x2*y1*y2"
ONE_NOT_REACHED = "x0*x1*y1*y2 - x0*x2*y0*y1 - x0*x2*y2**2 - x1*x2*y0*y1"
SOME_BARREN = "x0**2*y0*y2 + x0*x1*y0*y1 + x0*x2*y1*y2 - x1*x2*y2**2"
FORMS = [LINE_AND_POINT, ALL_ON_CURVES, ALL_REACHED, ONE_NOT_REACHED]


def solve(tensor):
    """By resultants alone, whatever structure the tensor has."""
    found = route.solve_by_resultants(System.of(tensor))
    spectrum = assemble(tensor, found.pairs, found.method, undecided=found.undecided)
    assert spectrum.guarantee == "proved"
    assert all(tensor.residual(float(pair.value), pair.x, pair.y) < 1e-12 for pair in spectrum.pairs)
    return spectrum


def isolated(eigenvalue):
    return Counter((pair.index, pair.multiplicity) for pair in eigenvalue.pairs if pair.isolated)


def invariants(spectrum):
    return [(item.value.digits(30), item.family_dimension, isolated(item)) for item in spectrum]


def at_zero(spectrum):
    return next(item for item in spectrum if item.value == 0)


@pytest.mark.parametrize("form", FORMS)
def test_either_vector_serves_as_the_base(tensor_of, form):
    tensor = tensor_of(form)
    assert invariants(solve(tensor)) == invariants(solve(tensor.swap().rotate(REFLECTION, REFLECTION)))


@pytest.mark.parametrize("form", [ALL_ON_CURVES, ALL_REACHED, SOME_BARREN])
def test_shortcuts_and_small_primes_change_nothing(monkeypatch, tensor_of, form):
    monkeypatch.setattr(sieve, "split_primes", lambda _: ((p, [0]) for p in count(2) if fmpz(p).is_prime()))
    results = []
    for degree in (0, 10**6):
        monkeypatch.setattr(route, "_MOST_EXACT_DEGREE", degree)
        monkeypatch.setattr(route, "_MOST_UNSIFTED_DEGREE", degree)
        results.append(invariants(solve(tensor_of(form))))
    assert results[0] == results[1]


def test_the_box_parts_an_isolated_pair_from_a_family(monkeypatch, tensor_of):
    answers, is_limit = [], Surroundings.is_limit
    monkeypatch.setattr(
        Surroundings, "is_limit", lambda *given: answers.append(is_limit(*given)) or answers[-1]
    )
    zero = at_zero(solve(tensor_of(ONE_NOT_REACHED)))
    assert set(answers) == {False, True}
    assert zero.family_dimension == 1 and isolated(zero) == {(2, 1): 2, (1, 4): 1}


@pytest.mark.parametrize(
    "form, shape, dimensions",
    [
        ("0", (3, 3), [4]),
        ("x0**2*y0**2", (3, 3), [3, 0]),
        ("x0**2*y0**2", (2, 4), [3, 0]),
        ("x0**2*(y0**2 + y1**2)", (1, 3), [0, 1]),
        ("(x0**2 + x1**2)*(y0**2 + y1**2)", (3, 3), [2, 2]),
        ("(x0*y0 + x1*y1 + x2*y2)**2", (3, 3), [3, 2]),
    ],
)
def test_the_dimensions_of_families(tensor_of, form, shape, dimensions):
    assert [item.family_dimension for item in solve(tensor_of(form, shape))] == dimensions


def test_separate_families_with_one_value_each_have_a_sample(tensor_of):
    zero = at_zero(solve(tensor_of("x0**2*(y0**2 + y1**2) + x1**2*(y2**2 + y3**2)", (2, 4))))
    assert sorted(tuple(pair.x) for pair in zero.pairs) == [(0, 1), (1, 0)]
    assert zero.family_dimension == 1 and not isolated(zero)


def test_a_real_point_of_a_complex_family_is_isolated(tensor_of):
    form = "x1**2*(y0**2 + y1**2 + y2**2) + x0*x1*(y1**2 + y2**2)"
    (pair,) = at_zero(solve(tensor_of(form, (2, 3)))).pairs
    assert pair.isolated and pair.multiplicity is None


@pytest.mark.parametrize("sign, pairs", [(1, 0), (-1, 2)])
def test_a_value_with_nearly_real_vectors(tensor_of, sign, pairs):
    form = f"x1**2*(y0**2 + y1**2) + x0*x1*(y0**2 + {sign}*y1**2/10**40)"
    assert sum(not pair.value for pair in solve(tensor_of(form, (2, 2))).pairs) == pairs


def test_an_odd_order_has_values_of_both_signs():
    spectrum = symeig.solve(symeig.SymmetricTensor(3, 2, {(1, 1, 1): 1, (2, 2, 2): 1}), method="resultant")
    low, high = RealAlgebraic.roots([2, 0, -1])
    assert [item.value for item in spectrum] == [-1, low, high, 1]
    assert pickle.loads(pickle.dumps(spectrum))[2].value.minimal_polynomial == (2, 0, -1)


def test_a_fourfold_sheet_with_two_slopes_is_left_open(tensor_of):
    spectrum = symeig.solve(tensor_of("x0*x1*y0*y1 + x0*x2*y2*y3", (3, 4)), method="resultant")
    assert spectrum.guarantee == "incomplete" and "4 dimensions" in spectrum.undecided[0]


def test_a_fourfold_sheet_whose_slopes_share_a_kernel(tensor_of):
    """The form is x0 y0 (x1 y1 + x2 y2). Its extremes have x0 and y0 of size 1/sqrt(2), on circles."""
    spectrum = solve(tensor_of("x0*x1*y0*y1 + x0*x2*y0*y2", (3, 4)))
    assert [(item.value, item.family_dimension) for item in spectrum] == [
        (Fraction(-1, 4), 1),
        (0, 3),
        (Fraction(1, 4), 1),
    ]


@pytest.mark.parametrize("shape, value", [((4, 4), 0), ((6, 6), Fraction(-2, 3)), ((2, 40), 1), ((1, 2), 5)])
def test_a_constant_form_is_one_family_in_any_shape(shape, value):
    spectrum = symeig.solve(symeig.Tensor.identity(*shape) * value)
    assert spectrum.guarantee == "proved"
    assert [(item.value, item.family_dimension) for item in spectrum] == [(value, sum(shape) - 2)]


def test_the_sieve_clears_only_points_without_pairs(system_of):
    projection = project(system_of(SOME_BARREN))
    verdicts = set()
    for g, systems in projection.special.items():
        field = Field(fmpz_poly(list(g)))
        barren = all(sieve.is_barren(projection.sheets, curves, g) for curves in systems)
        verdicts.add(barren)
        if barren:
            s = field.reduce(GENERATOR)
            for curves in systems:
                for t in field.roots(field.gcd(*(field.evaluate(c, [ONE, s]) for c in curves))):
                    assert not list(fibres(projection.sheets, t.field, [ONE, t.lift(s), t.root]))
    assert verdicts == {False, True}


def test_a_simple_factor_has_one_solution_over_each_root():
    tensor = symeig.example("example-4.1") + symeig.Tensor((2, 2), {(1, 1, 2, 2): 1, (1, 1, 1, 2): 3})
    projection = project(System.of(tensor))
    ((g, source),) = projection.simple.items()
    orbit = SimpleOrbit(projection.sheets, source, g)
    assert len(orbit.over_roots(projection.sheets, real=True)) == len(
        symeig.solve(tensor, method="homotopy").pairs
    )
    assert len(orbit.members()) == len(g) - 1 == 8


@pytest.mark.parametrize(
    "form, shape",
    [(ONE_NOT_REACHED, (3, 3)), ("x0**2*y0*y1 + x0*x1*y1*y2 - x1**2*y2**2", (2, 3)), (ALL_REACHED, (3, 3))],
)
def test_irrational_entries_keep_the_spectrum(tensor_of, form, shape):
    half, tensor = sympy.sqrt(2) / 2, tensor_of(form, shape)
    turns = (np.array([[half, -half, 0], [half, half, 0], [0, 0, 1]])[:size, :size] for size in shape)
    assert invariants(solve(tensor.rotate(*turns))) == invariants(solve(tensor))


def test_conjugate_entries_give_other_real_pairs(tensor_of):
    """y0^2 + c y1^2 has real zeros only for the negative root c."""
    for sign, pairs in ((1, 0), (-1, 2)):
        form = f"x1**2*(y0**2 + y1**2) + x0*x1*(y0**2 + {sign}*sqrt(2)*y1**2)"
        assert sum(not pair.value for pair in solve(tensor_of(form, (2, 2))).pairs) == pairs


@pytest.mark.parametrize("root", ["sqrt(2)", "2**(1/3)"])
def test_enclosed_pairs_of_irrational_entries_have_exact_values(monkeypatch, tensor_of, root):
    """A quarter turn of x, with a reflection of y, keeps the form. So values tie."""
    form = f"(x0**2 + x1**2)*(y0**2 + 3*y0*y1) + (x0**2 - x1**2)*y0*y2 + {root}*x0*x1*(y1 + y0)*y2"
    tensor = tensor_of(form, (2, 3))
    exact = solve(tensor)
    monkeypatch.setattr(route, "_MOST_IRRATIONAL_DEGREE", 0)
    monkeypatch.setattr(route, "fibres", lambda *_: ())
    enclosed = pickle.loads(pickle.dumps(solve(tensor)))
    assert invariants(enclosed) == invariants(exact) and len(exact) < len(exact.pairs)
    assert [e.value.minimal_polynomial for e in enclosed] == [e.value.minimal_polynomial for e in exact]


def solve_stretched(tensor, places, factor):
    """With some axes longer by a factor, which hides a quarter turn and makes the metric irrational."""
    system = System.of(tensor)
    form = {k: normal(c * factor ** sum(map(k.count, places))) for k, c in system.form.items()}
    metric = sympy.diag(*(factor**2 if i in places else 1 for i in range(system.layout.size))).tolist()
    found = route.solve_by_resultants(
        System(system.layout, form, tuple(tuple(map(normal, r)) for r in metric))
    )
    spectrum = assemble(tensor, found.pairs, found.method, undecided=found.undecided)
    assert spectrum.guarantee == "proved"
    return invariants(spectrum)


def test_values_that_tie_within_a_factor_are_exact_under_an_irrational_metric(monkeypatch, tensor_of):
    tensor = tensor_of("(x0**2 + x1**2)*(y0**2 + 3*y0*y1) + (x0**2 - x1**2)*y0*y2 + x0*x1*y1*y2", (2, 3))
    monkeypatch.setattr(route, "_MOST_IRRATIONAL_DEGREE", 0)
    assert solve_stretched(tensor, [1], 1 + sympy.sqrt(2)) == invariants(solve(tensor))


def test_values_that_tie_across_factors_are_exact_under_an_irrational_metric(monkeypatch):
    root = sympy.sqrt(2 + sympy.sqrt(2))
    crystal = symeig.Stiffness.tetragonal(C11=12, C12=2, C13=3, C33=9, C44=4, C66=5, C16=root)
    enclosed = solve_stretched(crystal, [1, 4], root)
    monkeypatch.setattr(route, "_MOST_IRRATIONAL_DEGREE", 10**6)
    assert enclosed == solve_stretched(crystal, [1, 4], root)


def test_a_nearly_degenerate_tensor_has_the_same_proof_without_the_kernel(monkeypatch):
    noise = symeig.Tensor(
        (2, 3), {k: round(99 * a) for k, a in symeig.random_tensor(2, 3, seed=0).entries.items()}
    )
    tensor = symeig.Tensor((2, 3), {(1, 1, 1, 1): 1, (2, 2, 2, 2): 2}) + noise * Fraction(1, 10**20)
    usual = symeig.solve(tensor)
    monkeypatch.setattr(reach, "instruction_set", lambda: None)
    monkeypatch.setattr(routes, "_recounted", None)
    spectrum = symeig.solve(tensor)
    assert (str(spectrum), spectrum.method, len(spectrum._solutions)) == (str(usual), usual.method, 18)


def test_a_cubic_factor_gives_the_pairs_that_the_homotopy_counts(monkeypatch, tensor_of):
    monkeypatch.setattr(route, "_MOST_EXACT_DEGREE", 0)
    form = "x0**2*(y0**2 + 2*y1**2 + 5*y2**2) + x0*x1*(y0*y1 + y2**2) + x0*x2*(y1*y2 + 3*y0*y2)"
    tensor = tensor_of(form + "+ x1**2*(y0**2 - y1*y2) + x1*x2*(y1**2 + y0*y2) + x2**2*(3*y2**2 - y0*y1)")
    assert invariants(solve(tensor)) == invariants(symeig.solve(tensor, method="homotopy"))
