"""The stiffness in the JSON of the Materials Project, atomate2 and pymatgen, or in plain nested lists."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import exact
from symeig.errors import InputError, quoted
from symeig.formats import titles
from symeig.formats.arrays import blocks_of, from_array, stack_first
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank, broken
from symeig.formats.hints import Options
from symeig.formats.tensor_file import from_document
from symeig.formats.text import constants
from symeig.formats.text.listings import Entry
from symeig.tensors.entries import as_array

_SHAPES = ((6, 6), (3, 3), (3, 3, 3, 3), (2, 2, 2, 2))
_WRAPPERS = ("data", "input_array")  # under which pymatgen's serialiser puts an array
_NAMES = ("material_id", "task_id", "formula_pretty", "pretty_formula", "name")
_STIFFNESS = re.compile(r"(?i)elastic_?(tensor|constants|matrix)|stiffness|(^|\.)c_?(ij|ijkl)?($|\[)")
_HOLDER = re.compile(r"(?i)elastic|stiffness|constants|^c_?(ij)?$")
_REMARK = re.compile(r"(?i)units?|notation|convention|type|kind|symmetry|(crystal_)?(system|class)")
_NOTHING = 'no stiffness under a key such as "elastic_tensor", and no "shape" with "entries"'


def read_records(document: Any, options: Options) -> Contents:
    """A list of records is a stack, as is a list of matrices."""
    if isinstance(document, dict):
        document = _by_rows(document)
        lists = (document.get(key) for key in ("data", "response", "results"))
        document = next((found for found in lists if _is_records(found)), document)
    if _is_records(document) and len(document) > 1:
        return Contents(
            [_item(record, place, options) for place, record in enumerate(document, 1)], stack=True
        )
    if isinstance(document, list) and not _is_records(document):
        return Contents(blocks_of(stack_first(_array(document), False), "", options), stack=True)
    return _record(document[0] if isinstance(document, list) else document, options)


def _by_rows(document: dict[str, Any]) -> dict[str, Any]:
    """With records for the rows of a table as pandas splits it, which is how matminer keeps its sets."""
    columns, rows = document.get("columns"), document.get("data")
    if isinstance(columns, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return {"data": [dict(zip(map(str, columns), row)) for row in rows]}
    return document


def _is_records(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _item(record: Any, place: int, options: Options) -> Block:
    names = [record[key] for key in _NAMES if key in record] if isinstance(record, dict) else []
    label = f"record {place}" + (f", {quoted(names[0])}" if names else "")
    try:
        contents = _record(record, options)
        (chosen,) = contents.choose(None, several=False)
    except InputError as error:
        return broken(label, str(error))
    block = contents.blocks[chosen]
    return Block(f"{label}, {block.label}", block.build)


def _record(record: Any, options: Options) -> Contents:
    found = list(_matrices(record, ""))
    is_named = any(_STIFFNESS.search(path) for path, _ in found)
    if isinstance(record, dict) and not is_named and record.keys() & {"shape", "dimension", "entries"}:
        options.allow("a tensor file")
        return Contents([Block("the tensor", lambda notes: from_document(record))])
    remarks = _remarks(record)
    blocks = [_block(path, value, remarks, options) for path, value in found]
    if not is_named and (named := _constants(record)):
        return Contents([Block("the constants", partial(_from_constants, named, remarks, options))])
    if not blocks:
        raise InputError(f"the JSON holds {_NOTHING}")
    stack = all(path.endswith("]") for path, _ in found)
    return Contents(blocks, stack, refusal=f"the JSON holds {_NOTHING}, only")


def _remarks(record: Any) -> list[str]:
    """What a record says of its unit, notation or class, as titles."""
    if not isinstance(record, dict):
        return []
    own = [text[:300] for key, text in record.items() if _REMARK.fullmatch(key) and isinstance(text, str)]
    return own + [text for key, item in record.items() if _HOLDER.search(key) for text in _remarks(item)]


def _constants(record: Any) -> dict[str, Any]:
    """Keys such as C11, in the record or under a key that speaks of elasticity."""
    if not isinstance(record, dict):
        return {}
    own = {key: value for key, value in record.items() if re.match(r"[Cc]_?[1-6]{2}(?!\d)", key)}
    inner = (_constants(item) for key, item in record.items() if _HOLDER.search(key))
    return own or next(filter(None, inner), {})


def _from_constants(named: dict[str, Any], words: list[str], options: Options, notes: list[str]) -> AnyTensor:
    entries = []
    for key, value in named.items():
        if not (found := re.fullmatch(r"[Cc]_?(\d)(\d)", key)):
            raise InputError(f"the key {quoted(key)} is not understood: name a constant as in C11")
        entries.append(Entry(0, (int(found[1]), int(found[2])), exact(value, key)))
    return constants.from_constants(entries, words, options, notes or ["took the constants"], letter="C")


def _matrices(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    """Each list of lists that has the shape of a stiffness or is named as one, with the keys above it."""
    if isinstance(value, dict):
        kind = {"ElasticTensor": "elastic_tensor", "ComplianceTensor": "compliance_tensor"}
        path = path or kind.get(str(value.get("@class")), "")
        for key, item in value.items():
            yield from _matrices(item, path if key in _WRAPPERS else f"{path}.{key[:60]}".lstrip("."))
    elif _is_records(value):
        for place, item in enumerate(value):
            yield from _matrices(item, f"{path}[{place}]")
    elif isinstance(value, list) and value and isinstance(value[0], list):
        if "order" in path:  # the constants of third order are no stack
            return
        if _STIFFNESS.search(path) and _shape(value)[1:] in _SHAPES:
            yield from ((f"{path}[{place}]", item) for place, item in enumerate(value))
        elif _STIFFNESS.search(path) or _shape(value) in _SHAPES:
            yield path, value


def _shape(value: Any) -> tuple[int, ...]:
    return (len(value), *_shape(value[0])) if isinstance(value, list) and value else ()


def _array(value: list[Any]) -> np.ndarray:
    array = as_array(value)
    if any(isinstance(item, list) for item in array.flat):
        raise InputError("the array is ragged: its rows differ in length")
    return array


def _block(path: str, value: Any, remarks: list[str], options: Options) -> Block:
    named, compliance = _STIFFNESS.search(path), "complian" in path.lower() or path == "S"
    if compliance or not named:
        rank = Rank.ON_REQUEST if not compliance and _shape(value) == (3, 3) else Rank.THIRD
    else:
        rank = Rank.SECOND if re.search(r"(?i)raw$|original|error|std", path) else Rank.BEST
    if compliance and options.compliance:
        rank = Rank.BEST
    # The Materials Project and atomate2 give stiffnesses in GPa, but not compliances in 1/GPa.
    words = ["compliance" if compliance else "GPa" if "elastic_tensor" in path else path.replace("_", " ")]
    # Where the key tells stiffness from compliance, a remark may be about the other matrix.
    words += [text for text in remarks if not (named or compliance) or not titles.says_compliance([text])]
    if "elastic_tensor" in path and options.compliance:
        rank = Rank.THIRD
    if titles.says_ionic_part([path]):
        rank = Rank.ON_REQUEST
    return Block(path or "the array", partial(_build, path, value, words, options), rank)


def _build(path: str, value: Any, words: list[str], options: Options, notes: list[str]) -> AnyTensor:
    if "elastic_tensor" in path:
        options.allow(f"{path}, which is a stiffness in Voigt notation")
    return from_array(_array(value), words, replace(options, elastic=True), notes or [f"took {path}"])
