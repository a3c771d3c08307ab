"""Each reduction against the route by resultants, and against spectra that are known by construction."""

import pickle
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import Stiffness, SymmetricTensor, Tensor
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import ONE, ZERO, value_at
from symeig.results.assembly import assemble
from symeig.results.eigenpair import Eigenpair
from symeig.solver import routes
from symeig.solver.degenerate.field_points import FieldPoint
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.route import solve_by_resultants
from symeig.solver.structure import diagonal, kernels, lifts, products, reductions, rotations, turns
from symeig.solver.structure.problem import Problem
from symeig.solver.system import System
from symeig.tensors.symmetric import permutation_count

ROOT = sympy.sqrt(2)
COS, SIN = sympy.sqrt(3) / 2, Fraction(1, 2)
ABOUT_AXIS, TILT = [[COS, -SIN, 0], [SIN, COS, 0], [0, 0, 1]], [[1, 0, 0], [0, COS, -SIN], [0, SIN, COS]]
COSINE, SINE = "(x0**4 - 6*x0**2*x1**2 + x1**4)", "(4*x0**3*x1 - 4*x0*x1**3)"


def form(text, *shape):
    """A tensor from a form in x0, x1, ..., and with two sizes also in y0, y1, ..."""
    vectors = [sympy.symbols(f"{name}0:{size}") for name, size in zip("xy", shape)]
    if len(shape) == 2:
        return Tensor.from_form(sympy.expand(text), *vectors)
    entries = {}
    for powers, c in sympy.Poly(text, *vectors[0]).terms():
        index = tuple(i for i, power in enumerate(powers, 1) for _ in range(power))
        entries[index] = c / permutation_count(index)
    return SymmetricTensor(len(index), shape[0], entries)


def reflection(size):
    axis = np.array([Fraction(k * k % 5 + 1) for k in range(size)])
    return np.eye(size, dtype=int) - 2 * np.outer(axis, axis) / (axis @ axis)


def turned(tensor):
    if isinstance(tensor, Tensor):
        return tensor.rotate(reflection(tensor.shape[0]), reflection(tensor.shape[1])[::-1])
    array = tensor.to_numpy(object)
    for _ in range(tensor.order):
        array = np.tensordot(array, reflection(tensor.dimension), (0, 0))
    return SymmetricTensor.from_array(array)


def reduced(tensor):
    found = routes._by_structure(System.of(tensor))
    spectrum = assemble(tensor, routes._upright(tensor, found.pairs), "resultant", undecided=found.undecided)
    assert spectrum.guarantee == "proved"
    array = tensor.to_numpy()
    for pair in spectrum.pairs:
        if isinstance(tensor, Tensor):
            images = [np.einsum("ijkl,j,k,l->i", array, pair.y, pair.x, pair.y) - float(pair.value) * pair.x]
            images.append(
                np.einsum("ijkl,i,j,k->l", array, pair.x, pair.y, pair.x) - float(pair.value) * pair.y
            )
        else:
            image = array
            for _ in range(tensor.order - 1):
                image = image @ pair.x
            images = [image - float(pair.value) * pair.x]
        assert abs(np.concatenate(images)).max() < 1e-10
    return spectrum


def invariants(spectrum):
    return [
        (
            text,
            item.family_dimension,
            sorted((p.index, p.kind, p.multiplicity or 0) for p in item.pairs if p.isolated),
        )
        for text, item in zip(spectrum.digits(30), spectrum)
    ]


def assert_as_by_resultants(tensor):
    pairs = routes._upright(tensor, solve_by_resultants(System.of(tensor)).pairs)
    assert invariants(reduced(turned(tensor))) == invariants(assemble(tensor, pairs, "resultant"))


