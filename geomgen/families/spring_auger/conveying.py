"""How a particle at the spring's rim slides along the tube. Units are m, s and radians."""

from dataclasses import dataclass
from functools import cached_property
from math import atan, cos, inf, pi, radians, sin, sqrt, tan
from typing import Self

from geomgen._search import root_between
from geomgen.families.spring_auger.keys import AugerKeys, Conveying
from geomgen.specs.units import GRAVITY


@dataclass(frozen=True)
class Particle:
    pitch: float  # t
    radius: float  # r
    screw_speed: float  # ωs
    tilt: float  # γ
    friction_angle: float  # φ
    tube_friction: float  # f2

    @classmethod
    def of(cls, keys: AugerKeys, duty: Conveying) -> Self:
        motion = duty.speed * pi / 30, radians(duty.tilt)
        return cls(keys.pitch / 1000, keys.diameter / 2000, *motion, atan(duty.wire_friction), duty.tube_friction)

    @property
    def lead_angle(self) -> float:
        """α."""
        return atan(self.pitch / (2 * pi * self.radius))

    @property
    def wedge(self) -> float:
        """α + φ. From a right angle on, the particle sticks to the wire."""
        return self.lead_angle + self.friction_angle

    @property
    def least_speed(self) -> float:
        """The ωs below which the particle only goes round with the spring."""
        if self.wedge >= pi / 2:
            return inf
        return sqrt(GRAVITY * cos(self.tilt) * tan(self.wedge) / (self.radius * self.tube_friction))

    @cached_property
    def direction(self) -> float:
        """β, between the particle's path on the tube and the circumference."""

        def surplus(beta: float) -> float:
            """The tube's friction less the weight, both along the wire."""
            friction = self.tube_friction * self._speed(beta) ** 2 * self.radius
            return friction * cos(self.wedge + beta) - GRAVITY * cos(self.tilt) * sin(self.wedge)

        steepest = pi / 2 - self.wedge
        if steepest <= 0 or surplus(0) <= 0:
            return 0.0
        return steepest if surplus(steepest) >= 0 else root_between(surplus, 0, steepest, tolerance=1e-14)

    def _speed(self, beta: float) -> float:
        return self.screw_speed * sin(self.lead_angle) * cos(beta) / sin(self.lead_angle + beta)

    @property
    def speed(self) -> float:
        """ω, with which it goes round the axis."""
        return self._speed(self.direction) if self.direction else self.screw_speed

    @property
    def axial_speed(self) -> float:
        return self.pitch * (self.screw_speed - self.speed) / (2 * pi)

    @property
    def pressing(self) -> tuple[float, float]:
        """ω² r, which holds it against the tube, and g sin γ, which pulls it off at the top."""
        return self.speed**2 * self.radius, GRAVITY * sin(self.tilt)
