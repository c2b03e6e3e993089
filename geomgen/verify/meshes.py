"""Whether a mesh bounds a solid, and the bodies in it."""

from dataclasses import dataclass

import numpy as np
import trimesh
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from geomgen._arrays import Array, Indices
from geomgen.kernel.transforms import dot, length
from geomgen.verify.rays import as_manifold

_MOST_PROBED = 60_000  # points


@dataclass(frozen=True)
class Fault:
    """What is wrong, as a clause, and a (3,) point where it shows."""

    reason: str
    location: Array | None = None


def mesh_fault(mesh: trimesh.Trimesh) -> str | None:
    """Why a mesh does not bound a solid; None if it does."""
    fault = leak(mesh) or misfacing(mesh)
    return fault.reason if fault else None


def leak(mesh: trimesh.Trimesh) -> Fault | None:
    """Edges that do not have just two triangles."""
    if mesh.is_empty:
        return Fault("it has no triangles")
    edges = np.sort(_edges(mesh), axis=1)
    _, first, counts = np.unique(edges[:, 0] * len(mesh.vertices) + edges[:, 1], return_index=True, return_counts=True)
    for faulty, how in ((counts == 1, "is open"), (counts > 2, "has more than two triangles")):
        if faulty.any():
            place = mesh.vertices[edges[first[faulty][0]]].mean(axis=0)
            return Fault(f"it is not watertight: it {how} along {faulty.sum():,} edges", place)
    return None


def misfacing(mesh: trimesh.Trimesh) -> Fault | None:
    """Of a watertight mesh."""
    edges = _edges(mesh)
    _, first, counts = np.unique(edges[:, 0] * len(mesh.vertices) + edges[:, 1], return_index=True, return_counts=True)
    if (counts > 1).any():
        place = mesh.vertices[edges[first[counts.argmax()]]].mean(axis=0)
        return Fault("its triangles do not all face the same way", place)
    volume, area = (float(values.sum()) for values in volumes_and_areas(mesh, np.zeros(len(mesh.faces), np.int64)))
    if abs(volume) <= 1e-12 * area**1.5:
        return Fault("it encloses no volume")
    return Fault("it faces inward") if volume < 0 else None


def self_crossing(mesh: trimesh.Trimesh, step: float) -> Fault | None:
    """Of a watertight, outward mesh: a point `step` beside a triangle that it encloses twice, or inside out."""
    chosen = np.random.default_rng(0).permutation(len(mesh.faces))[:_MOST_PROBED]
    corners, beside = mesh.triangles[chosen], step * mesh.face_normals[chosen, None]
    middles = corners.mean(axis=1, keepdims=True)
    points = np.concatenate([middles, 0.9 * corners + 0.1 * middles], axis=1)[:, : _MOST_PROBED // len(chosen)]
    probes = np.ascontiguousarray(np.concatenate([points + beside, points - beside]).reshape(-1, 3))
    wrong = np.flatnonzero(~np.isin(as_manifold(mesh).winding_number(probes), (0, 1)))
    return Fault("its surface passes through itself", probes[wrong[0]]) if len(wrong) else None


def shells(mesh: trimesh.Trimesh) -> Indices:
    """(triangles,) int: the number of the connected shell that each triangle belongs to."""
    faces, size = mesh.faces, len(mesh.vertices)
    links = coo_matrix((np.ones(2 * len(faces)), (faces[:, :2].ravel(), faces[:, 1:].ravel())), shape=(size, size))
    return np.unique(connected_components(links, directed=False)[1][faces[:, 0]], return_inverse=True)[1]


def volumes_and_areas(mesh: trimesh.Trimesh, groups: Indices) -> tuple[Array, Array]:
    """The signed volume and the area of each closed group of triangles."""
    a, b, c = (mesh.vertices[mesh.faces] - mesh.vertices.mean(axis=0)).transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    return np.bincount(groups, dot(a, normals)) / 6, np.bincount(groups, length(normals)) / 2


def bodies(mesh: trimesh.Trimesh) -> list[trimesh.Trimesh]:
    """The separate bodies of a mesh, each with its cavities. A mesh that is not sound stays whole."""
    numbers = shells(mesh)
    if not numbers.any() or mesh_fault(mesh):
        return [mesh]
    volumes = volumes_and_areas(mesh, numbers)[0]
    groups = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
    members = {number: [group] for number, group in enumerate(groups)}
    if len(cavities := np.flatnonzero(volumes < 0)):
        points = np.ascontiguousarray([mesh.vertices[mesh.faces[groups[number][0], 0]] for number in cavities])
        for host in (number for number in np.argsort(volumes, kind="stable").tolist() if volumes[number] > 0):
            inside = np.array(as_manifold(_part(mesh, groups[host])).winding_number(points)) != 0
            members[host] += [members.pop(number)[0] for number in cavities[inside].tolist() if number in members]
    return [_part(mesh, np.concatenate(own)) for own in members.values()]


def welded(corners: Array) -> trimesh.Trimesh:
    """The mesh of (n, 3, 3) triangles, whose corners are one vertex where they are equal but for rounding."""
    points = corners.reshape(-1, 3)
    cells = np.round(points / (1e-10 * max(float(np.abs(points).max()), 1e-100))) + 0.0
    order = np.lexsort(cells.T)
    new = np.append(True, (np.diff(cells[order], axis=0) != 0).any(axis=1))
    faces = (np.cumsum(new) - 1)[np.argsort(order)].reshape(-1, 3)
    return trimesh.Trimesh(points[order[new]], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)], process=False)


def _part(mesh: trimesh.Trimesh, triangles: Indices) -> trimesh.Trimesh:
    used, faces = np.unique(mesh.faces[triangles], return_inverse=True)
    return trimesh.Trimesh(mesh.vertices[used], faces.reshape(-1, 3), process=False)


def _edges(mesh: trimesh.Trimesh) -> Indices:
    return np.asarray(mesh.faces)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
