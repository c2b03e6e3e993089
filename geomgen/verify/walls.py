"""The thinnest wall of a closed mesh: the shortest way through the material between faces that stand opposite."""

import fcl
import numpy as np
import trimesh

from geomgen._arrays import Array, Indices
from geomgen.kernel.transforms import length, unit
from geomgen.verify.gap import Gap, IndexedMesh

_OPPOSITE = np.cos(np.radians(35))  # faces that meet at a blunter edge are a corner, not a wall
_MOST_RAYS = 150_000
_REFINED = 1500  # pairs of triangles
_SPOTS = np.array([(1 / 3, 1 / 3, 1 / 3), (0.98, 0.01, 0.01), (0.01, 0.98, 0.01), (0.01, 0.01, 0.98)])


def thinnest_wall(part: IndexedMesh) -> Gap | None:
    """The thickness and the middle of the thinnest wall found; None if no two faces stand opposite.

    Rays go straight in from the triangles, and in a fan from hollow edges. Each of the shortest joins two triangles,
    whose true distance is then taken.
    """
    mesh = part.mesh
    spots = _SPOTS[: max(_MOST_RAYS // len(mesh.faces), 1)]
    triangles = np.repeat(np.random.default_rng(0).permutation(len(mesh.faces))[:_MOST_RAYS], len(spots))
    starts = np.einsum("ni,nij->nj", np.tile(spots, (len(triangles) // len(spots), 1)), mesh.triangles[triangles])
    found = _crossed(part, starts, -mesh.face_normals[triangles], mesh.triangles[triangles], _OPPOSITE)
    found += _crossed(part, *_fans(mesh), 0.0)
    return min(found, key=lambda gap: gap.value, default=None)


def _fans(mesh: trimesh.Trimesh) -> tuple[Array, Array, Array]:
    """Starts, directions and the edges, as thin triangles, of rays from where faces meet in a sharp hollow."""
    hollow = np.flatnonzero(~mesh.face_adjacency_convex & (mesh.face_adjacency_angles > 0.55))[: _MOST_RAYS // 45]
    ends, normals = mesh.vertices[mesh.face_adjacency_edges[hollow]], mesh.face_normals[mesh.face_adjacency[hollow]]
    along, around = (np.column_stack([t, 1 - t]) for t in (np.array([0.01, 0.5, 0.99]), np.linspace(0.02, 0.98, 15)))
    starts, ways = np.broadcast_arrays((along @ ends)[:, :, None], -unit(around @ normals)[:, None])
    edges = np.repeat(np.concatenate([ends, ends[:, :1] + 1e-9], axis=1), len(along) * len(around), axis=0)
    return starts.reshape(-1, 3), ways.reshape(-1, 3), edges


def _crossed(part: IndexedMesh, starts: Array, ways: Array, origins: Array, squarest: float) -> list[Gap]:
    """The distances from (n, 3, 3) origins to the triangles through which their rays leave squarely enough."""
    reach, hits = float(length(part.mesh.extents)), []
    skin = 1e-8 * reach
    for i, (start, way) in enumerate(zip(starts, ways, strict=True)):
        for hit in part.solid.ray_cast(start + skin * way, start + reach * way)[:1]:
            if np.dot(hit.normal, way) > squarest:
                hits.append((float(length(hit.position - start)), i, np.array(hit.position)))
    hits = sorted(hits, key=lambda hit: hit[0])[: 20 * _REFINED]
    if not hits:
        return []
    exits: Indices = part.nearest(np.array([hit[2] for hit in hits]))[1]
    pairs = {(origins[hit[1]].tobytes(), int(exit_)): hit[1] for hit, exit_ in zip(hits, exits, strict=True)}
    ray = Gap(hits[0][0], (starts[hits[0][1]] + hits[0][2]) / 2)
    gaps = [_between(origins[i], part.mesh.triangles[exit_]) for (_, exit_), i in [*pairs.items()][:_REFINED]]
    # A hollow edge may run into the face that its ray leaves by; that is no wall.
    return [ray, *(gap for gap in gaps if squarest or gap.value > 0.7 * ray.value)]


def _between(first: Array, second: Array) -> Gap:
    objects = []
    for corners in (first, second):
        model = fcl.BVHModel()
        model.beginModel(3, 1)
        model.addSubModel(np.array(corners), np.array([[0, 1, 2]]))
        model.endModel()
        objects.append(fcl.CollisionObject(model))
    result = fcl.DistanceResult()
    distance = fcl.distance(*objects, fcl.DistanceRequest(enable_nearest_points=True), result)
    return Gap(max(float(distance), 0.0), np.mean(result.nearest_points, axis=0))
