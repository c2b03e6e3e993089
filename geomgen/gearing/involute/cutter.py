"""The straight-sided rack with rounded tips that cuts an involute tooth."""

from dataclasses import dataclass
from math import cos, pi, sin, tan

from geomgen.gearing.involute.tooth import Tooth
from geomgen.mechanics.envelope import FlankPiece, generated_flank
from geomgen.mechanics.rack import Rack, RackArc, RackLine


@dataclass(frozen=True)
class Cutter:
    """Sizes are in normal modules. A thinned tooth is cut by a thicker cutter, not a deeper one."""

    tooth: Tooth
    dedendum: float
    tip_radius: float

    @property
    def _widening(self) -> float:
        return self.tooth.thinning / (2 * self.tooth.transverse_module)

    @property
    def corner(self) -> float:
        """Half the width that the cutter's tip would have with sharp corners, in modules."""
        return pi / 4 + self._widening - self.dedendum * tan(self.tooth.pressure_angle)

    @property
    def rounding_width(self) -> float:
        """How much of that a tip radius of 1 takes."""
        return (1 - sin(self.tooth.pressure_angle)) / cos(self.tooth.pressure_angle)

    @property
    def straight_depth(self) -> float:
        """How far below the datum line the straight flank reaches, in modules."""
        return self.dedendum - self.tip_radius * (1 - sin(self.tooth.pressure_angle))

    @property
    def least_shift(self) -> float:
        """The profile shift below which the cutter undercuts."""
        tooth = self.tooth
        return self.straight_depth - tooth.reference_radius * sin(tooth.transverse_pressure_angle) ** 2 / tooth.module

    def rack(self, height: float) -> Rack:
        """With its flank carried to `height` modules above the datum line."""
        tooth, angle, depth = self.tooth, self.tooth.pressure_angle, self.straight_depth
        foot, top = (pi / 4 + depth * tan(angle), -depth), (pi / 4 - height * tan(angle), height)
        center = (foot[0] + self.tip_radius * cos(angle), self.tip_radius - self.dedendum)
        pieces = (RackArc("fillet", center, -self.tip_radius, pi / 2, angle), RackLine("flank", foot, top))
        return Rack(pieces, tooth.module, 1 / cos(tooth.helix_angle), self._widening, tooth.shift)

    def flank(self, outside_radius: float) -> tuple[FlankPiece, ...]:
        """What it leaves of a disc, from the root up. The last piece is named "flank" if any involute is left."""
        tooth = self.tooth
        reach = max(outside_radius - tooth.reference_radius, 0) / tooth.module - tooth.shift
        pieces = generated_flank(self.rack(max(reach, -self.straight_depth) + 0.5), tooth.teeth, outside_radius)
        if not pieces or (last := pieces[-1]).name != "flank":
            return pieces
        return *pieces[:-1], last.between(last.at_radius(tooth.radius(tooth.least_roll)), 1)
