"""The cells of XLSX worksheets."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from geomgen.errors import SpecError
from geomgen.specs import limits
from geomgen.specs.text import check_archive


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds neither text nor a number, and why."""

    shown: str
    reason: str

    def __str__(self) -> str:
        return self.shown


Cell = str | float | bool | Unreadable
Rows = Callable[[], Iterator[tuple[int, Sequence[Cell]]]]


@contextmanager
def worksheets(data: bytes, only: str) -> Iterator[dict[str, Rows]]:
    """The visible worksheets by name, or the one named `only`, each as a function that reads its rows."""
    from openpyxl import load_workbook

    if not data.startswith(b"PK"):
        raise SpecError("this is an old Excel file, or one with a password. Save it as plain XLSX or CSV.")
    check_archive(data, 4 * limits.TABLE_BYTES, "an XLSX workbook")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            values, formulas = (load_workbook(BytesIO(data), read_only=True, data_only=v) for v in (True, False))
            if only and only not in values.sheetnames:
                raise SpecError(f"there is no sheet {only}. The sheets are {', '.join(values.sheetnames)}.")
            names = [only] if only else [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
            yield {name: partial(_rows, values[name], formulas[name], _merged(data, values[name])) for name in names}
    except SpecError:
        raise
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise SpecError("the file is not an XLSX workbook, or it is damaged.") from None


def _merged(data: bytes, sheet: Any) -> dict[tuple[int, int], tuple[int, int]]:
    """For each merged range's first (row, column), its last. openpyxl does not list them when it only reads."""
    from openpyxl.utils import range_boundaries

    found = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', ZipFile(BytesIO(data)).read(sheet._worksheet_path))
    ranges: list[Any] = [range_boundaries(name.decode()) for name in found]
    return {(top, left): (bottom, right) for left, top, right, bottom in ranges}


def _rows(
    values: Any, formulas: Any, merged: dict[tuple[int, int], tuple[int, int]]
) -> Iterator[tuple[int, list[Cell]]]:
    """A merged cell's value counts in every cell that it covers."""
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    running: dict[int, tuple[int, Cell]] = {}
    for number, (row, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        cells = [_cell(*pair) for pair in zip(row[: limits.COLUMNS + 1], written, strict=False)]
        for first, cell in enumerate(cells):
            bottom, right = merged.get((number, first + 1), (0, 0))
            running |= dict.fromkeys(range(first, min(right, limits.COLUMNS)), (bottom, cell))
        running = {column: own for column, own in running.items() if own[0] >= number}
        cells += [""] * (max(running, default=-1) + 1 - len(cells))
        yield number, [running[i][1] if i in running else cell for i, cell in enumerate(cells)]


def _cell(cell: Any, written: Any) -> Cell:
    value = cell.value
    if value is None and written.data_type == "f" and cell.data_type not in ("s", "str"):
        return Unreadable(str(written.value), "the formula has no stored result. Open the file and save it again.")
    if cell.data_type == "e":
        return Unreadable(str(value), "the cell holds an error.")
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if not isinstance(value, int | float):
        return Unreadable(str(value), "the cell holds a date or a time; a spreadsheet makes one of 2.5 or 1/4.")
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "") and not isinstance(value, bool):
        return f"{100 * value:.12g} %"
    return value
