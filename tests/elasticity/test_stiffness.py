import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symeig import InputError, Stiffness, Tensor
from symeig.arithmetic.scalars import exact
from symeig.elasticity.matrices import is_positive_definite, rounded
from symeig.elasticity.moduli import from_tensor

VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
MATRICES = st.lists(st.integers(-9, 9), min_size=36, max_size=36).map(lambda v: np.reshape(v, (6, 6)))
SYMMETRIC = MATRICES.map(lambda a: a + a.T)
VECTORS = st.lists(st.integers(-5, 5), min_size=3, max_size=3)
HEXAGONAL = {"C11": 100, "C12": 30, "C13": 21, "C33": 150, "C44": 58}
ORTHORHOMBIC = HEXAGONAL | {"C22": 90, "C23": 17, "C55": 41, "C66": 37}
QUARTZ_LIKE = Stiffness.trigonal(**HEXAGONAL, C14=-17)


def four_indices(matrix):
    return np.asarray(matrix)[VOIGT[:, :, None, None], VOIGT]


@given(SYMMETRIC, VECTORS, VECTORS)
def test_the_form_is_that_of_the_four_index_stiffness(matrix, x, y):
    stiffness = Stiffness(matrix)
    assert stiffness.form(x, y) == np.einsum("ijkl,i,j,k,l", four_indices(matrix), x, y, x, y)
    assert Stiffness(four_indices(matrix)).matrix == stiffness.matrix
    assert from_tensor(1 * stiffness).rows == matrix.tolist()


@given(SYMMETRIC, VECTORS, VECTORS)
def test_a_tangent_keeps_its_prestress(matrix, x, y):
    tangent = four_indices(matrix) + np.einsum("ik,jl->ijkl", np.eye(3, dtype=int), np.diag([-3, 1, 0]))
    assert Stiffness(tangent).form(x, y) == np.einsum("ijkl,i,j,k,l", tangent, x, y, x, y)
    assert len(Stiffness(tangent).matrix) == 9


@given(SYMMETRIC, st.integers(0, 60))
def test_positive_definiteness_agrees_with_numpy(matrix, shift):
    matrix = matrix + shift * np.eye(6, dtype=int)
    assert is_positive_definite(Stiffness(matrix).matrix) == (np.linalg.eigvalsh(matrix)[0] > 1e-9)


@pytest.mark.parametrize("corner, answer", [("2", False), ("2 + 1e-40", True), ("sqrt(3)", False)])
def test_positive_definiteness_with_radicals_is_exact(corner, answer):
    root = exact("sqrt(2)")
    assert is_positive_definite([[Fraction(1), root], [root, exact(corner)]]) is answer


@pytest.mark.parametrize("notation", ["voigt", "mandel"])
def test_notations_and_compliances_agree(notation):
    scale = sympy.diag(1, 1, 1, *[sympy.sqrt(2) if notation == "mandel" else 1] * 3)
    matrix = scale * sympy.Matrix(QUARTZ_LIKE.matrix) * scale
    assert Stiffness(matrix, notation=notation).matrix == QUARTZ_LIKE.matrix
    assert Stiffness(matrix.inv(), notation=notation, compliance=True).matrix == QUARTZ_LIKE.matrix


def test_objects_of_other_libraries():
    class StiffnessTensor:
        def full_tensor(self):
            return four_indices(QUARTZ_LIKE.matrix)

    class ComplianceTensor(np.ndarray):
        pass

    halves = np.array([1, 1, 1, 2, 2, 2])
    compliance = four_indices(np.linalg.inv(np.array(QUARTZ_LIKE.matrix, float)) / np.outer(halves, halves))
    assert Stiffness(StiffnessTensor()).matrix == QUARTZ_LIKE.matrix
    assert np.allclose(Stiffness(compliance.view(ComplianceTensor)).to_numpy(), QUARTZ_LIKE.to_numpy())


def about_z(cos, sin):
    return [[cos, f"-({sin})", 0], [sin, cos, 0], [0, 0, 1]]


