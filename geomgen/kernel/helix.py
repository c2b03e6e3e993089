"""A right-hand helix about Z that starts on +X. Its parameter t counts turns; a left hand is its mirror image."""

from dataclasses import dataclass
from math import atan2, hypot, pi, sin

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.kernel.transforms import rotation_z, translation

OTHER_HAND = np.diag([1.0, -1, 1, 1])
"""The mirror that changes a helix's hand and leaves its start in place."""

TO_HAND = {"right": np.eye(4), "left": OTHER_HAND}
"""For each hand, the matrix that makes it from a right hand."""


@dataclass(frozen=True)
class Helix:
    """`lead` is the rise over the first turn, and each turn rises `step` more than the one before."""

    lead: float
    turns: float
    step: float = 0.0
    start: float = 0.0  # its first z

    def z(self, t: Array | float) -> Array:
        return np.asarray(self.start + t * (self.rate(0) + self.step / 2 * t))

    @property
    def end(self) -> float:
        """Its last z."""
        return float(self.z(self.turns))

    def rate(self, t: float) -> float:
        """The lead at one point: dz/dt."""
        return self.lead + self.step * (t - 0.5)

    def lead_angle(self, radius: float, t: float = 0.0) -> float:
        """Between the helix and a plane across the axis, in radians."""
        return atan2(self.rate(t), 2 * pi * radius)

    def points(self, radius: Array | float, t: Array) -> Array:
        return wound(t, radius, self.z(t))

    def advance(self, t: float) -> Array:
        """The (4, 4) motion that slides a helix of constant lead along itself by t turns."""
        return translation(z=self.lead * t) @ rotation_z(2 * pi * t)


def wound(turns: Array, radius: Array | float, z: Array) -> Array:
    """(..., 3) float from cylindrical coordinates whose angle is in turns."""
    angle, points = 2 * pi * turns, np.empty((*np.shape(z), 3))
    points[..., 0], points[..., 1], points[..., 2] = radius * np.cos(angle), radius * np.sin(angle), z
    return points


def turn_spacing(radius: float, lead: float) -> float:
    """The least distance from a turn of a helix to the next; a little less than the lead.

    On a helix so steep that no point of the next turn is nearest, it is the distance to the point 3/4 of a turn on.
    """
    rise = lead / (2 * pi)

    def slope(angle: float) -> float:
        return radius**2 * sin(angle) + rise**2 * angle

    angle = 1.5 * pi if slope(1.5 * pi) >= 0 else root_between(slope, 1.5 * pi, 2 * pi + 1e-9, tolerance=1e-14)
    return hypot(2 * radius * sin(angle / 2), rise * angle)
