"""One stiffness in every layout: read rightly as people save it, and rightly or not at all if damaged."""

import io
import json
from random import Random

import numpy as np
import pytest

from symeig import InputError, Stiffness

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ABAQUS, VASP = [0, 1, 2, 5, 4, 3], [0, 1, 2, 5, 3, 4]
UPPER = [(i, j) for i in range(6) for j in range(i, 6)]
NINE = [(i, j) for i, j in UPPER if j < 3 or i == j]


def matrix(random):
    """Triclinic or orthorhombic, with no two entries alike, so that any shift shows."""
    values = random.sample(range(10, 400), 21)
    result = np.zeros((6, 6))
    for (i, j), value in zip(UPPER, values):
        result[i, j] = result[j, i] = value / 4 + 300 if i == j else random.choice([-1, 1]) * value / 4
    return (
        result
        if random.random() < 0.5
        else result * [[max(i, j) < 3 or i == j for j in range(6)] for i in range(6)] + 0.0
    )


def cells(rows):
    return [[f"{value:.2f}" for value in row] for row in rows]


def labelled(labels, M, corner="ij"):
    return [[corner, *labels.split()], *([label, *row] for label, row in zip(labels.split(), cells(M)))]


def named(M):
    return [(f"{i + 1}{j + 1}", f"{M[i, j]:.2f}") for i, j in (UPPER if M[0, 3] else NINE)]


def wrapped(values, width):
    return [values[start : start + width] for start in range(0, len(values), width)]


# Rows of cells, which may have any title and any separator.
TABLES = {
    "full": cells,
    "upper": lambda M: cells(row[i:] for i, row in enumerate(M)),
    "lower": lambda M: cells(row[: i + 1] for i, row in enumerate(M)),
    "upper with zeros": lambda M: cells(np.triu(M)),
    "lower with zeros": lambda M: cells(np.tril(M)),
    "numbered": lambda M: labelled("1 2 3 4 5 6", M),
    "labelled": lambda M: labelled("xx yy zz yz xz xy", M),
    "reordered": lambda M: labelled("xx yy zz xy xz yz", M[ABAQUS][:, ABAQUS]),
    "one a line": lambda M: cells(M.reshape(36, 1)),
    "one line": lambda M: cells(M.reshape(1, 36)),
    "triples": lambda M: [[*key, value] for key, value in named(M)],
    "keyword triples": lambda M: [["stiffness", *key, value] for key, value in named(M)],
    "names and values": lambda M: [[f"C{key}", value] for key, value in named(M)],
    "a row a material": lambda M: [
        ["name", *(f"C{k}" for k, _ in named(M))],
        ["x", *(v for _, v in named(M))],
    ],
}


def lines(rows, between=" "):
    return "".join(between.join(row) + "\n" for row in rows)


def saved(write, *arguments):
    file = io.BytesIO()
    write(file, *arguments)
    return file.getvalue()


def numbers(rows):
    return [list(map(float, row)) for row in rows]


def workbook(rows):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in numbers(rows):
        book.active.append(row)
    return saved(book.save)


def array(write):
    return lambda rows: saved(write, np.array(numbers(rows))) if len(set(map(len, rows))) == 1 else b"\0"


def pairs(M):
    return [list(pair) for pair in named(M)]


