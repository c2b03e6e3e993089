"""Meshes of solids that come from elsewhere, by the kernel's own mesher, with their error measured."""

from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepLib import BRepLib_ToolTriangulatedShape
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GeomAbs import GeomAbs_Line, GeomAbs_Plane
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from geomgen._arrays import Array, Indices
from geomgen.errors import BuildError
from geomgen.kernel.occt.measure import greatest_tolerance, matrix, within
from geomgen.kernel.occt.refining import refined
from geomgen.kernel.transforms import dot, length, moved, unit

_MEASURED = 3000  # triangles, at four points each
_MARGIN = 1.1  # on the greatest error found, for the points that were not measured
_STAND_OFF = 1e-3  # mm
_MIDDLES = np.array([(1, 1, 0), (0, 1, 1), (1, 0, 1), (2 / 3, 2 / 3, 2 / 3)]) / 2


class Tessellation:
    """A solid's mesh, within `error` of it. That is `deflection` at least, unless it has only planes and lines.

    The mesher takes its deflection as a guide and may exceed it several times, so the error is measured. With
    `refine`, triangles that exceed it are halved first.
    """

    def __init__(self, shape: Any, deflection: float, *, refine: bool = False) -> None:
        shape = BRepBuilderAPI_Copy(shape, False, False).Shape()  # a mesh would stay on the original
        BRepMesh_IncrementalMesh(shape, deflection / _MARGIN, False, 0.5, True)
        self.faces = [TopoDS.Face(face) for face in within(shape, TopAbs_FACE)]
        self._surfaces: dict[int, Any] = {}
        nodes, normals, parameters, triangles, self.face, joints = _read(self.faces, deflection if refine else None)
        vertex = connected_components(coo_matrix((np.ones(len(joints)), joints.T), (len(nodes),) * 2), False)[1]
        kept = (vertex[triangles] != np.roll(vertex[triangles], 1, axis=1)).all(axis=1)  # a pole collapses some
        self.vertices: Array = nodes[np.unique(vertex, return_index=True)[1]]
        self.triangles: Indices = vertex[triangles[kept]].astype(np.int64)
        self.face, self._parameters = self.face[kept], parameters[triangles[kept]]
        curved = np.array([BRepAdaptor_Surface(face, False).GetType() != GeomAbs_Plane for face in self.faces])
        edges = (TopoDS.Edge(edge) for edge in within(shape, TopAbs_EDGE))
        self.is_exact = not curved.any() and all(BRepAdaptor_Curve(edge).GetType() == GeomAbs_Line for edge in edges)
        self.precision = max(greatest_tolerance(shape), 1e-6)
        """How far the solid's own edges may lie from its faces."""
        self.normals: Array = normals[triangles[kept]]
        """(m, 3, 3): outward, at the corners of the triangles."""
        worst = self._worst(np.flatnonzero(curved[self.face]), self.normals)
        self.error = max(0.0 if self.is_exact else deflection, _MARGIN * worst, self.precision)

    def feet(self, points: Array, triangles: Indices) -> Array:
        """(n, 3) float: for points near these triangles, the nearest points on their faces' untrimmed surfaces."""
        corners = self.vertices[self.triangles[triangles]]
        a, b, offset = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], points - corners[:, 0]
        area = np.maximum(dot(a, a) * dot(b, b) - dot(a, b) ** 2, 1e-300)
        s = np.clip((dot(b, b) * dot(a, offset) - dot(a, b) * dot(b, offset)) / area, 0, 1)
        t = np.clip((dot(a, a) * dot(b, offset) - dot(a, b) * dot(a, offset)) / area, 0, 1 - s)
        starts = np.einsum("ni,nij->nj", np.column_stack([1 - s - t, s, t]), self._parameters[triangles])
        found = []
        for face, start, point in zip(self.face[triangles].tolist(), starts.tolist(), points.tolist(), strict=True):
            if face not in self._surfaces:
                self._surfaces[face] = ShapeAnalysis_Surface(BRep_Tool.Surface_s(self.faces[face]))
            surface = self._surfaces[face]
            found.append(surface.Value(surface.NextValueOfUV(gp_Pnt2d(*start), gp_Pnt(*point), 1e-7)).Coord())
        return np.array(found).reshape(-1, 3)

    def normals_at(self, points: Array, triangles: Indices) -> Array:
        """(n, 3) float: the outward unit normals of the surfaces at those nearest points."""
        rough = unit(self.normals[triangles].sum(axis=1))
        feet = self.feet(points, triangles)
        # The way from a point just outside the surface to its foot is the normal there.
        outside = feet + _STAND_OFF * rough
        return unit(outside - self.feet(outside, triangles))

    def _worst(self, curved: Indices, normals: Array) -> float:
        """The greatest error of the triangles whose sides leave the surface most steeply, and of the largest."""
        if not len(curved):
            return 0.0
        corners, normals = self.vertices[self.triangles[curved]], normals[curved]
        sides, others = corners - np.roll(corners, 1, axis=1), np.roll(normals, 1, axis=1)
        bows = np.abs(dot(sides, normals - others)).max(axis=1)
        leans = np.maximum(np.abs(dot(sides, normals)), np.abs(dot(sides, others))).max(axis=1)
        ranks = (bows, leans, length(np.cross(sides[:, 0], sides[:, 1])))
        chosen = np.unique([np.argsort(-rank, kind="stable")[: _MEASURED // len(ranks)] for rank in ranks])
        points = (_MIDDLES @ corners[chosen]).reshape(-1, 3)
        return float(length(points - self.feet(points, np.repeat(curved[chosen], len(_MIDDLES)))).max())


def tessellated(shape: Any, tolerance: float, *, refine: bool = False) -> Tessellation:
    """A mesh within about `tolerance` or, if three tries do not get there, the best of them."""
    tries, deflection = [Tessellation(shape, tolerance, refine=refine)], tolerance
    while len(tries) < 3 and tries[-1].error > max(1.2 * tolerance, tries[-1].precision):
        deflection *= max(0.9 * tolerance / tries[-1].error, 0.4)
        tries.append(Tessellation(shape, deflection, refine=refine))
    return min(tries, key=lambda made: made.error)


def _read(faces: list[Any], refined_to: float | None) -> tuple[Array, Array, Array, Indices, Indices, Indices]:
    """All faces' nodes, normals and (u, v); the outward triangles and their faces; pairs of nodes that are one.

    Nodes are joined along the edges that faces share, not by position.
    """
    nodes, triangles, owners, joints, count = [], [], [], [], 0
    edges, first_use = TopTools_IndexedMapOfShape(), dict[int, Indices]()
    for number, face in enumerate(faces):
        location = TopLoc_Location()
        mesh = BRep_Tool.Triangulation_s(face, location)
        if mesh is None or not mesh.NbTriangles():
            raise BuildError("the CAD kernel cannot mesh one of its faces")
        own_nodes, own = _of_face(face, mesh, location)
        if refined_to is not None:
            own_nodes, own = refined(face, own_nodes, own, refined_to)
        nodes.append(own_nodes)
        triangles.append(own + count)
        owners.append(np.full(len(own), number))
        explorer = TopExp_Explorer(face, TopAbs_EDGE)
        while explorer.More():
            edge = TopoDS.Edge(explorer.Current())
            explorer.Next()
            if (polygon := BRep_Tool.PolygonOnTriangulation_s(edge, mesh, location)) is not None:
                along = np.array([polygon.Node(i) for i in range(1, polygon.NbNodes() + 1)]) + count - 1
                other = first_use.setdefault(edges.Add(edge), along)
                if BRep_Tool.Degenerated_s(edge):
                    other = np.roll(along, 1)
                joints += [np.column_stack([along, other])] if len(along) == len(other) else []
        count += len(own_nodes)
    points, normals, parameters = np.split(np.concatenate(nodes), [3, 6], axis=1)
    return points, normals, parameters, np.concatenate(triangles), np.concatenate(owners), np.concatenate(joints)


def _of_face(face: Any, mesh: Any, location: Any) -> tuple[Array, Indices]:
    """(n, 8) float nodes, each with its point, outward normal and (u, v); and (m, 3) int outward triangles."""
    each = range(1, mesh.NbNodes() + 1)
    placement = matrix(location)
    way = -1 if face.Orientation() == TopAbs_REVERSED else 1
    BRepLib_ToolTriangulatedShape.ComputeNormals_s(face, mesh)
    points = moved(placement, np.array([mesh.Node(i).Coord() for i in each]))
    normals = way * np.array([mesh.Normal(i).Coord() for i in each]) @ placement[:3, :3].T
    parameters = np.array([mesh.UVNode(i).Coord() for i in each])
    triangles = np.array([mesh.Triangle(i).Get() for i in range(1, mesh.NbTriangles() + 1)], dtype=np.int64) - 1
    return np.hstack([points, normals, parameters]), triangles[:, ::way]
