"""The shaft and the sleeve, their assembly, and what must hold between them."""

from collections.abc import Iterator, Mapping

import numpy as np

from geomgen.families.helical_guide import drawing
from geomgen.families.helical_guide.checks import balls_check
from geomgen.families.helical_guide.geometry import Guide
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.kernel.arcs import Contour
from geomgen.kernel.body import Body, Sector
from geomgen.kernel.curves import backwards
from geomgen.kernel.outlines import circle
from geomgen.kernel.shapes import end_caps, screwed
from geomgen.kernel.transforms import around_z
from geomgen.model.plan import Built, Cycle, Instance, PartPlan, Plan, standing
from geomgen.verify.checks import Check
from geomgen.verify.movers import apart_at, mover

_STEPS = 4


def guide_plan(keys: GuideKeys, guide: Guide) -> Plan:
    gear, plug = guide.shaft.gear, guide.sleeve.gear
    sleeve_contours = [Contour(circle(guide.outer_diameter / 2)), plug.contours()[0]]
    parts = [
        PartPlan("shaft", gear.body(), keys.material, drawing.shaft_sheet(keys, guide), gear.contours()),
        PartPlan("sleeve", _sleeve(guide), keys.material, drawing.sleeve_sheet(keys, guide), sleeve_contours),
    ]
    instances = [
        standing("shaft"),
        Instance("sleeve", "sleeve", guide.sleeve_pose),
    ]

    def measured(built: Mapping[str, Built]) -> Iterator[Check]:
        for name, member in guide.members.items():
            yield balls_check(member, built[name].shape, keys.tolerance)
        shaft, sleeve = (mover(p.body, keys.mesh_tolerance, i.pose) for p, i in zip(parts, instances, strict=True))
        yield apart_at("stroke_clear", shaft, sleeve, sorted(set(np.linspace(0, keys.stroke, _STEPS + 1).tolist())))

    return Plan(parts, instances, Cycle(keys.stroke, _STEPS, "mm"), built_checks=measured)


def _sleeve(guide: Guide) -> Body:
    plug = guide.sleeve.gear
    teeth = [screwed(curve, plug.face_width, plug.twist) for curve in backwards(plug.pitch_outline)]
    wall = [screwed(curve, plug.face_width) for curve in circle(guide.outer_diameter / 2)]
    return Body([Sector(teeth, around_z(plug.teeth)), Sector(wall)], end_caps(plug.face_width))
