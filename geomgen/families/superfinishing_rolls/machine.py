"""Two rolls as set in the machine. The workpiece lies on X and Z points up."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, pi, sin, tan

import numpy as np
from scipy.optimize import minimize

from geomgen._arrays import Array
from geomgen.families.superfinishing_rolls.envelope import Envelope, Setting
from geomgen.kernel.transforms import frame, length, moved, rotation_x, rotation_z


@dataclass(frozen=True)
class Machine:
    """`profile` is that of roll-a, which stands at +Y. Roll-b is roll-a turned half round about the vertical."""

    profile: Envelope
    length: float
    setting: Setting

    @cached_property
    def pose_a(self) -> Array:
        skew = self.setting.angle
        return frame((0, self.setting.distance, -self.setting.offset), (cos(skew), 0, -sin(skew)), (0, 1, 0))

    @cached_property
    def pose_b(self) -> Array:
        """In its own frame roll-b grows towards −Z."""
        return rotation_z(pi) @ self.pose_a @ rotation_x(pi)

    def along(self, count: int) -> Array:
        return np.linspace(-self.length / 2, self.length / 2, count)

    def workpiece_x(self, z: Array) -> Array:
        """Where on the workpiece roll-a's section Z touches it."""
        return (self.profile.station(z) + self.setting.offset * sin(self.setting.angle)) / cos(self.setting.angle)

    def contact_angles(self, x: Array) -> Array:
        """Of roll-a at places on the workpiece: by how much the contact lies below the workpiece's centre."""
        # The contact normal is square to the workpiece's axis and meets the roll's.
        return np.arctan2(self.setting.offset + x * tan(self.setting.angle), self.setting.distance)

    def _balls(self, z: Array) -> tuple[Array, Array]:
        """Centres in the machine, and radii, of the balls that touch roll-a from inside along its sections Z."""
        s = self.profile.station(z)
        radius, k = self.profile.point(s)[1], self.profile.hyperboloid(s)[1]
        return moved(self.pose_a, np.stack([0 * z, 0 * z, z + radius * k], axis=-1)), radius * np.hypot(1, k)

    def _gaps(self, z_a: Array, z_b: Array) -> Array:
        (first, first_radius), (second, second_radius) = self._balls(z_a), self._balls(-z_b)
        return length(first - second * (-1, -1, 1)) - first_radius - second_radius

    @cached_property
    def gaps(self) -> tuple[float, float]:
        """The narrowest and the widest gap between the rolls. Each roll is the union of its balls."""
        z, half = self.along(201), self.length / 2
        table = self._gaps(z[:, None], z[None, :])
        start = z[list(np.unravel_index(table.argmin(), table.shape))]
        found = minimize(lambda p: float(self._gaps(p[0], p[1])), start, method="Powell", bounds=[(-half, half)] * 2)
        return min(float(found.fun), float(table.min())), float(table.min(axis=1).max())
