"""The spring in its tube, round its core if it has one."""

from functools import partial

from geomgen.families.spring_auger import drawing
from geomgen.families.spring_auger.checks import built_checks
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.families.spring_auger.results import AugerResults
from geomgen.kernel.helix import OTHER_HAND
from geomgen.kernel.shapes import sleeve
from geomgen.model.plan import Clear, Cycle, PartPlan, Plan, standing, turning


def auger_plan(keys: AugerKeys, auger: Auger, results: AugerResults) -> Plan:
    coil, (first, last), bore = auger.spring.coil(), auger.span, auger.tube_diameter / 2
    spring = coil if keys.hand == "right" else coil.mirrored(OTHER_HAND)
    wall = [(first, bore), (last, bore), (last, bore + keys.tube_wall), (first, bore + keys.tube_wall)]
    parts = [
        PartPlan("spring", spring, keys.material, drawing.spring_sheet(keys, auger, results)),
        PartPlan("tube", sleeve(wall), keys.tube_material, drawing.tube_sheet(keys, results, wall), cover=True),
    ]
    if keys.core_diameter:
        rod = [(first, 0.0), (last, 0.0), (last, keys.core_diameter / 2), (first, keys.core_diameter / 2)]
        parts.append(PartPlan("core", sleeve(rod), keys.tube_material, drawing.core_sheet(rod)))
    # The tube and the core are round and on the spring's axis, so one position stands for the whole turn.
    return Plan(
        parts,
        [turning("spring", -1 if keys.hand == "right" else 1), *(standing(part.name) for part in parts[1:])],
        Cycle(360),
        clearances=[Clear(f"{part.name}_clear", "spring", part.name, cycle=Cycle()) for part in parts[1:]],
        built_checks=partial(built_checks, keys, auger),
    )
