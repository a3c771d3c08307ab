import json
import pickle
from dataclasses import replace
from functools import cache

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symeig import InputError, LimitError, is_mode_eigenpair, lift, prove
from symeig.proofs import cofactors
from symeig.proofs.models import generic_tensor
from symeig.tensors import lifting

ALPHA, BETA = sympy.symbols("alpha beta")


@cache
def everything():
    return prove()


def verdicts(*statements, **options):
    return [proof.verdict for proof in prove(*statements, **options)]


def is_m_eigenpair(tensor, value, x, y):
    images = tensor.contract_left(x, y) + tensor.contract_right(x, y)
    gaps = [image - value * v for image, v in zip(images, x + y)] + [sum(v**2 for v in u) - 1 for u in (x, y)]
    return all(sympy.expand(gap) == 0 for gap in gaps)


def is_lifted_pair(found):
    lifted = lift(found.tensor, alpha=found.values["alpha"], beta=found.values["beta"])
    return is_mode_eigenpair(lifted.symmetric, found.values["mu"], found.values["w"])


def test_the_paper_is_proved_but_for_its_inequalities():
    tried = [proof.name for proof in everything() if proof.verdict == "checked on instances"]
    assert tried == ["proposition-2.1", "lemma-3.1", "theorem-3.1"]
    assert sum(proof.verdict == "proved" for proof in everything()) == len(everything()) - 3
    assert everything().verdict == "checked on instances"


@pytest.mark.parametrize("shape", [(1, 1), (3, 1), (4, 4)])
def test_the_theorem_holds_at_other_shapes(shape):
    proofs = prove("part-1", "part-2", "part-3", "corollary", shape=shape)
    assert proofs.verdict == "proved"
    assert [step.count for step in proofs[0].steps] == [*shape, 1]


def test_written_out_steps_expand_to_zero_in_sympy_too():
    proofs = prove("part-1", "part-2", "part-3", "corollary", shape=(2, 2), expand=True)
    for proof in proofs:
        known = {condition.name: condition.polynomial for condition in proof.hypotheses}
        assert [step.conclusion for step in proof.steps] == list(proof.conclusions)
        for step in proof.steps:
            combination = sum(cofactor * known[name] for name, cofactor in step.cofactors.items())
            assert step.multiplier != 0
            assert sympy.expand(step.multiplier * step.conclusion.polynomial - combination) == 0
    system = lift(generic_tensor((2, 2), "a"), alpha=ALPHA, beta=BETA).system()
    assert [condition.polynomial for condition in proofs[0].conclusions] == system


def test_the_side_conditions_are_named():
    (proof,) = prove("part-2")
    assert [condition.name for condition in proof.hypotheses if condition.nonzero] == ["mu-nonzero"]
    assert str(proof.steps[2].multiplier) == "mu" and "mu-nonzero" in proof.steps[2].reason


def test_the_proofs_for_all_shapes_say_what_they_assume():
    facts, *proofs = (proof for proof in everything() if proof.name == "all-shapes")
    assert facts.scope == "2x3"
    for proof in proofs:
        assert all(fact.name in " ".join(proof.notes) for fact in facts.conclusions)
        assert "only shape by shape" in " ".join(proof.notes)


@pytest.mark.parametrize(
    "variant",
    [
        {"factor": "4*alpha^2*beta^2"},
        {"scales": ("2*alpha", "2*beta")},
        {"without": "mu-nonzero"},
        {"factor": "1/(8*alpha^2*beta^2)"},
        {"factor": "8*alpha^2*beta^2 + (alpha - 1)*(alpha - 2)"},
    ],
)
def test_a_false_part_2_gets_a_lifted_pair_that_is_no_m_eigenpair(variant):
    (proof,) = prove("part-2", **variant)
    found = proof.counterexample
    assert proof.verdict == "refuted" and is_lifted_pair(found)
    assert not is_m_eigenpair(found.tensor, *(found.values[name] for name in ("lambda", "x", "y")))


@pytest.mark.parametrize("variant", [{"factor": 4 * ALPHA**2 * BETA**2}, {"scales": (2 * ALPHA, 2 * BETA)}])
def test_a_false_part_1_gets_an_m_eigenpair_that_does_not_lift(variant):
    found = prove("part-1", **variant)[0].counterexample
    assert is_m_eigenpair(found.tensor, *(found.values[name] for name in ("lambda", "x", "y")))
    assert not is_lifted_pair(found)


@pytest.mark.parametrize("number", range(1, 7))
def test_no_term_of_2_3_can_be_dropped(number):
    proofs = prove("equation-2.3", "equation-2.4", without=f"term-{number}")
    assert [proof.verdict for proof in proofs] == ["refuted", "refuted"]
    assert all(proof.counterexample.gap != 0 for proof in proofs)


def test_a_variant_alone_chooses_the_statements_it_bears_on():
    assert {proof.name for proof in prove(without="mu-nonzero")} == {"part-2", "corollary", "all-shapes"}
    assert verdicts("corollary", without="term-3") == ["refuted", "refuted", "proved"]


