"""The screw in its barrel, and their files."""

from functools import partial

from geomgen.families.variable_pitch_screw import drawing, features
from geomgen.families.variable_pitch_screw.checks import built_checks
from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.families.variable_pitch_screw.results import ScrewResults, helix_table
from geomgen.features.outlines import lathe_contour
from geomgen.model.documents import table_document
from geomgen.model.plan import Clear, Cycle, PartPlan, Plan, standing, turning


def screw_plan(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> Plan:
    sheet = drawing.screw_sheet(keys, screw, results)
    blank = features.blank_contour(keys, screw)
    barrel = features.barrel_features(keys, screw)
    wall = lathe_contour(barrel)
    parts = [
        PartPlan("screw", features.screw_features(keys, screw), keys.material, sheet, [blank]),
        PartPlan("barrel", barrel, keys.barrel_material, drawing.barrel_sheet(screw), [wall], cover=True),
    ]
    return Plan(
        parts,
        [turning("screw", -1 if keys.hand == "right" else 1), standing("barrel")],
        Cycle(360),
        # The bore is round and on the screw's axis, so one position stands for the whole turn.
        clearances=[Clear("barrel_clear", "screw", "barrel", cycle=Cycle())],
        built_checks=partial(built_checks, keys, screw),
        documents=[
            table_document("screw.helix", partial(helix_table, keys, screw)),
            table_document("screw.channels", lambda: results.channels),
        ],
    )
