import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

import symeig
from symeig import InputError, SymmetricTensor, Tensor, certify, solve, verify
from symeig.certificates.checker import substitution

EXAMPLE = symeig.example("example-4.1")
STILL = [[1, 0], [0, 1]]
TURNED = EXAMPLE.rotate([["3/5", "4/5"], ["-4/5", "3/5"]], STILL)
SPACE_TURN = [[Fraction(a, 7) for a in row] for row in [[2, 3, 6], [3, -6, 2], [6, 2, -3]]]
# Three real pairs are one, where the entry a[1,1,2,2] is 1/2.
PITCHFORK = Tensor(
    (2, 2), {(1, 1, 1, 1): 1, (1, 2, 1, 2): 2, (2, 1, 2, 1): 2, (2, 2, 2, 2): 5, (1, 1, 2, 2): "1/2"}
)


def stiffness(voigt):
    """From the upper triangle of a Voigt matrix, keyed as in C11."""
    place = [[1, 6, 5], [6, 2, 4], [5, 4, 3]]

    def c(i, j, k, l):
        a, b = sorted((place[i][j], place[k][l]))
        return voigt.get(10 * a + b, 0)

    r = range(3)
    return Tensor.from_array(
        [[[[c(i, j, k, l) for l in r] for k in r] for j in r] for i in r], symmetrize=True
    )


ORTHORHOMBIC = stiffness({11: 19, 22: 23, 33: 31, 12: 7, 13: 5, 23: 8, 44: 6, 55: 4, 66: 9})
ISOTROPIC = stiffness({11: 5, 22: 5, 33: 5, 12: 1, 13: 1, 23: 1, 44: 2, 55: 2, 66: 2})

REGULAR = {
    "1x1": Tensor((1, 1), {(1, 1, 1, 1): 3}),
    "1x1 zero": Tensor((1, 1), {}),
    "1x2": Tensor((1, 2), {(1, 1, 1, 2): 1, (1, 2, 1, 2): 1}),
    "example 4.1": EXAMPLE,
    "example 4.1, turned": TURNED,
    "dolomite": symeig.example("dolomite"),
    "random 4x3": symeig.example("random-4x3"),
    "orthorhombic": ORTHORHOMBIC,
    "orthorhombic, turned": ORTHORHOMBIC.rotate(SPACE_TURN),
    "huge": TURNED * 10**300,
    "tiny": TURNED / 10**300,
    "nearly the identity": EXAMPLE + 10**60 * Tensor.identity(2, 2),
    "values 1e-40 apart": EXAMPLE + Tensor((2, 2), {(1, 1, 1, 2): "1e-40"}),
    "square root": EXAMPLE * "1 - sqrt(2)",
    "cosine": EXAMPLE
    + Tensor((2, 2), {(1, 1, 1, 1): "cos(pi/7) + 2**(1/3)", (1, 1, 2, 1): "1/(1 + sqrt(2))"}),
    "order 4": symeig.example("kofidis-regalia"),
    "order 3, with a zero": SymmetricTensor(3, 3, {(1, 2, 3): 1}),
    "order 3, a threefold axis": SymmetricTensor(3, 2, {(1, 1, 1): 1, (1, 2, 2): -1}),
    "order 5, with B": SymmetricTensor(
        5, 2, {(1,) * 5: 1, (1, 1, 2, 2, 2): 2, (2,) * 5: 3}, [[2, 1], [1, "1/1"]]
    ),
    "order 3, a zero, with B": SymmetricTensor(3, 2, {(1, 1, 2): "1/3"}, [["1/2", 0], [0, "2/3"]]),
    "irrational B": SymmetricTensor(4, 2, {(1, 1, 1, 1): 1, (1, 2, 2, 2): 1}, [["sqrt(2)", 1], [1, 2]]),
}


def unchecked(spectrum):
    result = verify(certify(spectrum))
    assert result.verdict != "refuted"
    return [claim.name for claim in result.claims if claim.status != "checked"]


@pytest.mark.parametrize("name", REGULAR)
def test_a_regular_tensor_verifies_in_full(name):
    spectrum = solve(REGULAR[name])
    certificate = certify(spectrum)
    result = verify(certificate)
    assert result and "completeness" in [claim.name for claim in result.claims], result
    assert [value["value"] for value in certificate.document()["eigenvalues"]] == spectrum.digits()
    assert certificate.tensor == spectrum.tensor


