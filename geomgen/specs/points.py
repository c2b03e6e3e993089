"""Measured points: a table with the columns x, y and z, or bare rows of numbers as in an XYZ file."""

from collections.abc import Sequence
from pathlib import Path

from geomgen.errors import SpecError, naming
from geomgen.specs import limits
from geomgen.specs.tables import Column, Grid, numbers, read_table
from geomgen.specs.units import LENGTH, has_unit


def read_points(path: Path, unit: str = "") -> tuple[list[list[float]], list[int]]:
    """The points in mm, and the line of each. `unit` is that of numbers for which the file states none."""

    def score(columns: Sequence[Column]) -> int:
        return {"x", "y", "z"} <= {_axis(column) for column in columns}

    with naming(path):
        grid = read_table(path, score, limits.POINTS, "x, y and z, or else just three numbers a line", bare=True)
        if not grid.rows:
            raise SpecError("the file has a header but no points.")
        if grid.columns:
            axes = [_axis(column) for column in grid.columns]
            columns = [(i, grid.columns[i].unit or unit) for i in map(axes.index, "xyz")]
        else:
            first = _first_coordinate(grid)
            columns = [(i, unit) for i in range(first, first + 3)]
        return numbers(grid, columns, LENGTH), [number for number, _ in grid.rows]


def _axis(column: Column) -> str:
    return column.key.lstrip("#/_")  # scanners write the header as a comment


def _first_coordinate(grid: Grid) -> int:
    """The column of x in bare rows: they may start with a label or a count, and end with a normal or a colour."""
    rows = [[str(cell) for cell in cells if cell != ""] for _, cells in grid.rows]
    for (number, _), cells in zip(grid.rows, rows, strict=True):
        if len(cells) != len(rows[0]):
            raise SpecError(f"{grid.place(number)} has {len(cells)} values where the first has {len(rows[0])}.")
    width, leading = len(rows[0]), [cells[0] for cells in rows]
    counted = leading == [str(n + 1) for n in range(len(rows))]
    if width % 3 == 1 and (counted or all(map(has_unit, leading))):
        return 1
    split_decimals = grid.delimiter == "," and width > 3 and not any("." in cell for cells in rows for cell in cells)
    if width % 3 or split_decimals or (width > 3 and counted):
        raise SpecError(f"the lines have {width} values. Add a header line that says which are x, y and z.")
    return 0
