import json
import os
from fractions import Fraction

import pytest
import sympy

import symeig
from symeig import InputError, LimitError, SymmetricTensor, Tensor
from symeig.formats.output import write_atomically

TENSORS = [
    Tensor((2, 3), {(1, 1, 2, 3): "4/3", (2, 2, 2, 2): -0.25}),
    Tensor((2, 2), {(1, 1, 1, 1): "cbrt(2)*t^2 - cos(pi/7)", (1, 2, 1, 2): sympy.GoldenRatio}),
    SymmetricTensor(3, 2, {(1, 1, 2): 1}, [[2, "1/2"], ["1/2", "sqrt(2)"]]),
    Tensor((1, 1), {}),
]


@pytest.mark.parametrize("tensor", TENSORS)
def test_saved_tensors_load_equal(tensor, tmp_path):
    symeig.save(tensor, tmp_path / "a.json")
    assert symeig.load(tmp_path / "a.json") == tensor
    assert json.loads((tmp_path / "a.json").read_text())["version"] == 1


def test_a_parameter_that_would_read_back_as_a_formula_is_not_saved(tmp_path):
    with pytest.raises(InputError, match="plain names"):
        symeig.save(Tensor((1, 1), {(1, 1, 1, 1): sympy.Symbol("a-b")}), tmp_path / "a.json")
    assert not os.listdir(tmp_path)


def one_entry(value):
    return f'{{"shape": [1, 1], "entries": {{"1,1,1,1": {value}}}}}'


def test_json_numbers_keep_every_digit(load):
    assert load(one_entry("0.1000000000000000000001")).entry(1, 1, 1, 1) == Fraction(10**21 + 1, 10**22)


def test_parameters_are_set_before_rounding(load):
    assert load(one_entry('"sqrt(2) + t"'), values={"t": "1/3"}, decimals=2).entry(1, 1, 1, 1) == Fraction(
        7, 4
    )


def test_an_unknown_key_is_noted_and_about_is_not(load):
    assert load('{"about": "", "by": 1, "shape": [1, 1], "entries": {}}').notes == (
        "ignored the unknown key 'by'",
    )


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "empty"),
        ('{"shape": [1, 1],\n "entries": {', "line 2.*broken JSON"),
        (one_entry("NaN"), r"a\[1,1,1,1\].*not a finite"),
        (one_entry("true"), "not a real number"),
        (one_entry('1, "1,1,1,1": 1'), "duplicate key '1,1,1,1'"),
        ('{"shape": [1, 1], "entries": {"1,2,1,1": 1}}', "out of range"),
        ('{"shape": [2, 1], "entries": {"1,1,2,1": 1, "2,1,1,1": 2}}', r"a\[1,1,2,1\].*a\[2,1,1,1\]"),
        ('{"version": 3, "shape": [1, 1], "entries": {}}', "version 3.*upgrade"),
        ('{"shape": [1, 1]}', '"entries" is missing'),
        ('{"order": 3, "entries": {}}', '"shape" is missing'),
        ('{"shape": [1, 1], "entries": {}, "B": [[1]]}', "fully symmetric"),
        ('{"order": 3, "dimension": 1, "entries": {}, "b": [[2]]}', 'spelled "B"'),
        ("null", "no stiffness"),
    ],
)
def test_faults_are_named(load, text, cause):
    with pytest.raises(InputError, match=f"a.json: .*{cause}"):
        load(text, "a.json")


PAST_A_LIMIT = {
    "exponent": one_entry("1e999999999"),
    "digits": one_entry("9" * 10_000),
    "depth": one_entry("[" * 40 + "]" * 40),
    "recursion": "[" * 100_000,
    "shape": '{"shape": [1000, 1000], "entries": {}}',
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_limits(load, name):
    with pytest.raises(LimitError):
        load(PAST_A_LIMIT[name], "a.json")


def test_a_request_that_cannot_apply_is_refused(load):
    with pytest.raises(InputError, match="--compliance does not apply"):
        load(one_entry(1), compliance=True)


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "a", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "a", b"new")
    assert os.listdir(tmp_path) == ["a"] and (tmp_path / "a").read_text() == "old"


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_writing_follows_a_link_and_keeps_the_mode(tmp_path):
    (tmp_path / "a").touch(0o600)
    (tmp_path / "link").symlink_to("a")
    write_atomically(tmp_path / "link", "new")
    assert (tmp_path / "a").read_text() == "new" and (tmp_path / "a").stat().st_mode & 0o777 == 0o600
