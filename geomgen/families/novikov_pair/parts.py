"""The two gears, their assembly, and what must hold between them."""

from geomgen.families.novikov_pair.drawing import gear_sheet
from geomgen.families.novikov_pair.geometry import Pair
from geomgen.families.novikov_pair.keys import PairKeys
from geomgen.model.plan import Cycle, Instance, PartPlan, Plan, Touch


def pair_plan(keys: PairKeys, pair: Pair) -> Plan:
    return Plan(
        parts=[
            PartPlan(own.name, own.gear.body(), keys.material, gear_sheet(keys, pair, own, mate), own.gear.contours())
            for own, mate in ((pair.pinion, pair.wheel), (pair.wheel, pair.pinion))
        ],
        instances=[
            Instance("pinion", "pinion", pair.mesh.driver_pose),
            Instance("wheel", "wheel", pair.mesh.driven_pose),
        ],
        cycle=Cycle(360 / keys.pinion_teeth, steps=16),
        clearances=[Touch("teeth", "pinion", "wheel")],
        exact_checks=lambda: [pair.mesh.overlap_check(keys.tolerance)],
    )
