"""The binary files of NumPy, MATLAB and Excel. Nothing in them is ever unpickled."""

from __future__ import annotations

import io
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from math import prod

import numpy as np

from symeig.errors import InputError, LimitError
from symeig.formats.arrays import blocks_of, check_size
from symeig.formats.blocks import Contents
from symeig.formats.hints import Options
from symeig.formats.meaning import Context
from symeig.formats.programs.keys import Place
from symeig.formats.workbooks import read_worksheets, worksheets
from symeig.limits import MAX_FILE_BYTES
from symeig.processes.supervisor import OutOfTime, supervise

_MAT_SECONDS = 60
_SPREADSHEET = "a workbook can be read only as .xlsx or CSV"


def is_binary(head: bytes) -> bool:
    """Whether a file starts as one of the known binary formats does."""
    is_mat = _is_version_4(head) or head.startswith(b"MATLAB") and head[126:128] in (b"IM", b"MI")
    return is_mat or head.startswith((b"\x93NUMPY", b"PK\x03\x04", b"\x89HDF", b"\xd0\xcf\x11\xe0", b"\x80"))


def _is_version_4(head: bytes) -> bool:
    """Such a .mat file opens with a variable's type, its two sizes, a flag and the length of its name."""
    fields = [struct.unpack(f"{order}5i", head[:20].ljust(20, b"\xff")) for order in "<>"]
    return any(
        0 <= kind < 5000
        and kind % 10 < 3
        and flag in (0, 1)
        and 1 < length < 65
        and head[19 + length : 20 + length] == b"\0"
        for kind, _, _, flag, length in fields
    )


def read_binary(content: bytes, options: Options) -> Contents:
    """The arrays or the worksheets of a file for which `is_binary` holds."""
    if _is_version_4(content):
        raise InputError("a MAT-file of version 4 cannot be read: save it with -v7, or as .npy")
    if content.startswith(b"PK") and b"xl/workbook.xml" in content:
        with _decoding(".xlsx"), zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_bytes(sum(member.file_size for member in archive.infolist()))
            sheets = worksheets(content)
        return read_worksheets(sheets, options)
    if content.startswith(b"\x80"):
        raise InputError("a pickle is never read, since it can run code: save the array with numpy.save")
    if content.startswith(b"\xd0"):
        raise InputError(_SPREADSHEET)
    if content.startswith((b"\x89HDF", b"MATLAB 7.3")):
        raise InputError("HDF5 files and MAT-files of version 7.3 cannot be read: save with -v7, or as .npy")
    if content.startswith(b"\x93"):
        arrays = {"": _npy(content)}
    else:
        arrays = _npz(content) if content.startswith(b"PK") else _mat(content)
    is_matlab = content.startswith(b"MATLAB")
    remarks = {name: item for name, array in arrays.items() if (item := _remark(array)) is not None}
    arrays = {name: array for name, array in arrays.items() if array.dtype.kind != "U"}
    groups = [
        blocks_of(array, name, options, context=_context(name, remarks), is_matlab=is_matlab)
        for name, array in arrays.items()
    ]
    if not groups:
        raise InputError("the file holds no array of numbers")
    best = min(group[0].rank for group in groups)
    offered = [group for group in groups if group[0].rank == best]
    blocks = [block for group in groups for block in group]
    shapes = ", ".join("x".join(map(str, array.shape)) for array in list(arrays.values())[:6])
    piezoelectric = "; 3x6 is that of a piezoelectric tensor" * any(
        a.shape == (3, 6) for a in arrays.values()
    )
    refusal = f"no array has the shape or the name of a tensor or a stiffness ({shapes}{piezoelectric})"
    return Contents(blocks, stack=len(offered) == 1, refusal=refusal)


def _remark(array: np.ndarray) -> object:
    """A text, a few labels or one number, as JSON would hold it."""
    if array.size == 1:
        return str(array.item())[:300]
    return [str(item).strip() for item in array.flat] if array.dtype.kind == "U" and array.size < 7 else None


