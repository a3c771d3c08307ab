"""A spectrum with its pairs, in each format of ``symeig solve``. All are drawn from its JSON document."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from symeig.results import exact_text
from symeig.results.document import Detail, document
from symeig.results.nonreal import in_words
from symeig.table import Formula, Table, counted
from symeig.tensors.general import GeneralTensor
from symeig.tensors.tensor import Tensor

Record = dict[str, Any]
Spectrum = Any  # whose module imports this one
_POWER = re.compile(r"e([-+]\d+)")
_MU = Formula("mu", r"\mu")


def verdict(spectrum: Spectrum) -> str:
    """The counts and the guarantee on one line, then a line for each undecided thing and each note."""
    tensor = spectrum.tensor
    if isinstance(tensor, Tensor):
        about = "{}x{}".format(*tensor.shape)
    else:
        about = f"order {tensor.order}, dimension {tensor.dimension}"
    if isinstance(tensor, GeneralTensor) and not tensor.symmetric:
        about += f", mode {spectrum.mode}"
    counts = counted(len(spectrum), f"real {eigenvalue_noun(spectrum)}")
    isolated = sum(pair.isolated for pair in spectrum.pairs)
    if families := sum(eigenvalue.family_dimension > 0 for eigenvalue in spectrum):
        counts += f", {families} with a family of pairs, and {counted(isolated, 'isolated pair')}"
    else:
        counts += f" on {counted(isolated, 'pair')}"
    if spectrum.nonreal is not None:
        counts += f", and {counted(len(spectrum.nonreal), 'nonreal solution')}"
    claim = "incomplete" if spectrum.undecided else "proved complete"
    reasons = [f"undecided: {reason}" for reason in spectrum.undecided]
    reasons += [f"note: {note}" for note in spectrum.notes]
    return "\n".join([f"{counts}: {claim} ({about}, {spectrum.method})", *reasons])


def eigenvalue_noun(spectrum: Spectrum) -> str:
    tensor = spectrum.tensor
    if isinstance(tensor, GeneralTensor):
        return f"{tensor.kind}-eigenvalue"
    return ("M" if isinstance(tensor, Tensor) else "Z" if tensor.B is None else "B") + "-eigenvalue"


def listing(spectrum: Spectrum, detail: Detail, format: str) -> str:
    content = document(spectrum, detail)
    if format == "json":
        return json.dumps(content)
    tensor = spectrum.tensor
    sizes = dict(zip("xy", tensor.shape if isinstance(tensor, Tensor) else [tensor.dimension]))
    if format == "csv":
        return _flat_table(content, sizes, detail).csv()
    values = content["eigenvalues"]
    nonreal = [_nonreal_table(content, sizes)] if content.get("nonreal") else []
    if format == "text" and not values:
        return "\n\n".join([verdict(spectrum), *(table.text() for table in nonreal)])
    tables = [replace(_pair_table(values, sizes), caption=verdict(spectrum))]
    if detail.weights:
        caption = f"The lifted pairs, for alpha = {content['alpha']} and beta = {content['beta']}"
        tables.append(replace(_lifted_table(values, sum(sizes.values())), caption=caption))
    if detail.exact:
        tables += _exact_tables(spectrum, values)
    parts = [table.latex() if format == "latex" else table.text() for table in tables + nonreal]
    return "\n\n".join(parts + (list(_exact_vectors(values)) if detail.exact_vectors else []))


def _numbered(values: list[Record]) -> Iterator[tuple[str, Record, Record]]:
    """Each pair after its label, such as 3.2 for the second pair of the third value, and that value."""
    for number, value in enumerate(values, 1):
        for place, pair in enumerate(value["pairs"], 1):
            yield f"{number}.{place}", value, pair


def _headings(sizes: dict[str, int]) -> list[str]:
    return [Formula(f"{v}{i}", f"{v}_{{{i}}}") for v, size in sizes.items() for i in range(1, size + 1)]


def _components(pair: Record) -> list[Any]:
    return pair["x"] + pair.get("y", [])


def _sort(pair: Record) -> list[str]:
    return ["", ""] if pair["kind"] is None else [pair["kind"], str(pair["index"])]


def _pair_table(values: list[Record], sizes: dict[str, int]) -> Table:
    """For reading: a value is given once, and a column that would say nothing is left out."""
    families = any(value["family_dimension"] for value in values)
    multiples = any(pair["multiplicity"] not in (None, 1) for _, _, pair in _numbered(values))
    indices = not values or any(pair["kind"] for _, _, pair in _numbered(values))
    rows = []
    for label, value, pair in _numbered(values):
        first = label.endswith(".1")
        row = [label, value["value"] if first else ""]
        if families:
            row += [str(value["family_dimension"]) if first else "", "yes" if pair["isolated"] else "no"]
        row += _sort(pair) * indices + [str(pair["multiplicity"] or "")] * multiples
        rows.append(row + _components(pair))
    header = ["pair", "value", *["family dimension", "isolated"] * families, *["kind", "index"] * indices]
    return Table([*header, *["multiplicity"] * multiples, *_headings(sizes)], rows)


def _nonreal_table(content: Record, sizes: dict[str, int]) -> Table:
    def cell(disc: dict[str, str] | None) -> str:
        text = in_words(disc)
        return Formula(text, _POWER.sub(lambda e: rf" \times 10^{{{int(e[1])}}}", text)) if disc else text

    rows = [
        [str(number), *map(cell, [pair["value"], *_components(pair)])]
        for number, pair in enumerate(content["nonreal"], 1)
    ]
    caption = (
        f"The nonreal solutions, each number within a unit of its last place; {content['normalization']}"
    )
    if not all(pair["normalized"] for pair in content["nonreal"]):
        caption += "\nThose with the value none cannot be normalised; their first nonzero components are 1"
    return Table(["solution", "value", *_headings(sizes)], rows, caption)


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
        row += [json.dumps(pair["isolated"]), *_sort(pair)]
        row += [str(pair["multiplicity"] or ""), *_components(pair)]
        if detail.weights:
            row += [pair["mu"], *pair["w"]]
        if detail.exact:
            row += [*value["isolating_interval"], exact_text.polynomial_in_t(value["minimal_polynomial"])]
        rows.append(row)
    return _with_nonreal(header, rows, content, sizes) if "nonreal" in content else Table(header, rows)


def _with_nonreal(header: list[str], rows: list[list[str]], content: Record, sizes: dict[str, int]) -> Table:
    """The columns of numbers hold real parts, and further ones their imaginary parts and radii."""
    names = ["value", *_headings(sizes)]
    more = ["real", "normalized", *(f"{name}_{part}" for part in ("im", "radius") for name in names)]
    rows = [[*row, "true", "true", *["0"] * len(names), *[""] * len(names)] for row in rows]
    for pair in content["nonreal"]:
        cells = {"guarantee": content["guarantee"], "family_dimension": "0", "isolated": "true"}
        cells |= {"multiplicity": "1", "real": "false", "normalized": json.dumps(pair["normalized"])}
        for name, disc in zip(names, [pair["value"], *_components(pair)]):
            if disc:
                cells |= {name: disc["re"], f"{name}_im": disc["im"], f"{name}_radius": disc["radius"]}
        rows.append([cells.get(column, "") for column in header + more])
    return Table(header + more, rows)
