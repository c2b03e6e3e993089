"""A ring with radial, cylindrical slots in its face: the fixed wheel's seats, or the moving wheel's grooves."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import acos, asin, pi, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.families.roller_coupling.keys import Holes
from geomgen.kernel.body import Body, Patch, Sector
from geomgen.kernel.carriers import Cylinder
from geomgen.kernel.curves import Curve, backwards, line
from geomgen.kernel.outlines import circle
from geomgen.kernel.shapes import end_caps, screwed
from geomgen.kernel.transforms import around_z, frame, rotation_z


@dataclass(frozen=True)
class Wheel:
    """Axis Z, with its back on z = 0, its face on z = `thickness`, and a slot of `radius` and `depth` along +X."""

    slots: int
    radius: float
    depth: float
    inner: float
    outer: float
    thickness: float
    holes: Holes | None = None

    @property
    def pitch_angle(self) -> float:
        return 2 * pi / self.slots

    @property
    def axis_height(self) -> float:
        return self.thickness - self.depth + self.radius

    @property
    def half_wrap(self) -> float:
        """The angle about a slot's axis from its bottom to its lip."""
        return acos(1 - self.depth / self.radius)

    @property
    def half_mouth(self) -> float:
        return self.radius * sin(self.half_wrap)

    @property
    def half_width(self) -> float:
        """Where a slot is widest: at its mouth, or level with its axis if that lies below the face."""
        return self.radius * sin(min(self.half_wrap, pi / 2))

    @property
    def web(self) -> float:
        """The chord between two slots at the inner diameter; negative if they run into each other."""
        return 2 * self.inner * sin(self.pitch_angle / 2 - asin(min(self.half_width / self.inner, 1)))

    @property
    def hole_circle(self) -> float:
        """Its radius."""
        return ((self.holes and self.holes.circle_diameter) or self.inner + self.outer) / 2

    @property
    def hole_wall(self) -> float:
        """The least between a hole and a slot, the bore or the rim."""
        to_slot = self.hole_circle * sin(self.pitch_angle / 2) - self.half_width
        room = min(to_slot, self.hole_circle - self.inner, self.outer - self.hole_circle)
        return room - (self.holes.diameter / 2 if self.holes else 0)

    @property
    def hole_places(self) -> Array:
        """(n, 4, 4) float: the turns that take +X to each hole."""
        return rotation_z(self.pitch_angle / 2) @ around_z(self.holes.count) if self.holes else np.empty((0, 4, 4))

    def body(self) -> Body:
        sectors = [Sector(list(self._pitch()), around_z(self.slots))]
        if self.holes:
            hole = backwards(circle(self.holes.diameter / 2, (self.hole_circle, 0)))
            sectors.append(Sector([screwed(curve, self.thickness) for curve in hole], self.hole_places))
        return Body(sectors, end_caps(self.thickness), merged=True)

    def _pitch(self) -> Iterator[Patch]:
        """A slot and the two walls up to the next slot, as tiles that the kernel merges."""
        lip, knee = self.half_wrap, min(self.half_wrap / 2, pi / 4)
        yield from (self._slot(start, end) for start, end in ((-lip, -knee), (-knee, knee), (knee, lip)))
        yield from (_on_wall(self.outer, *sides) for sides in self._wall(self.outer, knee))
        yield from (_on_wall(self.inner, *sides[::-1]) for sides in self._wall(self.inner, knee))

    def _section(self, angle: Array) -> tuple[Array, Array]:
        """The slot's y and z at an angle from its bottom."""
        return self.radius * np.sin(angle), self.axis_height - self.radius * np.cos(angle)

    def _slot(self, start: float, end: float) -> Patch:
        def surface(u: Array, v: Array) -> Array:
            y, z = self._section(start + (end - start) * v)
            return np.stack([(1 - u) * np.sqrt(self.inner**2 - y**2) + u * np.sqrt(self.outer**2 - y**2), y, z], -1)

        return Patch(surface, Cylinder(frame((0, 0, self.axis_height), (1, 0, 0), (0, 0, 1)), self.radius))

    def _wall(self, radius: float, knee: float) -> list[tuple[Curve, Curve]]:
        """Opposite sides, in polar angle and z, of the tiles under the slot, between two slots, and under that."""

        def mouth(angle: Array) -> Array:
            y, z = self._section(angle)
            return np.stack([np.arcsin(y / radius), z], axis=-1)

        def under(t: Array) -> Array:
            return mouth(knee * (2 * t - 1))

        def beside(t: Array) -> Array:
            return mouth(self.half_wrap + t * (knee - self.half_wrap))

        start, z = mouth(np.array(knee))
        end = self.pitch_angle - start
        return [
            (lambda t: under(t) * (1, 0), under),
            (beside, lambda t: beside(t) * (-1, 1) + (self.pitch_angle, 0)),
            (line((start, 0), (end, 0)), line((start, z), (end, z))),
        ]


def _on_wall(radius: float, lower: Curve, upper: Curve) -> Patch:
    """The part of a cylinder about Z between two curves of polar angle and z."""

    def surface(u: Array, v: Array) -> Array:
        angle, z = np.moveaxis(lower(u) + v[..., None] * (upper(u) - lower(u)), -1, 0)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    return Patch(surface, Cylinder(np.eye(4), radius))
