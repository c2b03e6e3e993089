"""Spheres and cylinders about Z, covered with four-sided patches round radial holes. A merged body joins them again.

A place on such a surface is an *azimuth* about Z and a *level*: the latitude on a sphere, and z on a cylinder.

    ┌───┬───────┬───┐   ↑ level       The tiles form a grid. A cell with a hole is four patches, each
    ├───┼───────┼───┤   │             from one of its sides to a quarter of the hole's rim.
    │   │ ╲ _ ╱ │   │   └─→ azimuth
    │   │  (_)  │   │
    │   │ ╱   ╲ │   │
    ├───┼───────┼───┤
    └───┴───────┴───┘
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from math import asin, cos, pi, sin

import numpy as np

from geomgen._arrays import Array, Indices
from geomgen.errors import BuildError
from geomgen.kernel.body import Flat, Patch, Sector
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.curves import Curve, backwards, joined, line, reverse
from geomgen.kernel.transforms import frame, moved, rotation_z, translation

Round = Sphere | Cylinder
"""About Z, and a sphere about the origin."""

_MARGIN = 0.5  # of a hole's radius: how far its cell reaches beyond it, if there is room
_SLIVER = 0.25  # of that margin; a narrower strip beside a cell is made part of it
_SAME = 8  # decimals to which two places, or the sizes of two tiles, must agree to be one


def on_surface(surface: Round, places: Array) -> Array:
    """(..., 3) float: the points at (..., 2) azimuths and levels."""
    azimuth, level = places[..., 0], places[..., 1]
    if isinstance(surface, Sphere):
        from_axis = surface.radius * np.cos(level)
        z = surface.radius * np.sin(level)
    else:
        from_axis = np.full(level.shape, surface.radius)
        z = level
    return np.stack([from_axis * np.cos(azimuth), from_axis * np.sin(azimuth), z], axis=-1)


def places_of(surface: Round, points: Array) -> Array:
    """(..., 2) float: the azimuths and levels of (..., 3) points."""
    return surface.coordinates(points.reshape(-1, 3)).reshape(*points.shape[:-1], 2)


def tile(surface: Round, start: Curve, end: Curve) -> Patch:
    """The patch between two curves of places. It faces away from the axis if `end` lies on the left of `start`."""

    def point(u: Array, v: Array) -> Array:
        share = v[..., None]
        return on_surface(surface, (1 - share) * start(u) + share * end(u))

    return Patch(point, surface)


def cut_faces(start: Sequence[Curve], end: Sequence[Curve]) -> tuple[Flat, Flat]:
    """The plane faces at the first and the last azimuth of a ring that is not whole.

    Each is given by the curves in space that the ring's other faces leave open there, in the order and the way of an
    anticlockwise (radius, z) profile.
    """
    return Flat([joined(*start, closed=True)]), Flat([backwards(joined(*end, closed=True))])


@dataclass(frozen=True)
class Band:
    """A surface between two heights."""

    surface: Round
    bottom: float
    top: float

    @property
    def levels(self) -> tuple[float, float]:
        if isinstance(self.surface, Sphere):
            return asin(self.bottom / self.surface.radius), asin(self.top / self.surface.radius)
        return self.bottom, self.top


@dataclass(frozen=True, eq=False)
class PiercedWall:
    """The wall between two bands of one kind, with holes of one `radius` at (n, 2) `places`.

    Two holes must have the same azimuth or be clear of each other in azimuth, and the same holds for their levels.
    A `slit` takes so much azimuth out of the wall, midway between the first hole and the one before it.
    """

    outer: Band
    inner: Band
    places: Array
    radius: float
    slit: float = 0.0

    def axis(self, level: float) -> Array:
        """(4, 4) float: the frame of a hole at the azimuth 0. Its Z runs outward, and its X round the wall."""
        if isinstance(self.outer.surface, Sphere):
            return frame((0, 0, 0), (cos(level), 0, sin(level)), (0, 1, 0))
        return frame((0, 0, level), (1, 0, 0), (0, 1, 0))

    def holes(self) -> list[Sector]:
        """The holes' own walls."""
        placements = defaultdict(list)
        for azimuth, level in self.places.tolist():
            lift = self._lift(level)
            placements[level - lift].append(rotation_z(azimuth) @ translation(z=lift))
        return [
            Sector([self._quarter(level, quarter) for quarter in range(4)], np.array(own))
            for level, own in placements.items()
        ]

    def tiles(self, band: Band) -> list[Sector]:
        """Those of the outer or the inner band. Tiles that are alike are made once."""
        azimuths, columns = self._columns(band)
        levels, rows = self._rows(band)
        holes = dict(zip(zip(columns.tolist(), rows.tolist(), strict=True), self._unwound, strict=True))
        faces: dict[tuple[float, ...], list[Patch]] = {}
        placements = defaultdict(list)
        for column, row in product(range(len(azimuths) - 1), range(len(levels) - 1)):
            corners = np.column_stack([azimuths[column : column + 2], levels[row : row + 2]])
            has_hole = (column, row) in holes
            azimuth, level = holes[column, row] if has_hole else corners[0]
            lift = self._lift(level)
            corners = corners - (azimuth, lift)
            kind = has_hole, *(corners * (band.surface.radius, 1)).round(_SAME).ravel().tolist()
            if kind not in faces:
                faces[kind] = self._cell(band, corners, level - lift if has_hole else None)
            placements[kind].append(rotation_z(azimuth) @ translation(z=lift))
        sectors = [Sector(own, np.array(placements[kind])) for kind, own in faces.items()]
        if self.slit:
            sectors.append(Sector(list(self._beside_slit(band, azimuths, levels))))
        return sectors

    def slit_faces(self) -> tuple[Flat, Flat]:
        """The one that the first hole follows, and the one that it faces."""
        first, last = ([self._meridian(self.outer, end), reverse(self._meridian(self.inner, end))] for end in self.ends)
        return cut_faces(first, last)

    @property
    def ends(self) -> tuple[float, float]:
        """The azimuths between which the wall runs."""
        azimuths = self._unwound[:, 0]
        middle = float(azimuths.min() + azimuths.max()) / 2
        return middle - pi + self.slit / 2, middle + pi - self.slit / 2

    @property
    def _unwound(self) -> Array:
        """The places, with their azimuths in the one turn that starts at the first."""
        start = self.places[0, 0] - 10**-_SAME
        return np.column_stack([start + (self.places[:, 0] - start) % (2 * pi), self.places[:, 1]])

    def _lift(self, level: float) -> float:
        """How much of a level a move along Z can make up."""
        return 0.0 if isinstance(self.outer.surface, Sphere) else level

    def _columns(self, band: Band) -> tuple[Array, Indices]:
        nearest = on_surface(band.surface, self.places * (0, 1))[:, 0].min()
        reach = asin(min(self.radius / nearest, 1))
        azimuths = self._unwound[:, 0]
        start, end = self.ends
        # Half of the room between a slit and the nearest hole is left to `_beside_slit`.
        spare = (azimuths.min() - reach - start) / 2 if self.slit else 0.0
        borders, columns = _divided(azimuths, reach, start + spare, end - spare, "round the axis")
        ends_are_plain = columns.min() > 0 and columns.max() < len(borders) - 2
        if ends_are_plain and not self.slit:  # the first and the last column are then one
            return np.append(borders[1:-1], borders[1] + 2 * pi), columns - 1
        return borders, columns

    def _rows(self, band: Band) -> tuple[Array, Indices]:
        reach = asin(self.radius / band.surface.radius) if isinstance(band.surface, Sphere) else self.radius
        return _divided(self.places[:, 1], reach, *band.levels, "along the axis")

    def _meridian(self, band: Band, azimuth: float) -> Curve:
        """From the bottom up."""
        bottom, top = band.levels
        return _through(partial(on_surface, band.surface), line((azimuth, bottom), (azimuth, top)))

    def _beside_slit(self, band: Band, azimuths: Array, levels: Array) -> Iterator[Patch]:
        """Tiles from the grid's first and last border to the slit, so that the slit has one edge on each side.

        The lowest row's tile takes that whole edge. The others are triangles, with their tips at its top.
        """
        start, end = self.ends
        at_slit = [levels[0], *[levels[-1]] * (len(levels) - 1)]
        first = [line((start, outer), (azimuths[0], inner)) for outer, inner in zip(at_slit, levels, strict=True)]
        last = [line((azimuths[-1], inner), (end, outer)) for outer, inner in zip(at_slit, levels, strict=True)]
        for below, above in [*pairwise(first), *pairwise(last)]:
            yield self._tile(band, below, above)

    def _tile(self, band: Band, start: Curve, end: Curve) -> Patch:
        """As `tile`, but turned over on the inner band."""
        return tile(band.surface, start, end) if band is self.outer else tile(band.surface, end, start)

    def _rim(self, surface: Round, level: float, quarter: int) -> Curve:
        """A quarter of the edge of a hole at the azimuth 0, anticlockwise from outside. The first is towards +Y."""
        axis = self.axis(level)

        def point(t: Array) -> Array:
            angle = pi / 2 * (quarter + t - 0.5)
            x, y = self.radius * np.cos(angle), self.radius * np.sin(angle)
            aside = np.hypot(x, y) if isinstance(surface, Sphere) else x
            return moved(axis, np.stack([x, y, np.sqrt(surface.radius**2 - aside**2)], axis=-1))

        return point

    def _quarter(self, level: float, quarter: int) -> Patch:
        outer = self._rim(self.outer.surface, level, quarter)
        inner = self._rim(self.inner.surface, level, quarter)

        def point(u: Array, v: Array) -> Array:
            share = v[..., None]
            return (1 - share) * outer(u) + share * inner(u)

        return Patch(point, Cylinder(self.axis(level), self.radius))

    def _cell(self, band: Band, corners: Array, hole: float | None) -> list[Patch]:
        """The patches between two opposite corners, round a hole at the azimuth 0 if its level is given."""
        (west, south), (east, north) = corners
        if hole is None:
            pairs = [(line((west, south), (east, south)), line((west, north), (east, north)))]
        else:
            around = [(east, south), (east, north), (west, north), (west, south), (east, south)]
            pairs = [
                (line(*side), _through(partial(places_of, band.surface), self._rim(band.surface, hole, quarter)))
                for quarter, side in enumerate(pairwise(around))
            ]
        return [self._tile(band, *pair) for pair in pairs]


