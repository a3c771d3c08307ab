from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import Tensor
from symeig.errors import IncompleteError, InputError, LimitError
from symeig.solver.enclosures.krawczyk import enclose_one
from symeig.solver.homotopy import lifted
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

TABLE_3 = [(None, None), (0.5, 1), (1, 0.5), (0.5, 0.5), (1, 1), (1.5, 0.75)]
SHAPES = [(2, 2), (2, 3), (2, 4), (3, 2), (3, 3), (3, 4), (4, 2), (4, 3)]
LEAST_PUBLISHED_MEAN_RESIDUAL = 4.11e-16


def listing(spectrum):
    return spectrum.guarantee, spectrum.digits(30), [pair.digits(30) for pair in spectrum.pairs]


def agreeing(tensor, alpha=None, beta=None):
    spectrum = symeig.solve(tensor, method="lifted", alpha=alpha, beta=beta)
    assert (spectrum.guarantee, spectrum.method) == ("proved", "lifted")
    assert listing(spectrum) == listing(symeig.solve(tensor, method="homotopy"))
    return spectrum


def residuals(spectrum):
    return [spectrum.tensor.residual(float(pair.value), pair.x, pair.y) for pair in spectrum.pairs]


@pytest.mark.parametrize(("alpha", "beta"), TABLE_3)
def test_example_4_1(alpha, beta):
    spectrum = agreeing(symeig.example("example-4.1"), alpha, beta)
    assert (len(spectrum), len(spectrum.pairs)) == (6, 8)


def test_example_4_2_has_no_eigenvalue_zero():
    spectrum = agreeing(symeig.example("dolomite"))
    assert (len(spectrum), len(spectrum.pairs)) == (21, 35)
    assert all(item.value != 0 for item in spectrum)


def test_example_4_3_is_as_accurate_as_published():
    found = residuals(agreeing(symeig.random_tensor(4, 3, seed=0, distribution="normal"), 1.5, 0.75))
    assert max(found) <= 1.01e-15 and fmean(found) <= 5.80e-16


@pytest.mark.parametrize(("seed", "shape"), list(enumerate(SHAPES)))
def test_example_4_4_is_as_accurate_as_published(seed, shape):
    tensor = symeig.random_tensor(*shape, seed=seed, distribution="uniform")
    assert fmean(residuals(agreeing(tensor, *TABLE_3[seed % 6]))) <= LEAST_PUBLISHED_MEAN_RESIDUAL


@settings(max_examples=15)
@given(
    st.integers(1, 3),
    st.integers(1, 2),
    st.integers(0, 999),
    *[st.fractions("1/20", 20, max_denominator=20)] * 2,
)
def test_the_weights_change_nothing(m, n, seed, alpha, beta):
    agreeing(symeig.random_tensor(m, n, seed=seed), alpha, beta)


@pytest.mark.parametrize(("alpha", "beta"), [(8, "1/8"), ("1e-300", "1e200"), ("1 + sqrt(2)", "2**(1/3)")])
def test_extreme_and_irrational_weights(alpha, beta):
    agreeing(symeig.example("random-2x3"), alpha, beta)


def test_only_the_lifted_system_is_tracked(monkeypatch):
    systems = []
    monkeypatch.setattr(
        lifted, "Search", lambda system, *rest: systems.append(system) or Search(system, *rest)
    )
    tensor = symeig.example("random-2x3")
    assert symeig.solve(tensor, method="lifted", alpha="3/2", beta="3/4").guarantee == "proved"
    expected = System.of(symeig.lift(tensor, alpha="3/2", beta="3/4").symmetric)
    assert [(s.layout, s.form, s.metric) for s in systems] == [
        (expected.layout, expected.form, expected.metric)
    ]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda lift: replace(lift, alpha=lift.beta, beta=lift.alpha),  # shows in the lengths
        lambda lift: replace(lift, tensor=2 * lift.tensor),  # shows in the value
    ],
)
def test_a_wrong_lift_is_noticed(monkeypatch, spoil):
    monkeypatch.setattr(lifted, "lift", lambda *args, **weights: spoil(symeig.lift(*args, **weights)))
    with pytest.raises(IncompleteError, match=r"Theorem 2\.3"):
        symeig.solve(symeig.example("random-2x2"), method="lifted", alpha=1, beta=2)


