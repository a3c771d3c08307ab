"""What an array of numbers holds, to judge by its shape and its symmetries."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from symeig.arithmetic.scalars import exact
from symeig.errors import InputError, LimitError
from symeig.formats import titles
from symeig.formats.blocks import AnyTensor, Block, Rank, remade
from symeig.formats.hints import Options
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

MAX_ENTRIES = 2**18  # of one dense tensor
MAX_STACK = 100_000

_MATRICES = ((6, 6), (3, 3))
_TANGENTS = ((3, 3, 3, 3), (2, 2, 2, 2))
_NOISE = 1e-6  # only guides the choice of a reading; the constructors then check the symmetry exactly


def check_size(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise LimitError(f"the array has {entries} entries; the limit is {MAX_ENTRIES}")


def is_stack(array: np.ndarray, options: Options) -> bool:
    """Whether the first index counts tensors."""
    if options.order == "symmetric" or (array.shape[1:] not in _MATRICES and array.ndim != 5):
        return False
    return len(set(array.shape)) > 1 or options.elastic or not _is_fully_symmetric(array)


def stack_first(array: np.ndarray, is_matlab: bool) -> np.ndarray:
    """With the index that counts tensors in front. Where either end may be that, MATLAB's is the last."""

    def is_item(shape: tuple[int, ...]) -> bool:
        return shape in _MATRICES or (len(shape) == 4 and shape[:2] == shape[2:])

    is_last = is_item(array.shape[:-1]) and (is_matlab or not is_item(array.shape[1:]))
    return np.moveaxis(array, -1, 0) if is_last else array


def blocks_of(array: np.ndarray, name: str, options: Options, steps: Sequence[str] = ()) -> list[Block]:
    """The block that an array is, or the blocks of a stack. `name` may be empty."""
    words = [name.rpartition(".")[2].replace("_", " ")]

    def build(item: np.ndarray, notes: list[str]) -> AnyTensor:
        return from_array(item, words, options, [*notes, *steps])

    if not is_stack(array, options):
        rank = _rank(array.shape, words, options) if name else Rank.BEST
        return [Block(name or "the array", partial(build, array), rank)]
    if not array.size:
        raise InputError(f"the array of shape {array.shape} is empty")
    if len(array) > MAX_STACK:
        raise LimitError(f"the stack has {len(array)} tensors; the limit is {MAX_STACK}")
    rank = _rank(array.shape[1:], words, options)
    return [Block(f"{name or 'item'} {k}", partial(build, item), rank) for k, item in enumerate(array, 1)]


def _rank(shape: tuple[int, ...], words: list[str], options: Options) -> Rank:
    """Beside a larger array, a 3x3 one is a cell or a rotation rather than a sheet."""
    if (len(shape) < 3 and shape not in _MATRICES) or (shape == (3, 3) and titles.says_other_property(words)):
        return Rank.ON_REQUEST
    if shape == (3, 3):
        return Rank.THIRD
    return Rank.BEST if titles.says_compliance(words) == bool(options.compliance) else Rank.SECOND


def from_array(array: np.ndarray, words: Sequence[str], options: Options, notes: list[str]) -> AnyTensor:
    check_size(array.size)
    if array.ndim < 3 or options.order == "stiffness" or _is_stiffness(array, options):
        return titles.stiffness(array, words, options, notes)
    options.allow("the array of a general tensor", "order")
    tensor: AnyTensor
    if array.ndim != 4 or options.order == "symmetric":
        tensor = SymmetricTensor.from_array(array, symmetrize=options.symmetrize)
        reading = f"read as fully symmetric, of order {tensor.order} and dimension {tensor.dimension}"
    else:
        order = options.order or "xyxy"
        tensor = Tensor.from_array(array, symmetrize=options.symmetrize, order=order)
        reading = "read as {}x{}, with indices in the order {}".format(*tensor.shape, order)
        if tensor.shape[0] > 1 and _is_fully_symmetric(array):
            reading += "; for its Z-eigenpairs say --order symmetric"
    return remade(tensor, [*notes, reading, *tensor.notes])


def _is_stiffness(array: np.ndarray, options: Options) -> bool:
    """Whether four indices are those of C_ijkl, where the user has not said."""
    if options.order or array.shape not in _TANGENTS:
        return False
    if options.compliance:
        return True
    if _keeps(array, (2, 1, 0, 3), (0, 3, 2, 1)):
        return False
    if options.elastic:
        return True
    if options.symmetrize or not _keeps(array, (2, 3, 0, 1)):
        return False
    if _keeps(array, (1, 0, 2, 3)):
        raise InputError(
            "the array has two equally good readings: as a stiffness C_ijkl (--order stiffness), "
            "or with indices that run as x_i x_j y_k y_l (--order xxyy)"
        )
    return True


def _is_fully_symmetric(array: np.ndarray) -> bool:
    """A swap and a cycle generate every permutation."""
    axes = range(array.ndim)
    return len(set(array.shape)) == 1 and _keeps(array, (1, 0, *axes[2:]), (*axes[1:], 0))


def _keeps(array: np.ndarray, *permutations: Sequence[int]) -> bool:
    """Whether permuting the indices leaves the array as it is, but for noise."""
    check_size(array.size)
    values = np.empty(array.shape, dtype=object)
    for place, raw in np.ndenumerate(array):
        values[place] = exact(raw, f"entry {','.join(str(i + 1) for i in place)}")
    noise = Fraction(_NOISE) * max((abs(v) for v in values.flat if isinstance(v, Fraction)), default=0)
    gaps = (gap for axes in permutations for gap in (values - values.transpose(axes)).flat)
    return all(abs(gap) <= noise if isinstance(gap, Fraction) else gap == 0 for gap in gaps)
