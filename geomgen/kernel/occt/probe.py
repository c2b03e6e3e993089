"""Points of a shape's surface found along rays, as a measuring machine's probe finds them."""

from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_Intersector
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from geomgen._arrays import Array


def probed(shape: Any, origin: Array, directions: Array, reach: float) -> Array:
    """(n,) float: how far each of (n, 3) unit rays runs from `origin` to the surface; infinite beyond `reach`."""
    found = np.full(len(directions), np.inf)
    around, ends = Bnd_Box(), np.vstack([origin, origin + reach * directions])
    around.Update(*ends.min(axis=0), *ends.max(axis=0))
    faces = TopExp_Explorer(shape, TopAbs_FACE)
    while faces.More():
        face, box = TopoDS.Face(faces.Current()), Bnd_Box()
        faces.Next()
        BRepBndLib.Add_s(face, box, False)
        if box.IsOut(around):
            continue
        intersector = IntCurvesFace_Intersector(face, 1e-9)
        for i, direction in enumerate(directions):
            intersector.Perform(gp_Lin(gp_Pnt(*origin), gp_Dir(*direction)), 0.0, reach)
            found[i] = min([found[i], *(intersector.WParameter(hit + 1) for hit in range(intersector.NbPnt()))])
    return found
