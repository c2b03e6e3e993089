"""Tooth thickness as a shop measures it: over or between two balls, or pins, in opposite spaces.

For `internal` teeth the gear is the plug that would fill them, so its teeth are their spaces.
"""

from dataclasses import dataclass, field
from math import atan2, cos, hypot, pi
from typing import Protocol

import numpy as np

from geomgen._arrays import Array
from geomgen._search import root_between
from geomgen.gearing.gear import Gear
from geomgen.mechanics.helicoid import surface_normal


class Flank(Protocol):
    """A piece of the +Y flank of the tooth on +X in the plane z = 0. Its radius rises with t from 0 to 1."""

    def point(self, t: float) -> Array: ...

    def normal(self, t: float) -> Array: ...


@dataclass(frozen=True)
class OverBalls:
    """`size` is taken with both balls in one transverse plane. Their centres lie `center_radius` from the axis.

    A ball that touches the +Y flank of the tooth on +X at z = 0, in the (3,) point `contact`, has its `center` there.
    """

    ball_diameter: float
    center_radius: float
    size: float
    contact: Array = field(compare=False)
    center: Array = field(compare=False)


def _center(gear: Gear, piece: Flank, t: float, diameter: float) -> Array:
    """The centre of a ball that touches the flank at the point t of the section z = 0; inside it if negative."""
    point = piece.point(t)
    return np.append(point, 0) + diameter / 2 * surface_normal(point, piece.normal(t), gear.twist)


def _off_middle(gear: Gear, piece: Flank, t: float, diameter: float, internal: bool) -> float:
    """The angle by which that centre lies beyond the middle of the ball's space, at its own height."""
    x, y, z = _center(gear, piece, t, -diameter if internal else diameter)
    angle = atan2(y, x) - gear.twist * z
    return -angle if internal else angle - gear.pitch_angle / 2


def ball_touching_at(gear: Gear, piece: Flank, t: float, *, internal: bool = False) -> float | None:
    """The diameter of the ball that touches both flanks of a space at the point t; None if no ball does."""
    largest = 6 * gear.pitch_angle * gear.reference_radius

    def off_middle(diameter: float) -> float:
        return _off_middle(gear, piece, t, diameter, internal)

    return root_between(off_middle, 0, largest) if off_middle(0) < 0 < off_middle(largest) else None


def over_balls(gear: Gear, piece: Flank, diameter: float, *, internal: bool = False) -> OverBalls | None:
    """The measurement; None unless the ball rests on `piece`, clears the root and stands proud of the tips."""

    def off_middle(t: float) -> float:
        return _off_middle(gear, piece, t, diameter, internal)

    narrow, wide = (1, 0) if internal else (0, 1)
    if not off_middle(wide) < 0 < off_middle(narrow):
        return None
    reach = -diameter if internal else diameter
    t = root_between(off_middle, 0, 1, tolerance=1e-14)
    center = _center(gear, piece, t, reach)
    radius = hypot(*center[:2])
    size = 2 * radius * (cos(pi / (2 * gear.teeth)) if gear.teeth % 2 else 1) + reach
    if internal:
        fits = radius + diameter / 2 < gear.tip_radius and size > 0 and radius - diameter / 2 < gear.root_radius
    else:
        fits = radius - diameter / 2 > gear.root_radius and size > 2 * gear.tip_radius
    return OverBalls(diameter, radius, size, np.append(piece.point(t), 0), center) if fits else None


def handy_sizes(ideal: float) -> list[float]:
    """Ball diameters near an ideal one, the roundest first."""
    sizes = [round(round(ideal / step) * step, 2) for step in (1, 0.5, 0.1, 0.01)]
    return [float(size) for size in sizes if abs(size - ideal) <= 0.06 * ideal]
