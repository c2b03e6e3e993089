"""The shell split into plates that fit the stock sheet, with no seam through a hole."""

from dataclasses import dataclass
from itertools import permutations, product
from math import ceil, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.model.refusal import Refusal

SEAM_ROOM = 20.0  # mm that a weld seam keeps from a lifter or a ring, where it can

_MOST_PLATES = 400
_HOLE_TO_SEAM = 1.5  # hole diameters
_SHIFTS = np.array(sorted(np.arange(-40, 41) / 200, key=abs))  # of a plate: how far a seam may move, the least first
_SPARE = 6  # more plates than the fewest are tried, each way, to clear the holes


@dataclass(frozen=True)
class Plate:
    """Seen from inside the drum, x runs clockwise from the seam at the angle `seam`, and y along Z from `bottom`."""

    course: int
    number: int
    seam: float
    bottom: float
    width: float  # around the drum, on the mid-surface
    height: float
    radius: float  # of the mid-surface

    @property
    def name(self) -> str:
        return f"{self.course + 1}.{self.number + 1}"

    def unrolled(self, places: Array) -> Array:
        """(n, 2) angles and z on the shell as x and y; those on other plates fall outside this one."""
        return np.column_stack([(self.seam - places[:, 0]) % (2 * pi) * self.radius, places[:, 1] - self.bottom])


def shell_plates(keys: DrumKeys, holes: Array, roots: Array) -> list[Plate]:
    """As few as can be. If they can, the seams also keep clear of the angles `roots`. Raises Refusal."""
    radius = (keys.diameter + keys.shell_thickness) / 2
    edge = _HOLE_TO_SEAM * keys.foot.hole_diameter if keys.foot else 0
    splits = []  # the number of plates, and of courses
    for (x, y), more_around, more_along in product(permutations(keys.stock_sheet), range(_SPARE), range(_SPARE)):
        courses = ceil(keys.length / y - 1e-9) + more_along
        splits.append(((ceil(2 * pi * radius / x - 1e-9) + more_around) * courses, courses))
    splits.sort()
    if splits[0][0] > _MOST_PLATES:
        reason = f"the shell would take {splits[0][0]} plates, and the limit is {_MOST_PLATES}."
        raise Refusal("stock_sheet", reason, [{"stock_sheet": [6000, 2000]}])
    for count, courses in splits:
        height = keys.length / courses
        pitch = 2 * pi * courses / count
        if (off_grid(holes[:, 1], height) < edge).any():
            continue
        plates = []
        for course in range(courses):
            angles = holes[holes[:, 1] // height == course, 0]
            first = _seam(np.append(angles, roots), pitch, course, max(edge, SEAM_ROOM) / radius)
            if first := first or _seam(angles, pitch, course, edge / radius):
                size = pitch * radius, height, radius
                plates += [Plate(course, i, first - i * pitch, course * height, *size) for i in range(count // courses)]
        if len(plates) == count:
            return plates
    reason = "no way to split the shell into plates keeps the bolt holes 1.5 diameters from the seams and ends."
    raise Refusal("foot.holes", reason, [*({"foot.holes": holes} for holes in (4, 3, 2, 1)), {"foot": False}])


def off_grid(places: Array, pitch: float) -> Array:
    """How far places lie from the nearest multiple of a pitch."""
    return np.abs((places + pitch / 2) % pitch - pitch / 2)


def _seam(angles: Array, pitch: float, course: int, edge: float) -> float | None:
    """A first seam that clears the holes, as near as can be to half a plate from the neighbouring courses' seams."""
    wanted = (0.25 + 0.5 * (course % 2)) * pitch
    tries = wanted + pitch * _SHIFTS
    return next((float(seam) for seam in tries if (off_grid(np.unique(angles) - seam, pitch) >= edge).all()), None)
