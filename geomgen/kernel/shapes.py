"""Faces and bodies made from plane profiles. A profile keeps the material on its left."""

from collections.abc import Sequence

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.body import Body, Face, Flat, Patch, Sector
from geomgen.kernel.carriers import Carrier, Cone, Cylinder, Plane, Revolution, Sphere, Torus
from geomgen.kernel.curves import ENDS, EXACT, Circular, Curve, Straight, arc, lifted, recognised
from geomgen.kernel.transforms import frame, length, translation

_UP = (0.0, 0.0, 1.0)


def screwed(curve: Curve, height: float, twist: float = 0.0) -> Patch:
    """The wall that an XY curve sweeps from z = 0 to `height`, turning about Z by `twist` radians a mm."""

    def surface(u: Array, v: Array) -> Array:
        points, z = curve(u), height * v
        x, y, cos, sin = points[..., 0], points[..., 1], np.cos(twist * z), np.sin(twist * z)
        return np.stack([x * cos - y * sin, x * sin + y * cos, z], axis=-1)

    carrier: Carrier | None = None
    match recognised(curve):
        case Straight(start, direction) if twist == 0:
            carrier = Plane(frame(start, np.cross(direction, _UP), direction))
        case Circular(place, radius) if twist == 0 or length(place[:3, 3]) < EXACT:
            carrier = Cylinder(frame(place[:3, 3], _UP, place[:3, 0]), radius)
    return Patch(surface, carrier)


def level(z: float, facing: int) -> Plane:
    """The plane at a height, facing up for 1 and down for −1."""
    return Plane(frame((0, 0, z), (0, 0, facing)))


def end_caps(height: float) -> tuple[Plane, Plane]:
    """The planes z = 0 and z = `height`, facing away from each other."""
    return Plane(frame((0, 0, 0), (0, 0, -1))), Plane(translation(z=height))


def prism(loops: Sequence[Sequence[Curve]], height: float) -> Body:
    """A plate from z = 0 to `height`: an anticlockwise outline and its clockwise holes."""
    return Body([Sector([screwed(curve, height) for loop in loops for curve in loop])], end_caps(height))


def revolved(curve: Curve, share: float = 1.0) -> Face:
    """The face that a (radius, z) curve sweeps in a turn about Z. A cylinder or a cone may take a `share` of one."""
    (r0, z0), (r1, z1) = curve(ENDS)
    carrier: Carrier = Revolution(np.eye(4))
    match recognised(curve):
        case Straight() if abs(z1 - z0) < EXACT:
            turn = 2 * np.pi if r1 < r0 else -2 * np.pi
            circles = [arc(max(r0, r1), 0, turn), arc(min(r0, r1), 0, -turn)]
            return Flat([[lifted(circle, z0)] for circle in circles[: 1 if min(r0, r1) < EXACT else 2]])
        case Straight() if abs(r1 - r0) < EXACT:
            carrier = Cylinder(np.eye(4), r0)
        case Straight():
            widening = (0, 0, np.sign((r1 - r0) * (z1 - z0)))
            wide_end = (0, 0, z1 if r1 > r0 else z0)
            carrier = Cone(frame(wide_end, widening), max(r0, r1), np.arctan2(abs(r1 - r0), abs(z1 - z0)))
        case Circular(place, radius) if abs(place[0, 3]) < EXACT:
            carrier = Sphere(translation(z=place[1, 3]), radius)
        case Circular(place, radius) if place[0, 3] > radius:
            carrier = Torus(translation(z=place[1, 3]), place[0, 3], radius)

    def surface(u: Array, v: Array) -> Array:
        points, angle = curve(v), 2 * np.pi * share * u
        return np.stack([points[..., 0] * np.cos(angle), points[..., 0] * np.sin(angle), points[..., 1]], axis=-1)

    return Patch(surface, carrier)


def turned(profile: Sequence[Curve]) -> Body:
    """A body of revolution about Z from an anticlockwise (radius, z) profile. Pieces on the axis make no face."""
    off_axis = [curve for curve in profile if curve(np.linspace(0, 1, 5))[:, 0].max() > EXACT]
    return Body([Sector([revolved(curve) for curve in off_axis])])
