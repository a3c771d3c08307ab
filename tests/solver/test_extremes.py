import json
import pickle
from fractions import Fraction
from itertools import combinations_with_replacement, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import IncompleteError, InputError, LimitError, Tensor, extremes, random_tensor
from symeig.solver.bounds import bracket, samples
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import proved_end

HERE = Path(__file__).parent
CASES = sorted(HERE.parent.joinpath("cases").glob("*.json"))
TURN = [["3/5", "-4/5"], ["4/5", "3/5"]]


def case(name):
    return symeig.load(next(HERE.parent.rglob(f"{name}.json")))


def from_rule(side, rule):
    pairs = list(combinations_with_replacement(range(1, side + 1), 2))
    return Tensor((side, side), {(i, j, k, l): rule(i, j, k, l) for (i, k), (j, l) in product(pairs, pairs)})


def from_squares(matrices):
    return Tensor.from_array(np.einsum("rij,rkl->ijkl", matrices, matrices), symmetrize=True)


@pytest.fixture
def no_solve(monkeypatch):
    monkeypatch.setattr(Extreme, "_eigenvalue", lambda self: pytest.fail("the bounds did not suffice"))


@pytest.fixture
def no_multiplier(monkeypatch):
    plan = bracket._plan
    monkeypatch.setattr(bracket, "_plan", lambda shape: [step for step in plan(shape) if step[0] == (1, 1)])


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_extremes_are_the_ends_of_a_spectrum_from_other_programs(path, no_solve):
    reference = json.loads(path.with_suffix(".expected").read_text())["eigenvalues"]
    tensor = symeig.load(path)
    document = extremes(tensor).document(30)
    size = sum(map(abs, tensor.entries.values()))
    for end, wanted in ((document["least"], reference[0]), (document["greatest"], reference[-1])):
        true, (value, low, high) = (
            Fraction(wanted["value"]),
            (Fraction(end[k]) for k in ("value", "lower", "upper")),
        )
        assert abs(value - true) <= abs(true) / 10**29 and low <= true <= high
        x, y = (list(map(Fraction, end[name])) for name in "xy")
        images = [*tensor.contract_left(x, y), *tensor.contract_right(x, y)]
        assert max(abs(image - true * v) for image, v in zip(images, x + y)) <= size / 10**27


@pytest.mark.parametrize(
    "name, least, greatest",
    [
        ("dense-5x5", "-370.979541638734", "413.138918046796"),  # as solve gives them
        ("diagonal-5x5-turned", "1.00000000000000", "6.00000000000000"),
        ("mp-30-cubic-30-degrees", "26.0000000000000", "254.000000000000"),
        ("positive-but-no-sum-of-squares", "0.00100000000000000", "1.33433333333333"),
    ],
)
def test_beyond_the_plain_cases(name, least, greatest, no_solve):
    found = extremes(case(name))
    assert (found.least.value.digits(), found.greatest.value.digits()) == (least, greatest)


def test_a_family_in_many_dimensions(no_solve):
    lame = Fraction(3, 2)
    isotropic = from_rule(
        5, lambda i, j, k, l: (i == k) * (j == l) + lame * ((i == j) * (k == l) + (i == l) * (k == j))
    )
    found = extremes(isotropic)
    assert found.least.value == 1 and found.greatest.value == 4


@pytest.mark.parametrize("seed", [16, 29])
def test_minima_that_force_a_larger_kernel(seed, monkeypatch, no_solve):
    monkeypatch.setattr(bracket, "MAX_EXCHANGES", 0)
    random, share = np.random.default_rng(seed), {16: 0.00675, 29: 0.016875}[seed]
    assert extremes(from_rule(6, lambda *index: int(random.random() < share))).guarantee == "proved"


def test_a_value_has_any_number_of_digits(no_solve):
    tensor = random_tensor(4, 4, seed=3)
    least, (x, y) = extremes(tensor, "least").least, extremes(tensor, "least").least.vectors(210)
    value = Fraction(least.value.digits(200))
    assert abs(tensor.form(list(map(Fraction, x)), list(map(Fraction, y))) - value) < Fraction(1, 10**196)
    assert least.upper - least.lower < Fraction(1, 10**197)


@pytest.mark.parametrize("noise", ["1e-8", "1e-13", "1e-16", "1e-30"])
def test_noise_on_a_family_is_resolved(noise, no_solve):
    # Adding a multiple of (x.y)^2 moves no minimum, since all have x.y = 0. The rest is least at e1, e2.
    dip = Tensor((3, 3), {(1, 2, 1, 2): -1}) * noise
    least = extremes(symeig.Stiffness.isotropic(lame=2, shear=1) + dip, "least", digits=40).least
    assert Fraction(least.value.digits(40)) == 1 - Fraction(noise)
    assert least.vectors(3) == (["1.00", "0", "0"], ["0", "1.00", "0"])


@pytest.mark.parametrize("C11, change", [(168, "1e-30"), (121, "1e-60"), (271, "1e-30")])
def test_the_vectors_of_a_near_tie_are_those_of_the_least_pair(C11, change, no_solve):
    # Raising C23 lowers just the pairs in the plane of e2 and e3. With C11 = 271 the crystal is isotropic.
    matrix = np.diag([0, 0, 0, 75, 75, 75]).astype(object)
    matrix[:3, :3] = 121 + (C11 - 121) * np.eye(3, dtype=int)
    matrix[1, 2] = matrix[2, 1] = 121 + Fraction(change)
    vectors = extremes(symeig.Stiffness(matrix), "least").least.vectors(3)
    assert sorted(vectors) == [["0", "0.707", "-0.707"], ["0", "0.707", "0.707"]]


