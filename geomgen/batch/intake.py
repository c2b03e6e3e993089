"""Specs and the rows of a design table as entries whose keys are checked, before any work starts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from geomgen import catalog
from geomgen.batch.job import Job
from geomgen.errors import GeomgenError, Problem, SpecError
from geomgen.export import batch_files
from geomgen.export.folder import folder_name
from geomgen.export.summary import Figures

if TYPE_CHECKING:  # a build with nothing changed reads no spec
    from geomgen.specs.reading import SpecFile
    from geomgen.validation.kinds import Reading


@dataclass(frozen=True)
class Entry:
    """One design or file to work on. `source` names it in messages; `inputs` are its row's values."""

    source: str
    name: str
    values: Mapping[str, Any] = field(default_factory=dict)
    error: GeomgenError | None = None
    inputs: Figures = field(default_factory=dict)
    file: "SpecFile | None" = None
    overridden: frozenset[str] = frozenset()
    job: Job | None = None
    """What to do, where that is settled already."""

    def explained(self, error: GeomgenError) -> GeomgenError:
        """An error of its job, with the lines of the keys that it names."""
        try:
            if self.file and isinstance(error, SpecError):
                with self.file.loading(self.overridden):
                    raise error
        except SpecError as placed:
            return placed
        return error


def entries(file: "SpecFile", overrides: Mapping[str, object], table: Path | None) -> list[Entry]:
    """The spec itself, or one entry a row. Raises SpecError for a fault that all would share."""
    with file.loading(overrides):
        kind, values = catalog.class_and_values(file, overrides)
        if table is None:
            values = kind._checked_keys(values)
            return [Entry(str(file.path), values["name"], values, file=file, overridden=frozenset(overrides))]
        return _rows(kind, values, overrides, table, file)


def checkable(
    path: Path, overrides: Mapping[str, object], table: Path | None, how: "Reading", pictures: bool
) -> list[Entry]:
    """As `entries`, for a file that may also hold rules or geometry. Geometry is not opened here: it could hang."""
    from geomgen.batch.files import FileJob, RulesJob
    from geomgen.specs.overrides import given_values
    from geomgen.specs.reading import read_spec
    from geomgen.validation.api import rules_in
    from geomgen.validation.kinds import geometry_kind
    from geomgen.validation.rule_keys import is_rules

    file = None if geometry_kind(path) else read_spec(path)
    if file and not is_rules(file.values):
        return entries(file, overrides, table)
    if table:
        raise SpecError("--table takes a spec, and this is none.")
    if file is None:
        return [Entry(str(path), str(path), job=FileJob(path=path, reading=how, pictures=pictures))]
    rules = rules_in(file, overrides, how)
    job = RulesJob(path=path, values=given_values(rules), pictures=pictures)
    return [Entry(str(path), rules.name or path.stem, file=file, overridden=frozenset(overrides), job=job)]


def _rows(
    kind: Any, base: Mapping[str, Any], overrides: Mapping[str, object], table: Path, file: "SpecFile"
) -> list[Entry]:
    from geomgen.specs.design_tables import read_design_table
    from geomgen.specs.keys import dotted_keys, key_path, uncounted
    from geomgen.specs.overrides import overridden

    known, found = dotted_keys(kind), []
    rows = read_design_table(table, kind, overrides)
    columns = [key for key in dict.fromkeys(key for row in rows for key in row.overrides) if key != "name"]
    for number, row in enumerate(rows, 1):
        name, problems, values = str(row.overrides.get("name", f"{base['name']}-{number}")), list(row.problems), {}
        try:
            values = kind._checked_keys(overridden(kind, base, {"name": name, **row.overrides}))
        except SpecError as error:
            problems += [p for p in error.problems if p.key not in {own.key for own in row.problems}]
        error_ = SpecError(*problems, source=row.source) if problems else None
        inputs = {(key, known[uncounted(key)].key.unit): _at(values, key_path(key)) for key in columns}
        found.append(Entry(row.source, values.get("name", name), values, error_, inputs))
    if shared := _in_every_row(found, set(columns) | {"name", ""} | {p.key for row in rows for p in row.problems}):
        raise SpecError(*shared)
    return found


def _at(values: Any, path: Sequence[str | int]) -> object:
    for step in path:
        options = dict(enumerate(values, 1)) if isinstance(values, tuple) else values
        values = options.get(step) if isinstance(options, Mapping) else None
    return list(values) if isinstance(values, tuple) else values


def _in_every_row(found: Sequence[Entry], columns: set[str]) -> list[Problem]:
    """The faults that lie in the spec and not in the table."""
    lists = [entry.error.problems if isinstance(entry.error, SpecError) else () for entry in found]
    return [p for p in lists[0] if p.key not in columns and all(p in problems for problems in lists)]


def refuse_clashes(found: Sequence[Entry], output: Path | None) -> None:
    """Two designs with one name are an error; so are names that differ only where file systems do not look."""
    taken: dict[str, Entry] = {}
    faults, found = [], [entry for entry in found if entry.name]
    for entry in found:
        first = taken.setdefault(folder_name(entry.name).casefold(), entry)
        if first is not entry:
            clash = f"would both be written to {output / folder_name(entry.name)}" if output else "have one name"
            faults.append(f'{first.source} and {entry.source} {clash}. Give "{entry.name}" to only one of them.')
    for folder in [output / folder_name(entry.name) for entry in found] if output else ():
        if len(found) > 1 and folder.name.casefold() in batch_files.NAMES:
            faults.append(f"a design cannot be called {folder.name}: a batch writes a file of that name.")
        elif blocked := next((path for path in (folder, *folder.parents) if path.is_file()), None):
            faults.append(f"{blocked} is a file, so {folder} cannot be made. Name another folder with -o.")
    if faults:
        raise SpecError(*dict.fromkeys(faults[:20]))
