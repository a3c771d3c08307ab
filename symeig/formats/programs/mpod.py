"""The files of the Material Properties Open Database, which are CIF with a loop of tensor entries."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.text import constants
from symeig.formats.text.listings import Entry
from symeig.formats.text.markup import ERROR_BAR
from symeig.formats.text.numerals import no_number, read_number
from symeig.formats.text.rows import is_number

SIGN = re.compile(r"(?m)^[ \t]*_prop_(?:data_label|elastic_\w+)\b")

_TOKEN = re.compile(r"""'(.*?)'(?=\s|$)|"(.*?)"(?=\s|$)|(#.*)|(\S+)""")
_ELASTIC = re.compile(r"_prop_elastic_(stiffness|compliance)_[cs]ij[A-Z]?")
_LABEL, _INDEX, _VALUE = "_prop_data_label", "_prop_data_tensorial_index", "_prop_data_value"
# The files leave their units to the database's dictionary.
_UNITS = {"stiffness": "GPa", "compliance": "10^-3 1/GPa"}
_POINT_GROUPS = {
    "cubic": r"23|m-?3m?|432|-43m",
    "hexagonal": r"-?(?:6|10|12).*|(?:\u221e|inf).*",
    "trigonal": r"-?3.*",
    "tetragonal": r"-?4.*",
}

Item = tuple[int, dict[str, str]]  # a row of a loop, with its line


def read_mpod(text: str, options: Options) -> Contents:
    """A block for each elastic property under each set of conditions."""
    options.allow("an MPOD file, which says what it holds", "factor")
    tags: dict[str, str] = {}
    items = list(_items(text, tags))
    kinds = {label: found[1] for tag, label in tags.items() if (found := _ELASTIC.fullmatch(tag))}
    groups: dict[tuple[str, str], list[Item]] = {}
    for line, item in items:
        if item.get(_LABEL) in kinds:
            stated = (
                f"{tag.rpartition('_')[2]} {v}"
                for tag, v in item.items()
                if "_conditions_" in tag and v != "?"
            )
            groups.setdefault((item[_LABEL], ", ".join(stated)), []).append((line, item))
    if not groups:
        raise InputError("the MPOD file gives no elastic stiffness or compliance")
    phase = next(
        (tags[tag] for tag in ("_phase_name", "_chemical_formula_sum") if tags.get(tag, "?") != "?"), None
    )
    group = tags.get("_prop_symmetry_point_group_name_H-M") or tags.get("_symmetry_point_group_name_H-M", "")
    classes = [
        name for name, pattern in _POINT_GROUPS.items() if re.fullmatch(pattern, group.replace(" ", ""))
    ]
    density = units.density_in([f"density {ERROR_BAR.sub('', tags.get('_phase_density', ''))} kg/m^3"])
    blocks = []
    for (label, conditions), own in groups.items():
        kind = kinds[label]
        rivals = [key for key in groups if kinds[key[0]] == kind]
        parts = [
            phase,
            label * (len({key[0] for key in rivals}) > 1),
            conditions * (len({key[1] for key in rivals}) > 1),
        ]
        name = ", ".join(filter(None, parts)) or None
        context = Context(
            [*classes[:1], f"unit: {_UNITS[kind]}"], letter="CS"[kind == "compliance"], name=name
        )
        build = partial(_build, own, replace(context, density=density), options)
        rank = Rank.SECOND if kind == "compliance" else Rank.BEST
        blocks.append(Block(", ".join(filter(None, [label, conditions])), build, rank, name=name))
    return Contents(blocks, stack=True)


def _items(text: str, tags: dict[str, str]) -> Iterator[Item]:
    """The rows of the loops of tensor entries, one on each line. The single values go into `tags`."""
    heads: list[str] | None = None
    in_heads = in_text = False
    for number, line in enumerate(text.split("\n"), 1):
        in_text ^= line.startswith(";")
        words = [found[found.lastindex or 1] for found in _TOKEN.finditer(line[:2000]) if not found[3]]
        if in_text or line.startswith(";") or not words:
            continue
        if words == ["loop_"]:
            heads, in_heads = [], True
        elif words[0].startswith("_") and in_heads and heads is not None and len(words) == 1:
            heads.append(words[0])
        elif words[0].startswith(("_", "data_")):
            heads, in_heads, tags[words[0]] = None, False, " ".join(words[1:])
        else:
            in_heads = False
            if heads and _LABEL in heads:
                if len(words) != len(heads):
                    raise InputError(f"line {number} has {len(words)} values, and its loop {len(heads)}")
                yield number, dict(zip(heads, words))


def _build(items: list[Item], context: Context, options: Options, notes: list[str]) -> AnyTensor:
    entries, blanks = [], []
    for line, item in items:
        index, value = item.get(_INDEX, ""), ERROR_BAR.sub("", item.get(_VALUE, ""))
        if not re.fullmatch("[1-6]{2}", index):
            raise InputError(f"line {line}: {quoted(index)} is not two Voigt indices")
        if value in ("?", "."):
            blanks.append(Entry(line, tuple(map(int, index)), 0))
        elif is_number(value):
            entries.append(Entry(line, tuple(map(int, index)), read_number(value, f"line {line}")))
        else:
            raise InputError(no_number(line, value))
    if not entries:
        raise InputError(f"line {items[0][0]}: all the values are unknown")
    notes = [*(notes or [f"took {items[0][1][_LABEL]}"]), "the units are those of the MPOD's dictionary"]
    return constants.from_constants(entries, Meaning(context, options), notes, blanks=blanks)
