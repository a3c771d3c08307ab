import pickle
import random
from fractions import Fraction
from itertools import combinations_with_replacement, product

import flint
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError, Tensor
from symeig.solver.routes import extreme_eigenvalue

EXAMPLE = symeig.example("example-4.1")
TURN = [[Fraction(3, 5), Fraction(-4, 5)], [Fraction(4, 5), Fraction(3, 5)]]
SPACE_TURN = (np.array([[2, -1, 2], [2, 2, -1], [-1, 2, 2]], dtype=object) * Fraction(1, 3)).tolist()


def pitchfork(offset):
    """Three solutions meet at the value 1 when the offset is 0."""
    coupling = Fraction(1, 2) + offset
    return Tensor((2, 2), {"1,1,1,1": 1, "1,2,1,2": 2, "1,1,2,2": coupling, "2,1,2,1": 2, "2,2,2,2": 5})


@st.composite
def tensors(draw):
    """Small entries, so that about half are degenerate."""
    m, n = draw(st.sampled_from([(1, 3), (2, 2), (2, 2), (2, 3), (3, 2)]))
    left, right = (combinations_with_replacement(range(1, size + 1), 2) for size in (m, n))
    return Tensor((m, n), {(i, j, k, l): draw(st.integers(-2, 2)) for (i, k), (j, l) in product(left, right)})


def shape_of(spectrum):
    assert spectrum.guarantee == "proved"
    return [
        (item.family_dimension, sorted((p.index, p.multiplicity or 0) for p in item.pairs if p.isolated))
        for item in spectrum
    ]


def assert_alike(left, right, change=lambda value: value):
    assert shape_of(left) == shape_of(right)
    assert [change(item.value) for item in left] == [item.value for item in right]


@given(tensors())
def test_turning_keeps_the_spectrum(tensor):
    turns = ({1: [[-1]], 2: TURN, 3: SPACE_TURN}[size] for size in tensor.shape)
    assert_alike(symeig.solve(tensor), symeig.solve(tensor.rotate(*turns)))


@given(tensors())
def test_swapping_keeps_the_spectrum(tensor):
    assert_alike(symeig.solve(tensor), symeig.solve(tensor.swap()))


@given(tensors(), st.sampled_from([Fraction(1, 10**30), Fraction(7, 3), 10**30]), st.integers(-5, 5))
def test_scale_and_shift_carry_over(tensor, scale, shift):
    moved = tensor * scale + Tensor.identity(*tensor.shape) * shift
    assert_alike(symeig.solve(tensor), symeig.solve(moved), lambda value: value * scale + shift)


@given(tensors())
def test_the_routes_agree(tensor):
    assert_alike(symeig.solve(tensor), symeig.solve(tensor, method="resultant"))


@given(tensors())
def test_the_extreme_pairs_are_at_the_ends(tensor):
    spectrum = symeig.solve(tensor)
    assert extreme_eigenvalue(tensor, 1).value == spectrum.least.value
    assert extreme_eigenvalue(tensor, -1).value == spectrum.greatest.value


@pytest.mark.parametrize("shape", [(2, 2), (2, 5), (3, 3), (4, 3)])
def test_the_indices_sum_to_the_euler_characteristic(shape):
    spectrum = symeig.solve(symeig.random_tensor(*shape, seed=1, distribution="normal"))
    assert spectrum.guarantee == "proved"
    assert sum((-1) ** pair.index for pair in spectrum.pairs) == shape[0] % 2 * (shape[1] % 2)
    assert (spectrum.pairs[0].kind, spectrum.pairs[-1].kind) == ("minimum", "maximum")


def test_dolomite_has_no_zero():
    spectrum = symeig.solve(symeig.example("dolomite"))
    assert (spectrum.guarantee, len(spectrum), len(spectrum.pairs)) == ("proved", 21, 35)
    assert all(item.value != 0 for item in spectrum)
    assert spectrum.greatest.value.digits(11) == "318.07901347"


