import json
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import Stiffness, Tensor, random_tensor, region
from symeig.regions import exact

FAMILIES = json.loads(Path(__file__).with_name("families.json").read_text())
TURN = np.array([[2, 3, 6], [3, -6, 2], [6, 2, -3]]) * Fraction(1, 7)
t, x, y = sympy.Symbol("t"), sympy.symbols("x1:4"), sympy.symbols("y1:4")


def family(name):
    return Tensor(FAMILIES[name]["shape"], FAMILIES[name]["entries"])


def pieces(found):
    return [(piece["from"], piece["to"]) for piece in found.document()["positive"]]


def assert_critical(found):
    for end in found.ends:
        array = found.tensor.subs({"t": float(end)}).to_numpy()
        images = (
            np.einsum("ijkl,j,k,l", array, end.y, end.x, end.y),
            np.einsum("ijkl,i,j,k", array, end.x, end.y, end.x),
        )
        assert np.abs(np.concatenate(images)).max() <= 1e-12 * np.abs(array).max()
        assert np.linalg.norm(end.x) == pytest.approx(1) == np.linalg.norm(end.y)


@pytest.mark.parametrize("name", FAMILIES)
def test_known_regions(name):
    found, known = region(family(name)), FAMILIES[name]
    assert found.guarantee == "proved"
    expected = np.array(known["positive"], dtype=float)
    assert np.array(pieces(found), dtype=float) == pytest.approx(expected, rel=known["tolerance"], abs=0)
    assert_critical(found)


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(st.sampled_from([(1, 3), (2, 2), (3, 2), (2, 4), (3, 4)]), st.integers(0, 10**6), st.integers(1, 3))
def test_the_verdict_changes_at_each_end(shape, seed, degree):
    degree = 1 if min(shape) == 3 else degree
    terms = (random_tensor(*shape, seed=seed + k) * t**k for k in range(degree + 1))
    found = region(sum(terms, 450 * Tensor.identity(*shape)))
    assert found.ends
    for start, stop in found.positive:
        for end, inward in ((start, 1), (stop, -1)):
            for way in (inward, -inward) if end else ():
                near = end.bounds[0] + way * abs(end.bounds[0]) / 10**12
                verdict = symeig.ellipticity(found.tensor.subs({"t": near}))
                assert verdict.strongly_elliptic == (way == inward) == (near in found)
    assert_critical(found)


def test_the_set_in_sympy():
    found, root, interval = region(family("three-pieces")), sympy.sqrt(2), sympy.Interval.open
    bounds = (-sympy.oo, -root), (-1, 0), (0, 1), (root, sympy.oo)
    assert found.to_sympy() == sympy.Union(*(interval(*pair) for pair in bounds))
    assert [end.touches for end in found.ends] == [False, False, True, False, False]
    assert [value in found for value in (0, "1/2", 1, found.ends[0].value, -2)] == [
        False,
        True,
        False,
        False,
        True,
    ]
    assert region(family("never")).to_sympy() is sympy.EmptySet and not region(family("never"))
    assert region(Tensor((1, 1), {"1,1,1,1": "1 + t^2"})).to_sympy() == sympy.Reals


def test_turning_swapping_and_scaling_keep_the_ends():
    def ends(tensor):
        return [end.value for end in region(tensor).ends]

    plain = family("hexagonal-path")
    assert ends(plain) == ends(plain.rotate(TURN) * "3/7")
    oblong = random_tensor(2, 3, seed=0) + random_tensor(2, 3, seed=1) * t + 400 * Tensor.identity(2, 3)
    assert ends(oblong) == ends(oblong.swap())
    assert [end.value - 5 for end in region(oblong.subs({"t": t - 5})).ends] == ends(oblong)


