"""The two wheels and the roller, their assembly, and what must hold between them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from geomgen.families.roller_coupling import drawing
from geomgen.families.roller_coupling.checks import seating_check
from geomgen.families.roller_coupling.geometry import Coupling
from geomgen.families.roller_coupling.keys import CouplingKeys
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import polygon
from geomgen.kernel.shapes import turned
from geomgen.kernel.transforms import moved
from geomgen.model.plan import Built, Clear, Cycle, Instance, PartPlan, Plan, Touch, standing
from geomgen.verify.checks import Check
from geomgen.verify.clearance import apart
from geomgen.verify.movers import mover


def coupling_plan(keys: CouplingKeys, coupling: Coupling) -> Plan:
    fixed, moving = coupling.fixed, coupling.moving
    profile = coupling.roller_profile
    wheel, roller = moving.body(), turned(polygon(profile))
    contour = Contour(polygon([(z, radius) for radius, z in reversed(profile)]))
    rollers = [coupling.roller_pose(i) for i in range(fixed.slots)]

    def measured(built: Mapping[str, Built]) -> Iterator[Check]:
        indexed = (np.linalg.inv(coupling.seated_pose(360 * i / coupling.positions)) for i in range(coupling.positions))
        in_grooves = [place @ pose for place in indexed for pose in rollers]
        yield seating_check("rollers_in_seats", coupling, fixed, built["fixed-wheel"].shape, rollers, keys.tolerance)
        shape = built["moving-wheel"].shape
        check = seating_check("seated_in_every_position", coupling, moving, shape, in_grooves, keys.tolerance)
        place = check.location and tuple(moved(coupling.seated_pose(0), np.array(check.location)).tolist())
        yield replace(check, location=place)  # from the wheel's frame to the assembly's
        lifted = mover(wheel, keys.mesh_tolerance, lambda turn: coupling.moving_pose(turn, coupling.lift))
        # All rollers meet the grooves alike, so one roller and one pitch stand for the whole turn.
        yield apart(
            "turning_clear", mover(roller, keys.mesh_tolerance, lambda turn: rollers[0]), lifted, 360 / moving.slots, 8
        )

    return Plan(
        parts=[
            PartPlan("fixed-wheel", fixed.body(), keys.material, drawing.wheel_sheet(keys, coupling, fixed)),
            PartPlan("moving-wheel", wheel, keys.material, drawing.wheel_sheet(keys, coupling, moving)),
            PartPlan("roller", roller, keys.material, drawing.roller_sheet(coupling), [contour]),
        ],
        instances=[
            standing("fixed-wheel"),
            Instance("moving-wheel", "moving-wheel", coupling.seated_pose),
            *(_roller(coupling, i) for i in range(fixed.slots)),
        ],
        cycle=Cycle(360, coupling.positions),
        clearances=[
            Touch("groove", "roller-1", "moving-wheel"),
            Clear("faces_clear", "fixed-wheel", "moving-wheel", cycle=Cycle()),
        ],
        built_checks=measured,
        assembly_sheet=drawing.assembly_sheet(keys, coupling),
    )


def _roller(coupling: Coupling, number: int) -> Instance:
    return Instance(f"roller-{number + 1}", "roller", lambda turn: coupling.roller_pose(number))
