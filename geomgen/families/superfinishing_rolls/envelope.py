"""The surface of revolution that touches a skewed cylinder along its whole length.

Seen from the turning roll, the cylinder's axis sweeps a hyperboloid, and the roll is that hyperboloid moved inward
by the cylinder's radius. The cylinder may be the workpiece or the grinding wheel.
"""

from dataclasses import dataclass
from math import atan, cos, hypot, sqrt, tan
from typing import Self

import numpy as np

from geomgen._arrays import Array
from geomgen.mechanics.minimax import minimax
from geomgen.mechanics.squares import least_squares

_NO_SKEW = 1e-9  # radians
_MOST_STEPS = 50  # of Newton's method
_SETTLED = 1e-11  # mm
_EXACT = 1e-10  # mm; a first guess this near needs no fitting
_LEAST_MIDDLE = 1e-3  # mm


@dataclass(frozen=True)
class Setting:
    """How the roll stands to the cylinder's axis.

    `distance` A is the shortest one between the axes, `angle` that between them, and `offset` H how far the roll's
    mid-point lies from the plane through the cylinder's axis and their common perpendicular. A roll with a
    positive offset grows towards +Z.
    """

    distance: float
    angle: float
    offset: float


@dataclass(frozen=True)
class Envelope:
    """The hyperboloid is Rh(s)² = (middle + slope · s)² + bow · s², at s from the roll's mid-length.

    Unlike the place of the waist, these three stay finite as the skew goes to zero.
    """

    middle: float
    slope: float
    bow: float
    cylinder_radius: float

    @classmethod
    def of(cls, setting: Setting, cylinder_radius: float) -> Self:
        aside = setting.offset / cos(setting.angle)
        skew = tan(setting.angle)
        middle = hypot(setting.distance, aside)
        return cls(middle, aside * skew / middle, (setting.distance * skew / middle) ** 2, cylinder_radius)

    @property
    def setting(self) -> Setting:
        skew = sqrt(self.slope**2 + self.bow)
        if skew < _NO_SKEW:
            return Setting(self.middle, 0.0, 0.0)
        angle = atan(skew)
        return Setting(self.middle * sqrt(self.bow) / skew, angle, self.middle * self.slope / skew * cos(angle))

    def hyperboloid(self, s: Array) -> tuple[Array, Array]:
        """Its radius Rh and its slope k."""
        line = self.middle + self.slope * s
        radius = np.sqrt(line**2 + self.bow * s**2)
        return radius, (line * self.slope + self.bow * s) / radius

    def point(self, s: Array, outward: float = 0.0) -> tuple[Array, Array]:
        """Z and R of the roll where the normal from the hyperboloid at s meets it, or `outward` short of it."""
        radius, k = self.hyperboloid(s)
        inward = (self.cylinder_radius - outward) / np.hypot(1, k)
        return s + inward * k, radius - inward

    def station(self, z: Array) -> Array:
        """The s whose point lies at Z, by Newton's method."""
        s = z
        for _ in range(_MOST_STEPS):
            radius, k = self.hyperboloid(s)
            curvature = (self.slope**2 + self.bow - k**2) / radius / np.hypot(1, k) ** 3
            step = (self.point(s)[0] - z) / (1 + self.cylinder_radius * curvature)
            s = s - step
            if np.abs(step).max() < _SETTLED:
                break
        return s

    def radius(self, z: Array | float) -> Array:
        return self.point(self.station(np.asarray(z, dtype=float)))[1]


def best_envelopes(z: Array, radii: Array, cylinder_radius: float, dense: tuple[Array, Array]) -> list[Envelope]:
    """The envelopes of a cylinder nearest to a profile: by least squares at (z, radii), and by minimax at `dense`."""
    reach = np.abs(z).max()
    constant, linear, square = np.polynomial.polynomial.polyfit(z / reach, radii, 2)
    middle = constant + cylinder_radius
    start = np.array([middle, linear / reach, max(2 * middle * square / reach**2, 0)])
    scales = np.array([1, 1 / reach, 2 * middle / reach**2])  # so much of each moves an end by about 1 mm
    least = np.array([_LEAST_MIDDLE, -np.inf, 0])

    def envelope(parameters: Array) -> Envelope:
        middle, slope, bow = map(float, parameters)
        return Envelope(middle, slope, bow, cylinder_radius)

    def residuals(parameters: Array) -> Array:
        return envelope(parameters).radius(z) - radii

    if np.abs(residuals(start)).max() > _EXACT:  # otherwise the profile is a cylinder
        fitted = least_squares(residuals, start, scales, least)
    else:
        fitted = np.where(np.abs(start) < _EXACT * scales, 0, start)
    evened = minimax(lambda parameters: envelope(parameters).radius(dense[0]) - dense[1], fitted, scales, least)
    return [envelope(fitted), envelope(evened)]