def test_a_large_multiple_of_the_identity_moves_no_vector():
    tensor = random_tensor(6, 6, seed=1)
    plain, shifted = (extremes(t, "least").least for t in (tensor, tensor + Tensor.identity(6, 6) * 10**40))
    assert plain.vectors(5) == shifted.vectors(5)


def test_more_digits_of_the_vectors_narrow_the_bounds_first(no_solve):
    tensor = random_tensor(2, 2, seed=0)
    near = extremes(tensor, "least").least.value.digits(40)
    tiny = extremes(tensor - Tensor.identity(2, 2) * near, "least").least
    assert tiny.vectors(100) and (tiny.upper - tiny.lower) * 10**100 < abs(tiny.lower)


def test_a_point_outside_the_bounds_is_not_shown(monkeypatch):
    monkeypatch.setattr(samples, "sample", lambda form, best, bits: (np.array([1, 0], dtype=object),) * 2)
    least = extremes(symeig.example("example-4.1"), "least").least
    assert least.vectors() == least.pair.digits()


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.fractions(Fraction(1, 1000), 1000), st.integers(-(10**9), 10**9))
def test_turning_swapping_scaling_and_shifting(seed, scale, shift):
    tensor = random_tensor(2, 2, seed=seed)
    moved = extremes(Tensor.identity(2, 2) * shift - tensor.rotate(TURN).swap() * scale, digits=25)
    found = extremes(tensor, digits=25)
    for end, other in ((found.least, moved.greatest), (found.greatest, moved.least)):
        assert other.lower <= shift - scale * end.lower and shift - scale * end.upper <= other.upper


def test_a_minimum_of_exactly_zero(no_solve):
    random = np.random.default_rng(0)
    planted = random.integers(-3, 4, (30, 5, 5))
    planted[:, 0, 0] -= planted.sum(axis=(1, 2))
    irrational = Tensor(
        (2, 2), {(1, 1, 1, 1): 2, (1, 1, 2, 1): "sqrt(2)", (2, 1, 2, 1): 1, (1, 2, 1, 2): 1, (2, 2, 2, 2): 1}
    )
    # The zeros of six squares in 4 x 4 are irrational.
    for tensor in (from_squares(planted), from_squares(random.integers(-3, 4, (5, 4, 4))), irrational):
        least = extremes(tensor, "least").least
        assert least.sign() == 0 and least.texts() == {"value": "0", "lower": "0", "upper": "0"}


@pytest.mark.parametrize("shift, sign", [("1e-70", 1), ("-1e-70*sqrt(2)", -1)])
def test_a_minimum_just_beside_zero(shift, sign, no_solve):
    least = extremes(case("cubic-borderline") + Tensor.identity(3, 3) * shift, "least").least
    assert least.sign() == sign and least.value.digits(3) == {1: "1.00e-70", -1: "-1.41e-70"}[sign]


def test_exact_algebra_is_done_when_asked_for_or_refused():
    assert extremes(symeig.example("example-4.1")).greatest.value.minimal_polynomial == (9, -138, 17)
    value = extremes(random_tensor(6, 6, seed=0), "least").least.value
    with pytest.raises(LimitError, match="whole spectrum"):
        _ = value.minimal_polynomial


def test_a_gap_is_closed_by_the_whole_spectrum(no_multiplier):
    least = extremes(case("choi") + Tensor.identity(3, 3), "least").least
    assert least.value == 1 == least.lower == least.upper and least.vectors() == least.pair.digits()


def test_a_gap_that_remains_is_incomplete(no_multiplier):
    choi = case("choi")
    least = Extreme(choi, "least", may_solve=False)
    assert least.value is None and -0.2 < least.lower < -0.01 and 0 <= least.upper < 1e-15
    assert symeig.Extremes(choi, least, None).document()["guarantee"] == "incomplete"
    with pytest.raises(IncompleteError, match="between"):
        least.sign()
    assert Extreme(choi + Tensor.identity(3, 3), "least", may_solve=False).sign() == 1
    with pytest.raises(IncompleteError, match="did not meet"):
        proved_end(choi + Tensor.identity(3, 3), "least")


def test_a_result_pickles_and_goes_on():
    found = pickle.loads(pickle.dumps(extremes(case("dense-5x5"), "least")))
    assert found.greatest is None and found.least.value.digits(20).startswith("-370.9795416387")


def test_a_symmetric_tensor_is_solved():
    tensor = symeig.example("kofidis-regalia")
    found, spectrum = extremes(tensor), symeig.solve(tensor)
    assert found.least.value.digits() == spectrum.least.value.digits() and found.least.y is None
    assert found.greatest.lower < spectrum.greatest.value < found.greatest.upper


@pytest.mark.parametrize(
    "tensor, end, cause",
    [(Tensor((1, 1), {(1, 1, 1, 1): "t"}), None, "parameters t"), (np.ones((1,) * 4), "top", "end")],
)
def test_refusals(tensor, end, cause):
    with pytest.raises(InputError, match=cause):
        extremes(tensor, end)
