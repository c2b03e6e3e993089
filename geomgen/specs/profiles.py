"""A key that holds a turned profile: rows of axial position and diameter, in the spec or in a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from geomgen.errors import SpecError
from geomgen.specs import limits
from geomgen.specs.keys import Key, Schema
from geomgen.specs.reading import in_spec_folder
from geomgen.specs.tables import Column, numbers, read_table
from geomgen.specs.units import LENGTH

_FEWEST_ROWS = 4


@dataclass(frozen=True)
class Profile(Key):
    """Parsed into (z, diameter) pairs in mm, z rising. A file's name is taken from the spec's folder."""

    def allowed(self) -> str:
        return "a CSV, TSV or XLSX file, or [z, diameter] pairs in mm"

    def parse(self, value: object) -> object:
        if isinstance(value, str):
            try:
                rows = _from_table(in_spec_folder(value))
            except SpecError as error:
                raise ValueError(" ".join(map(str, error.problems))) from None
        elif isinstance(value, list | tuple) and all(isinstance(r, list | tuple) and len(r) == 2 for r in value):
            rows = [_row(f"pair {number}", *pair) for number, pair in enumerate(value, 1)]
        else:
            raise ValueError("the name of a table file, or a list of [z, diameter] pairs, is needed here.")
        if len({z for z, _ in rows}) < _FEWEST_ROWS or len(rows) > limits.PROFILE_ROWS:
            raise ValueError(f"a profile needs {_FEWEST_ROWS} to {limits.PROFILE_ROWS:,} different positions.")
        return tuple(sorted(rows))

    def _schema(self, plain: Callable[[], Schema]) -> Schema:
        pair = {"type": "array", "minItems": 2, "maxItems": 2, "items": {"type": ["number", "string"]}}
        return {"anyOf": [{"type": "string"}, {"type": "array", "minItems": _FEWEST_ROWS, "items": pair}]}


def _row(where: str, z: object, diameter: object) -> tuple[float, float]:
    try:
        return LENGTH.parse(z), LENGTH.parse(diameter)
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None


def _from_table(path: Path) -> list[tuple[float, float]]:
    """Rows under a header that names `z`, and `diameter` or `radius`."""

    def score(columns: Sequence[Column]) -> int:
        keys = {column.key for column in columns}
        return "z" in keys and bool(keys & {"diameter", "radius"})

    # A profile is held against its roll, so a size that is a thousand times off cannot pass unseen.
    grid = read_table(path, score, limits.PROFILE_ROWS, "the columns z, and diameter or radius", lenient=True)
    found = {column.key: (i, column.unit) for i, column in enumerate(grid.columns)}
    size, factor = ("diameter", 1) if "diameter" in found else ("radius", 2)
    return [(z, factor * value) for z, value in numbers(grid, [found["z"], found[size]], LENGTH)]
