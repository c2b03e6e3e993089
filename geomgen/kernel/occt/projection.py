"""Distances from points to the faces of a solid."""

from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_SHELL
from OCP.TopExp import TopExp_Explorer

from geomgen._arrays import Array


def surface_distances(solid: Any, points: Array) -> Array:
    """(n,) float: from (n, 3) points to a solid's outer surface, from inside too. NaN where the kernel finds none."""
    search = BRepExtrema_DistShapeShape()
    search.LoadS1(TopExp_Explorer(solid, TopAbs_SHELL).Current())
    distances = []
    for point in points.tolist():
        search.LoadS2(BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex())
        distances.append(search.Value() if search.Perform() else np.nan)
    return np.array(distances)
