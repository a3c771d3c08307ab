"""YAML read as the JSON that it stands for, with no digit lost and no tag obeyed."""

from __future__ import annotations

import re
from typing import Any

from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_NESTING

MAX_NODES = 2**17  # with aliases written out
MAX_LENGTH = 2**20  # characters

# A mapping on one line, or a key with further keys under it.
LOOKS_LIKE = re.compile(
    r"(?m)^[^\n#=:]{0,80}(?::[ \t]+|- +|^)\{\s*'?[A-Za-z]\w*'?\s*: |"
    r"^[ \t]*[\w-]+:[ \t]*\n[ \t]+(?:- +)?[\w-]+:\s"
)

# Rows of bare numbers, which YAML would take for one long word.
PLAIN_TABLE = re.compile(r"(?m)^(?:(?:[ \t]*[-+]?[.\d][-+.\deE]*[ \t,]){2}[-+.\deE \t,]*\n){3}")

_WORDS = {"null": None, "~": None, "": None, "true": True, "false": False}


def parse_yaml(text: str) -> Any:
    """The document, or a list of them. Numbers stay as their text."""
    import yaml

    if len(text) > MAX_LENGTH:
        raise LimitError(f"a YAML file may have {MAX_LENGTH} characters, the limit")
    left = MAX_NODES

    def converted(node: Any, depth: int) -> Any:
        nonlocal left
        left -= 1
        if isinstance(node, yaml.ScalarNode):
            return _WORDS.get(node.value.lower(), node.value) if not node.style else node.value
        if depth > MAX_NESTING or left < 0:
            raise LimitError(f"YAML may have {MAX_NODES} values, nested {MAX_NESTING} deep, the limit")
        if isinstance(node, yaml.SequenceNode):
            return [converted(item, depth + 1) for item in node.value]
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key, item in node.value:
            name, value = str(key.value), converted(item, depth + 1)
            if name == "<<":
                for parent in value if isinstance(value, list) else [value]:
                    merged = parent | merged if isinstance(parent, dict) else merged
            elif name in own:
                raise InputError(
                    f"line {key.start_mark.line + 1}: duplicate key {quoted(name)}: give it once"
                )
            else:
                own[name] = value
        return merged | own

    try:
        documents = [converted(node, 1) for node in yaml.compose_all(text, yaml.SafeLoader)]
    except RecursionError:
        raise LimitError(f"the YAML is nested more than {MAX_NESTING} deep, the limit") from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        raise InputError(
            f"{where}broken YAML: {getattr(error, 'problem', None) or 'a bad character'}"
        ) from None
    return documents[0] if len(documents) == 1 else documents


def comments(text: str) -> tuple[list[str], list[str]]:
    """The comments that open the text, and all of them."""
    opening = re.findall(r"\A(?:[ \t]*(?:#.*|---)?\n)*", text)[0]
    first, every = (
        [line[:300] for line in re.findall(r"(?m)(?:^|\s)#(.*)", part)][:200] for part in (opening, text)
    )
    return first, every
