import json

import pytest

import symeig
from symeig.cli import main


@pytest.mark.parametrize("program", ["msolve", "singular", "phcpack"])
def test_each_way_of_writing(program, capsys, tmp_path):
    words = ["system", "--example", "example-4.1", "--for", program]
    expected = symeig.export_system(symeig.example("example-4.1"), program)
    assert main(words) == main([*words, "-o", str(tmp_path / "out")]) == 0
    assert capsys.readouterr().out == (tmp_path / "out").read_text() == expected
    assert main([*words, "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["input"] == expected


def test_the_program_must_be_named(capsys):
    assert main(["system", "--example", "example-4.1"]) == 2
    assert "--for" in capsys.readouterr().err