@pytest.mark.parametrize(
    ("statements", "variant"),
    [
        ((), {"terms": ["1234", "1324", "1243"], "divisor": 3}),
        (("part-1", "part-2"), {"scales": ("-2*beta", "2*alpha")}),
        (("part-3",), {"without": "normalization"}),
        (("part-2",), {"without": "positive"}),
        (("part-1",), {"without": "left", "shape": (1, 3)}),
        (("z-reduction",), {"weights": ("beta^2 + 1/2", "sqrt(2)*alpha")}),
        (
            ("part-1", "part-2", "lemma-3.1"),
            {
                "factor": "12*alpha^2/(beta*(1 + beta))^2",
                "scales": ("2/beta", "sqrt(6)*alpha/(1 + beta)"),
                "weights": ("2/beta^2", "3*alpha^2/(1 + beta)^2"),
            },
        ),
    ],
)
def test_a_true_variant_is_proved(statements, variant):
    assert prove(*statements, **variant).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "hypothesis"),
    [
        ("part-1", "left"),
        ("part-1", "y-unit"),
        ("part-2", "normalization"),
        ("part-2", "y-rows"),
        ("part-3", "x-nonzero"),
        ("part-3", "x-rows"),
        ("z-reduction", "alpha-standard"),
    ],
)
def test_a_needed_hypothesis_cannot_be_dropped(statement, hypothesis):
    assert verdicts(statement, without=hypothesis)[0] == "refuted"


@settings(max_examples=6)
@given(
    st.lists(st.sampled_from([ALPHA, 3 * BETA, ALPHA * BETA, 1 + BETA]), min_size=2, max_size=2),
    st.booleans(),
)
def test_any_scales_work_with_their_own_weights_and_factor_only(scales, right):
    s, t = scales
    variant = {
        "scales": scales,
        "weights": (s**2 / 2, t**2 / 2),
        "factor": (s * t) ** 2 / (2 if right else 3),
    }
    assert set(verdicts("part-1", "part-2", shape=(1, 2), **variant)) == {"proved" if right else "refuted"}


def test_a_statement_that_may_divide_by_zero_is_undecided():
    (proof,) = prove("part-1", without="positive", shape=(1, 1))
    assert proof.verdict == "undecided" and any("divides by" in note for note in proof.notes)


@pytest.mark.parametrize("statement", ["part-2", "all-shapes"])
def test_a_wrong_cofactor_is_caught(monkeypatch, statement):
    derive = cofactors.derive

    def doubled(*arguments):
        derivation = derive(*arguments)
        return replace(derivation, multiplier=2 * derivation.multiplier)

    monkeypatch.setattr(cofactors, "derive", doubled)
    monkeypatch.setattr("symeig.proofs.decision.find_counterexample", lambda *arguments: None)
    assert verdicts(statement)[-1] == "undecided"


def test_a_fault_in_the_package_s_lift_is_caught(monkeypatch):
    monkeypatch.setattr(lifting, "orbit", lambda index: [index])
    assert verdicts("equation-2.2", shape=(2, 2)) == ["refuted"]
    assert "proved" not in verdicts("part-2", shape=(2, 2))


def test_a_proof_shows_itself_in_every_form():
    proofs = [*everything(), *prove("part-2", factor="alpha + 1")]
    for proof in proofs:
        assert "`" not in repr(proof) + proof.latex() + proof._repr_markdown_()
        assert proof.latex().count("$") % 2 == 0 and proof.latex().count("{") == proof.latex().count("}")
        assert json.loads(json.dumps(proof.document()))["verdict"] == proof.verdict
    assert r"8 \alpha^{2} \beta" in prove("part-2").latex()
    assert proofs[-1].document()["counterexample"]["tensor"]["shape"] == [2, 3]
    assert "<table>" in everything()._repr_html_()
    assert repr(pickle.loads(pickle.dumps(proofs))) == repr(proofs)


@pytest.mark.parametrize(
    ("statements", "options", "error", "message"),
    [
        (["part-4"], {}, InputError, "choose from"),
        (["part-1"], {"without": "mu-nonzero"}, InputError, "no hypothesis 'mu-nonzero'"),
        ([], {"without": "term-7"}, InputError, "term-7"),
        ([], {"factor": "gamma"}, InputError, "only alpha and beta"),
        ([], {"factor": "alpha - alpha"}, InputError, "must not be zero"),
        ([], {"factor": "1/(alpha - alpha)"}, InputError, "divides by zero"),
        ([], {"factor": "__import__('os')"}, InputError, "cannot read"),
        ([], {"factor": "alpha^99"}, LimitError, "degree"),
        ([], {"scales": "2*alpha"}, InputError, "two formulas"),
        ([], {"terms": ["1233"]}, InputError, "1233"),
        ([], {"divisor": 0}, InputError, "divisor"),
        ([], {"shape": (1000, 1000)}, LimitError, "limit"),
        (["theorem-3.1"], {"factor": 1}, InputError, "no variants"),
    ],
)
def test_bad_input_is_named(statements, options, error, message):
    with pytest.raises(error, match=message):
        prove(*statements, **options)
