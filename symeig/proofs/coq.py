"""Theorem 2.3 for all m and n as a Coq file, with its constants and tables taken from the package."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Mapping
from importlib.resources import files
from itertools import product
from string import Template
from typing import Any

import sympy

from symeig.arithmetic.scalars import to_sympy
from symeig.errors import InputError, quoted
from symeig.proofs.models import generic_tensor
from symeig.proofs.observed import PROBE, SHAPES, Observed
from symeig.proofs.typesetting import WIDTH
from symeig.proofs.variant import Variant
from symeig.tensors.entries import Index
from symeig.tensors.tensor import Tensor, orbit

STATEMENTS = (
    *("theorem-2.3", "part-1", "part-2", "part-3", "corollary", "all-shapes", "implementation"),
    *("equation-2.2", "equation-2.3", "equation-2.4", "proposition-2.2"),
)
MAX_NUMBER = 5000  # Coq writes the numbers of a ring in unary


def coq_file(statements: Iterable[str], variant: Variant) -> str:
    """The one file that proves all of `STATEMENTS`. Only Coq can say whether it does.

    A variant is not what the package computes, so its file is not held against the package.
    """
    for name in statements:
        if name not in STATEMENTS:
            raise InputError(f"the Coq file does not prove {quoted(name)}: it has {', '.join(STATEMENTS)}")
    if variant.without:
        raise InputError(f"the Coq file keeps every hypothesis, so it cannot drop {min(variant.without)}")
    terms = ["b " + " ".join(f"t{place}" for place in term) for term in variant.terms]
    formulas = {name: _formula(formula) for name, formula in variant.formulas.items()}
    sections = []
    if not variant.changes:
        sections = [_template("tables.v").template, *(_held(shape, formulas) for shape in SHAPES)]
    parts = (_template(name).template for name in ("definitions.v", "lemmas.v", "theorem.v"))
    text = Template("\n".join(parts)).substitute(
        formulas,
        product=f"({formulas['c']})" if variant.formulas["c"].is_Add else formulas["c"],
        terms=" + ".join(terms) or "0",
        divisor=_factor(to_sympy(variant.divisor)),
        held="".join(f"\n{section}" for section in sections),
    )
    return "\n".join(map(_wrapped, text.splitlines()))


def _template(name: str) -> Template:
    return Template((files("symeig.proofs") / "coq_sources" / name).read_text("utf-8"))


def _held(shape: tuple[int, int], formulas: dict[str, str]) -> str:
    """The lemmas that compare the file's definitions with what the package returns at one shape."""
    m, n = shape
    orbits = {index: number for number, index in enumerate(generic_tensor(shape, "a").entries, 1)}
    seen = Observed(Tensor(shape, orbits))
    lifted, size = seen.lifted, m + n
    original = {index: number for first, number in orbits.items() for index in orbit(first)}
    points = [f"({mu}, {_list(w)})" for mu, w in seen.discards]
    return _template("shape.v").substitute(
        m=m,
        n=n,
        size=size,
        original=_sparse(original),
        probe=_sparse(PROBE),
        lifted=_dense(lifted.entries, size),
        symmetrized=_dense(lifted.symmetrized_entries, size),
        points=f"[:: {'; '.join(points)}]",
        discards=f"[:: {'; '.join(str(gone).lower() for gone in seen.discards.values())}]",
        unknowns=" ".join(map(str, seen.w)),
        w=_list(seen.w),
        **{
            name: _list(getattr(seen, name))
            for name in ("weighted", "system", "probed", "forward", "recovered", "recovered_at_zero")
        },
        **formulas,
    )


def _sparse(entries: Mapping[Index, int]) -> str:
    cases = (f"{', '.join(str(t - 1) for t in index)} => {value}" for index, value in sorted(entries.items()))
    return f"fun i j k l => (match i, j, k, l with {' | '.join(cases)} | _, _, _, _ => 0 end)%N%:R"


def _dense(entries: Mapping[Index, Any], size: int) -> str:
    return _list(entries.get(index, 0) for index in product(range(1, size + 1), repeat=4))


def _list(values: Iterable[Any]) -> str:
    return f"[:: {'; '.join(_formula(to_sympy(value)) for value in values)}]".replace("[:: ]", "[::]")


def _formula(value: Any) -> str:
    """A rational function, which may hold square roots, in the notation of MathComp."""
    if value.is_Add:
        return " + ".join(map(_formula, value.as_ordered_terms())).replace("+ - ", "- ")
    if value.could_extract_minus_sign():
        return f"- {_formula(-value)}"
    top, bottom = sympy.fraction(value)
    if bottom != 1:
        return f"{_factor(top) if top.is_Add else _formula(top)} / {_factor(bottom)}"
    if value.is_Mul:
        return " * ".join(map(_factor, value.as_ordered_factors()))
    if value.is_Pow and value.exp.is_Rational and value.exp.q <= 2:
        base = _factor(value.base) if value.exp.q == 1 else f"(Num.sqrt ({_formula(value.base)}))"
        return base[1:-1] if value.exp.p == 1 else f"{base}^+{value.exp.p}"
    if value.is_Symbol or value.is_Integer and value <= MAX_NUMBER:
        return str(value)
    raise InputError(
        f"{quoted(value)} cannot be written for Coq: use square roots, and whole numbers up to {MAX_NUMBER}"
    )


def _factor(value: Any) -> str:
    text = _formula(value)
    return f"({text})" if " " in text else text


def _wrapped(line: str) -> str:
    indent = line[: len(line) - len(line.lstrip())] + "    "
    return textwrap.fill(
        line, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
