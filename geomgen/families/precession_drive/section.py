"""The groove's cross-section: the published formulas. Sizes are diameters, and `side` is ROTOR or RING."""

from dataclasses import dataclass
from math import asin, cos, sin, sqrt

ROTOR, RING = 1, -1


def _asin(sine: float) -> float:
    return asin(min(max(sine, -1), 1))


def edge_angle(side: int, base: float, ball: float, sphere: float) -> float:
    """αu: the contact angle at which a ball bears on the groove's very edge."""
    return _asin(side * (base**2 + ball**2 - sphere**2) / (2 * base * ball))


def contact_angle(side: int, base: float, ball: float, cutter: float, path: float) -> float:
    """α in the groove that a cutter leaves on a path; 90° if the ball no longer fits."""
    oversize = cutter - ball
    return _asin(side * (path**2 - base**2 - oversize**2) / (2 * base * oversize))


@dataclass(frozen=True)
class Section:
    base: float
    ball: float
    cutter: float
    gap: float
    contact_angle: float

    def sphere(self, side: int) -> float:
        """Dos or Dis, chosen so that both wheels have the same edge angle."""
        return sqrt(self.base**2 + self.ball**2 - self.gap**2) - side * self.gap

    def path(self, side: int) -> float:
        """Dpod or Dpid. The cutter is larger than the ball, so its centre lies beyond the ball's on the normal."""
        oversize = self.cutter - self.ball
        return sqrt(self.base**2 + oversize**2 + side * 2 * self.base * oversize * sin(self.contact_angle))

    @property
    def edge_angle(self) -> float:
        return edge_angle(ROTOR, self.base, self.ball, self.sphere(ROTOR))

    @property
    def side_play(self) -> float:
        """How far a ball moves from the middle of one groove to a flank."""
        return (self.cutter - self.ball) / 2 * cos(self.contact_angle)

    def bottom_play(self, side: int) -> float:
        """The gap under a ball that runs in the middle of a groove."""
        return (self.cutter - self.ball - abs(self.path(side) - self.base)) / 2
