"""The parts list of an assembly: what is made, what is bought, and how many of each."""

from collections.abc import Sequence
from dataclasses import dataclass

from geomgen.export.spreadsheets import csv_bytes

_COLUMNS = ("item", "part", "quantity", "source", "designation", "material", "mass each (kg)")


@dataclass(frozen=True)
class Item:
    """A part is bought if it has a `designation`."""

    part: str
    quantity: int
    designation: str
    material: str
    mass: float


def parts_list(items: Sequence[Item]) -> bytes:
    rows = [
        (
            count,
            item.part,
            item.quantity,
            "bought" if item.designation else "made",
            item.designation,
            item.material,
            item.mass,
        )
        for count, item in enumerate(items, 1)
    ]
    return csv_bytes([_COLUMNS, *rows])