def listing(spectrum):
    return [
        (item.value.to_sympy(), item.family_dimension, sum(p.isolated for p in item.pairs))
        for item in spectrum
    ]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("(x0*y0 + 2*x1*y1)**2 + x0*x1*y0**2 + 3*(x0**2 + x1**2 + x2**2)*(y0**2 + y1**2)", (3, 2)),
        ("x0*x1*y0*y1", (3, 3)),
        ("(x0*y0 + x1*y1)**2", (2, 3)),
        ("(x0**2 - 2*x1**2)*(y0**2 + y0*y1 - y1**2)", (2, 2)),
        ("(x0**2 + x1**2 - x2**2)*(y0**2 + 3*y0*y1)", (3, 2)),
        ("(x0**2 + x0*x1)*(y0**2 + y1**2) + (x0**2 + x1**2)*(y0*y1 + y1**2)", (2, 2)),
        ("(x0**2 + x1**2)*(y0**2 + y0*y1) + x2**2*(y0*y1 - y1**2)", (3, 2)),
        ("(x0**2 + x1**2)*(y0**2 + y1*y2) + x2**2*(y0*y1 - y1**2)", (3, 3)),
        ("(x0*y0 + x1*y1 + x2*y2)**2", (3, 3)),
        ("x0**4 + 2*x1**4", (3,)),
        ("(x0**2 + 2*x1**2)**2", (3,)),
        ("(x0**2 + x1**2)**2*x0", (3,)),
        ("x0**3 + x0*x1**2", (3,)),
        ("x0**2*x1", (3,)),
        ("(x0**2 + x1**2)*x2 + x2**3", (3,)),
        ("(x0**2 + x1**2)*x2**3 + 2*x2**5/5", (3,)),
        ("x0**2*x1**2 + x1**4 + 2*x2**4", (3,)),
        ("(x0**2 + x1**2)**2 + (x0**2 - x1**2)*x2**2", (3,)),
        ("x0**4 + 3*x0**2*x1**2 + 2*x1**4", (3,)),
        ("(x0**2 + 2*x1**2)**2 + 2*(x0**2 + x1**2 + x2**2)**2", (3,)),
    ],
)
def test_a_reduction_agrees_with_resultants(text, shape):
    assert_as_by_resultants(form(text, *shape))


