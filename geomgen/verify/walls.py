"""The thinnest wall of a closed mesh.

A wall is the way through the material between two faces that stand opposite, or a neck: a place, as under a drill's
point, where a ball that touches two points of the surface face to face just fits.
"""

import numpy as np
import trimesh

from geomgen._arrays import Array, Indices, Mask
from geomgen.kernel.transforms import dot, length, unit
from geomgen.verify.gap import Gap, IndexedMesh
from geomgen.verify.triangles import closest_on, closest_pairs

_OPPOSITE = np.cos(np.radians(35))  # faces that meet at a blunter edge are a corner, not a wall
_MOST_POINTS = 30_000  # of each of three kinds
_MOST_PAIRS, _LEADS = 40_000, 300
_SPOTS = np.array([(1 / 3, 1 / 3, 1 / 3), (0.98, 0.01, 0.01), (0.01, 0.98, 0.01), (0.01, 0.01, 0.98)])


def thinnest_wall(part: IndexedMesh) -> Gap | None:
    """The thickness and the middle of the thinnest wall found; None if there is none.

    Rays and balls from many points find which triangles face each other. Their true distance is then taken.
    """
    mesh, reach = part.mesh, float(length(part.mesh.extents))
    starts, triangles = _points(mesh)
    ways = -mesh.face_normals[triangles]
    exits, hit = _exits(part, starts, ways, reach)
    starts, triangles, ways = starts[hit], triangles[hit], ways[hit]
    others = part.nearest(exits)[1]
    opposite = np.flatnonzero(dot(mesh.face_normals[others], ways) > _OPPOSITE)
    opposite = opposite[np.argsort(length(exits - starts)[opposite], kind="stable")]
    ends = closest_pairs(*mesh.triangles[_distinct(triangles[opposite], others[opposite]).T])
    best = float(length(ends[:, 0] - ends[:, 1]).min(initial=reach))

    edges = _hollow_edges(mesh)
    starts, triangles, ways = (np.concatenate(both) for both in zip((starts, triangles, ways), edges, strict=True))
    probed = [(np.arange(len(others)), others)]
    for radius in (0.4 * best, 0.1 * best):
        distances, found = part.nearest(starts + radius * ways)
        probed.append((rows := np.flatnonzero(distances < 0.98 * radius), found[rows]))
    rows, others = (np.concatenate(own) for own in zip(*probed, strict=True))
    apart = (mesh.faces[triangles[rows], :, None] != mesh.faces[others, None]).all(axis=(1, 2))
    rows, others = rows[apart], others[apart]
    across = np.stack([starts[rows], closest_on(mesh.triangles[others], starts[rows])], axis=1)
    inward = dot(unit(across[:, 1] - across[:, 0]), ways[rows]) > 0.2
    order = np.flatnonzero(inward)[np.argsort(length(across[inward, 1] - across[inward, 0]), kind="stable")]
    between = closest_pairs(*mesh.triangles[_distinct(triangles[rows[order]], others[order]).T])
    ends = np.concatenate([ends, _necks(part, np.concatenate([across[order], between]), best - 2 * part.tolerance)])
    if not len(ends):
        return None
    thinnest = ends[length(ends[:, 0] - ends[:, 1]).argmin()]
    return Gap(float(length(thinnest[0] - thinnest[1])), thinnest.mean(axis=0))


def _points(mesh: trimesh.Trimesh) -> tuple[Array, Indices]:
    """Points on every triangle, points spread by area, and points spread by length, which find a thin bore."""
    random, corners = np.random.default_rng(0), mesh.triangles
    spots = _SPOTS[: max(_MOST_POINTS // len(corners), 1)]
    each = random.permutation(len(corners))[:_MOST_POINTS]
    longest, count = length(corners - np.roll(corners, 1, axis=1)).max(axis=1), min(_MOST_POINTS, 300 * len(corners))
    spread = [random.choice(len(corners), count // 2, p=size / size.sum()) for size in (mesh.area_faces, longest)]
    triangles = np.concatenate([np.repeat(each, len(spots)), *spread])
    weights = np.concatenate([np.tile(spots, (len(each), 1)), random.dirichlet(np.ones(3), 2 * (count // 2))])
    return np.einsum("ni,nij->nj", weights, corners[triangles]), triangles


def _hollow_edges(mesh: trimesh.Trimesh) -> tuple[Array, Indices, Array]:
    """Points on edges where faces meet in a sharp hollow, a triangle of each, and the way into the material."""
    hollow = np.flatnonzero(~mesh.face_adjacency_convex & (mesh.face_adjacency_angles > 0.3))[: _MOST_POINTS // 5]
    shares, pairs = np.linspace(0, 1, 5), mesh.face_adjacency[hollow]
    points = np.column_stack([shares, 1 - shares]) @ mesh.vertices[mesh.face_adjacency_edges[hollow]]
    ways = np.repeat(-unit(mesh.face_normals[pairs].sum(axis=1))[:, None], len(shares), axis=1)
    ways[:, [-1, 0]] = -mesh.vertex_normals[mesh.face_adjacency_edges[hollow]]
    return points.reshape(-1, 3), np.repeat(pairs[:, 0], len(shares)), ways.reshape(-1, 3)


def _exits(part: IndexedMesh, starts: Array, ways: Array, reach: float) -> tuple[Array, Mask]:
    """Where the rays that do leave the material, and which those are."""
    rays = zip(starts + 1e-8 * reach * ways, starts + reach * ways, strict=True)
    hits = [part.solid.ray_cast(start, end)[:1] for start, end in rays]
    return np.array([own[0].position for own in hits if own]).reshape(-1, 3), np.array([bool(own) for own in hits])


def _distinct(first: Indices, second: Indices) -> Indices:
    """(n, 2) int: the first of the different pairs."""
    pairs = np.sort(np.column_stack([first, second]), axis=1)
    return pairs[np.sort(np.unique(pairs, axis=0, return_index=True)[1])[:_MOST_PAIRS]]


def _necks(part: IndexedMesh, ends: Array, thickest: float) -> Array:
    """Those of (n, 2, 3) pairs of points that are necks, after each has slid to where it is narrowest."""
    widths = length(ends[:, 0] - ends[:, 1])
    ends = ends[(widths < thickest) & (widths > 1e-6 * thickest)]
    ends = ends[_fits(part, ends, 0.5)]
    found = [ends := ends[np.argsort(length(ends[:, 0] - ends[:, 1]), kind="stable")[:_LEADS]]]
    for _ in range(5):
        near = [part.nearest(share @ ends)[1] for share in (np.array([0.7, 0.3]), np.array([0.3, 0.7]))]
        found.append(ends := closest_pairs(*part.mesh.triangles[near]))
    ends = np.concatenate(found)
    ends = ends[length(ends[:, 0] - ends[:, 1]) > 1e-6 * thickest]
    return ends[_fits(part, ends, 0.9)]


def _fits(part: IndexedMesh, ends: Array, share: float) -> Mask:
    """Whether a ball on each pair, shrunk to a share of its size, lies within the material."""
    fits = part.distances(middles := ends.mean(axis=1)) >= share * length(ends[:, 0] - ends[:, 1]) / 2
    if fits.any():
        fits[fits] = np.array(part.solid.winding_number(np.ascontiguousarray(middles[fits]))) != 0
    return fits
