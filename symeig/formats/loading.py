"""Reading a tensor from a file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from symeig.errors import InputError
from symeig.formats.json_text import parse_json
from symeig.formats.source import open_source
from symeig.formats.tensor_file import from_document
from symeig.symmetric import SymmetricTensor
from symeig.tensor import Tensor


def load(
    path: str | os.PathLike[str], *, values: Mapping[Any, object] | None = None
) -> Tensor | SymmetricTensor:
    """The tensor in a file."""
    try:
        with open_source(os.fspath(path)) as source:
            tensor = from_document(parse_json(source.text()))
        return tensor.subs(values) if values else tensor
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
