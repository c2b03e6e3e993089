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
from geomgen.kernel.facets import Facets
from geomgen.kernel.topology import Cap, Placed, Side, Topology
from geomgen.kernel.transforms import moved

_MARGIN = 0.95  # of the tolerance; the rest covers what the error estimate misses
_REFINEMENTS = (1, 3, 9, 27, 81, 243)  # for a ring that is narrower than the tolerance, whose chords cut its hole


def meshed(topology: Topology, tolerance: float) -> tuple[Array, Indices]:
    """(n, 3) float vertices and (m, 3) int outward triangles, within `tolerance` even as the 32-bit floats of STL."""
    mesher, triangles = _meshed_faces(topology, tolerance)
    return np.concatenate(mesher.blocks), np.concatenate(triangles)


def faceted(topology: Topology, tolerance: float) -> Facets:
    """The same mesh, with the face of each triangle and the exact normals at its corners."""
    mesher, triangles = _meshed_faces(topology, tolerance)
    normals, faces, names = [], [], list[str]()
    owners: list[Placed | Cap] = [*topology.faces, *topology.caps]
    for owner, own in zip(owners, triangles, strict=True):
        placements = owner.placements if isinstance(owner, Placed) else np.eye(4)[None]
        each = len(own) // len(placements)
        unplaced = np.broadcast_to(mesher.corner_normals(owner), (each, 3, 3)).reshape(-1, 3)
        normals.append((unplaced @ placements[:, :3, :3].transpose(0, 2, 1)).reshape(-1, 3, 3))
        faces.append(len(names) + np.repeat(np.arange(len(placements)), each))
        names += [owner.name] * len(placements)
    vertices = np.concatenate(mesher.blocks)
    return Facets(vertices, np.concatenate(triangles), np.concatenate(normals), np.concatenate(faces), names, tolerance)


def _meshed_faces(topology: Topology, tolerance: float) -> tuple["_Mesher", list[Indices]]:
    """The triangles of each face at all its placements, and then of each cap."""
    rounding = float(np.abs(topology.vertices).max() * np.finfo(np.float32).eps)
    for finer in _REFINEMENTS:
        mesher = _Mesher(topology, divided(topology, max(_MARGIN * tolerance - rounding, tolerance / 2) / finer))
        triangles = [mesher.face(placed) for placed in topology.faces] + [mesher.cap(cap) for cap in topology.caps]
        if not mesher.crossed:
            break
    return mesher, triangles


class _Mesher:
    """Numbers the vertices: first the body's own, then those inside edges, then those inside faces."""

    def __init__(self, topology: Topology, division: Division) -> None:
        self.topology, self.division, self.strips = topology, division, division.strips
        self.crossed = False  # whether a hole of a plane face sticks out of its outline
        self.in_grid: dict[Placed, Indices] = {}  # each patch's triangles, as positions in its grid of points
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

        nodes = np.arange(grid[0].size).reshape(grid[0].shape)
        corners = np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=-1)
        rising = self.division.cells[placed][1][..., None]
        triangles = np.where(rising, corners[..., [0, 1, 2, 0, 2, 3]], corners[..., [0, 1, 3, 1, 2, 3]]).reshape(-1, 3)
        a, b, c = grid[0].ravel()[triangles].T
        self.in_grid[placed] = triangles[(a != b) & (b != c) & (c != a)]  # a pole leaves one a cell
        return grid.reshape(len(grid), -1)[:, self.in_grid[placed]].reshape(-1, 3)

    def corner_normals(self, owner: Placed | Cap) -> Array:
        """For a meshed patch, (triangles, 3, 3) float where it stands; for a plane face, its one (3,) normal."""
        if isinstance(owner, Cap):
            return owner.plane.frame[:3, 2]
        if not isinstance(owner.face, Patch):
            return owner.face.carrier.frame[:3, 2]
        u, v = (side.parameters(self.strips) for side in owner.loops[0][:2])
        return owner.face.normals(u[:, None], v[None, :]).reshape(-1, 3)[self.in_grid[owner]]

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
