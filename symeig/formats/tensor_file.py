"""The package's own tensor file."""

from __future__ import annotations

import json
import os
from fractions import Fraction
from typing import Any

from symeig.arithmetic.scalars import Scalar, exact, normal
from symeig.errors import InputError, quoted
from symeig.formats.output import write_atomically
from symeig.limits import whole_number
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

VERSION = 1
_KEYS = ("version", "about", "shape", "order", "dimension", "entries", "B")


def save(tensor: Tensor | SymmetricTensor, path: str | os.PathLike[str]) -> None:
    """Write a tensor file, atomically. `load` gives back an equal tensor."""
    write_atomically(path, json.dumps(to_document(tensor), indent=1) + "\n")


def to_document(tensor: Tensor | SymmetricTensor) -> dict[str, Any]:
    """The contents of a tensor file.

    >>> to_document(Tensor((1, 2), {(1, 2, 1, 1): 0.25}))
    {'version': 1, 'shape': [1, 2], 'entries': {'1,1,1,2': '1/4'}}
    """
    if not isinstance(tensor, Tensor | SymmetricTensor):
        raise InputError(f"a Tensor or a SymmetricTensor is needed, not {quoted(tensor)}")
    entries = {",".join(map(str, index)): _text(value) for index, value in tensor.entries.items()}
    if isinstance(tensor, Tensor):
        return {"version": VERSION, "shape": list(tensor.shape), "entries": entries}
    document = {"version": VERSION, "order": tensor.order, "dimension": tensor.dimension, "entries": entries}
    return document if tensor.B is None else document | {"B": [list(map(_text, row)) for row in tensor.B]}


def _text(value: Scalar) -> str:
    """Text that is known to read back as the value."""
    if isinstance(value, Fraction):
        exact(str(value), "an entry cannot be saved")
        return str(value)
    import sympy

    # A file keeps the names of parameters, but not what SymPy assumes about them.
    plain = {symbol: sympy.Symbol(symbol.name) for symbol in value.free_symbols}
    value = value.xreplace(plain | {sympy.GoldenRatio: (1 + sympy.sqrt(5)) / 2})
    if normal(exact(str(value), "an entry cannot be saved") - value) != 0:
        raise InputError(f"{quoted(value)} cannot be saved: give its parameters plain names")
    return str(value)


def from_document(document: Any) -> Tensor | SymmetricTensor:
    """The tensor that the contents of a tensor file describe."""
    if not isinstance(document, dict):
        raise InputError(f'a tensor file is an object with "shape" and "entries", not {quoted(document)}')
    version = document.get("version", 1)
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"the file has version {version}, and this symeig reads {VERSION}: upgrade symeig")
    whole_number(version, "the version", 1, VERSION)
    notes = [_ignored(key) for key in document if key not in _KEYS]
    if "entries" not in document:
        raise InputError('the key "entries" is missing')
    if "shape" in document:
        for key in ("order", "dimension", "B"):
            if key in document:
                raise InputError(f'"{key}" belongs to a fully symmetric tensor, which has no "shape"')
        return Tensor(document["shape"], document["entries"], notes=notes)
    if "order" not in document or "dimension" not in document:
        raise InputError('the key "shape" is missing; a fully symmetric tensor has "order" and "dimension"')
    order, dimension, entries = document["order"], document["dimension"], document["entries"]
    return SymmetricTensor(order, dimension, entries, document.get("B"), notes=notes)


def _ignored(key: object) -> str:
    for known in _KEYS:
        if str(key).strip().lower() == known.lower():
            raise InputError(f'the key {quoted(key)} must be spelled "{known}"')
    return f"ignored the unknown key {quoted(key)}"
