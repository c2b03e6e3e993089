"""What a ball sweeps along a helix of constant lead: a coil of wire, or a groove in a cylinder."""

from dataclasses import dataclass
from functools import cached_property
from math import atan2, ceil, cos, pi, sin, sqrt

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.kernel.body import Flat, Patch, Sector
from geomgen.kernel.carriers import Sphere
from geomgen.kernel.curves import Curve, backwards
from geomgen.kernel.helix import Helix, wound
from geomgen.kernel.threads import Core, End, Thread, Wall
from geomgen.kernel.transforms import frame, length


@dataclass(frozen=True)
class Pipe:
    """The surface at `radius` from a helix that lies `orbit` from the axis."""

    helix: Helix
    orbit: float
    radius: float

    def points(self, t: Array, angle: Array) -> Array:
        """On the circle square to the helix at t turns. `angle` is 0 farthest from the axis, and π/2 towards +Z."""
        lean, turn = self.helix.lead_angle(self.orbit), 2 * pi * t
        out, up = self.orbit + self.radius * np.cos(angle), self.radius * np.sin(angle)
        x, y = out * np.cos(turn) + up * sin(lean) * np.sin(turn), out * np.sin(turn) - up * sin(lean) * np.cos(turn)
        return np.stack([x, y, self.helix.z(t) + up * cos(lean)], axis=-1)

    def section(self, t: float, first: float, last: float) -> Curve:
        """The (z, radius) curve between two angles in which a plane through the axis cuts the pipe at t turns."""

        def point(v: Array) -> Array:
            x, y, z = np.moveaxis(self.points(0 * v, first + (last - first) * v), -1, 0)
            return np.stack([z + self.helix.lead * (t - np.arctan2(y, x) / (2 * pi)), np.hypot(x, y)], axis=-1)

        return point

    def coil(self) -> dict[str, list[Sector]]:
        """The faces of the solid inside: "wire", an outer and an inner one a turn; and "end", square to the helix."""

        def half(first: float) -> Patch:
            return Patch(lambda u, v: self.points(turns / count * u, first + pi * v))

        turns = self.helix.turns
        count = ceil(turns - 1e-9)
        halves = [half(-pi / 2), half(pi / 2)]
        start, end = (backwards([face.loops[0][side] for face in halves[::way]]) for side, way in ((3, -1), (1, 1)))
        along = np.array([self.helix.advance(i * turns / count) for i in range(count)])
        return {"wire": [Sector(halves, along)], "end": [Sector([Flat([start])]), Sector([Flat([end])], along[-1:])]}


@dataclass(frozen=True)
class Groove:
    """What a pipe cuts from a cylinder that does not reach the helix. Its ends are the ball's."""

    pipe: Pipe
    cylinder: float  # radius

    @cached_property
    def _ball_reach(self) -> float:
        """Half the length, along Z, of the hole that the ball alone would make."""
        return sqrt(self.pipe.radius**2 - (self.pipe.orbit - self.cylinder) ** 2)

    def _rim(self, angle: Array) -> Array:
        """Unrolled points round that hole, from its centre: anticlockwise, with `angle` 0 towards +Z."""
        half_chord = self._ball_reach * np.sin(angle) / (2 * sqrt(self.cylinder * self.pipe.orbit))
        return np.stack([-np.arcsin(half_chord) / pi, self._ball_reach * np.cos(angle)], axis=-1)

    @cached_property
    def _grazing(self) -> float:
        """The angle on the rim at which the moving ball leaves the groove's upper edge."""

        def ahead(angle: float) -> float:
            turns, z = self._rim(np.array(angle))
            return self.cylinder * self.pipe.orbit * sin(2 * pi * turns) + self.pipe.helix.lead * z / (2 * pi)

        return root_between(ahead, 0, pi / 2, tolerance=1e-15)

    @cached_property
    def half_angle(self) -> float:
        """Of the groove's arc, in radians."""
        turns, z = self._rim(np.array(self._grazing))
        x, y = self.cylinder * cos(2 * pi * turns), self.cylinder * sin(2 * pi * turns)
        return atan2(np.hypot(y, z), self.pipe.orbit - x)

    @cached_property
    def width(self) -> float:
        """From edge to edge, along Z."""
        turns, z = self._rim(np.array(self._grazing))
        return 2 * float(z - self.pipe.helix.lead * turns)

    def section(self, t: float) -> Curve:
        """The (z, radius) curve, run towards +Z, in which a plane through the axis cuts the groove at t turns."""
        return self.pipe.section(t, pi + self.half_angle, pi - self.half_angle)

    def thread(self, span: tuple[float, float]) -> Thread:
        """The groove with the cylinder round it, over a span of z."""
        helix, edge = self.pipe.helix, self._rim(np.array(self._grazing))
        wall = Wall("groove", lambda t, v: self.pipe.points(t, pi + self.half_angle * (1 - 2 * v)))
        edges = (lambda t: self._center(t) - edge, lambda t: self._center(t) + edge)
        return Thread(helix, Core(self.cylinder), [wall], edges, (self._end(0, 0), self._end(helix.turns, pi)), span)

    def _center(self, t: Array) -> Array:
        return np.stack([t, self.pipe.helix.z(t)], axis=-1)

    def _end(self, t: float, turned_by: float) -> End:
        middle, center = self._center(np.array(t)), self.pipe.helix.points(self.pipe.orbit, np.array(t))
        core, radius = Core(self.cylinder), self.pipe.radius

        def outer(v: Array) -> Array:
            return middle + self._rim(self._grazing + turned_by + pi - pi / 2 * v)

        def inner(v: Array) -> Array:
            return middle + self._rim(self._grazing + turned_by + pi / 2 * (1 - v))

        def surface(u: Array, v: Array) -> Array:
            """Great circles from the outer rim to the inner one."""
            a, b = core.points(outer(v)) - center, core.points(inner(1 - v)) - center
            sweep, u = 2 / pi * np.arcsin(length(b - a) / (2 * radius))[..., None], u[..., None]
            return center + ((1 - u) * np.sinc((1 - u) * sweep) * a + u * np.sinc(u * sweep) * b) / np.sinc(sweep)

        # The sphere's poles and its seam are turned well clear of the face.
        outward, onward = wound(np.array([t, t + 0.25 + turned_by / (2 * pi)]), 1.0, np.zeros(2))
        sphere = Sphere(frame(center, onward - outward, onward + outward), radius)
        return End([Patch(surface, sphere)], outer, inner)
