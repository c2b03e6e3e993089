"""The paper's sizing: which face width carries a torque at each module."""

from collections.abc import Sequence
from math import pi

from geomgen.families.novikov_pair.contact import overlap_ratio
from geomgen.families.novikov_pair.geometry import Pair
from geomgen.families.novikov_pair.keys import PairKeys, Sizing
from geomgen.model.results import ResultTable

_R20 = (1, 1.12, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 5.6, 6.3, 7.1, 8, 9)
_MODULES = [round(decade * step, 4) for decade in (0.1, 1, 10, 100) for step in _R20]


def capacity_width(torque: float, ratio: float, center_distance: float) -> float:
    """Face width times specific capacity, b·t, from t = T1 / (π b (r1² + r2²)). `torque` is in N·mm."""
    return torque * (ratio + 1) ** 2 / (pi * center_distance**2 * (ratio**2 + 1))


def sizing_table(keys: PairKeys, pair: Pair, sizing: Sizing, torque: float) -> ResultTable:
    """At the pair's own helix angle and teeth, for which the centre distance is in proportion to the module."""
    rows = []
    for module in sizing.modules or _around(keys.module):
        distance = pair.engagement.center_distance * module / keys.module
        width = capacity_width(torque, keys.wheel_teeth / keys.pinion_teeth, distance) / sizing.specific_capacity
        rows.append((module, distance, width, overlap_ratio(width, pair.engagement.helix_angle, module)))
    return ResultTable((("module", "mm"), ("center_distance", "mm"), ("face_width", "mm"), ("overlap_ratio", "")), rows)


def _around(module: float) -> Sequence[float]:
    smaller, larger = [m for m in _MODULES if m < module], [m for m in _MODULES if m > module]
    return [float(m) for m in (*smaller[-3:], module, *larger[:3])]
