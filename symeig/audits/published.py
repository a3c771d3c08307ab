"""A published list as text: on each line a value, and after it the components of its vectors if any."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from symeig.audits.printed import read_printed
from symeig.errors import InputError

# Brackets round a vector separate numbers, but those of a radical belong to it.
_NUMBER = re.compile(r"(?:(?:sqrt|cbrt)\([^()]*\)|[^\s,;&|$\"\\()\[\]{}\u00b1])+")


def read_list(text: str, sizes: Sequence[int]) -> list[Any]:
    """The items for `audit`, where `sizes` are the lengths of the vectors.

    A first line of words is a heading, and ``#`` starts a comment.

    >>> read_list("value, x, y\\n0.50 (1, 0) (0.6, -0.8)\\n2  # no vectors", (2, 2))
    [('0.50', ['1', '0'], ['0.6', '-0.8']), '2']
    """
    lines = [_NUMBER.findall(line.partition("#")[0].replace("\\pm", " ")) for line in text.splitlines()]
    rows = [(number, words) for number, words in enumerate(lines, 1) if words]
    if rows and rows[0][1][0][0].isalpha() and not re.match(r"(?i)sqrt|cbrt|nan|inf", rows[0][1][0]):
        del rows[0]
    items: list[Any] = []
    for number, words in rows:
        for word in words:
            read_printed(word, f"line {number}")
        if len(words) not in (1, 1 + sum(sizes)):
            vectors = f", or a value and then the {sum(sizes)} components of its vectors" * bool(sizes)
            raise InputError(
                f"line {number} has {len(words)} numbers: give a value alone{vectors} "
                "(a decimal takes a point)"
            )
        value, x, y = words[0], words[1 : (end := 1 + sum(sizes[:1]))], words[end:]
        items.append((value, *filter(None, (x, y))) if x else value)
    return items
