"""TOML, YAML and JSON text as nested entries. A key that is given twice stays twice, for the caller to report."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from geomgen.errors import Problem, SpecError
from geomgen.specs import limits
from geomgen.specs.keys import dotted

_Path = tuple[str | int, ...]

_WORD = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_DOTTED = rf"{_WORD}(?:[ \t]*\.[ \t]*{_WORD})*"
_TOML_LINE = re.compile(rf"[ \t]*(?:(\[\[?)[ \t]*({_DOTTED})[ \t]*\]\]?[ \t]*(?:#.*)?$|({_DOTTED})[ \t]*=)")
_JSON_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"(\s*:)?|\n')


@dataclass(frozen=True)
class Entries:
    """A table: each key as it was typed, its value, and its line where that is known."""

    entries: list[tuple[str, Any, int | None]]


def too_deep() -> SpecError:
    return SpecError(f"the file is nested too deeply; the limit is {limits.NESTING} levels.")


def too_many() -> SpecError:
    return SpecError(f"the file holds more than the limit of {limits.SPEC_VALUES:,} values.")


def given_twice(first: int | None, second: int | None) -> str:
    where = f", on line {first} and line {second}" if first and second and first != second else ""
    return f"this key is given twice{where or (f', on line {first}' if first else '')}. Keep one."


def from_toml(text: str) -> Any:
    lines: dict[_Path, list[int]] = {}
    for path, line in _toml_keys(text):
        lines.setdefault(path, []).append(line)
    try:
        values = tomllib.loads(text)
    except ValueError as error:
        raise SpecError(*_toml_faults(str(error), text, lines)) from None

    def entries(value: Any, path: _Path) -> Any:
        if isinstance(value, dict):
            return Entries([(k, entries(v, (*path, k)), lines.get((*path, k), [None])[0]) for k, v in value.items()])
        return [entries(item, (*path, n)) for n, item in enumerate(value, 1)] if isinstance(value, list) else value

    return entries(values, ())


def _toml_keys(text: str) -> Iterator[tuple[_Path, int]]:
    """The keys and tables that begin a line. tomllib itself keeps no lines."""
    table: _Path = ()
    counts = Counter[_Path]()
    for number, line in enumerate(text.split("\n"), 1):
        if match := _TOML_LINE.match(line):
            *parents, last = (word.strip("\"'") for word in re.findall(_WORD, match[2] or match[3]))
            if len(parents) > limits.NESTING:
                raise too_deep()
            path: _Path = () if match[1] else table
            for word in parents:
                path = (*path, word, counts[*path, word]) if counts[*path, word] else (*path, word)
            path = (*path, last)
            if match[1] == "[[":
                counts[path] += 1
                path = (*path, counts[path])
            table = path if match[1] else table
            yield path, number


def _toml_faults(message: str, text: str, lines: dict[_Path, list[int]]) -> list[Problem | str]:
    at = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(at[1]) - 1 if at else -1]
    twice = [Problem(dotted(path), given_twice(*found[:2])) for path, found in lines.items() if len(found) > 1]
    if twice and message.startswith("Cannot"):
        return [*twice]
    hint = ""
    if re.match(r"\s*\w+ +\w[\w ]*=", line):
        hint = " Join the words of a key with _."
    elif re.match(r"[^=#]+=\s*[^\s\"'\[{#]", line):
        hint = ' Text, a number with a unit and a decimal comma need quotes, as in "2,5 mm".'
    return [f"this is not valid TOML: {message}.{hint}", *twice]


def from_json(text: str) -> Any:
    try:
        values = json.loads(text, object_pairs_hook=lambda pairs: Entries([(k, v, None) for k, v in pairs]))
    except ValueError as error:
        raise SpecError(f"this is not valid JSON: {error}.") from None
    lines = _json_key_lines(text)

    def placed(value: Any) -> Any:
        if isinstance(value, Entries):
            return Entries([(key, placed(item), line) for key, item, _ in value.entries for line in [next(lines)]])
        return [placed(item) for item in value] if isinstance(value, list) else value

    return placed(values)


def _json_key_lines(text: str) -> Iterator[int]:
    """The line of each key, in the order of the text."""
    line = 1
    for match in _JSON_STRING.finditer(text):
        if match[1]:
            yield line
        line += match[0].count("\n")


def from_yaml(text: str) -> Any:
    """Scalars stay text for each key to read: YAML's own rules make 8 of 010, 90 of 1:30 and false of `no`."""
    import yaml

    count = 0

    def entries(node: Any, depth: int) -> Any:
        nonlocal count
        if (count := count + 1) > limits.SPEC_VALUES:
            raise too_many()
        if depth > limits.NESTING:
            raise too_deep()
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag.endswith(":null") else node.value
        if node.flow_style:
            _refuse_split_number(node, isinstance(node, yaml.MappingNode), text)
        if isinstance(node, yaml.SequenceNode):
            return [entries(item, depth + 1) for item in node.value]
        own, merged = [], []
        for key, item in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise SpecError(f"line {key.start_mark.line + 1}: a key must be a word.")
            value = entries(item, depth + 1)
            if key.tag.endswith(":merge") and isinstance(value, Entries):
                merged += value.entries
            else:
                own.append((key.value, value, key.start_mark.line + 1))
        given = {entry[0] for entry in own}
        return Entries(own + [entry for entry in merged if entry[0] not in given])

    try:
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = " ".join(filter(None, [getattr(error, "context", ""), getattr(error, "problem", "")])) or error
        raise SpecError(f"this is not valid YAML: {cause}{f' (at line {mark.line + 1})' if mark else ''}.") from None
    return Entries([]) if root is None else entries(root, 0)


def _refuse_split_number(node: Any, is_mapping: bool, text: str) -> None:
    """Between brackets a comma ends a value, so `{gap: 0,5}` is a gap of 0. In `[4,6]` that is plainly meant."""
    items = [item for pair in node.value for item in pair] if is_mapping else node.value
    joints = [text[a.end_mark.index - 1 : b.start_mark.index + 1] for a, b in pairwise(items)]
    tight = [bool(re.fullmatch(r"[0-9],[0-9]", joint)) for joint in joints]
    if any(tight) and (is_mapping or any(" " in joint for joint in joints)):
        line = items[tight.index(True)].start_mark.line + 1
        raise SpecError(f'line {line}: between brackets, a decimal comma needs quotes, as in "2,5".')
