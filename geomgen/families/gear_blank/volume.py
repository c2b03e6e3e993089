"""The volumes of the gear and the blank from their walls alone, so that the results need no joined-up body.

A volume is the flux of the field (x, y, 0) / 2 out of it. None of that passes a level face, and it is the same at
each tooth.
"""

from collections.abc import Iterable
from math import pi

import numpy as np

from geomgen.families.gear_blank.geometry import Forging
from geomgen.gearing.gear import Gear
from geomgen.kernel.body import Face, Patch
from geomgen.kernel.curves import line
from geomgen.kernel.quadrature import gauss
from geomgen.kernel.shapes import revolved, screwed
from geomgen.kernel.transforms import dot


def gear_volume(gear: Gear) -> float:
    tooth = _flux(screwed(curve, gear.face_width) for curve in gear.pitch_outline)
    hub = pi / 4 * gear.hub.diameter**2 * gear.hub.length if gear.hub else 0
    bore = _flux(screwed(curve, gear.overall_width) for curve in gear.seat.loop()) if gear.seat else 0
    return gear.teeth * tooth + hub + bore


def blank_volumes(forging: Forging) -> tuple[float, float]:
    """Of the forging, and of the same with no tooth spaces."""
    teeth = forging.teeth
    turned = _flux(map(revolved, [*forging.turned.hub, *forging.turned.bore]))
    plain = line((teeth.wide.outline.tip_radius, teeth.bottom), (teeth.narrow.outline.tip_radius, teeth.top))
    return forging.cut.gear.teeth * _flux(teeth.walls()) + turned, _flux([revolved(plain)]) + turned


def _flux(walls: Iterable[Face]) -> float:
    t, weights = gauss(32)  # a wall may wind about Z at no cost: the field turns with it
    u, v = np.meshgrid(t, t, indexing="ij")
    total = 0.0
    for wall in walls:
        if isinstance(wall, Patch):
            outward = dot(wall.at(u, v)[..., :2], np.cross(*wall.tangents(u, v))[..., :2])
            total += float(weights @ outward @ weights)
    return total / 2