def _context(name: str, remarks: dict[str, object]) -> Context:
    """What the variables and fields around an array say of it."""
    place, prefix = Place(), ""
    for key in name.split("."):
        own = {
            other.removeprefix(prefix): item for other, item in remarks.items() if other.startswith(prefix)
        }
        place = place.within({other: item for other, item in own.items() if "." not in other})
        place, prefix = replace(place.below(key), name=place.name), f"{prefix}{key}."
    context = place.context()
    return replace(context, own=[*context.own, key])


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    """NumPy, SciPy and zipfile answer a damaged file with errors of every type."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"the {kind} file is damaged or cut short: {str(error)[:100]}") from None


def _check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(f"the arrays take more than {MAX_FILE_BYTES // 2**20} MiB, the limit")


def _header(content: bytes) -> tuple[tuple[int, ...], np.dtype]:
    npy, stream = np.lib.format, io.BytesIO(content)
    read = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read(stream)
    return shape, dtype


def _npy(content: bytes, *, texts: bool = False) -> np.ndarray:
    with _decoding(".npy"):
        shape, dtype = _header(content)
        if dtype.hasobject:
            raise InputError("the array holds pickled objects, which are never read: save it as numbers")
        if dtype.kind not in "iuf" and not (dtype.kind == "U" and texts):
            raise InputError(f"the array holds {dtype.name}, not real numbers")
        _check_bytes(prod(shape) * dtype.itemsize)
        return np.load(io.BytesIO(content), allow_pickle=False)


def _npz(content: bytes) -> dict[str, np.ndarray]:
    with _decoding(".npz"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        if not members:
            raise InputError(f"the archive holds no .npy file, and {_SPREADSHEET}")
        _check_bytes(sum(member.file_size for member in members))
        files = {member.filename.removesuffix(".npy"): archive.read(member) for member in members}
        # Names and other remarks are often saved beside the arrays.
        numeric = {name: file for name, file in files.items() if _header(file)[1].kind not in "SOb"}
        return {name: _npy(file, texts=True) for name, file in (numeric or files).items()}


def _mat(content: bytes) -> dict[str, np.ndarray]:
    """SciPy's reader can crash on a damaged file, so it runs in a child process."""
    try:
        import_module("scipy.io")
    except ImportError:
        raise InputError("a .mat file needs SciPy: pip install 'symeig[mat]'") from None
    try:
        return supervise(partial(_variables, content), _MAT_SECONDS, lambda message: None)
    except OutOfTime:
        raise InputError("the .mat file is damaged: SciPy's reader failed on it") from None


def _variables(content: bytes, send: object = None) -> dict[str, np.ndarray]:
    from scipy.io import loadmat, whosmat

    with _decoding(".mat"):
        _check_unpacked(content)
        listed = whosmat(io.BytesIO(content))
        _check_bytes(8 * sum(prod(shape) for _, shape, kind in listed if kind != "sparse"))
        variables = loadmat(io.BytesIO(content))
        arrays = dict(pair for name, _, _ in listed for pair in _arrays(name, variables.get(name)))
    sparse = [name for name, _, kind in listed if kind == "sparse"]
    if sparse and not any(array.ndim > 2 or array.shape == (6, 6) for array in arrays.values()):
        raise InputError(f"{sparse[0]} is a sparse matrix, which cannot be read: save full({sparse[0]})")
    return arrays


def _check_unpacked(content: bytes) -> None:
    """After the header, each variable has a tag with its type and its length. Type 15 is compressed."""
    tag, place, size = struct.Struct("<II" if content[126:128] == b"IM" else ">II"), 128, 0
    while place + tag.size <= len(content):
        kind, length = tag.unpack_from(content, place)
        place += tag.size + length
        if kind == 15:
            size += len(zlib.decompressobj().decompress(content[place - length : place], MAX_FILE_BYTES + 1))
            _check_bytes(size)


def _arrays(name: str, value: object) -> Iterator[tuple[str, np.ndarray]]:
    """The arrays of numbers in a variable, also those in a struct or an object such as a ``tensor``."""
    if not isinstance(value, np.ndarray) or name.startswith("__"):
        return
    if value.dtype.kind in "iufcU":
        yield name, np.asarray(value)
    elif value.size == 1 and {"subs", "vals", "size"} <= set(value.dtype.names or ()):
        yield name, _written_out(*(np.asarray(value).flat[0][key] for key in ("subs", "vals", "size")))
    elif value.dtype.names or value.dtype.hasobject:
        for place, item in enumerate(np.asarray(value).ravel("F"), 1):
            own = name if value.size == 1 else f"{name}({place})"
            for field in value.dtype.names or [""]:
                yield from _arrays(f"{own}.{field}".rstrip("."), item[field] if field else item)


def _written_out(indices: np.ndarray, values: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The full array of the Tensor Toolbox's ``sptensor``."""
    shape = [int(size) for size in sizes.flat]
    check_size(prod(shape))
    array = np.zeros(shape, dtype=values.dtype)
    array.flat[np.ravel_multi_index(tuple(indices.astype(int).T - 1), shape)] = values.ravel()
    return array
