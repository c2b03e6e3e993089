"""The shell split into plates that fit the stock sheet, with no seam through a hole."""

from dataclasses import dataclass
from itertools import product
from math import ceil, pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.model.refusal import Refusal

SEAM_ROOM = 20.0  # mm that a weld seam keeps from a lifter or a ring, where it can

_MOST_PLATES = 400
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
    radius, edge = (keys.diameter + keys.shell_thickness) / 2, 1.5 * keys.foot.hole_diameter if keys.foot else 0
    splits = sorted(
        ((ceil(2 * pi * radius / x - 1e-9) + i) * (courses := ceil(keys.length / y - 1e-9) + j), courses)
        for x, y in (keys.stock_sheet, keys.stock_sheet[::-1])
        for i, j in product(range(_SPARE), repeat=2)
    )
    if splits[0][0] > _MOST_PLATES:
        reason = f"the shell would take {splits[0][0]} plates, and the limit is {_MOST_PLATES}."
        raise Refusal("stock_sheet", reason, [{"stock_sheet": [6000, 2000]}])
    for count, courses in splits:
        height, around = keys.length / courses, count // courses
        if (_off_seam(holes[:, 1], height) < edge).any():
            continue
        own = [holes[holes[:, 1] // height == course, 0] for course in range(courses)]
        seams = [
            _seam(np.append(angles, roots), 2 * pi / around, course, max(edge, SEAM_ROOM) / radius)
            or _seam(angles, 2 * pi / around, course, edge / radius)
            for course, angles in enumerate(own)
        ]
        if None not in seams:
            return [
                Plate(
                    course,
                    i,
                    (seam or 0) - 2 * pi * i / around,
                    course * height,
                    2 * pi * radius / around,
                    height,
                    radius,
                )
                for course, seam in enumerate(seams)
                for i in range(around)
            ]
    reason = "no way to split the shell into plates keeps the bolt holes 1.5 diameters from the seams and ends."
    raise Refusal("foot.holes", reason, [*({"foot.holes": holes} for holes in (4, 3, 2, 1)), {"foot": False}])


def _off_seam(places: Array, pitch: float) -> Array:
    return np.abs((places + pitch / 2) % pitch - pitch / 2)


def _seam(angles: Array, pitch: float, course: int, edge: float) -> float | None:
    """A first seam that clears the holes, as near as can be to half a plate from the neighbouring courses' seams."""
    wanted = (0.25 + 0.5 * (course % 2)) * pitch
    tries = wanted + pitch * np.array(sorted(np.arange(-40, 41) / 200, key=abs))
    return next((float(seam) for seam in tries if (_off_seam(np.unique(angles) - seam, pitch) >= edge).all()), None)
