"""JSON read strictly, with no digit lost."""

from __future__ import annotations

import json
from typing import Any

from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_NESTING


def parse_json(text: str) -> Any:
    """The document. A number that is not a short integer stays as its text, and so do NaN and Infinity."""
    too_deep = LimitError(f"the JSON is nested more than {MAX_NESTING} deep, the limit")
    try:
        document = json.loads(
            text, object_pairs_hook=_unique, parse_float=str, parse_int=_integer, parse_constant=str
        )
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: broken JSON: {error.msg}") from None
    except RecursionError:
        raise too_deep from None
    level = [document]
    for _ in range(MAX_NESTING):
        containers = (item.values() if isinstance(item, dict) else item for item in level if _nests(item))
        level = [item for container in containers for item in container]
    if any(map(_nests, level)):
        raise too_deep
    return document


def parse_json_lines(text: str) -> list[Any] | None:
    """The records of a text that has one on each line, and None for any other text."""
    lines = [line.strip() for line in text.split("\n")]
    records = list(filter(None, lines))
    if len(records) < 2 or not all(line.startswith("{") and line.endswith("}") for line in records):
        return None
    return parse_json("[" + "\n".join(line and line + "," for line in lines).rstrip(",\n") + "]")


def _nests(item: object) -> bool:
    return isinstance(item, dict | list)


def _integer(text: str) -> int | str:
    return int(text) if len(text) < 100 else text


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"duplicate key {quoted(key)}: give it once")
        result[key] = value
    return result