OBLIQUE = np.array([[2, -1, 2], [2, 2, -1], [-1, 2, 2]], dtype=object) * Fraction(1, 3)
SYMMETRIES = [
    (Stiffness.isotropic(young=5, poisson=0.25), OBLIQUE),
    (Stiffness.cubic(C11=4, C12=1, C44=3), [[0, 1, 0], [0, 0, 1], [1, 0, 0]]),
    (Stiffness.hexagonal(**HEXAGONAL), about_z("3/5", "4/5")),
    (Stiffness.tetragonal(**HEXAGONAL, C66=9, C16=5), about_z(0, 1)),
    (Stiffness.trigonal(**HEXAGONAL, C14=-17, C15=5), about_z("-1/2", "sqrt(3)/2")),
    (Stiffness.orthorhombic(**ORTHORHOMBIC), np.diag([1, -1, -1])),
    (Stiffness.monoclinic(**ORTHORHOMBIC, C15=1, C25=2, C35=3, C46=4), np.diag([-1, 1, -1])),
    (Stiffness.monoclinic(**ORTHORHOMBIC, C16=1, C26=2, C36=3, C45=4), np.diag([-1, -1, 1])),
    (Stiffness.monoclinic(**ORTHORHOMBIC, C14=1, C24=2, C34=3, C56=4), np.diag([1, -1, -1])),
]


@pytest.mark.parametrize("stiffness, turn", SYMMETRIES)
def test_each_class_has_its_symmetry(stiffness, turn):
    assert stiffness.rotate(turn) == stiffness


def test_triclinic_places_every_constant():
    constants = {f"C{i}{j}": 10 * i + j for i in range(1, 7) for j in range(i, 7)}
    assert Stiffness.triclinic(**constants).matrix[4] == (15, 25, 35, 45, 55, 56)


def test_pairs_of_isotropic_moduli_agree():
    solid = Stiffness.isotropic(lame=2, shear=2)
    assert solid == Stiffness.isotropic(young=5, poisson=0.25) == Stiffness.isotropic(bulk="10/3", shear=2)


def test_parameters_copies_and_inherited_constructors():
    stiffness = pickle.loads(pickle.dumps(Stiffness.cubic(C11="t", C12=1, C44=1).subs({"t": 3})))
    assert stiffness.matrix == Stiffness.isotropic(lame=1, shear=1).matrix
    assert Stiffness.identity(2, 2) == Tensor.identity(2, 2)


def test_slight_asymmetry_is_averaged_and_measured():
    stiffness = Stiffness([[100, 10, 1], [11, 100, 0], [1, 0, 40]])
    assert stiffness.matrix[0][1] == Fraction(21, 2)
    assert "C12 and C21 differ most by 1 (1% of the largest entry)" in stiffness.notes[-1]


def test_rounding():
    assert [rounded(exact(v), 1) for v in ("0.25", "-0.25", "sqrt(2)")] == list(map(exact, (0.3, -0.3, 1.4)))
    mandel = [[4, 1, 2**0.5], [1, 4, 0], [2**0.5, 0, 3]]
    assert Stiffness(mandel, notation="mandel", decimals=6) == Stiffness([[4, 1, 1], [1, 4, 0], [1, 0, 1.5]])
    assert Stiffness(np.eye(3) + 1e-13, decimals=6) == Stiffness(np.eye(3))


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda: Stiffness.cubic(C11=1, C12=0), "C44 is missing"),
        (lambda: Stiffness.hexagonal(**HEXAGONAL, C66=1), "C66 is not among"),
        (lambda: Stiffness.isotropic(young=1, poisson=0.5), "infinite"),
        (lambda: Stiffness.isotropic(young=1), "young and poisson"),
        (lambda: Stiffness(np.eye(4)), r"shape \(4, 4\)"),
        (lambda: Stiffness(np.eye(3), notation="kelvin"), "'voigt' or 'mandel'"),
        (lambda: Stiffness(np.ones((3, 3)), compliance=True), "singular"),
        (lambda: Stiffness([[9, 5, 1], [-5, 9, 0], [1, 0, 9]]), "C12 = 5 and C21 = -5"),
        (lambda: Stiffness([[1000, 5, 0], [5, 4, 3], [0, -3, 4]]), "C23 = 3 and C32 = -3"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