MPOD = """data_1
_prop_elastic_stiffness_cij 'cij'
loop_
_prop_data_label
_prop_data_tensorial_index
_prop_data_value
"""
# The rows of cells, and the file that a program makes of them.
PROGRAMS = {
    "json": (cells, lambda rows: json.dumps({"elastic_tensor": numbers(rows)})),
    "flat json": (cells, lambda rows: json.dumps({"C": sum(numbers(rows), [])})),
    "yaml": (cells, lambda rows: "a:\n  stiffness:\n" + "".join(f"  - {row}\n" for row in numbers(rows))),
    "python": (cells, lambda rows: f"C = np.array({numbers(rows)})\n"),
    "matlab": (cells, lambda rows: "C = [ ...\n" + lines(rows).replace("\n", "; ...\n") + "];\n"),
    "latex": (
        cells,
        lambda rows: "\\begin{pmatrix}\n" + lines(rows, " & ").replace("\n", " \\\\\n") + "\\end{pmatrix}\n",
    ),
    "castep": (cells, lambda rows: " BEGIN Elastic Constants (GPa)\n" + lines(rows) + " END\n"),
    "vasp": (
        lambda M: labelled("XX YY ZZ XY YZ ZX", 10 * M[VASP][:, VASP], "Direction"),
        lambda rows: " TOTAL ELASTIC MODULI (kBar)\n" + lines(rows),
    ),
    "abaqus": (
        lambda M: wrapped([f"{M[ABAQUS[i], ABAQUS[j]]:.2f}" for j in range(6) for i in range(j + 1)], 8),
        lambda rows: "*Material, name=x\n*Elastic, type=ANISOTROPIC\n" + lines(rows, ", "),
    ),
    "lammps": (
        pairs,
        lambda rows: (
            "LAMMPS (2 Aug 2023)\n"
            + "".join(f"Elastic Constant C{r[0]}all = {' '.join(r[1:])} GPa\n" for r in rows)
        ),
    ),
    "pasted": (pairs, lambda rows: ", ".join(f"C{row[0]} = {' '.join(row[1:])}" for row in rows) + "\n"),
    "mpod": (pairs, lambda rows: MPOD + lines(["cij", *row] for row in rows)),
    "pyttb": (cells, lambda rows: "matrix\n2\n6 6\n" + lines(rows)),
    "npy": (cells, array(np.save)),
    "mat": (cells, array(lambda file, C: pytest.importorskip("scipy.io").savemat(file, {"C": C}))),
    "xlsx": (cells, workbook),
}
TITLES = ["", "Olivine\n", "# Stiffness (GPa) at 300 K\n", "Table 2: elastic constants, Lam\u00e9 1852\n\n"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]


def written(name, rows, random):
    if name in TABLES:
        between = random.choice([" ", "   ", "\t", ",", ", ", ";", " | "])
        content = lines(rows, between)
        content = random.choice(TITLES) + (content.replace(".", ",") if between == ";" else content)
    else:
        content = PROGRAMS[name][1](rows)
    if isinstance(content, bytes):
        return content
    return content.replace("\n", random.choice(["\n", "\r\n"])).encode(random.choice(ENCODINGS))


def damaged(rows, random):
    """With a row, a column or a cell lost or added."""
    rows = [list(row) for row in rows]
    i, j = random.randrange(len(rows)), random.randrange(max(map(len, rows)))
    extra = f"{random.uniform(1, 99):.2f}"
    kind = random.choice(
        ["lose row", "repeat row", "add row", "lose column", "add column", "lose cell", "add cell"]
    )
    if kind == "lose row":
        del rows[i]
    elif kind == "repeat row":
        rows.insert(i, rows[i])
    elif kind == "add row":
        rows.insert(i, [f"{random.uniform(1, 99):.2f}" for _ in rows[i]])
    for row in rows if "column" in kind else rows[i : i + 1] if "cell" in kind else []:
        row[j : j + ("lose" in kind)] = [extra] * ("add" in kind)
    return [row for row in rows if row], kind


def rows_of(name, M):
    return (TABLES[name] if name in TABLES else PROGRAMS[name][0])(M)


@pytest.mark.parametrize("name", [*TABLES, *PROGRAMS])
def test_as_people_save_it_it_is_read(load, name):
    random = Random(name)
    for _ in range(2 if name in ("mat", "xlsx") else 8):
        M = matrix(random)
        content = written(name, rows_of(name, M), random)
        assert load(content).matrix == Stiffness(M).matrix, content


@pytest.mark.parametrize("name", [*TABLES, *PROGRAMS])
def test_damage_gives_the_same_tensor_or_a_refusal(load, name):
    random, refused = Random(name), 0
    for _ in range(4 if name in ("mat", "xlsx") else 12):
        M = matrix(random)
        rows, kind = damaged(rows_of(name, M), random)
        if name == "abaqus" and len(rows[-1]) == 6:
            continue  # a sound card, whose last number is a temperature
        content = written(name, rows, random)
        try:
            assert load(content).matrix == Stiffness(M).matrix, (kind, content)
        except InputError:
            refused += 1
    assert refused
