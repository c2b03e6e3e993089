"""A solid put together face by face on shared edges: no sweep, no boolean, no sewing."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.Geom import Geom_Circle
from OCP.GeomAbs import GeomAbs_Circle
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_FORWARD, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Vertex, TopoDS_Wire
from scipy.interpolate import BSpline

from geomgen._arrays import Array
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Revolution
from geomgen.kernel.charts import is_anticlockwise, side_coordinates
from geomgen.kernel.curves import ENDS, SAMPLES
from geomgen.kernel.fitting import fitted
from geomgen.kernel.occt import convert, require
from geomgen.kernel.occt.traces import Traces, through
from geomgen.kernel.regions import Region, Use, regions
from geomgen.kernel.topology import WELD, Placed, Side, Topology

_FIT_SHARE = 0.1  # of the tolerance; splines converge so fast that the margin costs few poles
_WAYS = (TopAbs_REVERSED, TopAbs_FORWARD)


def built(topology: Topology, tolerance: float) -> Any:
    """A TopoDS_Solid within `tolerance` of the body."""
    return _Assembler(topology, _FIT_SHARE * tolerance).solid()


def as_cadquery(solid: Any) -> Any:
    """A cadquery.Solid of its own, so that meshing or moving it leaves the original as it is."""
    require("cadquery")
    from cadquery import Solid

    return Solid(solid).copy()


class _Assembler:
    def __init__(self, topology: Topology, tolerance: float) -> None:
        self.topology, self.builder = topology, BRep_Builder()
        self.fit = fitted(topology, tolerance)
        splined = self.fit.surfaces or any(isinstance(curve, BSpline) for curve in self.fit.curves.values())
        self.tolerance = max(tolerance, WELD) if splined else WELD
        sectors = {id(placed.placements): placed.placements for placed in topology.faces}
        self.motions = {key: [convert.motion(matrix) for matrix in placements] for key, placements in sectors.items()}
        self.vertices = [self._vertex(point) for point in topology.vertices.tolist()]
        self.owners: list[int] = topology.edge_side.tolist()
        self.lasts = {n: float(self._along(topology.sides[n], SAMPLES)[-1]) for n in sorted(set(self.owners))}
        self.edges = self._edges()
        self.regions = list(regions(topology)) if topology.merged else []
        self.absorbed = {member for region in self.regions for member in region.members}
        self.traces = Traces()
        self._join_arcs()

    def solid(self) -> Any:
        shell, solid = TopoDS_Shell(), TopoDS_Solid()
        self.builder.MakeShell(shell)
        for placed in self.topology.faces:
            for face in self._patches(placed, placed.face) if isinstance(placed.face, Patch) else self._flats(placed):
                self.builder.Add(shell, face)
        for region in self.regions:
            self.builder.Add(shell, self._region(region))
        for cap in self.topology.caps:
            loops = [[(self.edges[edge], forward) for edge, forward in loop] for loop in cap.loops]
            self.builder.Add(shell, self._bounded(self._face(convert.surface(cap.plane)), loops))
        shell.Closed(True)
        self.builder.MakeSolid(solid)
        self.builder.Add(solid, shell)
        return solid

    def _vertex(self, point: Sequence[float]) -> Any:
        vertex = TopoDS_Vertex()
        self.builder.MakeVertex(vertex, gp_Pnt(*point), self.tolerance)
        return vertex

    def _along(self, side: Side, t: Array) -> Array:
        """The parameters that a side's own curve has in the solid at its points t."""
        shape = self.fit.curves[side]
        if isinstance(shape, BSpline):
            return t
        along = shape.parameters(side.samples if t is SAMPLES else side.curve(t))
        return along - along[0]

    def _edges(self) -> list[Any]:
        topology, owners = self.topology, {number: self.topology.sides[number] for number in self.lasts}
        curves = {n: (convert.curve(self.fit.curves[side]), self.lasts[n]) for n, side in owners.items()}
        edges = []
        for number, placement, ends in zip(
            self.owners, topology.edge_placement.tolist(), topology.edge_ends.tolist(), strict=True
        ):
            (curve, last), edge = curves[number], TopoDS_Edge()
            motion = self.motions[id(owners[number].placements)][placement]
            self.builder.MakeEdge(edge, curve.Transformed(motion), self.tolerance)
            edges.append(self._ended(edge, ends[0], ends[1], last))
        return edges

    def _ended(self, edge: Any, start: int, end: int, last: float) -> Any:
        self.builder.Add(edge, self.vertices[start].Oriented(TopAbs_FORWARD))
        self.builder.Add(edge, self.vertices[end].Oriented(TopAbs_REVERSED))
        self.builder.Range(edge, 0.0, last)
        return edge

    def _face(self, surface: Any) -> Any:
        face = TopoDS_Face()
        self.builder.MakeFace(face, surface, WELD)
        return face

    def _bounded(self, face: Any, loops: Sequence[Sequence[tuple[Any, bool]]]) -> Any:
        for loop in loops:
            wire = TopoDS_Wire()
            self.builder.MakeWire(wire)
            for edge, forward in loop:
                if edge is not None:
                    self.builder.Add(wire, edge.Oriented(_WAYS[forward]))
            wire.Closed(True)
            self.builder.Add(face, wire)
        return face

    def _flats(self, placed: Placed) -> list[Any]:
        plane = convert.surface(placed.face.carrier)
        return [
            self._bounded(
                self._face(plane.Transformed(motion)),
                [[(self.edges[side.edges[i]], bool(side.forward[i])) for side in loop] for loop in placed.loops],
            )
            for i, motion in enumerate(self.motions[id(placed.placements)])
        ]

    def _patches(self, placed: Placed, patch: Patch) -> list[Any]:
        """The faces of one patch. Each is bounded anticlockwise on its surface, then turned over if need be."""
        sides = placed.loops[0]
        if all((placed, i) in self.absorbed for i in range(len(placed.placements))):
            return []
        poles = [len(c.c) for side in sides if isinstance(c := self.fit.curves.get(side), BSpline)]
        # On a spline face, every side is straight in the chart and is run at an even pace.
        t = np.linspace(0, 1, max([33, *(3 * count for count in poles)])) if patch.carrier else ENDS
        coordinates = side_coordinates(patch, t)
        if isinstance(patch.carrier, Revolution):
            surface = convert.revolution(patch.carrier, self.fit.curves[sides[1]], patch)
            coordinates = coordinates * (2 * np.pi, self._along(sides[1], t)[-1])
        else:
            surface = convert.surface(patch.carrier or self.fit.surfaces[placed])
        outward = is_anticlockwise(coordinates)
        # A side that has shrunk to a point needs an edge only at a pole, where it is a line of the surface's chart.
        bounding = [
            n for n, side in enumerate(sides) if not side.collapsed or np.ptp(coordinates[n], axis=0).max() > WELD
        ]

        @cache
        def trace(side: int, owner: int, forward: bool) -> Any:
            """The side's curve on the surface, run as the side that owns its edge runs."""
            if sides[side].collapsed:
                along = t
            else:
                along = t * self.lasts[owner] if t is ENDS else self._along(self.topology.sides[owner], t)
            return through(along, coordinates[side] if forward else coordinates[side, ::-1])

        faces, nowhere = [], TopLoc_Location()
        uses = [(n, sides[n].edges.tolist(), sides[n].forward.tolist()) for n in bounding]
        for i, motion in enumerate(self.motions[id(placed.placements)]):
            if (placed, i) in self.absorbed:
                continue
            face = self._face(moved := surface.Transformed(motion))
            loop, traces = [], dict[int, list[Any]]()
            for number, edges, forwards in uses:
                edge, way = edges[i], forwards[i] == outward
                curve = trace(number, self.owners[edge], forwards[i])
                if edge < 0:
                    loop.append((self._pole(moved, curve, int(sides[number].starts[i])), way))
                    continue
                loop.append((self.edges[edge], way))
                traces.setdefault(edge, []).insert(0 if way else 1, curve)  # a seam has two, its forward use's first
            for edge, curves in traces.items():
                self.builder.UpdateEdge(self.edges[edge], *curves, moved, nowhere, self.tolerance)
            self._bounded(face, [loop if outward else loop[::-1]])
            faces.append(face.Oriented(_WAYS[outward]))
        return faces

    def _join_arcs(self) -> None:
        """Make one edge of arcs that follow each other on a circle, where merging left nothing else at their joint.

        The first arc of a run stands for the whole, and the others become None.
        """
        ends = self.topology.edge_ends
        uses = [(p, side) for p in self.topology.faces for loop in p.loops for side in loop if not side.collapsed]
        kept = {int(e) for p, side in uses for i, e in enumerate(side.edges) if (p, i) not in self.absorbed}
        kept |= {edge for region in self.regions for loop in region.loops for edge, _ in loop}
        valence = np.bincount(ends[sorted(kept)].ravel())

        def continues(before: Use, after: Use) -> bool:
            pair = self.edges[before[0]], self.edges[after[0]]
            return valence[ends[before[0], int(before[1])]] == 2 and _on_one_circle(*pair)

        for loop in (list(loop) for region in self.regions for loop in region.loops):
            starts = [i for i, use in enumerate(loop) if not continues(loop[i - 1], use)]
            for start, stop in pairwise([*starts, *(first + len(loop) for first in starts[:1])]):
                if stop - start > 1:
                    self._join((loop * 2)[start:stop])

    def _join(self, run: Sequence[Use]) -> None:
        (first, forward), (last, last_forward) = run[0], run[-1]
        sweeps = [BRepAdaptor_Curve(self.edges[edge]).LastParameter() for edge, _ in run]
        circle = BRepAdaptor_Curve(self.edges[first]).Circle()
        ends = self.topology.edge_ends[first, int(not forward)], self.topology.edge_ends[last, int(last_forward)]
        joined = TopoDS_Edge()
        turned = circle if forward else circle.Rotated(circle.Axis(), -sum(sweeps[1:]))
        self.builder.MakeEdge(joined, Geom_Circle(turned), self.tolerance)
        for edge, _ in run:
            self.edges[edge] = None
        self.edges[first] = self._ended(joined, int(ends[not forward]), int(ends[forward]), sum(sweeps))

    def _region(self, region: Region) -> Any:
        surface, loops = convert.surface(region.carrier), []
        for uses in region.loops:
            loop = []
            for edge, way in (use for use in uses if self.edges[use[0]] is not None):
                side = self.topology.sides[self.owners[edge]]
                if isinstance(spline := self.fit.curves[side], BSpline):
                    placement = side.placements[self.topology.edge_placement[edge]]
                    trace = self.traces.of_spline(region.carrier, spline, placement)
                else:
                    trace = self.traces.of_edge(region.carrier, self.edges[edge])
                self.builder.UpdateEdge(self.edges[edge], trace, surface, TopLoc_Location(), self.tolerance)
                loop.append((self.edges[edge], way == region.outward))
            loops.append(loop if region.outward else loop[::-1])
        return self._bounded(self._face(surface), loops).Oriented(_WAYS[region.outward])

    def _pole(self, surface: Any, trace: Any, vertex: int) -> Any:
        edge = TopoDS_Edge()
        self.builder.MakeEdge(edge)
        self.builder.UpdateEdge(edge, trace, surface, TopLoc_Location(), self.tolerance)
        self.builder.Degenerated(edge, True)
        return self._ended(edge, vertex, vertex, 1.0)


def _on_one_circle(first: Any, second: Any) -> bool:
    if first is None or second is None:
        return False
    curves = BRepAdaptor_Curve(first), BRepAdaptor_Curve(second)
    if any(curve.GetType() != GeomAbs_Circle for curve in curves):
        return False
    circle, other = curves[0].Circle(), curves[1]
    return all(circle.Distance(other.Value(share * other.LastParameter())) < WELD for share in (0, 0.5, 1))
