"""Values that replace those of a spec: from `--set`, or from Python."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from geomgen.errors import Problem, SpecError
from geomgen.specs.keys import Sections, Table, Text, dotted_keys, key_path, plain_key, uncounted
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
        overrides[plain_key(key)] = Typed(value) if value else None
    return overrides


def overridden(table: type[Table], values: Mapping[str, Any], overrides: Mapping[str, object]) -> dict[str, Any]:
    """A copy of `values` with the overrides in place. Keys may be dotted; None removes a key."""
    result = dict(values)
    for group in table.alternatives:
        if any(overrides.get(key) is not None for key in group):
            result = {key: value for key, value in result.items() if key not in group}
    known = dotted_keys(table)
    for key, value in overrides.items():
        name, path = uncounted(key), key_path(key)
        if value is None and name not in known and key not in values:
            raise SpecError(Problem(key, unknown_key(key, known)))
        if isinstance(value, Typed):
            value = _interpreted(value, as_text=name in known and isinstance(known[name].key, Text))
        first, *rest = path
        is_array = first in known and isinstance(known[str(first)].key, Sections)
        if rest and is_array != isinstance(rest[0], int):
            which = f"say which of the {first} is meant, as in {first}[1].{rest[0]}."
            raise SpecError(Problem(key, which if is_array else f"{first} is not a list of tables."))
        result = _assigned(result, path, value, key)
    return result


def _interpreted(text: str, *, as_text: bool) -> object:
    """The text as a TOML value if it is one; otherwise the text itself, which may be a number with a unit."""
    try:
        (value,) = tomllib.loads(f"value = {text}").values()
    except (ValueError, RecursionError):
        return str(text)
    return str(text) if as_text and not isinstance(value, str) else value


def _assigned(values: Mapping[str, Any], path: Sequence[str | int], value: object, key: str) -> dict[str, Any]:
    first, rest = str(path[0]), path[1:]
    if rest:
        if value is None and values.get(first, False) is False:
            return dict(values)
        if isinstance(rest[0], int):
            value = _assigned_in_array(values.get(first) or (), first, rest[0], rest[1:], value, key)
        else:
            value = _assigned(_as_table(values.get(first, {}), first, key), rest, value, key)
    return {name: item for name, item in {**values, first: value}.items() if item is not None}


def _assigned_in_array(
    tables: object, name: str, count: int, path: Sequence[str | int], value: object, key: str
) -> list[Any] | None:
    """The array with one table changed, removed or, one beyond the last, added."""
    if not isinstance(tables, list | tuple):
        raise SpecError(Problem(key, f"{name} is not a list of tables; head each with [[{name}]]."))
    if not 1 <= count <= len(tables) + (value is not None):
        raise SpecError(Problem(key, f"{name} are counted from 1, and the spec has {len(tables)}."))
    if path:
        value = _assigned(_as_table([*tables, {}][count - 1], f"{name}[{count}]", key), path, value, key)
    return [table for table in (*tables[: count - 1], value, *tables[count:]) if table is not None] or None


def _as_table(value: object, name: str, key: str) -> Mapping[str, Any]:
    if not isinstance(value, Table | Mapping | bool):
        raise SpecError(Problem(key, f"{name} is not a table."))
    return given_values(value) if isinstance(value, Table) else value if isinstance(value, Mapping) else {}


def given_values(table: Table) -> dict[str, Any]:
    """The keys that were given for a table, as plain values from which it can be made again."""
    values = {name: value for name, value in table if name in table.model_fields_set or name == "kind"}
    fields = type(table).model_fields
    switched_off = {name: False for name, v in values.items() if v is None and isinstance(fields[name].default, Table)}
    return {name: _plain(value) for name, value in values.items() if value is not None} | switched_off


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return given_values(value) if isinstance(value, Table) else value


def value_at(table: Table, key: str) -> object:
    """The plain value of a dotted key; None if it has none, or holds tables."""
    value: Any = table
    for step in key_path(key):
        value = getattr(value, step, None) if isinstance(step, str) else dict(enumerate(value or (), 1)).get(step)
    return None if isinstance(value[0] if isinstance(value, tuple) else value, Table) else value
