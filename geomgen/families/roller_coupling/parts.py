"""The two wheels and the roller, their assembly, and what must hold between them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from geomgen.families.roller_coupling.checks import seating_check
from geomgen.families.roller_coupling.drawing import assembly_sheet, roller_sheet, wheel_sheet
from geomgen.families.roller_coupling.features import roller_features, wheel_features
from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.features.outlines import lathe_contour
from geomgen.kernel.transforms import moved
from geomgen.model.plan import Built, Clear, Cycle, Instance, PartPlan, Plan, Touch, standing
from geomgen.verify.checks import Check
from geomgen.verify.clearance import apart
from geomgen.verify.movers import mover

_TURNING_STEPS = 8  # from one groove to the next


def coupling_plan(keys: CouplingKeys, coupling: Coupling) -> Plan:
    wheels = [
        PartPlan(name, wheel_features(keys, wheel), keys.material, wheel_sheet(coupling, wheel))
        for name, wheel in (("fixed-wheel", coupling.fixed), ("moving-wheel", coupling.moving))
    ]
    roller = roller_features(coupling)
    return Plan(
        parts=[*wheels, PartPlan("roller", roller, keys.material, roller_sheet(coupling), [lathe_contour(roller)])],
        instances=[
            standing("fixed-wheel"),
            Instance("moving-wheel", "moving-wheel", coupling.seated_pose),
            *(standing(f"roller-{i + 1}", coupling.roller_pose(i), "roller") for i in range(keys.rollers)),
        ],
        cycle=Cycle(360, coupling.positions),
        clearances=[
            Touch("groove", "roller-1", "moving-wheel"),
            Clear("faces_clear", "fixed-wheel", "moving-wheel", cycle=Cycle()),
        ],
        built_checks=partial(_built_checks, keys, coupling),
        assembly_sheet=assembly_sheet(coupling),
    )


def _built_checks(keys: CouplingKeys, coupling: Coupling, built: Mapping[str, Built]) -> Iterator[Check]:
    fixed = built["fixed-wheel"]
    moving = built["moving-wheel"]
    rollers = [coupling.roller_pose(number) for number in range(keys.rollers)]
    yield seating_check("rollers_in_seats", coupling, coupling.fixed, fixed.shape, rollers, keys.tolerance)

    indexed = [coupling.seated_pose(360 * i / coupling.positions) for i in range(coupling.positions)]
    seatings = [place @ pose for place in np.linalg.inv(indexed) for pose in rollers]
    check = seating_check("seated_in_every_position", coupling, coupling.moving, moving.shape, seatings, keys.tolerance)
    place = check.location and tuple(moved(indexed[0], np.array(check.location)).tolist())
    yield replace(check, location=place)  # from the wheel's frame to the assembly's

    # All rollers meet the grooves alike, so one roller and one pitch stand for the whole turn.
    roller = mover(built["roller"].indexed, lambda turn: rollers[0])
    lifted = mover(moving.indexed, partial(coupling.moving_pose, lift=coupling.lift))
    yield apart("turning_clear", roller, lifted, 360 / coupling.moving.slots, _TURNING_STEPS)
