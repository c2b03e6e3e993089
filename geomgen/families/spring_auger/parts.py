"""The spring in its tube, round its core if it has one."""

from functools import partial

from geomgen.families.spring_auger import drawing, features
from geomgen.families.spring_auger.checks import built_checks
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.families.spring_auger.results import AugerResults
from geomgen.model.plan import Clear, Cycle, PartPlan, Plan, standing, turning


def auger_plan(keys: AugerKeys, auger: Auger, results: AugerResults) -> Plan:
    spring_sheet = drawing.spring_sheet(keys, auger, results)
    tube_sheet = drawing.tube_sheet(keys, results)
    parts = [
        PartPlan("spring", features.spring_features(keys, auger), keys.material, spring_sheet),
        PartPlan("tube", features.tube_features(keys, auger), keys.tube_material, tube_sheet, cover=True),
    ]
    if keys.core_diameter:
        core = features.core_features(keys.core_diameter, auger)
        parts.append(PartPlan("core", core, keys.tube_material, drawing.core_sheet()))
    # The tube and the core are round and on the spring's axis, so one position stands for the whole turn.
    return Plan(
        parts,
        [turning("spring", -1 if keys.hand == "right" else 1), *(standing(part.name) for part in parts[1:])],
        Cycle(360),
        clearances=[Clear(f"{part.name}_clear", "spring", part.name, cycle=Cycle()) for part in parts[1:]],
        built_checks=partial(built_checks, keys, auger),
    )
