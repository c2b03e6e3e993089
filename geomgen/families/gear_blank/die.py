"""The die as numbers."""

from dataclasses import dataclass
from math import ceil, pi

from geomgen._arrays import Array
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.teeth import Teeth
from geomgen.kernel.transforms import rotation_x, translation

_USUAL_BLOCK = 1.5  # times the cavity's diameter, and its depth; our own


@dataclass(frozen=True)
class Block:
    """It stands on z = 0 and its cavity opens upward, so the blank lies in it upside down.

    `teeth` are those of the hot blank, which is `scale` times the cold one.
    """

    scale: float
    teeth: Teeth
    radius: float
    height: float

    @property
    def from_blank(self) -> Array:
        """(4, 4) float: from the frame of the hot blank to the die's."""
        return translation(z=self.height + self.teeth.bottom) @ rotation_x(pi)

    def level(self, z: float) -> float:
        """The height in the die of a height on the cold blank."""
        return self.height + self.teeth.bottom - self.scale * z


def die_block(keys: BlankKeys, forging: Forging) -> Block:
    """Unless the spec says otherwise, its diameter and height are whole millimetres."""
    scale = 1 + keys.shrinkage
    cavity_radius = scale * forging.teeth.wide.outline.tip_radius
    depth = scale * (forging.turned.end - forging.teeth.bottom)
    radius = cavity_radius + keys.die.wall if keys.die.wall else ceil(_USUAL_BLOCK * 2 * cavity_radius) / 2
    height = depth + keys.die.floor if keys.die.floor else ceil(_USUAL_BLOCK * depth)
    return Block(scale, forging.teeth.enlarged(scale), radius, height)
