import io
import json
import pickle
import sys

import numpy as np
import pytest

import symeig
from symeig import InputError, LimitError, Stiffness, SymmetricTensor, Tensor

CUBIC = Stiffness.cubic(C11=165.7, C12=63.9, C44=79.6)
M = np.array(CUBIC.matrix, dtype=float)
VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
FOUR = M[VOIGT[:, :, None, None], VOIGT]
GENERAL = symeig.random_tensor(2, 3, seed=1)


def saved(write, *arguments, **keywords):
    file = io.BytesIO()
    write(file, *arguments, **keywords)
    return file.getvalue()


def npy(array):
    return saved(np.save, array)


def test_npy(load):
    assert load(npy(M.astype(">f4"))).matrix == CUBIC.matrix
    assert load(npy(np.asfortranarray(GENERAL.to_numpy(int)))) == GENERAL
    assert load(npy(GENERAL.to_numpy().transpose(0, 2, 1, 3)), order="xxyy") == GENERAL
    assert load(npy(np.ones((3, 3, 3)))) == SymmetricTensor.from_array(np.ones((3, 3, 3)))
    assert load(npy(np.array([M, 2 * M])), block=2) == 2 * CUBIC


def test_four_indices_with_two_readings(load):
    with pytest.raises(InputError, match="--order stiffness.*--order xxyy"):
        load(npy(FOUR))
    assert load(npy(FOUR), order="stiffness").matrix == CUBIC.matrix
    assert load(npy(FOUR), order="xxyy") == Tensor.from_array(FOUR, order="xxyy")


def test_a_tangent_has_one_reading(load):
    tangent = FOUR + np.einsum("ik,jl->ijkl", np.eye(3), np.diag([-100, 0, 0]))
    assert float(load(npy(tangent)).entry(2, 1, 2, 1)) == pytest.approx(79.6 - 100)


def test_named_arrays(load):
    assert load(saved(np.savez_compressed, density=2.3, C=M)) == CUBIC
    assert load(saved(np.savez, name="x", cell=np.eye(3), S=np.linalg.inv(M), C=M)) == CUBIC
    assert load(saved(np.savez, S=np.eye(6) / 4)) == Stiffness(4 * np.eye(6))
    with pytest.raises(InputError, match="first.*second"):
        load(saved(np.savez, first=M, second=2 * M))


def test_mat(load):
    savemat = pytest.importorskip("scipy.io").savemat
    content = saved(savemat, {"A": GENERAL.to_numpy(), "density": 2.3, "name": "text"})
    assert load(content) == GENERAL
    assert load(saved(savemat, {"C": np.dstack([M, 2 * M])}), block=2) == 2 * CUBIC
    assert load(saved(savemat, {"C": np.dstack([k * M for k in (1, 2, 4, 4, 4, 4)])}), block=2) == 2 * CUBIC
    assert load(saved(savemat, {"A": np.stack([GENERAL.to_numpy()] * 2, -1)}), block=2) == GENERAL
    assert load(saved(savemat, {"sample": {"C": M, "name": "x"}}, do_compression=True)) == CUBIC
    with pytest.raises(InputError, match="damaged"):
        load(content[:200])
    with pytest.raises(LimitError):
        load(saved(savemat, {"sample": {"C": np.zeros(2**22 + 1)}}, do_compression=True))


def test_mat_without_scipy(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    with pytest.raises(InputError, match=r"symeig\[mat\]"):
        load(b"MATLAB 5.0".ljust(126) + b"IM")


BAD = {
    "pickled objects": npy(M.astype(object)),
    "a pickle is never read": pickle.dumps(M),
    "not real numbers": npy(M * 1j),
    "not a finite": npy(M * np.nan),
    "damaged": npy(M)[:-8],
    "stack of 2": npy(np.array([M, M])),
    r"shape \(3, 6\)": npy(M[:3]),
    "--symmetrize": npy(np.arange(16).reshape(2, 2, 2, 2)),
    "-v7": b"MATLAB 7.3".ljust(126) + b"IM",
}


@pytest.mark.parametrize("cause", BAD)
def test_refusals(load, cause):
    with pytest.raises(InputError, match=cause):
        load(BAD[cause])


def test_a_header_that_promises_too_much(load):
    header = {"descr": "<f8", "fortran_order": False, "shape": (1000,) * 4}
    with pytest.raises(LimitError):
        load(saved(np.lib.format.write_array_header_1_0, header))


RIGHT, OTHER, LATTICE = M.tolist(), (2 * M).tolist(), {"lattice": {"matrix": np.eye(3).tolist(), "c": 1}}


@pytest.mark.parametrize(
    "document",
    [
        RIGHT,
        {"compliance_tensor": OTHER, "elastic_tensor": RIGHT, "elastic_tensor_original": OTHER},
        {"structure": LATTICE, "elastic_tensor": {"raw": OTHER, "ieee_format": RIGHT}},
        {"elastic_tensor": {"raw": RIGHT, "ieee_format": None}},
        {"response": [{"elasticity": {"elastic_tensor": RIGHT}}]},
        {"@class": "ElasticTensor", "input_array": FOUR.tolist()},
        {"elastic_tensor": {"@class": "array", "data": RIGHT}},
        {"C": RIGHT, "density": 2.3},
        {"columns": ["compliance_tensor", "elastic_tensor"], "data": [[OTHER, {"data": RIGHT}]]},
    ],
)
def test_json_of_other_programs(load, document):
    assert load(json.dumps(document)).matrix == CUBIC.matrix


def test_a_list_of_records_keeps_the_place_of_an_empty_one(load):
    text = json.dumps({"data": [{"elastic_tensor": None}, {"material_id": "x-2", "elastic_tensor": RIGHT}]})
    assert load(text, block="x-2").unit == "GPa"
    with pytest.raises(InputError, match="no stiffness"):
        load(text, block=1)


def test_a_record_on_each_line(load):
    text = "\n\n".join(json.dumps({"elastic_tensor": matrix}) for matrix in (OTHER, RIGHT))
    assert load(text, block=2) == CUBIC


def test_what_a_record_says_of_its_matrix_is_followed(load):
    matrix = (4 * np.eye(6)).tolist()
    assert load(json.dumps({"notation": "Mandel", "C": matrix})).matrix[5][5] == 2
    assert load(json.dumps({"type": "compliance", "matrix": matrix})).matrix[5][5] == 0.25
    assert load(json.dumps({"elastic_tensor": matrix, "units": "kbar"})).unit == "kbar"


def test_a_lattice_is_no_sheet(load):
    with pytest.raises(InputError, match="no stiffness"):
        load(json.dumps(LATTICE))
