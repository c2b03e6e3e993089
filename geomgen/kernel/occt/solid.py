"""A solid put together face by face on shared edges: no sweep, no boolean, no sewing."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Vertex, TopoDS_Wire

from geomgen._arrays import Array
from geomgen.kernel.boundary import Boundary, Chart, Edge, Faces, Loop
from geomgen.kernel.carriers import Cylinder, Sphere
from geomgen.kernel.curves import ENDS
from geomgen.kernel.occt import convert, require
from geomgen.kernel.occt.traces import Traces, through
from geomgen.kernel.topology import WELD

_WAYS = (TopAbs_REVERSED, TopAbs_FORWARD)


def built(boundary: Boundary) -> Any:
    """A TopoDS_Solid."""
    return _Assembler(boundary).solid()


def as_cadquery(solid: Any) -> Any:
    """A cadquery.Solid of its own, so that meshing or moving it leaves the original as it is."""
    require("cadquery")
    from cadquery import Solid

    return Solid(solid).copy()


class _Assembler:
    def __init__(self, boundary: Boundary) -> None:
        self.boundary, self.tolerance, self.builder = boundary, boundary.tolerance, BRep_Builder()
        self.motions: dict[int, list[Any]] = {}
        self.curves: dict[int, Any] = {}
        self.vertices = [self._vertex(point) for point in boundary.topology.vertices.tolist()]
        self.edges = {number: self._edge(edge) for number, edge in boundary.edges.items()}
        self.traces = Traces()

    def solid(self) -> Any:
        shell, solid = TopoDS_Shell(), TopoDS_Solid()
        self.builder.MakeShell(shell)
        for faces in self.boundary.faces:
            for face in self._patches(faces, faces.chart) if faces.chart else self._outlined(faces):
                self.builder.Add(shell, face.Oriented(_WAYS[faces.outward]))
        shell.Closed(True)
        self.builder.MakeSolid(solid)
        self.builder.Add(solid, shell)
        return solid

    def _moved(self, geometry: Any, placements: Array, number: int) -> Any:
        if id(placements) not in self.motions:
            self.motions[id(placements)] = [convert.motion(matrix) for matrix in placements]
        return geometry.Transformed(self.motions[id(placements)][number])

    def _vertex(self, point: Sequence[float]) -> Any:
        vertex = TopoDS_Vertex()
        self.builder.MakeVertex(vertex, gp_Pnt(*point), self.tolerance)
        return vertex

    def _edge(self, edge: Edge) -> Any:
        if id(edge.curve) not in self.curves:
            self.curves[id(edge.curve)] = convert.curve(edge.curve)
        made, curve = TopoDS_Edge(), self._moved(self.curves[id(edge.curve)], edge.placements, edge.placement)
        self.builder.MakeEdge(made, curve, self.tolerance)
        return self._ended(made, edge.start, edge.end, edge.last)

    def _ended(self, edge: Any, start: int, end: int, last: float) -> Any:
        self.builder.Add(edge, self.vertices[start])
        self.builder.Add(edge, self.vertices[end].Oriented(TopAbs_REVERSED))
        self.builder.Range(edge, 0.0, last)
        return edge

    def _face(self, surface: Any, loops: Iterable[Iterable[tuple[Any, bool]]]) -> Any:
        face = TopoDS_Face()
        self.builder.MakeFace(face, surface, WELD)
        for loop in loops:
            wire = TopoDS_Wire()
            self.builder.MakeWire(wire)
            for edge, forward in loop:
                self.builder.Add(wire, edge if forward else edge.Oriented(TopAbs_REVERSED))
            wire.Closed(True)
            self.builder.Add(face, wire)
        return face

    def _outlined(self, faces: Faces) -> Iterator[Any]:
        """Plane and merged faces."""
        surface = convert.surface(faces.surface)
        for number, loops in faces.loops.items():
            moved = self._moved(surface, faces.placements, number)
            if isinstance(faces.surface, Sphere | Cylinder):
                self._trace(loops, faces.surface, moved)
            yield self._face(moved, ([(self.edges[edge], way) for edge, way in loop] for loop in loops))

    def _trace(self, loops: Sequence[Loop], carrier: Sphere | Cylinder, surface: Any) -> None:
        for edge, _ in (use for loop in loops for use in loop):
            trace = self.traces.of(self.boundary.edges[edge], carrier)
            self.builder.UpdateEdge(self.edges[edge], trace, surface, TopLoc_Location(), self.tolerance)

    def _patches(self, faces: Faces, chart: Chart) -> Iterator[Any]:
        """The faces of one patch, each bounded anticlockwise on its surface."""
        sides, t, coordinates, topology = chart.placed.loops[0], chart.t, chart.coordinates, self.boundary.topology
        # A side that has shrunk to a point needs an edge only at a pole, where it is a line of the surface's chart.
        uses = [
            (n, side.edges.tolist(), side.forward.tolist(), topology.edge_side[side.edges].tolist())
            for n, side in enumerate(sides)
            if not side.collapsed or np.ptp(coordinates[n], axis=0).max() > WELD
        ]

        @cache
        def trace(side: int, owner: int, forward: bool) -> Any:
            """The side's curve on the surface, run as the side that owns its edge runs."""
            if sides[side].collapsed:
                along = t
            else:
                along = t * self.boundary.lasts[owner] if t is ENDS else self.boundary.along(topology.sides[owner], t)
            return through(along, coordinates[side] if forward else coordinates[side, ::-1])

        surface, nowhere = convert.surface(faces.surface), TopLoc_Location()
        for i in faces.loops:
            moved, loop, traces = self._moved(surface, faces.placements, i), [], dict[int, list[Any]]()
            for number, edges, forwards, owners in uses:
                edge, way, curve = edges[i], forwards[i] == faces.outward, trace(number, owners[i], forwards[i])
                if edge < 0:
                    loop.append((self._pole(moved, curve, int(sides[number].starts[i])), way))
                    continue
                loop.append((self.edges[edge], way))
                traces.setdefault(edge, []).insert(0 if way else 1, curve)  # a seam has two, its forward use's first
            for edge, curves in traces.items():
                self.builder.UpdateEdge(self.edges[edge], *curves, moved, nowhere, self.tolerance)
            yield self._face(moved, [loop if faces.outward else loop[::-1]])

    def _pole(self, surface: Any, trace: Any, vertex: int) -> Any:
        edge = TopoDS_Edge()
        self.builder.MakeEdge(edge)
        self.builder.UpdateEdge(edge, trace, surface, TopLoc_Location(), self.tolerance)
        self.builder.Degenerated(edge, True)
        return self._ended(edge, vertex, vertex, 1.0)
