"""The nearest points on a solid with any number of faces, as a measuring machine would find them."""

from collections.abc import Iterable
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_OUT
from OCP.TopoDS import TopoDS
from scipy.spatial import cKDTree

from geomgen._arrays import Array
from geomgen.kernel.occt.measure import edge_points, face_points, within
from geomgen.kernel.transforms import length

_SEEDS = 6  # nearest known points, whose faces are tried first
_PRECISION = 1e-7  # mm


class _Foot(NamedTuple):
    """A real point of the solid, and how far it is from the point in question."""

    distance: float
    point: tuple[float, float, float]
    face: int = -1
    parameters: Any = None  # a gp_Pnt2d, on that face


_NOWHERE = _Foot(inf, (inf, inf, inf))


class SolidSurface:
    """The faces of a shape. `points` are (n, 3) points on all its faces and edges.

    Every answer is a real point of a face, so a distance is never too small. A search stops at the first point that
    is `near_enough`.
    """

    def __init__(self, shape: Any) -> None:
        self._shape = shape
        self._faces = [TopoDS.Face(face) for face in within(shape, TopAbs_FACE)]
        self._trimmings = [BRepTopAdaptor_FClass2d(face, 1e-9) for face in self._faces]
        self._surfaces: dict[int, Any] = {}
        rows = [face_points(face, self._trimmings[number], number + 1) for number, face in enumerate(self._faces)]
        self._seeds = np.array([row for own in rows for row in own]).reshape(-1, 5)  # x, y, z, u, v
        self._seed_faces = np.repeat(np.arange(len(rows)), [len(own) for own in rows])
        self.points: Array = np.concatenate([self._seeds[:, :3], edge_points(shape)])

    def feet(self, points: Array, near_enough: float) -> Array:
        """(n, 3) float: the nearest point to each of (n, 3) points."""
        guesses = zip(points, self._guesses(points, near_enough), strict=True)
        return np.array([self._settled(point, foot, near_enough).point for point, foot in guesses]).reshape(-1, 3)

    def farthest(self, points: Array, near_enough: float) -> tuple[float, int]:
        """The greatest distance of any of the points from the surface, and the number of that point."""
        guesses = self._guesses(points, near_enough)
        greatest, farthest = -1.0, 0
        # A search only lowers a distance, so a point whose guess is below the greatest so far cannot be the farthest.
        for number in np.argsort([-foot.distance for foot in guesses], kind="stable").tolist():
            if guesses[number].distance <= greatest:
                break
            distance = self._settled(points[number], guesses[number], max(near_enough, greatest)).distance
            if distance > greatest:
                greatest, farthest = distance, number
        return greatest, farthest

    def _guesses(self, points: Array, near_enough: float) -> list[_Foot]:
        """For each point, the best foot on the faces of its nearest seeds, or on the face of the point before it."""
        nearest = np.empty((len(points), 0), dtype=np.int64)
        if len(self._seeds):
            nearest = self._tree.query(points, k=[*range(1, min(_SEEDS, len(self._seeds)) + 1)])[1]
        guesses: list[_Foot] = []
        for point, faces, starts in zip(
            points.tolist(), self._seed_faces[nearest].tolist(), self._seeds[nearest, 3:].tolist(), strict=True
        ):
            place = gp_Pnt(*point)
            trials: dict[int, Any] = {}
            for face, start in zip(faces, starts, strict=True):
                trials.setdefault(face, start)
            if guesses and guesses[-1].face >= 0:  # a large plane has few seeds, and its points come in a row
                trials.setdefault(guesses[-1].face, guesses[-1].parameters.Coord())
            best = self._best_of(place, trials.items(), _NOWHERE, near_enough)
            if best.distance > near_enough:
                around = np.flatnonzero(self._box_distances(np.array(point)) <= near_enough).tolist()
                best = self._best_of(place, ((face, None) for face in around), best, near_enough)
            guesses.append(best)
        return guesses

    def _best_of(self, place: Any, trials: Iterable[tuple[int, Any]], best: _Foot, near_enough: float) -> _Foot:
        """The nearest foot inside any of some faces. Each comes with the (u, v) to start from, or with None."""
        for face, start in trials:
            if face not in self._surfaces:
                self._surfaces[face] = ShapeAnalysis_Surface(BRep_Tool.Surface_s(self._faces[face]))
            surface = self._surfaces[face]
            if start is None:
                parameters = surface.ValueOfUV(place, _PRECISION)
            else:
                parameters = surface.NextValueOfUV(gp_Pnt2d(*start), place, _PRECISION)
            foot = surface.Value(parameters)
            distance = foot.Distance(place)
            if distance < best.distance and self._trimmings[face].Perform(parameters) != TopAbs_OUT:
                best = _Foot(distance, foot.Coord(), face, parameters)
                if distance <= near_enough:
                    break
        return best

    def _settled(self, point: Array, best: _Foot, near_enough: float) -> _Foot:
        """The guess, bettered on every face and then every edge whose box is nearer than it."""
        if best.distance <= near_enough:
            return best
        place = gp_Pnt(*point)
        to_boxes = self._box_distances(point)
        for face in np.argsort(to_boxes, kind="stable").tolist():
            if to_boxes[face] >= best.distance or best.distance <= near_enough:
                break
            best = self._best_of(place, [(face, None)], best, near_enough)

        edges, boxes = self._edges
        vertex = BRepBuilderAPI_MakeVertex(place).Vertex()
        to_boxes = _distances_to(boxes, point)
        for edge in np.argsort(to_boxes, kind="stable").tolist():
            if to_boxes[edge] >= best.distance or best.distance <= near_enough:
                break
            search = BRepExtrema_DistShapeShape(vertex, edges[edge])
            if search.IsDone() and search.Value() < best.distance:
                best = _Foot(search.Value(), search.PointOnShape2(1).Coord())
        return best

    def _box_distances(self, point: Array) -> Array:
        return _distances_to(self._face_boxes, point)

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self._seeds[:, :3], balanced_tree=False)

    @cached_property
    def _face_boxes(self) -> Array:
        return _boxes(self._faces)

    @cached_property
    def _edges(self) -> tuple[list[Any], Array]:
        edges = [TopoDS.Edge(edge) for edge in within(self._shape, TopAbs_EDGE)]
        edges = [edge for edge in edges if not BRep_Tool.Degenerated_s(edge)]
        return edges, _boxes(edges)


def _boxes(shapes: Iterable[Any]) -> Array:
    """(n, 2, 3) float: the corners of a box around each shape."""
    corners = []
    for shape in shapes:
        box = Bnd_Box()
        BRepBndLib.Add_s(shape, box, False)
        corners.append((box.CornerMin().Coord(), box.CornerMax().Coord()))
    return np.array(corners).reshape(-1, 2, 3)


def _distances_to(boxes: Array, point: Array) -> Array:
    return length(np.maximum(np.maximum(boxes[:, 0] - point, point - boxes[:, 1]), 0))
