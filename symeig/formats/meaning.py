"""The one place where all that is said of a block is weighed: obeyed if it agrees, refused by name if not.

For each matter a flag decides. Else the block's own titles do, else what holds for the whole file, else
the file's name.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from symeig.arithmetic.scalars import positive
from symeig.errors import InputError, quoted
from symeig.formats import orders, units
from symeig.formats.hints import WARNING, Options
from symeig.formats.orders import Order
from symeig.formats.statements import Statement, statement
from symeig.formats.units import Density, Unit

T = TypeVar("T", bound=Hashable)
Scope = list[Statement]  # the nearest first

_KIND = "kind (stiffness or compliance)"
_KIND_FLAGS = "--compliance or --no-compliance"
_NO_UNITS_IN_A_NAME = r"\b(?:Pa|GP|bars?|psi|atm)\b"  # there they are as likely an element or a word
REMEDIES = {
    "notation": "--notation mandel or --notation voigt",
    "order": "--components voigt, or list them, as in --components 11,22,33,12,13,23",
    "factor": "--factor with what the numbers are to be multiplied by, which may be 1",
    "unit": "--unit",
}


@dataclass(frozen=True)
class Context:
    """All that a reader found beside a block. In each list of lines the nearest comes last."""

    own: Sequence[str] = ()
    outer: Sequence[str] = ()
    """Lines that hold for other blocks too."""
    after: Sequence[str] = ()
    """Lines below the block, which may be a caption or the start of something else."""
    letter: str = ""
    """C or S, where the numbers are named by one."""
    labels: Order | None = None
    """The order that the labels of the rows or columns give."""
    unit: str | None = None
    """What the format implies, or what a key states in unknown words. A known unit overrules it."""
    rescaled: bool = False
    """A script multiplies the numbers, so that a unit may be that before or after."""
    name: str | None = None
    density: Density | None = None


def _shown(said: Statement) -> str:
    return quoted(said.text, 70)


class Meaning:
    """What the numbers of a block mean. Each matter is settled when first asked for, and adds to `notes`."""

    def __init__(self, context: Context, options: Options):
        self.context, self.options = context, options
        self.notes: list[str] = []
        self._own, self._outer, self._after = (
            [statement(line) for line in reversed(lines) if line]
            for lines in (context.own, context.outer, context.after)
        )
        words = re.sub(r"(?:\.[a-z0-9]{1,4})+$|[_.]|-(?!\d)", " ", options.file_name)
        said = statement(re.sub(_NO_UNITS_IN_A_NAME, " ", words))
        self._file = replace(said, text=options.file_name, factor=None, unclear={})

    def _scopes(self) -> list[Scope]:
        return [self._own + self._after, self._outer, [self._file]]

    def _followed(self, said: Statement, what: str, remedy: str, *, loudly: bool = False) -> None:
        by_name = said is self._file
        source = f"{'the name' if by_name else 'the title'} {_shown(said)}"
        self.notes.append(WARNING * (loudly or by_name) + f"followed {source}{what}; {remedy} overrules it")

    def _agreed(self, matter: str, claims: Callable[[Statement], Any]) -> tuple[Any, Statement] | None:
        """The one claim of the nearest scope that makes any, and who makes it."""
        for scope in self._scopes():
            for said in scope:
                if matter in said.unclear:
                    raise InputError(
                        f"the {matter} in {_shown(said)} is not understood: say {REMEDIES[matter]}"
                    )
            made = {claim: said for said in reversed(scope) for claim in claims(said)}
            if len(made) > 1:
                one, other, *_ = made.values()
                raise _conflict(matter, one, other, REMEDIES[matter])
            if made:
                return made.popitem()
        return None

    @cached_property
    def compliance(self) -> bool:
        """Whether the numbers are a compliance. Words outweigh letters only with a unit on their side."""
        if self.options.compliance is not None:
            return self.options.compliance
        named = [replace(statement(f"{self.context.letter}ij"), text=self.context.letter)]
        own = named * bool(self.context.letter) + self._own
        by_name = self._file.words or self._file.letters
        for scope in (own, self._outer):
            if found := self._kind(scope):
                kind, said = found
                if by_name == {not kind}:
                    if not any(s.words or s.generic or s.units for s in scope):
                        raise _conflict(_KIND, said, self._file, _KIND_FLAGS)
                    self._followed(said, f", against the name {_shown(self._file)}", _KIND_FLAGS, loudly=True)
                return kind
        for said in self._after:
            if said.words == {True} or any(unit.inverse for unit in said.units):
                raise InputError(f"{_shown(said)} below the numbers may be about them: say {_KIND_FLAGS}")
        if by_name != {True}:
            return False
        if self._file.letters and not re.search("(?i)ij|complian", self.options.file_name):
            raise InputError(f"the name {_shown(self._file)} may be that of a compliance: say {_KIND_FLAGS}")
        if said_plainly := [s for s in own + self._outer + self._after if s.units]:
            raise _conflict(_KIND, said_plainly[0], self._file, _KIND_FLAGS)
        self._followed(self._file, ": read as a compliance", _KIND_FLAGS)
        return True

    @property
    def assumes_stiffness(self) -> bool:
        """Whether the numbers are taken for a stiffness only because nothing says what they are."""
        said = (one for scope in self._scopes() for one in scope)
        is_stated = any(one.words or one.letters or one.generic or one.units for one in said)
        return self.options.compliance is None and not is_stated and not self.context.letter

    def _kind(self, scope: Scope) -> tuple[bool, Statement] | None:
        """What one scope says of stiffness or compliance, and the line that decides."""
        with_unit = next((s for s in scope if len({unit.inverse for unit in s.units}) == 1), None)
        by_unit = with_unit.units[0].inverse if with_unit else None
        claims: list[tuple[bool, Statement]] = []
        for place, said in enumerate(scope):
            if len(kinds := said.words or said.letters) == 1:
                claims.append((min(kinds), said))
            elif kinds and not claims:
                raise InputError(f"the title {_shown(said)} allows two readings: say {_KIND_FLAGS}")
            elif said.generic and not claims and not (by_unit and with_unit in scope[: place + 1]):
                claims.append((False, said))
        if not claims and not by_unit:
            return None
        kind, said = claims[0] if claims else (True, with_unit or scope[0])
        rival = next((other for claim, other in claims if claim != kind), None)
        if with_unit and by_unit != kind:
            beside = not with_unit.generic or scope.index(with_unit) <= scope.index(said)
            if not said.words and not said.generic and (by_unit or (rival and rival.words)):
                # C for a compliance, or S for a stiffness
                kind, said, rival = not kind, rival or with_unit, said
            elif rival or by_unit or (beside and not said.words):
                raise _conflict(_KIND, said, rival or with_unit, _KIND_FLAGS)
            else:
                rival = with_unit
        elif rival and not with_unit:
            raise _conflict(_KIND, said, rival, _KIND_FLAGS)
        if rival:
            what = f": read as a {'compliance' if kind else 'stiffness'}, against {_shown(rival)}"
            self._followed(said, what, _KIND_FLAGS, loudly=True)
        elif kind and said.text != self.context.letter:
            self._followed(said, "", _KIND_FLAGS)
        return kind, said

    @cached_property
    def notation(self) -> str:
        """``"voigt"`` or ``"mandel"``."""
        if self.options.notation:
            return self.options.notation
        notation, said = self._agreed("notation", lambda said: said.notations) or ("voigt", self._file)
        if notation == "mandel":
            self._followed(said, "", REMEDIES["notation"])
        return notation

    def order(self, size: int) -> Order | None:
        """The order of the rows, if anything states it."""
        if self.options.components is not None:
            order = statement(f"order: {self.options.components}").order
            if order == orders.VOIGT or (order and len(order) == size):
                return orders.voigt(size) if order == orders.VOIGT else order
            raise InputError(f"--components must name each of {orders.written(orders.voigt(size))} once")
        labels = self.context.labels
        if labels and not any(said.order for said in self._own):
            return labels
        found = self._agreed("order", lambda said: [said.order] * (len(said.order or ()) == size))
        if found and labels and found[0] != labels:
            raise InputError(
                f"the labels give the order {orders.written(labels)}, and {_shown(found[1])} another: "
                f"say {REMEDIES['order']}"
            )
        if found and found[0] != orders.voigt(size) and not labels:
            self._followed(found[1], "", "--components")
        return found[0] if found else labels

    @property
    def program(self) -> Statement | None:
        """A line that names a program with an order of its own."""
        return next((said for scope in self._scopes() for said in scope if said.program), None)

    @cached_property
    def _unit(self) -> Unit | None:
        """That of the lines which speak of the numbers, and else one that is mentioned close by."""
        firm = [
            [said for said in scope if said.about_block] for scope in (self._own, self._after, self._outer)
        ]
        for scope in (*firm[:2], self._own, self._after, firm[2], [self._file]):
            found = [(unit, said) for said in scope for unit in said.units if unit.inverse == self.compliance]
            if not found:
                continue
            # Where one line gives the unit and another adds its power of ten, the power counts.
            unit, said = next(((u, s) for u, s in found if u.power and u.name == found[0][0].name), found[0])
            rivals = [
                s
                for u, s in found
                if s.about_block and u.size not in (unit.size, unit._replace(power=0).size)
            ]
            if (rival := next((s for s in rivals if s is not said), None)) and not self.options.unit:
                raise _conflict("unit", said, rival, REMEDIES["unit"])
            if rivals and not self.options.unit and not (self.compliance and unit.power):
                self.notes.append(
                    f"{WARNING}{_shown(said)} has two units, so neither is reported; see --unit"
                )
                return None
            return unit
        return None

    @cached_property
    def factor(self) -> Fraction:
        """What the numbers are to be multiplied by. A compliance takes in the power of ten of its unit."""
        if self.options.factor is not None:
            return positive(self.options.factor, "the factor")
        factor, said = self._agreed("factor", lambda said: [said.factor] * bool(said.factor)) or (1, None)
        # "S x 1000" mostly says what was done to the numbers, and "S (x 0.001)" what is yet to be done.
        if (
            said
            and factor != 1
            and (factor > 1) == self.compliance
            and not re.search("[:=]\\s*\\d", said.text)
        ):
            raise InputError(
                f"the factor in {_shown(said)} may have been applied, or be yet to apply: say "
                f"{REMEDIES['factor']}"
            )
        if said and factor != 1:
            self._followed(said, ": multiplied by its factor", "--factor", loudly=True)
        if self.compliance and self._unit and self._unit.power:
            self.notes.append(f"took the compliance in units of {self._unit}")
            return factor * Fraction(10) ** self._unit.power
        return Fraction(factor)

    @property
    def unit(self) -> str | None:
        """The unit of the stiffness, once the numbers have their `factor`."""
        if self.options.unit or self.context.rescaled:
            return self.options.unit
        if self._unit is None:
            return self.context.unit
        return self._unit.name if self.compliance or self.options.factor is not None else str(self._unit)

    @property
    def classes(self) -> frozenset[str]:
        """The crystal classes that the nearest scope names."""
        named = (frozenset().union(*(said.classes for said in scope)) for scope in self._scopes()[:2])
        return next(filter(None, named), frozenset())

    @property
    def classes_by_name(self) -> frozenset[str]:
        """Those in the file's name, which count only where the constants leave the class open."""
        return self._file.classes

    @property
    def has_unit_of_sheet(self) -> bool:
        """Whether the unit is a force per length."""
        return self._unit is not None and self._unit.name in units.OF_SHEETS

    @property
    def is_sheet(self) -> bool:
        """Whether the words or the unit are those of a two-dimensional material."""
        return self.has_unit_of_sheet or any(said.sheet for said in self._own + self._outer)

    @property
    def may_be_sheet(self) -> bool:
        """Whether a title has a word such as "sheet", which a rolled metal may be too."""
        return self.is_sheet or any(said.thin for said in self._own + self._outer)

    @property
    def name(self) -> str | None:
        """What the material is called."""
        return self.context.name or next(
            (said.name for said in self._own if said.name), self.options.material
        )


def _conflict(matter: str, one: Statement, other: Statement, remedy: str) -> InputError:
    if one is other:
        return InputError(f"the title {_shown(one)} allows two readings of the {matter}: say {remedy}")
    return InputError(
        f"{_shown(one)} and {_shown(other)} disagree on the {matter} of the numbers: say {remedy}"
    )


def leans_to_compliance(context: Context) -> bool:
    """Whether a block would be read as a compliance, to rank it among others."""
    try:
        return Meaning(context, Options()).compliance
    except InputError:
        return False
