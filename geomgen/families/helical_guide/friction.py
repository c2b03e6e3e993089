"""Whether an axial force can screw the sleeve along while the seal's face rubs. Angles are in radians."""

from dataclasses import dataclass
from math import atan, cos, sin, tan


@dataclass(frozen=True)
class Locking:
    """`flank` is f′, the friction on the inclined flanks, and `thrust` is fc dc / d."""

    flank: float
    thrust: float

    @property
    def least_lead_angle(self) -> float:
        """From tan(γ − atan f′) > fc dc / d."""
        return atan(self.flank) + atan(self.thrust)

    @property
    def approximate_lead_angle(self) -> float:
        """From the published tan γ > f′ + fc dc / d, which is always the smaller."""
        return atan(self.flank + self.thrust)


def normal_pressure_angle(transverse: float, lead_angle: float) -> float:
    """By which the flank's normal leans out of the pitch cylinder."""
    return atan(tan(transverse) * sin(lead_angle))


def reduced_friction(friction: float, tooth_angle: float, pressure_angle: float) -> float:
    """f′ = f / cos(α/2) as published, unless the flank's true normal leans further, as it does with few teeth."""
    return friction / cos(max(tooth_angle / 2, pressure_angle))
