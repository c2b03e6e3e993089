"""A flank that is straight in the transverse section. Angles are in radians."""

from dataclasses import dataclass
from math import asin, cos, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.curves import ENDS, Curve, line


@dataclass(frozen=True)
class Vee:
    """A pointed tooth on +X, with the tip angle `angle`, whose flanks pass the axis at `offset`."""

    angle: float
    offset: float

    @classmethod
    def through(cls, angle: float, radius: float, half_angle: float) -> "Vee":
        """The one that covers twice `half_angle` of the circle of a radius."""
        return cls(angle, radius * sin(angle / 2 + half_angle))

    def radius(self, half_angle: float) -> float:
        """Where the flank lies `half_angle` from the middle of the tooth."""
        return self.offset / sin(self.angle / 2 + half_angle)

    def half_angle(self, radius: float) -> float:
        return asin(self.offset / radius) - self.angle / 2

    def point(self, radius: float) -> Array:
        return radius * np.array([cos(self.half_angle(radius)), sin(self.half_angle(radius))])


@dataclass(frozen=True)
class StraightFlank:
    """The +Y flank of a Vee between two radii, as `gearing` wants it."""

    vee: Vee
    inner: float
    outer: float

    @property
    def curve(self) -> Curve:
        return line(self.vee.point(self.inner), self.vee.point(self.outer))

    def point(self, t: float) -> Array:
        return self.curve(np.array(t))

    def normal(self, t: float) -> Array:
        return np.array([sin(self.vee.angle / 2), cos(self.vee.angle / 2)])

    def at_radius(self, radius: float) -> float:
        first, last = self.curve(ENDS)[:, 1]
        return float((self.vee.point(radius)[1] - first) / (last - first))
