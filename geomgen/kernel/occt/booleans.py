"""Cuts and additions by the kernel's booleans, and the analytic surfaces of the faces that they leave."""

from typing import Any

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepGProp import BRepGProp
from OCP.GeomAbs import GeomAbs_Cylinder, GeomAbs_Plane
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS_Compound
from OCP.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape

from geomgen.errors import BuildError
from geomgen.kernel.carriers import Carrier, Cylinder, Plane
from geomgen.kernel.occt import measure
from geomgen.kernel.transforms import frame

MISSES = "it leaves no face on the part; give the tool in the part's own frame, in mm"


def tool_solids(tool: Any) -> list[Any]:
    """Copies of the solids in a CadQuery workplane, shape or assembly. Raises BuildError unless they are valid."""
    if hasattr(tool, "toCompound"):
        tool = tool.toCompound()
    shapes = [own.wrapped for own in (tool.vals() if hasattr(tool, "vals") else [tool]) if hasattr(own, "wrapped")]
    solids = [solid for shape in shapes if hasattr(shape, "ShapeType") for solid in measure.solids(shape)]
    if not solids:
        raise BuildError(
            f"its tool, a {type(tool).__name__}, holds no solid; give a CadQuery workplane or shape that does"
        )
    for solid in solids:
        if fault := measure.fault(solid):
            raise BuildError(f"its tool is no valid solid: {fault}")
    return [BRepBuilderAPI_Copy(solid).Shape() for solid in solids]


def combined(solid: Any, tools: list[Any], *, adds: bool) -> Any:
    """The solid with some others added, or cut from it. It stays as it was. Raises BuildError unless one results."""
    operation = BRepAlgoAPI_Fuse() if adds else BRepAlgoAPI_Cut()
    operation.SetArguments(_listed([solid]))
    operation.SetTools(_listed(tools))
    operation.SetNonDestructive(True)
    operation.SetUseOBB(True)  # passes over the faces that the tools cannot touch
    operation.Build()
    if not operation.IsDone():
        raise BuildError("the CAD kernel could not intersect its tool with the part; move the tool a little")
    pieces = measure.solids(operation.Shape())
    if not pieces:
        raise BuildError("it leaves nothing of the part")
    if len(pieces) > 1:
        cause = "its tool must reach into the part" if adds else "a cut must leave it whole"
        raise BuildError(f"it leaves {len(pieces)} separate solids; {cause}")
    if operation.SectionEdges().IsEmpty() and measure.face_count(pieces[0]) == measure.face_count(solid):
        raise BuildError(MISSES)
    if fault := measure.fault(pieces[0]):
        raise BuildError(f"{fault} afterwards; move the tool so that it does not just graze a face")
    return pieces[0]


def _listed(shapes: list[Any]) -> Any:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape)
    return listed


def changes(before: Any, after: Any) -> tuple[list[int | None], Any]:
    """For each face of a solid `after` a boolean, its number before or else None; and a compound of those others."""
    old = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(before, TopAbs_FACE, old)
    builder = BRep_Builder()
    changed = TopoDS_Compound()
    builder.MakeCompound(changed)
    numbers: list[int | None] = []
    for face in measure.within(after, TopAbs_FACE):
        if old.Contains(face):
            numbers.append(old.FindIndex(face) - 1)
        else:
            numbers.append(None)
            builder.Add(changed, face)
    return numbers, changed


def area(shape: Any) -> float:
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, properties)
    return properties.Mass()


def carrier_of(face: Any) -> Carrier | None:
    """The plane or the cylinder that a face lies on, if it does. The frame's Z may point either way."""
    surface = BRepAdaptor_Surface(face)
    if surface.GetType() == GeomAbs_Plane:
        return Plane(_frame(surface.Plane().Axis()))
    if surface.GetType() == GeomAbs_Cylinder:
        return Cylinder(_frame(surface.Cylinder().Axis()), surface.Cylinder().Radius())
    return None


def _frame(axis: Any) -> Any:
    return frame(np.array(axis.Location().Coord()), np.array(axis.Direction().Coord()))
