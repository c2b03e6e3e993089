"""The blank and the die as exact faces."""

from dataclasses import dataclass
from math import ceil, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.kernel.body import Body, Patch, Sector
from geomgen.kernel.curves import Curve, line, mapped
from geomgen.kernel.shapes import level, revolved, turned
from geomgen.kernel.transforms import around_z, rotation_x, translation


def blank_body(forging: Forging) -> Body:
    """In the finished gear's frame."""
    teeth, parts = forging.teeth, forging.turned
    sectors = [
        Sector(teeth.walls(), around_z(forging.cut.gear.teeth)),
        Sector([revolved(curve) for curve in (*parts.hub, *parts.bore)]),
    ]
    return Body(sectors, [level(teeth.bottom, -1), *(level(z, 1) for z in dict.fromkeys((teeth.top, parts.end)))])


def plain_body(forging: Forging) -> Body:
    """The same forging with no tooth spaces."""
    teeth = forging.teeth
    return turned(forging.turned.profile(teeth.wide.outline.tip_radius, teeth.narrow.outline.tip_radius))


def walls_in_die(forging: Forging) -> list[Patch]:
    """The blank's faces that slide out of the cavity."""
    return [*forging.teeth.walls(), *(f for f in map(revolved, forging.turned.hub) if isinstance(f, Patch))]


@dataclass(frozen=True)
class Block:
    """The die. It stands on z = 0 and its cavity opens upward, so the blank lies in it upside down."""

    forging: Forging
    scale: float
    radius: float
    height: float

    @property
    def from_blank(self) -> Array:
        """(4, 4) float: from the frame of the enlarged blank to the die's."""
        return translation(z=self.height + self.scale * self.forging.teeth.bottom) @ rotation_x(pi)

    def level(self, z: float) -> float:
        """The height in the die of a height on the cold blank."""
        return self.height - self.scale * (z - self.forging.teeth.bottom)

    @property
    def hub(self) -> list[Curve]:
        """The hub's cavity as (radius, z) curves in the die's frame, downward."""
        into_die = translation(y=self.level(0)) @ np.diag([self.scale, -self.scale, 1, 1])
        return [mapped(curve, into_die) for curve in self.forging.turned.hub]

    def body(self) -> Body:
        teeth, count = self.forging.teeth, self.forging.cut.gear.teeth
        outside = line((self.radius, 0), (self.radius, self.height))
        sectors = [
            Sector(teeth.walls(self.scale, hollow=True), self.from_blank @ around_z(count)),
            Sector([revolved(curve) for curve in (outside, *self.hub)]),
        ]
        levels = dict.fromkeys(map(self.level, (teeth.bottom, teeth.top, self.forging.turned.end)))
        return Body(sectors, [level(0, -1), *(level(z, 1) for z in levels)])


def die_block(keys: BlankKeys, forging: Forging) -> Block:
    """Unless the spec says otherwise, its diameter and height are whole millimetres."""
    scale, die = 1 + keys.shrinkage, keys.die
    radius, depth = scale * forging.teeth.wide.outline.tip_radius, scale * (forging.turned.end - forging.teeth.bottom)
    return Block(
        forging,
        scale,
        radius + die.wall if die.wall else ceil(3 * radius) / 2,
        depth + die.floor if die.floor else ceil(1.5 * depth),
    )
