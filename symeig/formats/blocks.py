"""The tensors that a file offers, and the choice among them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from copy import copy
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from symeig.errors import InputError, LimitError, quoted
from symeig.formats.hints import WARNING
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

AnyTensor: TypeAlias = Tensor | SymmetricTensor | GeneralTensor

MAX_STACK = 100_000
LISTED = 6  # blocks in a message


class Rank(IntEnum):
    """Unasked, only the best rank in a file is read."""

    BEST = 0
    SECOND = 1
    THIRD = 2
    ON_REQUEST = 3


@dataclass(frozen=True)
class Block:
    """A part of a file that may be read as a tensor. A fault in it shows only when it is built."""

    label: str
    build: Callable[[list[str]], AnyTensor]  # takes the notes so far
    rank: Rank = Rank.BEST
    content: Hashable = None  # where given, a block that repeats it is no rival
    name: str | None = None  # of the material, the row or the phase, as the file gives it


@dataclass(frozen=True)
class Contents:
    """The blocks of a file. Those of a `stack` belong together; otherwise they are rivals."""

    blocks: Sequence[Block]
    stack: bool = False
    refusal: str = "there is no stiffness"  # the reason, where all blocks are on request
    notes: Sequence[str] = ()  # that hold for every block

    def __post_init__(self) -> None:
        check_stack(len(self.blocks))

    def choose(self, wanted: int | str | None, *, several: bool) -> list[int]:
        """The places of the blocks to read: one, unless the caller takes `several`."""
        places = self._best() if wanted in (None, "all") else self._named(str(wanted))
        if len(places) == 1 or (several and (self.stack or wanted == "all")):
            return places
        what = "a stack of {} tensors" if self.stack else "{} equally good readings"
        every = ", or take them all (--block all)" if several else ""
        raise InputError(
            f"the file holds {what.format(len(places))}: {self._listing(places)}. "
            f"Choose one by number or name (--block {places[0] + 1}){every}"
        )

    def passed_over(self, places: Sequence[int]) -> list[str]:
        """A warning of the materials in a stack that have no block among those chosen."""
        chosen = {self.blocks[place].name for place in places}
        names = [block.name for block in self.blocks if block.rank < Rank.ON_REQUEST and block.name]
        left = [name for name in dict.fromkeys(names) if name not in chosen] if None not in chosen else []
        shown = ", ".join([*map(quoted, left[:LISTED]), *["..."] * (len(left) > LISTED)])
        return [f"{WARNING}left out {shown}; --block takes one by name"] * bool(self.stack and left)

    def _best(self) -> list[int]:
        best = min(block.rank for block in self.blocks)
        if best == Rank.ON_REQUEST:
            everything = self._listing(range(len(self.blocks)))
            raise InputError(
                f"{self.refusal}: {everything}. To read a block all the same, name it (--block 1)"
            )
        firsts: dict[Hashable, int] = {}
        for place, block in enumerate(self.blocks):
            if block.rank == best:
                firsts.setdefault(place if block.content is None else block.content, place)
        return list(firsts.values())

    def _named(self, wanted: str) -> list[int]:
        everything = range(len(self.blocks))
        if wanted.isdecimal():
            places = [place for place in everything if str(place + 1) == wanted]
        else:
            places = [place for place in everything if self.blocks[place].label == wanted]
            places = places or [p for p in everything if wanted.lower() in self.blocks[p].label.lower()]
        places = [p for p in everything if self.blocks[p].name == wanted and not wanted.isdecimal()] or places
        if not places:
            raise InputError(f"there is no block {quoted(wanted)}; the file has {self._listing(everything)}")
        return places

    def _listing(self, places: Sequence[int]) -> str:
        shown = [f"[{place + 1}] {self.blocks[place].label}" for place in places[:LISTED]]
        return "; ".join(shown + ["..."] * (len(places) > LISTED))


def best_of(blocks: Sequence[Block]) -> list[Block]:
    """Those of the best rank."""
    best = min(block.rank for block in blocks)
    return [block for block in blocks if block.rank == best]


def check_stack(count: int) -> None:
    """Refuse a stack that is past the limit."""
    if count > MAX_STACK:
        raise LimitError(f"the stack has {count} tensors; the limit is {MAX_STACK}")


def broken(label: str, reason: str, name: str | None = None) -> Block:
    """A block that keeps its place among the others, though it cannot be read."""

    def build(notes: list[str]) -> AnyTensor:
        raise InputError(reason)

    return Block(label, build, name=name)


def remade(
    tensor: AnyTensor, notes: Sequence[str], change: Callable[[object], object] | None = None
) -> AnyTensor:
    """A plain tensor with other notes and, if `change` is given, other entries."""
    if change is None:  # a large tensor is slow to check again
        tensor = copy(tensor)
        tensor._notes = tuple(notes)
        return tensor
    entries = {index: change(value) for index, value in tensor.entries.items()}
    if isinstance(tensor, Tensor):
        return Tensor(tensor.shape, entries, notes=notes)
    if isinstance(tensor, GeneralTensor):
        order, size = tensor.order, tensor.dimension
        return GeneralTensor(order, size, entries, tensor.B, symmetric=tensor.symmetric, notes=notes)
    return SymmetricTensor(tensor.order, tensor.dimension, entries, tensor.B, notes=notes)
