"""What can be measured on any Open CASCADE shape, whoever made it."""

from itertools import pairwise
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.GeomAbs import (
    GeomAbs_BSplineCurve,
    GeomAbs_BSplineSurface,
    GeomAbs_Line,
    GeomAbs_Plane,
    GeomAbs_SurfaceOfRevolution,
)
from OCP.gp import gp_Pnt2d
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_IN, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Compound
from OCP.TopTools import TopTools_IndexedMapOfShape

from geomgen._arrays import Array
from geomgen.kernel.occt import convert

_GOLDEN = (5**0.5 - 1) / 2


def fault(shape: Any) -> str | None:
    """Why a shape is not one valid closed solid; None if it is."""
    found = solids(shape)
    if len(found) != 1:
        return f"it holds {len(found)} solids, not one"
    if face_count(shape) != face_count(found[0]):
        return "it holds loose faces beside the solid"
    if not is_closed(shape):
        return "its shell is open"
    if not BRepCheck_Analyzer(shape, True, True).IsValid():
        return "the CAD kernel finds it invalid"
    return None


def solids(shape: Any) -> list[Any]:
    return within(shape, TopAbs_SOLID)


def loose_faces(shape: Any) -> list[Any]:
    """The shells and faces that belong to no solid, as one shape; or nothing."""
    loose, builder, count = TopoDS_Compound(), BRep_Builder(), 0
    builder.MakeCompound(loose)
    for kind, outside in ((TopAbs_SHELL, TopAbs_SOLID), (TopAbs_FACE, TopAbs_SHELL)):
        explorer = TopExp_Explorer(shape, kind, outside)
        while explorer.More():
            builder.Add(loose, explorer.Current())
            count += 1
            explorer.Next()
    return [loose] if count else []


def shell_count(shape: Any) -> int:
    return len(within(shape, TopAbs_SHELL))


def is_closed(shape: Any) -> bool:
    shells = within(shape, TopAbs_SHELL)
    return bool(shells) and all(BRep_Tool.IsClosed_s(shell) for shell in shells)


def greatest_tolerance(shape: Any) -> float:
    return float(BRep_Tool.MaxTolerance_s(shape, TopAbs_EDGE))


def bounds(shape: Any, pose: Array) -> Array:
    """(2, 3) float: the corners of the box around a shape at a (4, 4) pose, from its surfaces and not a mesh."""
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape.Moved(TopLoc_Location(convert.motion(pose))), box, False, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def matrix(location: Any) -> Array:
    motion = location.Transformation()
    return np.array([*([motion.Value(i, j) for j in range(1, 5)] for i in range(1, 4)), [0, 0, 0, 1]])


def face_count(shape: Any) -> int:
    return len(within(shape, TopAbs_FACE))


def volume(shape: Any, precision: float = 1e-7) -> float:
    """The volume by adaptive Gauss-Kronrod integration. The kernel's default rule is 0.02 % off on a gear."""
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(shape, properties, precision, False, True, False, False, False)
    return properties.Mass()


def surface_points(shape: Any) -> Array:
    """(n, 3) float: points on every face and every edge, at least three a knot span in each direction.

    Their offsets step by the golden ratio, so they fall on no node of a fit and differ between repeated faces.
    """
    rows: list[tuple[float, ...]] = []
    for number, face in enumerate(map(TopoDS.Face, within(shape, TopAbs_FACE)), 1):
        rows += face_points(face, BRepTopAdaptor_FClass2d(face, 1e-9), number)
    return np.concatenate([np.array(rows).reshape(-1, 5)[:, :3], edge_points(shape)])


def face_points(face: Any, trimming: Any, number: int) -> list[tuple[float, ...]]:
    """Rows of x, y, z, u and v inside the face of this `number`. `trimming` tells which (u, v) are inside."""
    surface = BRepAdaptor_Surface(face, False)
    u0, u1, v0, v1 = BRepTools.UVBounds_s(face)
    u_knots = [u0, u1]
    v_knots = [v0, v1]
    if surface.GetType() == GeomAbs_BSplineSurface:
        spline = surface.BSpline()
        u_knots += [spline.UKnot(i) for i in range(1, spline.NbUKnots() + 1)]
        v_knots += [spline.VKnot(i) for i in range(1, spline.NbVKnots() + 1)]
    elif surface.GetType() == GeomAbs_SurfaceOfRevolution:
        v_knots += _knots(surface.BasisCurve())
    fewest = 2 if surface.GetType() == GeomAbs_Plane else 6  # a plane's edges show most of what can be wrong
    across = _spaced(v_knots, number * _GOLDEN**2 * 2**0.5, fewest)
    return [
        (*surface.Value(u, v).Coord(), u, v)
        for u in _spaced(u_knots, number * _GOLDEN, fewest)
        for v in across
        if trimming.Perform(gp_Pnt2d(u, v)) == TopAbs_IN
    ]


def edge_points(shape: Any) -> Array:
    """(n, 3) float: the ends of every edge, and points between them."""
    points: list[tuple[float, float, float]] = []
    for number, edge in enumerate(map(TopoDS.Edge, within(shape, TopAbs_EDGE)), 1):
        if not BRep_Tool.Degenerated_s(edge):
            curve = BRepAdaptor_Curve(edge)
            knots = [curve.FirstParameter(), curve.LastParameter(), *_knots(curve)]
            along = _spaced(knots, number * _GOLDEN, 1 if curve.GetType() == GeomAbs_Line else 6)
            points += [curve.Value(t).Coord() for t in [*knots[:2], *along]]
    return np.array(points).reshape(-1, 3)


def _knots(curve: Any) -> list[float]:
    if curve.GetType() != GeomAbs_BSplineCurve:
        return []
    spline = curve.BSpline()
    return [spline.Knot(i) for i in range(1, spline.NbKnots() + 1)]


def _spaced(knots: list[float], phase: float, fewest: int) -> list[float]:
    """Parameters between the first two knots, which are the ends; the others divide that range into spans."""
    first, last = knots[:2]
    spans = sorted({first, last, *(k for k in knots if first + 1e-7 < k < last - 1e-7)})
    each = 3 if len(spans) > 2 else fewest
    return [a + (b - a) * (i + phase % 1) / each for a, b in pairwise(spans) for i in range(each)]


def within(shape: Any, kind: Any) -> list[Any]:
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, kind, found)
    return [found.FindKey(i) for i in range(1, found.Extent() + 1)]
