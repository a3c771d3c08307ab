import os
import subprocess
import sys

import pytest

import symeig
from symeig.cli import main, solve
from symeig.cli.dispatch import COMMANDS

PROGRAM = [sys.executable, "-m", "symeig"]
SOLVE = [*PROGRAM, "solve", "--example", "example-4.1"]


def imported_by(*words):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "symeig", *words], capture_output=True, text=True
    )
    assert done.returncode == 0 and done.stdout, done.stderr[-500:]
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


@pytest.mark.parametrize("words", [[], *([name] for name in COMMANDS)], ids=["overview", *COMMANDS])
def test_help_imports_neither_sympy_nor_numpy(words):
    modules = imported_by(*words, "--help")
    assert "argparse" in modules and not modules & {"sympy", "numpy"}


def test_a_plain_solve_imports_neither_sympy_nor_matplotlib():
    modules = imported_by("solve", "--example", "example-4.1")
    assert "numpy" in modules and not modules & {"sympy", "matplotlib"}


def test_the_version(capsys, monkeypatch):
    monkeypatch.setenv("SYMEIG_KERNEL", "off")
    assert main(["--version"]) == 0
    kernel = "kernel: NumPy (the compiled one is turned off by SYMEIG_KERNEL)"
    assert capsys.readouterr().out == f"symeig {symeig.__version__}\n{kernel}\n"


@pytest.mark.parametrize("words", [[], ["slove"], ["--digits", "5", "solve"], ["solve", "--dig", "5"]])
def test_bad_usage(words, capsys):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert not out and "usage:" in err


@pytest.mark.parametrize(
    "error, code, message",
    [
        (symeig.LimitError("too\x1b big"), 2, "symeig: error: too\\x1b big\n"),
        (PermissionError(13, "Permission denied", "out"), 2, "symeig: error: out: Permission denied\n"),
        (symeig.IncompleteError("no proof"), 3, "symeig: incomplete: no proof\n"),
        (MemoryError(), 3, "symeig: incomplete: out of memory\n"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_errors_become_exit_codes(error, code, message, monkeypatch, capsys):
    def fail(arguments):
        raise error

    monkeypatch.setattr(solve, "run", fail)
    assert main(["solve"]) == code
    assert capsys.readouterr() == ("", message)


def test_a_bug_does_not_pass_for_a_refutation(monkeypatch, capsys):
    monkeypatch.setattr(solve, "run", lambda arguments: 1 // 0)
    assert main(["solve"]) == 70
    assert "ZeroDivisionError" in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="a closed pipe is another error on Windows")
def test_a_closed_pipe_is_quiet_and_costs_no_file(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*SOLVE, "--certificate", tmp_path / "proof.json"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
    assert (tmp_path / "proof.json").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        done = subprocess.run(SOLVE, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "No space left" in done.stderr


def test_an_ascii_terminal_gets_escapes():
    words = ["--method", "groebner", "--alpha", "\N{GREEK SMALL LETTER ALPHA}"]
    done = subprocess.run(
        [*SOLVE, *words], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert done.returncode == 0 and rb"alpha = \u03b1" in done.stdout
