"""STL files read back and measured against the exact surface, both ways."""

from io import BytesIO

import numpy as np
import trimesh

from geomgen._arrays import Array
from geomgen.kernel.boxes import points_in_boxes
from geomgen.kernel.exact import Surface
from geomgen.kernel.transforms import length
from geomgen.verify.checks import Check, compare, holds
from geomgen.verify.gap import MeshIndex
from geomgen.verify.meshes import mesh_fault
from geomgen.verify.triangles import closest_on

# So many are measured, at their middles and their sides' middles. A mesh repeats one sector, so they cover it well.
_MOST_TRIANGLES = 6000


def check_stl(name: str, data: bytes, exact: Surface, tolerance: float) -> list[Check]:
    mesh = trimesh.load_mesh(BytesIO(data), file_type="stl")
    fault = mesh_fault(mesh)
    whole = f"Read back, its {len(mesh.faces):,} triangles are watertight and face outward."
    watertight = holds(f"{name}_stl_watertight", fault and f"Read back, {fault}.", whole)
    if fault:
        return [watertight]

    chosen = np.random.default_rng(0).permutation(len(mesh.faces))[:_MOST_TRIANGLES]
    triangles = mesh.faces[chosen]
    sides = np.sort(trimesh.geometry.faces_to_edges(triangles), axis=1)
    sides = sides[trimesh.grouping.unique_rows(sides)[0]]  # two triangles may share one
    on_mesh = np.concatenate([mesh.vertices[triangles].mean(axis=1), mesh.vertices[sides].mean(axis=1)])
    deviation, location = exact.farthest(on_mesh, tolerance / 2)

    on_faces, faces = exact.probes
    distances = _distances(mesh, on_faces, tolerance)
    farthest = int(distances.argmax())
    message = (
        f"Greatest distance, either way, between the triangles read back and the exact surface: "
        f"{len(on_mesh):,} points on them, and {len(on_faces):,} on all its faces."
    )
    if distances[farthest] > deviation:
        deviation, location = distances[farthest], on_faces[farthest]
        if deviation > tolerance and faces[farthest]:
            message = f"The file lacks the face {faces[farthest]}, or has it elsewhere. {message}"
    return [watertight, compare(f"{name}_stl_deviation", deviation, "<=", tolerance, "mm", message, location=location)]


def _distances(mesh: trimesh.Trimesh, points: Array, reach: float) -> Array:
    """(n,) float: from (n, 3) points to a mesh. Indexing the mesh takes time, so those within `reach` do without."""
    triangles = mesh.vertices[mesh.faces]
    lows = triangles.min(axis=1) - reach
    highs = triangles.max(axis=1) + reach
    # Sort the points along the two axes that tell the triangles apart best, and then try the third.
    *across, third = np.argsort((highs - lows).mean(axis=0) / (mesh.extents + reach), kind="stable")
    distances = np.full(len(points), np.inf)
    for rows, numbers in points_in_boxes(points[:, across], lows[:, across], highs[:, across]):
        is_in_box = (lows[numbers, third] <= points[rows, third]) & (points[rows, third] <= highs[numbers, third])
        rows, numbers = rows[is_in_box], numbers[is_in_box]
        np.minimum.at(distances, rows, length(closest_on(triangles[numbers], points[rows]) - points[rows]))
    if (is_far := distances > reach).any():
        distances[is_far] = MeshIndex(mesh).distances(points[is_far])
    return distances
