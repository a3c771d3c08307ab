import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.scalars import exact
from symeig.certificates.checker.strict_numbers import enclose_factor, entry

PAIR = ("eigenvalues", 0, "pairs", 0)
ENTRY = ("tensor", "entries", "1,1,1,1")


def put(document, path, item):
    *parents, last = path
    container = document
    for step in parents:
        container = container[step]
    container[last] = item
    return document


def paths(item, path=()):
    steps = item.items() if isinstance(item, dict) else enumerate(item) if isinstance(item, list) else ()
    for step, part in steps:
        yield (*path, step), part
        yield from paths(part, (*path, step))


@pytest.mark.parametrize(
    "text",
    [
        "-7/3",
        "1.5e-3",
        "-sqrt(2)/2 + 1",
        "1 - (2 - sqrt(3))",
        "-2**(1/3)",
        "3/(2*sqrt(5))/7",
        "2*sin(pi/7)**2",
    ],
)
def test_an_entry_means_what_it_means_in_a_tensor_file(text):
    ball = sum((c * enclose_factor(factor) for c, factor in entry(text, "it")), arb(0))
    assert ball.overlaps(enclose(exact(text))) and ball.rad() < 1e-12


@pytest.mark.parametrize(
    "path, item, message",
    [
        (("format",), "tensor", "not a certificate"),
        (("version",), 3, "version 3.*upgrade"),
        (("version",), 0, "version 0"),
        (("pencil",), {"degrees": [2, 3], "absent": []}, "unknown key 'pencil'"),
        ((*PAIR, "evidence"), None, "must be an object"),
        ((*PAIR, "evidence", "depth"), 2, "unknown key 'depth'"),
        (("version",), True, "version True"),
        (("guarantee",), "probable", "guarantee"),
        (("also proved",), "everything", "unknown key 'also proved'"),
        (("eigenvalues", 0, "value"), "nan", r"eigenvalues\[1\].value must be a decimal"),
        (("eigenvalues", 0, "value"), "1 +/- 5", "must be a decimal"),
        (("eigenvalues", 0, "value"), "1e99999999999", "must be a decimal"),
        ((*PAIR, "x"), ["1"], r"pairs\[1\].x must be a list of 2"),
        ((*PAIR, "x", 0), "0", "exactly 0"),
        ((*PAIR, "evidence"), {"image_of": 1, "map": [1, 1, 3, 4]}, "each of 1 to 4 once"),
        ((*PAIR, "evidence", "modulus"), ["1/2"], "list of integers"),
        (("tensor", "entries", "2,1,1,1"), "1", "first index of an orbit"),
        (("tensor", "entries", "1,1,1,01"), "1", "first index of an orbit"),
        (("tensor", "entries", "1,1,1,3"), "1", "first index of an orbit"),
        (ENTRY, "1 + t", "must be a fraction"),
        (ENTRY, "1/0", "must be a fraction"),
        (ENTRY, "print(1)", "must be a fraction"),
        (ENTRY, "sqrt(-1)", "not real"),
        (ENTRY, "9**9**9**9**9", "too large"),
        (ENTRY, "2**-2**9999", "too small"),
        (ENTRY, "sqrt()", "not a number"),
    ],
)
def test_a_malformed_certificate_is_named(path, item, message, document, check):
    with pytest.raises(InputError, match=message):
        check(put(document("turned"), path, item))


@pytest.mark.parametrize(
    "path, item",
    [
        (("bits",), 10**9),
        (("tensor", "shape"), [60, 60]),
        (ENTRY, "9" * 5000),
        (ENTRY, "-" * 1000 + "1"),
        (("eigenvalues", 0, "value"), "1." + "0" * 200_000),
        ((*PAIR, "evidence", "modulus"), ["1"] * 5000),
        ((*PAIR, "evidence", "coordinates", 0), ["9" * 90_000] + ["1"] * 999),
    ],
    ids=["bits", "shape", "entry", "operators", "value", "degree", "arithmetic"],
)
def test_a_huge_number_is_refused(path, item, document, check):
    with pytest.raises(LimitError, match="limit"):
        check(put(document("turned"), path, item))


def test_many_solutions_at_a_high_precision_are_refused(document, check):
    changed = document("generic") | {"bits": 32768}
    changed["nonreal"] *= 100
    with pytest.raises(LimitError, match="past the limit"):
        check(changed)


def test_a_key_given_twice_is_refused():
    with pytest.raises(InputError, match="duplicate key"):
        symeig.Certificate('{"guarantee": "incomplete", "guarantee": "proved"}')


NUMBERS = st.from_regex(r"-?[0-9]{1,3}(\.[0-9]{1,20})?(e-?[0-9]{1,6})?", fullmatch=True)
WORDS = st.lists(st.sampled_from([*"0129+-*/() ", "**", "sqrt(", "cos(", "pi"]), max_size=8).map("".join)
SCRAPS = st.recursive(
    st.none() | st.booleans() | st.integers(-5, 300) | st.floats() | st.text(max_size=4) | NUMBERS | WORDS,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


@settings(max_examples=400)
@given(st.sampled_from(["generic", "mirrored", "turned", "zero", "odd", "with B", "family"]), st.data())
def test_a_mangled_certificate_gives_a_verdict_or_an_input_error(document, check, name, data):
    original, changed = document(name), document(name)
    parts = list(paths(original))
    path, _ = data.draw(st.sampled_from(parts))
    relatives = [part for other, part in parts if len(other) == len(path)]
    try:
        result = check(put(changed, path, data.draw(st.sampled_from(relatives) | NUMBERS | SCRAPS)))
    except InputError:
        return
    if result and result.guarantee == "proved" and path[0] != "tensor":
        # What still passes lists the same spectrum, if to other digits.
        assert result.subject == check(original).subject
        for old, new in zip(original["eigenvalues"], changed["eigenvalues"]):
            assert abs(float(new["value"]) - float(old["value"])) <= 0.51 * abs(float(new["value"]))
