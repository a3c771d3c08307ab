"""Whatever a certificate says is checked or refused."""

from contextlib import suppress

import pytest

from symeig import InputError


def leaves(item, path=()):
    """Each number and word, but of a long list only the first and the last."""
    if isinstance(item, dict):
        steps = list(item)
    elif isinstance(item, list):
        steps = range(len(item)) if len(item) < 4 else (0, len(item) - 1)
    else:
        yield path
        return
    for step in steps:
        yield from leaves(item[step], (*path, step))


def spoil(document, path):
    for step in path[:-1]:
        document = document[step]
    old = document[path[-1]]
    if isinstance(old, str):
        document[path[-1]] = "-77.7" if "." in old else "-777"
    else:
        document[path[-1]] = not old if isinstance(old, bool) else 7 if old in (0, 1) else 1


@pytest.mark.parametrize(
    "name, part", [("turned", None), ("mode", None), ("multiple", None), ("excluded", "pencil")]
)
def test_no_field_can_be_spoiled(name, part, document, check):
    paths = [path for path in leaves(document(name)) if part in (None, path[0])]
    assert len(paths) > 15
    for path in paths:
        changed = document(name)
        spoil(changed, path)
        with suppress(InputError):
            assert check(changed).verdict == "refuted", path


def refuted(result):
    return [claim.name for claim in result.claims if claim.status == "refuted"]


@pytest.mark.parametrize("polynomial", [["1", "0"], ["1", "-1000"], ["1"], []])
def test_a_polynomial_on_a_value_that_needs_none(polynomial, document, check):
    changed = document("generic")
    changed["eigenvalues"][0]["polynomial"] = polynomial
    assert refuted(check(changed)) == ["equality"]


def test_a_polynomial_that_is_only_near(document, check):
    changed = document("generic")
    whole, places = changed["eigenvalues"][0]["value"].split(".")
    changed["eigenvalues"][0]["polynomial"] = [str(10 ** len(places)), str(-int(whole + places))]
    assert refuted(check(changed)) == ["equality"]


def test_evidence_is_checked_where_the_guarantee_does_not_need_it(document, check):
    changed = document("generic") | {"guarantee": "incomplete"}
    assert check(changed)
    changed["nonreal"][0]["re"] = ["7"] * 5
    assert refuted(check(changed)) == ["completeness"]
    changed = document("family") | {"guarantee": "incomplete"}
    changed["eigenvalues"].pop()
    assert refuted(check(changed)) == ["values"]


def test_unscalable_solutions_without_a_count(document, check):
    with pytest.raises(InputError, match="serves only the count"):
        check(document("family") | {"unscalable": []})


def test_a_family_has_room(document, check):
    changed = document("family")
    changed["eigenvalues"][0]["family_dimension"] = 3
    assert refuted(check(changed)) == ["families"]


def test_a_multiple_pair_counts_for_what_is_proved(document, check):
    changed = document("multiple")
    pair = next(p for value in changed["eigenvalues"] for p in value["pairs"] if p["multiplicity"] == 3)
    pair["multiplicity"] = 4
    changed["eigenvalues"].pop()
    assert refuted(check(changed)) == ["multiplicities", "completeness"]


def test_a_pair_that_is_not_proved_isolated_counts_for_nothing(document, check):
    changed = document("multiple")
    pair = next(p for value in changed["eigenvalues"] for p in value["pairs"] if p["multiplicity"] == 3)
    del pair["evidence"]["depth"]
    result = check(changed)
    assert refuted(result) == ["completeness"] and "not proved to be isolated" in repr(result)


def test_a_pair_without_evidence_is_not_checked(document, check):
    changed = document("family")
    changed["eigenvalues"][0]["pairs"][0]["evidence"] = None
    assert {claim.status for claim in check(changed).claims} == {"not checked"}
