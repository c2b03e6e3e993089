"""The two gears, their assembly, and what must hold between them."""

from functools import partial

import numpy as np

from geomgen.families.novikov_pair.drawing import gear_sheet
from geomgen.families.novikov_pair.geometry import Member, Pair
from geomgen.families.novikov_pair.keys import PairKeys
from geomgen.features.diameters import ArcRadius
from geomgen.gearing.features import accuracy_sizes, chord_sizes, gear_features
from geomgen.gearing.tolerances import GearTolerances
from geomgen.kernel.curves import Circular, recognised
from geomgen.model.plan import Cycle, Instance, PartPlan, Plan, Touch


def pair_plan(keys: PairKeys, pair: Pair) -> Plan:
    return Plan(
        parts=[_part(keys, pair, pair.pinion, pair.wheel), _part(keys, pair, pair.wheel, pair.pinion)],
        instances=[
            Instance("pinion", "pinion", pair.mesh.driver_pose),
            Instance("wheel", "wheel", pair.mesh.driven_pose),
        ],
        cycle=Cycle(360 / keys.pinion_teeth, steps=16),
        clearances=[Touch("teeth", "pinion", "wheel")],
        exact_checks=lambda: [pair.mesh.overlap_check(keys.tolerance)],
    )


def _part(keys: PairKeys, pair: Pair, member: Member, mate: Member) -> PartPlan:
    gear = member.gear
    tolerances = GearTolerances(gear, keys.drawing, keys.module, keys.grade)
    sizes = [*accuracy_sizes(tolerances, member.balls), *chord_sizes(gear)]
    head = member.head.piece.point
    if isinstance(recognised(head), Circular):  # only some racks leave a true arc
        middle = np.append(head(np.array([0.5]))[0], 0)
        sizes.append(ArcRadius("head_radius", "flank", middle, reference=True))
    sheet = partial(gear_sheet, keys, pair, member, mate)
    return PartPlan(member.name, gear_features(tolerances, sizes), keys.material, sheet, gear.contours())
