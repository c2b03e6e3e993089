"""A watertight mesh of a body: each face of a sector is meshed once, then repeated.

Faces take the vertices on their boundary from the edges that they share, so nothing is merged by position.
"""

from collections.abc import Sequence

import numpy as np
import shapely
from manifold3d import triangulate

from geomgen._arrays import Array, Indices
from geomgen.kernel.body import Patch
from geomgen.kernel.carriers import Plane
from geomgen.kernel.division import Division, divided
from geomgen.kernel.topology import Cap, Placed, Side, Topology
from geomgen.kernel.transforms import moved

_MARGIN = 0.95  # of the tolerance; the rest covers what the error estimate misses
_REFINEMENTS = (1, 3, 9, 27, 81, 243)  # for a ring that is narrower than the tolerance, whose chords cut its hole


def meshed(topology: Topology, tolerance: float) -> tuple[Array, Indices]:
    """(n, 3) float vertices and (m, 3) int outward triangles, within `tolerance` even as the 32-bit floats of STL."""
    rounding = float(np.abs(topology.vertices).max() * np.finfo(np.float32).eps)
    for finer in _REFINEMENTS:
        mesher = _Mesher(topology, divided(topology, max(_MARGIN * tolerance - rounding, tolerance / 2) / finer))
        triangles = [mesher.face(placed) for placed in topology.faces] + [mesher.cap(cap) for cap in topology.caps]
        if not mesher.crossed:
            break
    return np.concatenate(mesher.blocks), np.concatenate(triangles)


class _Mesher:
    """Numbers the vertices: first the body's own, then those inside edges, then those inside faces."""

    def __init__(self, topology: Topology, division: Division) -> None:
        self.topology, self.division, self.strips = topology, division, division.strips
        self.crossed = False  # whether a hole of a plane face sticks out of its outline
        self.blocks, self.count = [topology.vertices], len(topology.vertices)
        self.first_inside = np.zeros(len(topology.edge_side), dtype=np.int64)
        for number, side in enumerate(topology.sides):
            edges = np.flatnonzero(topology.edge_side == number)
            inside = division.on_sides[side][1:-1]
            self.first_inside[edges] = self.count + len(inside) * np.arange(len(edges))
            self._added(topology.on_edges(edges, number, inside))
        self.on_edges = np.concatenate(self.blocks)

    def _added(self, points: Array) -> Indices:
        """Numbers for new (..., 3) points, in their shape."""
        self.blocks.append(points.reshape(-1, 3))
        self.count += len(self.blocks[-1])
        return np.arange(self.count - len(self.blocks[-1]), self.count).reshape(points.shape[:-1])

    def _along(self, side: Side) -> Indices:
        """(placements, steps) int: the vertices along a side, without its last."""
        steps = len(self.strips[side.strip]) - 1
        if side.collapsed:
            return np.repeat(side.starts[:, None], steps, axis=1)
        order = np.arange(steps - 1)
        inside = self.first_inside[side.edges, None] + np.where(side.forward[:, None], order, order[::-1])
        return np.column_stack([side.starts, inside])

    def face(self, placed: Placed) -> Indices:
        if isinstance(placed.face, Patch):
            return self._patch(placed)
        loops = [np.concatenate([self._along(side) for side in loop], axis=1) for loop in placed.loops]
        plane = placed.face.carrier.transformed(placed.placements[0])
        return np.concatenate(loops, axis=1)[:, self._filled(plane, [loop[0] for loop in loops])].reshape(-1, 3)

    def _patch(self, placed: Placed) -> Indices:
        south, east, north, west = placed.loops[0]
        inside = (points := self.division.on_patches[placed])[1:-1, 1:-1]
        grid = np.empty((len(placed.placements), *points.shape[:2]), dtype=np.int64)
        grid[:, 1:-1, 1:-1] = self._added(moved(placed.placements, inside.reshape(-1, 3))).reshape(
            len(grid), *inside.shape[:2]
        )
        grid[:, :-1, 0], grid[:, -1, :-1] = self._along(south), self._along(east)
        grid[:, :0:-1, -1], grid[:, 0, :0:-1] = self._along(north), self._along(west)

        corners = np.stack([grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]], axis=-1)
        rising = self.division.cells[placed][1][..., None]
        triangles = np.where(rising, corners[..., [0, 1, 2, 0, 2, 3]], corners[..., [0, 1, 3, 1, 2, 3]]).reshape(-1, 3)
        a, b, c = triangles.T
        return triangles[(a != b) & (b != c) & (c != a)]  # a pole leaves one a cell

    def cap(self, cap: Cap) -> Indices:
        loops = [np.concatenate([self._along_edge(*use) for use in loop]) for loop in cap.loops]
        return np.concatenate(loops)[self._filled(cap.plane, loops)]

    def _along_edge(self, edge: int, forward: bool) -> Indices:
        start, end = self.topology.edge_ends[edge]
        steps = len(self.strips[self.topology.sides[self.topology.edge_side[edge]].strip]) - 1
        vertices = np.concatenate([[start], self.first_inside[edge] + np.arange(steps - 1), [end]])
        return vertices[:-1] if forward else vertices[:0:-1]

    def _filled(self, plane: Plane, loops: Sequence[Indices]) -> Indices:
        """Triangles that fill plane loops, as positions in the loops laid end to end."""
        outlines = [np.ascontiguousarray(plane.coordinates(self.on_edges[loop])) for loop in loops]
        if len(outlines) > 1:
            self.crossed |= not shapely.intersects_xy(shapely.Polygon(outlines[0]), np.concatenate(outlines[1:])).all()
        return np.asarray(triangulate(outlines, allow_convex=False), dtype=np.int64)
