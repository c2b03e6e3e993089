"""A key that holds a turned profile: rows of axial position and diameter, in the spec or in a CSV file."""

import csv
import re
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from geomgen.errors import SpecError
from geomgen.specs.keys import Key, Schema
from geomgen.specs.reading import read_text
from geomgen.specs.units import LENGTH

SPEC_FOLDER = ContextVar("SPEC_FOLDER", default=Path())
"""The folder of the spec that is being loaded."""

_FEWEST_ROWS, _MOST_ROWS = 4, 100_000
_HEADER = re.compile(r"\s*([^\W\d]\w*)\s*(?:[(\[,]\s*([^)\]]*?)\s*[)\]]?)?\s*")


@dataclass(frozen=True)
class Profile(Key):
    """Parsed into (z, diameter) pairs in mm, z rising. A file's name is taken from the spec's folder."""

    def allowed(self) -> str:
        return "a CSV file, or [z, diameter] pairs in mm"

    def parse(self, value: object) -> object:
        if isinstance(value, str):
            try:
                rows = _from_csv(read_text(SPEC_FOLDER.get() / value))
            except (SpecError, csv.Error) as error:
                raise ValueError(str(error)) from None
        elif isinstance(value, list | tuple) and all(isinstance(r, list | tuple) and len(r) == 2 for r in value):
            rows = [_row(f"pair {number}", *pair) for number, pair in enumerate(value, 1)]
        else:
            raise ValueError("the name of a CSV file, or a list of [z, diameter] pairs, is needed here.")
        if len({z for z, _ in rows}) < _FEWEST_ROWS or len(rows) > _MOST_ROWS:
            raise ValueError(f"a profile needs {_FEWEST_ROWS} to {_MOST_ROWS:,} different positions.")
        return tuple(sorted(rows))

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        pair = {"type": "array", "minItems": 2, "maxItems": 2, "items": {"type": ["number", "string"]}}
        return {"anyOf": [{"type": "string"}, {"type": "array", "minItems": _FEWEST_ROWS, "items": pair}]}


def _row(where: str, z: object, size: object, factor: float = 1) -> tuple[float, float]:
    try:
        return LENGTH.parse(z), factor * LENGTH.parse(size)
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None


def _from_csv(text: str) -> list[tuple[float, float]]:
    """Rows under a header that names `z`, and `diameter` or `radius`. Lines above the header are passed over."""
    lines = text.splitlines()
    for delimiter in ";\t,":
        rows = list(enumerate(csv.reader(lines, delimiter=delimiter), 1))
        for number, header in rows[:100]:
            if columns := _columns(header):
                (z, z_unit), (size, unit), factor = columns
                # With another delimiter, a comma in a number is a decimal comma.
                body = [
                    (n, [c.replace(",", ".") for c in row] if delimiter != "," else row) for n, row in rows[number:]
                ]
                return [
                    _row(f"line {n}", f"{row[z]} {z_unit}", f"{row[size]} {unit}", factor)
                    for n, row in body
                    if _is_filled(row, len(header), max(z, size), n)
                ]
    raise ValueError("the file needs a header line that names the columns z, and diameter or radius.")


def _columns(header: Sequence[str]) -> tuple[tuple[int, str], tuple[int, str], float] | None:
    """Place and unit of the position and of the size, and what turns that size into a diameter."""
    found = [(m[1].lower(), (i, m[2] or "")) for i, cell in enumerate(header) if (m := _HEADER.fullmatch(cell))]
    named = dict(found)
    size = next((name for name in ("diameter", "radius") if name in named), None)
    if "z" not in named or size is None:
        return None
    if sum(name in ("z", size) for name, _ in found) > 2:
        raise ValueError(f"the header names z or {size} twice.")
    return named["z"], named[size], 1 if size == "diameter" else 2


def _is_filled(row: Sequence[str], columns: int, last_needed: int, line: int) -> bool:
    if not "".join(row).strip():
        return False
    if len(row) <= last_needed or "".join(row[columns:]).strip():
        raise ValueError(f"line {line} has {len(row)} cells where the header has {columns}.")
    return True