def test_a_simple_trivial_solution_is_set_aside():
    tensor = symeig.example("random-1x2")
    found = lifted._Recovered(System.of(tensor), None)
    problem = lifted._LiftedProblem(tensor, 0, 1, 1, found)
    problem.solve_in_doubles()
    trivial = enclose_one(System.of(symeig.lift(tensor, alpha=1, beta=1).symmetric), [1, 1e-9, 0], 96)
    assert problem._is_trivial(trivial)
    assert [problem._is_trivial(w) for w in problem._search.solutions] == [False] * 4


@pytest.mark.parametrize("offset", ["110", "110 + 1e-30"])
def test_an_eigenvalue_at_or_near_zero(offset):
    spectrum = agreeing(symeig.example("dolomite") - Tensor.identity(3, 3) * offset)
    assert ("0" in spectrum.digits()) == (offset == "110")


def test_the_zero_tensor_of_one_entry():
    assert agreeing(Tensor((1, 1), {})).digits() == ["0"]


def test_nonreal_solutions_at_zero():
    left, right = np.array([[2, 1], [1, 3]]), np.array([[1, 0], [0, 4]])
    assert len(agreeing(Tensor.from_array(np.einsum("ik,jl->ijkl", left, right)))) == 4


def test_solutions_of_length_zero_count_toward_the_proof():
    # x = y = (1, i) is a solution, and its lifted solutions have w.Bw = 0.
    entries = {
        "1111": 1,
        "2121": 2,
        "1212": 3,
        "2222": 8,
        "1122": 1,
        "1121": 1,
        "1112": 5,
        "1222": 2,
        "2122": 4,
    }
    tensor = Tensor((2, 2), {",".join(index): value for index, value in entries.items()})
    assert np.einsum("ijkl,i,j,k,l", tensor.to_numpy(), *[np.array([1, 1j])] * 4) == 0
    agreeing(tensor)


@pytest.mark.parametrize(("scale", "shift"), [("1e500", 0), ("1e-500", 0), (1, 10**12), ("sqrt(2)", 0)])
def test_badly_scaled_and_irrational_tensors(scale, shift):
    agreeing(symeig.example("random-2x2") * scale + Tensor.identity(2, 2) * shift)


def pitchfork(coupling):
    return Tensor((2, 2), {"1,1,1,1": 1, "1,2,1,2": 2, "2,1,2,1": 2, "2,2,2,2": 5, "1,1,2,2": coupling})


def test_solutions_too_close_for_doubles():
    assert len(agreeing(pitchfork("1/2 + 1e-20")).pairs) > len(agreeing(pitchfork("1/2 - 1e-3")).pairs)


def test_a_degenerate_tensor_gives_true_partial_results():
    partial, whole = symeig.solve(pitchfork("1/2"), method="lifted"), symeig.solve(pitchfork("1/2"))
    assert (partial.guarantee, whole.guarantee) == ("incomplete", "proved")
    assert set() < set(partial.digits(30)) < set(whole.digits(30))


def test_progress_counts_solutions_of_the_direct_problem():
    calls = []
    symeig.solve(symeig.example("random-2x3"), method="lifted", progress=lambda *counts: calls.append(counts))
    assert calls == sorted(calls) and calls[-1] == (18, 18)


def test_it_runs_under_a_time_limit():
    tensor = symeig.example("example-4.1")
    assert listing(symeig.solve(tensor, method="lifted", timeout=60)) == listing(symeig.solve(tensor))


@pytest.mark.parametrize("weight", [0, -1, "t", float("nan")])
def test_a_weight_must_be_a_positive_number(weight):
    with pytest.raises(InputError, match="beta"):
        symeig.solve(symeig.example("example-4.1"), method="lifted", beta=weight)


def test_a_lift_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="2x12 tensor has dimension 14"):
        symeig.solve(symeig.example("random-2x12"), method="lifted")
