"""STL files read back and measured against the exact surface."""

from io import BytesIO

import numpy as np
import trimesh

from geomgen.kernel.exact import ExactSurface
from geomgen.verify.checks import Check, compare, holds
from geomgen.verify.meshes import mesh_fault

_MOST_TRIANGLES = 6000  # measured, at four points each; a mesh repeats one sector, so these cover it many times


def check_stl(name: str, data: bytes, exact: ExactSurface, tolerance: float) -> list[Check]:
    mesh = trimesh.load_mesh(BytesIO(data), file_type="stl")
    fault = mesh_fault(mesh)
    whole = f"Read back, its {len(mesh.faces):,} triangles are watertight and face outward."
    watertight = holds(f"{name}_stl_watertight", fault and f"Read back, {fault}.", whole)
    if fault:
        return [watertight]
    chosen = np.random.default_rng(0).permutation(len(mesh.faces))[:_MOST_TRIANGLES]
    corners = mesh.vertices[mesh.faces[chosen]]
    points = np.concatenate([corners.mean(axis=1), ((corners + np.roll(corners, 1, axis=1)) / 2).reshape(-1, 3)])
    deviation, location = exact.farthest(points, tolerance / 2)
    message = f"Greatest distance from the exact surface of {len(points):,} points on the triangles read back."
    return [watertight, compare(f"{name}_stl_deviation", deviation, "<=", tolerance, "mm", message, location=location)]