def test_an_array_is_solved_as_it_is():
    assert symeig.solve(EXAMPLE.to_numpy(object)).digits() == symeig.solve(EXAMPLE).digits()


@pytest.mark.parametrize("method", ["homotopy", "resultant"])
def test_a_thousand_digits(method):
    value, x, y = symeig.solve(EXAMPLE, method=method).greatest.pairs[0].polish(1000)
    with mpmath.workdps(1020):
        errors = [value - (23 + 16 * mpmath.sqrt(2)) / 3, x[0] - 1 / mpmath.sqrt(3), y[1] ** 2 * 3 - 2]
        assert max(map(abs, errors)) < mpmath.mpf(10) ** -998


@pytest.mark.parametrize("method", ["homotopy", "resultant"])
@pytest.mark.parametrize("sign", [1, -1])
def test_solutions_that_nearly_meet_are_told_apart(method, sign):
    near = symeig.solve(pitchfork(sign * Fraction(1, 10**30)), method=method)
    far = symeig.solve(pitchfork(sign * Fraction(1, 100)))
    assert shape_of(near) == shape_of(far)
    assert len(set(near.digits())) == len(near)


def test_a_multiple_solution_is_listed_once():
    (item,) = (item for item in symeig.solve(pitchfork(0)) if item.value == 1)
    assert [pair.multiplicity for pair in item.pairs] == [3]


def test_the_homotopy_counts_a_multiple_solution():
    assert_alike(symeig.solve(pitchfork(0)), symeig.solve(pitchfork(0), method="homotopy"))


def test_the_homotopy_alone_does_not_claim_a_family():
    part = symeig.solve(Tensor((2, 2), {"1,1,1,1": 3}), method="homotopy")
    assert part.guarantee == "incomplete" and "1 of 8" in part.undecided[0]
    assert [(item.value, item.family_dimension) for item in part] == [(0, 1), (3, 0)]


def test_precision_rises_near_a_curved_family():
    isotropic = symeig.Stiffness([[4, 2, 0], [2, 4, 0], [0, 0, 1]])
    tensor = isotropic + symeig.random_tensor(2, 2, seed=0) / 10**20
    assert_alike(symeig.solve(tensor, method="homotopy"), symeig.solve(tensor, method="resultant"))


def test_irrational_entries_are_exact():
    half = sympy.sqrt(2) / 2
    turned = symeig.solve(EXAMPLE.rotate([[half, -half], [half, half]], TURN) * sympy.sqrt(2))
    root = symeig.RealAlgebraic.roots([1, 0, -2])[1]
    assert_alike(symeig.solve(EXAMPLE), turned, lambda value: value * root)


@pytest.mark.parametrize("method", ["auto", "resultant"])
def test_a_degenerate_irrational_tensor_is_proved(method):
    spectrum, root = (
        symeig.solve(pitchfork(0) * sympy.sqrt(2), method=method),
        symeig.RealAlgebraic.roots([1, 0, -2])[1],
    )
    assert_alike(symeig.solve(pitchfork(0)), spectrum, lambda value: value * root)
    with pytest.raises(LimitError, match="rational entries"):
        spectrum.pairs[0].exact()


def test_a_shape_past_the_limit_is_refused_unless_it_has_structure():
    with pytest.raises(LimitError, match="symeig extremes"):
        symeig.solve(symeig.random_tensor(8, 8, seed=0))
    with pytest.raises(LimitError, match="what a structure reduces"):
        symeig.solve(symeig.random_tensor(4, 4, seed=0), method="resultant")
    spectrum = symeig.solve(Tensor((8, 8), {"1,1,1,1": 3}))
    assert shape_of(spectrum) == [(13, []), (0, [(14, 1)])] and spectrum.to_sympy() == [0, 3]


