"""Holes in curved faces: equal radial holes through the wall between two cylinders or two spheres.

tube = Step("outside", 60, (0, 40)), Bore("bore", 50, (0, 40))
features = axial(*pierced(*tube, RadialHoles("holes", count=6, diameter=8, rows=[Row(12), Row(28, first=30)])))
"""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from math import asin, cos, pi, radians

import numpy as np

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.features.angles import Spacing
from geomgen.features.characteristics import Characteristic, Distance, Form
from geomgen.features.diameters import Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import At, Center, Level, Middle, Site, Z
from geomgen.features.sizes import Corner, Size
from geomgen.features.walls import Flares, Span, Step, Wall, Working
from geomgen.kernel.body import Sector
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.curves import arc
from geomgen.kernel.named import NamedFaces
from geomgen.kernel.shapes import revolved
from geomgen.kernel.tiles import Band, PiercedWall, on_surface
from geomgen.kernel.transforms import unit
from geomgen.standards.iso286 import Limits

_LEVEL = 1e-6  # of a unit direction; with less along Z it is level


@dataclass(frozen=True)
class Zone(Wall):
    """A sphere about the origin, between two heights. Its face is "wall"; `limits` are its diameter's.

    An outside zone also states how far its farther end lies from the centre, within the `center_limits`. An
    `internal` one does so if they are given.
    """

    name: str
    diameter: float
    span: Span
    limits: Limits | None = None
    _: KW_ONLY
    internal: bool = False
    center_limits: Limits | None = None

    @property
    def inside(self) -> bool:
        return self.internal

    @property
    def latitudes(self) -> tuple[float, float]:
        """Of its two ends, in radians, in the order of a profile that has the material on its left."""
        if not -self.diameter / 2 < self.span[0] < self.span[1] < self.diameter / 2:
            raise BuildError(f"{self.name} must have its back below its front, and both between the sphere's poles.")
        back, front = (asin(2 * z / self.diameter) for z in self.span)
        return (front, back) if self.internal else (back, front)

    @property
    def rims(self) -> tuple[tuple[float, float], tuple[float, float]]:
        back, front = (self.diameter / 2 * cos(latitude) for latitude in sorted(self.latitudes))
        return (back, self.span[0]), (front, self.span[1])

    def features(self, flares: Flares) -> list[Feature]:
        sizes: list[Characteristic] = [Diameter("diameter", "wall", limits=self.limits)]
        if self.center_limits or not self.internal:
            face = Level(max(self.span, key=abs))
            sizes.append(Distance("center", face, Center("wall"), limits=self.center_limits, title="Face to centre"))
        return [Feature(self.name, {"wall": revolved(arc(self.diameter / 2, *self.latitudes))}, sizes)]


def tiled(wall: Step | Zone, faces: Sequence[Sector]) -> Working:
    """A wall with its own sizes, and with patches of its surface in the place of its whole face."""
    (feature,) = wall.features((False, False))
    return Working(replace(feature, faces={"wall": faces}, merged=True), *wall.rims, wall.inside)


@dataclass(frozen=True)
class Row:
    """Holes all round, `at` a height z of a cylinder or a latitude of a sphere. The `first` stands so far from +X.

    Angles are in degrees.
    """

    at: float
    first: float = 0.0


@dataclass(frozen=True)
class RadialHoles:
    """`count` holes in each row, equally spaced. They point at the axis of a cylinder, or the centre of a sphere.

    Two rows must be clear of each other along the axis. Round it, their holes must be in line or clear of each other.
    Each row's place is a size, unless `placed_by` completes "as …" for all but the first, such as "in the cut file".
    """

    name: str
    count: int
    diameter: float
    rows: Sequence[Row]
    limits: Limits | None = None
    _: KW_ONLY
    placed_by: str = ""


