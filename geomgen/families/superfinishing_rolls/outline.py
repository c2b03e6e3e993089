"""A roll's half section."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from geomgen._arrays import Array
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.kernel.curves import Curve, backwards, line, mapped


def half_section(rolls: Rolls, side: int, pieces: int = 1) -> list[Curve]:
    """An anticlockwise loop of (radius, z), with the working face in some equal pieces."""
    journal, half = rolls.journal, rolls.machine.length / 2
    radius, end = journal.diameter / 2, half + journal.length

    def face(first: float, last: float) -> Curve:
        def point(t: Array) -> Array:
            z = first + (last - first) * t
            return np.stack([rolls.radius(z, side), z], axis=-1)

        return point

    def shoulder(way: int) -> list[tuple[float, float]]:
        """From the working face out to the axis, at the end `way`."""
        chamfer = (
            [(radius, end - journal.chamfer), (radius - journal.chamfer, end)] if journal.chamfer else [(radius, end)]
        )
        corners = [(float(rolls.radius(way * half, side)), half), (radius, half), *chamfer, (0.0, end)]
        return [(r, way * z) for r, z in corners]

    faces = [face(first, last) for first, last in pairwise(np.linspace(-half, half, pieces + 1))]
    return [*faces, *(line(a, b) for a, b in pairwise([*shoulder(1), *shoulder(-1)[::-1]]))]


def lying(section: Sequence[Curve]) -> list[Curve]:
    """The same loop as on a lathe: (z, radius), still anticlockwise."""
    return backwards([mapped(curve, np.eye(4)[[1, 0, 2, 3]]) for curve in section])
