"""Thicknesses and gaps measured along lines through a closed mesh."""

import numpy as np
import trimesh
from manifold3d import Manifold, Mesh64

from geomgen._arrays import Array


def as_manifold(mesh: trimesh.Trimesh) -> Manifold:
    """Raises ManifoldError for a mesh that is open."""
    return Manifold(Mesh64(np.array(mesh.vertices, order="C"), np.array(mesh.faces, np.uint64, order="C")))


def as_mesh(solid: Manifold) -> trimesh.Trimesh:
    mesh = solid.to_mesh64()
    return trimesh.Trimesh(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, np.int64), process=False)


def placed(solid: Manifold, pose: Array) -> Manifold:
    return solid.transform(np.ascontiguousarray(pose[:3]))


def crossings(mesh: trimesh.Trimesh, starts: Array, ends: Array) -> list[Array]:
    """For each of (n, 3) line segments, the rising distances from its start at which it crosses the surface."""
    solid = as_manifold(mesh)
    return [
        np.array([np.linalg.norm(hit.position - start) for hit in solid.ray_cast(start, end)])
        for start, end in zip(starts, ends, strict=True)
    ]
