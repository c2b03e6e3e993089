"""A ring with radial, cylindrical slots in its face: the fixed wheel's seats, or the moving wheel's grooves."""

from dataclasses import dataclass
from math import acos, asin, pi, sin

from geomgen.families.roller_coupling.keys import Holes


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
        stated = self.holes and self.holes.circle_diameter
        return (stated or self.inner + self.outer) / 2

    @property
    def hole_wall(self) -> float:
        """The least between a hole and a slot, the bore or the rim."""
        to_slot = self.hole_circle * sin(self.pitch_angle / 2) - self.half_width
        room = min(to_slot, self.hole_circle - self.inner, self.outer - self.hole_circle)
        return room - (self.holes.diameter / 2 if self.holes else 0)
