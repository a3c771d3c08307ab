from fractions import Fraction

import numpy as np
import pytest

import symeig
from symeig import Stiffness
from symeig.solver.exact_values.symmetry import representatives, symmetries
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

CONSTANTS = {"C11": 144, "C12": 65, "C13": 45, "C33": 127, "C44": 37, "C66": 46}
REFLECTION = np.eye(3, dtype=object) - np.outer([1, 2, 2], [1, 2, 2]).astype(object) * Fraction(2, 9)


def moving(tensor):
    return [move for move in symmetries(System.of(tensor)) if move.sources == (1, 0, 2, 4, 3, 5)]


def test_a_quarter_turn_stands_in_for_a_mirror_that_fails():
    (mirror,) = moving(Stiffness.tetragonal(**CONSTANTS))
    (turn,) = moving(Stiffness.tetragonal(**CONSTANTS, C16=-13))
    assert (mirror.signs, turn.signs) == ((1,) * 6, (1, -1, 1, 1, -1, 1))
    matrix = np.array(Stiffness.tetragonal(**CONSTANTS, C16=-13).matrix)
    matrix[0, 5] = matrix[5, 0] = -12
    assert not moving(Stiffness(matrix))


def test_a_quarter_turn_ties_equal_values_only():
    system = System.of(Stiffness.tetragonal(**CONSTANTS, C16=-13))
    search = Search(system)
    search.run_in_doubles()
    real = [solution for solution in search.solutions if solution.is_real]
    leaders, values = representatives(system, real), [float(solution.value(60)) for solution in real]
    assert values == pytest.approx([values[k] for k in leaders], rel=1e-14)
    assert len(set(leaders)) == len({round(value, 12) for value in values}) < len(real)


def test_its_certificate_holds():
    spectrum = symeig.solve(Stiffness.tetragonal(**CONSTANTS, C16=-13))
    claims = {claim.name: claim.status for claim in symeig.verify(symeig.certify(spectrum)).claims}
    assert claims["existence"] == claims["values"] == "checked" and "refuted" not in claims.values()


def test_a_turned_mandel_crystal_keeps_its_spectrum():
    crystal = Stiffness(Stiffness.tetragonal(**CONSTANTS, C16=-13).matrix, notation="mandel")
    plain, turned = symeig.solve(crystal), symeig.solve(crystal.rotate(REFLECTION, REFLECTION))
    assert turned.guarantee == "proved" and turned.digits(30) == plain.digits(30)
    assert all(turned.tensor.residual(*item.pairs[0].polish(40)) < 1e-35 for item in turned)


def test_polished_numbers_are_short_however_far_the_pair_was_refined():
    pair = symeig.solve(symeig.random_tensor(2, 2, seed=0)).least.pairs[0]
    pair.digits(3000)
    value, x, y = pair.polish(40)
    assert all(133 < number.man.bit_length() < 200 for number in (value, *x, *y))
