"""Tensors typed as mathematics: a form in x1, y1, ..., or a formula in the indices. Nothing is evaluated.

Both widen the grammar of `expression` by products without a sign, as in ``3 x1^2 y2^2``.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

import numpy as np

from symeig.arithmetic.expression import EXPANSION_BUDGET, UNSIGNED_DECIMAL, Parser
from symeig.arithmetic.scalars import Scalar, normal
from symeig.errors import InputError, LimitError, quoted
from symeig.formats.text.markup import Rules, plain, rewritten
from symeig.limits import MAX_DIMENSION, MAX_ORDER, check_shape, check_symmetric_size
from symeig.tensors.entries import label
from symeig.tensors.symmetric import SymmetricTensor, permutation_count
from symeig.tensors.tensor import Tensor, orbit

MAX_LENGTH = 1_000_000  # characters
MAX_STEPS = 4_000_000  # products of two terms in a form, or tokens read over all entries of a formula

Monomial = tuple[tuple[str, int], ...]  # its variables, ascending, with repeats

_VARIABLE = re.compile(r"([xy])([0-9]+)")
_TOKEN = re.compile(rf"{UNSIGNED_DECIMAL}|[xy][0-9]+|(?:(?![xy][0-9])\w)+|\*\*|\S")
_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_SPELLINGS: Rules = [
    (r"(?m)^[ \t]*[#%].*", ""),
    (r"\\(?:begin|end)\{(?:equation|align|aligned|split|multline)\*?\}|\\\\|&|\\q?quad|\\[Bb]igg?[lr]?", " "),
    (r"\\(?:cdot|times)|[\u00d7\u00b7\u22c5]", "*"),
    (rf"\\[dt]?frac\s*{_GROUP}\s*{_GROUP}", r"((\1)/(\2))"),
    (r"\u221a\s*([0-9]+)(?![0-9.])", r" sqrt(\1)"),
    (r"\u221a", " sqrt"),
    (r"(?:\\?delta|\u03b4)_\{?([a-z]),?([a-z])\}?", r" delta(\1,\2)"),
    (r"([a-z])_(?:\{\s*([0-9]+)\s*\}|([0-9]+))", lambda found: f"{found[1]}{found[2] or found[3]} "),
    (r"(?<![A-Za-z])([xy])(?:\(([0-9]+)\)|\[([0-9]+)\])", r"\1\2\3 "),
    (r"\\(?=[A-Za-z])", " "),
    (r"[.,;]\s*\Z", ""),
]
_BRACKETS = str.maketrans("{[]}", "(())")
_INDEX = r"[a-z][0-9]{0,2}"
_ENTRY = re.compile(rf"\s*([A-Za-z])(?:_?\(|_)((?:[\s,]*{_INDEX}){{3,{MAX_ORDER}}})\s*\)?\s*")
_FORM_NAME = re.compile(r"\s*[^\W\d]\w*\s*(?:\([xy\s,;0-9]*\))?\s*")


def read_formula(
    text: str, shape: Sequence[int] | None = None, *, symmetrize: bool = False, order: str | None = None
) -> Tensor | SymmetricTensor | None:
    """The tensor that the whole text describes, or None if the text is neither a form nor a formula.

    `shape` is (m, n), or for a symmetric tensor (d,). `symmetrize` and `order` bear on a formula.

    >>> read_formula("f(x, y) = 3 x1^2 y1^2 - 2 x1 x2 y1^2")
    Tensor((2, 1), {(1, 1, 1, 1): '3', (1, 1, 2, 1): '-1'})
    >>> read_formula("a_ijkl = 1/(i+j+k+l)", (1, 2))
    Tensor((1, 2), {(1, 1, 1, 1): '1/4', (1, 1, 1, 2): '1/5', (1, 2, 1, 2): '1/6'})
    """
    if len(text) > MAX_LENGTH or text.count("=") > 1 or text.lstrip().startswith('{"'):
        return None
    head, equals, body = rewritten(plain(text), _SPELLINGS).translate(_BRACKETS).rpartition("=")
    head = head.removesuffix(":")
    is_form = any(map(_VARIABLE.fullmatch, _TOKEN.findall(body))) and re.search(r"[*^]|[xy]\d+\s*[xy]", body)
    if is_form and (not equals or _FORM_NAME.fullmatch(head)) and not re.search(r'[,;:"]', body):
        if order in ("xxyy", "stiffness"):
            raise InputError(f"--order {order} does not apply to a form")
        return _from_form(body, shape)
    if entry := _ENTRY.fullmatch(head):
        return _from_formula(entry[1], re.findall(_INDEX, entry[2]), body, shape, symmetrize, order)
    return None


class _Polynomial(dict[Monomial, Scalar]):
    """A polynomial in x and y that has at least one term with a variable."""

    def __neg__(self) -> _Polynomial:
        return _Polynomial({monomial: -value for monomial, value in self.items()})


def _terms(value: Any) -> Mapping[Monomial, Scalar]:
    return value if isinstance(value, _Polynomial) else {(): value}


def _collected(terms: Mapping[Monomial, Scalar]) -> Any:
    kept = _Polynomial({monomial: known for monomial, value in terms.items() if (known := normal(value))})
    return kept if any(kept) else kept.get((), Fraction(0))


class _Printed(Parser):
    """The grammar with products that have no sign."""

    def __init__(self, tokens: Sequence[str]):
        super().__init__("")
        self.pending += reversed(tokens)

    def product(self) -> Any:
        value, divided = self.signed(), False
        while True:
            operator, following = self.take("*", "/"), self.pending[-1]
            if not operator and re.match(r"\.?\d", following):
                raise InputError(f"the number {quoted(following)} has no operator before it")
            if not operator and following != "(" and not following.isidentifier():
                return value
            bracketed = "".join(reversed(self.pending[-3:]))
            if not operator and re.fullmatch(r"\([\d.]+\)", bracketed):
                raise InputError(f"{quoted(bracketed)} may number the equation: take it out, or write a *")
            factor = self.signed()
            if divided and not operator and not isinstance(factor, _Polynomial):
                raise InputError(f"brackets must show whether {quoted(following)} is part of the divisor")
            value = self.times(value, self.inverse(factor) if operator == "/" else factor)
            divided = operator == "/"


class _Form(_Printed):
    """Its values are scalars, or polynomials in x and y."""

    def __init__(self, tokens: Sequence[str]):
        super().__init__(tokens)
        self.budget = EXPANSION_BUDGET + 8 * len(tokens)
        self.steps = 0
        self.sizes = {"x": 0, "y": 0}

    def sum(self) -> Any:
        total: dict[Monomial, Scalar] = defaultdict(Fraction)
        while True:
            for monomial, value in _terms(self.product()).items():
                total[monomial] += value
            if self.pending[-1] not in ("+", "-"):
                return _collected(total)

    def atom(self) -> Any:
        token = self.pending[-1]
        if token.lower() in ("x", "y") or re.fullmatch(r"[XY]\d+", token):
            raise InputError(f"{quoted(token)} is no variable: they are x1, x2, ... and y1, y2, ...")
        if not (variable := _VARIABLE.fullmatch(token)):
            is_letter = len(token) == 1 and token.isalpha()  # t(x1 + x2) is a product, not a function
            return self.name(self.pending.pop()) if is_letter else super().atom()
        self.pending.pop()
        if len(token) > 4 or not 1 <= (index := int(variable[2])) <= MAX_DIMENSION:
            raise InputError(f"the index of {quoted(token)} is not between 1 and {MAX_DIMENSION}")
        self.sizes[variable[1]] = max(self.sizes[variable[1]], index)
        return _Polynomial({((variable[1], index),): Fraction(1)})

    def times(self, left: Any, right: Any) -> Any:
        first, second = _terms(left), _terms(right)
        self.steps += 8 * len(first) * len(second)
        if self.steps > MAX_STEPS or max(map(len, first)) + max(map(len, second)) > MAX_ORDER:
            raise LimitError(f"its expansion is past the limit on size, or on the degree ({MAX_ORDER})")
        total: dict[Monomial, Scalar] = defaultdict(Fraction)
        for (u, a), (v, b) in product(first.items(), second.items()):
            total[tuple(sorted(u + v))] += super().times(a, b)
        return _collected(total)

    def inverse(self, value: Any) -> Any:
        if isinstance(value, _Polynomial):
            raise InputError("a variable may not stand in a divisor")
        return super().inverse(value)

    def root(self, base: Any, degree: int) -> Any:
        if isinstance(base, _Polynomial):
            raise InputError("a variable may not stand in a root")
        return super().root(base, degree)

    def circular(self, function: str) -> Any:
        try:
            return super().circular(function)
        except TypeError:
            raise InputError(f"a variable may not stand in {function}") from None


def _from_form(text: str, shape: Sequence[int] | None) -> Tensor | SymmetricTensor:
    parser = _Form(_TOKEN.findall(text))
    try:
        terms = {monomial: value for monomial, value in _terms(parser.whole()).items() if value != 0}
    except InputError as error:
        place = "".join(reversed(parser.pending[-8:]))
        raise type(error)(
            f"cannot read the form{f' before {quoted(place)}' * bool(place)}: {error}"
        ) from None
    used = tuple(parser.sizes.values()) if parser.sizes["y"] else (parser.sizes["x"],)
    if not parser.sizes["x"]:
        raise InputError("the form has no x: a symmetric tensor's variables are x1, x2, ...")
    if len(used) == 1 and shape is not None and len(set(shape)) == 1:
        shape = shape[:1]
    if shape is not None and (len(shape) != len(used) or any(a < b for a, b in zip(shape, used))):
        raise InputError(f"the form's variables need the shape {_times(used)}, not {_times(shape)}")
    sizes = tuple(shape or used)
    notes = [] if shape else [f"took the shape {_times(sizes)} from the highest indices (--shape changes it)"]
    if names := sorted(parser.parameters - {"pi", "\u03c0"}):
        notes.append(f"took {', '.join(names)} for parameters")
    degree = max(map(len, terms), default=4)
    wanted = "xxyy" if len(sizes) == 2 else "x" * degree
    entries = {}
    for monomial, value in terms.items():
        if "".join(letter for letter, _ in monomial) != wanted:
            term = "*".join(f"{letter}{index}" for letter, index in monomial) or "no variable"
            need = "degree 2 in x and 2 in y" if len(sizes) == 2 else f"the same degree, {degree}"
            raise InputError(f"the form has a term in {term}, but every term must have {need}")
        index = tuple(index for _, index in monomial)
        if len(sizes) == 2:
            index = index[0], index[2], index[1], index[3]
        entries[index] = value / (len(orbit(index)) if len(sizes) == 2 else permutation_count(index))
    if len(sizes) == 2:
        return Tensor(sizes, entries, notes=notes)
    if degree < 3:
        raise InputError(f"the form has degree {degree} in x and has no y; a tensor's has degree 3 or more")
    return SymmetricTensor(degree, sizes[0], entries, notes=notes)


def _times(sizes: Sequence[int]) -> str:
    return "x".join(map(str, sizes))


class _Entry(_Printed):
    """The formula at one choice of the indices."""

    def __init__(self, tokens: Sequence[str], indices: Mapping[str, int]):
        super().__init__(tokens)
        self.indices = indices

    def atom(self) -> Any:
        if self.pending[-1] in self.indices:
            return Fraction(self.indices[self.pending.pop()])
        if not (function := self.take("delta", "abs", "min", "max")):
            return super().atom()
        self.expect("(")
        values = [self.nested(self.sum)]
        while self.take(","):
            values.append(self.nested(self.sum))
        self.expect(")")
        if not all(isinstance(value, Fraction) for value in values):
            raise InputError(f"{function} takes only rational numbers")
        if (function == "abs") != (len(values) == 1):
            raise InputError(f"{function} takes {'one number' if function == 'abs' else 'two or more'}")
        return {"delta": Fraction(len(set(values)) == 1), "abs": abs(values[0])}.get(
            function, min(values) if function == "min" else max(values)
        )


def _from_formula(
    letter: str, names: list[str], text: str, shape: Sequence[int] | None, symmetrize: bool, order: str | None
) -> Tensor | SymmetricTensor:
    if len(set(names)) < len(names):
        raise InputError("a formula must give every entry, so its indices must be different letters")
    if letter in "sS":
        raise InputError(f"the letter {letter} stands for a compliance, which a formula cannot give: use a")
    if shape is None:
        raise InputError("a formula needs the shape: --shape 3x3, or for a symmetric tensor --shape 3")
    if is_symmetric := len(shape) == 1 or len(names) != 4 or order == "symmetric":
        if len(set(shape)) > 1:
            raise InputError(f"a symmetric tensor has one dimension, not the shape {_times(shape)}")
        sides = [check_symmetric_size(len(names), shape[0])[1]] * len(names)
    else:
        m, n = check_shape(shape)
        sides = [m, m, n, n] if order == "xxyy" else [m, n, m, n]
    tokens = []
    for token in _TOKEN.findall(text):
        factors = re.findall(_INDEX, token)  # ij is i times j
        is_product = "".join(factors) == token and set(factors) <= set(names) and token not in ("min", "sin")
        tokens += factors if is_product else [token]
    if prod(sides) * len(tokens) > MAX_STEPS:
        raise LimitError(f"a formula this long for {prod(sides)} entries is past the limit on size")
    array = np.empty(sides, dtype=object)
    parameters: set[str] = set()
    for place in np.ndindex(*sides):
        index = [i + 1 for i in place]
        parser = _Entry(tokens, dict(zip(names, index)))
        try:
            array[place] = parser.whole()
        except InputError as error:
            raise type(error)(f"cannot read the formula at {label(index, letter)}: {error}") from None
        parameters |= parser.parameters - {"pi", "\u03c0"}
    notes = [f"took {', '.join(sorted(parameters))} for parameters"] * bool(parameters)
    if is_symmetric:
        whole = SymmetricTensor.from_array(array, symmetrize=symmetrize)
        return SymmetricTensor(whole.order, whole.dimension, whole.entries, notes=[*whole.notes, *notes])
    # A stiffness has the form of its symmetrised array.
    tensor = Tensor.from_array(
        array, symmetrize=symmetrize or order == "stiffness", order="xxyy" if order == "xxyy" else "xyxy"
    )
    return Tensor(tensor.shape, tensor.entries, notes=[*tensor.notes, *notes])
