"""The plane curves of common features. This module loads nothing heavy, so a family's calculation may use it."""

from cmath import phase
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import asin, copysign, pi, sqrt, tan
from typing import TYPE_CHECKING

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.arcs import Contour
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Revolution
from geomgen.kernel.curves import ENDS, Curve, Point, arc, joined

if TYPE_CHECKING:
    from geomgen.features.feature import Feature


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


def lathe_contour(features: Sequence["Feature"], pieces: int = 1) -> Contour:
    """Half the section of a turned part, from its walls: (z, radius), anticlockwise. Any bore must go through.

    A wall that is neither straight nor an arc is given in so many `pieces`. A cut file fits arcs to each of them.
    """

    def meridian(wall: Patch, start: float, end: float, t: Array) -> Array:
        x, _, z = np.moveaxis(wall.at(np.zeros_like(t), start + (end - start) * t), -1, 0)
        return np.stack([z, x], axis=-1)

    walls = [face for feature in features for _, face in feature.surfaces() if isinstance(face, Patch)]
    curves: list[Curve] = []
    for wall in walls:
        count = pieces if isinstance(wall.carrier, Revolution) else 1
        # An outside wall runs up and a bore down. The contour runs against them.
        curves += [partial(meridian, wall, *span) for span in pairwise(np.linspace(1, 0, count + 1))]

    def heights(curve: Curve) -> Array:
        return curve(ENDS)[:, 0]

    outside = sorted((curve for curve in curves if np.diff(heights(curve)) < 0), key=lambda curve: -heights(curve)[0])
    inside = sorted((curve for curve in curves if curve not in outside), key=lambda curve: heights(curve)[0])
    if inside:
        return Contour(joined(*outside, *inside, closed=True))
    front = heights(outside[0])[0]
    back = heights(outside[-1])[1]
    return Contour(joined((front, 0), *outside, (back, 0), closed=True))