@pytest.mark.parametrize("method", ["resultant", "groebner", "lifted"])
def test_every_method_gives_a_full_certificate(method):
    assert unchecked(solve(TURNED, method=method)) == []


def test_a_spectrum_from_another_process_is_certified():
    assert unchecked(solve(TURNED, timeout=60)) == []


@pytest.mark.parametrize("tensor", [ISOTROPIC, Tensor((2, 3), {}), SymmetricTensor(4, 3, {(1, 1, 1, 1): 1})])
def test_a_family_leaves_three_claims_open(tensor):
    assert unchecked(solve(tensor)) == ["multiplicities", "completeness", "families"]


def test_an_odd_order_with_a_family_leaves_its_values_open_too():
    spectrum = solve(SymmetricTensor(3, 3, {(1, 1, 1): 1}))
    assert unchecked(spectrum) == ["multiplicities", "completeness", "families", "values"]


@pytest.mark.parametrize("tensor", [PITCHFORK, SymmetricTensor(3, 2, {(1, 1, 1): 1})])
def test_multiple_pairs_are_counted(tensor):
    assert unchecked(solve(tensor)) == []


def test_the_lowest_version_is_written():
    tensors = EXAMPLE, TURNED, SymmetricTensor(3, 3, {(1, 1, 1): 1}), PITCHFORK, Tensor((2, 3), {})
    assert [certify(solve(tensor)).document()["version"] for tensor in tensors] == [1, 1, 1, 2, 2]


def test_an_irrational_tie_without_a_symmetry_is_left_open():
    tensor = EXAMPLE.rotate([["1/2", "sqrt(3)/2"], ["-sqrt(3)/2", "1/2"]], STILL)
    assert unchecked(solve(tensor)) == ["equality", "values"]


def test_an_irrational_zero_is_left_open_and_for_an_odd_order_completeness_too():
    assert unchecked(solve(SymmetricTensor(3, 2, {(1, 1, 2): "sqrt(2)"}))) == [
        "zero",
        "completeness",
        "families",
        "values",
    ]


def test_exact_evidence_past_the_limit_is_left_out(monkeypatch):
    monkeypatch.setattr(substitution, "MAX_TOTAL_BITS", 0)
    assert unchecked(solve(TURNED)) == ["equality"]
    assert unchecked(solve(PITCHFORK))[0] == "existence"


def test_an_incomplete_spectrum_claims_no_completeness():
    spectrum = solve(EXAMPLE)
    spectrum = replace(spectrum, eigenvalues=spectrum[1:], undecided=("a path was lost",))
    result = verify(certify(spectrum))
    assert spectrum.guarantee == result.guarantee == "incomplete" and result
    assert not {"completeness", "values"} & {claim.name for claim in result.claims}
    assert "does not claim that the list is complete" in repr(result)


@pytest.mark.parametrize("digits", [1, 200])
def test_the_digits_can_be_chosen(digits):
    spectrum = solve(TURNED)
    certificate = certify(spectrum, digits)
    assert (
        verify(certificate)
        and certificate.document()["eigenvalues"][0]["value"] == spectrum.digits(digits)[0]
    )


def test_the_same_tensor_gives_the_same_file(tmp_path):
    for name in "ab":
        certify(solve(TURNED)).save(tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert verify(tmp_path / "a")


def test_the_results_show_themselves_and_pickle():
    certificate = pickle.loads(pickle.dumps(certify(solve(EXAMPLE))))
    result = pickle.loads(pickle.dumps(verify(certificate)))
    assert "6 real M-eigenvalues on 8 pairs" in certificate._repr_html_()
    assert "<td>completeness</td><td>checked</td>" in result._repr_html_()


@pytest.mark.parametrize(
    "call", [lambda: certify(EXAMPLE), lambda: certify(solve(EXAMPLE), 10**6), lambda: verify(solve(EXAMPLE))]
)
def test_a_wrong_argument_is_named(call):
    with pytest.raises(InputError):
        call()