def _through(change: Callable[[Array], Array], curve: Curve) -> Curve:
    return lambda t: change(curve(t))


def _divided(places: Array, reach: float, start: float, end: float, way: str) -> tuple[Array, Indices]:
    """The borders that give a cell to each of some places, and the number of each one's cell.

    A cell reaches about equally far on both sides of its hole, because the patches of a lopsided one may fold.
    """
    in_order = np.sort(places)
    centers = in_order[np.diff(in_order, prepend=-np.inf) > 10**-_SAME]
    limits = np.concatenate([[start], (centers[:-1] + centers[1:]) / 2, [end]])
    # (n, 2): the room before and after each hole, up to halfway to its neighbours
    free = np.column_stack([centers - limits[:-1], limits[1:] - centers]) - reach
    if free.min() <= 0:
        raise BuildError(
            f"radial holes must be in line or clear of each other {way}, and clear of the wall's ends and its slit; "
            "move them apart or make them smaller."
        )
    even = np.minimum(free.min(axis=1, keepdims=True), _MARGIN * reach)
    margins = np.where(free < (1 + _SLIVER) * even, free, even)
    borders = np.concatenate([[start], (centers[:, None] + (reach + margins) * (-1, 1)).ravel(), [end]])
    borders = borders[np.diff(borders, prepend=-np.inf) > 10**-_SAME]
    return borders, np.searchsorted(borders, places) - 1
