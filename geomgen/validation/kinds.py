"""The kinds of file that can be checked, and how to read them."""

from dataclasses import dataclass
from pathlib import Path

from geomgen.errors import Problem, SpecError
from geomgen.specs.units import LENGTH

GEOMETRY = {".step": "step", ".stp": "step", ".stl": "stl", ".3mf": "3mf", ".dxf": "dxf"}
_OTHER_CAD = {".igs", ".iges", ".obj", ".ply", ".glb", ".gltf", ".dwg", ".brep", ".x_t", ".sat", ".sldprt", ".pdf"}


def geometry_kind(path: Path) -> str | None:
    """By the suffix. None is for specs and rules files."""
    if path.suffix.lower() in _OTHER_CAD:
        raise SpecError("files of this kind are not read; use STEP, STL, 3MF or DXF.", source=str(path))
    return GEOMETRY.get(path.suffix.lower())


@dataclass(frozen=True)
class Reading:
    """`unit` is that of STL and of DXF without one. `mesh_tolerance` is how finely solids are meshed, and `mesh_error`
    how far a mesh file may lie from its part; both in mm. `layers` are the DXF layers to check."""

    unit: str | None = None
    mesh_tolerance: float | None = None
    mesh_error: float | None = None
    layers: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        try:
            self.scale  # noqa: B018
        except ValueError as error:
            raise SpecError(Problem("unit", str(error), self.unit)) from None

    @property
    def scale(self) -> float:
        return LENGTH.factor(self.unit) if self.unit else 1.0


def length_in(name: str, value: object, least: float, most: float = 1000) -> float:
    """An option's value in mm."""
    try:
        number = LENGTH.parse(value)
    except ValueError as error:
        raise SpecError(Problem(name, str(error), value)) from None
    if not least <= number <= most:
        raise SpecError(Problem(name, f"it must be from {least:g} to {most:g} mm.", value))
    return number


def reading(unit: str | None, mesh_tolerance: object, mesh_error: object, layers: tuple[str, ...] = ()) -> Reading:
    """From options as the user gives them."""
    tolerance = None if mesh_tolerance is None else length_in("mesh_tolerance", mesh_tolerance, 0.0005, 5)
    return Reading(unit, tolerance, None if mesh_error is None else length_in("mesh_error", mesh_error, 0, 5), layers)
