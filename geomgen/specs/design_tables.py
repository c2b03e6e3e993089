"""Design tables: one design a row, each column overriding a key."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from geomgen.errors import Problem, SpecError, naming
from geomgen.specs import limits
from geomgen.specs.keys import Count, Declared, Key, Number, Numbers, Table, Text, dotted_keys, uncounted
from geomgen.specs.numerals import Convention
from geomgen.specs.overrides import Typed
from geomgen.specs.pairs import Pair
from geomgen.specs.problems import meant_key, unknown_key
from geomgen.specs.tables import Column, read_table, with_unit
from geomgen.specs.units import NUMBER, has_unit
from geomgen.specs.workbooks import Cell, Unreadable


@dataclass(frozen=True)
class Row:
    """Where a row stands, its overrides, and the faults of those cells that gave none."""

    source: str
    overrides: Mapping[str, object]
    problems: Sequence[Problem]


def read_design_table(path: Path, table: type[Table], set_elsewhere: Container[str] = ()) -> list[Row]:
    """An empty cell keeps the spec's value, and a column whose title starts with # is a remark.

    A fault of the file or its header raises SpecError; that of a row stays with the row.
    """
    known = dotted_keys(table)

    def score(columns: Sequence[Column]) -> int:
        keys = [column.key for column in columns if column.title and not column.title.startswith("#")]
        if len(keys) > 1 and all(uncounted(key) in known for key in keys):
            return 10 * limits.COLUMNS  # surely the header, whatever follows
        return sum(10 if uncounted(key) in known else bool(meant_key(key, known)) for key in keys)

    with naming(path):
        grid = read_table(path, score, limits.DESIGN_ROWS, f"keys of the spec, such as {', '.join([*known][1:3])}")
        columns = {i: c for i, c in enumerate(grid.columns) if c.title and not c.title.startswith("#")}
        if faults := [fault for column in columns.values() for fault in _faults(column, known, set_elsewhere)]:
            raise SpecError(*faults)
        if not grid.rows:
            raise SpecError("the table has a header but no rows.")
    keys = {i: known[uncounted(column.key)].key for i, column in columns.items()}
    convention = grid.convention(i for i, key in keys.items() if isinstance(key, Number | Count | Pair))
    rows = []
    for number, cells in grid.rows:
        overrides, problems = {}, []
        if misfit := grid.misfit(number, cells):
            problems.append(Problem("", "it" + misfit.removeprefix(grid.place(number))))
        for i, cell in enumerate(() if misfit else cells):
            if i in columns and cell != "":
                try:
                    overrides[columns[i].key] = _value(cell, keys[i], columns[i].unit, convention)
                except ValueError as error:
                    problems.append(Problem(columns[i].key, str(error), str(cell)))
        rows.append(Row(f"{path}, {grid.place(number)}", overrides, problems))
    return rows


def _faults(column: Column, known: dict[str, Declared], set_elsewhere: Container[str]) -> Iterator[Problem]:
    subject, declared = f'column "{column.title}"', known.get(uncounted(column.key))
    if declared is None:
        yield Problem(subject, f"{unknown_key(column.key, known)} Start a remark's title with #.")
    elif column.key in set_elsewhere:
        yield Problem(subject, "this key is also given with --set. Keep one of the two.")
    elif column.unit:
        key = declared.key.each if isinstance(declared.key, Pair) else declared.key
        try:
            (key.quantity if isinstance(key, Number) else NUMBER).factor(column.unit)
        except ValueError as error:
            yield Problem(subject, str(error))


def _value(cell: Cell, key: Key, unit: str, convention: Convention) -> object:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.reason)
    if isinstance(key, Text):
        return cell if isinstance(cell, str) else str(cell).removesuffix(".0")
    if not isinstance(key, Number | Count | Pair):
        return Typed(cell) if isinstance(cell, str) else cell
    if isinstance(cell, str) and (items := _items(cell, convention)):
        return [with_unit(item, unit, convention) for item in items]
    if isinstance(key, Pair) and convention.mark == "," and isinstance(cell, str) and not has_unit(cell):
        cell = repr(NUMBER.parse(convention.settled(cell)))
        convention = Convention(".")
    value = with_unit(cell, unit, convention)
    return [value] if isinstance(key, Numbers) else value


def _items(cell: str, convention: Convention) -> list[str]:
    """The items of `[4, 6]`, `[4; 6]` or `4 x 6`; none if the cell holds no list."""
    if not (cell.startswith("[") and cell.endswith("]")):
        return items if len(items := re.split(r"(?<=[0-9])\s*[x×]\s*(?=[1-9])", cell)) > 1 and cell[:2] != "0x" else []
    if ";" not in cell and convention.mark != "." and re.search(r"[0-9],[0-9]", cell):
        raise ValueError("a comma here could be a decimal comma. Put ; between the items, as in [2,5; 4].")
    return [item.strip().strip("\"'") for item in cell[1:-1].split(";" if ";" in cell else ",")]