def pierced(
    outside: Step | Zone, inside: Step | Zone, holes: RadialHoles, *, slit: float = 0.0
) -> list[Wall | Feature]:
    """Two walls and the holes through them, for `axial`. They are a plain `Step` and `Bore`, or two of `Zone`.

    Each of their ends must meet a level face. A `slit` becomes a feature of that name: a radial cut before the first
    hole, midway to its neighbour, and so wide on the inside at the first row.
    """
    outer = _band(outside)
    inner = _band(inside)
    if type(outer.surface) is not type(inner.surface) or outside.inside or not inside.inside:
        raise BuildError(f"{holes.name} needs a Step round a Bore, or a Zone round an internal Zone.")
    if not (0 < holes.diameter < inside.diameter < outside.diameter and holes.count > 0 and holes.rows):
        raise BuildError(f"{holes.name} needs at least one hole, narrower than {inside.name}, and a wall to pierce.")
    if slit < 0 or (slit and outside.span != inside.span):
        raise BuildError(f"a slit needs a positive width, and {outside.name} and {inside.name} of the same span.")

    levels = [radians(row.at) if isinstance(outside, Zone) else row.at for row in holes.rows]
    if len(set(levels)) < len(levels):
        raise BuildError(f"two rows of {holes.name} are at the same place; make one row of them.")
    turns = 2 * pi * np.arange(holes.count) / holes.count
    # (rows, count, 2): the azimuth and the level of each hole
    places = np.array(
        [[(radians(row.first) + turn, at) for turn in turns] for row, at in zip(holes.rows, levels, strict=True)]
    )
    first_radius = on_surface(inner.surface, np.array([0, levels[0]]))[0]
    wall = PiercedWall(outer, inner, places.reshape(-1, 2), holes.diameter / 2, slit / first_radius)

    # A point on each hole's wall tells it from the others. Its centre would too, but is slow to search from.
    centers = (on_surface(outer.surface, places) + on_surface(inner.surface, places)) / 2
    on_walls = centers + holes.diameter / 2 * unit(np.cross(Z, centers))
    pieces: list[Wall | Feature] = [tiled(outside, wall.tiles(outer)), tiled(inside, wall.tiles(inner))]
    pieces.append(Feature(holes.name, {"wall": wall.holes()}, list(_hole_sizes(holes, outside, on_walls))))
    if slit:
        pieces.append(_slit(wall, levels[0], Center(f"{holes.name}.wall", on_walls[0, 0])))
    return pieces


def _band(wall: Step | Zone) -> Band:
    if isinstance(wall, Zone):
        (_, back), (_, front) = wall.rims
        return Band(Sphere(np.eye(4), wall.diameter / 2), back, front)
    if wall.back or wall.front or wall.front_diameter is not None or getattr(wall, "keyway", None):
        raise BuildError(f"{wall.name} takes radial holes, so it must be a cylinder with no chamfer, fillet or keyway.")
    return Band(Cylinder(np.eye(4), wall.diameter / 2), *wall.span)


def _hole_sizes(holes: RadialHoles, outside: Step | Zone, on_walls: Array) -> Iterator[Characteristic]:
    """`on_walls` is (rows, count, 3): a point on each hole."""
    first = Center("wall", on_walls[0, 0])
    yield Diameter("diameter", "wall", limits=holes.limits)
    if holes.count > 1:
        yield Spacing("spacing", first, Center("wall", on_walls[0, 1]))
    for number, row in enumerate(holes.rows[:1] if holes.placed_by else holes.rows, 1):
        name = f"row_{number}"
        site = Center("wall", on_walls[number - 1, 0])
        if isinstance(outside, Zone):
            yield Latitude(name, site, title=f"Latitude of row {number}, towards {'−Z' if row.at < 0 else '+Z'}")
        else:
            yield Distance(name, Level(outside.span[0]), site, Z, title=f"Row {number} from the back")
        if row.first != holes.rows[0].first:
            yield Spacing(f"{name}_turn", first, site, title=f"Row {number} is turned by")
    if holes.placed_by:
        yield Form("places", "wall", holes.placed_by, title="Other holes")


def _slit(wall: PiercedWall, level: float, first_hole: Site) -> Feature:
    after, before = wall.slit_faces()
    start, end = on_surface(wall.inner.surface, np.column_stack([wall.ends, (level, level)]))
    width = Distance("width", At("before", end), At("after", start), method="Feeler gauge")
    place = Spacing("place", Middle("before", "after"), first_hole, title="From the slit to the first hole")
    return Feature("slit", {"before": before, "after": after}, [width, place])


@dataclass(frozen=True)
class Latitude(Characteristic):
    """The angle at the origin between a site and the plane z = 0, whichever side of it the site lies on."""

    site: Site

    def size(self, faces: NamedFaces) -> Size:
        site = self.site.find(faces)

        def reading(points: Array) -> Array:
            x, y, z = site.position(points)
            return np.degrees([np.arctan2(abs(z), np.hypot(x, y))])

        towards = unit(site.point)
        corner = Corner(np.zeros(3), unit(towards * (1, 1, 0)), towards)
        return self.sized(
            faces,
            "Measuring machine",
            "axis",
            touches=site.touches,
            reading=reading,
            unit="deg",
            places=site.faces,
            depictions=[corner] if abs(towards[2]) > _LEVEL else [],
        )
