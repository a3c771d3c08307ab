"""Each ``symeig`` command in the manual works as typed, and prints what is shown under it."""

import doctest
import re
import shlex
import textwrap
from pathlib import Path

import pytest

from symeig.cli import main

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^( *)\.\. code-block:: console\n\n((?:\1 +.*\n|\n)+)", re.MULTILINE)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
ANSWERS = (0, 1, 3)  # answered, refuted, incomplete


def steps(page):
    """Each command of the page, with the lines under it."""
    blocks = (textwrap.dedent(text) for _, text in BLOCK.findall(page.read_text("utf-8")))
    return [
        (line.replace("\\\n", " "), shown.strip("\n"))
        for text in blocks
        for line, shown in STEP.findall(text)
    ]


PAGES = [
    page
    for page in [ROOT / "README.rst", *sorted(ROOT.glob("docs/*.rst"))]
    if any("symeig " in line for line, _ in steps(page))
]


def test_the_pages_are_found():
    assert {"README.rst", "tutorial.rst"} <= {page.name for page in PAGES}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_its_commands(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line, shown in steps(page):
        program, *words = shlex.split(line.rpartition("&& ")[2], comments=True)
        if program == "cat" and not Path(words[0]).exists():
            Path(words[0]).write_text(shown + "\n", "utf-8")
        if Path(program).name != "symeig":
            continue
        if "--plot" in words:
            pytest.importorskip("matplotlib")
        words, target = (words[:-2], words[-1]) if ">" in words else (words, None)
        code, (printed, notes) = main(words), capsys.readouterr()
        if shown.startswith("symeig: "):  # the page shows standard error too
            printed = notes + printed
        assert code in ANSWERS or "symeig: error" in shown, f"{line}\n{notes}"
        if target:
            Path(target).write_text(printed, "utf-8")
        elif shown:
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            assert doctest.OutputChecker().check_output(shown, printed, flags), f"{line}\n{printed}"
