"""The involute part of a tooth, in closed form. Angles are in radians.

A point of the flank is named by its *roll*: its distance, in the transverse section, from where its normal touches
the base circle. That is also the profile's radius of curvature there.
"""

from dataclasses import dataclass, replace
from math import atan, cos, hypot, pi, sin, sqrt, tan

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.curves import Curve


def inv(angle: float) -> float:
    """The involute function."""
    return tan(angle) - angle


@dataclass(frozen=True)
class Tooth:
    """`module`, `pressure_angle` and `shift` are normal; `thinning` is transverse, in mm on the reference circle."""

    teeth: int
    module: float
    pressure_angle: float
    helix_angle: float = 0.0
    shift: float = 0.0
    thinning: float = 0.0

    @property
    def transverse_module(self) -> float:
        return self.module / cos(self.helix_angle)

    @property
    def transverse_pressure_angle(self) -> float:
        return atan(tan(self.pressure_angle) / cos(self.helix_angle))

    @property
    def base_helix_angle(self) -> float:
        return atan(tan(self.helix_angle) * cos(self.transverse_pressure_angle))

    @property
    def reference_radius(self) -> float:
        return self.teeth * self.transverse_module / 2

    @property
    def base_radius(self) -> float:
        return self.reference_radius * cos(self.transverse_pressure_angle)

    @property
    def base_pitch(self) -> float:
        """Transverse."""
        return 2 * pi * self.base_radius / self.teeth

    @property
    def thickness(self) -> float:
        """Normal, as an arc on the reference cylinder."""
        full = self.module * (pi / 2 + 2 * self.shift * tan(self.pressure_angle))
        return full - self.thinning * cos(self.helix_angle)

    @property
    def base_half_angle(self) -> float:
        """Between the tooth's axis and the start of its involute."""
        return self.thickness / (self.teeth * self.module) + inv(self.transverse_pressure_angle)

    @property
    def least_roll(self) -> float:
        """At the limit of undercut a flank would start in the involute's cusp, where it has no direction.

        It starts here instead, 2e-8 base radii farther on.
        """
        return 2e-4 * self.base_radius

    def with_stock(self, stock: float) -> "Tooth":
        """The tooth whose flanks lie `stock` mm farther out along their normals in space."""
        return replace(self, thinning=self.thinning - 2 * stock / (cos(self.pressure_angle) * cos(self.helix_angle)))

    def roll(self, radius: float) -> float:
        """At a radius; zero inside the base circle."""
        return sqrt(max(radius**2 - self.base_radius**2, 0))

    def radius(self, roll: float) -> float:
        return hypot(self.base_radius, roll)

    def thickness_at(self, radius: float) -> float:
        """Normal, as an arc on the cylinder of that radius."""
        half_angle = self.base_half_angle - inv(atan(self.roll(radius) / self.base_radius))
        return 2 * radius * half_angle / hypot(1, tan(self.helix_angle) * radius / self.reference_radius)

    def normal(self, roll: Array | float) -> Array:
        """(..., 2) float: outward unit normals of the +Y flank of the tooth on +X, in the section z = 0."""
        angle = self.base_half_angle - np.asarray(roll) / self.base_radius
        return np.stack([-np.sin(angle), np.cos(angle)], axis=-1)

    def point(self, roll: Array | float) -> Array:
        """(..., 2) float: points of the same flank."""
        normal = self.normal(roll)
        return self.base_radius * normal[..., ::-1] * (1, -1) + np.asarray(roll)[..., None] * normal

    def flank(self, first: float, last: float) -> Curve:
        """The same flank between two rolls."""
        return lambda t: self.point(first + (last - first) * t)

    def span(self, teeth: int) -> float:
        """The base tangent length over some teeth."""
        along_base = (teeth - 1) * self.base_pitch + 2 * self.base_radius * self.base_half_angle
        return along_base * cos(self.base_helix_angle)

    def span_roll(self, teeth: int) -> float:
        """Where the anvils touch when they stand equally high on both flanks."""
        return self.span(teeth) * cos(self.base_helix_angle) / 2

    def constant_chord(self, tip_radius: float) -> tuple[float, float]:
        """The chord between the points that a centred rack touches, and its depth below the tip."""
        chord = self.thickness * cos(self.pressure_angle) ** 2
        return chord, tip_radius - self.reference_radius - chord * tan(self.pressure_angle) / 2

    def reference_chord(self, tip_radius: float) -> tuple[float, float]:
        """The normal chord on the reference cylinder and its depth below the tip, on the equivalent spur gear."""
        radius = self.reference_radius / cos(self.helix_angle) ** 2
        angle = self.thickness / (2 * radius)
        return 2 * radius * sin(angle), tip_radius - self.reference_radius + radius * (1 - cos(angle))
