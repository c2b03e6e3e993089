"""Rows as CSV and XLSX, in which text stays text even if it looks like a formula."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from io import BytesIO, StringIO
from zipfile import ZIP_DEFLATED, ZipFile

from geomgen.export.archives import zip_bytes
from geomgen.export.wording import printable

Row = Sequence[object]


def titles(columns: Iterable[tuple[str, str]]) -> list[str]:
    """The header for (name, unit) columns."""
    return [f"{name} ({unit})" if unit else name for name, unit in columns]


def csv_bytes(rows: Iterable[Row]) -> bytes:
    """UTF-8, commas and decimal points."""
    stream = StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    return stream.getvalue().encode(errors="replace")


def _csv_cell(value: object) -> str:
    if isinstance(value, str):  # a spreadsheet would take these for formulas
        return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    return f"{round(value, 8) + 0:.8f}".rstrip("0").rstrip(".")  # type: ignore[call-overload]


def xlsx_bytes(sheets: Mapping[str, Sequence[Row]]) -> bytes:
    """A workbook whose sheets each have their header as the first row."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    book, bold = Workbook(write_only=True), Font(bold=True)
    book.properties.creator = "geomgen"
    book.properties.created = book.properties.modified = datetime(1980, 1, 1)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "B2"
        for number, column in enumerate(zip(*rows[:200], strict=True), 1):
            widest = max(len(value) if isinstance(value, str) else 10 for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(widest + 3, 50)
        for row in rows:
            cells = [WriteOnlyCell(sheet, printable(v) if isinstance(v, str) else v) for v in row]  # type: ignore[arg-type]
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, str):
                    cell.data_type = "s"
                if row is rows[0]:
                    cell.font = bold
            sheet.append(cells)
    stream = BytesIO()
    ExcelWriter(book, ZipFile(stream, "w", ZIP_DEFLATED)).save()
    with ZipFile(stream) as archive:
        return zip_bytes({name: archive.read(name) for name in archive.namelist()})
