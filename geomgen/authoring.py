"""What a family in another package is written with. These names keep working in later releases.

Each is imported when it is first asked for, so that `calc` stays as quick for your family as for ours.
"""

from importlib import import_module as _import_module
from typing import Any

_MODULES = {
    "families": "Family",
    "model.design": "Design",
    "model.keys": "Material",
    "model.refusal": "Refusal",
    "model.results": "Figure ResultTable",
    "model.plan": "Clear Cycle Included Instance PartPlan Plan Touch standing turning",
    "specs.keys": "Choice Count Flag Number Section Table Text",
    "specs.units": "ANGLE DENSITY FORCE LENGTH MASS NUMBER SPEED STRESS TORQUE",
    "verify.checks": "compare holds skipped",
    "kernel.curves": "arc backwards joined line polygon",
    "kernel.outlines": "circle rectangle",
    "kernel.arcs": "Contour",
    "kernel.shapes": "level prism revolved screwed turned",
    "kernel.transforms": "around_z rotation_x rotation_z translation",
    "kernel.body": "Sector",
    "standards.iso286": "Limits fit_limits plus_minus",
    "features.feature": "Feature",
    "features.axial": "axial",
    "features.walls": "Bore Chamfer Fillet Keyway Step Working contoured hole_circle",
    "features.holes": "RadialHoles Row Zone pierced",
    "features.finish": "Finish",
    "features.characteristics": "Distance Form Gauged Quantity Tolerance",
    "features.diameters": "ArcRadius ChamferSize Diameter HoleCircle",
    "features.angles": "FaceAngle Spacing",
    "features.sites": "At Axis Center Extreme Level Middle On X Y Z",
    "drafting.projections": "axial_section end_view plan_view side_view view_along",
    "drafting.content": "Angle Callout DataTable Length Radius Sheet Stated View",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(_import_module(f"geomgen.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
