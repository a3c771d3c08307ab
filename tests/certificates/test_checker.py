import copy
import subprocess
import sys
from decimal import Decimal, localcontext
from pathlib import Path

import pytest
from flint import ctx

import symeig
from symeig import counting
from symeig.certificates.checker.problem import solution_count

STORED = Path(__file__).parents[1] / "released" / "certificates-1"
COMPLETE = ["generic", "mirrored", "turned", "zero", "odd", "with B"]


def having(result, status):
    return [claim.name for claim in result.claims if claim.status == status]


@pytest.fixture
def refuted(check):
    return lambda document: having(check(document), "refuted")


def shared(document):
    return next(value for value in document["eigenvalues"] if len(value["pairs"]) > 1)


def nudged(text, units):
    with localcontext() as context:
        context.prec = 1000
        return str(Decimal(text) + units * Decimal(1).scaleb(Decimal(text).as_tuple().exponent))


@pytest.mark.parametrize("name", ["regular.json", "odd.json"])
def test_a_stored_certificate_of_version_1_verifies(name):
    before = ctx.prec
    assert symeig.verify(STORED / name) and ctx.prec == before


def test_the_checker_imports_no_solving_code():
    code = "import sys, symeig; assert symeig.verify(sys.argv[1]); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code, STORED / "regular.json"], capture_output=True, text=True
    )
    modules = set(done.stdout.split())
    assert done.returncode == 0 and not modules & {"numpy", "sympy", "mpmath"}
    ours = {m[7:] for m in modules if m.startswith("symeig.")}
    outside = {m for m in ours if not m.startswith("certificates.checker")}
    values = {"arithmetic", "arithmetic.balls", "counting", "errors", "limits", "released", "table"}
    files = {"certificates", "certificates.files", "formats", "formats.json_text", "formats.output"}
    values |= {"arithmetic.gaps", "arithmetic.squares"}
    assert outside <= values | files | {"formats.source", "formats.hints"}


def test_its_count_agrees_with_the_engine():
    for a in range(1, 8):
        for b in range(1, 8):
            assert solution_count((a, b), 2) == counting.solution_count(a, b)
            assert solution_count((a,), b + 2) == counting.symmetric_solution_count(b + 2, a)


@pytest.mark.parametrize("name", COMPLETE)
class TestEveryKind:
    def test_it_holds_as_written(self, name, document, check):
        assert check(document(name))

    def test_a_removed_value(self, name, document, refuted):
        for k in range(len(document(name)["eigenvalues"])):
            changed = document(name)
            del changed["eigenvalues"][k]
            assert refuted(changed) == ["completeness"]

    def test_a_removed_pair(self, name, document, refuted):
        for k, value in enumerate(document(name)["eigenvalues"]):
            for j in range(len(value["pairs"])):
                changed = document(name)
                del changed["eigenvalues"][k]["pairs"][j]
                assert refuted(changed)

    def test_a_duplicated_pair(self, name, document, refuted):
        changed = document(name)
        pairs = changed["eigenvalues"][0]["pairs"]
        pairs.append(pairs[0])
        assert "distinctness" in refuted(changed)

    def test_a_duplicate_that_keeps_the_count(self, name, document, refuted):
        changed = document(name)
        values = changed["eigenvalues"]
        values[0] = values[-1]
        assert {"distinctness", "completeness"} <= set(refuted(changed))

    @pytest.mark.parametrize("units", [-2, 2])
    def test_a_changed_last_digit(self, name, units, document, refuted):
        changed = document(name)
        value = changed["eigenvalues"][-1]
        value["value"] = nudged(value["value"], units)
        assert refuted(changed) == ["digits"]

    def test_a_changed_vector(self, name, document, refuted):
        changed = document(name)
        x = changed["eigenvalues"][-1]["pairs"][0]["x"]
        x[0] = nudged(x[0], 2)
        assert refuted(changed) == ["digits"]

    def test_a_changed_entry(self, name, document, refuted):
        for key in document(name)["tensor"]["entries"]:
            changed = document(name)
            changed["tensor"]["entries"][key] += " + 1/1000000000"
            assert refuted(changed)

    def test_two_merged_values(self, name, document, refuted):
        changed = document(name)
        values = changed["eigenvalues"]
        last = values.pop()
        for pair in last["pairs"]:
            if "image_of" in pair["evidence"]:
                pair["evidence"]["image_of"] += len(values[-1]["pairs"])
        values[-1]["pairs"] += last["pairs"]
        assert "equality" in refuted(changed)

    def test_two_exchanged_values(self, name, document, refuted):
        changed = document(name)
        changed["eigenvalues"].reverse()
        assert refuted(changed) == ["order"]

    def test_a_false_zero(self, name, document, refuted):
        changed = document(name)
        changed["eigenvalues"][-1]["value"] = "0"
        assert "zero" in refuted(changed)

    def test_a_false_family_or_multiplicity(self, name, document, refuted):
        changed = document(name)
        changed["eigenvalues"][0]["family_dimension"] = 1
        changed["eigenvalues"][0]["pairs"][0]["multiplicity"] = 2
        assert refuted(changed) == ["multiplicities", "families"]


def test_a_split_value(document, refuted):
    changed = document("turned")
    values, value = changed["eigenvalues"], shared(changed)
    values.insert(values.index(value), value | {"pairs": [value["pairs"].pop()]})
    assert refuted(changed) == ["order"]


