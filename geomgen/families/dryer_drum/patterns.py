"""The flat patterns of the lifter and the shell's plates."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.export.dxf import Marking
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.plates import Plate
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc, polygon

_APART = 100.0  # mm between the plates in the cut file


@dataclass(frozen=True)
class Pattern:
    contours: Sequence[Contour]
    markings: Sequence[Marking]


def _blank(corner: Array, width: float, height: float, holes: Array, diameter: float) -> list[Contour]:
    outline = polygon(list(corner + np.array([(0, 0), (width, 0), (width, height), (0, height)])))
    return [Contour(outline), *(Contour([arc(diameter / 2, 0, -2 * pi, corner + hole)]) for hole in holes)]


def lifter_pattern(keys: DrumKeys, drum: Drum) -> Pattern:
    """Its length along X, and the foot's edge or the root on y = 0."""
    lifter, length, stations = drum.lifter, drum.rows.length, drum.lifter.stations
    holes = np.column_stack([drum.rows.holes, np.full(len(drum.rows.holes), stations[1] / 2)])
    markings = []
    for piece, first, last in zip(lifter.pieces, stations, stations[1:], strict=False):
        if piece.turn:
            rolled, middle = piece is lifter.blade[0], (first + last) / 2
            text = f"{piece.way} {abs(degrees(piece.turn)):.1f} deg, R{piece.radius - lifter.thickness / 2:g}"
            markings.append(Marking("ROLL" if rolled else "BEND", (0, middle), (length, middle), text))
    return Pattern(
        _blank(np.zeros(2), length, stations[-1], holes, keys.foot.hole_diameter if keys.foot else 0), markings
    )


def plate_corner(plate: Plate) -> Array:
    return np.array([plate.number * (plate.width + _APART), plate.course * (plate.height + _APART)])


def shell_pattern(keys: DrumKeys, drum: Drum) -> Pattern:
    """Every plate as seen from inside the drum, with a line along each lifter's root."""
    contours, markings = [], []
    for plate in drum.plates:
        corner, holes = plate_corner(plate), plate.unrolled(drum.holes)
        own = holes[((holes > 0) & (holes < (plate.width, plate.height))).all(axis=1)]
        contours += _blank(corner, plate.width, plate.height, own, keys.foot.hole_diameter if keys.foot else 0)
        middle = corner + np.array([(0.5, 0.4), (0.5, 0.6)]) * (plate.width, plate.height)
        markings.append(Marking("ROLL", middle[0], middle[1], f"plate {plate.name}, up, R{keys.diameter / 2:g}"))
        for x, y in plate.unrolled(drum.rows.places):
            low, high = max(y, 0), min(y + drum.rows.length, plate.height)
            if x < plate.width and high - low > 1:
                markings.append(Marking("MARK", corner + np.array([x, low]), corner + np.array([x, high])))
    return Pattern(contours, markings)
