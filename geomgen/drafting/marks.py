"""What is finally drawn, in millimetres of paper. Points are complex numbers: x + y·1j."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.drafting.lettering import DESCENT, NORMAL, text_width
from geomgen.kernel.arcs import polyline_points

ARROW = 2.5  # length of an arrowhead
STACKED = 0.7  # height of a limit deviation, as a share of its dimension's


@dataclass(frozen=True, eq=False)
class Stroke:
    """A polyline of x, y and bulge."""

    polyline: Array
    layer: str
    closed: bool = False

    @cached_property
    def shape(self) -> shapely.LineString:
        if not (self.closed or self.polyline[:, 2].any()):  # as most are
            return shapely.LineString(self.polyline[:, :2])
        return shapely.LineString(polyline_points(self.polyline, 0.05, closed=self.closed))


@dataclass(frozen=True, eq=False)
class Hatching:
    """Section lines within the first of some closed polylines and outside the others."""

    polylines: Sequence[Array]
    other_way: bool = False

    @cached_property
    def shape(self) -> shapely.Polygon:
        outer, *holes = (polyline_points(polyline, 0.05, closed=True) for polyline in self.polylines)
        return shapely.Polygon(outer, holes)


@dataclass(frozen=True, eq=False)
class Arrow:
    """A filled arrowhead whose tip points along the unit `direction`."""

    tip: complex
    direction: complex
    layer: str = "DIMENSIONS"
    size: float = ARROW

    @property
    def corners(self) -> list[complex]:
        return [self.tip - self.size * self.direction * offset for offset in (0, 1 + 0.17j, 1 - 0.17j)]

    @cached_property
    def shape(self) -> shapely.Polygon:
        return _polygon(self.corners)


@dataclass(frozen=True, eq=False)
class Label:
    """One line of text. `at` is at half its capital height: its left end, middle or right end.

    `stack` is an upper and a lower limit deviation, set one above the other after the text.
    """

    text: str
    at: complex
    height: float = NORMAL
    align: Literal["left", "center", "right"] = "center"
    direction: complex = 1
    layer: str = "TEXT"
    stack: tuple[str, str] | None = None
    tag: str = ""  # the name of the part's size that it states

    @cached_property
    def width(self) -> float:
        stacked = max(text_width(f" {text}", STACKED * self.height) for text in self.stack) if self.stack else 0
        return text_width(self.text, self.height) + stacked

    def pieces(self) -> list["Label"]:
        """A centred label as plain ones: its text, then its deviations."""
        plain = replace(self, stack=None)
        end = self.at + (plain.width - self.width / 2) * self.direction
        small = replace(plain, height=STACKED * self.height, align="left")
        gap = text_width(" ", small.height)
        return [
            replace(plain, at=end - plain.width / 2 * self.direction),
            *(
                replace(small, text=text, at=end + complex(gap, side * 0.52 * self.height) * self.direction)
                for text, side in zip(self.stack or (), (1, -1), strict=False)
            ),
        ]

    @property
    def half_height(self) -> float:
        return self.height * (1.0 if self.stack else 0.5 + DESCENT)

    @cached_property
    def shape(self) -> shapely.Polygon:
        left = -self.width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        right, up = left + self.width, self.half_height * 1j
        return _polygon(self.at + self.direction * corner for corner in (left - up, right - up, right + up, left + up))


Plain = Stroke | Hatching | Arrow | Label


@dataclass(frozen=True, eq=False)
class Dimension:
    """A DIMENSION entity: how it looks, and the definition from which a CAD program can draw it afresh.

    `points` are its DXF definition points by name. `text` holds <> where the measured value goes. `scale` is that
    of its view.
    """

    kind: Literal["linear", "radius", "diameter", "angle"]
    points: dict[str, complex]
    text: str
    scale: float
    parts: Sequence[Plain]
    deviations: tuple[float, float] | None = None
    vertical: bool = False
    tag: str = ""


Mark = Plain | Dimension


@dataclass(frozen=True, eq=False)
class Block:
    """Marks that move together, and where their origin lies."""

    marks: Sequence[Mark]
    origin: complex = 0

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top, from the block's origin."""
        left, bottom, right, top = shapely.total_bounds([mark.shape for mark in plain_marks(self.marks)])
        return float(left), float(bottom), float(right), float(top)

    @property
    def width(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def height(self) -> float:
        return self.bounds[3] - self.bounds[1]


def plain_marks(marks: Iterable[Mark]) -> list[Plain]:
    return [part for mark in marks for part in (mark.parts if isinstance(mark, Dimension) else [mark])]


def stroke(points: Iterable[complex], layer: str, *, closed: bool = False) -> Stroke:
    """Straight lines through points."""
    return Stroke(np.array([(p.real, p.imag, 0.0) for p in points]), layer, closed)


def rectangle(corner: complex, width: float, height: float, layer: str) -> Stroke:
    return stroke([corner + offset for offset in (0, width, width + height * 1j, height * 1j)], layer, closed=True)


def circle(center: complex, radius: float, layer: str) -> Stroke:
    return Stroke(np.array([(center.real + side * radius, center.imag, 1.0) for side in (1, -1)]), layer, True)


def _polygon(corners: Iterable[complex]) -> shapely.Polygon:
    return shapely.polygons([(corner.real, corner.imag) for corner in corners])
