"""The Novikov pair written straight from its formulas, apart from the product's code."""

from math import acos, asin, atan, cos, pi, radians, sin, tan
from types import SimpleNamespace

import numpy as np
from scipy.optimize import fsolve

EXAMPLE = {"pinion_teeth": 10, "wheel_teeth": 36, "module": 4, "helix_angle": 22.65, "face_width": 35}
SMALL = {"pinion_teeth": 8, "wheel_teeth": 9, "module": 2, "helix_angle": 30, "face_width": 13, "mesh_tolerance": 0.02}


def elementary(pinion_teeth, wheel_teeth, module, helix_angle, backlash=None, **_):
    """Centre distance, tip radii, and each gear's rack flank as a dense polyline in mm; the default rack."""
    ra, rf, ak, s, g, c = 0.65, 0.74, radians(45), 0.0716, 0.025, 0.05
    z, total, mt = (pinion_teeth, wheel_teeth), pinion_teeth + wheel_teeth, module / cos(radians(helix_angle))
    j = (0.03 * module if backlash is None else backlash) / mt
    al = asin((s + (rf - ra) * sin(ak)) / rf)
    h, ad = rf * sin(al), al + acos((rf - (rf - ra) * cos(ak - al) - g) / ra)
    xi = pi / 2 - rf * cos(al) - ra * (cos(ad) + sin(ad) * tan(al))
    aw = ak + atan(2 * s / ((total + 2 * s) * tan(ak)))
    distance = (total + 2 * s) / (2 * cos(aw - ak))
    both = 2 * xi - 2 * (rf - ra) / cos(ak) + 2 * h * tan(ak) - total * (tan(aw) - aw - tan(ak) + ak) + j
    t = pi - 2 * rf * cos(al)
    (y1,) = fsolve(lambda y: z[0] * np.sin((t - y) / z[0]) - z[1] * np.sin((t - both + y) / z[1]), both / 2)
    flanks = []
    for y in (y1, both - y1):
        root, head = np.linspace(pi / 2, al, 1500), np.linspace(ad, pi / 2, 1500)
        u = [pi / 2, *(pi / 2 - y / 2 - rf * np.cos(root)), *(xi - y / 2 + ra * np.cos(head)), 0]
        v = [h - rf, *(h - rf * np.sin(root)), *(ra * np.sin(head)), ra]
        flanks.append(mt * np.column_stack([u, v]))
    tips = [mt * (distance - (other / 2 - rf + h) - c) for other in z[::-1]]
    return SimpleNamespace(center_distance=mt * distance, module=mt, flanks=flanks, tips=tips)


def double_arc(module, helix_angle):
    """The illustrative double-arc rack's flank in the transverse section, as a dense polyline in mm."""

    def arc(center, radius, first, last):
        a = np.linspace(first, last, 800)
        return np.array(center) + radius * np.column_stack([np.cos(a), np.sin(a)])

    def unit(a):
        return np.array([cos(a), sin(a)])

    head_center, root_center = np.array([-0.6289, 0.0163]), np.array([pi / 2 + 0.6994, 0.0285])
    head_end, root_end = asin((0.16 - 0.0163) / 1.3), asin((0.2 + 0.0285) / 1.41)
    (fillet,) = fsolve(lambda r: np.hypot(0.6994, 0.0285 + 1.1 - r) - (1.41 - r), 0.4)
    joint = atan((0.0285 + 1.1 - fillet) / 0.6994)
    top, foot = head_center + 1.3 * unit(head_end), root_center - 1.41 * unit(root_end)
    (hollow,) = fsolve(lambda r: np.linalg.norm(top + r * unit(head_end) - foot) - r, 0.5)
    center = top + hollow * unit(head_end)
    flank = np.concatenate(
        [
            arc((pi / 2, fillet - 1.1), -fillet, pi / 2, joint),
            arc(root_center, -1.41, joint, root_end)[1:],
            arc(center, -hollow, asin((center[1] - foot[1]) / hollow), head_end)[1:],
            arc(head_center, 1.3, head_end, acos(0.6289 / 1.3))[1:],
        ]
    )
    return flank * (module / cos(radians(helix_angle)), module)
