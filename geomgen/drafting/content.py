"""What a family puts on a sheet. Coordinates are the part's own millimetres and angles are in radians."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from geomgen.kernel.arcs import Contour, Polyline
from geomgen.kernel.curves import Curve, Point, mapped
from geomgen.kernel.outlines import circle
from geomgen.standards.iso286 import Limits

Line = Literal["OUTLINE", "THIN", "CENTER", "HIDDEN", "PHANTOM"]
Side = Literal["left", "right", "above", "below"]
Path = Sequence[Curve] | Contour | Polyline


@dataclass(frozen=True, kw_only=True)
class _Worded:
    """`tag` names the part's size that a dimension states. `before` and `after` stand round its value."""

    tag: str = ""
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Length(_Worded):
    """The distance between two points: vertical if it stands left or right of them, horizontal if above or below."""

    start: Point
    end: Point
    side: Side
    limits: Limits | None = None
    diameter: bool = False
    reference: bool = False  # for information only, and so in brackets


@dataclass(frozen=True)
class Radius(_Worded):
    """The radius, or the diameter, of an arc that is drawn between two polar angles."""

    center: Point
    radius: float
    start: float
    end: float
    limits: Limits | None = None
    diameter: bool = False
    sphere: bool = False
    reference: bool = False


@dataclass(frozen=True)
class Angle(_Worded):
    """The angle at a vertex, anticlockwise from the direction `start` to the direction `end`."""

    vertex: Point
    start: float
    end: float
    limits: Limits | None = None  # in degrees
    reference: bool = False


@dataclass(frozen=True)
class Callout:
    """Text on a leader to a point."""

    point: Point
    text: str
    tag: str = ""


@dataclass(frozen=True)
class CuttingPlane:
    """Where a section is taken: from `start` to `end`, seen towards the left of that line."""

    start: Point
    end: Point
    letter: str


Annotation = Length | Radius | Angle | Callout


@dataclass
class View:
    """One view or section, filled in by its methods. As a detail, its lines are scaled to fit `room` mm of A3."""

    title: str = ""
    room: tuple[float, float] = field(default=(92.0, 62.0), kw_only=True)
    paths: list[tuple[Path, Line]] = field(default_factory=list)
    hatches: list[tuple[Sequence[Contour | Polyline], bool]] = field(default_factory=list)
    center_lines: list[tuple[Point, Point]] = field(default_factory=list)
    cutting_planes: list[CuttingPlane] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)

    def draw(self, path: Path, line: Line = "OUTLINE") -> None:
        """An open chain of curves, or a closed contour."""
        self.paths.append((path, line))

    def hatch(self, *contours: Contour | Polyline, other_way: bool = False) -> None:
        """Cut material: an outer contour and its holes, which are not drawn. A part's neighbour leans the other way."""
        self.hatches.append((contours, other_way))

    def cut(self, outline: Sequence[Curve], *, other_way: bool = False) -> None:
        """Cut material with no holes, drawn and hatched."""
        self.draw(Contour(outline))
        self.hatch(Contour(outline), other_way=other_way)

    def circle(self, radius: float, line: Line = "OUTLINE", center: Point = (0.0, 0.0)) -> None:
        self.draw(Contour(circle(radius, center)), line)

    def cross(self, radius: float, letter: str = "") -> None:
        """The two centre lines of a round part; with a `letter`, the upright one is a cutting plane."""
        self.center_line((-radius, 0), (radius, 0))
        self.center_line((0, -radius), (0, radius))
        if letter:
            self.cutting_plane((0, -radius), (0, radius), letter)

    def cutting_plane(self, start: Point, end: Point, letter: str) -> None:
        """Where a section is taken. It is seen towards the left of the line from `start` to `end`."""
        self.cutting_planes.append(CuttingPlane(start, end, letter))

    def center_line(self, start: Point, end: Point) -> None:
        """An axis between two points of the part; it is drawn a little beyond both."""
        self.center_lines.append((start, end))

    def annotate(self, *annotations: Annotation) -> None:
        self.annotations.extend(annotations)

    def upside_down(self) -> "View":
        """The view mirrored in its x axis. Of the annotations it can mirror only lengths."""

        def point(p: Point) -> Point:
            return p[0], -p[1]

        def chain(curves: Sequence[Curve]) -> list[Curve]:
            return [mapped(curve, mirror) for curve in curves]

        def contour(c: Contour | Polyline) -> Contour | Polyline:
            if isinstance(c, Polyline):
                return replace(c, rows=c.rows * (1, -1, -1))
            return Contour(chain(c.chain), mirror @ c.placements @ mirror)

        def length(a: Annotation) -> Length:
            if not isinstance(a, Length):
                raise TypeError(f"{type(a).__name__} cannot be mirrored")
            side: Side = "below" if a.side == "above" else "above" if a.side == "below" else a.side
            return replace(a, start=point(a.start), end=point(a.end), side=side)

        mirror = np.diag([1.0, -1, 1, 1])
        return replace(
            self,
            paths=[(contour(p) if isinstance(p, Contour | Polyline) else chain(p), line) for p, line in self.paths],
            hatches=[([contour(c) for c in contours], way) for contours, way in self.hatches],
            center_lines=[(point(start), point(end)) for start, end in self.center_lines],
            cutting_planes=[CuttingPlane(point(p.end), point(p.start), p.letter) for p in self.cutting_planes],
            annotations=[length(annotation) for annotation in self.annotations],
        )


@dataclass(frozen=True)
class Stated:
    """A table's cell that states one of the part's sizes, by its name, such as "teeth.count"."""

    name: str


class Tagged(str):
    """What becomes of such a cell: its text, which still knows the name."""

    tag: str

    def __new__(cls, text: str, tag: str = "") -> "Tagged":
        made = super().__new__(cls, text)
        made.tag = tag
        return made


@dataclass(frozen=True)
class DataTable:
    """A titled table whose rows have equally many cells."""

    title: str
    rows: Sequence[Sequence[str | Stated]]


@dataclass(frozen=True)
class Sheet:
    """A drawing.

    `views` share one scale and stand side by side, in the order of first-angle projection, with their y = 0 level.
    Each of the `details` gets a scale of its own. A part's lengths that have no limits are held to half of the
    `general_grade` of ISO 286 either way; with None, a note must say what holds for them.
    """

    views: Sequence[View]
    details: Sequence[View] = ()
    tables: Sequence[DataTable] = ()
    notes: Sequence[str] = ()
    decimals: int = 3  # of a millimetre, in dimensions
    general_grade: int | None = 14


@dataclass(frozen=True)
class Heading:
    """What the title block says. A `warning` is printed across the top of it."""

    design: str
    part: str
    material: str
    mass: float  # kg
    projection: str  # "first" or "third"
    warning: str = ""
