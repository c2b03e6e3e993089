"""Two rolls as set in the machine. The workpiece lies on X and Z points up."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, pi, sin, tan

import numpy as np

from geomgen._arrays import Array
from geomgen._search import least_between
from geomgen.families.superfinishing_rolls.envelope import Envelope, Setting
from geomgen.kernel.transforms import frame, length, moved, rotation_x, rotation_z

SECTIONS = 201  # along a roll, where its least or greatest of something is looked for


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

    def _balls(self, s: Array) -> tuple[Array, Array]:
        """Centres in the machine, and radii, of the balls that touch roll-a from inside at its profile's stations s."""
        z, radius = self.profile.point(s)
        _, slope = self.profile.hyperboloid(s)
        centers = np.multiply.outer(z + radius * slope, (0, 0, 1))
        return moved(self.pose_a, centers), radius * np.hypot(1, slope)

    def _gaps(self, balls_a: tuple[Array, Array], s_b: Array) -> Array:
        first, first_radius = balls_a
        second, second_radius = self._balls(s_b)
        return length(first - second * (-1, -1, 1)) - first_radius - second_radius

    @cached_property
    def gaps(self) -> tuple[float, float]:
        """The narrowest and the widest gap between the rolls. Each roll is the union of its balls."""
        s = self.profile.station(self.along(SECTIONS))
        sampled = self._gaps(self._balls(s[:, None]), s[None, :]).min(axis=1)

        def to_roll_b(s_a: Array) -> Array:
            balls = self._balls(s_a[:, None])
            ends = np.outer(s[[0, -1]], np.ones_like(s_a))
            return least_between(lambda s_b: self._gaps(balls, s_b), ends[0], ends[1], tolerance=1e-6)[1]

        narrowest = least_between(to_roll_b, s[0], s[-1], tolerance=1e-5)[1]
        return min(float(narrowest), float(sampled.min())), float(sampled.max())
