"""Special machine parts from a short spec, measured after they are written.

The names in `__all__` are the public interface, with one class a family.
Every submodule but `testing` and `authoring` is internal.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from geomgen._version import __version__
from geomgen.catalog import load, schema
from geomgen.catalog import own_families as _families
from geomgen.errors import BuildError, GeomgenError, SpecError
from geomgen.verify.checks import Check, Checks

if TYPE_CHECKING:
    from geomgen.export.bundle import Exported
    from geomgen.model.built import Model
    from geomgen.model.design import Design
    from geomgen.model.part import Part
    from geomgen.validation.api import check, diff, inspect
    from geomgen.validation.findings import Findings

# These load numpy and more, so they are imported on first use: `geomgen --help` stays quick.
_LATE = {
    "Design": "geomgen.model.design",
    "Exported": "geomgen.export.bundle",
    "Model": "geomgen.model.built",
    "Part": "geomgen.model.part",
    "Findings": "geomgen.validation.findings",
    **dict.fromkeys(("check", "diff", "inspect"), "geomgen.validation.api"),
    **{family.class_name: family.module for family in _families().values()},
}

__all__ = [
    "BuildError",
    "Check",
    "Checks",
    "Design",
    "Exported",
    "Findings",
    "GeomgenError",
    "Model",
    "Part",
    "SpecError",
    "__version__",
    "check",
    "diff",
    "inspect",
    "load",
    "schema",
]
__all__ += [family.class_name for family in _families().values()]


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module 'geomgen' has no attribute '{name}'")
    return getattr(_import_module(_LATE[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
