"""The flat patterns of the lifter and the shell's plates."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees

import numpy as np

from geomgen._arrays import Array
from geomgen.export.dxf import Marking
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.plates import Plate
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import backwards
from geomgen.kernel.outlines import circle, rectangle

_APART = 100.0  # mm between the plates in the cut file
_ROLL_MARK = np.array([(0.5, 0.4), (0.5, 0.6)])  # its two ends, as shares of a plate


@dataclass(frozen=True)
class Pattern:
    contours: Sequence[Contour]
    markings: Sequence[Marking]


def _blank(keys: DrumKeys, corner: Array, size: tuple[float, float], holes: Array) -> list[Contour]:
    """A rectangle, with bolt holes at (n, 2) places from its corner."""
    radius = keys.foot.hole_diameter / 2 if keys.foot else 0
    outline = rectangle(*corner, *(corner + size))
    return [Contour(outline), *(Contour(backwards(circle(radius, corner + hole))) for hole in holes)]


def lifter_pattern(keys: DrumKeys, drum: Drum) -> Pattern:
    """Its length along X, and the foot's edge or the root on y = 0."""
    lifter = drum.lifter
    middles = (lifter.stations[:-1] + lifter.stations[1:]) / 2
    markings = []
    for piece, middle in zip(lifter.pieces, middles, strict=True):
        if piece.turn:
            ends = (0, middle), (drum.rows.length, middle)
            text = f"{piece.way} {abs(degrees(piece.turn)):.1f} deg, R{piece.radius - lifter.thickness / 2:g}"
            markings.append(Marking("ROLL" if piece is lifter.blade[0] else "BEND", *ends, text))
    holes = np.array([(along, middles[0]) for along in drum.rows.holes])
    return Pattern(_blank(keys, np.zeros(2), (drum.rows.length, lifter.stations[-1]), holes), markings)


def plate_corner(plate: Plate) -> Array:
    return np.array([plate.number * (plate.width + _APART), plate.course * (plate.height + _APART)])


def shell_pattern(keys: DrumKeys, drum: Drum) -> Pattern:
    """Every plate as seen from inside the drum, with a line along each lifter's root."""
    contours, markings = [], []
    for plate in drum.plates:
        corner = plate_corner(plate)
        size = plate.width, plate.height
        holes = plate.unrolled(drum.holes)
        contours += _blank(keys, corner, size, holes[((holes > 0) & (holes < size)).all(axis=1)])
        start, end = corner + _ROLL_MARK * size
        markings.append(Marking("ROLL", start, end, f"plate {plate.name}, up, R{keys.diameter / 2:g}"))
        for x, y in plate.unrolled(drum.rows.places):
            low, high = max(y, 0), min(y + drum.rows.length, plate.height)
            if x < plate.width and high - low > 1:
                markings.append(Marking("MARK", corner + np.array([x, low]), corner + np.array([x, high])))
    return Pattern(contours, markings)
