"""The analytic surfaces on which a face may lie, so that CAM recognises it.

Each has a right-handed (4, 4) frame, and the surface coordinates of ISO 10303-42.
"""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.transforms import frame, local


@dataclass(frozen=True, eq=False)
class Carrier:
    frame: Array

    periodic: ClassVar[tuple[bool, bool]] = (True, False)
    """Which of the two coordinates are angles that run all the way round."""

    def coordinates(self, points: Array) -> Array:
        """(n, 2) float: the surface coordinates of (n, 3) points that lie on it."""
        x, y, z = local(self.frame, points).T
        return np.column_stack([np.arctan2(y, x), self._along_meridian(np.hypot(x, y), z)])

    def _along_meridian(self, radius: Array, z: Array) -> Array:
        raise NotImplementedError

    def transformed(self, matrix: Array) -> Self:
        """The same surface moved or mirrored. The frame stays right-handed."""
        x, _, z, origin = (matrix @ self.frame)[:3].T
        return replace(self, frame=frame(origin, z, x))


@dataclass(frozen=True, eq=False)
class Plane(Carrier):
    """The frame's XY plane; Z is its normal."""

    periodic = (False, False)

    def coordinates(self, points: Array) -> Array:
        return local(self.frame, points)[..., :2]

    def height(self, points: Array) -> Array:
        return local(self.frame, points)[..., 2]


@dataclass(frozen=True, eq=False)
class Cylinder(Carrier):
    radius: float

    def _along_meridian(self, radius: Array, z: Array) -> Array:
        return z


@dataclass(frozen=True, eq=False)
class Cone(Carrier):
    """`radius` at the frame's origin, widening along Z by a positive `half_angle`, in radians."""

    radius: float
    half_angle: float

    def _along_meridian(self, radius: Array, z: Array) -> Array:
        return z / np.cos(self.half_angle)


@dataclass(frozen=True, eq=False)
class Sphere(Carrier):
    radius: float

    def _along_meridian(self, radius: Array, z: Array) -> Array:
        return np.arctan2(z, radius)


@dataclass(frozen=True, eq=False)
class Torus(Carrier):
    major_radius: float
    minor_radius: float

    periodic = (True, True)

    def _along_meridian(self, radius: Array, z: Array) -> Array:
        return np.arctan2(z, radius - self.major_radius)


@dataclass(frozen=True, eq=False)
class Revolution(Carrier):
    """The patch's own side u = 1 turned about Z. The patch makes one whole turn along u, at an even pace."""
