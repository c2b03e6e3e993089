"""What must hold of a coupling: by formula, and on its solids."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import sqrt
from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.families.roller_coupling.results import CouplingResults
from geomgen.families.roller_coupling.wheel import Wheel
from geomgen.kernel.transforms import moved, unit
from geomgen.standards.iso286 import fit_limits
from geomgen.verify.checks import Check, compare, holds, in_range

GAP_RANGE = 0.1, 0.2  # roller diameters; published
LEAST_WRAP = 195.0  # degrees; our own: the mouth is then 0.9 % narrower than the roller
LEAST_WEB = 0.2  # roller diameters; our own
LEAST_FLOOR = 0.5  # the same
LIFT_MARGIN = 0.02  # the same
_TO_LIP = 0.98  # of the way from a slot's bottom to its lip, so that no probe runs through the edge
_SAME = 7  # decimals of a millimetre to which two seatings must agree to be one


def formula_checks(keys: CouplingKeys, coupling: Coupling, results: CouplingResults) -> Iterator[Check]:
    size = 2 * coupling.radius
    least, most = GAP_RANGE
    message = f"Between the flat faces; it must be {least:g} to {most:g} roller diameters."
    yield in_range("gap", results.gap, (least * size, most * size), "mm", message)
    message = "A seat must reach round more than half of its roller. A smaller protrusion reaches further."
    yield compare("rollers_held", results.seat_wrap_angle, ">=", LEAST_WRAP, "deg", message)
    if results.seat_wrap_angle >= LEAST_WRAP:
        widest = size + fit_limits(size, "H", 6, keys.drawing.seat_tolerance).upper
        mouth = sqrt(results.seat_mouth_width**2 + widest**2 - size**2)
        message = "The mouth of the widest seat that the drawing allows, against the thinnest roller."
        yield compare("seat_mouth", mouth, "<=", size + fit_limits(size, "h", 5).lower, "mm", message)
    for slot, wheel in (("seat", coupling.fixed), ("groove", coupling.moving)):
        yield compare(f"{slot}_web", wheel.web, ">=", LEAST_WEB * size, "mm", f"Between two {slot}s, at the bore.")
    floor = min(wheel.thickness - wheel.depth for wheel in (coupling.fixed, coupling.moving))
    yield compare("floor", floor, ">=", LEAST_FLOOR * size, "mm", "Under the seats or the grooves.", otherwise="warn")
    message = f"The lift, against the grooves' depth and {LIFT_MARGIN:g} roller diameters."
    yield compare("lift", coupling.lift, ">=", results.least_lift + LIFT_MARGIN * size, "mm", message)


def seating_check(
    name: str, coupling: Coupling, wheel: Wheel, shape: Any, rollers: Sequence[Array], tolerance: float
) -> Check:
    """A check that rollers, at (4, 4) poses in a wheel's frame, lie on its solid from lip to lip and end to end.

    A seat that passes it reaches as far round its roller as `rollers_held` takes it to.
    """
    from geomgen.kernel.occt.probe import Probe

    probe = Probe(shape)
    radius = coupling.radius
    # (rollers, 2, 3): the points of each roller's axis at which its chamfers begin
    ends = moved(np.array(rollers), np.outer([coupling.chamfer, coupling.roller_length - coupling.chamfer], (0, 0, 1)))
    _, distinct = np.unique(ends.reshape(-1, 6).round(_SAME) + 0.0, axis=0, return_index=True)
    gaps = []
    places = []
    for (inner, outer), side in product(ends[distinct], (-1, 0, 1)):
        angle = side * _TO_LIP * wheel.half_wrap
        across = unit(np.cross((0, 0, 1), outer - inner))
        way = np.sin(angle) * across - (0, 0, np.cos(angle))
        gaps += [probe.crossing(start, way, radius, radius / 2) - radius for start in (inner, outer)]
        places += [start + radius * way for start in (inner, outer)]
    if np.isnan(gaps).any():
        return holds(name, "On the solid read back, a roller finds nothing to lie on.", "")
    worst = int(np.abs(gaps).argmax())
    message = f"Greatest gap or overlap between the solid read back and a roller, in {len(rollers):,} seatings."
    return compare(name, abs(gaps[worst]), "<=", tolerance, "mm", message, location=places[worst])
