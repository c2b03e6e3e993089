"""The saws, the parts of the stack, and what must hold between them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial

from geomgen.export.dxf import CUT_LAYER, cut_file
from geomgen.families.saw_disc import drawing
from geomgen.families.saw_disc.checks import angle_checks
from geomgen.families.saw_disc.features import saw_features, shaft_features, spacer_features
from geomgen.families.saw_disc.geometry import Saws, saw_pitch, stack_length
from geomgen.families.saw_disc.keys import SawKeys, Stack
from geomgen.families.saw_disc.results import SawResults
from geomgen.families.saw_disc.tooth import Teeth
from geomgen.features.outlines import bore_outline
from geomgen.kernel.arcs import Contour
from geomgen.kernel.outlines import circle
from geomgen.kernel.transforms import translation
from geomgen.model.documents import Document
from geomgen.model.plan import Clear, Instance, PartPlan, Plan, Touch, standing
from geomgen.verify.checks import Check
from geomgen.verify.cut_corners import corners_of
from geomgen.verify.cut_files import check_cut_file


def saw_plan(keys: SawKeys, saws: Saws, results: SawResults) -> Plan:
    """A re-cut is made from a worn saw, so it gets a cut file and no solid of its own."""
    sheet = partial(drawing.saw_sheet, keys, saws)
    saw = PartPlan("saw", saw_features(keys, saws["saw"]), keys.material, sheet, _contours(keys, saws["saw"]))
    files = {name: cache(partial(_cut_file, keys, teeth)) for name, teeth in saws.items()}
    plan = Plan(
        parts=[saw],
        instances=[standing("saw")],
        exact_checks=partial(_cut_file_checks, keys, saws, files),
        documents=[Document(f"{name}.cut.dxf", "dxf", file) for name, file in files.items() if name != "saw"],
    )
    if (stack := keys.stack) is None:
        return plan
    return replace(
        plan,
        parts=[*plan.parts, *_stack_parts(keys, stack)],
        instances=list(_stacked(keys, stack)),
        clearances=[  # the pitch is even, so the two ends stand for the whole stack
            Touch("first_washer", "washer-1", "saw-1"),
            Touch("first_spacer", "saw-1", "spacer-1"),
            Touch("last_spacer", f"spacer-{stack.saws - 1}", f"saw-{stack.saws}"),
            Touch("last_washer", f"saw-{stack.saws}", "washer-2"),
            *(Clear(f"{part}_on_shaft", f"{part}-1", "shaft") for part in ("saw", "spacer", "washer")),
        ],
        assembly_sheet=partial(drawing.stack_sheet, keys, stack, results),
    )


def _contours(keys: SawKeys, teeth: Teeth) -> list[Contour]:
    return [teeth.outline(), Contour(bore_outline(keys.bore))]


def _cut_file(keys: SawKeys, teeth: Teeth) -> bytes:
    return cut_file(_contours(keys, teeth), keys.mesh_tolerance, keys.drawing.cut_version)


def _cut_file_checks(keys: SawKeys, saws: Saws, files: Mapping[str, Callable[[], bytes]]) -> Iterator[Check]:
    for name, teeth in saws.items():
        yield from angle_checks(name, teeth, corners_of(files[name](), CUT_LAYER))
        if name != "saw":
            yield check_cut_file(name, files[name](), CUT_LAYER, _contours(keys, teeth), keys.mesh_tolerance)


def _stack_parts(keys: SawKeys, stack: Stack) -> Iterator[PartPlan]:
    ring = [Contour(circle(stack.spacer_diameter / 2)), Contour(bore_outline(keys.bore))]
    for name, thickness in (("spacer", stack.spacer_thickness), ("washer", stack.washer_thickness)):
        yield PartPlan(name, spacer_features(keys, stack, thickness), keys.stack_material, drawing.spacer_sheet, ring)
    yield PartPlan("shaft", shaft_features(keys, stack), keys.stack_material, drawing.shaft_sheet)


def _stacked(keys: SawKeys, stack: Stack) -> Iterator[Instance]:
    yield standing("shaft", translation(z=-stack.washer_thickness - stack.shaft_overhang))
    yield standing("washer-1", translation(z=-stack.washer_thickness), "washer")
    for i in range(stack.saws):
        z = i * saw_pitch(keys, stack)
        if i:
            yield standing(f"spacer-{i}", translation(z=z - stack.spacer_thickness), "spacer")
        yield standing(f"saw-{i + 1}", translation(z=z), "saw")
    yield standing("washer-2", translation(z=stack_length(keys, stack)), "washer")
