import csv
import json
from fractions import Fraction

import numpy as np
import pytest

import symeig
from symeig import GeneralTensor, SymmetricTensor
from symeig.cli import main
from symeig.counting import solution_count, symmetric_solution_count


def integers(*shape, seed=0):
    return np.random.RandomState(seed).randint(-30, 31, shape)


def applied(array, x):
    while array.ndim > 1:
        array = array @ x
    return array


def test_the_solutions_of_an_m_problem():
    tensor = symeig.random_tensor(2, 3, seed=1)
    spectrum, A = symeig.solve(tensor, complex=True), tensor.to_numpy()
    assert spectrum.guarantee == "proved" and symeig.solve(tensor).nonreal is None
    assert 0 < len(spectrum.nonreal) == solution_count(2, 3) - len(spectrum.pairs)
    for pair in spectrum.nonreal:
        x, y = pair.x, pair.y
        assert np.allclose(np.einsum("ijkl,j,k,l", A, y, x, y), pair.value * x)
        assert np.allclose(np.einsum("ijkl,i,j,k", A, x, y, x), pair.value * y)
        assert np.allclose([x @ x, y @ y], 1)


@pytest.mark.parametrize(("p", "q"), [(3, 2), (4, 2), (3, 3), (4, 3), (3, 4), (6, 4), (2, 4)])
def test_the_solutions_of_a_mode_fill_the_count(p, q):
    size = 3 if p + q < 8 else 2
    A, B = integers(*[size] * p), integers(*[size] * q, seed=1)
    spectrum = symeig.solve(GeneralTensor.from_array(A, B), complex=True)
    directions = len(spectrum.pairs) // (2 if p % 2 and q % 2 == 0 else 1)
    assert spectrum.guarantee == "proved"
    assert 0 < len(spectrum.nonreal) == symmetric_solution_count(p, size, q) - directions
    for pair in spectrum.nonreal:
        assert np.allclose(applied(A, pair.x), pair.value * applied(B, pair.x))
        assert (pair.x[0] if p == q else pair.x @ applied(B, pair.x)) == pytest.approx(1)


def test_a_symmetric_tensor_of_odd_order_with_a_matrix():
    tensor = SymmetricTensor.from_array(integers(3, 3, 3, seed=2), np.diag([1, 2, 3]), symmetrize=True)
    pairs = symeig.solve(tensor, complex=True).nonreal
    assert pairs
    for pair in pairs:
        assert np.allclose(applied(tensor.to_numpy(), pair.x), pair.value * pair.x * [1, 2, 3])
        assert pair.x**2 @ [1, 2, 3] == pytest.approx(1)


def test_a_real_direction_on_which_b_is_negative_is_a_nonreal_solution():
    tensor = GeneralTensor(4, 1, {(1, 1, 1, 1): 3}, [[-4]])
    spectrum = symeig.solve(tensor, complex=True)
    assert not spectrum and [(pair.value, *pair.x) for pair in spectrum.nonreal] == [(3 / 16, -0.5j)]


ISOTROPIC = GeneralTensor(3, 2, {(1, 1, 1): 1, (1, 1, 2): -1, (2, 1, 1): 1, (2, 1, 2): 1})


def test_a_solution_with_no_normalisation_is_marked():
    spectrum = symeig.solve(ISOTROPIC, complex=True)
    assert [(pair.normalized, pair.value, *pair.x) for pair in spectrum.nonreal] == [
        (False, None, 1, -1j),
        (False, None, 1, 1j),
    ]
    near = GeneralTensor(3, 2, {**ISOTROPIC.entries, (2, 1, 1): 1 + Fraction(1, 10**50)})
    assert all(abs(pair.x[0]) > 1e20 for pair in symeig.solve(near, complex=True).nonreal)


@pytest.mark.parametrize("count", [1, 2, 7, 40])
def test_each_disc_holds_its_number(count):
    for pair in symeig.solve(GeneralTensor.from_array(integers(3, 3, 3, 3)), complex=True).nonreal:
        rough, fine = (pair.digits(n) for n in (count, 80))
        for disc, centre in zip([rough["value"], *rough["x"]], [fine["value"], *fine["x"]]):
            gaps = (Fraction(disc[part]) - Fraction(centre[part]) for part in ("re", "im"))
            assert sum(gap**2 for gap in gaps) < (Fraction(disc["radius"]) * 3 / 4) ** 2


def test_a_degenerate_tensor_keeps_its_real_list():
    spectrum = symeig.solve(GeneralTensor(3, 2, {(1, 1, 1): 1, (2, 2, 2): 2}), kind="H", complex=True)
    assert spectrum.to_sympy() == [1, 2] and spectrum.nonreal == ()
    assert spectrum.guarantee == "incomplete" and "the real list itself is proved" in spectrum.undecided[0]


def test_every_format_lists_them(capsys, tmp_path):
    def printed(form):
        assert main(["solve", str(tmp_path / "a.json"), "--complex", "--format", form]) == 0
        return capsys.readouterr().out

    symeig.save(ISOTROPIC, tmp_path / "a.json")
    document = json.loads(printed("json"))
    assert document["normalization"] == "x.x = 1, without conjugation"
    assert [(pair["normalized"], pair["value"]) for pair in document["nonreal"]] == [(False, None)] * 2
    rows = list(csv.DictReader(printed("csv").splitlines()))
    assert [(row["real"], row["normalized"], float(row["x2_im"])) for row in rows] == [
        ("true", "true", 0),
        ("false", "false", -1),
        ("false", "false", 1),
    ]
    assert "and 2 nonreal solutions" in printed("text") and "cannot be normalised" in printed("text")
    assert "$0.00000-1.00000i$" in printed("latex")
