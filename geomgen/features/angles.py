"""The characteristics that are angles, in degrees."""

from dataclasses import dataclass

import numpy as np

from geomgen._arrays import Array
from geomgen.features.characteristics import Characteristic, faces_of, positions
from geomgen.features.sites import Site, Z, found, optional, vector
from geomgen.features.sizes import Corner, Size
from geomgen.kernel.curves import Point
from geomgen.kernel.named import Copy, NamedFaces, Touches, together
from geomgen.kernel.transforms import cross, length, unit

_ACROSS = np.array([1.0, 1.0, 0.0])  # takes a point's height away
_ON_LINE = 1e-7  # mm
_HALVINGS = 14  # of the step along a face, in search of a stretch that is straight


def _between(first: Array, second: Array) -> Array:
    """(1,) float: the angle between two (3,) directions, in degrees."""
    return np.degrees(np.arctan2(length(cross(first, second)), first @ second))[None]


def _meeting(point: Array, direction: Array, other_point: Array, other_direction: Array) -> Array:
    """(3,) float: where two lines cross."""
    share = np.linalg.lstsq(np.column_stack([direction, -other_direction]), other_point - point, rcond=None)[0][0]
    return point + share * direction


def _slope(copy: Copy, spot: Touches, square_to: Array) -> Touches:
    """Two points of a face, one on either side of a spot, on the line that is square to a direction.

    They are as far apart as the face is straight. On a curved face they close in on the spot, and give its tangent.
    """
    tangent = unit(cross(square_to, spot.normals[0]))
    reach = float(np.ptp(copy.cloud @ tangent)) / 2
    ends = []
    for way in (-1, 1):
        for step in reach / 2.0 ** np.arange(_HALVINGS):
            target = spot.points[0] + way * step * tangent
            end = copy.nearest(target)
            if length(end.points[0] - target) < _ON_LINE:
                break
        ends.append(end)
    return together(ends)


def _spot(faces: NamedFaces, face: str, near: Array | None) -> tuple[Copy, Touches]:
    """The copy of a face on which an angle is taken, and the point of it: `near` one, or else halfway along it."""
    copy = faces.copy_near(face, near)
    if near is None:
        near = copy.samples(1).points[0]
        # The middle of a turned face is on −X. Take the point opposite, where a section shows it above the axis.
        opposite = near * (-1, -1, 1)
        if near[0] < 0 and length(copy.nearest(opposite).points[0] - opposite) < _ON_LINE:
            near = opposite
    return copy, copy.nearest(near)


@dataclass(frozen=True)
class FaceAngle(Characteristic):
    """Between a face and another, or the sharp angle between a face and a direction, such as a cone's to Z.

    It is taken `near` a point, in the plane that is `square_to` a direction: by default the one that shows it true.
    """

    face: str
    to: str | Point
    near: Point | None = None
    square_to: Point | None = None

    def size(self, faces: NamedFaces) -> Size:
        copy, spot = _spot(faces, self.face, optional(self.near))
        if isinstance(self.to, str):
            return self._to_face(faces, copy, spot, self.to)
        direction = unit(vector(self.to))
        ends = _slope(copy, spot, self._plane(spot.normals[0], direction))
        start, end = ends.points
        direction = direction * np.copysign(1, direction @ (end - start))
        return self.sized(
            faces,
            "Sine bar or measuring machine" if self.limits else "Protractor",
            "axis" if abs(direction[2]) == 1 else "",
            touches=ends,
            reading=lambda points: _between(points[1] - points[0], direction),
            unit="deg",
            shapes=faces.full_names(self.face),
            depictions=[Corner(end, unit(end - start), direction), Corner(start, unit(start - end), -direction)],
        )

    def _plane(self, first: Array, second: Array) -> Array:
        """(3,) float: the normal of the plane in which the angle between two (3,) directions is taken."""
        return unit(cross(first, second) if self.square_to is None else vector(self.square_to))

    def _to_face(self, faces: NamedFaces, copy: Copy, spot: Touches, other_name: str) -> Size:
        other = faces.copy_near(other_name, spot.points[0])
        # Aim at the other face's middle, level with the spot: its nearest point may be the edge that the two share.
        middle = other.samples(1)
        plane = self._plane(spot.normals[0], middle.normals[0])
        other_spot = other.nearest(middle.points[0] - ((middle.points[0] - spot.points[0]) @ plane) * plane)
        slopes = [_slope(copy, spot, plane), _slope(other, other_spot, plane)]

        (a, b), (c, d) = (slope.points for slope in slopes)
        vertex = _meeting(a, b - a, c, d - c)
        # Each leg runs away from the vertex.
        touches = together(slope[np.argsort(length(slope.points - vertex))] for slope in slopes)
        first, second = unit(touches.points[1::2] - touches.points[::2])
        return self.sized(
            faces,
            "Measuring machine" if self.limits else "Protractor",
            other.piece.name,
            touches=touches,
            reading=lambda points: _between(points[1] - points[0], points[3] - points[2]),
            unit="deg",
            shapes=faces.full_names(self.face, other_name),
            depictions=[Corner(vertex, first, second)],
        )


@dataclass(frozen=True)
class LineAngle(Characteristic):
    """Between two lines in one plane, each from one site to another, such as the flanks of a helical tooth.

    With `square`, the second leg is square to its line, on the side of the first leg. That is the tangent of an arc,
    if the line runs from the arc to its centre.
    """

    first: tuple[Site, Site]
    second: tuple[Site, Site]
    square: bool = False

    def size(self, faces: NamedFaces) -> Size:
        sites = [found(site, faces) for site in (*self.first, *self.second)]
        touches, where = positions(sites)

        def legs(points: Array) -> tuple[Array, Array]:
            ends = where(points)
            first, second = unit(ends[1::2] - ends[::2])
            return first, unit(first - (first @ second) * second) if self.square else second

        first, second = legs(touches.points)
        vertex = _meeting(sites[0].point, first, sites[2].point, second)
        return self.sized(
            faces,
            "Profile projector or measuring machine",
            touches=touches,
            reading=lambda points: _between(*legs(points)),
            unit="deg",
            shapes=faces_of(sites),
            depictions=[Corner(vertex, first, second)],
        )


@dataclass(frozen=True)
class Spacing(Characteristic):
    """The angle about Z from one site to another, such as from one hole to the next."""

    start: Site | str
    end: Site | str

    def size(self, faces: NamedFaces) -> Size:
        sites = [found(self.start, faces), found(self.end, faces)]
        touches, where = positions(sites)
        first, second = where(touches.points)
        return self.sized(
            faces,
            "Dividing head or measuring machine",
            sites[0].label,
            touches=touches,
            reading=lambda points: _between(*(where(points) * _ACROSS)),
            unit="deg",
            places=faces_of(sites),
            depictions=[Corner(first * vector(Z), unit(first * _ACROSS), unit(second * _ACROSS))],
        )
