"""A spectrum with its pairs, in each format of ``symeig solve``. All are drawn from its JSON document."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from symeig.report import exact_text
from symeig.report.document import Detail, document
from symeig.results.spectrum import Spectrum, verdict
from symeig.table import Formula, Table
from symeig.tensors.tensor import Tensor

Record = dict[str, Any]
_MU = Formula("mu", r"\mu")


def listing(spectrum: Spectrum, detail: Detail, format: str) -> str:
    content = document(spectrum, detail)
    if format == "json":
        return json.dumps(content)
    tensor = spectrum.tensor
    sizes = dict(zip("xy", tensor.shape if isinstance(tensor, Tensor) else [tensor.dimension]))
    if format == "csv":
        return _flat_table(content, sizes, detail).csv()
    values = content["eigenvalues"]
    if format == "text" and not values:
        return verdict(spectrum)
    tables = [replace(_pair_table(values, sizes), caption=verdict(spectrum))]
    if detail.weights:
        caption = f"The lifted pairs, for alpha = {content['alpha']} and beta = {content['beta']}"
        tables.append(replace(_lifted_table(values, sum(sizes.values())), caption=caption))
    if detail.exact:
        tables += _exact_tables(spectrum, values)
    parts = [table.latex() if format == "latex" else table.text() for table in tables]
    return "\n\n".join(parts + (list(_exact_vectors(values)) if detail.exact_vectors else []))


def _numbered(values: list[Record]) -> Iterator[tuple[str, Record, Record]]:
    """Each pair after its label, such as 3.2 for the second pair of the third value, and that value."""
    for number, value in enumerate(values, 1):
        for place, pair in enumerate(value["pairs"], 1):
            yield f"{number}.{place}", value, pair


def _headings(sizes: dict[str, int]) -> list[str]:
    return [Formula(f"{v}{i}", f"{v}_{{{i}}}") for v, size in sizes.items() for i in range(1, size + 1)]


def _components(pair: Record) -> list[str]:
    return pair["x"] + pair.get("y", [])


def _pair_table(values: list[Record], sizes: dict[str, int]) -> Table:
    """For reading: a value is given once, and a column that would say nothing is left out."""
    families = any(value["family_dimension"] for value in values)
    multiples = any(pair["multiplicity"] not in (None, 1) for _, _, pair in _numbered(values))
    rows = []
    for label, value, pair in _numbered(values):
        first = label.endswith(".1")
        row = [label, value["value"] if first else ""]
        if families:
            row += [str(value["family_dimension"]) if first else "", "yes" if pair["isolated"] else "no"]
        row += [pair["kind"], str(pair["index"]), *[str(pair["multiplicity"] or "")] * multiples]
        rows.append(row + _components(pair))
    header = ["pair", "value", *["family dimension", "isolated"] * families, "kind", "index"]
    return Table([*header, *["multiplicity"] * multiples, *_headings(sizes)], rows)


def _lifted_table(values: list[Record], size: int) -> Table:
    rows = [[label, pair["mu"], *pair["w"]] for label, _, pair in _numbered(values)]
    return Table(["pair", _MU, *_headings({"w": size})], rows)


def _exact_tables(spectrum: Spectrum, values: list[Record]) -> list[Table]:
    """Conjugate values share their polynomial, which can fill pages, so each is given once."""
    names: dict[tuple[str, ...], str] = {}
    rows = []
    for number, (eigenvalue, value) in enumerate(zip(spectrum, values), 1):
        k = len(names) + 1
        name = names.setdefault(tuple(value["minimal_polynomial"]), Formula(f"p{k}", f"p_{{{k}}}"))
        rows.append(
            [str(number), name, *value["isolating_interval"], exact_text.closed_form(eigenvalue.value)]
        )
    polynomials = [[name, str(len(p) - 1), exact_text.polynomial_in_t(p)] for p, name in names.items()]
    caption = "Each value is the only root of its minimal polynomial in its interval"
    return [
        Table(["value", "root of", "from", "to", "closed form"], rows, caption),
        Table(["name", "degree", "minimal polynomial"], polynomials),
    ]


def _exact_vectors(values: list[Record]) -> Iterator[str]:
    for label, _, pair in _numbered(values):
        field = pair["exact"]
        low, high = field["interval"]
        lines = [
            f"Pair {label} up to scale, where t is the root from {low} to {high} of",
            f"  {exact_text.polynomial_in_t(field['modulus'])}",
        ]
        for name in "xy":
            lines += [
                f"  {name}{i} = {exact_text.polynomial_in_t(p)}" for i, p in enumerate(field.get(name, ()), 1)
            ]
        yield "\n".join(lines)


def _flat_table(content: Record, sizes: dict[str, int], detail: Detail) -> Table:
    """For programs: every row stands alone, and the columns depend on the options only."""
    header = ["value", "guarantee", "family_dimension", "isolated", "kind", "index", "multiplicity"]
    header += _headings(sizes)
    if detail.weights:
        header += ["mu", *_headings({"w": sum(sizes.values())})]
    if detail.exact:
        header += ["interval_from", "interval_to", "minimal_polynomial"]
    rows = []
    for _, value, pair in _numbered(content["eigenvalues"]):
        row = [value["value"], content["guarantee"], str(value["family_dimension"])]
        row += [json.dumps(pair["isolated"]), pair["kind"], str(pair["index"])]
        row += [str(pair["multiplicity"] or ""), *_components(pair)]
        if detail.weights:
            row += [pair["mu"], *pair["w"]]
        if detail.exact:
            row += [*value["isolating_interval"], exact_text.polynomial_in_t(value["minimal_polynomial"])]
        rows.append(row)
    return Table(header, rows)
