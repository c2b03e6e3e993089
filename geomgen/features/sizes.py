"""A characteristic once it has been found on a part's faces: its value, how it is measured and how it is shown."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import ANGLE_DECIMALS, deviation, number
from geomgen.kernel.named import Touches
from geomgen.standards.iso286 import Limits

Unit = Literal["mm", "deg", ""]

Reading = Callable[[Array], Array]
"""From the (n, 3) points at which a solid was touched, to the one or more values that they give for a size."""

VALUE = "<>"  # stands for the value in a size's wording, as it does in a DXF dimension


@dataclass(frozen=True, eq=False)
class Span:
    """A distance along a unit `direction`. An extension line may leave from any of an end's (n, 3) points."""

    start: Array
    end: Array
    direction: Array


@dataclass(frozen=True, eq=False)
class Round:
    """A radius or a diameter, with (n, 3) points of its face. A sphere has no `axis`."""

    center: Array
    axis: Array | None
    radius: float
    points: Array
    diameter: bool
    is_edge: bool = True  # and not a circle through the centres of holes


@dataclass(frozen=True, eq=False)
class Corner:
    """The angle between two unit directions from a vertex."""

    vertex: Array
    first: Array
    second: Array


@dataclass(frozen=True, eq=False)
class Pointer:
    """A text on a leader to any of some (n, 3) points."""

    points: Array


Depiction = Span | Round | Corner | Pointer


@dataclass(frozen=True, eq=False, kw_only=True)
class Size:
    """`name` is "<feature>.<characteristic>". The value is what `reading` gives for the exact `touches`.

    `shapes` and `places` name the faces whose form, and whose position, this size fixes. A sheet shows the first of
    the `depictions` that one of its views can; with none, the size stands in a table.
    """

    name: str
    title: str
    touches: Touches
    reading: Reading
    method: str
    unit: Unit = "mm"
    limits: Limits | None = None
    reference: bool = False  # for information only, and so in brackets
    datum: str = ""
    shapes: frozenset[str] = frozenset()
    places: frozenset[str] = frozenset()
    depictions: Sequence[Depiction] = ()
    end_on: bool = False  # whether a view along Z shows it best
    count: int = 1  # of equal features, written as "6×"
    symbol: str = ""  # before the value: Ø, R, SØ or SR
    suffix: str = ""
    text: str = ""  # stands in the place of the value, for a form or a tolerance, whose nominal is zero

    @property
    def feature(self) -> str:
        return self.name.partition(".")[0]

    @cached_property
    def nominal(self) -> float:
        return float(np.mean(self.reading(self.touches.points)))

    @property
    def is_free(self) -> bool:
        """Whether it is a length that only the sheet's general tolerance holds."""
        return self.unit == "mm" and not (self.limits or self.reference or self.text)

    @property
    def prefix(self) -> str:
        return f"{self.count}× {self.symbol}" if self.count > 1 else self.symbol

    def decimals(self, of_lengths: int) -> int:
        """How many its value is written with, on a sheet that writes lengths with so many."""
        return {"mm": of_lengths, "deg": ANGLE_DECIMALS, "": 0}[self.unit]

    @property
    def wording(self) -> str:
        """What a sheet says of it, with VALUE where the value goes."""
        if self.text:
            return self.text
        mark = "°" if self.unit == "deg" else ""
        words = f"{self.prefix}{VALUE}{mark}{self.suffix}"
        if self.limits and self.limits.fit:
            words += f" {self.limits.fit}"
        if self.reference:
            words = f"({words})"
        return f"{words} {limits_text(self.limits, mark)}" if self.limits else words

    def written(self, decimals: int) -> str:
        return self.wording.replace(VALUE, number(self.nominal, self.decimals(decimals)))


def limits_text(limits: Limits, unit: str = "") -> str:
    if limits.upper == -limits.lower:
        return f"±{number(limits.upper, 4)}{unit}"
    upper = deviation(limits.upper) if limits.upper else "+0"  # a bare 0 would read as the value's last digit
    return f"{upper}{unit}/{deviation(limits.lower)}{unit}"
