"""Tables in CSV, TSV and XLSX files, as spreadsheets and measuring machines save them."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from io import StringIO
from itertools import islice
from pathlib import Path

from geomgen.errors import SpecError
from geomgen.specs import limits
from geomgen.specs.keys import plain_key
from geomgen.specs.numerals import Convention
from geomgen.specs.text import parsed, read_bytes
from geomgen.specs.units import Quantity, has_unit
from geomgen.specs.workbooks import Cell, Unreadable, worksheets

Line = tuple[int, Sequence[Cell]]

_HEADER_WITHIN = 100  # lines
_UNIT = re.compile(r"(.*?)\s*(?:\((.*)\)|\[([^\[\]0-9][^\[\]]*|1/.*)\]|,([^#]*)|\s/(.*))\s*", re.DOTALL)
_NO_UNIT = ("", "-", "–", "1", "pcs", "stk", "stück", "шт")


@dataclass(frozen=True)
class Column:
    """A header cell as typed, and the key and the unit in it."""

    title: str
    key: str
    unit: str

    @classmethod
    def titled(cls, title: Cell) -> "Column":
        title = " ".join(str(title).split())
        match = _UNIT.fullmatch(title)
        key, unit = (match[1], "".join(match.groups("")[1:]).strip()) if match else (title, "")
        return cls(title, plain_key(key), "" if unit.lower().rstrip(".") in _NO_UNIT else unit)


Score = Callable[[Sequence[Column]], int]


@dataclass(frozen=True)
class Grid:
    """The filled rows under a header, by their numbers in the file. A table with no header has no columns."""

    columns: Sequence[Column]
    rows: Sequence[Line]
    delimiter: str

    def place(self, number: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {number}"

    def misfit(self, number: int, cells: Sequence[Cell]) -> str | None:
        """Why a row does not fit under the header; None if it does. A lost or added cell would shift the rest."""
        width = max(i for i, column in enumerate(self.columns, 1) if column.title)
        split = self.delimiter == "," and len(cells) > len(self.columns)
        if self.delimiter and (len(cells) < width or split or any(cell != "" for cell in cells[width:])):
            hint = " A decimal comma needs semicolons between the cells." if split else ""
            return f"{self.place(number)} has {len(cells)} cells where the header has {width}.{hint}"
        if any(cell != "" for i, cell in enumerate(cells) if i >= width or not self.columns[i].title):
            return f"{self.place(number)} has a value in a column with no header."
        return None

    def convention(self, columns: Iterable[int]) -> Convention:
        """The decimal mark of the columns that hold numbers."""
        wanted = list(columns)
        cells = (cells[i] for _, cells in self.rows for i in wanted if i < len(cells))
        return Convention.of((cell for cell in cells if isinstance(cell, str)), self.delimiter)

    @cached_property
    def repeated(self) -> list[str]:
        keys = [column.key for column in self.columns if column.title]
        return [key for key in dict.fromkeys(keys) if keys.count(key) > 1]


def with_unit(cell: Cell, unit: str, convention: Convention) -> Cell:
    """A cell that says by itself which number it is: with the header's unit, unless it has its own."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell.reason)
    if isinstance(cell, str):
        cell = convention.settled(cell)
    return cell if not unit or isinstance(cell, bool) or has_unit(str(cell)) else f"{cell} {unit}"


def numbers(grid: Grid, columns: Sequence[tuple[int, str]], quantity: Quantity) -> list[list[float]]:
    """The values in some (column, unit) of every row. Raises SpecError with the faults of all rows."""
    convention, rows, faults = grid.convention(i for i, _ in columns), [], []
    for number, cells in grid.rows:
        if grid.columns and (misfit := grid.misfit(number, cells)):
            faults.append(misfit)
            continue
        row = []
        for i, unit in columns:
            cell = cells[i] if i < len(cells) else ""
            try:
                row.append(quantity.parse(with_unit(cell, unit, convention)))
            except ValueError as error:
                title = grid.columns[i].title if grid.columns else f"column {i + 1}"
                faults.append(f'{grid.place(number)}, {title} = "{str(cell)[:40]}": {error}')
        rows.append(row)
    if faults:
        raise SpecError(*faults[:20], *([f"{len(faults) - 20:,} more faults follow."] * (len(faults) > 20)))
    return rows


