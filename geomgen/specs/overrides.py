"""Values that replace those of a spec: from `--set`, or from Python."""

import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from geomgen.errors import Problem, SpecError
from geomgen.specs.keys import Table, Text, dotted_keys
from geomgen.specs.problems import unknown_key


class Typed(str):
    """Text from a command line, whose type depends on the key that it is given for."""


def parse_assignments(assignments: Iterable[str]) -> dict[str, object]:
    """`KEY=VALUE` words as overrides. An empty value removes the key, so that its default applies."""
    overrides: dict[str, object] = {}
    for assignment in assignments:
        key, equals, value = (piece.strip() for piece in assignment.partition("="))
        if not equals or not key:
            raise SpecError(f"--set {assignment}: write KEY=VALUE, as in --set module=5.")
        overrides[key] = Typed(value) if value else None
    return overrides


def overridden(table: type[Table], values: Mapping[str, Any], overrides: Mapping[str, object]) -> dict[str, Any]:
    """A copy of `values` with the overrides in place. Keys may be dotted; None removes a key."""
    result = dict(values)
    for group in table.alternatives:
        if any(overrides.get(key) is not None for key in group):
            result = {key: value for key, value in result.items() if key not in group}
    known = dotted_keys(table)
    for key, value in overrides.items():
        if value is None and key not in known and key not in values:
            raise SpecError(Problem(key, unknown_key(key, known)))
        if isinstance(value, Typed):
            value = _interpreted(value, as_text=key in known and isinstance(known[key].key, Text))
        result = _assigned(result, key.split("."), value, key)
    return result


def _interpreted(text: str, *, as_text: bool) -> object:
    """The text as a TOML value if it is one; otherwise the text itself, which may be a number with a unit."""
    try:
        value = tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return str(text)
    return str(text) if as_text and not isinstance(value, str) else value


def _assigned(values: Mapping[str, Any], path: list[str], value: object, key: str) -> dict[str, Any]:
    first, *rest = path
    if rest:
        if value is None and first not in values:
            return dict(values)
        inner = values.get(first, {})
        if isinstance(inner, Table):
            inner = given_values(inner)
        if not isinstance(inner, Mapping | bool):
            raise SpecError(Problem(key, f"{first} is not a table."))
        value = _assigned(inner if isinstance(inner, Mapping) else {}, rest, value, key)
    return {name: item for name, item in {**values, first: value}.items() if item is not None}


def given_values(table: Table) -> dict[str, Any]:
    """The keys that were given for a table, as plain values from which it can be made again."""
    values = {name: value for name, value in table if name in table.model_fields_set or name == "kind"}
    return {name: given_values(v) if isinstance(v, Table) else v for name, v in values.items() if v is not None}
