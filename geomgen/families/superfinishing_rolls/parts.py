"""The two rolls and the workpiece, their assembly, and their files."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from geomgen.families.superfinishing_rolls import drawing
from geomgen.families.superfinishing_rolls.checks import contact_check
from geomgen.families.superfinishing_rolls.features import roll_features
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.program import finishing_pass, offset_profile
from geomgen.families.superfinishing_rolls.results import RollResults, diameter_table
from geomgen.features.axial import axial
from geomgen.features.outlines import lathe_contour
from geomgen.features.walls import Step
from geomgen.kernel.curves import flattened
from geomgen.kernel.transforms import frame
from geomgen.model.documents import Document, plot_document, table_document
from geomgen.model.plan import Built, Clear, PartPlan, Plan, Touch, standing
from geomgen.verify.checks import Check
from geomgen.verify.programs import check_turning

_SIDES = {"roll-a": 1, "roll-b": -1}
_CONTOUR_PIECES = 16  # with so many pairs of arcs the cut file is far truer than mesh_tolerance, as a lathe needs
_FEWEST_POINTS = 500  # of the profile against which a program is checked


def rolls_plan(keys: RollKeys, rolls: Rolls, results: RollResults) -> Plan:
    machine = rolls.machine
    half = float(np.abs(machine.workpiece_x(machine.along(2))).max())
    bar = axial(Step("bar", keys.workpiece_diameter, (-half, half)))  # it stands for the row of workpieces
    programs = {name: finishing_pass(keys, rolls, side, name) for name, side in _SIDES.items()}
    parts = []
    documents = []
    for name, side in _SIDES.items():
        sheet = partial(drawing.roll_sheet, keys, rolls, results, side)
        features = roll_features(keys, rolls, side)
        parts.append(PartPlan(name, features, keys.material, sheet, [lathe_contour(features, _CONTOUR_PIECES)]))
        documents += [
            table_document(f"{name}.diameters", partial(diameter_table, keys, rolls, side)),
            Document(f"{name}.nc", "nc", programs[name].encode),
        ]
    return Plan(
        parts=[*parts, PartPlan("workpiece", bar, keys.material)],
        instances=[
            standing("roll-a", machine.pose_a),
            standing("roll-b", machine.pose_b),
            standing("workpiece", frame((0, 0, 0), (1, 0, 0))),
        ],
        clearances=[
            *(Touch(f"{name}_workpiece", name, "workpiece") for name in _SIDES),
            Clear("rolls_clear", "roll-a", "roll-b"),
        ],
        exact_checks=partial(_program_checks, keys, rolls, programs),
        built_checks=partial(_contact_checks, keys, rolls),
        assembly_sheet=drawing.setup_sheet(keys, rolls, results),
        documents=[
            *documents,
            plot_document("profile", partial(drawing.profile_plot, rolls)),
            plot_document("grinding", partial(drawing.grinding_plot, keys, rolls)),
        ],
    )


def _program_checks(keys: RollKeys, rolls: Rolls, programs: Mapping[str, str]) -> Iterator[Check]:
    turning = keys.turning
    for name, side in _SIDES.items():
        curve = offset_profile(rolls, side, turning.allowance / 2)
        count = max(len(flattened(curve, keys.tolerance / 100)), _FEWEST_POINTS)
        profile = curve(np.linspace(0, 1, count))
        from_tip = turning.programmed_point == "tip"
        yield check_turning(f"{name}_program", programs[name], turning.nose_radius, from_tip, profile, keys.tolerance)


def _contact_checks(keys: RollKeys, rolls: Rolls, built: Mapping[str, Built]) -> Iterator[Check]:
    from geomgen.kernel.occt.projection import surface_distances

    for name, side in _SIDES.items():
        distances = partial(surface_distances, built[name].shape)
        yield contact_check(f"{name}_line_contact", keys, rolls, side, distances, "the STEP read back")
