"""The one description of a part: exact faces and their symmetry. Solid, mesh and measurements all come from it.

Faces must meet side to side, and two faces that share a side must run along it at the same pace. They do so
by themselves when both are made from the same curve.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.carriers import Carrier, Plane
from geomgen.kernel.curves import Curve, backwards, mapped
from geomgen.kernel.transforms import cross, frame, moved, unit

_INSIDE = 2e-6  # of a parameter's range; twice the step of the differences in `tangents`

Surface = Callable[[Array, Array], Array]
"""From parameters u and v in [0, 1], of one shape (...), to (..., 3) points."""


@dataclass(frozen=True, eq=False)
class Patch:
    """A smooth four-sided face whose normal ∂/∂u × ∂/∂v points out of the part.

    A side may shrink to a point, as at a pole, and two opposite sides may coincide, as on a bore. With a
    `carrier` the face is written as that analytic surface; without one, as a fitted B-spline.
    """

    surface: Surface
    carrier: Carrier | None = None
    image_of: "tuple[Patch, Array] | None" = None  # the original and the mirror, if `mirrored` made it

    def at(self, u: Array | float, v: Array | float) -> Array:
        """Points at parameters that broadcast against each other."""
        return self.surface(*np.broadcast_arrays(np.asarray(u, dtype=float), np.asarray(v, dtype=float)))

    def grid(self, u: Array, v: Array) -> Array:
        """(len(u), len(v), 3) float."""
        return self.at(u[:, None], v[None, :])

    def tangents(self, u: Array, v: Array) -> tuple[Array, Array]:
        """∂/∂u and ∂/∂v by differences that stay inside the patch."""
        u, v = np.broadcast_arrays(u, v)
        u0, u1, v0, v1 = (np.clip(t + step, 0, 1) for t in (u, v) for step in (-1e-6, 1e-6))
        # One evaluation, because a surface that has to be solved for takes as long for one point as for hundreds.
        west, east, south, north = self.at(np.array([u0, u1, u, u]), np.array([v, v, v0, v1]))
        return (east - west) / (u1 - u0)[..., None], (north - south) / (v1 - v0)[..., None]

    def normals(self, u: Array, v: Array) -> Array:
        """(..., 3) float: the outward unit normals. They are taken just inside the patch, so a pole has one too."""
        inside = np.clip(np.broadcast_arrays(u, v), _INSIDE, 1 - _INSIDE)
        return unit(cross(*self.tangents(*inside)))

    @property
    def loops(self) -> Sequence[Sequence[Curve]]:
        """The one loop of its four sides, anticlockwise from the corner u = v = 0."""
        return [
            [lambda t: self.at(t, 0), lambda t: self.at(1, t), lambda t: self.at(1 - t, 1), lambda t: self.at(0, 1 - t)]
        ]

    def on_sides(self, t: Array) -> Array:
        """(4, len(t), 3) float: the points of `loops`, in one evaluation."""
        low, high = np.zeros(len(t)), np.ones(len(t))
        return self.surface(np.array([t, high, 1 - t, low]), np.array([low, t, high, 1 - t]))

    def mirrored(self, matrix: Array) -> "Patch":
        """The face's image in a mirror, given as a (4, 4) matrix; it still faces outward."""
        carrier = self.carrier and self.carrier.transformed(matrix)
        return Patch(lambda u, v: moved(matrix, self.surface(1 - u, v)), carrier, (self, matrix))


@dataclass(frozen=True, eq=False)
class Flat:
    """A plane face. Seen from outside the part, its first loop runs anticlockwise and its holes clockwise."""

    loops: Sequence[Sequence[Curve]]

    @cached_property
    def carrier(self) -> Plane:
        points = np.concatenate([curve(np.linspace(0, 1, 8, endpoint=False)) for curve in self.loops[0]])
        offsets = points - points[0]
        return Plane(frame(points[0], cross(offsets, np.roll(offsets, -1, axis=0)).sum(axis=0)))

    def on_sides(self, t: Array) -> Array:
        """(sides, len(t), 3) float: the points of `loops`."""
        return np.array([curve(t) for loop in self.loops for curve in loop])

    def mirrored(self, matrix: Array) -> "Flat":
        """The face's image in a mirror, given as a (4, 4) matrix; it still faces outward."""
        return Flat([backwards([mapped(curve, matrix) for curve in loop]) for loop in self.loops])


Face = Patch | Flat


@dataclass(frozen=True, eq=False)
class Sector:
    """Faces, and the (n, 4, 4) rigid motions that repeat them. By default they stand once, where they are."""

    faces: Sequence[Face]
    placements: Array = field(default_factory=lambda: np.eye(4)[None])
    name: str = ""  # "<feature>.<face>", given by the feature that holds it

    def mirrored(self, matrix: Array) -> "Sector":
        """The sector's image in a mirror, given as a (4, 4) matrix."""
        faces = [face.mirrored(matrix) for face in self.faces]
        return Sector(faces, matrix @ self.placements @ np.linalg.inv(matrix), self.name)


@dataclass(frozen=True, eq=False)
class Body:
    """One closed solid: its sectors, and the planes, normals outward, that cap whatever the sectors leave open.

    If `merged`, neighbouring faces on one sphere or cylinder become one face of the solid. That is how a curved face
    gets holes, or more than four sides.
    """

    sectors: Sequence[Sector]
    caps: Sequence[Plane] = ()
    merged: bool = False
    cap_names: Sequence[str] = ()  # one for each cap, if the faces are named

    def mirrored(self, matrix: Array) -> "Body":
        """The body's image in a mirror, given as a (4, 4) matrix."""
        sectors = [sector.mirrored(matrix) for sector in self.sectors]
        return Body(sectors, [cap.transformed(matrix) for cap in self.caps], self.merged, self.cap_names)
