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
    "model.plan": "Clear Cycle Instance PartPlan Plan Touch",
    "specs.keys": "Choice Count Flag Number Section Table Text",
    "specs.units": "ANGLE DENSITY FORCE LENGTH MASS NUMBER SPEED STRESS TORQUE",
    "verify.checks": "compare holds skipped",
    "kernel.curves": "arc backwards line polygon",
    "kernel.outlines": "circle rectangle",
    "kernel.arcs": "Contour",
    "kernel.shapes": "prism turned",
    "kernel.transforms": "rotation_x rotation_z translation",
    "drafting.content": "Angle Callout DataTable Length Radius Sheet View",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(_import_module(f"geomgen.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
