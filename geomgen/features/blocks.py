"""Rectangular walls, for plates, bars and pockets. "left" and "right" follow X; "near" and "far", Y."""

import numpy as np

from geomgen._arrays import Array
from geomgen.features.feature import Surface
from geomgen.kernel.body import Sector
from geomgen.kernel.curves import backwards
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.shapes import level, screwed
from geomgen.kernel.transforms import translation

_ANTICLOCKWISE = ["near", "right", "far", "left"]


def upright_sides(
    size: Array, centers: Array, bottom: float, top: float, *, hollow: bool = False
) -> dict[str, Surface]:
    """The four walls of a rectangle with a (2,) size, at each of some (n, 2) centres. If `hollow`, they face inward."""
    half_width, half_length = size / 2
    names = _ANTICLOCKWISE
    outline = rectangle(-half_width, -half_length, half_width, half_length)
    if hollow:
        names = names[::-1]
        outline = backwards(outline)
    placements = np.array([translation(x, y, bottom) for x, y in centers])
    return {name: Sector([screwed(side, top - bottom)], placements) for name, side in zip(names, outline, strict=True)}


def block(size: Array, center: Array, bottom: float, top: float) -> dict[str, Surface]:
    """The faces of a block with a (2,) size and centre: its sides, and the level faces "back" and "front"."""
    return {**upright_sides(size, center[None], bottom, top), "back": level(bottom, -1), "front": level(top, 1)}
