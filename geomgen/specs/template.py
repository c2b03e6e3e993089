"""Commented TOML and Markdown tables, both written from the keys' declarations."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from geomgen.specs.keys import Declared, Section, Sections, Table, declared


def commented_toml(table: type[Table], values: Mapping[str, Any]) -> str:
    """A spec with `values` set, and every other key as a comment that can be switched on."""
    return "\n".join(_toml_lines(table, values, "", active=True)) + "\n"


def _toml_lines(table: type[Table], values: Mapping[str, Any], prefix: str, *, active: bool) -> Iterator[str]:
    keys = list(declared(table))
    inline = [key for key in keys if not key.tables or (isinstance(key.key, Section) and key.key.switch)]
    for key in inline:
        given = active and key.name in values
        value = values[key.name] if given else _default(key)
        setting = f"{'' if given else '# '}{key.name} = {'...' if value is None else _toml(value)}"
        facts = f"{key.key.allowed()} {key.key.unit}".strip()
        yield f"{setting:<32} # {key.key.description} ({facts})"
    for key in keys:
        if isinstance(key.key, Sections):
            for inner in values.get(key.name) or [{}]:
                yield ""
                yield f"{('' if inner else '# ') + f'[[{prefix}{key.name}]]':<32} # {key.key.description}"
                yield from _toml_lines(key.tables[0], inner, f"{prefix}{key.name}.", active=bool(inner))
        elif key not in inline:
            inner = values.get(key.name, {})
            yield ""
            yield f"{('' if inner else '# ') + f'[{prefix}{key.name}]':<32} # {key.key.description}"
            yield from _toml_lines(_chosen(key, inner), inner, f"{prefix}{key.name}.", active=bool(inner))


def _chosen(key: Declared, values: Mapping[str, Any]) -> type[Table]:
    if "kind" not in values:
        return key.tables[0]
    return next(table for table in key.tables if table.model_fields["kind"].default == values["kind"])


def markdown_table(table: type[Table], skip: tuple[str, ...] = ()) -> str:
    """The keys of one table, less those in `skip`, as a table for the docs."""
    rows = ["| key | unit | range | default | meaning |", "| --- | --- | --- | --- | --- |"]
    for key in declared(table):
        if key.name not in skip:
            default = _default(key)
            shown = "required" if key.field.is_required() else "" if default is None else f"`{_toml(default)}`"
            name = f"[{key.name}]" if key.tables else key.name
            name = f"[{name}]" if isinstance(key.key, Sections) else name
            rows.append(f"| `{name}` | {key.key.unit} | {key.key.allowed()} | {shown} | {key.key.description} |")
    return "\n".join(rows)


def _default(key: Declared) -> object:
    return None if key.field.is_required() or key.field.default_factory or key.tables else key.field.default


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{name} = {_toml(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return f"{value:.10g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
