"""Tooth thickness as a shop measures it: over two balls, or pins, in opposite spaces."""

from dataclasses import dataclass
from math import atan2, cos, hypot, pi

import numpy as np
from scipy.optimize import brentq

from geomgen._arrays import Array
from geomgen.gearing.gear import Gear
from geomgen.mechanics.envelope import FlankPiece
from geomgen.mechanics.helicoid import surface_normal


@dataclass(frozen=True)
class OverBalls:
    """`size` is taken with both balls in one transverse plane. Their centres lie `center_radius` from the axis."""

    ball_diameter: float
    center_radius: float
    size: float


def _center(gear: Gear, piece: FlankPiece, t: float, diameter: float) -> Array:
    """The centre of a ball that touches the flank at the point t of the section z = 0."""
    point = piece.point(t)
    return np.append(point, 0) + diameter / 2 * surface_normal(point, piece.normal(t), gear.twist)


def _off_middle(gear: Gear, center: Array) -> float:
    """The angle by which a point lies beyond the middle of the space, at its own height."""
    return atan2(center[1], center[0]) - gear.twist * center[2] - gear.pitch_angle / 2


def ball_touching_at(gear: Gear, piece: FlankPiece, t: float) -> float | None:
    """The diameter of the ball that touches both flanks of a space at the point t; None if no ball does."""
    largest = 6 * gear.pitch_angle * gear.reference_radius

    def off_middle(diameter: float) -> float:
        return _off_middle(gear, _center(gear, piece, t, diameter))

    return brentq(off_middle, 0, largest) if off_middle(0) < 0 < off_middle(largest) else None


def over_balls(gear: Gear, piece: FlankPiece, diameter: float) -> OverBalls | None:
    """The measurement; None unless the ball rests on `piece`, clears the root and stands proud of the tips."""

    def off_middle(t: float) -> float:
        return _off_middle(gear, _center(gear, piece, t, diameter))

    if not off_middle(1) < 0 < off_middle(0):
        return None
    radius = hypot(*_center(gear, piece, brentq(off_middle, 0, 1, xtol=1e-14), diameter)[:2])
    across = cos(pi / (2 * gear.teeth)) if gear.teeth % 2 else 1
    if radius - diameter / 2 <= gear.root_radius or radius * across + diameter / 2 <= gear.tip_radius:
        return None
    return OverBalls(diameter, radius, 2 * radius * across + diameter)


def handy_sizes(ideal: float) -> list[float]:
    """Ball diameters near an ideal one, the roundest first."""
    sizes = [round(round(ideal / step) * step, 2) for step in (1, 0.5, 0.1, 0.01)]
    return [float(size) for size in sizes if abs(size - ideal) <= 0.06 * ideal]