def test_merged_values_that_agree_in_all_printed_digits(check, refuted):
    tensor = symeig.example("example-4.1") + symeig.Tensor((2, 2), {(1, 1, 1, 2): "1e-80"})
    changed = symeig.certify(symeig.solve(tensor)).document()
    first, second = changed["eigenvalues"][:2]
    first["pairs"] += second["pairs"]
    first["value"] = f"{Decimal(first['value']):.14f}"
    changed["eigenvalues"].remove(second)
    assert refuted(changed) == ["equality"]
    # At a precision that cannot tell them apart, they are still not taken as equal.
    changed["bits"] = 160
    result = check(changed)
    assert not result and "equality" in having(result, "not checked")


def test_a_nonreal_solution_removed_repeated_or_conjugated(document, refuted):
    original = document("generic")
    first, *rest = original["nonreal"]
    conjugate = first | {"im": [str(Decimal(v).copy_negate()) for v in first["im"]]}
    for nonreal in rest, [first, first, *rest[1:]], [first, conjugate, *rest[1:]]:
        assert refuted(original | {"nonreal": nonreal}) == ["completeness"]


def test_real_solutions_cannot_pass_for_a_nonreal_one(document, refuted):
    changed = document("generic")
    hidden, _ = changed["eigenvalues"].pop(), changed["eigenvalues"].pop()
    near = hidden["pairs"][0]["evidence"]["near"]
    for centre in {"re": near, "im": ["0"] * 5}, {"re": near, "im": ["1e-20"] * 5}, {"re": near, "im": near}:
        assert refuted(changed | {"nonreal": [*changed["nonreal"], centre]}) == ["completeness"]


def test_a_pair_with_other_signs_is_the_same_pair(document, refuted):
    changed = document("mirrored")
    pairs = shared(changed)["pairs"]
    pairs[1] = pairs[0] | {"evidence": {"image_of": 1, "map": [-1, -2, 3, 4]}}
    assert refuted(changed) == ["distinctness", "completeness"]


@pytest.mark.parametrize(
    "evidence", [{"image_of": 2}, {"image_of": 9}, {"map": [2, 1, 3, 4]}, {"map": [1, 3, 2, 4]}]
)
def test_a_false_image(evidence, document, refuted):
    changed = document("mirrored")
    shared(changed)["pairs"][1]["evidence"] |= evidence
    assert refuted(changed) == ["existence"]


def test_a_map_must_keep_the_lengths_as_well_as_the_form(refuted):
    tensor = symeig.SymmetricTensor(4, 2, {(1, 1, 1, 1): 1, (2, 2, 2, 2): 1}, [[1, 0], [0, 2]])
    changed = symeig.certify(symeig.solve(tensor)).document()
    shared(changed)["pairs"][1]["evidence"]["map"] = [2, 1]
    assert refuted(changed) == ["existence"]


@pytest.mark.parametrize(
    "evidence",
    [
        {"modulus": []},
        {"modulus": ["1"]},
        {"modulus": ["1", "0", "1"]},
        {"root": "1000.0"},
        {"coordinates": [[], [], [], []]},
        {"coordinates": [["1"], ["2"], ["3"], ["4"]]},
        {"numerator": ["1"]},
        {"numerator": [], "denominator": []},
    ],
)
def test_false_exact_evidence(evidence, document, refuted):
    changed = document("turned")
    shared(changed)["pairs"][0]["evidence"] |= evidence
    assert refuted(changed) == ["existence"]


@pytest.mark.parametrize("polynomial", [[], ["1"], ["1", "0"], ["17", "17", "-7"]])
def test_a_false_polynomial(polynomial, document, refuted):
    changed = document("turned")
    shared(changed)["polynomial"] = polynomial
    assert refuted(changed) == ["equality"]


def test_evidence_that_is_left_out_leaves_its_claim_unchecked(document, check):
    changed = document("turned")
    del shared(changed)["polynomial"], changed["nonreal"]
    result = check(changed)
    assert result.verdict == "partial"
    assert having(result, "not checked") == ["equality", "completeness", "families", "values"]


def test_a_tiny_value_is_not_taken_for_zero(check):
    tensor = symeig.Tensor((1, 2), {(1, 1, 1, 1): 1, (1, 1, 1, 2): 1, (1, 2, 1, 2): "1 + 1e-100"})
    changed = symeig.certify(symeig.solve(tensor)).document() | {"bits": 128}
    changed["eigenvalues"][0]["value"] = "0"
    assert having(check(changed), "not checked") == ["zero"]


def test_an_odd_order_keeps_the_sign_of_the_vector(document, refuted):
    changed = document("odd")
    pair = changed["eigenvalues"][-1]["pairs"][0]
    pair["x"] = [str(Decimal(v).copy_negate()) for v in pair["x"]]
    assert "digits" in refuted(changed)


def test_b_must_be_definite(document, refuted):
    changed = document("with B")
    changed["tensor"]["B"] = [["1", "2"], ["2", "1"]]
    assert refuted(changed) == ["existence"]


def test_the_count_does_not_apply_to_pairs_on_a_family(document, refuted):
    changed = document("family") | {"nonreal": []}
    for value in changed["eigenvalues"]:
        (sample,), value["pairs"], value["family_dimension"] = value["pairs"][:1], [], 0
        for p, q in (3, 4), (4, 3), (-3, 4), (-4, 3):
            pair = copy.deepcopy(sample) | {"y": [f"{p / 5:.3f}", f"{q / 5:.3f}"]}
            pair["evidence"]["coordinates"][2:] = [str(p)], [str(q)]
            value["pairs"].append(pair)
    assert sum(len(value["pairs"]) for value in changed["eigenvalues"]) == 8
    assert refuted(changed) == ["completeness"]


def test_a_pair_on_a_family_is_not_simple(document, refuted):
    changed = document("family")
    changed["eigenvalues"][0]["pairs"][0]["multiplicity"] = 1
    assert refuted(changed) == ["multiplicities"]