@settings(max_examples=6)
@given(st.lists(st.integers(0, 3), min_size=9, max_size=9))
def test_diagonal_tensors_agree_with_resultants(weights):
    assert_as_by_resultants(Tensor((3, 3), {(k // 3 + 1, k % 3 + 1) * 2: c for k, c in enumerate(weights)}))


@settings(max_examples=20)
@given(st.lists(st.integers(0, 2), min_size=6, max_size=6))
def test_even_quartics_agree_with_resultants(weights):
    places = combinations_with_replacement((1, 2, 3), 2)
    entries = {(i, i, j, j): Fraction(c, 1 if i == j else 3) for (i, j), c in zip(places, weights)}
    tensor = SymmetricTensor(4, 3, entries)
    exact = assemble(tensor, solve_by_resultants(System.of(tensor)).pairs, "resultant")
    assert invariants(reduced(tensor)) == invariants(exact)


@pytest.mark.parametrize("size", [4, 5])
def test_isotropy_in_any_dimension(size):
    dot = "+".join(f"x{i}*y{i}" for i in range(size))
    tensor = turned(form(f"({dot})**2", size, size) * ROOT + Tensor.identity(size, size))
    assert listing(reduced(tensor)) == [(1, 2 * size - 3, 0), (1 + ROOT, size - 1, 0)]


def test_a_basal_space_adds_to_the_dimensions_by_rank():
    def hexagonal(size):
        dot, xx, yy = ("+".join(f"{u}{i}*{v}{i}" for i in range(1, size)) for u, v in ("xy", "xx", "yy"))
        basal = f"7*({dot})**2 + 2*({xx})*({yy})"
        return form(
            f"{basal} + 3*(x0**2*({yy}) + y0**2*({xx})) + 11*x0*y0*({dot}) + 12*x0**2*y0**2", size, size
        )

    small, large = symeig.solve(hexagonal(3)), reduced(turned(hexagonal(5)))
    ranks = [max(np.linalg.matrix_rank([p.x[1:], p.y[1:]], 1e-9) for p in item.pairs) for item in small]
    assert small.digits() == large.digits() and set(ranks) == {0, 1, 2}
    assert [item.family_dimension for item in large] == [(0, 3, 5)[rank] for rank in ranks]


def test_a_family_whose_sample_has_a_lower_rank_is_not_understated():
    """Every pair with y = (1, 0) has the value 1. A sample with x1 = x2 = 0 does not show it."""
    tensor = form("(x0**2 + x1**2 + x2**2)*y0**2 + (x0**2 + 3*x1**2 + 3*x2**2)*y1**2*2", 3, 2)
    assert listing(symeig.solve(tensor))[0] == (1, 2, 0)
    sample = Eigenpair(RealAlgebraic(1), None, None, 1)

    def lowest(core):
        point = FieldPoint(core, RealAlgebraic(0), [ZERO, ONE, ONE, ZERO], None)
        return Found([replace(sample, _point=point)])

    assert "larger dimension" in rotations.by_rotations(Problem(System.of(tensor)), lowest).undecided[0]


@pytest.mark.parametrize("method", ["auto", "resultant"])
def test_resultants_settle_a_dimension_that_the_rotations_leave_open(method):
    tensor = form("(x0**2 + x1**2)*(y0**2 + 2*y0*y1 - y1**2) + x2**2*(2*y0*y1 + y2**2)", 3, 3)
    assert reductions.reduced(System.of(tensor), None, partial(routes._automatic, reduce=False)).undecided
    assert symeig.solve(tensor, method=method).guarantee == "proved"


def test_either_vector_may_show_the_subspace_that_turns():
    text = "(x0*y0 + x1*y1 + x2*y2 + x3*y3)**2 + (x0**2 + x1**2 + x2**2 + x3**2)*y0**2"
    swapped = text.translate(str.maketrans("xy", "yx"))
    assert listing(reduced(turned(form(text, 4, 4)))) == listing(reduced(form(swapped, 4, 4)))


def test_a_form_that_is_a_lift_in_several_ways():
    spectrum = reduced(turned(form("16*x0*x1*x2*x3", 4)))
    assert listing(spectrum) == [(-1, 0, 4), (0, 1, 0), (1, 0, 4)]


@pytest.mark.parametrize("weights", [{}, {"alpha": 2, "beta": 3}])
def test_a_lifted_tensor_has_the_values_of_the_lift(weights):
    tensor = symeig.example("example-4.1")
    lifted = symeig.lift(tensor, **weights)
    spectrum, pairs = symeig.solve(lifted.symmetric), symeig.solve(tensor).pairs
    wanted = {pair.lifted(lifted.alpha, lifted.beta)[0] for pair in pairs}
    assert spectrum.guarantee == "proved" and set(spectrum.digits()) == {"0", *wanted}
    assert sorted(pair._dimension for pair in spectrum.pairs) == [0] * 2 * len(pairs) + [1, 1]


def test_a_turned_lift_whose_core_has_the_value_zero():
    spectrum = reduced(turned(form("(x0*x2 + x1*x3)**2 + x0*x1*x2**2 + x1**2*x2*x3", 4)))
    plain = symeig.solve(form("(x0*y0 + x1*y1)**2 + x0*x1*y0**2 + x1**2*y0*y1", 2, 2))
    assert [4 * item.value for item in spectrum] == [item.value for item in plain]
    exact = spectrum.pairs[0].exact()
    x = np.array(
        [v.subs(exact.symbol, sympy.Float(exact.generator.digits(200), 200)) for v in exact.x], float
    )
    assert x / np.linalg.norm(x) == pytest.approx(spectrum.pairs[0].x)


def test_each_separate_family_has_a_sample():
    """At the value 1/2, y1 is y0 or -y0, while x can turn from x0 to -x0."""
    tensor = form("(x0**2 + x3**2 + x4**2)*y0**2 + x1**2*y1**2 + 5*x2**2*(y0**2 + 2*y1**2)", 5, 2)
    (half,) = (item for item in reduced(tensor) if item.value == Fraction(1, 2))
    assert half.family_dimension == 2 and sorted(np.sign(pair.y[1]) for pair in half.pairs) == [-1, 1]


def test_a_pair_beside_a_family_with_its_value_stays_isolated():
    rows = [(1, 0, 2), (0, 2, 1), (2, 1, 0), (0, 1, 2), (2, 0, 1)]
    tensor = Tensor((5, 3), {(i + 1, j + 1) * 2: c for i, row in enumerate(rows) for j, c in enumerate(row)})
    (one,) = (item for item in reduced(tensor) if item.value == 1)
    assert one.family_dimension == 2 and one.pairs[0].isolated
    assert (one.pairs[0].x[0], one.pairs[0].y[0]) == (1, 1)


def test_a_flat_plane_at_an_isolated_pair_holds_a_complex_family():
    tensor = form("x0**4 + 2*x0**2*(x1**2 + x2**2) + 3*(x1**2 + x2**2)**2", 3)
    pairs = diagonal.by_diagonal(Problem(System.of(tensor))).pairs
    assert [(pair.isolated, pair.multiplicity) for pair in pairs if pair.value == 1] == [(True, None)]


def test_a_kronecker_product_needs_no_common_field():
    left, right = (np.add.outer(range(size), range(size)) ** 2 % 7 for size in (5, 4))
    spectrum = reduced(Tensor.from_array(np.einsum("ik,jl->ijkl", left, right)))
    wanted = sorted([0, *np.outer(np.linalg.eigvalsh(left), np.linalg.eigvalsh(right)).flat])
    assert spectrum.to_numpy() == pytest.approx(wanted)
    assert [item.family_dimension for item in spectrum if item.value == 0] == [5]


def test_commuting_slices_with_irrational_axes():
    tensor = form("(x0**2 + x0*x1)*y0**2 + 2*x2**2*y1**2 + (x0**2 + x1**2 - x2**2)*y2**2", 3, 3)
    assert diagonal.by_diagonal(Problem(System.of(tensor)))
    assert_as_by_resultants(tensor)


def test_a_kernel_under_a_metric():
    tensor = SymmetricTensor(
        4, 4, {(1, 1, 1, 1): 1}, [[2, 1, 0, 0], [1, 1, 0, 0], [0, 0, 3, 1], [0, 0, 1, 1]]
    )
    assert listing(symeig.solve(tensor)) == [(0, 2, 0), (1, 0, 1)]


def test_a_crystal_at_an_irrational_angle_is_solved_in_its_axes():
    crystal = Stiffness.cubic(C11=168, C12=121, C44=75)
    spectrum = reduced(crystal.rotate(ABOUT_AXIS))
    assert invariants(spectrum) == invariants(symeig.solve(crystal))
    assert spectrum[3].pairs[-1].digits(3) == (["0", "0", "1.00"],) * 2


@pytest.mark.parametrize(
    ("text", "shape"),
    [("x0**2*y0**2 + 2*x1**2*y1**2 + x2**2*y2**2", (3, 3)), ("x0*x1*y0*y1 + x0**2*y0**2", (3, 2))],
)
def test_pairs_pickle_and_are_exact(text, shape):
    spectrum = reduced(turned(form(text, *shape)))
    copy = pickle.loads(pickle.dumps(spectrum))
    assert [pair.digits(40) for pair in copy.pairs] == [pair.digits(40) for pair in spectrum.pairs]
    for pair in copy.pairs[:: len(copy.pairs) // 3]:
        exact = pair.exact()
        at = {exact.symbol: sympy.Float(exact.generator.digits(80), 80)}
        x = np.array([v.subs(at) for v in exact.x], dtype=float)
        assert x / np.linalg.norm(x) == pytest.approx(pair.x)
        assert float(exact.value.subs(at)) == pytest.approx(float(pair.value))


def test_roots_that_cancel_are_exactly_zero():
    tensor = form("(x0 + x1)**2*y0**2 + (x0 - x1)**2*y1**2 + 3*(x0 + x1)**2*y2**2", 2, 3)
    (middle,) = (item for item in reduced(tensor) if item.value == 1)
    assert {tuple(pair.digits(2)[0]) for pair in middle.pairs} == {("1.0", "0"), ("0", "1.0")}


@pytest.mark.parametrize(
    ("reduce", "text"),
    [
        (lambda p: kernels.by_kernel(p, routes._automatic), "x0*x1*y0*y1 + x0**2*y2**2 + x2**2*y0*y2"),
        (products.by_product, "(x0**2 + 2*x1**2 + 3*x2**2)*(y0**2 + 2*y1**2 + 5*y2**2) + x0*x2*y0*y2"),
        (diagonal.by_diagonal, "x0**2*y0**2 + 2*x1**2*y1**2 + x2**2*y2**2 + x0*x2*y0*y2"),
        (
            lambda p: rotations.by_rotations(p, routes._automatic),
            "(x0**2 + x1**2)*y1**2 + x2**2*y0**2 + x0*x1*y2**2",
        ),
    ],
)
def test_unlucky_points_prove_nothing(monkeypatch, reduce, text):
    """Where x2 and y2 are zero, each form looks structured."""
    point = Problem.point
    monkeypatch.setattr(Problem, "point", lambda self: [v * (i % 3 < 2) for i, v in enumerate(point(self))])
    assert reduce(Problem(System.of(form(text, 3, 3)))) is None


def test_a_form_that_only_seems_lifted_is_not_reduced(monkeypatch):
    axes = [[ONE * (i == j) for j in range(4)] for i in range(4)]
    monkeypatch.setattr(lifts, "_guesses", lambda problem: [(axes[:2], axes[2:])])
    assert lifts.by_lift(Problem(System.of(form("x0*x1*x2*x3 + x0**3*x2", 4))), routes._automatic) is None


def test_only_a_tensor_without_structure_is_passed_over():
    dense = symeig.random_tensor(4, 4, seed=0)
    padded = turned(Tensor((4, 5), dense.entries) + Tensor.identity(4, 5))
    for scale in (1, Fraction(10) ** 400, Fraction(10) ** -400):
        assert [reductions._is_featureless(System.of(t * scale)) for t in (dense, padded)] == [True, False]


def model(tensor):
    problem = Problem(System.of(tensor))
    return turns._rational_model(problem, [(block.start, block.start + 1) for block in problem.blocks])


@settings(max_examples=3, deadline=None, derandomize=True)
@given(st.integers(-3, 3).filter(bool), st.integers(2, 7))
def test_a_crystal_turned_about_its_axis_keeps_its_spectrum(c16, c66):
    crystal = Stiffness.tetragonal(C11=14, C12=5, C13=4, C33=11, C44=3, C66=c66, C16=c16)
    assert model(crystal.rotate(ABOUT_AXIS))
    assert invariants(reduced(crystal.rotate(ABOUT_AXIS))) == invariants(symeig.solve(crystal))


@pytest.mark.parametrize("rotation", [sympy.eye(3).tolist(), ABOUT_AXIS, TILT])
def test_a_mandel_crystal_is_solved_over_the_rationals(monkeypatch, rotation):
    crystal = Stiffness.tetragonal(C11=13, C12=5, C13=4, C33=11, C44=3, C66=6, C16=2 * sympy.sqrt(2))
    # The amplitude is sqrt(1 + 8), so a turn about the axis gives this crystal.
    twin = Stiffness.tetragonal(C11=17, C12=1, C13=4, C33=11, C44=3, C66=2)
    expected = invariants(symeig.solve(twin))

    def only_rational(system, known=()):
        assert Problem(system).ground.degree == 1
        return solve_by_resultants(system, known)

    monkeypatch.setattr(routes, "_by_resultants", only_rational)
    assert invariants(reduced(crystal.rotate(rotation))) == expected


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        (f"{COSINE} + sqrt(2)*{SINE} + x2**4", (3,)),
        (f"sqrt(3)*{COSINE} - sqrt(2)*{SINE} + (x0**2 + x1**2)*x2**2", (3,)),
        (f"-sqrt(5)*{SINE} + (x0**2 + x1**2)**2", (2,)),
        ("x0**3 - 3*x0*x1**2 + sqrt(2)*(3*x0**2*x1 - x1**3) + (x0**2 + x1**2)*x2", (3,)),
        ("(x0 + sqrt(2)*x1)*x2**2 + x2**3", (3,)),
        ("(x0**2 - x1**2 + 2*sqrt(3)*x0*x1)*y2**2 + x2**2*(y0**2 + y1**2)", (3, 3)),
    ],
)
def test_each_harmonic_agrees_with_resultants(text, shape):
    tensor = form(text, *shape)
    system, turn = model(tensor)
    ours = routes._upright(tensor, list(map(turn.image, routes._automatic(system).pairs)))
    theirs = routes._upright(tensor, solve_by_resultants(System.of(tensor)).pairs)
    ours, theirs = (assemble(tensor, pairs, "resultant") for pairs in (ours, theirs))
    assert invariants(ours) == invariants(theirs)
    ours = pickle.loads(pickle.dumps(ours))
    assert [p.digits(30) for p in ours.pairs if p.isolated] == [
        p.digits(30) for p in theirs.pairs if p.isolated
    ]


@pytest.mark.parametrize("weights", [("1", "sqrt(2)"), ("-sqrt(3)", "-sqrt(2)"), ("0", "sqrt(2)")])
def test_the_exact_turn_is_the_enclosed_one(weights):
    _, turn = model(form(f"{weights[0]}*{COSINE} + {weights[1]}*{SINE}", 2))
    place, exact = turn.algebraic()
    with precision(256):
        assert all(abs(value_at(v, place, 200) - ball) < 1e-50 for v, ball in zip(exact, turn.enclose(200)))


def test_a_turned_pair_has_exact_coordinates():
    system, turn = model(form(f"{COSINE} + sqrt(2)*{SINE}", 2))
    for pair in map(turn.image, routes._automatic(system).pairs):
        place, exact = pair._point.algebraic()
        assert float(value_at(exact[0], place, 60) / value_at(exact[1], place, 60)) == pytest.approx(
            pair.x[0] / pair.x[1]
        )


@pytest.mark.parametrize(
    "text",
    [
        f"{COSINE} + sqrt(2)*{SINE} + (x0**2 - x1**2)*x2**2",  # two harmonics
        f"sqrt(2)*({SINE} + x0*x1*x2**2)",  # two harmonics, both odd
        f"{COSINE} + (1 + sqrt(2))*{SINE}",  # an irrational square
        f"{COSINE} + sqrt(2)*{SINE} + sqrt(2)*x2**4",  # an irrational term that does not turn
        "sqrt(2)*(x0*x1*x2**2 + x0**4 - x1**4)",  # two phases
        f"sqrt(2)*{COSINE}",  # mirrors on the axes
        "(x0*y0 + x1*y1)*(x0*y1 - x1*y0) + (x0**2 - x1**2 + 2*sqrt(2)*x0*x1)*y2**2",  # a steady term is odd
    ],
)
def test_other_forms_have_no_model(text):
    assert model(form(text, *[3] * (1 + ("y" in text)))) is None


def slightly_turned(digits):
    return form(f"{COSINE} + sqrt(2)*{SINE}/10**{digits} + x2**4", 3)


def test_a_tiny_turn_builds_no_field(monkeypatch):
    monkeypatch.setattr(turns._Turn, "algebraic", None)
    found = turns.by_turn(Problem(System.of(slightly_turned(90))), routes._automatic)
    zeros = {pair._point.zeros()[0] for pair in found.pairs}
    assert zeros == {frozenset(), frozenset({2}), frozenset({0, 1})}


def test_no_turn_is_taken_whose_ties_would_be_past_the_limit():
    assert model(slightly_turned(3000))
    assert turns.by_turn(Problem(System.of(slightly_turned(3000))), None) is None
