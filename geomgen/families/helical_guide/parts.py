"""The shaft and the sleeve, their assembly, and what must hold between them."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from geomgen.families.helical_guide.checks import balls_check
from geomgen.families.helical_guide.drawing import member_sheet
from geomgen.families.helical_guide.features import shaft_features, sleeve_features
from geomgen.families.helical_guide.geometry import Guide
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.kernel.arcs import Contour
from geomgen.kernel.outlines import circle
from geomgen.model.plan import Built, Cycle, Instance, PartPlan, Plan, standing
from geomgen.verify.checks import Check
from geomgen.verify.movers import apart_at, mover

_STEPS = 4


def guide_plan(keys: GuideKeys, guide: Guide) -> Plan:
    def measured(built: Mapping[str, Built]) -> Iterator[Check]:
        for name, member in guide.members.items():
            yield balls_check(member, built[name].shape, keys.tolerance)
        shaft, sleeve = (mover(built[own.part].indexed, own.pose) for own in instances)
        yield apart_at("stroke_clear", shaft, sleeve, np.unique(np.linspace(0, keys.stroke, _STEPS + 1)).tolist())

    sheet = partial(member_sheet, keys, guide)
    ring = [Contour(circle(guide.outer_diameter / 2)), *guide.sleeve.gear.contours()]
    shaft = guide.shaft
    parts = [
        PartPlan("shaft", shaft_features(keys, guide), keys.material, partial(sheet, shaft), shaft.gear.contours()),
        PartPlan("sleeve", sleeve_features(keys, guide), keys.material, partial(sheet, guide.sleeve), ring),
    ]
    instances = [standing("shaft"), Instance("sleeve", "sleeve", guide.sleeve_pose)]
    return Plan(parts, instances, Cycle(keys.stroke, _STEPS, "mm"), built_checks=measured)
