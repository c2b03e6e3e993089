"""The signed gap between two closed meshes in one position.

Apart, it is their least distance. Overlapping, it is minus the thickness of the overlap: the greatest sum of a
shared point's distances to the two surfaces. That holds also for a part buried in another, whose surfaces
never meet and which a surface-to-surface distance would report as clear.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import fcl
import numpy as np
import trimesh
from manifold3d import ManifoldError

from geomgen._arrays import Array, Indices
from geomgen.errors import BuildError
from geomgen.kernel.transforms import length, local, moved, unit
from geomgen.verify.meshes import shells
from geomgen.verify.rays import as_manifold, placed
from geomgen.verify.triangles import closest_on

_MOST_PROBES = 20_000  # points of an overlap's surface that are tried for depth
_LEADS = 3  # deepest triangles that are then searched more finely
_SEVEN = np.array([(2, 0, 0), (0, 2, 0), (0, 0, 2), (1, 1, 0), (0, 1, 1), (1, 0, 1), (2 / 3, 2 / 3, 2 / 3)]) / 2
_COMPASS = np.array(list(product((-1.0, 0, 1), repeat=3)))
_QUARTERS = [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)]  # of a triangle, by its seven points


@dataclass(frozen=True)
class Gap:
    """A signed gap in mm, and the (3,) point where it is found."""

    value: float
    location: Array


class MeshIndex:
    """Any triangles, indexed for the distances of points."""

    def __init__(self, mesh: trimesh.Trimesh) -> None:
        self.mesh, self.tree = mesh, trimesh.collision.mesh_to_BVH(mesh)

    def distances(self, points: Array) -> Array:
        """(n,) float: unsigned distances from (n, 3) points to the surface."""
        return self.nearest(points)[0]

    def nearest(self, points: Array) -> tuple[Array, Indices]:
        """Those distances, and the triangle that is nearest to each point."""
        # The probe is a speck of a triangle: for a sphere that touches the mesh, FCL returns uninitialised memory.
        speck = trimesh.Trimesh(1e-9 * np.eye(3), [[0, 1, 2]], process=False)
        probe, target = fcl.CollisionObject(trimesh.collision.mesh_to_BVH(speck)), fcl.CollisionObject(self.tree)
        request, found, triangles = fcl.DistanceRequest(), np.empty(len(points)), np.empty(len(points), np.int64)
        for i, point in enumerate(points):
            probe.setTranslation(point)
            found[i] = fcl.distance(target, probe, request, result := fcl.DistanceResult())
            triangles[i] = result.b1
        return np.maximum(found, 0), triangles

    def feet(self, points: Array) -> tuple[Array, Indices]:
        """The nearest (n, 3) points on the surface, and their triangles."""
        triangles = self.nearest(points)[1]
        return closest_on(self.mesh.vertices[self.mesh.faces[triangles]], points), triangles


class IndexedMesh(MeshIndex):
    """A closed mesh that lies within `tolerance` of its part, indexed once for any number of positions."""

    def __init__(self, mesh: trimesh.Trimesh, tolerance: float) -> None:
        try:
            solid = as_manifold(mesh)
        except ManifoldError:
            raise BuildError("a clearance cannot be measured on a mesh that is open.") from None
        if solid.volume() <= 0:
            raise BuildError("a clearance cannot be measured on a mesh that is empty or inside out.")
        super().__init__(mesh)
        self.solid, self.tolerance = solid.as_original(), tolerance

    @cached_property
    def witnesses(self) -> Array:
        """(n, 3) float: one vertex of each connected shell."""
        return self.mesh.vertices[self.mesh.faces[np.unique(shells(self.mesh), return_index=True)[1], 0]]

    def contains(self, points: Array) -> bool:
        return any(self.solid.winding_number(np.ascontiguousarray(points)))

    def signed_distances(self, points: Array) -> Array:
        """(n,) float: distances from (n, 3) points to the surface, negative inside."""
        return np.where(self.solid.winding_number(np.ascontiguousarray(points)), -1, 1) * self.distances(points)


def signed_gap(first: IndexedMesh, first_pose: Array, second: IndexedMesh, second_pose: Array) -> Gap:
    """The gap between two meshes at (4, 4) poses, with its location in the frame of those poses."""
    relative = np.linalg.inv(second_pose) @ first_pose
    result = fcl.DistanceResult()
    distance = fcl.distance(
        fcl.CollisionObject(first.tree, fcl.Transform(relative[:3, :3], relative[:3, 3])),
        fcl.CollisionObject(second.tree),
        fcl.DistanceRequest(enable_nearest_points=True),
        result,
    )
    gap = Gap(max(distance, 0.0), np.mean(result.nearest_points, axis=0))
    if (
        distance <= 1e-9
        or second.contains(moved(relative, first.witnesses))
        or first.contains(local(relative, second.witnesses))
    ):
        gap = _Overlap(first, relative, second).deepest() or gap
    return Gap(gap.value, moved(second_pose, gap.location))


class _Overlap:
    """What two meshes share, in the second one's frame."""

    def __init__(self, first: IndexedMesh, relative: Array, second: IndexedMesh) -> None:
        self.first, self.relative, self.second = first, relative, second
        self.shared = placed(first.solid, relative) ^ second.solid

    def deepest(self) -> Gap | None:
        if self.shared.is_empty():
            return None
        mesh = self.shared.to_mesh64()
        triangles = np.asarray(mesh.vert_properties)[:, :3][np.asarray(mesh.tri_verts, dtype=np.int64)]
        from_first = np.asarray(mesh.run_original_id) == self.first.solid.original_id()
        on_first = np.repeat(from_first, (np.diff(mesh.run_index) // 3).astype(int))
        if self.first is self.second:  # two instances of one part: a triangle may come from either
            found = [self._deepest_on(triangles, self._to_second), self._deepest_on(triangles, self._to_first)]
        else:
            sides = ((triangles[on_first], self._to_second), (triangles[~on_first], self._to_first))
            found = [self._deepest_on(own, depth) for own, depth in sides if len(own)]
        inner = sorted(self._within(triangles), key=lambda gap: gap.value)
        if inner and inner[0].value < -(self.first.tolerance + self.second.tolerance):
            inner[0] = self._climbed(inner[0])
        return min([*found, *inner], key=lambda gap: gap.value)

    def _climbed(self, gap: Gap) -> Gap:
        """A deeper point inside the overlap, by a pattern search from a deep one."""
        step = -gap.value / 4
        for _ in range(40):
            points = gap.location + step * _COMPASS
            found = self._gaps_at(points[np.array(self.shared.winding_number(points)) != 0])
            deepest = min([gap, *found], key=lambda candidate: candidate.value)
            gap, step = deepest, step if deepest.value < 1.001 * gap.value else step / 2
            if step < -1e-3 * gap.value:
                break
        return gap

    def _gaps_at(self, points: Array) -> list[Gap]:
        depths = self._to_first(points) + self._to_second(points)
        return [Gap(-float(depth), point) for depth, point in zip(depths, points, strict=True)]

    def _to_first(self, points: Array) -> Array:
        return self.first.distances(local(self.relative, points))

    def _to_second(self, points: Array) -> Array:
        return self.second.distances(points)

    def _deepest_on(self, triangles: Array, depth: Callable[[Array], Array]) -> Gap:
        """The point of (n, 3, 3) triangles with the greatest depth: try them all, then quarter the deepest."""
        if len(triangles) > _MOST_PROBES // 3:
            triangles = triangles[np.linspace(0, len(triangles) - 1, _MOST_PROBES // 3).astype(int)]
        best = Gap(0.0, triangles[0, 0])
        for _ in range(7):
            points = _SEVEN @ triangles
            distinct, where = np.unique(points.reshape(-1, 3).round(12), axis=0, return_inverse=True)
            depths = depth(distinct)[where].reshape(-1, 7)
            gain = depths.max() + best.value
            if gain > 0:
                best = Gap(-float(depths.max()), points.reshape(-1, 3)[depths.argmax()])
            if gain < 1e-3 * min(self.first.tolerance, self.second.tolerance):
                break
            leads = np.argsort(-(depths.max(axis=1) + 1e-3 * depths.mean(axis=1)), kind="stable")[:_LEADS]
            triangles = points[leads][:, _QUARTERS].reshape(-1, 3, 3)
        return best

    def _within(self, triangles: Array) -> list[Gap]:
        """Depths midway through the overlap, behind its largest triangles. Coincident parts have no other depth."""
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        reach, middles = 2 * float(length(np.ptp(triangles, axis=(0, 1)))), []
        for i in np.argsort(-length(normals), kind="stable")[:6]:
            start, inward = triangles[i].mean(axis=0), -unit(normals[i])
            if hits := self.shared.ray_cast(start + 1e-7 * inward, start + reach * inward):
                middle = (start + np.asarray(hits[0].position)) / 2
                middles += [middle] if self.shared.winding_number(middle[None])[0] else []
        return self._gaps_at(np.array(middles).reshape(-1, 3))
