"""Assertions about geometry, for pytest or any other test runner. A failure gives the figure and the place.

A shape is the path of a STEP, STL or 3MF file, a `geomgen.Part`, a `trimesh.Trimesh`, a CadQuery
object, or a pair of one of these and its (4, 4) pose. Sizes are in mm. Each assertion returns its checks.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

from geomgen.export.wording import outcome
from geomgen.model.built import Model
from geomgen.model.design import Design
from geomgen.model.part import Part
from geomgen.validation import api
from geomgen.validation.bare import bodies_sound
from geomgen.validation.comparison import between
from geomgen.validation.files import distinct, read_pieces, shape_solids
from geomgen.validation.gauges import Gauge
from geomgen.validation.kinds import Reading
from geomgen.validation.solids import DesignSolid, MeshSolid, Piece, as_one, fixed
from geomgen.verify.checks import Check, Checks
from geomgen.verify.meshes import bodies, welded

__all__ = [
    "assert_clearance",
    "assert_fits",
    "assert_inside",
    "assert_mass",
    "assert_no_overlap",
    "assert_passes",
    "assert_same_shape",
    "assert_touching",
    "assert_valid",
    "assert_volume",
    "assert_wall",
]

__tracebackhide__ = True  # pytest then shows the caller's line


def assert_passes(subject: Design | Model | str | PathLike[str]) -> Checks:
    """Every check of a design, a spec, a rules file or a bare geometry file passes."""
    model = subject.build() if isinstance(subject, Design) else subject
    return _asserted(model.check() if isinstance(model, Model) else api.check(model).checks)


def assert_valid(shape: Any) -> Checks:
    """Each body is watertight and valid."""
    return _asserted(bodies_sound(_pieces(shape, "shape"), ""))


def assert_clearance(a: Any, b: Any, least: float | None = None, greatest: float | None = None) -> Checks:
    """The gap between two shapes is within the limits."""
    _need_a_limit(least, greatest)
    return _asserted(Gauge().clearance("clearance", _one(a, "a"), _one(b, "b"), least, greatest))


def assert_touching(a: Any, b: Any) -> Checks:
    """Two shapes are in contact and do not overlap."""
    return _asserted(Gauge().touch("touch", _one(a, "a"), _one(b, "b")))


def assert_no_overlap(*shapes: Any) -> Checks:
    """No two of the shapes overlap; or, of one assembly, no two of its parts."""
    pieces = _pieces(shapes[0], "part") if len(shapes) == 1 else distinct([_one(shape, "shape") for shape in shapes])
    if len(pieces) < 2:
        raise ValueError("assert_no_overlap needs two shapes, or an assembly.")
    return _asserted(Gauge().no_overlap("no_overlap", pieces))


def assert_inside(inner: Any, outer: Any, least: float | None = None) -> Checks:
    """One shape lies within the other's material, if need be by `least`."""
    return _asserted(Gauge().inside("inside", _one(inner, "inner"), _one(outer, "outer"), least))


def assert_wall(shape: Any, least: float) -> Checks:
    """No wall is thinner than `least`."""
    return _asserted(Gauge().wall("wall", _one(shape, "the shape"), least))


def assert_fits(shape: Any, box: Sequence[float], *, any_way: bool = False) -> Checks:
    """The shape fits a box of these sides along X, Y and Z; or, with `any_way`, in some order."""
    return _asserted(Gauge().fits("fits", _one(shape, "the shape"), box, any_way))


def assert_volume(shape: Any, least: float | None = None, greatest: float | None = None) -> Checks:
    """The volume, in mm³, is within the limits."""
    _need_a_limit(least, greatest)
    return _asserted(Gauge().amount("volume", _one(shape, "the shape"), least, greatest))


def assert_mass(
    shape: Any, least: float | None = None, greatest: float | None = None, *, density: float | None = None
) -> Checks:
    """The mass, in kg, is within the limits. Only a `geomgen.Part` needs no `density`, in kg/m³."""
    _need_a_limit(least, greatest)
    piece = _one(shape, "the shape")
    if not (density := density or piece.solid.density):
        raise ValueError("assert_mass needs a density for this shape.")
    return _asserted(Gauge().amount("mass", piece, least, greatest, density))


def assert_same_shape(a: Any, b: Any, tolerance: float = api.DIFF_TOLERANCE) -> Checks:
    """No point of either surface is farther than `tolerance` from the other."""
    return _asserted(between(_pieces(a, "a"), _pieces(b, "b"), tolerance).checks)


def _asserted(found: Iterable[Check]) -> Checks:
    checks = Checks(check if check.position else replace(check, position=None) for check in found)
    if not checks.passed:
        raise AssertionError("\n".join(f"{check.name}: {outcome(check)}" for check in checks.failures))
    return checks


def _need_a_limit(least: float | None, greatest: float | None) -> None:
    if least is None and greatest is None:
        raise ValueError("give least, greatest or both.")


def _one(shape: Any, name: str) -> Piece:
    pieces = _pieces(shape, name)
    return as_one(pieces[0].name if len(pieces) == 1 else name, pieces)


def _pieces(shape: Any, name: str) -> list[Piece]:
    if isinstance(shape, tuple):
        pose = np.asarray(shape[1], float)
        if pose.shape != (4, 4) or not np.allclose(pose[:3, :3].T @ pose[:3, :3], np.eye(3)) or np.linalg.det(pose) < 0:
            raise ValueError("a pose must be a (4, 4) rigid motion.")
        return [replace(piece, pose=fixed(pose @ piece.pose(0))) for piece in _pieces(shape[0], name)]
    if isinstance(shape, str | PathLike):
        return read_pieces(Path(shape), Reading())
    if isinstance(shape, Part):
        return [Piece(shape.name, DesignSolid(shape))]
    if isinstance(shape, trimesh.Trimesh) and len(shape.faces):
        return distinct([Piece(name, MeshSolid(body)) for body in bodies(welded(shape.triangles))])
    if hasattr(shape, "toCompound"):
        shape = shape.toCompound()
    shapes = [own.wrapped for own in (shape.vals() if hasattr(shape, "vals") else [shape]) if hasattr(own, "wrapped")]
    if pieces := [Piece(name, solid) for own in shapes for solid in shape_solids(own, Reading())]:
        return distinct(pieces)
    raise TypeError(f"this {type(shape).__name__} holds no solid and no mesh.")
