import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symeig import InputError, RealAlgebraic, Tensor, example, perturb, random_tensor, solve
from symeig.perturbation import inequalities

SMALL = example("example-4.1")
LESS, EQUAL = "less", "equal"


def matrix_tensor(matrix):
    """Its M-eigenvalues are the eigenvalues of the matrix."""
    return Tensor.from_array(np.asarray(matrix)[None, :, None, :])


def test_example_4_5():
    epsilons = [Fraction(1, 10**k) for k in range(6)]
    direction = random_tensor(3, 3, seed=0)
    result = perturb(example("dolomite"), direction, epsilons, normalize=True)
    assert result.unperturbed.digits(11) == "318.07901347"
    assert (len(result), result.guarantee, result.holds) == (6, "proved", True)
    assert all(row.relations == (LESS, LESS, LESS) and row.lower < row.value < row.upper for row in result)
    scale = np.linalg.norm(direction.to_numpy())
    assert float(result.extremes[1]) == pytest.approx(float(solve(direction).greatest) / scale)


@settings(max_examples=8)
@given(st.integers(0, 999), st.fractions(-3, 3, max_denominator=7), st.sampled_from(["least", "greatest"]))
def test_every_number_agrees_with_the_whole_spectra(seed, epsilon, end):
    base, direction = (random_tensor(2, 2, seed=seed + shift) for shift in (0, 1000))
    (row,) = perturb(base, direction, epsilon, end=end)
    start, value = (float(getattr(solve(tensor), end)) for tensor in (base, base + direction * epsilon))
    shifts = solve(direction).to_numpy() * float(epsilon)
    low, high = shifts.min(), shifts.max()
    expected = [start + low, value, start + high, abs(value - start), high - low, max(high, -low)]
    found = [row.lower, row.value, row.upper, row.error, row.width, row.radius]
    assert list(map(float, found)) == pytest.approx(expected)


@pytest.mark.parametrize("epsilon", [3, "-1/7", "sqrt(2)", 0])
def test_a_multiple_of_the_identity_gives_equality(epsilon):
    (row,) = perturb(example("dolomite"), Tensor.identity(3, 3) * 2, epsilon)
    assert row.relations == (EQUAL, EQUAL, EQUAL)
    assert row.lower == row.value == row.upper and row.width == 0 and row.error == abs(2 * row.epsilon)


@pytest.mark.parametrize("end", ["least", "greatest"])
@pytest.mark.parametrize(("epsilon", "kept"), [(2, "same"), ("-1/2", "other"), (-1, "other"), (-3, None)])
def test_a_multiple_of_the_tensor_itself_attains_one_bound(end, epsilon, kept):
    direction = SMALL + Tensor.identity(2, 2) * 5
    (row,) = perturb(SMALL, direction, epsilon, end=end)
    total = SMALL + direction * epsilon
    assert row.value == (-5 if epsilon == -1 else getattr(solve(total), end).value)
    attained = {"same": end, "other": "least" if end == "greatest" else "greatest", None: None}[kept]
    assert row.relations[:2] == tuple(EQUAL if side == attained else LESS for side in ("least", "greatest"))
    assert row.relations[2] == (EQUAL if row.error == row.radius else LESS)


@pytest.mark.parametrize(("size", "relation"), [(3, EQUAL), (21, "undecided")])
def test_equality_without_structure_is_proved_or_left_open(size, relation):
    # A positive matrix and its square share their greatest eigenvector.
    matrix = np.random.default_rng(0).integers(1, 9, (size, size))
    matrix = matrix + matrix.T
    result = perturb(matrix_tensor(matrix), matrix_tensor(matrix @ matrix))
    assert result[0].relations[:2] == (LESS, relation)
    assert result.guarantee == ("proved" if relation == EQUAL else "incomplete")
    assert ("value <= U" in repr(result)) == (relation == "undecided")


def test_a_small_change_of_a_huge_value_keeps_its_digits():
    (row,) = perturb(random_tensor(3, 3, seed=1) * "sqrt(2) * 2^9000", random_tensor(3, 3, seed=2)).document(
        6
    )["rows"]
    assert (row["error"], row["relations"]) == ("22.6887", [LESS] * 3)


def test_the_lifted_zero_never_counts():
    result = perturb(matrix_tensor([[1, 0], [0, 2]]), matrix_tensor([[3, 1], [1, 3]]), alpha="1/2", beta=2)
    assert result.lifted_extremes == (Fraction(2, 8), Fraction(4, 8))
    assert (result.rho_z, result.rho_b, result[0].radius) == (2, Fraction(1, 2), 4)


def test_a_tiny_epsilon_is_still_decided_and_printed_apart():
    (row,) = perturb(SMALL, random_tensor(2, 2, seed=1), "1e-300").document(6)["rows"]
    assert row["relations"] == [LESS] * 3 and row["error"].endswith(("e-299", "e-300", "e-301"))
    assert Decimal(row["lower"]) < Decimal(row["value"]) < Decimal(row["upper"])


def test_the_enclosures_hold_the_numbers():
    result = perturb(SMALL, random_tensor(2, 2, seed=1), [0, 1e6, -0.25])
    for row, record in zip(result, result.document(4)["rows"]):
        for name, (low, high) in record["enclosures"].items():
            assert Fraction(low) <= getattr(row, name) <= Fraction(high)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result) and "<table>" in result._repr_html_()


def test_a_sweep_solves_for_the_perturbation_once(monkeypatch):
    solved, extreme = [], inequalities.Extreme
    monkeypatch.setattr(inequalities, "Extreme", lambda t, end: solved.append(end) or extreme(t, end))
    perturb(SMALL, random_tensor(2, 2, seed=1), np.array([1, 2, 3]))
    assert solved.count("greatest") == 5 and solved.count("least") == 1


def test_a_value_outside_its_bounds_would_be_reported(monkeypatch):
    extreme = inequalities._extreme
    direction = random_tensor(2, 2, seed=1)

    def faulty(tensor, end):
        return RealAlgebraic(10**6) if tensor == SMALL + direction else extreme(tensor, end)

    monkeypatch.setattr(inequalities, "_extreme", faulty)
    assert not perturb(SMALL, direction).holds


@pytest.mark.parametrize(
    ("direction", "options", "message"),
    [
        (Tensor.identity(2, 3), {}, "A is 2x2 but E is 2x3"),
        (SMALL * "t", {}, "E has parameters"),
        (example("kofidis-regalia"), {}, "fully symmetric"),
        (SMALL * 0, {"normalize": True}, "E is zero"),
        (SMALL, {"epsilon": []}, "epsilon"),
        (SMALL, {"epsilon": "t"}, "epsilon"),
        (SMALL, {"epsilon": float("nan")}, "epsilon"),
        (SMALL, {"end": "middle"}, "the end"),
        (SMALL, {"alpha": -1}, "alpha"),
    ],
)
def test_bad_input_is_named(direction, options, message):
    with pytest.raises(InputError, match=message):
        perturb(SMALL, direction, **options)
