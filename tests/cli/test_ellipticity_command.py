import csv
import io
import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest

import symeig
from symeig.cli import main

SHEET = np.array([[16, 4, 2], [4, 12, 1], [2, 1, 4]])
OUTCAR = """\
 TOTAL ELASTIC MODULI (kBar)
 Direction    XX          YY          ZZ          XY          YZ          ZX
 --------------------------------------------------------------------------------
 XX         100.0000   -140.0000      0.0000      0.0000      0.0000      0.0000
 YY        -140.0000    100.0000      0.0000      0.0000      0.0000      0.0000
 ZZ           0.0000      0.0000    100.0000      0.0000      0.0000      0.0000
 XY           0.0000      0.0000      0.0000     50.0000      0.0000      0.0000
 YZ           0.0000      0.0000      0.0000      0.0000     10.0000      0.0000
 ZX           0.0000      0.0000      0.0000      0.0000      0.0000     10.0000
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.savetxt("sheet.txt", SHEET)
    np.save("path.npy", [SHEET, SHEET * np.nan, -SHEET])

    def command(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(stdin))
        return main(["ellipticity", *arguments]), *capsys.readouterr()

    return command


def rows(output):
    return [json.loads(line) for line in output.splitlines()]


def test_vasp_is_reordered(run):
    code, output, notes = run("-", "--format", "json", "--digits", "3", stdin=OUTCAR)
    (row,) = rows(output)
    assert (code, row["minimum"], row["unit"], row["guarantee"]) == (0, "1.00", "GPa", "proved")
    assert row["strongly_elliptic"] is True and row["positive_definite"] is False
    assert "reordered" in notes and "kBar" in notes


def test_the_same_numbers_in_voigt_order_fail(run):
    kilobars = np.array([line.split()[1:] for line in OUTCAR.splitlines()[3:]], dtype=float)
    bare = str(kilobars / 10)
    code, output, _ = run("-", "--format", "json", "--digits", "3", stdin=bare)
    assert code == 0 and rows(output)[0]["minimum"] == "-1.00"


def test_the_boundary_from_text(run):
    code, output, _ = run("-", "--format", "json", stdin="cubic: C11 = 0.2, C12 = -0.3, C44 = 0.1")
    (row,) = rows(output)
    assert (code, row["minimum"], row["boundary"], row["strongly_elliptic"]) == (0, "0", True, False)
    assert row["witness"]["value"] == "0"


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_one_ctrl_d_ends_what_is_typed(monkeypatch):
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb", buffering=0) as keys, open(terminal) as stdin:
        keys.write(b"4 1 0\n3 1\n2\n\x04" + b"1 2 3\n\x04" * 9)
        monkeypatch.setattr(sys, "stdin", stdin)
        assert symeig.load("-").matrix[2] == (0, 1, 2)
        assert os.read(terminal, 99) == b"1 2 3\n"


def test_one_verdict_in_words(run):
    code, output, _ = run("-", "--uncertainty", "0.1", stdin="4 1 0\n3 1\n-1")
    assert code == 0 and "not strongly elliptic: proved" in output
    assert "the form is -1 at x = (0, 1), y = (1, 0)" in output and "the verdict holds" in output


def test_bad_input_has_its_row_and_loses_no_other(run):
    code, output, notes = run("missing.txt", "path.npy", "sheet.txt", "--format", "json")
    assert [(row["source"], row["strongly_elliptic"]) for row in rows(output)] == [
        ("missing.txt", None),
        ("path.npy[1]", True),
        ("path.npy[2]", None),
        ("path.npy[3]", False),
        ("sheet.txt", True),
    ]
    assert code == 2 and "error: missing.txt" in notes and "finite" in rows(output)[2]["error"]


def test_one_bad_file_prints_no_result(run):
    assert run("missing.txt")[:2] == (2, "")


def test_running_out_of_time_is_incomplete(run):
    code, output, _ = run("sheet.txt", "--timeout", "1e-9", "--format", "json")
    assert code == 3 and rows(output)[0]["guarantee"] == "incomplete"


def test_tables(run):
    Path("=a&b.txt").write_text(Path("sheet.txt").read_text())
    files = "=a&b.txt", "path.npy"
    table = list(csv.DictReader(io.StringIO(run(*files, "--format", "csv")[1])))
    assert [row["verdict"] for row in table] == ["strongly elliptic"] * 2 + ["error", "not strongly elliptic"]
    assert table[0]["source"] == "'=a&b.txt" and r"=a\&b.txt" in run(*files, "--format", "latex")[1]
    assert len(run(*files)[1].splitlines()) == 5


def test_reading_flags(run):
    def minimum(*flags, stdin=""):
        return rows(run("--format", "json", *flags, stdin=stdin)[1])[0]["minimum"]

    plain = minimum("sheet.txt")
    assert (
        minimum("path.npy", "--block", "1")
        == minimum("-", "--round", "0", stdin="16.1 4 2\n12 1\n4")
        == plain
    )
    assert minimum("-", "--set", "t=2", stdin="C11=8*t, C12=4, C16=t, C22=12, C26=1, C66=4") == plain
    assert minimum("sheet.txt", "--compliance") != plain
    assert run("sheet.txt", "--set", "t")[0] == 2


def test_rival_matrices_are_taken_together_on_request(run):
    text = "first\n16 4 2\n12 1\n4\nsecond\n17 4 2\n12 1\n4"
    assert "--block all" in run("-", stdin=text)[2]
    assert len(rows(run("-", "--block", "all", "--format", "json", stdin=text)[1])) == 2


def test_a_dask_cluster_gives_the_same_rows(run):
    distributed = pytest.importorskip("distributed")
    arguments = "path.npy", "sheet.txt", "--format", "json"
    local = run(*arguments)[:2]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", scheduler_port=0, dashboard_address=None
    ) as cluster:
        assert run(*arguments, "--scheduler", cluster.scheduler_address)[:2] == local
        assert cluster.scheduler.n_tasks == 3


def test_the_scheduler_without_dask(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    code, _, notes = run("sheet.txt", "--scheduler", "unused")
    assert code == 2 and "symeig[dask]" in notes


COPPER = "--text", "C11=168 C12=121 C44=75"
STEPS = "name,C11,C12,C44\nsoft,168,121,75\n=a&b,168,160,75\nbad,168,?,75\nlost,168,170,75\nback,168,1,75\n"


def test_directions_families_and_speeds(run):
    output = run(*COPPER, "--unit", "GPa", "--density", "8960kg/m^3", "--digits", "4")[1]
    assert "[110]: (0.7071, 0.7071, 0)" in output and "[1 -1 0]" in output and "family" not in output
    assert "1619 m/s" in output and "5139 m/s" in output
    assert "a family" in run("--text", "E=260 nu=0.3")[1]
    flags = "--unit", "GPa", "--density", "2.84 g/cm^3", "--format", "json", "--digits", "4"
    (row,) = rows(run("--example", "dolomite", *flags)[1])
    assert row["speeds"] == {"unit": "m/s", "slowest": None, "fastest": "1.058e+4"}
    assert row["directions"] == {"x": None, "y": None} and row["on_family"] is False


def test_long_entries_are_not_solved_only_to_look_for_a_family(run):
    (row,) = rows(run("--text", "C11=168 C12=121 C44=75." + "0" * 60 + "1", "--format", "json")[1])
    assert (row["minimum"], row["on_family"]) == ("23.5000000000000", None)


def test_speeds_are_refused_without_units(run):
    for flags, words in ((["8960", "--unit", "GPa"], "has no unit"), (["8960kg/m^3"], "--unit GPa")):
        code, output, error = run(*COPPER, "--density", *flags)
        assert (code, output) == (2, "") and words in error


def test_a_density_in_the_file_gives_speeds_only_with_its_unit(run):
    table = "name,C11 (GPa),C12 (GPa),C44 (GPa),density{}\nCu,168,121,75,8960\n"
    (row,) = rows(run("-", "--format", "json", "--digits", "4", stdin=table.format(" (kg/m^3)"))[1])
    assert (row["name"], row["speeds"]["slowest"]) == ("Cu", "1619")
    code, output, notes = run("-", "--format", "json", stdin=table.format(""))
    assert code == 0 and "speeds" not in rows(output)[0] and "the density has no unit" in notes


def test_a_share_as_the_uncertainty(run):
    (row,) = rows(run(*COPPER, "--uncertainty", "5%", "--format", "json")[1])
    assert row["uncertainty"]["distance"] == "5%" and row["uncertainty"]["holds"] is True


def test_names_are_in_every_format_and_new_columns_come_last(run):
    names = ["soft", "=a&b", "bad", "lost", "back"]
    assert [row["name"] for row in rows(run("-", "--format", "json", stdin=STEPS)[1])] == names
    assert all(name in line for name, line in zip(names, run("-", stdin=STEPS)[1].splitlines()[1:]))
    assert r"=a\&b" in run("-", "--format", "latex", stdin=STEPS)[1]
    header, *table = csv.reader(io.StringIO(run("-", "--format", "csv", "--digits", "3", stdin=STEPS)[1]))
    assert header[8:16] == ["remark", "name", "x1", "x2", "x3", "y1", "y2", "y3"] and table[1][9] == "'=a&b"
    assert table[0][9:16] == ["soft", "0.707", "0.707", "0", "0.707", "-0.707", "0"]


def test_the_first_change_along_a_path_is_named(run):
    last = run("-", stdin=STEPS)[1].splitlines()[-1]
    assert "between step 2 (=a&b) and step 4 (lost): strong ellipticity is lost" in last
    assert "[1 -1 0]" in last and "1 step had no verdict" in last


@pytest.mark.parametrize("source", ["sheet.txt", "path.npy"])
def test_a_picture_is_written(run, source):
    pytest.importorskip("matplotlib")
    run(source, "--plot", "out.png")
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    assert run(source, "--plot", source)[:2] == (2, "")


def test_certificates_verify(run):
    assert run("sheet.txt", "--certificate", "one.json")[0] == 0
    assert run("path.npy", "--certificate", "proofs")[0] == 2
    assert sorted(os.listdir("proofs")) == ["0001-path.npy-1.json", "0003-path.npy-3.json"]
    assert [main(["verify", str(path)]) for path in ("one.json", *Path("proofs").iterdir())] == [0, 0, 0]
