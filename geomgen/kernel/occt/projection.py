"""Distances from points to the faces of a solid."""

from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_FACE, TopAbs_OUT, TopAbs_SHELL
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from geomgen._arrays import Array


def surface_distances(solid: Any, points: Array) -> Array:
    """(n,) float: from (n, 3) points to the outer surface of a solid with few faces, from inside too.

    The kernel's general search can miss a surface of revolution that is all but a cylinder, so each point is also
    projected on each face. Both give distances to real points, and the lesser counts.
    """
    places, search = [gp_Pnt(*point) for point in points.tolist()], BRepExtrema_DistShapeShape()
    search.LoadS1(TopExp_Explorer(solid, TopAbs_SHELL).Current())
    distances = np.full(len(places), np.inf)
    for i, place in enumerate(places):
        search.LoadS2(BRepBuilderAPI_MakeVertex(place).Vertex())
        distances[i] = search.Value() if search.Perform() else np.inf
    faces = TopExp_Explorer(solid, TopAbs_FACE)
    while faces.More():
        face = TopoDS.Face(faces.Current())
        surface, trimming = ShapeAnalysis_Surface(BRep_Tool.Surface_s(face)), BRepTopAdaptor_FClass2d(face, 1e-9)
        for i, place in enumerate(places):
            if trimming.Perform(foot := surface.ValueOfUV(place, 1e-9)) != TopAbs_OUT:
                distances[i] = min(distances[i], surface.Value(foot).Distance(place))
        faces.Next()
    return distances
