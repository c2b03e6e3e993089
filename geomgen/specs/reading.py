"""Spec files in TOML, YAML or JSON as plain dictionaries, with the line of each key."""

from collections.abc import Container, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from geomgen.errors import Problem, SpecError, naming
from geomgen.specs import limits, syntax
from geomgen.specs.keys import Table, dotted, dotted_keys, key_path, plain_key, uncounted
from geomgen.specs.overrides import overridden
from geomgen.specs.problems import unknown_key
from geomgen.specs.syntax import Entries
from geomgen.specs.text import parsed, read_bytes

_PARSERS = {".yaml": syntax.from_yaml, ".yml": syntax.from_yaml, ".json": syntax.from_json}
_FOLDER = ContextVar("folder", default=Path())


def in_spec_folder(name: str) -> Path:
    """A file that the spec being loaded names."""
    return beside(_FOLDER.get(), name)


def beside(folder: Path, name: str) -> Path:
    """A file by its name from a folder. Backslashes work on every system."""
    return folder / name if (folder / name).exists() else folder / name.replace("\\", "/")


@dataclass(frozen=True)
class SpecFile:
    """A file's values under their plain keys, the line of each dotted key, and the faults found while reading."""

    path: Path
    values: dict[str, Any] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    empty: list[str] = field(default_factory=list)

    def values_for(self, table: type[Table]) -> dict[str, Any]:
        """The values with dotted keys in their tables. A key with no value must still be one of the table's."""
        known = dotted_keys(table)
        for key in (key for key in self.empty if uncounted(key) not in known):
            if (problem := Problem(key, unknown_key(key, known), line=self.lines.get(key))) not in self.problems:
                self.problems.append(problem)
        return overridden(table, {}, dict(sorted(self.values.items(), key=lambda item: len(key_path(item[0])))))

    @contextmanager
    def loading(self, set_elsewhere: Container[str] = ()) -> Iterator[None]:
        """A block that validates the values. Its faults are raised with the file's own, each with its line."""
        problems, before = [], _FOLDER.set(self.path.parent)
        try:
            yield
        except SpecError as error:
            if error.source:
                raise
            problems += [p if p.key in set_elsewhere else replace(p, line=self._line(p.key)) for p in error.problems]
        finally:
            _FOLDER.reset(before)
        if problems := [*self.problems, *problems]:
            raise SpecError(*problems, source=str(self.path)) from None

    def _line(self, key: str) -> int | None:
        """A key in an inline table has the line of that table."""
        steps = key_path(key)
        return next((line for n in range(len(steps), 0, -1) if (line := self.lines.get(dotted(steps[:n])))), None)


def read_spec(path: Path) -> SpecFile:
    """The suffix tells YAML and JSON; any other file is TOML."""

    def parse(text: str) -> SpecFile:
        try:
            entries = _PARSERS.get(path.suffix.lower(), syntax.from_toml)(text)
        except RecursionError:
            raise syntax.too_deep() from None
        if not isinstance(entries, Entries):
            raise SpecError("the file must hold keys and their values.")
        file = SpecFile(path)
        file.values.update(_Flattener(file).plain(entries, ()))
        file.values.pop("$schema", None)  # where editors look for the schema of a JSON file
        return file

    with naming(path):
        return parsed(read_bytes(path, limits.SPEC_BYTES), parse)


class _Flattener:
    def __init__(self, file: SpecFile) -> None:
        self.file, self.count, self.keys = file, 0, set[str]()

    def plain(self, value: Any, path: tuple[str | int, ...]) -> Any:
        self.count += 1
        if len(path) > limits.NESTING:
            raise syntax.too_deep()
        if self.count > limits.SPEC_VALUES:
            raise syntax.too_many()
        if isinstance(value, list):
            return [self.plain(item, (*path, number)) for number, item in enumerate(value, 1)]
        if not isinstance(value, Entries):
            return value
        if path and value.entries and (first := value.entries[0][2]):
            self.file.lines.setdefault(dotted(path), first)
        table: dict[str, Any] = {}
        for word, item, line in value.entries:
            name = plain_key(word)
            key = dotted((*path, name))
            if key in self.keys:
                self.file.problems.append(Problem(key, syntax.given_twice(self.file.lines.get(key), line)))
                continue
            self.keys.add(key)
            self.file.empty.extend([key] if item is None else [])
            if line:
                self.file.lines[key] = line
            table[name] = self.plain(item, (*path, name))
        return {name: item for name, item in table.items() if item is not None}
