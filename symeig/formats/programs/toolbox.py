"""``.tns`` files: the exports of pyttb and of MATLAB's Tensor Toolbox, and the coordinates of FROSTT."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial, reduce
from itertools import islice
from math import prod
from typing import Literal

import numpy as np

from symeig.arithmetic.scalars import Scalar
from symeig.errors import InputError, quoted
from symeig.formats.arrays import blocks_of, check_size
from symeig.formats.blocks import AnyTensor, Block, Contents
from symeig.formats.hints import Options
from symeig.formats.text import listings
from symeig.formats.text.listings import Entry
from symeig.formats.text.numerals import no_number, read_number, read_numbers
from symeig.formats.text.rows import cell_row, is_number
from symeig.limits import MAX_ORDER
from symeig.tensors.entries import Index

HEADER = re.compile(
    r"(?:[ \t]*(?:#.*)?\n)*[ \t]*(?:sptensor|ktensor|tensor|"
    r"matrix)[ \t]*\n\s*\d{1,2}[ \t]*\n\s*\d+(?:[ \t]+\d+)+[ \t]*\n"
)
_PLAIN_ROW = re.compile(r"[ \t]*(?:\d{1,9}[ \t]+){3,}[-+]?[\d.]+(?:[eE][-+]?\d+)?[ \t]*")

Line = tuple[int, list[str]]  # its number, and its words


def read_toolbox(text: str, options: Options) -> Contents | None:
    """The tensor of a file that has a header, or rows of plain coordinates. None for any other."""
    every = text.split("\n")
    lines = [(n, words) for n, line in enumerate(every, 1) if (words := line.partition("#")[0].split())]
    reader = _Reader(iter(lines), len(every))
    if HEADER.match(text):
        return reader.contents(reader.words()[0], options)
    if len(lines) > 2 and len(lines[0][1]) <= 2 and lines[0][1][0] == str(len(lines[1][1])):
        return reader.contents("", options)  # FROSTT's header: the order, perhaps the count, and the sizes
    if lines and len(lines[0][1]) > 3 and all(_PLAIN_ROW.fullmatch(" ".join(words)) for _, words in lines):
        return reader.sparse(len(lines[0][1]) - 1, (), None, options)
    return None


class _Reader:
    """Takes the lines in order. Every count that a header states is checked."""

    def __init__(self, lines: Iterator[Line], last: int):
        self.lines, self.last, self.line = lines, last, 0

    def words(self) -> list[str]:
        self.line, words = next(self.lines, (self.last, []))
        if not words:
            raise InputError("the file is cut short in its header")
        return words

    def wholes(self, count: int | None) -> Index:
        words = self.words()
        if len(words) != (count or len(words)) or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
            raise InputError(
                f"line {self.line}: {quoted(' '.join(words))} is not {count or 'some'} whole numbers"
            )
        return tuple(map(int, words))

    def sizes(self) -> tuple[Index, Index]:
        """The sizes, and what stands after the order on its line."""
        order, *rest = self.wholes(None)
        if not 1 < order <= MAX_ORDER:
            raise InputError(f"line {self.line}: the order must be from 2 to {MAX_ORDER}, the limit")
        sizes = self.wholes(order)
        check_size(prod(sizes))
        return sizes, tuple(rest)

    def values(self, cells: list[tuple[int, str]], options: Options) -> list[Scalar]:
        for line, cell in cells:
            if not is_number(cell):
                raise InputError(no_number(line, cell))
        # Only the end can be cut short, and only there need the numbers be compared.
        ends = [cell_row(line, cell, cell, is_open=line == self.last) for line, cell in cells[-25:]]
        read_numbers(ends, [row.numbers for row in ends], options.decimal_mark)
        known: dict[str, Scalar] = {}
        return [
            known[c] if c in known else known.setdefault(c, read_number(c, f"line {n}")) for n, c in cells
        ]

    def dense(
        self, sizes: Index, order: Literal["C", "F"], options: Options, rows: int | None = None
    ) -> np.ndarray:
        cells = [(line, word) for line, words in islice(self.lines, rows) for word in words]
        _check_count(len(cells), prod(sizes), "values")
        return np.array(self.values(cells, options), dtype=object).reshape(sizes, order=order)

    def contents(self, kind: str, options: Options) -> Contents:
        sizes, rest = self.sizes()
        if kind == "sptensor":
            return self.sparse(len(sizes), sizes, self.wholes(1)[0], options, exported=True)
        if not kind:
            self.lines, first = iter(lines := list(self.lines)), lines[0][1] if lines else []
            counts = self.wholes(1) if len(first) == 1 else rest
            return self.sparse(len(sizes), sizes, counts[0] if counts else None, options)
        if kind == "ktensor":
            array, note = self.summed(sizes, options), "summed the terms of the ktensor"
        elif kind == "matrix":
            array, note = self.dense(sizes, "C", options), "took the values row by row"
        else:
            array, note = (
                self.dense(sizes, "F", options),
                "took the values with the first index running fastest",
            )
        return Contents(blocks_of(array, "", options, [note], is_matlab=True), stack=True)

    def summed(self, sizes: Index, options: Options) -> np.ndarray:
        """The sum of the weighted outer products of the columns of the factors."""
        (rank,) = self.wholes(1)
        check_size(rank * prod(sizes) // 4)
        weights, factors = self.dense((rank,), "C", options, 1), []
        for size in sizes:
            if self.words() != ["matrix"] or self.sizes()[0] != (size, rank):
                raise InputError(f"line {self.line}: a factor matrix of {size}x{rank} should start here")
            factors.append(self.dense((size, rank), "C", options, size))
        _check_count(sum(1 for _ in self.lines), 0, "further lines")
        terms = (reduce(np.multiply.outer, (factor[:, k] for factor in factors)) for k in range(rank))
        return sum((weight * term for weight, term in zip(weights, terms)), np.zeros(sizes, dtype=object))

    def sparse(
        self, order: int, sizes: Index, count: int | None, options: Options, exported: bool = False
    ) -> Contents:
        lines = list(self.lines)
        if count is not None:
            _check_count(len(lines), count, "entries")
        for line, words in lines:
            if len(words) != order + 1 or not all(
                word.isascii() and word.isdigit() and len(word) < 10 for word in words[:-1]
            ):
                raise InputError(
                    f"line {line}: {quoted(' '.join(words), 60)} is not {order} indices and a value"
                )
        values = self.values([(line, words[-1]) for line, words in lines], options)
        entries = [
            Entry(line, tuple(map(int, words[:-1])), value) for (line, words), value in zip(lines, values)
        ]
        build = partial(_from_entries, entries or [Entry(0, (1,) * order, 0)], sizes, options, exported)
        return Contents([Block("rows of indices and a value", build)])


def _from_entries(
    entries: list[Entry], sizes: Index, options: Options, exported: bool, notes: list[str]
) -> AnyTensor:
    return listings.from_coordinates(entries, sizes, options, notes, exported=exported)


def _check_count(found: int, stated: int, what: str) -> None:
    if found != stated:
        fault = "is cut short" if found < stated else "has too many numbers"
        raise InputError(f"the file {fault}: its header calls for {stated} {what}, but {found} follow")
