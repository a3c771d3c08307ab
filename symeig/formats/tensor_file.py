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
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

VERSION = 2  # the first cannot hold a `GeneralTensor`
_KEYS = ("version", "about", "shape", "order", "dimension", "symmetric", "entries", "B")


def save(tensor: Tensor | SymmetricTensor | GeneralTensor, path: str | os.PathLike[str]) -> None:
    """Write a tensor file, atomically and in the lowest version that can hold the tensor.

    Parameters
    ----------
    tensor : Tensor, SymmetricTensor or GeneralTensor
        `load` gives back an equal one. A `Stiffness` is saved as its tensor.
    path : str or path-like
        The file, which is replaced in one step.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If the file cannot be written, or an entry would not read back as it is.

    Examples
    --------
    >>> import pathlib, tempfile, symeig
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "tensor.json")
    ...     save(Tensor((1, 1), {(1, 1, 1, 1): "1/3"}), path)
    ...     symeig.load(path)
    Tensor((1, 1), {(1, 1, 1, 1): '1/3'})
    """
    write_atomically(path, json.dumps(to_document(tensor), indent=1) + "\n")


def to_document(tensor: Tensor | SymmetricTensor | GeneralTensor) -> dict[str, Any]:
    """The contents of a tensor file.

    >>> to_document(Tensor((1, 2), {(1, 2, 1, 1): 0.25}))
    {'version': 1, 'shape': [1, 2], 'entries': {'1,1,1,2': '1/4'}}
    """
    if not isinstance(tensor, Tensor | SymmetricTensor | GeneralTensor):
        raise InputError(f"a Tensor or a SymmetricTensor is needed, not {quoted(tensor)}")
    entries = {",".join(map(str, index)): _text(value) for index, value in tensor.entries.items()}
    if isinstance(tensor, Tensor):
        return {"version": 1, "shape": list(tensor.shape), "entries": entries}
    sides = {"order": tensor.order, "dimension": tensor.dimension}
    if isinstance(tensor, SymmetricTensor):
        document = {"version": 1, **sides, "entries": entries}
        return document if tensor.B is None else document | {"B": [list(map(_text, row)) for row in tensor.B]}
    document = {"version": 2, **sides, "symmetric": tensor.symmetric, "entries": entries}
    if tensor.B is not None:
        document["B"] = {key: item for key, item in to_document(tensor.B).items() if key != "version"}
    return document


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


def from_document(document: Any) -> Tensor | SymmetricTensor | GeneralTensor:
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
        if document.get("symmetric") is False:
            raise InputError(
                'a tensor with "symmetric": false has "order" and "dimension" in place of "shape"'
            )
        notes += ['ignored the key "symmetric"'] * ("symmetric" in document)
        return Tensor(document["shape"], document["entries"], notes=notes)
    if "order" not in document or "dimension" not in document:
        raise InputError('the key "shape" is missing; a fully symmetric tensor has "order" and "dimension"')
    order, dimension, entries = document["order"], document["dimension"], document["entries"]
    B, symmetric = document.get("B"), document.get("symmetric", True)
    if isinstance(B, dict):
        B = _right_side(B)
    elif symmetric is True and order != 2 and not (version == 2 and "symmetric" in document):
        try:
            return SymmetricTensor(order, dimension, entries, B, notes=notes)
        except InputError as error:
            if "not positive definite" not in str(error):
                raise
            notes.append("B is not positive definite, so x.Bx = 1 is no bounded set")
    return GeneralTensor(order, dimension, entries, B, symmetric=symmetric, notes=notes)


def _right_side(document: dict[str, Any]) -> GeneralTensor:
    """The tensor under "B"."""
    wanted = ("order", "dimension", "entries")
    if not set(wanted) <= document.keys() <= {*wanted, "symmetric", "about", "version"}:
        raise InputError(
            'a tensor "B" has the keys "order", "dimension" and "entries", and perhaps "symmetric"'
        )
    try:
        order, dimension, entries = (document[key] for key in wanted)
        return GeneralTensor(order, dimension, entries, symmetric=document.get("symmetric", True))
    except InputError as error:
        raise type(error)(f'in "B": {error}') from None


def _ignored(key: object) -> str:
    for known in _KEYS:
        if str(key).strip().lower() == known.lower():
            raise InputError(f'the key {quoted(key)} must be spelled "{known}"')
    return f"ignored the unknown key {quoted(key)}"
