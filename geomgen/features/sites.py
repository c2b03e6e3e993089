"""The places on a part between which sizes are taken.

A site names a face. Coordinates, where it takes any, only choose a place on that face: the size comes from the face.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.features.rounds import arc_of
from geomgen.kernel.carriers import Plane
from geomgen.kernel.curves import Point
from geomgen.kernel.named import NO_TOUCHES, Copy, NamedFaces, Touches, together
from geomgen.kernel.topology import WELD
from geomgen.kernel.transforms import dot

X = (1.0, 0.0, 0.0)
Y = (0.0, 1.0, 0.0)
Z = (0.0, 0.0, 1.0)

_ON_A_PLANE = 3  # touches
_WEAKEST = 0.2  # share of the best-known direction; a centre is not moved in directions that the arc shows less well


def vector(point: Point) -> Array:
    return np.asarray(point, dtype=float)


def optional(point: Point | None) -> Array | None:
    return None if point is None else vector(point)


@dataclass(frozen=True, eq=False)
class Found:
    """A site on the exact faces. `position` gives its (3,) point from the points at which a solid was touched."""

    label: str
    faces: frozenset[str]
    touches: Touches
    position: Callable[[Array], Array]
    outline: Array | None = None  # of a plane face, from which an extension line may leave anywhere

    @property
    def point(self) -> Array:
        return self.position(self.touches.points)

    @property
    def anchors(self) -> Array:
        return self.point[None] if self.outline is None else self.outline


class Site:
    def find(self, faces: NamedFaces) -> Found:
        raise NotImplementedError


def found(site: Site | str, faces: NamedFaces) -> Found:
    """A bare name stands for a plane face."""
    return (On(site) if isinstance(site, str) else site).find(faces)


def _mean(points: Array) -> Array:
    return points.mean(axis=0)


def _plane(copy: Copy, outline: Array) -> Found:
    name = copy.piece.name
    if not isinstance(copy.carrier, Plane):
        raise BuildError(f"the face {name} is not plane; measure to a point on it, with At, Extreme or Center.")
    return Found(name, frozenset([name]), copy.samples(_ON_A_PLANE), _mean, outline)


@dataclass(frozen=True)
class On(Site):
    """A plane face. Of several with one name, the one `near` a point; by default the first."""

    face: str
    near: Point | None = None

    def find(self, faces: NamedFaces) -> Found:
        copy = faces.copy_near(self.face, optional(self.near))
        return _plane(copy, copy.cloud)


@dataclass(frozen=True)
class Level(Site):
    """The plane face that is square to Z at this height, whichever feature it belongs to."""

    z: float

    def find(self, faces: NamedFaces) -> Found:
        planes = [Copy(own, own.placements[0]) for own in faces.pieces if isinstance(own.carrier, Plane)]
        level = [copy for copy in planes if np.abs(copy.cloud[:, 2] - self.z).max() < WELD]
        if not level:
            raise BuildError(f"a size of {faces.feature} starts from z = {self.z:g}, where the part has no level face.")
        return _plane(level[0], np.concatenate([copy.cloud for copy in level]))


@dataclass(frozen=True)
class At(Site):
    """The point of a face that is nearest to `point`, which should lie on it or close to it."""

    face: str
    point: Point

    def find(self, faces: NamedFaces) -> Found:
        copy = faces.copy_near(self.face, vector(self.point))
        return Found(copy.piece.name, frozenset([copy.piece.name]), copy.nearest(vector(self.point)), _mean)


@dataclass(frozen=True)
class Extreme(Site):
    """The point of a face that lies farthest in a direction, where a caliper's jaw would touch it."""

    face: str
    direction: Point

    def find(self, faces: NamedFaces) -> Found:
        touch = faces.extreme(self.face, lambda points: points @ vector(self.direction))
        names = faces.full_names(self.face)
        return Found(min(names), names, touch, _mean)


@dataclass(frozen=True)
class Center(Site):
    """The centre of a sphere, of a hole, or of the arc that was swept to make a face; there `near` a point."""

    face: str
    near: Point | None = None

    def find(self, faces: NamedFaces) -> Found:
        near = optional(self.near)
        copy = faces.copy_near(self.face, near)
        arc = arc_of(copy, near)

        def position(points: Array) -> Array:
            """The shift that best explains how far the face has moved along each normal."""
            moves = dot(points - arc.touches.points, arc.touches.normals)
            return arc.center + np.linalg.lstsq(arc.touches.normals, moves, rcond=_WEAKEST)[0]

        return Found(f"centre of {copy.piece.name}", frozenset([copy.piece.name]), arc.touches, position)


@dataclass(frozen=True)
class Middle(Site):
    """Halfway between two sites, such as the axis of a slot between its sides."""

    first: Site | str
    second: Site | str

    def find(self, faces: NamedFaces) -> Found:
        first = found(self.first, faces)
        second = found(self.second, faces)
        split = len(first.touches)

        def position(points: Array) -> Array:
            return (first.position(points[:split]) + second.position(points[split:])) / 2

        label = " and ".join(dict.fromkeys([first.label, second.label]))
        touches = together([first.touches, second.touches])
        return Found(f"middle of {label}", first.faces | second.faces, touches, position)


@dataclass(frozen=True)
class Axis(Site):
    """The part's Z axis, at a height. Only distances across it mean anything."""

    z: float = 0.0

    def find(self, faces: NamedFaces) -> Found:
        return Found("axis", frozenset(), NO_TOUCHES, lambda points: np.array([0.0, 0.0, self.z]))
