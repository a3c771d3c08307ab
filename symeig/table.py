"""A table of text cells, shown in a terminal, CSV, LaTeX or HTML. Cells stay text in each."""

from __future__ import annotations

import csv
import html
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(?:e([-+]?\d+))?", re.ASCII)
_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""

    def text(self) -> str:
        lines = [[printable(cell) for cell in row] for row in (self.header, *self.rows)]
        columns = list(zip(*lines))
        widths = [max(map(len, column)) for column in columns]
        numeric = [all(not cell or _NUMBER.fullmatch(cell) for cell in column[1:]) for column in columns]
        body = [
            "  ".join(
                c.rjust(w) if right else c.ljust(w) for c, w, right in zip(row, widths, numeric)
            ).rstrip()
            for row in lines
        ]
        return "\n".join([self.caption, "", *body] if self.caption else body)

    def csv(self) -> str:
        out = io.StringIO()
        csv.writer(out, lineterminator="\n").writerows(map(_inert, row) for row in (self.header, *self.rows))
        return out.getvalue().rstrip("\n")

    def latex(self) -> str:
        head, *body = (" & ".join(map(_latex_cell, row)) + r" \\" for row in (self.header, *self.rows))
        comments = [f"% {line}" for line in self.caption.splitlines()]
        opening = r"\begin{tabular}{" + "l" * len(self.header) + "}"
        return "\n".join([*comments, opening, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}"])

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        caption = "".join(f"<p>{html.escape(line)}</p>" for line in self.caption.splitlines())
        body = "".join(row(cells, "td") for cells in self.rows)
        return f"{caption}<table><thead>{row(self.header, 'th')}</thead><tbody>{body}</tbody></table>"


def printable(text: str) -> str:
    """The text with control characters spelled out."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def latex_escape(text: str) -> str:
    return "".join(_LATEX.get(c, c) for c in printable(text))


def _latex_cell(cell: str) -> str:
    if number := _NUMBER.fullmatch(cell):
        return f"${cell}$" if number[2] is None else rf"${cell.split('e')[0]} \times 10^{{{int(number[2])}}}$"
    return latex_escape(cell)


def _inert(cell: str) -> str:
    """A spreadsheet would run a cell that opens like a formula."""
    return "'" + cell if cell.startswith(tuple("=+-@\t\r")) and not _NUMBER.fullmatch(cell) else cell
