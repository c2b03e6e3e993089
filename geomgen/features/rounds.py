"""The circle that gives a face its radius."""

from dataclasses import dataclass

import numpy as np

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.curves import SAMPLES, Circular, recognised_from
from geomgen.kernel.named import Copy, CurvedPiece, Touches
from geomgen.kernel.transforms import length, local, moved

_TOUCHES = 6
_ALONG = (np.arange(_TOUCHES) + 0.5) / _TOUCHES  # evenly round a whole circle, and clear of an arc's ends


@dataclass(frozen=True, eq=False)
class Arc:
    """`touches` lie on it, and `points` show how far it reaches. A sphere has no `axis`."""

    center: Array
    axis: Array | None
    radius: float
    touches: Touches
    points: Array

    def radii(self, points: Array) -> Array:
        """(n,) float: how far (n, 3) points lie from the axis, or from a sphere's centre."""
        offsets = points - self.center
        if self.axis is not None:
            offsets = offsets - np.outer(offsets @ self.axis, self.axis)
        return length(offsets)

    def placed(self, matrix: Array) -> "Arc":
        axis = None if self.axis is None else matrix[:3, :3] @ self.axis
        center = moved(matrix, self.center)
        return Arc(center, axis, self.radius, self.touches.placed(matrix), moved(matrix, self.points))


def arc_of(copy: Copy, near: Array | None) -> Arc:
    """That of a sphere or a cylinder; on any other face the tightest circle that runs across it, `near` a point."""
    piece, carrier = copy.piece, copy.carrier
    if not isinstance(piece, CurvedPiece):
        raise BuildError(f"the face {piece.name} is plane, so it has no radius.")
    if isinstance(carrier, Sphere):
        shown = copy.cloud if near is None else copy.nearest(near).points
        return Arc(carrier.frame[:3, 3], None, carrier.radius, copy.samples(_TOUCHES), shown)

    # With no point given, take the side u = 0. On a turned face that is the meridian on +X.
    u, v = (0.0, 0.5) if near is None else piece.parameters_near(local(copy.matrix, near))[0]
    arcs = [arc for arc in (_circle_across(copy, piece, u=u), _circle_across(copy, piece, v=v)) if arc]
    if isinstance(carrier, Cylinder):
        axis, origin = carrier.frame[:3, 2], carrier.frame[:3, 3]
        touches = arcs[0].touches if arcs else copy.samples(_TOUCHES)
        center = origin + axis * (axis @ (touches.points.mean(axis=0) - origin))
        return Arc(center, axis, carrier.radius, touches, copy.cloud)
    if not arcs:
        raise BuildError(f"no circle runs across the face {piece.name}, so it has no radius; give it a Form.")
    return min(arcs, key=lambda arc: arc.radius)


def _circle_across(copy: Copy, piece: CurvedPiece, u: float | None = None, v: float | None = None) -> Arc | None:
    """The curve on which u, or v, has this value, if it is a circle."""

    def along(t: Array) -> Touches:
        return piece.at(t if u is None else np.full_like(t, u), t if v is None else np.full_like(t, v))

    points = along(SAMPLES).points
    circle = recognised_from(points)
    if not isinstance(circle, Circular):
        return None
    _, _, axis, center = (copy.matrix @ circle.frame)[:3].T
    return Arc(center, axis, circle.radius, along(_ALONG).placed(copy.matrix), moved(copy.matrix, points))
