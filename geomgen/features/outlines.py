"""The plane curves of common features. This module loads nothing heavy, so a family's calculation may use it."""

from cmath import phase
from math import asin, copysign, pi, sqrt, tan

from geomgen.kernel.curves import Curve, Point, arc, joined


def bore_outline(diameter: float, key_width: float = 0.0, key_depth: float = 0.0) -> list[Curve]:
    """Clockwise: the bore and, if it has a keyway on +X, the side on +Y, the bottom and the other side."""
    if not key_width:
        return [arc(diameter / 2, 0, -2 * pi)]
    half = key_width / 2
    angle = asin(key_width / diameter)
    foot = sqrt(diameter**2 - key_width**2) / 2
    bottom = diameter / 2 + key_depth
    keyway = joined((foot, half), (bottom, half), (bottom, -half), (foot, -half))
    return [arc(diameter / 2, -angle, angle - 2 * pi), *keyway]


def rounded_corner(before: Point, corner: Point, after: Point, radius: float) -> Curve:
    """The arc that takes the place of a corner between two lines. It runs the way they do."""
    vertex = complex(*corner)
    arriving = vertex - complex(*before)
    arriving /= abs(arriving)
    turn = phase((complex(*after) - vertex) / arriving)
    to_center = 1j * arriving * copysign(1, turn)
    center = vertex - arriving * radius * tan(abs(turn) / 2) + radius * to_center
    start = phase(-to_center)
    return arc(radius, start, start + turn, (center.real, center.imag))
