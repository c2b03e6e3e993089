"""An external gear, from one flank of one tooth."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import atan2, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.gearing.seat import Hub, Seat
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import ENDS, Curve, arc, backwards, mapped, pinned
from geomgen.kernel.transforms import around_z, length, rotation_z

MIRROR = np.diag([1.0, -1, 1, 1])  # across the axis of the tooth on +X

_SLIVER = 5e-4  # mm; a shorter piece of outline would make a face that CAD programs trip over


@dataclass(frozen=True, eq=False)
class Gear:
    """Axis Z, from z = 0 to the face width, with a tooth centred on +X at z = 0.

    `flank` is the +Y flank of that tooth in the plane z = 0, from the root circle up to the tip circle. `twist`
    is the turn per mm of height, in radians: positive for a right hand. A `herringbone` turns back from the middle
    of its face. A `hub` stands on the face z = face width.
    """

    teeth: int
    reference_radius: float
    flank: Sequence[Curve]
    face_width: float
    twist: float = 0.0
    seat: Seat | None = None
    herringbone: bool = False
    hub: Hub | None = None

    @property
    def overall_width(self) -> float:
        return self.face_width + (self.hub.length if self.hub else 0)

    @property
    def helix_width(self) -> float:
        """The width over which the teeth keep one hand."""
        return self.face_width / 2 if self.herringbone else self.face_width

    def turn(self, z: float) -> float:
        """The angle by which the section at a height is turned against that at z = 0."""
        return self.twist * (min(z, self.face_width - z) if self.herringbone else z)

    @property
    def pitch_angle(self) -> float:
        return 2 * pi / self.teeth

    @property
    def root_radius(self) -> float:
        return float(length(self.flank[0](ENDS)[0]))

    @property
    def tip_radius(self) -> float:
        return float(length(self.flank[-1](ENDS)[1]))

    @cached_property
    def _lands(self) -> tuple[float, float]:
        """Half the angle of the root land, and of the tip land."""
        (x0, y0), (x1, y1) = self.flank[0](ENDS)[0], self.flank[-1](ENDS)[1]
        return self.pitch_angle / 2 - atan2(y0, x0), atan2(y1, x1)

    def half_pitch(self) -> list[Curve]:
        """The outline from the middle of the space at +Y up to the middle of the tip."""
        (root, tip), middle = self._lands, self.pitch_angle / 2
        return _without_slivers(
            [arc(self.root_radius, middle, middle - root), *self.flank, arc(self.tip_radius, tip, 0)]
        )

    @cached_property
    def pitch_outline(self) -> list[Curve]:
        """One pitch of the outline, anticlockwise. A land, or a fillet that has no land, is one curve."""
        (root, tip), middle = self._lands, self.pitch_angle / 2
        flank = list(self.flank)
        bottom = arc(self.root_radius, middle - root, middle + root)
        if 2 * root * self.root_radius < _SLIVER and len(flank) > 1:
            bottom = _through_mirror(flank.pop(0), rotation_z(self.pitch_angle) @ MIRROR)
        rising = [mapped(curve, MIRROR) for curve in flank]
        chain = _without_slivers([*rising, arc(self.tip_radius, -tip, tip), *backwards(flank), bottom])
        next_start = mapped(chain[0], rotation_z(self.pitch_angle))(ENDS)[0]
        return [*chain[:-1], pinned(chain[-1], chain[-1](ENDS)[0], next_start)]

    def contours(self) -> list[Contour]:
        """The section at z = 0: the teeth, then the bore."""
        return [Contour(self.pitch_outline, around_z(self.teeth)), *([Contour(self.seat.loop())] if self.seat else [])]


def _through_mirror(curve: Curve, mirror: Array) -> Curve:
    """A curve run backwards to its start, which lies on a mirror, and on along its image."""
    image = mapped(curve, mirror)
    land = image(ENDS)[0] - curve(ENDS)[0]  # too short for a face of its own, and blended away

    def point(t: Array) -> Array:
        s = np.abs(2 * t - 1)
        return np.where((t < 0.5)[..., None], curve(s), image(s) - land) + t[..., None] * land

    return point


def _without_slivers(chain: Sequence[Curve]) -> list[Curve]:
    """The chain less its very short pieces, with the gaps that they leave closed from both sides."""
    kept = [curve for curve in chain if length(np.diff(curve(ENDS), axis=0))[0] >= _SLIVER]
    ends = np.array([curve(ENDS) for curve in kept])
    joints = [chain[0](ENDS)[0], *(ends[:-1, 1] + ends[1:, 0]) / 2, chain[-1](ENDS)[1]]
    return [pinned(curve, joints[i], joints[i + 1]) for i, curve in enumerate(kept)]