def test_an_end_is_the_exact_eigenvalue_that_it_shifts_to_zero():
    tensor = random_tensor(2, 4, seed=3)
    (end,) = region(tensor - Tensor.identity(2, 4) * t).ends
    least = symeig.solve(tensor).least
    assert end.value.minimal_polynomial == least.value.minimal_polynomial and end.value == least.value
    assert end.vectors(200) == least.pairs[0].digits(200)


def test_a_touch_at_an_irrational_value():
    found = region(family("isotropic-shear").subs({"t": Fraction(3, 2) + (t**3 - t - 1) ** 2}))
    (end,) = found.ends
    assert end.touches and end.value.minimal_polynomial == (1, 0, -1, -1) and len(found.positive) == 2


def test_a_near_miss_is_no_touch():
    nearly = Fraction(3, 2) + (t**2 - 2) ** 2 + Fraction(1, 10**80)
    assert pieces(region(family("isotropic-shear").subs({"t": nearly}))) == [("-inf", "inf")]


def test_a_complex_zero_is_no_touch(monkeypatch):
    # At t = +-sqrt(2) the acoustic determinant is (y1^2 + y2^2)^2, and so has double roots.
    bend = Tensor((2, 2), {"1,1,1,1": 1, "1,1,2,2": "1/2"})
    tensor, asked = Tensor.identity(2, 2) + bend * ((t**2 - 2) / 9), []
    expected = pieces(region(tensor))
    monkeypatch.setattr(exact._Candidate, "_has_margin", lambda self, digits: asked.append(self._t))
    found = region(tensor)
    assert pieces(found) == expected and asked[-1] * asked[-1] == 2 and asked[-1] in found


def test_a_kernel_for_every_t_leaves_nothing():
    assert not region(Tensor((3, 3), {"1,1,1,1": "t", "2,2,2,2": 1}))
    assert not region(
        Tensor.from_form((x[0] * y[0] - 2 * x[1] * y[1]) ** 2 * t + (x[0] * y[1]) ** 2, x[:2], y[:2])
    )


def test_the_least_value_may_stay_at_zero_past_an_end():
    # The two squares have a common real zero for t <= 0, and none for t > 0.
    form = (x[0] * y[0] + t * x[1] * y[1]) ** 2 + (x[0] * y[1] - x[1] * y[0]) ** 2
    found = region(Tensor.from_form(form, x[:2], y[:2]))
    assert pieces(found) == [("0", "inf")]
    assert_critical(found)


def test_close_ends_print_apart():
    ((start, stop),) = pieces(region(Tensor((1, 1), {"1,1,1,1": "1e-60 - (t - 1)^2"})))
    assert Fraction(start) < Fraction(stop)


def test_a_region_pickles_and_keeps_a_time_limit():
    tensor = random_tensor(2, 4, seed=0) + Tensor.identity(2, 4) * t
    found = region(tensor, timeout=60)
    document = found.document()
    assert (
        pickle.loads(pickle.dumps(found)).document(40)["ends"][0]["x"][0][:12]
        == document["ends"][0]["x"][0][:12]
    )
    with pytest.raises(symeig.IncompleteError, match="time limit"):
        region(tensor, timeout=1e-9)


@pytest.mark.parametrize(
    "tensor, error, words",
    [
        (Stiffness.cubic(C11="a", C12="b", C44=1), symeig.InputError, "--set a="),
        (Stiffness.cubic(C11=3, C12=1, C44=1), symeig.InputError, "no parameter"),
        (symeig.example("kofidis-regalia"), symeig.InputError, "biquadratic"),
        (Tensor.identity(4, 4) * t**2, symeig.LimitError, "linear in its parameter"),
        (Tensor((1, 1), {"1,1,1,1": "sqrt(2) - t^2"}), symeig.LimitError, "irrational"),
        (random_tensor(3, 3, seed=0) + Tensor.identity(3, 3) * t**20, symeig.LimitError, "degree up to 4500"),
    ],
)
def test_what_is_out_of_reach_is_refused(tensor, error, words):
    with pytest.raises(error, match=words):
        region(tensor)
