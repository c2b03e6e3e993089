"""The sizes of the wheels, cages and shaft. Every member has its origin at the spheres' centre and its axis on Z."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import asin, cos, hypot, pi, sin, sqrt

import numpy as np

from geomgen.families.precession_drive.kinematics import Stage
from geomgen.families.precession_drive.section import ROTOR
from geomgen.families.precession_drive.track import Groove


def circle_at(sphere_radius: float, z: float) -> float:
    """The radius of a sphere's circle at a height."""
    return sqrt(max(sphere_radius**2 - z**2, 0))


@dataclass(frozen=True)
class Holes:
    count: int
    diameter: float
    circle_diameter: float

    @property
    def azimuths(self) -> list[float]:
        return [2 * pi * i / self.count for i in range(self.count)]


@dataclass(frozen=True)
class Piece:
    """A part that spans some half periods of a wheel. Half period 0 is centred on +X."""

    name: str
    halves: range
    half_period: float

    @property
    def span(self) -> tuple[float, float]:
        """Its first and last azimuth."""
        return (self.halves.start - 0.5) * self.half_period, (self.halves.stop - 0.5) * self.half_period

    @property
    def measured_half(self) -> int:
        """A half period in its middle."""
        return self.halves[len(self.halves) // 2]

    def holds(self, azimuth: float) -> bool:
        start, end = self.span
        return (azimuth - start) % (2 * pi) < end - start


@dataclass(frozen=True)
class Wheel:
    """The rotor or a ring. `seat` is the diameter of the rotor's bore or of the ring's outside.

    `grooves` are in the order of their `stages`. A split ring has `pieces`, the last of them its gate.
    """

    name: str
    stages: Sequence[Stage]
    grooves: Sequence[Groove]
    bottom: float
    top: float
    seat: float
    holes: Holes | None = None
    pieces: Sequence[Piece] = ()

    @property
    def side(self) -> int:
        return self.grooves[0].side

    @property
    def sphere_radius(self) -> float:
        return self.grooves[0].sphere_radius

    @property
    def tracks(self) -> dict[str, Groove]:
        """By the name of each one's feature."""
        return {f"track-{stage.number}": groove for stage, groove in zip(self.stages, self.grooves, strict=True)}

    @property
    def parts(self) -> dict[str, Piece | None]:
        """By name: its pieces, or None for the whole."""
        return {piece.name: piece for piece in self.pieces} or {self.name: None}

    def bolt_azimuths(self, piece: Piece | None) -> list[float]:
        """Of the holes in the whole wheel, or in one piece from its first joint on."""
        azimuths = self.holes.azimuths if self.holes else []
        if piece is None:
            return azimuths
        return sorted(filter(piece.holds, azimuths), key=lambda azimuth: (azimuth - piece.span[0]) % (2 * pi))

    @property
    def solid_from(self) -> float:
        """The radius from which, towards the seat, the wheel is solid from face to face."""
        if self.side == ROTOR:
            return min(circle_at(self.sphere_radius, self.top), *(groove.bounds[0] for groove in self.grooves))
        return max(circle_at(self.sphere_radius, min(max(0, self.bottom), self.top)), self.grooves[0].bounds[1])

    @property
    def wall(self) -> float:
        """Between the grooves and the seat, or the bolt holes."""
        limit = self.holes.circle_diameter + self.side * self.holes.diameter if self.holes else self.seat
        return min(self.side * (g.bounds[0 if self.side == ROTOR else 1] - limit / 2) for g in self.grooves)

    @property
    def land(self) -> float:
        """The least that is left between a groove and a face, or between two grooves."""
        to_faces = (min(g.bounds[2] - self.bottom, self.top - g.bounds[3]) for g in self.grooves)
        return min([*to_faces, self.land_between])

    @property
    def land_between(self) -> float:
        spans = sorted(groove.latitudes for groove in self.grooves)
        return min((self.sphere_radius * (b[0] - a[1]) for a, b in pairwise(spans)), default=np.inf)


@dataclass(frozen=True)
class Cage:
    """A zone of a spherical shell, with a radial hole for each ball and the first of them over +X.

    `slit` is the width of a cut through the web before that hole; 0 for none.
    """

    stage: Stage
    inner_radius: float
    outer_radius: float
    hole_diameter: float
    bottom: float = 0.0
    top: float = 0.0
    slit: float = 0.0

    @property
    def name(self) -> str:
        return f"cage-{self.stage.number}"

    def hole_angle(self, radius: float) -> float:
        """Half the angle that a hole subtends on a sphere."""
        return asin(min(self.hole_diameter / 2 / radius, 1))

    @property
    def hole_heights(self) -> tuple[float, float]:
        """The lowest and the highest z of a hole."""
        radii = (self.inner_radius, self.outer_radius)
        heights = [r * sin(self.stage.latitude + side * self.hole_angle(r)) for r in radii for side in (1, -1)]
        return min(heights), max(heights)

    @property
    def web(self) -> float:
        """Between two holes, on the inner sphere."""
        pitch = 2 * asin(cos(self.stage.latitude) * sin(pi / self.stage.balls))
        return self.inner_radius * (pitch - 2 * self.hole_angle(self.inner_radius))

    @property
    def rim(self) -> float:
        low, high = self.hole_heights
        return min(low - self.bottom, self.top - high)

    @property
    def mouth(self) -> float:
        """The diameter of the largest sphere that passes into the cage."""
        return 2 * circle_at(self.inner_radius, max(min(self.top, -self.bottom), 0))

    def play(self, base: float, ball: float) -> float:
        """The gap of a ball in the middle of its hole."""
        wall = self.hole_diameter / 2
        low, high = (circle_at(radius, wall) for radius in (self.inner_radius, self.outer_radius))
        return hypot(wall, max(low - base / 2, base / 2 - high, 0)) - ball / 2


@dataclass(frozen=True)
class Shaft:
    """Two ends on Z, and between them a journal through the origin that is turned about X by `nutation`."""

    diameter: float
    length: float
    journal_diameter: float
    journal_length: float
    nutation: float
