"""Reading a file of any format, which is told by its content."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from symeig.elasticity.matrices import rounded
from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError, LimitError, quoted
from symeig.formats import binary
from symeig.formats.blocks import AnyTensor, Block, Contents, remade
from symeig.formats.hints import EXAMPLE, Options, Typed
from symeig.formats.json_text import parse_json, parse_json_lines
from symeig.formats.programs import logs
from symeig.formats.programs.records import read_records
from symeig.formats.source import HEAD_BYTES, open_source
from symeig.formats.text.layouts import read_text
from symeig.tensors.examples import example

_JSON_OBJECT = re.compile(r"\s*(?:\[\s*)?\{(?!\s*\{\s*[-+.\d])")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # of a block of code in Markdown


def load(
    path: str | os.PathLike[str],
    *,
    block: int | str | None = None,
    notation: str | None = None,
    compliance: bool | None = None,
    order: str | None = None,
    shape: Sequence[int] | None = None,
    symmetrize: bool = False,
    decimals: int | None = None,
    decimal_mark: str | None = None,
    values: Mapping[Any, object] | None = None,
) -> AnyTensor:
    """The tensor in a file: a `Tensor`, a `Stiffness` or a `SymmetricTensor`.

    Its `notes` say what was assumed. A file that can be read in two ways raises InputError, which
    names the option that settles it. The path ``"-"`` is standard input.

    :param block: which of several matrices, by its number from 1 or by a part of its name.
    :param notation: ``"voigt"`` or ``"mandel"``. The default is what the title says, else Voigt.
    :param compliance: whether the matrix is a compliance. The default is what the title says, else not.
    :param order: what four indices mean: ``"xyxy"``, ``"xxyy"``, ``"symmetric"`` or ``"stiffness"``.
    :param shape: (m, n) for a list of entries. The default is the least that holds them.
    :param symmetrize: average an asymmetry of any size.
    :param decimals: round the entries to so many decimal places.
    :param decimal_mark: ``"point"`` or ``"comma"``, where the numbers do not show it.
    :param values: the values of parameters, by name.
    """
    options = Options(block, notation, compliance, order, shape, symmetrize, decimals, decimal_mark, values)
    return read_one(path, options)


def loads(text: str, **options: Any) -> AnyTensor:
    """The tensor in a text, which may hold whatever a text file may. The options are those of `load`."""
    if not isinstance(text, str):
        raise InputError(f"a text is needed, not {quoted(text)}")
    return read_one(Typed(text, "the text"), Options(**options))


def read_one(path: str | os.PathLike[str] | Typed, options: Options) -> AnyTensor:
    """The one tensor in a file. An error names the file."""
    if not isinstance(path, str | os.PathLike | Typed):
        raise InputError(f"a path is needed, not {quoted(path)}")
    try:
        return File(path if isinstance(path, Typed) else os.fsdecode(path), options, several=False).tensor(0)
    except InputError as error:
        raise type(error)(f"{'standard input' if path == '-' else path}: {error}") from None


class File:
    """A file that has been read, with the tensors chosen from it. Each is built only when asked for."""

    def __init__(self, path: str | Typed, options: Options, *, several: bool):
        self._path, self._options, self._contents = str(path), options, _contents(path, options)
        self._places = self._contents.choose(options.block, several=several)

    def __len__(self) -> int:
        return len(self._places)

    def name(self, item: int) -> str:
        """The path, and among several tensors the number that ``--block`` takes."""
        return self._path if len(self) == 1 else f"{self._path}[{self._places[item] + 1}]"

    def given_name(self, item: int) -> str | None:
        """What the file calls the material, row or phase. It is known even if the tensor is faulty."""
        return self._contents.blocks[self._places[item]].name

    def tensor(self, item: int) -> AnyTensor:
        blocks, place, options = self._contents.blocks, self._places[item], self._options
        notes = [f"took block {place + 1} of {len(blocks)}: {blocks[place].label}"] if len(blocks) > 1 else []
        tensor = blocks[place].build(notes)
        if options.values:
            tensor = tensor.subs(options.values)
        if options.decimals is None or isinstance(tensor, Stiffness):  # which rounds its own matrix
            return tensor
        notes = [*tensor.notes, f"rounded to {options.decimals} decimals"]
        return remade(tensor, notes, partial(rounded, decimals=options.decimals))


def _contents(path: str | Typed, options: Options) -> Contents:
    if isinstance(path, str) and path.startswith(EXAMPLE) and not os.path.exists(path):
        options.allow("a built-in example")
        tensor = example(path.removeprefix(EXAMPLE))
        return Contents([Block("the example", lambda notes: tensor)])
    name = "" if isinstance(path, Typed) else os.path.basename(path)
    with open_source(path) as source:
        if binary.is_binary(source.head):
            return binary.read_binary(source.content(), options)
        head = source.head_text()
        if len(source.head) == HEAD_BYTES and not _JSON_OBJECT.match(head) and logs.is_log(head, name):
            return logs.read_log(source.lines(), options)
        text = _FENCE.sub("", source.text())
    if not text.strip():
        raise InputError("the file is empty")
    if _JSON_OBJECT.match(text) or re.search(r"(?i)\.json(\.\w+)?$", name):
        return read_records(parse_json_lines(text) or parse_json(text), options)
    if text.lstrip().startswith("[") and (lists := _nested_lists(text)):
        return read_records(lists, options)
    if logs.VASP_BANNER.search(text) or logs.HEADING.search(text):
        return logs.read_log(text.split("\n"), options)
    return read_text(text, options, is_tns=bool(re.search(r"(?i)\.tns(\.\w+)?$", name)))


def _nested_lists(text: str) -> Any:
    """The JSON, or None: INI files, MATLAB and NumPy's printing also open with a bracket."""
    try:
        return parse_json(text)
    except LimitError:
        raise
    except InputError:
        return None