def test_a_zero_that_no_structure_shows_is_exact():
    tensor = symeig.random_tensor(2, 2, seed=3)
    entries = {**tensor.entries, (1, 1, 1, 1): 0, (1, 1, 1, 2): 0, (1, 1, 2, 1): 0}
    spectrum = symeig.solve(Tensor((2, 2), entries).rotate(TURN, TURN), method="homotopy")
    assert spectrum.digits().count("0") == 1
    nudged = Tensor((2, 2), {**entries, (1, 1, 1, 1): Fraction(1, 10**200)}).rotate(TURN, TURN)
    assert "1.00000000000000e-200" in symeig.solve(nudged, method="homotopy").digits()


@pytest.mark.parametrize("method", ["homotopy", "resultant"])
@pytest.mark.parametrize("tensor", [EXAMPLE, symeig.random_tensor(2, 2, seed=2)])
def test_exact_vectors_substitute_to_zero(tensor, method):
    for pair in symeig.solve(tensor, method=method).pairs[:3]:
        exact = pair.exact()
        x, y = sympy.symbols("x1:3"), sympy.symbols("y1:3")
        left = sympy.Matrix(tensor.contract_left()) - exact.value * sum(v * v for v in y) * sympy.Matrix(x)
        for equation in left.subs(dict(zip(x + y, exact.x + exact.y))):
            assert sympy.rem(sympy.expand(equation), exact.modulus, exact.symbol) == 0


@pytest.mark.parametrize("tensor", [EXAMPLE, pitchfork(0), symeig.Stiffness.isotropic(lame=3, shear=2)])
def test_a_spectrum_pickles_and_still_refines(tensor):
    spectrum = symeig.solve(tensor)
    copy = pickle.loads(pickle.dumps(spectrum))
    assert str(copy) == str(spectrum) and copy.digits(80) == spectrum.digits(80)
    assert [pair.digits(40) for pair in copy.pairs] == [pair.digits(40) for pair in spectrum.pairs]
    assert copy.to_sympy() == spectrum.to_sympy()


@pytest.mark.parametrize("tensor", [EXAMPLE, pitchfork(0)])
def test_global_state_is_left_alone_and_has_no_effect(tensor):
    def state():
        return flint.ctx.prec, mpmath.mp.prec, random.getstate(), np.random.get_state()[1].tolist()

    def listing():
        return [(pair.value.digits(30), pair.digits(30)) for pair in symeig.solve(tensor, exact=True).pairs]

    first, before = listing(), flint.ctx.prec
    try:
        flint.ctx.prec = 7
        with mpmath.workprec(9):
            found = state()
            assert listing() == first and state() == found
    finally:
        flint.ctx.prec = before


def test_a_time_limit_leaves_true_values():
    tensor = symeig.random_tensor(6, 6, seed=0)
    spectrum = symeig.solve(tensor, timeout=1.5)
    assert spectrum.guarantee == "incomplete" and "time limit" in spectrum.undecided[0]
    assert all(tensor.residual(float(pair.value), pair.x, pair.y) < 1e-9 for pair in spectrum.pairs[:5])


@pytest.mark.parametrize("tensor", [EXAMPLE, pitchfork(0)])
def test_a_generous_time_limit_changes_nothing(tensor):
    assert str(symeig.solve(tensor, timeout=300, exact=True)) == str(symeig.solve(tensor))


def test_progress_ends_at_the_count():
    reports = []
    symeig.solve(symeig.random_tensor(3, 3, seed=0), progress=lambda *report: reports.append(report))
    assert reports[-1] == (61, 61)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"method": "newton"}, "one of auto"), ({"timeout": 0}, "positive"), ({"timeout": "1"}, "positive")],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        symeig.solve(EXAMPLE, **options)


def test_parameters_need_values():
    with pytest.raises(InputError, match="--set t=1/2"):
        symeig.solve(Tensor((1, 1), {"1,1,1,1": "1 + t"}))
