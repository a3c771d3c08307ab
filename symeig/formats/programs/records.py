"""Stiffnesses in JSON and YAML: the records of the Materials Project, pymatgen or DAMASK, or people's own."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from symeig.errors import InputError, quoted
from symeig.formats import statements
from symeig.formats.arrays import MATRICES, TANGENTS, blocks_of, from_array, unflattened
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank, best_of, broken, check_stack
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context, Meaning, leans_to_compliance
from symeig.formats.programs import keys
from symeig.formats.programs.keys import Place
from symeig.formats.tensor_file import from_document
from symeig.formats.text import constants, engineering
from symeig.formats.text.headers import index_of, step_name
from symeig.formats.text.listings import Entry
from symeig.formats.text.numerals import TWO_NUMBERS, read_number
from symeig.tensors.entries import as_array
from symeig.tensors.entries import label as entry_label

_SHAPES = (*MATRICES, *TANGENTS)
_STIFFNESS = re.compile(r"(?i)elastic_?(tensor|constants|matrix)|stiffness|(^|\.)c_?(ij|ijkl)?($|\[)")
_SECONDARY = re.compile(r"(?i)raw$|original|error|std")
_OTHER_UNIT = re.compile(r"(?i)elastic_tensor[^.]*(?:/|(?<![a-z])(?:m?ev|au|ha|ry|si|dyne?)(?![a-z]))")
_NOTHING = 'no stiffness under a key such as "elastic_tensor", and no "shape" with "entries"'


def read_records(document: Any, options: Options, comments: Sequence[str] = ()) -> Contents:
    """A list of records is a stack, as is a list of matrices. `comments` hold for the whole document."""
    top = Place(comments=tuple(comments))
    if isinstance(document, dict):
        document = _by_rows(document)
        for key in ("data", "response", "results"):
            if _is_records(document.get(key)):
                document, top = document[key], top.within(document).below("")
                break
    if _is_records(document) and len(document) > 1:
        check_stack(len(document))
        return Contents([_item(record, k, top, options) for k, record in enumerate(document, 1)], stack=True)
    if isinstance(document, list) and not _is_records(document):
        return Contents(blocks_of(_array(document), "", options), stack=True)
    return _record(document[0] if isinstance(document, list) else document, top, options)


def _by_rows(document: dict[str, Any]) -> dict[str, Any]:
    """With records for the rows of a table as pandas splits it, which is how matminer keeps its sets."""
    columns, rows = document.get("columns"), document.get("data")
    if not (isinstance(columns, list) and isinstance(rows, list) and all(isinstance(r, list) for r in rows)):
        return document
    if _shape(rows) in MATRICES and not any(keys.CONSTANT.match(str(column)) for column in columns):
        return document  # one matrix with its labels
    return {"data": [dict(zip(map(str, columns), row)) for row in rows]}


def _is_records(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _item(record: Any, number: int, top: Place, options: Options) -> Block:
    if isinstance(record, dict):
        plain = [(key, str(item)) for key, item in record.items() if isinstance(item, str | int)]
        top = replace(top, name=step_name(plain) or top.name)
    name = top.within(record).name if isinstance(record, dict) else None
    label = f"record {number}" + (f", {quoted(name)}" if name else "")
    try:
        contents = _record(record, top, options)
        (chosen,) = contents.choose(None, several=False)
    except InputError as error:
        return broken(label, str(error), name)
    block = contents.blocks[chosen]
    return Block(f"{label}, {block.label}", block.build, name=block.name)


def _record(record: Any, top: Place, options: Options) -> Contents:
    is_own = isinstance(record, dict) and bool(record.keys() & {"shape", "dimension", "entries"})
    searched = {key: item for key, item in record.items() if key != "entries"} if is_own else record
    found = list(_walk(searched, top))
    matrices = [(place, value) for place, value in found if isinstance(value, list)]
    named = [place for place, _ in matrices if _STIFFNESS.search(place.path)]
    if is_own and not named and ("entries" in record or not any(_shape(v) in _SHAPES for _, v in matrices)):
        options.allow("a tensor file")
        return Contents([Block("the tensor", lambda notes: from_document(record))])
    check_stack(len(found))
    blocks = [_block(place, value, options) for place, value in matrices]
    lists = [(place, value) for place, value in found if isinstance(value, dict)]
    # Of one material, a matrix comes before its constants, and those before moduli, which are only averages.
    whole = {place.name for place in named}
    crystals = {place.name for place, value in lists if keys.constants_in(value)}
    has_matrix = any(block.rank < Rank.ON_REQUEST for block in blocks)
    for place, value in lists:
        if place.name not in whole and (
            keys.constants_in(value) or not (has_matrix or place.name in crystals)
        ):
            block = _listed(place, value, options)
            is_summary = has_matrix and place.name and not whole - {None}
            blocks.append(replace(block, rank=Rank.THIRD) if is_summary else block)
    void = [place.path for place, value in found if value is None]
    if void and not has_matrix and not crystals:
        raise InputError(f"the record has no stiffness: its {quoted(void[0], 60)} is null or empty")
    if not blocks:
        raise InputError(f"the file holds {_NOTHING}")
    best = best_of(blocks)
    stack = len({block.name for block in best} - {None}) == len(best) or all("[" in b.label for b in best)
    return Contents(blocks, stack, refusal=f"the file holds {_NOTHING}, only")


def _walk(value: Any, place: Place) -> Iterator[tuple[Place, Any]]:
    """Each array that is shaped or named as a stiffness, each object with constants, and each null tensor."""
    is_named = bool(_STIFFNESS.search(place.path)) or "complian" in place.path.lower()
    if re.search(r"(?i)(?:third|3rd|higher)_?order|toec", place.path):
        return
    if isinstance(value, dict):
        place = place.within(value)
        if keys.constants_in(value) or engineering.are_moduli(keys.moduli_in(value)):
            yield place, value
        for key, item in value.items():
            if isinstance(item, dict | list | None):
                yield from _walk(item, place.below(key))
    elif _is_records(value):
        for number, item in enumerate(value):
            yield from _walk(item, place.item(number))
    elif not value:
        if re.search(r"(?i)(?:elastic_?tensor|elasticity|stiffness|ieee_format)$", place.path):
            yield place, None
    elif isinstance(value, list):
        shape = _shape(value)
        if is_named and (shape[1:] in _SHAPES or shape[1:] == (36,)):
            check_stack(len(value))
            yield from ((place.item(number), item) for number, item in enumerate(value))
        elif shape in (*_SHAPES, (3, 6)) or (is_named and (len(shape) > 1 or shape[0] in (9, 21, 36, 81))):
            yield place, value


def _shape(value: Any) -> tuple[int, ...]:
    return (len(value), *_shape(value[0])) if isinstance(value, list) and value else ()


def _array(value: list[Any]) -> np.ndarray:
    """The array. A triangle with rows of falling or rising length is mirrored."""
    widths = [len(row) if isinstance(row, list) else 0 for row in value]
    if len(value) in (3, 6) and widths in (rising := list(range(1, len(value) + 1)), rising[::-1]):
        rows = range(len(value))
        value = [
            [value[max(i, j)][min(i, j)] if widths[0] == 1 else value[min(i, j)][abs(i - j)] for j in rows]
            for i in rows
        ]
    array = as_array(value)
    for index, item in np.ndenumerate(array):
        if isinstance(item, list):
            raise InputError("the array is ragged: its rows differ in length")
        if item is None:
            raise InputError(f"{entry_label(i + 1 for i in index)} is null")
        if isinstance(item, str) and TWO_NUMBERS.fullmatch(item):
            read_number(item, entry_label(i + 1 for i in index))
    return array


def _block(place: Place, value: Any, options: Options) -> Block:
    path, context = place.path, place.context()
    named = _STIFFNESS.search(path)
    compliance = leans_to_compliance(Context(place.keys[-1:])) or "complian" in path.lower()
    if compliance or not named:
        rank = Rank.ON_REQUEST if not compliance and _shape(value) in ((3, 3), (3, 6)) else Rank.THIRD
    else:
        rank = Rank.SECOND if _SECONDARY.search(path) else Rank.BEST
    if options.compliance:
        rank = Rank.BEST if compliance else Rank.THIRD if "elastic_tensor" in path else rank
    if statements.says_ionic_part([path]) or statements.says_other_property(place.keys[-1:], len(value)):
        rank = Rank.ON_REQUEST
    # The Materials Project and atomate2 give stiffnesses in GPa, but not compliances in 1/GPa.
    if "elastic_tensor" in path and not compliance and not _OTHER_UNIT.search(path):
        context = replace(context, unit=context.unit or "GPa")
    return Block(path or "the array", partial(_build, path, value, context, options), rank, name=context.name)


def _build(path: str, value: Any, context: Context, options: Options, notes: list[str]) -> AnyTensor:
    if "elastic_tensor" in path:
        options.allow(f"{path}, which is a stiffness in Voigt notation", "components", "factor")
    array, steps = unflattened(_array(value))
    if array.ndim == 1:
        raise InputError(
            f"{path} is a list of {len(array)} numbers, whose order is not known or which are not symmetric "
            "as six rows of six: give the rows of the matrix"
        )
    return from_array(array, context, replace(options, elastic=True), [*(notes or [f"took {path}"]), *steps])


def _listed(place: Place, record: dict[str, Any], options: Options) -> Block:
    context, label = place.context(), f"the constants{' in ' * bool(place.path)}{place.path}"
    letters = {key[0].upper() for key in keys.constants_in(record)}
    letter = min(letters) if len(letters) == 1 else "CS"[bool(options.compliance)]
    rank = (
        Rank.SECOND
        if (letter == "S") != bool(options.compliance) or _SECONDARY.search(place.path)
        else Rank.BEST
    )

    def build(notes: list[str]) -> AnyTensor:
        names = [key for key in keys.constants_in(record) if key[0].upper() == letter] or keys.moduli_in(
            record
        )
        values, steps, unit = keys.values_of(record, names, options)
        meaning = Meaning(replace(context, own=[*context.own, unit], letter=letter * bool(letters)), options)
        notes = [*(notes or [f"took {label}"]), *steps]
        if not letters:
            if record.keys() & {"material_id", "structure", "spacegroup", "space_group"}:
                notes.append(
                    f"{WARNING}the record is a crystal's, but gives only moduli, which may be averages"
                )
            return engineering.from_moduli(list(values.items()), meaning, notes)
        entries = [Entry(0, index_of(key), value) for key, value in values.items()]
        blanks = [Entry(0, index_of(key), 0) for key in names if record[key] is None]
        return constants.from_constants(entries, meaning, notes, blanks=blanks)

    return Block(label, build, rank, name=context.name)
