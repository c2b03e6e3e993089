"""The spring, the tube and the core as features."""

from math import pi

import numpy as np

from geomgen._arrays import Array
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.features.axial import axial
from geomgen.features.characteristics import Distance, Form
from geomgen.features.diameters import ArcDiameter, Diameter
from geomgen.features.feature import Feature
from geomgen.features.sites import Center, Site, Z
from geomgen.features.walls import Bore, Step
from geomgen.kernel.helix import TO_HAND
from geomgen.kernel.transforms import moved
from geomgen.standards.iso286 import Limits, fit_limits, plus_minus


def spring_features(keys: AugerKeys, auger: Auger) -> list[Feature]:
    spring = auger.spring
    helix = spring.helix
    stated = keys.drawing

    def on_wire(turns: float) -> Array:
        """A point on the outer half of the wire."""
        return moved(TO_HAND[keys.hand], spring.points(np.array(turns), np.array(pi / 4)))

    def center(turns: float) -> Site:
        return Center("wire", on_wire(turns))

    sizes = [
        Diameter("diameter", "wire", "greatest", limits=_either_way(keys.diameter, stated.diameter_tolerance)),
        Diameter("inside_diameter", "wire", "least", reference=True),
        ArcDiameter("wire_diameter", "wire", on_wire(2)),
        Distance("pitch", center(1), center(2), Z, limits=_either_way(helix.lead, stated.pitch_tolerance)),
        Distance("length", center(0), center(helix.turns), Z, limits=_either_way(helix.end, stated.pitch_tolerance)),
        Form("ends", "end", "cut square to the wire"),
    ]
    return [Feature("coil", spring.coil(), sizes).handed(keys.hand)]


def _either_way(size: float, percent: float) -> Limits:
    return plus_minus(round(size * percent / 100, 3))


def tube_features(keys: AugerKeys, auger: Auger) -> list[Feature]:
    bore = auger.tube_diameter
    return axial(
        Step("outside", bore + 2 * keys.tube_wall, auger.span, end_on=True),
        Bore("bore", bore, auger.span, fit_limits(bore, "H", 14), end_on=True),
    )


def core_features(diameter: float, auger: Auger) -> list[Feature]:
    return axial(Step("rod", diameter, auger.span, fit_limits(diameter, "h", 13)))
