"""The characteristics of round faces: diameters, radii, hole circles and chamfers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

import numpy as np

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.features.characteristics import Characteristic, faces_of, positions
from geomgen.features.rounds import Arc, arc_of
from geomgen.features.sites import Center, Z, optional, vector
from geomgen.features.sizes import Round, Size, Span
from geomgen.kernel.carriers import Cone, Cylinder, Sphere, Torus
from geomgen.kernel.curves import Point
from geomgen.kernel.named import Copy, NamedFaces, Piece, Score, together
from geomgen.kernel.transforms import dot, moved, rotation_z

_MOST_MEASURED = 12  # of the copies of one round face
_MOST_SHOWN = 100  # holes that get centre lines
_SAME = 5  # decimals of a millimetre to which two axes must agree to be one
_UPRIGHT = 1e-9  # by which the z of an axis along Z may fall short of 1
_HALF_TURN = rotation_z(np.pi)


def _from_axis(points: Array) -> Array:
    return np.hypot(points[..., 0], points[..., 1])


def _by_axis(copies: Sequence[Copy]) -> list[list[Copy]]:
    """The copies gathered by their axis, or by a sphere's centre: one group for each hole."""
    groups: dict[tuple[float, ...], list[Copy]] = {}
    for piece, of_piece in groupby(copies, key=lambda copy: copy.piece):
        own = list(of_piece)
        marks = _axis_marks(piece, np.array([copy.matrix for copy in own]))
        for copy, mark in zip(own, marks.tolist(), strict=True):
            groups.setdefault(tuple(mark), []).append(copy)
    return list(groups.values())


def _axis_marks(piece: Piece, placements: Array) -> Array:
    """(n, 6) float: numbers that are the same for two of (n, 4, 4) placements if they belong to one hole.

    Holes that face each other across the part share a line. They are told apart by the side on which they lie.
    """
    assert piece.carrier is not None
    frames = placements @ piece.carrier.frame
    axes = frames[:, :3, 2]
    places = frames[:, :3, 3]
    sides = np.zeros_like(places)
    if isinstance(piece.carrier, Cylinder):
        places = places - dot(places, axes)[:, None] * axes
        middles = moved(placements, piece.cloud.mean(axis=0)[None])[:, 0].round(_SAME)
        is_across = np.abs(axes[:, 2]) < 1 - _UPRIGHT
        sides = axes * (is_across * np.sign(dot(axes, middles)))[:, None]
    return np.hstack([places, sides]).round(_SAME)


def _arcs(copies: Sequence[Copy]) -> list[Arc]:
    """That of each copy. Each piece is searched once, however many copies it has."""
    pieces = dict.fromkeys(copy.piece for copy in copies)
    unplaced = {piece: arc_of(Copy(piece, np.eye(4)), None) for piece in pieces}
    return [unplaced[copy.piece].placed(copy.matrix) for copy in copies]


