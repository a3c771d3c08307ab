"""Reading a file of any format, which is told by its content."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from symeig.elasticity.matrices import rounded
from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError, LimitError, quoted
from symeig.formats import binary, yaml_text
from symeig.formats.blocks import AnyTensor, Block, Contents, remade
from symeig.formats.hints import EXAMPLE, WARNING, Options, Typed
from symeig.formats.json_text import parse_json, parse_json_lines
from symeig.formats.programs import abaqus, lammps, logs, mpod, toolbox
from symeig.formats.programs.records import read_records
from symeig.formats.source import HEAD_BYTES, open_source
from symeig.formats.text.indexed import read_sparse
from symeig.formats.text.layouts import read_text
from symeig.formats.text.markup import plain
from symeig.formats.text.rows import read_rows
from symeig.tensors.examples import example
from symeig.tensors.general import GeneralTensor

NEEDS_SYMMETRY = "this tensor has no symmetry, or a general B: only symeig solve takes it"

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
    components: str | None = None,
    factor: object = None,
    unit: str | None = None,
) -> AnyTensor:
    """The tensor in a file of any supported format.

    Its ``notes`` say what was assumed. An assumption that changes the answer by itself is also issued
    as a `UserWarning`. Each option overrules what the file says.

    Parameters
    ----------
    path : str or path-like
        The file. ``"-"`` is standard input, and ``"example:NAME"`` a built-in tensor.
    block : int or str, optional
        Which of several matrices, by its number from 1 or by a part of its name.
    notation : {"voigt", "mandel"}, optional
        Of a matrix. The default is what the file says, else Voigt.
    compliance : bool, optional
        Whether the matrix is a compliance. The default is what the file says, else not.
    order : {"xyxy", "xxyy", "symmetric", "stiffness", "general"}, optional
        What the indices of an array or of a list of entries mean.
    shape : sequence of int, optional
        (m, n), or (d,) for equal sides. A formula needs it; a list of entries takes the least that fits.
    symmetrize : bool, optional
        Average an asymmetry of any size.
    decimals : int, optional
        Round the entries to so many decimal places.
    decimal_mark : {"point", "comma"}, optional
        Where the numbers do not show it.
    values : mapping, optional
        The values of parameters, by name.
    components : str, optional
        The order of a matrix's rows: ``"voigt"``, ``"abaqus"``, ``"vasp"``, or a list such as ``"xx yy xy"``.
    factor : number, optional
        What the numbers of a stiffness or a compliance are to be multiplied by.
    unit : str, optional
        The unit of the stiffness. It is reported, and nothing is converted.

    Returns
    -------
    Tensor, Stiffness, SymmetricTensor or GeneralTensor

    Raises
    ------
    InputError
        If the file is damaged, or can be read in two ways. The message names the option that settles it.

    Examples
    --------
    >>> load("example:dolomite").shape
    (3, 3)
    """
    given = block, notation, compliance, order, shape, symmetrize, decimals, decimal_mark, values
    return _warned(read_one(path, Options(*given, components, factor, unit)))


def loads(text: str, **options: Any) -> AnyTensor:
    """The tensor in a text: a form, constants, a formula in the indices, or whatever a text file may hold.

    Parameters
    ----------
    text : str
        Nothing in it is evaluated as code.
    **options
        Those of `load`.

    Returns
    -------
    Tensor, Stiffness, SymmetricTensor or GeneralTensor

    Raises
    ------
    InputError
        As for `load`.

    Examples
    --------
    >>> loads("E = 260 GPa, nu = 0.3").matrix[3][3]
    Fraction(100, 1)
    >>> loads("a_ijkl = i + k", shape=(2, 1))
    Tensor((2, 1), {(1, 1, 1, 1): '2', (1, 1, 2, 1): '3', (2, 1, 2, 1): '4'})
    """
    if not isinstance(text, str):
        raise InputError(f"a text is needed, not {quoted(text)}")
    if unknown := options.keys() - (load.__kwdefaults__ or {}).keys():
        raise TypeError(f"loads() got an unexpected keyword argument {min(unknown)!r}")
    return _warned(read_one(Typed(text, "the text"), Options(**options)))


def _warned(tensor: AnyTensor) -> AnyTensor:
    for note in tensor.notes:
        if note.startswith(WARNING):
            warnings.warn(note.removeprefix(WARNING), stacklevel=3)
    return tensor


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
        self._left_out = self._contents.passed_over(self._places) if options.block is None else []

    def __len__(self) -> int:
        return len(self._places)

    def name(self, item: int) -> str:
        """The path, and among several tensors the number that ``--block`` takes."""
        return self._path if len(self) == 1 else f"{self._path}[{self._places[item] + 1}]"

    def given_name(self, item: int) -> str | None:
        """What the file calls the material, row or phase. It is known even if the tensor is faulty."""
        return self._contents.blocks[self._places[item]].name

    def tensor(self, item: int) -> AnyTensor:
        """Build one of the chosen tensors."""
        blocks, place, options = self._contents.blocks, self._places[item], self._options
        notes = [f"took block {place + 1} of {len(blocks)}: {blocks[place].label}"] if len(blocks) > 1 else []
        tensor = blocks[place].build([*notes, *self._contents.notes, *self._left_out])
        if options.elastic and isinstance(tensor, GeneralTensor):
            raise InputError(NEEDS_SYMMETRY)
        if options.values:
            tensor = tensor.subs(options.values)
        if options.decimals is None or isinstance(tensor, Stiffness):  # which rounds its own matrix
            return tensor
        notes = [*tensor.notes, f"rounded to {options.decimals} decimals"]
        return remade(tensor, notes, partial(rounded, decimals=options.decimals))


def _contents(path: str | Typed, options: Options) -> Contents:
    if isinstance(path, Typed):
        with open_source(replace(path, text=path.text + "\n")) as source:  # typed text is never cut short
            return _of_text(source.text(), options)
    if path.startswith(EXAMPLE) and not os.path.exists(path):
        options.allow("a built-in example")
        tensor = example(path.removeprefix(EXAMPLE))
        return Contents([Block("the example", lambda notes: tensor)])
    name = os.path.basename(path)
    with open_source(path) as source:
        if binary.is_binary(source.head):
            return binary.read_binary(source.content(), replace(options, file_name=name))
        head = source.head_text()
        if len(source.head) == HEAD_BYTES and not _JSON_OBJECT.match(head):
            if abaqus.OPENING.search(head):
                return abaqus.read_deck(source.lines(), options)
            if lammps.BANNER.search(head):
                return lammps.read_lammps(source.lines(), options)
            if logs.is_log(head, name):
                return logs.read_log(source.lines(), options)
        text = source.text()
    return _of_text(text, options, name)


def _of_text(text: str, options: Options, name: str = "") -> Contents:
    """A program's format says what it holds, so there the file's `name` has no say."""
    text, named = _FENCE.sub("", text), replace(options, file_name=name)
    suffixes = name.lower().split(".")[1:][-2:]
    if not text.strip():
        raise InputError("the file is empty")
    if "json" in suffixes or (_JSON_OBJECT.match(text) and not yaml_text.LOOKS_LIKE.match(text.lstrip())):
        return read_records(parse_json_lines(text) or parse_json(text), named)
    if text.lstrip().startswith("[") and (lists := _nested_lists(text)):
        return read_records(lists, named)
    if logs.VASP_BANNER.search(text) or logs.HEADING.search(text):
        return logs.read_log(text.split("\n"), options)
    if abaqus.CARD.search(text) or abaqus.OPENING.search(text):
        return abaqus.read_deck(text.split("\n"), options)
    if mpod.SIGN.search(text):
        return mpod.read_mpod(text, options)
    if lammps.SIGN.search(text) and lammps.PRINTED.search(text):
        return lammps.read_lammps(text.split("\n"), options)
    if ("tns" in suffixes or toolbox.HEADER.match(text)) and (found := toolbox.read_toolbox(text, options)):
        return found
    if "tns" in suffixes:
        return read_sparse(read_rows(enumerate(plain(text).split("\n"), 1)), options)
    looks_like = len(text) <= yaml_text.MAX_LENGTH and yaml_text.LOOKS_LIKE.search(text)
    if ({"yaml", "yml"} & set(suffixes) or looks_like) and not yaml_text.PLAIN_TABLE.search(text):
        return _of_yaml(text, named)
    try:
        return read_text(text, named)
    except InputError:
        if lammps.BANNER.search(text):
            return lammps.read_lammps(text.split("\n"), options)
        raise


def _of_yaml(text: str, options: Options) -> Contents:
    """Notes with colons look like YAML too, so a text with no stiffness as YAML is read as plain text."""
    try:
        document, (opening, comments) = yaml_text.parse_yaml(text), yaml_text.comments(text)
        contents = read_records(document, options, opening)
        return read_records(document, options, comments) if len(contents.blocks) == 1 else contents
    except LimitError:
        raise
    except InputError as error:
        if re.search(r"(?i)\.ya?ml\b", options.file_name) and "holds no" not in str(error):
            raise
        return read_text(text, options)


def _nested_lists(text: str) -> Any:
    """The JSON, or None: INI files, MATLAB and NumPy's printing also open with a bracket."""
    try:
        return parse_json(text)
    except LimitError:
        raise
    except InputError:
        return None
