"""One flank of a generating rack, drawn as the tooth that it would cut on a gear of infinite radius.

`u` runs from the tooth's axis along the datum line and `v` outward from that line. The profile angle is the
angle between the flank and the tooth's axis, so (cos, sin) of it is the flank's outward normal.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import atan2, cos, sin

import numpy as np

from geomgen._arrays import Array

_KINK = 1e-9  # radians between neighbouring pieces above which they meet in a corner


@dataclass(frozen=True)
class RackArc:
    """An arc from profile angle `start` to `end`. `radius` is positive where the gear's tooth is convex."""

    name: str
    center: tuple[float, float]
    radius: float
    start: float
    end: float

    def at(self, t: Array) -> tuple[Array, Array, Array]:
        """u, v and the profile angle, for t from 0 to 1."""
        angle = self.start + (self.end - self.start) * t
        return self.center[0] + self.radius * np.cos(angle), self.center[1] + self.radius * np.sin(angle), angle

    def point(self, angle: float) -> tuple[float, float]:
        """u and v at a profile angle."""
        return self.center[0] + self.radius * cos(angle), self.center[1] + self.radius * sin(angle)


@dataclass(frozen=True)
class RackLine:
    """A straight piece from the point `start` up to the point `end`."""

    name: str
    start: tuple[float, float]
    end: tuple[float, float]

    def at(self, t: Array) -> tuple[Array, Array, Array]:
        """u, v and the profile angle, for t from 0 to 1."""
        du, dv = self.end[0] - self.start[0], self.end[1] - self.start[1]
        return self.start[0] + du * t, self.start[1] + dv * t, np.full_like(t, atan2(-du, dv))


RackPiece = RackArc | RackLine


@dataclass(frozen=True)
class Rack:
    """The pieces of one flank from root to tip, in modules; the first starts at a profile angle of 90°.

    `module` is the module of the section that the pieces are drawn in. `stretch` takes lengths along the datum
    line to the gear's transverse section: 1 / cos β for a rack drawn in the normal section. `shift` moves the
    flank towards the tooth's axis and `lift` moves it away from the gear's centre, both in the same modules.
    """

    pieces: tuple[RackPiece, ...]
    module: float
    stretch: float = 1.0
    shift: float = 0.0
    lift: float = 0.0

    @property
    def transverse_module(self) -> float:
        return self.module * self.stretch

    def transverse(self, piece: RackPiece, t: Array) -> tuple[Array, Array, Array]:
        """u and v in mm, and the profile angle, in the transverse section."""
        u, v, angle = piece.at(t)
        angle = np.arctan2(np.sin(angle) * self.stretch, np.cos(angle))
        return (u - self.shift) * self.transverse_module, (v + self.lift) * self.module, angle

    def with_corners(self) -> "Rack":
        """The same rack with each corner as an arc of no radius, since a corner cuts a curve of its own."""
        pieces = [self.pieces[0]]
        for below, above in pairwise(self.pieces):
            u, v, before = map(float, below.at(np.array(1.0)))
            after = float(above.at(np.array(0.0))[2])
            if abs(after - before) > _KINK:
                pieces.append(RackArc("corner", (u, v), 0.0, before, after))
            pieces.append(above)
        return replace(self, pieces=tuple(pieces))