def read_table(
    path: Path, score: Score, most_rows: int, wanted: str, *, bare: bool = False, lenient: bool = False
) -> Grid:
    """The table under the first row with the highest `score`; what stands above that is passed over.

    `wanted` says what the header must name. If `bare`, rows of three or more numbers need no header, spaces may
    separate the cells, and `#` starts a comment. `book.xlsx#Sheet` picks a worksheet.

    If `lenient`, a line may end in a delimiter, and between semicolons or tabs a mark before three digits is a
    decimal mark. That is for callers who would notice a number that is a thousand times off.
    """
    sheet = ""
    if not path.exists() and (match := re.fullmatch(r"(.*\.xls[xm])#(.+)", str(path), re.IGNORECASE)):
        path, sheet = Path(match[1]), match[2]
    data = read_bytes(path, limits.TABLE_BYTES)

    def best(readings: Iterable[tuple[str, Callable[[], Iterator[Line]]]]) -> Grid | None:
        found = [(_header(lines(), score, bare), delimiter, lines) for delimiter, lines in readings]
        (points, start, columns), delimiter, lines = max(found, key=lambda reading: reading[0][0])
        if points <= 0:
            return None
        rows = (line for line in lines() if line[0] > start and any(cell != "" for cell in line[1]))
        kept = list(islice((row for row in rows if not (bare and str(row[1][0]).startswith("#"))), most_rows + 1))
        if len(kept) > most_rows:
            raise SpecError(f"the table has more than the limit of {most_rows:,} rows.")
        if lenient:
            kept = [(number, _plain_row(cells, len(columns), delimiter)) for number, cells in kept]
        return Grid(columns, kept, delimiter)

    def from_text(text: str) -> Grid:
        return _found(best((d, partial(_lines, text, d)) for d in (";\t, " if bare else ";\t,")), wanted)

    if not data.strip():
        raise SpecError("the file is empty.")
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return parsed(data, from_text)
    with worksheets(data, sheet) as sheets:
        grids = {name: grid for name, lines in sheets.items() if (grid := best([("", lines)]))}
    if len(grids) > 1:
        raise SpecError(f"the sheets {' and '.join(grids)} hold tables. Pick one, as in {path.name}#{min(grids)}.")
    return _found(next(iter(grids.values()), None), wanted)


def _plain_row(cells: Sequence[Cell], width: int, delimiter: str) -> list[Cell]:
    """Without empty cells beyond the header's `width`, and with a fourth decimal where three could be thousands."""
    row = list(cells)
    while len(row) > width and row[-1] == "":
        row.pop()
    if delimiter in (";", "\t"):
        row = [re.sub(r"^([-+]?[0-9]+)[.,]([0-9]{3})$", r"\1.\g<2>0", str(cell)) for cell in row]
    return row


def _found(grid: Grid | None, wanted: str) -> Grid:
    if grid is None:
        raise SpecError(f"the file needs a header line that names {wanted}.")
    if grid.repeated:
        raise SpecError(*(f"the header names {key} twice. Keep one." for key in grid.repeated))
    return grid


def _header(lines: Iterator[Line], score: Score, bare: bool) -> tuple[float, int, list[Column]]:
    """The best header's score, line and columns. Bare numbers score below any header."""
    best: tuple[float, int, list[Column]] = (0, 0, [])
    try:
        for number, cells in islice(lines, _HEADER_WITHIN):
            columns = [Column.titled(cell) for cell in cells[: limits.COLUMNS]]
            if (points := score(columns)) > best[0]:
                best = (points, number, columns)
            elif bare and not best[0] and _is_bare_row(cells):
                best = (0.5 / number, number - 1, [])
    except SpecError:  # with the wrong delimiter, quotes seem out of place
        return best
    return best


def _is_bare_row(cells: Sequence[Cell]) -> bool:
    """Mostly numbers, or words that start like them: a first row with a fault in it must not pass for a title."""
    filled = [str(cell) for cell in cells if cell != ""]
    numeric = sum(bool(re.fullmatch(r"[-+−]?[.,]?[0-9]\S*", cell)) for cell in filled)
    return numeric >= 2 and 2 * numeric > len(filled) and not filled[0].startswith("#")


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    if delimiter == " ":
        yield from enumerate((line.split() for line in StringIO(text)), 1)
        return
    # The last line is ours: an open quote runs on over it, and over rows that would be lost without a word.
    reader, number = csv.reader(StringIO(f"{text}\n\0"), delimiter=delimiter, skipinitialspace=True), 1
    with suppress(csv.Error):
        for cells in reader:
            if cells == ["\0"]:
                return
            inner = [line for cell in cells for line in cell.split("\n")[1:]]
            if any(line == "\0" or line.count(delimiter) >= max(len(cells) - 1, 1) for line in inner):
                break
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    raise SpecError(f"line {number} has a quote that is not closed, so the rows after it cannot be told apart.")