def _spread(copies: Sequence[Copy]) -> list[Copy]:
    """Some of many, the first among them."""
    return list(copies[:: -(-len(copies) // _MOST_MEASURED)])


def _round(arc: Arc, *, diameter: bool) -> Round:
    return Round(arc.center, arc.axis, arc.radius, arc.points, diameter)


def _is_hollow(arc: Arc) -> bool:
    return bool(dot(arc.touches.points - arc.center, arc.touches.normals)[0] < 0)


@dataclass(frozen=True)
class Diameter(Characteristic):
    """Of a cylinder or a sphere, and of equal holes, which it counts.

    Any other face has a diameter about Z `at` a height, or where that is "least" or "greatest". With `end_on` it is
    shown as a circle.
    """

    face: str
    at: float | Literal["least", "greatest"] | None = None
    end_on: bool = False

    def size(self, faces: NamedFaces) -> Size:
        return self._of_round_face(faces) if self.at is None else self._about_z(faces, self.at)

    def _of_round_face(self, faces: NamedFaces) -> Size:
        copies = faces.copies(self.face)
        if not all(isinstance(piece.carrier, Cylinder | Sphere) for piece in faces.called(self.face)):
            raise BuildError(f"{faces.feature}.{self.name} needs `at`, because {self.face} is no cylinder or sphere.")
        groups = _by_axis(copies)
        arcs = _arcs(_spread(copies))

        def reading(points: Array) -> Array:
            each = np.split(points, len(arcs))
            return 2 * np.concatenate([arc.radii(own) for arc, own in zip(arcs, each, strict=True)])

        # A dimension may stand anywhere on the face, and at any of the holes.
        holes = groups[:_MOST_SHOWN]
        firsts = _arcs([hole[0] for hole in holes])
        shown = [replace(arc, points=_cloud(hole)) for arc, hole in zip(firsts, holes, strict=True)]
        fine = "Bore gauge" if _is_hollow(arcs[0]) else "Micrometer"
        return self.sized(
            faces,
            fine if self.is_fine else "Caliper",
            touches=together(arc.touches for arc in arcs),
            reading=reading,
            shapes=faces.full_names(self.face),
            depictions=[_round(arc, diameter=True) for arc in shown],
            end_on=self.end_on,
            count=len(groups),
            symbol="Ø" if arcs[0].axis is not None else "SØ",
        )

    def _about_z(self, faces: NamedFaces, at: float | str) -> Size:
        def nearness(points: Array) -> Array:
            return -np.abs(points[..., 2] - float(at))

        scores: dict[float | str, Score] = {"greatest": _from_axis, "least": lambda points: -_from_axis(points)}
        touch = faces.extreme(self.face, scores.get(at, nearness))
        ((_, _, z),) = touch.points
        radius = float(_from_axis(touch.points)[0])
        # Where the whole length of the face has this diameter, an extension line may leave from either end.
        cloud = _cloud(faces.copies(self.face))
        alike = cloud[np.abs(_from_axis(cloud) - radius) < 10**-_SAME]
        return self.sized(
            faces,
            "Micrometer" if self.is_fine else "Caliper",
            touches=touch,
            reading=lambda points: 2 * _from_axis(points),
            shapes=faces.full_names(self.face),
            depictions=[Round(np.array([0, 0, z]), vector(Z), radius, np.concatenate([touch.points, alike]), True)],
            end_on=self.end_on,
            symbol="Ø",
        )


@dataclass(frozen=True)
class ConeDiameter(Characteristic):
    """Of a cone or a cylinder about Z `at` a height that it need not reach, as at a corner that is rounded off."""

    face: str
    at: float

    def size(self, faces: NamedFaces) -> Size:
        copy = faces.copy_near(self.face, None)
        ends = together([copy.extreme(lambda points: -points[..., 2]), copy.extreme(lambda points: points[..., 2])])

        def reading(points: Array) -> Array:
            low, high = points[:, 2]
            share = (self.at - low) / (high - low)
            return 2 * _from_axis(points) @ np.array([[1 - share], [share]])

        radius = float(reading(ends.points)[0]) / 2
        corner = np.array([[radius, 0, self.at]])
        return self.sized(
            faces,
            "Measuring machine",
            touches=ends,
            reading=reading,
            shapes=faces.full_names(self.face),
            depictions=[Round(corner[0] * vector(Z), vector(Z), radius, corner, True)],
            symbol="Ø",
        )


def _cloud(copies: Sequence[Copy]) -> Array:
    return np.concatenate([copy.cloud for copy in [*_spread(copies), copies[-1]]])


@dataclass(frozen=True)
class ArcRadius(Characteristic):
    """Of a fillet, a sphere or a groove: the tightest circle that runs across the face. It is shown `near` a point."""

    face: str
    near: Point | None = None
    count: int = 1

    def size(self, faces: NamedFaces) -> Size:
        near = optional(self.near)
        copy = faces.copy_near(self.face, near)
        arc = arc_of(copy, near)
        depictions = [_round(arc, diameter=False)]
        if isinstance(copy.carrier, Torus) and near is None:  # a section shows it below the axis too
            assert arc.axis is not None
            center, axis = moved(_HALF_TURN, np.array([arc.center, arc.axis]))
            depictions.append(Round(center, axis, arc.radius, moved(_HALF_TURN, arc.points), False))
        held = faces.full_names(self.face)
        return self.sized(
            faces,
            "Contour tracer" if self.is_fine else "Radius gauge",
            touches=arc.touches,
            reading=arc.radii,
            shapes=held,
            places=held,  # an arc is placed by the faces that it joins
            depictions=depictions,
            count=self.count,
            symbol="R" if arc.axis is not None else "SR",
        )


@dataclass(frozen=True)
class ArcDiameter(Characteristic):
    """The same as a diameter, for a face such as a wire's."""

    face: str
    near: Point | None = None

    def size(self, faces: NamedFaces) -> Size:
        near = optional(self.near)
        arc = arc_of(faces.copy_near(self.face, near), near)
        return self.sized(
            faces,
            "Micrometer" if self.is_fine else "Caliper",
            touches=arc.touches,
            reading=lambda points: 2 * arc.radii(points),
            shapes=faces.full_names(self.face),
            depictions=[_round(arc, diameter=True)],
            end_on=True,
            symbol="Ø",
        )


@dataclass(frozen=True)
class HoleCircle(Characteristic):
    """The diameter of the circle about Z through the centres of some holes."""

    face: str

    def size(self, faces: NamedFaces) -> Size:
        holes = _spread([group[0] for group in _by_axis(faces.copies(self.face))])
        sites = [Center(self.face, hole.samples(1).points[0]).find(faces) for hole in holes]
        touches, centers = positions(sites)
        first = sites[0].point
        circle = Round(first * (0, 0, 1), vector(Z), float(_from_axis(first)), _whole_circle(first), True, False)
        return self.sized(
            faces,
            "Measuring machine, or a caliper over pins",
            "axis",
            touches=touches,
            reading=lambda points: 2 * _from_axis(centers(points)),
            places=faces_of(sites),
            depictions=[circle],
            end_on=True,
            symbol="Ø",
        )


def _whole_circle(point: Array) -> Array:
    """(n, 3) float: a point at each step of a turn about Z."""
    return np.array([moved(rotation_z(angle), point) for angle in np.linspace(0, 2 * np.pi, 24, endpoint=False)])


@dataclass(frozen=True)
class ChamferSize(Characteristic):
    """Of a cone of 45° about Z, written as "1 × 45°". Both of its legs are measured."""

    face: str

    def size(self, faces: NamedFaces) -> Size:
        copy = faces.copy_near(self.face, None)
        if not isinstance(copy.carrier, Cone) or abs(copy.carrier.half_angle - np.pi / 4) > 1e-9:
            raise BuildError(f"{faces.feature}.{self.name} is no chamfer of 45°; give it a Distance and a FaceAngle.")
        ends = together([copy.extreme(lambda points: -points[..., 2]), copy.extreme(lambda points: points[..., 2])])
        middle = copy.samples(1)

        def reading(points: Array) -> Array:
            # A smaller chamfer leaves the ends of this one inside the part, so its middle is touched too.
            legs = np.abs([points[1, 2] - points[0, 2], np.diff(_from_axis(points[:2]))[0]])
            return np.append(legs, legs[0] - np.sqrt(2) * dot(points[2:] - middle.points, middle.normals))

        # Show it in the axial section, above the axis or below.
        start, end = (np.array([(side * _from_axis(end), 0, end[2]) for side in (1, -1)]) for end in ends.points)
        held = faces.full_names(self.face)
        return self.sized(
            faces,
            "Chamfer gauge",
            touches=together([ends, middle]),
            reading=reading,
            shapes=held,
            places=held,
            depictions=[Span(start, end, vector(Z))],
            suffix=" × 45°",
        )
